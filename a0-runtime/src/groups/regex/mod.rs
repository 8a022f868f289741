//! Regular expressions, on the engine of the `regex` crate.

mod paced;
mod pattern;
mod replace;

pub use pattern::Pattern;
pub use replace::{Replacement, regex_replace};

use crate::__private::notation::Prepared;
use crate::__private::support::arguments::string;
use crate::__private::support::{ListBuilder, Pace, Result, Value, limits};
use regex_automata::Span;
use regex_automata::util::primitives::NonMaxUsize;

/// The start or the end of a group. The two of the whole match come first.
type Slot = Option<NonMaxUsize>;

/// `regex.test`.
#[inline]
pub fn regex_test(text: &Value, pattern: impl Prepared<Pattern>) -> Result<bool> {
    let text = string("regex.test", "in", text)?;
    pattern.prepared("regex.test")?.is_match(text)
}

/// `regex.capture`.
#[inline]
pub fn regex_capture(text: &Value, pattern: impl Prepared<Pattern>) -> Result<Value> {
    let text = string("regex.capture", "in", text)?;
    capture(text, &*pattern.prepared("regex.capture")?)
}

/// `regex.find_all`.
#[inline]
pub fn regex_find_all(text: &Value, pattern: impl Prepared<Pattern>) -> Result<Value> {
    let text = string("regex.find_all", "in", text)?;
    find_all(text, &*pattern.prepared("regex.find_all")?)
}

/// `regex.split`.
#[inline]
pub fn regex_split(text: &Value, pattern: impl Prepared<Pattern>) -> Result<Value> {
    let text = string("regex.split", "in", text)?;
    split(text, &*pattern.prepared("regex.split")?)
}

fn capture(text: &str, pattern: &Pattern) -> Result<Value> {
    let (mut few, mut many) = ([None; 32], Vec::new());
    let count = pattern.slot_count();
    let slots = few.get_mut(..count).unwrap_or_else(|| {
        many.resize(count, None);
        &mut many
    });
    if !pattern.first_match(text, slots)? {
        return Ok(Value::default());
    }
    let mut values = ListBuilder::with_capacity(count / 2 - 1);
    values.extend(slots[2..].as_chunks().0.iter().map(|bounds| match bounds {
        [Some(start), Some(end)] => Value::text_within(text, start.get(), end.get()),
        _ => Value::default(),
    }));
    Ok(Value::record(pattern.keys.clone(), values))
}

fn find_all(text: &str, pattern: &Pattern) -> Result<Value> {
    let (mut items, mut pace) = (ListBuilder::new(), Pace::default());
    pattern.for_each_match(text, &mut [], |found, _| push_piece(&mut items, text, found, &mut pace))?;
    Ok(items.into())
}

fn split(text: &str, pattern: &Pattern) -> Result<Value> {
    let (mut items, mut pace, mut start) = (ListBuilder::new(), Pace::default(), 0);
    pattern.for_each_match(text, &mut [], |found, _| {
        let piece = std::mem::replace(&mut start, found.end)..found.start;
        push_piece(&mut items, text, piece.into(), &mut pace)
    })?;
    push_piece(&mut items, text, (start..text.len()).into(), &mut pace)?;
    Ok(items.into())
}

#[inline]
fn push_piece(items: &mut ListBuilder, text: &str, piece: Span, pace: &mut Pace) -> Result<()> {
    pace.steps(8 + piece.len() / 64)?;
    limits::check_items(items.len() + 1)?;
    items.push(Value::text_within(text, piece.start, piece.end));
    Ok(())
}

/// Where the group `number` lies, if it took part in the match.
fn group_span(slots: &[Slot], number: usize) -> Option<Span> {
    Some(Span { start: (*slots.get(2 * number)?)?.get(), end: (*slots.get(2 * number + 1)?)?.get() })
}

#[cfg(test)]
mod tests;
