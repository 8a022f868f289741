//! Changing a string's letters and its ends.

use crate::context::pace::Pace;
use crate::error::Result;
use crate::limits;
use crate::stdlib::arguments::{count, integer, optional_string, string};
use crate::stdlib::mistakes::unsuitable;
use crate::value::{TextBuilder, Value};
use std::collections::BTreeSet;

/// So many bytes are handled on the stack, or searched one by one.
const SMALL: usize = 128;

/// `str.lower`.
#[inline]
pub fn str_lower(text: &Value) -> Result<Value> {
    recased(string("str.lower", "in", text)?, <[u8]>::make_ascii_lowercase, str::to_lowercase)
}

/// `str.upper`.
#[inline]
pub fn str_upper(text: &Value) -> Result<Value> {
    recased(string("str.upper", "in", text)?, <[u8]>::make_ascii_uppercase, str::to_uppercase)
}

#[inline]
fn recased(text: &str, ascii: impl Fn(&mut [u8]), unicode: impl Fn(&str) -> String) -> Result<Value> {
    if let Some(bytes) = [0; SMALL].get_mut(..text.len()).filter(|_| text.is_ascii()) {
        bytes.copy_from_slice(text.as_bytes());
        ascii(bytes);
        return Ok(Value::text(str::from_utf8(bytes).unwrap_or_default()));
    }
    let (mut output, mut pace, mut rest) = (TextBuilder::with_capacity(text.len()), Pace::default(), text);
    while !rest.is_empty() && !output.is_too_long() {
        // The case of a sigma depends on its neighbours, so a piece ends at a space.
        let least = rest.floor_char_boundary(1 << 16);
        let piece;
        (piece, rest) = rest.split_at(rest[least..].find(' ').map_or(rest.len(), |space| least + space));
        pace.steps(piece.len() / 16)?;
        crate::context::memory::reserve(piece.len())?;
        output.push(&unicode(piece));
    }
    output.finish()
}

/// `str.trim`.
#[inline]
pub fn str_trim(original: &Value, characters: &Value) -> Result<Value> {
    let text = string("str.trim", "in", original)?;
    let trimmed = match optional_string("str.trim", "chars", characters)? {
        None => text.trim(),
        Some(few) if few.len() <= SMALL => text.trim_matches(|next| few.contains(next)),
        Some(many) => trim_any_of(text, many),
    };
    Ok(if trimmed.len() == text.len() { original.clone() } else { Value::text(trimmed) })
}

#[cold]
#[inline]
fn trim_any_of<'a>(text: &'a str, characters: &str) -> &'a str {
    let mut set = BTreeSet::new();
    set.extend(characters.chars());
    text.trim_matches(|next| set.contains(&next))
}

/// `str.pad_start`.
#[inline]
pub fn str_pad_start(text: &Value, width: &Value, filler: &Value) -> Result<Value> {
    padded("str.pad_start", text, width, filler, true)
}

/// `str.pad_end`.
#[inline]
pub fn str_pad_end(text: &Value, width: &Value, filler: &Value) -> Result<Value> {
    padded("str.pad_end", text, width, filler, false)
}

#[inline]
fn padded(function: &str, original: &Value, width: &Value, padding: &Value, at_start: bool) -> Result<Value> {
    let text = string(function, "in", original)?;
    let width = integer(function, "width", width)?.max(0).unsigned_abs();
    let filler = optional_string(function, "with", padding)?.unwrap_or(" ");
    if filler.chars().count() != 1 {
        return Err(unsuitable(function, "with", "one character", padding));
    }
    match width.saturating_sub(text.chars().count()) {
        0 => Ok(original.clone()),
        missing if at_start => repeated_between("", filler, missing, text),
        missing => repeated_between(text, filler, missing, ""),
    }
}

/// `str.repeat`.
#[inline]
pub fn str_repeat(text: &Value, times: &Value) -> Result<Value> {
    let (text, times) = (string("str.repeat", "in", text)?, count("str.repeat", "times", times)?);
    repeated_between("", text, if text.is_empty() { 0 } else { times }, "")
}

#[inline]
fn repeated_between(before: &str, piece: &str, mut times: usize, after: &str) -> Result<Value> {
    let bytes = piece.len().saturating_mul(times).saturating_add(before.len() + after.len());
    limits::check_bytes(bytes)?;
    let (mut text, mut pace) = (TextBuilder::with_capacity(bytes), Pace::default());
    text.push(before);
    if times > 32 {
        let in_a_block = (4096 / piece.len()).clamp(1, times);
        let block = piece.repeat(in_a_block);
        for _ in 0..times / in_a_block {
            pace.steps(block.len() / 64)?;
            text.push(&block);
        }
        times %= in_a_block;
    }
    (0..times).for_each(|_| text.push(piece));
    text.push(after);
    text.finish()
}
