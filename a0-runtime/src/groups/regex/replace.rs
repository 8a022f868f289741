//! Replacing every match.

use super::{Pattern, group_span};
use crate::__private::notation::{self, Insert, Mistake, Prepare, Prepared};
use crate::__private::support::arguments::string;
use crate::__private::support::{Error, Pace, Reading, Result, TextBuilder, Value, limits, memory};

const FUNCTION: &str = "regex.replace";

/// What to put in place of a match.
pub struct Replacement {
    text: String,
    pieces: Vec<Insert>,
}

impl Prepare for Replacement {
    fn prepare(function: &str, argument: &Value) -> Result<Self> {
        let text = string(function, "to", argument)?;
        let inserts = text.matches('$').count().saturating_mul(4 * size_of::<Insert>());
        memory::reserve(inserts.saturating_add(2 * text.len()))?;
        let pieces = notation::replacement(text).map_err(|mistake| wrong(text, mistake))?;
        Ok(Self { text: text.to_owned(), pieces })
    }

    fn bytes(&self) -> usize {
        3 * self.text.len() + size_of_val(&*self.pieces)
    }
}

fn wrong(text: &str, mistake: Mistake) -> Error {
    mistake.into_error(Reading { function: FUNCTION, what: "a replacement", text })
}

/// `regex.replace`.
#[inline]
pub fn regex_replace(
    text: &Value,
    pattern: impl Prepared<Pattern>,
    to: impl Prepared<Replacement>,
) -> Result<Value> {
    string(FUNCTION, "in", text)?;
    replace(text, &*pattern.prepared(FUNCTION)?, &*to.prepared(FUNCTION)?)
}

fn replace(original: &Value, pattern: &Pattern, to: &Replacement) -> Result<Value> {
    let text = original.as_str().unwrap_or_default();
    let (mut groups, mut pace) = (Vec::new(), Pace::default());
    for piece in &to.pieces {
        pace.steps(1 + pattern.groups().len() / 8)?;
        groups.extend(piece.group(pattern.groups()).map_err(|mistake| wrong(&to.text, mistake))?);
    }
    // Finding a match alone takes a much faster engine than finding its groups.
    let mut slots = vec![None; if groups.iter().all(|&group| group == 0) { 0 } else { pattern.slot_count() }];
    let (mut output, mut copied) = (TextBuilder::new(), None);
    pattern.for_each_match(text, &mut slots, |found, slots| {
        let before = &text[copied.replace(found.end).unwrap_or(0)..found.start];
        output.push(before);
        let mut spans =
            groups.iter().map(|&group| if group == 0 { Some(found) } else { group_span(slots, group) });
        for piece in &to.pieces {
            let inserted = match piece {
                Insert::Text(literal) => literal,
                Insert::Group { .. } => spans.next().flatten().map_or("", |span| &text[span]),
            };
            pace.steps(1 + inserted.len() / 64)?;
            output.push(inserted);
        }
        if output.is_too_long() {
            return Err(limits::Exceeded::bytes().into());
        }
        pace.steps(8 + before.len() / 64)?;
        Ok(())
    })?;
    let Some(copied) = copied else { return Ok(original.clone()) };
    output.push(&text[copied..]);
    Ok(output.finish()?)
}
