//! Taking records apart, and merging them.

mod mapping;
mod nested;
mod patch;
mod paths;
mod selection;

pub use mapping::*;
pub use nested::*;
pub use patch::*;
pub use paths::*;
pub use selection::*;

use super::arguments::record;
use super::lists::build;
use crate::context::pace::Pace;
use crate::error::{Code, Error, Result};
use crate::limits;
use crate::value::Operand;
use crate::value::{KeyTable, Kind, Number, Value};

/// `keys`.
pub fn keys(fields: &Value) -> Result<Value> {
    let names = record("keys", "in", fields)?.table().names();
    build(names.len(), |slot| names[slot].clone())
}

/// `values`.
pub fn values(fields: &Value) -> Result<Value> {
    let values = record("values", "in", fields)?.value_slice();
    build(values.len(), |slot| values[slot].clone())
}

/// `entries`.
pub fn entries(fields: &Value) -> Result<Value> {
    static NAMES: [Value; 2] = [Value::static_text("key"), Value::static_text("value")];
    static ENTRY: KeyTable = KeyTable::new(&NAMES);
    let fields = record("entries", "in", fields)?;
    let (names, values) = (fields.table().names(), fields.value_slice());
    build(names.len(), |slot| {
        Value::record((&ENTRY).into(), [names[slot].clone(), values[slot].clone()].into())
    })
}

/// `merge`.
pub fn merge(mut first: Value, second: &Value) -> Result<Value> {
    let length = first.count_fields().ok_or_else(|| Error::argument("merge", "a", "a record", &first))?;
    let added = record("merge", "b", second)?;
    if length == 0 || (added.len() < 4096 && length + added.len() <= limits::ITEMS) {
        first.merge(added);
        return Ok(first);
    }
    let mut pace = Pace::default();
    for (key, value) in added.table().names().iter().zip(added.value_slice()) {
        pace.step()?;
        *field_entry(&mut first, key)? = value.clone();
    }
    Ok(first)
}

/// [`Value::entry`], within the limit on fields.
#[inline]
pub(super) fn field_entry<'a>(fields: &'a mut Value, key: &Value) -> Result<&'a mut Value> {
    if fields.count_fields().is_some_and(|count| count >= limits::ITEMS && fields.lookup(key).is_none()) {
        return Err(limits::Exceeded::items().into());
    }
    Ok(fields.entry(key))
}

/// `set`.
#[inline]
pub fn set(mut into: Value, key: &Value, value: Value) -> Result<Value> {
    if key.as_str().is_some() && into.kind() == Kind::Record {
        *field_entry(&mut into, key)? = value;
        return Ok(into);
    }
    let place = into.as_list().and_then(|items| counted_position(key.as_number()?, items.len())?);
    match place {
        Some(place) => into.items_mut().unwrap_or_default()[place] = value,
        None => return Err(cannot_set(&into.alias(), &key.alias())),
    }
    Ok(into)
}

#[cold]
fn cannot_set(into: &Value, key: &Value) -> Error {
    match (into.kind(), into.as_list().zip(key.as_f64())) {
        (_, Some((items, _))) => no_such_position(items.len(), key),
        (Kind::List, _) => Error::argument("set", "key", "a position in the list", key),
        (Kind::Record, _) => Error::argument("set", "key", "a string", key),
        _ => Error::argument("set", "in", "a record or a list", into),
    }
}

#[cold]
pub(crate) fn no_such_position(length: usize, key: &Value) -> Error {
    let problem = format!("needs the position of one of the list's {length} items as `key`, but got {key}");
    Error::function("set", problem).with_hint("`[...list, item]` adds an item".into())
}

/// The place that `index` names among `length` items, counting from the end if it is negative.
/// The outer option says whether it is a whole number.
#[inline]
#[expect(clippy::option_option, reason = "a fraction is an error, and a missing item is not")]
pub(crate) fn counted_position(index: Number, length: usize) -> Option<Option<usize>> {
    let index = match index {
        Number::Float(float) if let Some(whole) = float.integer() => whole.into(),
        _ => index.whole()?,
    };
    let place = if index < 0 { index + length as i128 } else { index };
    Some(usize::try_from(place).ok().filter(|&place| place < length))
}

/// The string that a computed key stands for.
#[inline]
pub fn step_computed_key(key: &Value) -> Result<Value> {
    match key.kind() {
        Kind::String | Kind::Number | Kind::Boolean => super::step_key(key),
        kind => Err(not_a_key(kind)),
    }
}

#[cold]
fn not_a_key(kind: Kind) -> Error {
    Error::new(
        Code::Type,
        format!("a computed key needs a string, a number or a boolean, but got {}", kind.described()),
    )
}
