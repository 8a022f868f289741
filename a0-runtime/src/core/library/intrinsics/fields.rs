//! Reading and setting the fields of a record that is held as a `Value`.

use crate::error::{Code, Error, Result};
use crate::value::{Dictionary, Field, Keys, Kind, List, NULL, Operand, Value, lookup_slowly};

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

/// The key of a record at a position that it is known to have.
#[inline]
pub fn key_at(record: &Value, position: i64) -> &Value {
    super::proved(
        record.as_record().zip(position.position()).and_then(|(record, at)| record.table().names().get(at)),
    )
}

/// The same for its value.
#[inline]
pub fn value_at(record: &Value, position: i64) -> &Value {
    super::proved(
        record.as_record().zip(position.position()).and_then(|(record, at)| record.value_slice().get(at)),
    )
}

pub fn first_key(record: &Value) -> Value {
    record.first_key().cloned().unwrap_or_default()
}

/// A record of any layout.
pub trait Keyed {
    fn keys(&self) -> Keys;
}

impl Keyed for Value {
    fn keys(&self) -> Keys {
        super::proved(self.as_record()).keys()
    }
}

impl<T> Keyed for Dictionary<T> {
    fn keys(&self) -> Keys {
        self.keys.clone()
    }
}

/// A list of any layout, which can become the values of a record.
pub trait Values {
    type Record;

    fn under(self, keys: Keys) -> Self::Record;
}

impl Values for Value {
    type Record = Self;

    fn under(self, keys: Keys) -> Self {
        Self::record(keys, self.into_items())
    }
}

impl<T> Values for List<T> {
    type Record = Dictionary<T>;

    fn under(self, keys: Keys) -> Dictionary<T> {
        Dictionary { keys, values: self }
    }
}

/// The last step of `map_values`.
pub fn with_values<V: Values>(record: &impl Keyed, values: V) -> Result<V::Record> {
    Ok(values.under(record.keys()))
}

/// [`lookup`](crate::value::lookup) for a field that is not read again: it is moved out if the record is unshared.
#[inline]
pub fn take_field(record: &mut Value, field: &Field) -> Value {
    match unshared_slot(record, field).zip(record.unshared_values()) {
        Some((place, values)) => std::mem::take(&mut values[place]),
        None => take_field_slowly(record, field),
    }
}

/// The field's place, if that is a usual one and nothing else holds the record.
#[inline]
fn unshared_slot(record: &mut Value, field: &Field) -> Option<usize> {
    record.unshared_values()?;
    record.as_dense_record()?.usual_slot(field)
}

#[inline(never)]
fn take_field_slowly(record: &mut Value, field: &Field) -> Value {
    let place = record.as_dense_record().and_then(|record| record.slot(field));
    match place.zip(record.unshared_values()) {
        Some((place, values)) => std::mem::take(&mut values[place]),
        None => crate::value::lookup(record, field).clone(),
    }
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
