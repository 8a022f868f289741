//! Taking records apart, and merging them.

mod nested;
mod patch;
mod paths;
mod selection;

pub use nested::*;
pub use patch::*;
pub use paths::*;
pub use selection::*;

use super::arguments::record;
use super::lists::build;
use crate::error::Result;
use crate::limits;
use crate::limits::pace::Pace;
use crate::value::{KeyTable, Value};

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
    let (length, added) = (record("merge", "a", &first)?.len(), record("merge", "b", second)?);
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
    if fields.as_record().is_some_and(|record| record.len() >= limits::ITEMS && record.lookup(key).is_none())
    {
        return Err(limits::too_many_items());
    }
    Ok(fields.entry(key))
}
