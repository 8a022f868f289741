//! A large list whose items are replaced while it is shared.
//!
//! A copy for each update would take quadratic time. So the changes go into a persistent trie over the shared items,
//! and an update takes logarithmic time. A version that is read or written much by itself gets a plain copy, which by
//! then costs little beside that work.

use super::{Buffer, List};
use std::cell::{Cell, OnceCell};
use std::rc::Rc;

/// A list of fewer items is as quick to copy.
pub const LARGE: usize = 2048;
/// Copying this many items takes about as long as a step through the trie.
const ITEMS_PER_STEP: usize = 64;
const BITS: u32 = 4;
const WIDTH: usize = 1 << BITS;

#[derive(Clone)]
enum Node<T> {
    Unchanged,
    Item(Rc<T>),
    Branch(Rc<[Self; WIDTH]>),
}

pub struct Layer<T> {
    /// It has no layer itself.
    below: List<T>,
    changes: Node<T>,
    /// The reads and writes since the last shared update.
    steps: Cell<usize>,
    plain: OnceCell<List<T>>,
    /// Makes `plain`, also where `T` is not known to be `Clone`.
    flatten: fn(&Self) -> List<T>,
}

impl<T> Layer<T> {
    pub fn length(&self) -> usize {
        self.below.length()
    }

    pub fn plain(&self) -> &List<T> {
        self.plain.get_or_init(|| (self.flatten)(self))
    }

    pub fn get(&self, place: usize) -> Option<&T> {
        if self.has_earned_a_copy() { self.plain().get(place) } else { self.look_up(place) }
    }

    /// Counts a step.
    fn has_earned_a_copy(&self) -> bool {
        self.steps.set(self.steps.get() + 1);
        self.plain.get().is_some() || self.steps.get() > self.length() / ITEMS_PER_STEP
    }

    fn look_up(&self, place: usize) -> Option<&T> {
        let (old, mut node) = (self.below.get(place)?, &self.changes);
        for digit in digits(place, self.length()) {
            let Node::Branch(children) = node else { return Some(old) };
            node = &children[digit];
        }
        Some(if let Node::Item(item) = node { item } else { old })
    }
}

impl<T: Clone> Layer<T> {
    fn over(below: List<T>, changes: Node<T>) -> Self {
        let flatten = |layer: &Self| {
            let mut items = Buffer::with_capacity(layer.length());
            items.extend_cloned(&layer.below);
            apply(&layer.changes, 0, &mut items);
            List::roomy(items)
        };
        Self { below, changes, steps: Cell::new(0), plain: OnceCell::new(), flatten }
    }

    fn set(&mut self, place: usize, item: T) {
        let (length, mut node) = (self.length(), &mut self.changes);
        for digit in digits(place, length) {
            if matches!(node, Node::Unchanged) {
                *node = Node::Branch(Rc::new([const { Node::Unchanged }; WIDTH]));
            }
            let Node::Branch(children) = node else { unreachable!("all items are at one depth") };
            node = &mut Rc::make_mut(children)[digit];
        }
        *node = Node::Item(Rc::new(item));
    }
}

impl<T: Clone> List<T> {
    /// This list with `item` at `place`, which it must have. Shared items are not copied.
    pub(crate) fn with_change(mut self, place: usize, item: T) -> Self {
        if let Some(plain) = self.layer().filter(|layer| layer.has_earned_a_copy()).map(Layer::plain) {
            self = plain.clone();
        }
        if let Some(items) = self.unshared() {
            items[place] = item;
            return self;
        }
        let mut layer = match self.into_layer().map(Rc::try_unwrap) {
            Ok(Ok(own)) => own,
            Ok(Err(shared)) => Layer::over(shared.below.clone(), shared.changes.clone()),
            Err(plain) => Layer::over(plain, Node::Unchanged),
        };
        layer.set(place, item);
        Self::layered(layer)
    }
}

/// The way to `place` from the root of the trie.
fn digits(place: usize, length: usize) -> impl Iterator<Item = usize> {
    (0..=length.ilog2() / BITS).rev().map(move |level| (place >> (level * BITS)) % WIDTH)
}

/// Writes the changes under `node`, whose places start with the digits of `prefix`.
fn apply<T: Clone>(node: &Node<T>, prefix: usize, items: &mut [T]) {
    match node {
        Node::Unchanged => {}
        Node::Item(item) => items[prefix] = T::clone(item),
        Node::Branch(children) => {
            children
                .iter()
                .enumerate()
                .for_each(|(digit, child)| apply(child, prefix * WIDTH + digit, items));
        }
    }
}
