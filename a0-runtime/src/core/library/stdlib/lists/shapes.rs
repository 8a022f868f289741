//! Lists of the same items in another arrangement.

use super::build;
use crate::context::pace::Pace;
use crate::error::Result;
use crate::limits;
use crate::stdlib::arguments::{count, integer, list};
use crate::stdlib::mistakes::unsuitable;
use crate::value::{IntoItems, KeyTable, ListBuilder, Value};

/// `enumerate`.
#[inline]
pub fn enumerate(items: Value) -> Result<Value> {
    enumerate_from(0, items)
}

#[inline]
pub fn enumerate_from(first: usize, items: Value) -> Result<Value> {
    static NAMES: [Value; 2] = [Value::static_text("index"), Value::static_text("value")];
    static ENTRY: KeyTable = KeyTable::new(&NAMES);
    let length = list("enumerate", "in", &items)?.len();
    let mut items = IntoItems::new(items);
    build(length, |index| {
        Value::record((&ENTRY).into(), [(first + index).into(), items.next().unwrap_or_default()].into())
    })
}

/// `zip`.
#[inline]
pub fn zip(first: &Value, second: &Value) -> Result<Value> {
    let (first, second) = (list("zip", "a", first)?, list("zip", "b", second)?);
    build(first.len().min(second.len()), |index| {
        ListBuilder::from([first[index].clone(), second[index].clone()]).into()
    })
}

/// `chunk`.
#[inline]
pub fn chunk(items: Value, size: &Value) -> Result<Value> {
    let length = list("chunk", "in", &items)?.len();
    let size = match integer("chunk", "size", size)? {
        size @ 1.. => size.unsigned_abs(),
        _ => return Err(unsuitable("chunk", "size", "a whole number from 1 up", size)),
    };
    let (mut items, mut pace) = (IntoItems::new(items), Pace::default());
    let mut chunks = ListBuilder::expecting(length.div_ceil(size));
    while let taken @ 1.. = items.len().min(size) {
        pace.steps(taken)?;
        chunks.push(build(taken, |_| items.next().unwrap_or_default())?);
    }
    Ok(chunks.into())
}

/// `repeat`.
#[inline]
pub fn repeat(item: &Value, times: &Value) -> Result<Value> {
    build(repeat_count(times)?, |_| item.clone())
}

/// How many items `repeat` gives.
#[inline]
pub fn repeat_count(times: &Value) -> Result<usize> {
    let times = count("repeat", "times", times)?;
    limits::check_count(times)?;
    Ok(times)
}
