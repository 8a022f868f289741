//! Positions in a list or a string.

use super::build;
use crate::context::pace::Pace;
use crate::error::{Error, Result};
use crate::stdlib::arguments::{integer, string, weight};
use crate::value::{TextBuilder, Value};
use std::ops::Range;

#[cold]
fn not_a_sequence(function: &str, found: &Value) -> Error {
    Error::argument(function, "in", "a list or a string", found)
}

/// `slice`.
#[inline]
pub fn slice(sequence: Value, from: &Value, to: &Value) -> Result<Value> {
    if let Some(text) = sequence.as_str() {
        let range = bounds(from, to, |position| offset(&sequence, position))?;
        let part =
            |text: &Value| Value::text_within(text.as_str().unwrap_or_default(), range.start, range.end);
        if range.len() == text.len() {
            return Ok(sequence);
        }
        return Ok(sequence.bytes_in_place(range.clone()).unwrap_or_else(|text| part(&text)));
    }
    let length = sequence.as_list().ok_or_else(|| not_a_sequence("slice", &sequence))?.len();
    let range = slice_bounds(length, from, to)?;
    if range.len() == length {
        return Ok(sequence);
    }
    let mut sequence = match sequence.items_in_place(range.clone()) {
        Ok(part) => return Ok(part),
        Err(whole) => whole,
    };
    // A small part is copied out, so that it does not keep a large allocation alive.
    if range.len() * 2 >= length && sequence.unshared_items().is_some() {
        let mut items = sequence.into_items();
        if range.start > 0 {
            items[..range.end].rotate_left(range.start);
        }
        items.truncate(range.len());
        return Ok(items.into());
    }
    let items = &sequence.as_list().unwrap_or_default()[range];
    build(items.len(), |index| items[index].clone())
}

/// The items that `slice` takes from a list of `length`.
#[inline]
pub fn slice_bounds(length: usize, from: &Value, to: &Value) -> Result<Range<usize>> {
    bounds(from, to, |position| match usize::try_from(position) {
        Ok(position) => position.min(length),
        Err(_) => length.saturating_add_signed(position),
    })
}

#[inline]
fn bounds(from: &Value, to: &Value, place: impl Fn(isize) -> usize) -> Result<Range<usize>> {
    let start = if from.is_null() { 0 } else { place(integer("slice", "from", from)?) };
    let end = place(if to.is_null() { isize::MAX } else { integer("slice", "to", to)? });
    Ok(start..end.max(start))
}

/// The byte where the character at `position` starts in a string.
#[inline]
fn offset(text: &Value, position: isize) -> usize {
    text.offset_of(
        usize::try_from(position).unwrap_or_else(|_| text.characters().saturating_add_signed(position)),
    )
}

/// `reverse`.
#[inline]
pub fn reverse(mut sequence: Value) -> Result<Value> {
    if let Some(items) = sequence.unshared_items() {
        items.reverse();
        return Ok(sequence);
    }
    if let Some(items) = sequence.as_list() {
        return build(items.len(), |index| items[items.len() - 1 - index].clone());
    }
    let text = sequence.as_str().ok_or_else(|| not_a_sequence("reverse", &sequence))?;
    let (mut reversed, mut pace) = (TextBuilder::with_capacity(text.len()), Pace::default());
    for character in text.chars().rev() {
        pace.step()?;
        reversed.push(character.encode_utf8(&mut [0; 4]));
    }
    Ok(reversed.finish()?)
}

/// `index_of`.
#[inline]
pub fn index_of(sequence: &Value, value: &Value) -> Result<Value> {
    if let Some(text) = sequence.as_str() {
        let start = text.find(string("index_of", "value", value)?);
        return Ok(start.map(|start| text[..start].chars().count()).into());
    }
    let items = sequence.as_list().ok_or_else(|| not_a_sequence("index_of", sequence))?;
    let (mut pace, weight) = (Pace::default(), weight(value));
    for (index, item) in items.iter().enumerate() {
        pace.steps(weight)?;
        if item.equals(value) {
            return Ok(index.into());
        }
    }
    Ok(Value::NULL)
}
