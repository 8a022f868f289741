//! The sequences of keys that a reader has met, and its guesses at the next key.
//!
//! A shape is a shorter shape and one more key. It remembers how that key was last spelt, from the
//! end of the value before it to the start of its own, so a right guess passes the comma, the
//! spaces, the key and the colon in one comparison.

use super::numbers::plain_number;
use super::projection::{self, Kept, Projection};
use super::strings::plain_end;
use crate::value::{Block, Keys, Value};
use foldhash::fast::RandomState;
use hashbrown::HashTable;
use std::hash::BuildHasher;
use std::ptr;

/// Past these bounds keys are taken for data, as in a dictionary, and are not remembered.
const MOST_SHAPES: usize = 1 << 15;
const MOST_KEYS: u16 = 1024;
const LONGEST_KEY: usize = 256;

/// The index of a shape. The first is that of `{}` when all fields are kept.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Id(u16);

impl Id {
    const NONE: Self = Self(u16::MAX);
}

/// Where a record's next key is expected: after the keys of a shape, or first in the value of its
/// last key.
#[derive(Clone, Copy)]
pub(super) struct Place {
    shape: Id,
    inside: bool,
}

impl Place {
    #[inline]
    pub fn after(shape: Id) -> Self {
        Self { shape, inside: false }
    }

    #[inline]
    pub fn inside(shape: Id) -> Self {
        Self { shape, inside: true }
    }
}

/// How far a record has been read.
#[derive(Clone, Copy)]
pub(super) struct Cursor {
    pub place: Place,
    pub shape: Id,
    pub at: usize,
}

impl Cursor {
    #[inline]
    pub fn after(shape: Id, at: usize) -> Self {
        Self { place: Place::after(shape), shape, at }
    }
}

/// The end of the value at `at`, if it is a string without escapes or a simple number.
#[inline]
fn plain_value_end(bytes: &[u8], at: usize) -> Option<usize> {
    if *bytes.get(at)? == b'"' {
        let end = plain_end(bytes, at + 1);
        return (bytes.get(end) == Some(&b'"')).then_some(end + 1);
    }
    plain_number(Block::at(bytes, at)).map(|length| at + length)
}

struct Shape {
    spelling: [Block; 2],
    /// Zero until a spelling is short enough to keep.
    spelling_length: u8,
    shorter: Id,
    length: u16,
    /// The two latest shapes at each [`Place`].
    guesses: [[Id; 2]; 2],
    projection: Option<&'static Projection>,
    /// The kept keys, once a record has ended here without repeating one.
    table: Option<Keys>,
    key: Value,
}

#[derive(Default)]
pub(super) struct Shapes {
    all: Vec<Shape>,
    /// Finds a shape by its shorter shape and its key. The seed is random, against chosen keys.
    index: HashTable<Id>,
    seed: RandomState,
    /// The empty shape for each list of kept fields.
    roots: Vec<(Kept, Id)>,
}

impl Shapes {
    pub fn len(&self) -> usize {
        self.all.len()
    }

    pub fn is_full(&self) -> bool {
        self.len() >= MOST_SHAPES
    }

    #[inline]
    fn shape(&self, id: Id) -> &Shape {
        &self.all[usize::from(id.0)]
    }

    /// The shape without keys.
    #[inline]
    pub fn root(&mut self, kept: Option<Kept>) -> Id {
        if self.all.is_empty() {
            self.add(Id::NONE, Value::NULL, None);
        }
        let Some(kept) = kept else { return Id::default() };
        if let Some((_, root)) = self.roots.iter().find(|(known, _)| ptr::eq(*known, kept)) {
            return *root;
        }
        let root = self.add(Id::NONE, Value::NULL, None);
        self.roots.push((kept, root));
        root
    }

    #[cold]
    #[expect(clippy::cast_possible_truncation, reason = "shapes are bounded")]
    fn add(&mut self, shorter: Id, key: Value, projection: Option<&'static Projection>) -> Id {
        self.all.push(Shape {
            spelling: [Block([0; 16]); 2],
            spelling_length: 0,
            shorter,
            length: if shorter == Id::NONE { 0 } else { self.shape(shorter).length + 1 },
            guesses: [[Id::default(); 2]; 2],
            projection,
            table: None,
            key,
        });
        Id((self.len() - 1) as u16)
    }

