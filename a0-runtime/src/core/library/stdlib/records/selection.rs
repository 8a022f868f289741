//! Records of chosen fields.

use crate::context::pace::Pace;
use crate::error::{Error, Result};
use crate::stdlib::arguments::{key, list, record, weight};
use crate::value::{Field, Place, Record, RecordBuilder, Value, lookup};

/// Up to this many fields, a record is likely to be one of many with the same keys.
const ROW: usize = 32;
/// Up to this many fields are taken out of a large record one by one.
const FEW: usize = 4;

/// `pick`.
#[inline]
pub fn pick(fields: &Value, keys: &Value) -> Result<Value> {
    let all = record("pick", "in", fields)?;
    let slots = slots("pick", all, keys)?;
    if slots.len() == all.len() { Ok(fields.clone()) } else { only(all, slots.len(), slots.into_iter()) }
}

/// `omit`.
#[inline]
pub fn omit(mut fields: Value, keys: &Value) -> Result<Value> {
    if let Some(keys) = keys.as_list().filter(|keys| {
        fields.count_fields().is_some_and(|count| count > ROW && keys.len() <= FEW.max(count / 8))
    }) {
        let mut pace = Pace::default();
        for name in keys {
            pace.steps(weight(name))?;
            fields.remove(&key("omit", name)?);
        }
        return Ok(fields);
    }
    let all = record("omit", "in", &fields)?;
    let slots = slots("omit", all, keys)?;
    if slots.is_empty() {
        return Ok(fields);
    }
    let mut omitted = slots.iter().peekable();
    only(all, all.len() - slots.len(), (0..all.len()).filter(|slot| omitted.next_if_eq(&slot).is_none()))
}

/// The places of the `keys` that the record has, in order and each once.
#[inline]
fn slots(function: &str, fields: Record<'_>, keys: &Value) -> Result<Vec<usize>> {
    let keys = list(function, "keys", keys)?;
    let (mut slots, mut pace) = (Vec::with_capacity(keys.len().min(fields.len())), Pace::default());
    for name in keys {
        pace.steps(weight(name))?;
        slots.extend(fields.table().slot(&key(function, name)?));
    }
    slots.sort_unstable();
    slots.dedup();
    Ok(slots)
}

#[inline]
fn only(fields: Record<'_>, count: usize, slots: impl Iterator<Item = usize>) -> Result<Value> {
    let (mut kept, mut pace) = (builder(count), Pace::default());
    for slot in slots {
        pace.step()?;
        kept.insert(&fields.table().names()[slot], fields.value_slice()[slot].clone());
    }
    Ok(kept.into())
}

#[inline]
fn builder(fields: usize) -> RecordBuilder {
    if fields <= ROW { RecordBuilder::sharing_keys(fields) } else { RecordBuilder::with_capacity(fields) }
}

/// `from_entries`.
#[inline]
pub fn from_entries(entries: &Value) -> Result<Value> {
    static PLACES: [Place; 2] = [const { Place::unknown() }; 2];
    const KEY: Field = Field::new("key", &[0], &PLACES[0]);
    const VALUE: Field = Field::new("value", &[1], &PLACES[1]);
    let entries = list("from_entries", "in", entries)?;
    let (mut fields, mut pace) = (builder(entries.len()), Pace::default());
    for (index, entry) in entries.iter().enumerate() {
        entry.as_record().ok_or_else(|| not_an_entry(index, entry))?;
        let name = key("from_entries", lookup(entry, &KEY))?;
        pace.steps(weight(&name))?;
        fields.insert(&name, lookup(entry, &VALUE).clone());
    }
    Ok(fields.into())
}

#[cold]
fn not_an_entry(index: usize, found: &Value) -> Error {
    Error::argument("from_entries", &format!("in[{index}]"), "a record of `key` and `value`", found)
}
