//! Ownership, after Perceus and Lean's borrow inference: decides which variables are references, which uses move
//! their value, and where a value is freed early. An update then finds its value unshared, and works in place.
//!
//! A part of a value is borrowed, unless it is to be stored or updated. [`extraction`] then reads it again just before
//! that use, and [`liveness`] lets that read move it out, if nothing reads the old place any more.
//!
//! ```text
//! items: &List = member[0] state              items: List = member[0] move state
//! count = member[1] state             =>      count = member[1] state
//! %1 = append items, count                    %1 = append move items, count
//! state <- record[items count] %1, count      state <- move record[items count] move %1, count
//! ```

mod borrowing;
mod extraction;
mod liveness;
mod passing;
mod sharing;

use crate::ir::{ClassId, Program, Site};
use borrowing::Modes;

/// An update in a loop that may copy what it updates.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Copying {
    pub update: Site,
    /// The use that keeps the old value, unless that is the next round's.
    pub later: Option<Site>,
}

pub struct Findings {
    pub copies: Vec<Copying>,
    /// The typed dictionaries that a loop may update while they are shared.
    pub shared_dictionaries: Vec<ClassId>,
}

/// Unless it may `take` parts out of values, only whole variables move.
pub fn decide(program: &mut Program, take: bool) -> Findings {
    let (wanted, mut copies) = (borrowing::infer_parameters(program, take), Vec::new());
    for id in 0..program.functions.len() {
        let mut body = std::mem::take(&mut program.functions[id].body);
        let mut modes = Modes::new(&wanted);
        if take {
            extraction::insert(&mut body, program, &mut modes);
        }
        // Each round finds more variables that cannot be borrowed, or cannot be moved out.
        let found = loop {
            modes.assign(&body, program);
            let mut marked = body.clone();
            if let Some(found) = liveness::mark(&mut marked, id, program, &mut modes) {
                body = marked;
                break found;
            }
        };
        copies.extend(found);
        program.functions[id].body = body;
    }
    copies.sort_unstable();
    copies.dedup();
    Findings { copies, shared_dictionaries: sharing::shared_dictionaries(program) }
}