    /// Follows the text from `cursor` on for as long as it is as guessed, past the fields that are plain and not
    /// wanted. If it knows the next key too, it gives the shape with that, and the offset of its value.
    #[inline]
    pub fn follow(&self, cursor: &mut Cursor, bytes: &[u8]) -> Option<(Id, usize)> {
        let guesses = self.shape(cursor.place.shape).guesses[usize::from(cursor.place.inside)];
        let (id, shape, value) = self.guess(guesses, cursor.shape, bytes, cursor.at)?;
        if shape.projection.is_some() {
            return Some((id, value));
        }
        let (id, at, is_value) = self.pass_unwanted(id, value, bytes);
        *cursor = Cursor::after(id, at);
        is_value.then_some((id, at))
    }

    /// From the value at `at` of the last key of `id`. It ends at such a value, or else after one.
    #[inline(never)]
    fn pass_unwanted(&self, mut id: Id, mut at: usize, bytes: &[u8]) -> (Id, usize, bool) {
        let mut shape = self.shape(id);
        while shape.projection.is_none()
            && let Some(end) = plain_value_end(bytes, at)
        {
            let Some(next) = self.guess(shape.guesses[0], id, bytes, end) else { return (id, end, false) };
            (id, shape, at) = next;
        }
        (id, at, true)
    }

    /// The shape that the text at `at` makes of `shorter`, and the offset of the value, if it is one of `guesses`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn guess(&self, guesses: [Id; 2], shorter: Id, bytes: &[u8], at: usize) -> Option<(Id, &Shape, usize)> {
        let text = Block::at(bytes, at);
        for id in guesses {
            let shape = self.shape(id);
            let length = u32::from(shape.spelling_length);
            let mut same = text.same(shape.spelling[0]);
            if length > 16 {
                same |= Block::at(bytes, at + 16).same(shape.spelling[1]) << 16;
            }
            if same.trailing_ones() >= length && length > 0 && shape.shorter == shorter {
                return Some((id, shape, at + length as usize));
            }
        }
        None
    }

    /// How many keys it has.
    #[inline]
    pub fn length(&self, id: Id) -> usize {
        self.shape(id).length.into()
    }

    /// The shape that `key` makes of `shorter`, unless that is past the bounds.
    pub fn extend(&mut self, shorter: Id, key: &str, kept: Option<Kept>) -> Option<Id> {
        let hash = self.seed.hash_one((shorter.0, key));
        let is_it = |&id: &Id| self.shape(id).shorter == shorter && self.shape(id).key.as_str() == Some(key);
        if let Some(id) = self.index.find(hash, is_it) {
            return Some(*id);
        }
        if self.is_full() || self.shape(shorter).length == MOST_KEYS || key.len() > LONGEST_KEY {
            return None;
        }
        let id = self.add(shorter, Value::text(key), projection::of_field(kept, key));
        self.index.insert_unique(hash, id, |id| {
            let shape = &self.all[usize::from(id.0)];
            self.seed.hash_one((shape.shorter.0, shape.key.as_str().unwrap_or_default()))
        });
        Some(id)
    }

    /// Expects `id` at `place` from now on, spelt in this way.
    pub fn learn(&mut self, place: Place, id: Id, spelling: &[u8]) {
        let guesses = &mut self.all[usize::from(place.shape.0)].guesses[usize::from(place.inside)];
        if guesses[0] != id {
            *guesses = [id, guesses[0]];
        }
        if let Ok(length @ ..=32) = u8::try_from(spelling.len()) {
            let shape = &mut self.all[usize::from(id.0)];
            shape.spelling = [Block::at(spelling, 0), Block::at(spelling, 16)];
            shape.spelling_length = length;
        }
    }

    /// What to build of the value of the shape's last key.
    #[inline]
    pub fn projection(&self, id: Id) -> Option<&'static Projection> {
        self.shape(id).projection
    }

    #[inline]
    pub fn table(&self, id: Id) -> Option<&Keys> {
        self.shape(id).table.as_ref()
    }

    pub fn set_table(&mut self, id: Id, table: Keys) {
        self.all[usize::from(id.0)].table = Some(table);
    }

    /// The kept keys in order, with any repeats.
    pub fn kept_keys(&self, id: Id) -> Vec<&Value> {
        let chain =
            std::iter::successors(Some(self.shape(id)), |shape| self.all.get(usize::from(shape.shorter.0)));
        let mut keys: Vec<_> =
            chain.filter(|shape| shape.projection.is_some()).map(|shape| &shape.key).collect();
        keys.reverse();
        keys
    }
}
