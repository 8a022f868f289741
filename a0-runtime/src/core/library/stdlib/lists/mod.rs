//! Building and searching lists.

mod positions;
mod shapes;
mod sort;
mod text_order;
mod unique;

pub use positions::*;
pub use shapes::*;
pub use sort::*;
pub use unique::*;

use super::arguments::{list, string, weight};
use super::mistakes::unsuitable;
use crate::context::memory;
use crate::context::pace::{self, Pace};
use crate::error::{Error, Result};
use crate::limits;
use crate::value::{IntoItems, ListBuilder, NULL, Value};

/// How many items are copied between two looks at the clock.
const BATCH: usize = 1 << 16;

/// The list of `count` items that `item` gives for each index.
#[inline]
pub(super) fn build(count: usize, mut item: impl FnMut(usize) -> Value) -> Result<Value> {
    memory::reserve_for::<Value>(count)?;
    let mut items = ListBuilder::with_capacity(count);
    loop {
        items.extend((items.len()..count.min(items.len() + BATCH)).map(&mut item));
        if items.len() == count {
            return Ok(items.into());
        }
        memory::check().and_then(|()| pace::check_deadline())?;
    }
}

/// `len`.
#[inline]
#[expect(clippy::cast_precision_loss, reason = "lengths fit 32 bits")]
pub fn len(value: &Value) -> Result<f64> {
    measure(value).map(|length| length as f64).ok_or_else(|| no_length(value))
}

#[inline]
pub(crate) fn measure(value: &Value) -> Option<usize> {
    match (value.as_list(), value.as_str()) {
        (Some(items), _) => Some(items.len()),
        (_, Some(_)) => Some(value.characters()),
        _ => value.count_fields(),
    }
}

#[cold]
pub(crate) fn no_length(value: &Value) -> Error {
    Error::argument("len", "in", "a list, a string or a record", value)
}

/// `append`.
#[inline]
pub fn append(items: Value, value: Value) -> Result<Value> {
    if items.as_list().is_none() {
        return Err(cannot_append(items));
    }
    Ok(items.appended(value)?)
}

#[cold]
#[expect(
    clippy::needless_pass_by_value,
    reason = "a reference would keep the caller's list out of registers"
)]
fn cannot_append(found: Value) -> Error {
    Error::argument("append", "in", "a list", &found)
}

/// `concat`.
pub fn concat(mut first: Value, second: &Value) -> Result<Value> {
    let (length, added) = (list("concat", "a", &first)?.len(), list("concat", "b", second)?);
    limits::check_count(length + added.len())?;
    if length == 0 {
        return Ok(second.clone());
    }
    if let Some(all) = second.after_items(first.as_list().unwrap_or_default()) {
        return Ok(all?);
    }
    let mut pace = Pace::default();
    for batch in added.chunks(BATCH) {
        pace.steps(batch.len())?;
        first = first.extended(batch)?;
    }
    Ok(first)
}

/// `flat`.
pub fn flat(nested: Value) -> Result<Value> {
    let (mut pace, mut count) = (Pace::default(), 0);
    for item in list("flat", "in", &nested)? {
        pace.step()?;
        count += item.as_list().map_or(1, <[Value]>::len);
        limits::check_items(count)?;
    }
    let mut outer = IntoItems::new(nested).peekable();
    // Growing the first list keeps `flat { in: [all, more] }` in a loop linear.
    let first = outer.next_if(|first| first.as_list().is_some()).unwrap_or_default();
    if first.as_list().is_some_and(|first| first.len() > count / 2) {
        return Ok(outer.try_fold(first, |all, item| {
            let added = item.as_list().unwrap_or(std::slice::from_ref(&item));
            pace.steps(added.len() + 1).and_then(|()| all.extended(added))
        })?);
    }
    let mut items = first.into_items();
    memory::reserve_for::<Value>(count.saturating_sub(items.capacity()))?;
    if items.is_empty() {
        items = ListBuilder::with_capacity(count);
    }
    items.reserve(count - items.len());
    for item in outer {
        pace.steps(item.as_list().map_or(0, <[Value]>::len) + 1)?;
        if item.as_list().is_some() {
            items.extend(IntoItems::new(item));
        } else {
            items.push(item);
        }
    }
    Ok(items.into())
}

/// `range`.
#[expect(clippy::cast_precision_loss, reason = "lengths fit 32 bits")]
pub fn range(from: &Value, to: &Value) -> Result<Value> {
    let (first, count) = range_bounds(from, to)?;
    build(count, |index| Value::float(first + index.cast_signed() as f64))
}

/// The first number of a `range`, and how many it has.
#[expect(
    clippy::cast_possible_truncation,
    clippy::cast_sign_loss,
    reason = "the cast saturates, as it should"
)]
pub fn range_bounds(from: &Value, to: &Value) -> Result<(f64, usize)> {
    let (first, end) = (whole("from", from)?, whole("to", to)?);
    let count = (end - first) as usize;
    limits::check_count(count)?;
    Ok((first, count))
}

#[inline]
#[expect(
    clippy::cast_possible_truncation,
    clippy::cast_precision_loss,
    clippy::float_cmp,
    reason = "tests for a whole number"
)]
fn whole(parameter: &str, bound: &Value) -> Result<f64> {
    let number =
        bound.as_number().ok_or_else(|| Error::argument("range", parameter, "a whole number", bound))?;
    let float = number.rounded();
    // The first test spares the usual bound a call into the maths library.
    if float as i64 as f64 == float || float.fract() == 0.0 {
        return Ok(float);
    }
    Err(unsuitable("range", parameter, "a whole number", bound))
}

/// `find` by a key.
pub fn step_find(items: &Value, key: &Value, value: &Value) -> Result<Value> {
    let items = list("find", "in", items)?;
    string("find", "key", key)?;
    let (mut pace, weight) = (Pace::default(), weight(key) + weight(value));
    for item in items {
        pace.steps(weight)?;
        if item.as_record().is_some_and(|record| record.read(key).equals(value)) {
            return Ok(item.clone());
        }
    }
    Ok(Value::NULL)
}

/// `pluck`.
pub fn pluck(items: &Value, key: &Value) -> Result<Value> {
    let items = list("pluck", "in", items)?;
    string("pluck", "key", key)?;
    let mut column = Column::new(key);
    build(items.len(), |index| column.of(&items[index]).clone())
}

/// Reads one field of many records, and searches only when the key table changes.
pub(super) struct Column<'a> {
    key: &'a Value,
    table: Option<&'a crate::value::KeyTable>,
    slot: usize,
    pace: Pace,
}

impl<'a> Column<'a> {
    pub fn new(key: &'a Value) -> Self {
        Self { key, table: None, slot: 0, pace: Pace::default() }
    }

    /// `null` for a missing field, or an item that is no record. Like `==`, a search for a long key gives up
    /// once the run's time is up.
    #[inline]
    pub fn of(&mut self, item: &'a Value) -> &'a Value {
        let Some(record) = item.as_record() else { return &NULL };
        if !self.table.is_some_and(|table| std::ptr::eq(table, record.table())) {
            self.table = Some(record.table());
            let has_time = self.pace.has_time_for(weight(self.key));
            self.slot = has_time.then(|| record.table().slot(self.key)).flatten().unwrap_or(usize::MAX);
        }
        record.value_slice().get(self.slot).unwrap_or_else(|| record.table().missing(self.key))
    }
}
