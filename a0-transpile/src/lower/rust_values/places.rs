//! The paths into Rust values, as a tree.

use crate::ir::{Key, MAIN, Projection, Site, Variable};
use crate::lower::tree::Program;
use std::collections::HashMap;

/// A longer path goes on in a `Value`.
const DEPTH: usize = 8;

/// An index into [`Places`]. The values themselves come first, and each place comes after its parent.
pub type PlaceId = usize;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Step {
    Field(Key),
    /// Any item of a list.
    Item,
}

pub struct Place {
    pub way: Option<(PlaceId, Step)>,
    /// The code that first names it.
    pub site: Site,
    /// What the program can read of it.
    pub read: Projection,
}

pub struct Places {
    all: Vec<Place>,
    known: HashMap<(PlaceId, Step), PlaceId>,
}

impl Places {
    pub(super) fn new(reads: Vec<Projection>) -> Self {
        let all = reads.into_iter().map(|read| Place { way: None, site: Site::default(), read }).collect();
        Self { all, known: HashMap::new() }
    }

    /// The place one step on, unless that is too deep.
    pub(super) fn step(&mut self, parent: PlaceId, step: Step, site: Site) -> Option<PlaceId> {
        if self.ancestry(parent).count() > DEPTH {
            return None;
        }
        Some(*self.known.entry((parent, step.clone())).or_insert_with(|| {
            let read = match &step {
                Step::Field(key) => self.all[parent].read.of_field(key),
                Step::Item => self.all[parent].read.of_items(),
            };
            self.all.push(Place { way: Some((parent, step)), site, read });
            self.all.len() - 1
        }))
    }

    pub fn iter(&self) -> impl Iterator<Item = (PlaceId, &Place)> {
        self.all.iter().enumerate()
    }

    /// The place itself, its parent and so on.
    pub fn ancestry(&self, place: PlaceId) -> impl Iterator<Item = PlaceId> {
        std::iter::successors(Some(place), |place| Some(self.all[*place].way.as_ref()?.0))
    }

    /// The lists that it lies in, from the innermost. It takes an index for each.
    pub fn lists(&self, place: PlaceId) -> impl Iterator<Item = PlaceId> {
        self.ancestry(place).filter_map(|place| match self.all[place].way {
            Some((list, Step::Item)) => Some(list),
            _ => None,
        })
    }
}

impl std::ops::Index<PlaceId> for Places {
    type Output = Place;

    fn index(&self, place: PlaceId) -> &Place {
        &self.all[place]
    }
}

/// The variable of each Rust value, with its place.
pub fn roots(program: &Program) -> impl Iterator<Item = (Variable, PlaceId)> {
    let parameters = program.functions[MAIN].parameters.iter().skip(program.headers.inputs.len());
    parameters.copied().zip(0..)
}
