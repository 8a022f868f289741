//! Finding a field that the source names, without a search.
#![allow(unsafe_code)]

use super::{KeyTable, NULL, Record, Value};
use std::mem::ManuallyDrop;
use std::sync::atomic::{AtomicUsize, Ordering};

const NOWHERE: usize = usize::MAX;

/// A key that the source names. It is a constant, so that each use becomes one comparison at a known place.
pub struct Field {
    key: ManuallyDrop<Value>,
    usual: [usize; 2],
    first_found: &'static Place,
}

/// Where a field was first found, if not at a usual place. Records from one source mostly agree on that.
pub struct Place(AtomicUsize);

impl Place {
    /// That of a field which has not been found yet.
    #[must_use]
    pub const fn unknown() -> Self {
        Self(AtomicUsize::new(NOWHERE))
    }
}

impl Field {
    /// The first two of the `usual` places are tried first.
    #[must_use]
    pub const fn new(key: &'static str, usual: &[usize], first_found: &'static Place) -> Self {
        let usual = match *usual {
            [] => [NOWHERE; 2],
            [only] => [only, NOWHERE],
            [first, second, ..] => [first, second],
        };
        Self { key: ManuallyDrop::new(Value::static_text(key)), usual, first_found }
    }

    #[inline]
    pub(crate) fn key(&self) -> &Value {
        &self.key
    }

    #[inline(never)]
    fn search(&self, table: &KeyTable) -> Option<usize> {
        let Place(first_found) = self.first_found;
        let place = first_found.load(Ordering::Relaxed);
        if table.names().get(place).is_some_and(|name| name.is_same_text(&self.key)) {
            return Some(place);
        }
        let slot = table.slot(&self.key)?;
        // Written once, or threads that meet records of several shapes would fight over the cache line.
        if place == NOWHERE {
            first_found.store(slot, Ordering::Relaxed);
        }
        Some(slot)
    }
}

#[expect(clippy::inline_always, reason = "they are short only once the constant is folded in")]
impl<'a> Record<'a> {
    #[inline(always)]
    fn has_at(self, place: usize, field: &Field) -> bool {
        // SAFETY: a record has a key for each value.
        place < self.len() && unsafe { self.table().names().get_unchecked(place) }.has_same_words(&field.key)
    }

    /// The field's place, if that is a usual one.
    #[inline(always)]
    pub(crate) fn usual_slot(self, field: &Field) -> Option<usize> {
        let [first, second] = field.usual;
        let first = if first == NOWHERE { field.first_found.0.load(Ordering::Relaxed) } else { first };
        if self.has_at(first, field) { Some(first) } else { self.has_at(second, field).then_some(second) }
    }

    #[inline(always)]
    pub(crate) fn usual_field(self, field: &Field) -> Option<&'a Value> {
        // SAFETY: a usual place is within the record.
        self.usual_slot(field).map(|place| unsafe { self.value_slice().get_unchecked(place) })
    }

    #[inline(always)]
    pub(crate) fn slot(self, field: &Field) -> Option<usize> {
        self.usual_slot(field).or_else(|| field.search(self.table()))
    }

    /// The field's value, or `null`, wherever it is.
    #[inline]
    pub(crate) fn search_field(self, field: &Field) -> &'a Value {
        let found = field.search(self.table()).and_then(|place| self.value_slice().get(place));
        found.unwrap_or_else(|| self.table().missing(&field.key))
    }
}

/// The field, or `null` if it is missing or this is no record.
#[inline]
#[must_use]
pub fn lookup<'a>(record: &'a Value, field: &Field) -> &'a Value {
    match record.as_dense_record() {
        Some(dense) if let Some(found) = dense.usual_field(field) => found,
        _ => lookup_slowly(record, field),
    }
}

#[cold]
#[inline(never)]
pub fn lookup_slowly<'a>(record: &'a Value, field: &Field) -> &'a Value {
    record
        .as_dense_record()
        .map_or_else(|| lookup_computed(record, field.key()), |record| record.search_field(field))
}

/// The same for a key that is a string value.
#[must_use]
pub fn lookup_computed<'a>(record: &'a Value, key: &Value) -> &'a Value {
    record.as_dense_record().map_or_else(|| record.lookup(key).unwrap_or(&NULL), |record| record.read(key))
}

#[cfg(test)]
mod tests {
    use super::{Field, Place, Value};

    #[test]
    fn a_field_is_found_at_any_place_whatever_is_usual() {
        static PLACES: [Place; 3] = [const { Place::unknown() }; 3];
        for (usual, found) in [&[][..], &[1], &[2, 0]].into_iter().zip(&PLACES) {
            let field = Field::new("b", usual, found);
            let read = |record: Value| super::lookup(&record, &field).as_i64();
            for _ in 0..2 {
                assert_eq!(read(Value::from_iter([("a", 1), ("b", 2)])), Some(2));
                assert_eq!(read(Value::from_iter([("b", 3), ("a", 4)])), Some(3));
                assert_eq!(read(Value::from_iter([("a", 5), ("c", 6), ("b", 7)])), Some(7));
                assert_eq!(read(Value::from_iter([("a", 8), ("c", 9)])), None);
            }
        }
    }
}
