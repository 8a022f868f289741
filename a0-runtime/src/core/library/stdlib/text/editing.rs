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
/// So many bytes are handled between two looks at the clock.
const PIECE: usize = 1 << 16;

/// `str.lower`.
#[inline]
pub fn str_lower(text: &Value) -> Result<Value> {
    recased(string("str.lower", "in", text)?, <[u8]>::make_ascii_lowercase, lowered)
}

/// `str.upper`.
#[inline]
pub fn str_upper(text: &Value) -> Result<Value> {
    recased(string("str.upper", "in", text)?, <[u8]>::make_ascii_uppercase, |_, piece, _| {
        piece.to_uppercase()
    })
}

#[inline]
fn recased(
    text: &str,
    ascii: impl Fn(&mut [u8]),
    unicode: impl Fn(&str, &str, &str) -> String,
) -> Result<Value> {
    if let Some(bytes) = [0; SMALL].get_mut(..text.len()).filter(|_| text.is_ascii()) {
        bytes.copy_from_slice(text.as_bytes());
        ascii(bytes);
        return Ok(Value::text(str::from_utf8(bytes).unwrap_or_default()));
    }
    let (mut output, mut pace, mut rest) = (TextBuilder::with_capacity(text.len()), Pace::default(), text);
    while !rest.is_empty() && !output.is_too_long() {
        let (before, piece) = (&text[..text.len() - rest.len()], &rest[..rest.floor_char_boundary(PIECE)]);
        rest = &rest[piece.len()..];
        pace.steps(piece.len() / 16)?;
        crate::context::memory::reserve(piece.len())?;
        output.push(&unicode(before, piece, rest));
    }
    Ok(output.finish()?)
}

/// `piece` in lower case. A sigma has another form at the end of a word, so the text around it matters.
fn lowered(before: &str, piece: &str, after: &str) -> String {
    if before.len() + after.len() == 0 || !piece.contains('Σ') {
        return piece.to_lowercase();
    }
    let (start, end) = (stand_in(&mut before.chars().rev()), stand_in(&mut after.chars()));
    let whole = format!("{start}{piece}{end}").to_lowercase();
    whole[1..whole.len() - 1].to_owned()
}

/// A letter or a space that has the same effect on a sigma as `neighbours`, of which the nearest comes first.
fn stand_in(neighbours: &mut dyn Iterator<Item = char>) -> char {
    // Rust does not say which characters have case, or which a sigma looks past, but a trial shows both.
    let ends_a_word = |next: char, last: char| format!("aΣ{next}{last}").to_lowercase().starts_with("aς");
    let mut pace = Pace::default();
    let mut neighbours = neighbours.take_while(|_| pace.has_time_for(64));
    let deciding = neighbours.find(|&next| ends_a_word(next, 'a') == ends_a_word(next, ' '));
    if deciding.is_none_or(|next| ends_a_word(next, ' ')) { ' ' } else { 'a' }
}

/// `str.trim`.
#[inline]
pub fn str_trim(original: &Value, characters: &Value) -> Result<Value> {
    let text = string("str.trim", "in", original)?;
    let trimmed = match optional_string("str.trim", "chars", characters)? {
        None => text.trim(),
        Some(few) if few.len() <= SMALL => trim_where(text, |next| few.contains(next))?,
        Some(many) => trim_any_of(text, many)?,
    };
    Ok(if trimmed.len() == text.len() { original.clone() } else { Value::text(trimmed) })
}

#[cold]
#[inline]
fn trim_any_of<'a>(text: &'a str, characters: &str) -> Result<&'a str> {
    let (mut set, mut pace) = (BTreeSet::new(), Pace::default());
    for character in characters.chars() {
        pace.step()?;
        set.insert(character);
    }
    trim_where(text, |next| set.contains(&next))
}

#[inline]
fn trim_where(text: &str, is_trimmed: impl Fn(char) -> bool) -> Result<&str> {
    let (mut pace, mut outcome) = (Pace::default(), Ok(()));
    let trimmed = text.trim_matches(|next| {
        if outcome.is_ok() {
            outcome = pace.step();
        }
        outcome.is_ok() && is_trimmed(next)
    });
    outcome?;
    Ok(trimmed)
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
    Ok(text.finish()?)
}
