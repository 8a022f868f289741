//! Searching and cutting strings.

use super::matches::{self, Matches};
use crate::context::pace::Pace;
use crate::error::Result;
use crate::limits;
use crate::stdlib::arguments::string;
use crate::stdlib::lists::build;
use crate::value::{ListBuilder, TextBuilder, Value};

/// A text of this many bytes is cut without a look at the clock.
const SHORT_LINE: usize = 4096;

/// `str.starts`.
#[inline]
pub fn str_starts(text: &Value, start: &Value) -> Result<bool> {
    Ok(string("str.starts", "in", text)?.starts_with(string("str.starts", "value", start)?))
}

/// `str.ends`.
#[inline]
pub fn str_ends(text: &Value, end: &Value) -> Result<bool> {
    Ok(string("str.ends", "in", text)?.ends_with(string("str.ends", "value", end)?))
}

/// `str.split`.
pub fn str_split(text: &Value, separator: &Value) -> Result<Value> {
    let mut pieces = Pieces::new(text, separator)?;
    if pieces.text.len() <= SHORT_LINE {
        let mut items = ListBuilder::with_capacity(pieces.total());
        items.extend(pieces);
        return Ok(items.into());
    }
    build(pieces.total(), |_| pieces.next().unwrap_or_default())
}

/// The items of `str.split`, one at a time.
#[inline]
pub fn split(text: &Value, separator: &Value) -> Result<impl Iterator<Item = Value>> {
    Pieces::new(text, separator)
}

struct Pieces<'a, 'b> {
    text: &'a str,
    separator: &'b str,
    matches: Matches<'a, 'b>,
    /// Past the end of the text once the last piece is out.
    start: usize,
}

impl<'a, 'b> Pieces<'a, 'b> {
    #[inline]
    fn new(text: &'a Value, separator: &'b Value) -> Result<Self> {
        let (text, separator) = (string("str.split", "in", text)?, string("str.split", "sep", separator)?);
        let mut pieces = Self { text, separator, matches: Matches::new(text, separator), start: 0 };
        if separator.is_empty() {
            // Nothing comes before the first boundary.
            pieces.matches.next();
        }
        if text.len() >= limits::ITEMS {
            limits::check_count(pieces.total())?;
        }
        Ok(pieces)
    }

    fn total(&self) -> usize {
        let separators = matches::count(self.text, self.separator);
        if self.separator.is_empty() { separators - 1 } else { separators + 1 }
    }
}

impl Iterator for Pieces<'_, '_> {
    type Item = Value;

    #[inline]
    fn next(&mut self) -> Option<Value> {
        let end = match self.matches.next() {
            Some(end) => end,
            None if self.start > self.text.len() || self.separator.is_empty() => return None,
            None => self.text.len(),
        };
        let start = std::mem::replace(&mut self.start, end + self.separator.len());
        Some(Value::text_within(self.text, start, end))
    }
}

/// `str.lines`.
#[inline]
pub fn str_lines(text: &Value) -> Result<Value> {
    let mut lines = lines(text)?;
    build(line_count(text.as_str().unwrap_or_default()), |_| lines.next().unwrap_or_default())
}

/// The items of `str.lines`, one at a time.
#[inline]
pub fn lines(text: &Value) -> Result<impl Iterator<Item = Value>> {
    let text = string("str.lines", "in", text)?;
    if text.len() >= limits::ITEMS {
        limits::check_count(line_count(text))?;
    }
    let (mut ends, mut next) = (Matches::new(text, "\n"), 0);
    Ok(std::iter::from_fn(move || {
        let start = Some(next).filter(|&start| start < text.len())?;
        let end = ends.next();
        next = end.map_or(text.len(), |end| end + 1);
        let end = end.map_or(next, |end| end - usize::from(text[start..end].ends_with('\r')));
        Some(Value::text_within(text, start, end))
    }))
}

#[inline]
fn line_count(text: &str) -> usize {
    matches::count(text, "\n") + usize::from(!text.is_empty() && !text.ends_with('\n'))
}

/// `str.replace`.
pub fn str_replace(original: &Value, from: &Value, to: &Value) -> Result<Value> {
    let text = string("str.replace", "in", original)?;
    let (from, replacement) = (string("str.replace", "from", from)?, string("str.replace", "to", to)?);
    let growth = replacement.len().saturating_sub(from.len());
    if (text.len() + 1).saturating_mul(growth + 1) > limits::BYTES {
        limits::check_bytes(matches::count(text, from).saturating_mul(growth).saturating_add(text.len()))?;
    }
    let mut matches = Matches::new(text, from);
    let Some(first) = matches.next() else { return Ok(original.clone()) };
    let (mut output, mut pace, mut start) = (TextBuilder::with_capacity(text.len()), Pace::default(), 0);
    for at in std::iter::once(first).chain(matches) {
        pace.steps(1 + (at - start + replacement.len()) / 64)?;
        output.push(&text[start..at]);
        output.push_string(to);
        start = at + from.len();
    }
    output.push(&text[start..]);
    Ok(output.finish()?)
}
