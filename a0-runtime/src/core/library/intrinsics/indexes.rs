//! `get` and `put` with a path of indexes in brackets, without building the path.
//! Anything but an existing item of a list goes the long way, and so means the same.

use super::text::{Part, push_part};
use crate::error::Result;
use crate::stdlib;
use crate::value::Operand;
use crate::value::{NULL, TextBuilder, Value};
use std::mem;

#[inline]
fn position(index: Part<'_>) -> Option<usize> {
    match index {
        Part::Number(number) => number.position(),
        Part::Integer(number) => number.position(),
        Part::Value(value) => value.position(),
        Part::Text(_) => None,
    }
}

fn path(indexes: &[Part<'_>]) -> Result<Value> {
    let mut path = TextBuilder::new();
    for &index in indexes {
        path.push("[");
        push_part(&mut path, index)?;
        path.push("]");
    }
    Ok(path.finish()?)
}

#[inline(always)]
#[expect(clippy::inline_always, reason = "it is short only once the indexes are folded in")]
pub fn index<'a>(list: &'a Value, indexes: &[Part<'_>]) -> Result<&'a Value> {
    let mut found = list;
    for &index in indexes {
        match (found.as_list(), position(index)) {
            (Some(items), Some(position)) => found = items.get(position).unwrap_or(&NULL),
            _ => return index_slowly(list, indexes),
        }
    }
    Ok(found)
}

/// [`index`] with one number, whose path is too short to fail.
#[inline]
pub fn item(list: &Value, index: impl Operand) -> &Value {
    match (list.as_list(), index.position()) {
        (Some(items), Some(position)) if position < items.len() => &items[position],
        _ => item_slowly(list, index.float().unwrap_or_default()),
    }
}

#[cold]
#[inline(never)]
fn item_slowly(list: &Value, index: f64) -> &Value {
    self::index(list, &[Part::Number(index)]).unwrap_or(&NULL)
}

#[cold]
fn index_slowly<'a>(list: &'a Value, indexes: &[Part<'_>]) -> Result<&'a Value> {
    // Looking before the start of a list is common, and finds nothing whatever follows.
    if list.as_list().is_some()
        && (matches!(indexes, [Part::Number(first), ..] if *first < 0.0)
            || matches!(indexes, [Part::Integer(..0), ..]))
    {
        return Ok(&NULL);
    }
    stdlib::get(list, &path(indexes)?)
}

/// The item at `indexes`, if it exists and every list on the way is unshared.
#[inline]
fn unshared<'a>(list: &'a mut Value, indexes: &[Part<'_>]) -> Option<&'a mut Value> {
    indexes.iter().try_fold(list, |list, &index| list.unshared_items()?.get_mut(position(index)?))
}

/// [`index`] for an item that is not read again: it is moved out if the lists are unshared.
#[inline]
pub fn take_index(list: &mut Value, indexes: &[Part<'_>]) -> Result<Value> {
    match unshared(list, indexes) {
        Some(item) => Ok(mem::take(item)),
        None => index(list, indexes).cloned(),
    }
}

#[inline]
pub fn put_index(mut list: Value, indexes: &[Part<'_>], value: Value) -> Result<Value> {
    match unshared(&mut list, indexes) {
        Some(item) => *item = value,
        None => return put_slowly(list, indexes, value),
    }
    Ok(list)
}

/// [`put_index`] with one number.
#[inline]
pub fn put_at(mut list: Value, index: impl Operand, value: Value) -> Result<Value> {
    match list.unshared_items().zip(index.position()).and_then(|(items, place)| items.get_mut(place)) {
        Some(item) => *item = value,
        None => return put_item_slowly(list, index.float().unwrap_or_default(), value),
    }
    Ok(list)
}

#[inline(never)]
fn put_item_slowly(list: Value, index: f64, value: Value) -> Result<Value> {
    match position(Part::Number(index)) {
        Some(position) if list.as_list().is_some_and(|items| items.len() == position) => {
            Ok(list.appended(value)?)
        }
        _ => put_slowly(list, &[Part::Number(index)], value),
    }
}

fn put_slowly(list: Value, indexes: &[Part<'_>], value: Value) -> Result<Value> {
    stdlib::put(list, &path(indexes)?, value)
}

/// Whether it is an index in a path, and a small one.
#[inline]
pub fn is_position(index: impl Operand) -> bool {
    index.integer().is_some_and(|index| (0..=1 << 32).contains(&index))
}
