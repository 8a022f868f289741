//! Finding a field that the source names, without a search.

use super::{KeyTable, NULL, Record, Value};
use std::mem::ManuallyDrop;
use std::ptr;
use std::sync::atomic::{AtomicUsize, Ordering};

/// A key that the source names. It is a constant, so that each use becomes a few comparisons of addresses.
pub struct Field {
    key: ManuallyDrop<Value>,
    /// Its place, if it has one, in tables of the program's own.
    known: &'static [(&'static KeyTable, Option<usize>)],
    first_found: &'static Place,
}

/// Where a field was first found in any other table. Records from one source mostly agree on that.
pub struct Place(AtomicUsize);

impl Place {
    /// That of a field which has not been found yet.
    #[must_use]
    pub const fn unknown() -> Self {
        Self(AtomicUsize::new(usize::MAX))
    }
}

impl Field {
    /// The places in `known` must be right.
    #[must_use]
    pub const fn new(
        key: &'static str,
        first_found: &'static Place,
        known: &'static [(&'static KeyTable, Option<usize>)],
    ) -> Self {
        Self { key: ManuallyDrop::new(Value::static_text(key)), known, first_found }
    }

    #[inline]
    pub(crate) fn key(&self) -> &Value {
        &self.key
    }

    #[inline(never)]
    fn search(&self, table: &KeyTable) -> Option<usize> {
        let Place(first_found) = self.first_found;
        let place = first_found.load(Ordering::Relaxed);
        if !self.key.is_short_text() && table.names().get(place).is_some_and(|name| name.is_same_text(&self.key)) {
            return Some(place);
        }
        let slot = table.slot(&self.key)?;
        // Written once, or threads that meet records of several shapes would fight over the cache line.
        if place == usize::MAX {
            first_found.store(slot, Ordering::Relaxed);
        }
        Some(slot)
    }
}

#[expect(clippy::inline_always, reason = "they are short only once the constant is folded in")]
impl<'a> Record<'a> {
    #[inline(always)]
    pub(crate) fn slot(self, field: &Field) -> Option<usize> {
        let table = self.table();
        for &(known, slot) in field.known {
            if ptr::eq(table, known) {
                return slot;
            }
        }
        let place = field.first_found.0.load(Ordering::Relaxed);
        let is_there = table.names().get(place).is_some_and(|name| name.has_same_words(&field.key));
        if is_there { Some(place) } else { field.search(table) }
    }

    /// The field's value, or `null`.
    #[inline(always)]
    pub(crate) fn field(self, field: &Field) -> &'a Value {
        self.slot(field).and_then(|slot| self.value_slice().get(slot)).unwrap_or(&NULL)
    }
}

#[cfg(test)]
mod tests {
    use super::{Field, Place};
    use crate::value::{KeyTable, StaticRecord, Value};

    #[test]
    fn a_field_is_found_in_known_tables_and_in_others_of_any_shape() {
        static BOTH: KeyTable = KeyTable::new(const { &[Value::static_text("a"), Value::static_text("b")] });
        static ONE: KeyTable = KeyTable::new(const { &[Value::static_text("a")] });
        static WITH: StaticRecord<2> = StaticRecord::new(&BOTH, [Value::float(1.0), Value::float(2.0)]);
        static WITHOUT: StaticRecord<1> = StaticRecord::new(&ONE, [Value::float(1.0)]);
        static PLACE: Place = Place::unknown();
        const FIELD: Field = Field::new("b", &PLACE, const { &[(&BOTH, Some(1)), (&ONE, None)] });
        let read = |record: Value| record.as_record().unwrap().field(&FIELD).as_i64();
        for _ in 0..2 {
            assert_eq!(read(WITH.value()), Some(2));
            assert_eq!(read(WITHOUT.value()), None);
            assert_eq!(read(Value::from_iter([("b", 3), ("a", 4)])), Some(3));
            assert_eq!(read(Value::from_iter([("a", 5), ("b", 6)])), Some(6));
            assert_eq!(read(Value::from_iter([("a", 7), ("c", 8)])), None);
        }
    }
}
