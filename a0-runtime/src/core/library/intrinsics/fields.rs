//! Reading and setting the fields of a record that is held as a `Value`.

use crate::error::{Code, Error, Result};
use crate::value::{Field, Kind, NULL, Value, lookup_slowly};

/// `record.field`.
#[inline]
pub fn field<'a>(record: &'a Value, field: &Field) -> Result<&'a Value> {
    Ok(match record.as_dense_record() {
        Some(dense) if let Some(found) = dense.usual_field(field) => found,
        _ => field_slowly(record, field)?,
    })
}

#[cold]
#[inline(never)]
fn field_slowly<'a>(record: &'a Value, field: &Field) -> Result<&'a Value> {
    record.count_fields().map(|_| lookup_slowly(record, field)).ok_or_else(|| not_a_record(record, field))
}

#[cold]
fn not_a_record(found: &Value, field: &Field) -> Error {
    let key = field.key().as_str().unwrap_or_default();
    let hint = match found.kind() {
        Kind::Null => "; `?.` in place of `.` gives null where a level is missing",
        Kind::List | Kind::String if key == "length" => "; `len` gives the length",
        Kind::List => "; `pluck` gives that field of each item",
        _ => "",
    };
    Error::new(Code::Path, format!("`.{key}` needs a record, but got {}{hint}", found.kind().described()))
}

/// The field at a place that the compiler knows.
#[inline]
pub fn slot(record: &Value, slot: usize) -> &Value {
    /// As a call it keeps the test a branch, where a conditional move would hold up the read.
    #[cold]
    #[inline(never)]
    fn slot_slowly(record: &Value, slot: usize) -> &Value {
        record.as_record().and_then(|record| record.value_slice().get(slot)).unwrap_or(&NULL)
    }
    let found = record.as_dense_record().and_then(|record| record.value_slice().get(slot));
    found.unwrap_or_else(|| slot_slowly(record, slot))
}

#[inline]
pub fn has_field(record: &Value, field: &Field) -> bool {
    record
        .as_dense_record()
        .map_or_else(|| record.lookup(field.key()).is_some(), |dense| dense.slot(field).is_some())
}

/// What `filter` tests: a record's first value, or anything else itself.
#[inline]
pub fn verdict(result: &Value) -> &Value {
    result.as_record().map_or(result, |record| record.value_slice().first().unwrap_or(&NULL))
}

/// [`field`] on the way to a part that is taken. If the record is shared, `spare` holds a clone.
#[inline]
pub fn field_mut<'a>(record: &'a mut Value, field: &Field, spare: &'a mut Value) -> Result<&'a mut Value> {
    self::field(record, field)?;
    Ok(lookup_mut(record, field, spare))
}

/// As [`field_mut`], for [`lookup`](crate::value::lookup).
#[inline]
pub fn lookup_mut<'a>(record: &'a mut Value, field: &Field, spare: &'a mut Value) -> &'a mut Value {
    match unshared_slot(record, field) {
        Some(place) => &mut record.unshared_values().unwrap_or_default()[place],
        None => lookup_mut_slowly(record, field, spare),
    }
}

/// The field's place, if that is a usual one and nothing else holds the record.
#[inline]
fn unshared_slot(record: &mut Value, field: &Field) -> Option<usize> {
    record.unshared_values()?;
    record.as_dense_record()?.usual_slot(field)
}

#[inline(never)]
fn lookup_mut_slowly<'a>(record: &'a mut Value, field: &Field, spare: &'a mut Value) -> &'a mut Value {
    let place = record.as_dense_record().and_then(|record| record.slot(field));
    if let Some(place) = place.filter(|_| record.unshared_values().is_some()) {
        return &mut record.values_mut()[place];
    }
    let found = match record.as_dense_record() {
        Some(dense) => place.map(|place| &dense.value_slice()[place]),
        None => record.lookup(field.key()),
    };
    if let Some(found) = found {
        spare.clone_from(found);
    }
    spare
}

/// `record` with these fields set, in place if it is unshared.
#[inline]
pub fn update<const N: usize>(mut record: Value, fields: [(&Field, Value); N]) -> Value {
    for (field, value) in fields {
        match unshared_slot(&mut record, field).zip(record.unshared_values()) {
            Some((place, values)) => values[place] = value,
            None => record = set(record, field, value),
        }
    }
    record
}

#[inline(never)]
fn set(mut record: Value, field: &Field, value: Value) -> Value {
    match record.as_small_record().map(|record| record.slot(field)) {
        Some(place) => {
            let place = place.unwrap_or_else(|| record.add_field(field.key()));
            record.values_mut()[place] = value;
        }
        None => *record.entry(field.key()) = value,
    }
    record
}

/// `{ ...record, ...other }`, in place if `record` is unshared.
pub fn merge(mut record: Value, other: &Value) -> Value {
    if let Some(other) = other.as_record() {
        record.merge(other);
    }
    record
}
