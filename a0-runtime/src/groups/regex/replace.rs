//! Replacing every match.

use super::{Pattern, search_steps};
use crate::__private::notation::{self, Insert, Mistake, Prepare, Prepared};
use crate::__private::support::arguments::string;
use crate::__private::support::{Error, Pace, Reading, Result, TextBuilder, Value, limits, memory};
use regex_automata::Span;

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
    let groups = to.pieces.iter().filter_map(|piece| piece.group(&pattern.groups).transpose());
    let groups: Vec<usize> =
        groups.collect::<std::result::Result<_, _>>().map_err(|mistake| wrong(&to.text, mistake))?;
    let (mut output, mut pace, mut copied) = (TextBuilder::new(), Pace::default(), None);
    let mut substitute = |found: Span, span_of: &dyn Fn(usize) -> Option<Span>| {
        output.push(&text[copied.replace(found.end).unwrap_or(0)..found.start]);
        let mut spans = groups.iter().map(|&group| span_of(group));
        for piece in &to.pieces {
            let inserted = match piece {
                Insert::Text(literal) => literal,
                Insert::Group { .. } => spans.next().flatten().map_or("", |span| &text[span]),
            };
            pace.steps(1 + inserted.len() / 64)?;
            output.push(inserted);
        }
        if output.is_too_long() {
            Err(limits::too_many_bytes())
        } else {
            pace.steps(search_steps(text, found.end))
        }
    };
    // Finding a match alone takes a much faster engine than finding its groups.
    if groups.iter().all(|&group| group == 0) {
        for found in pattern.engine.find_iter(text) {
            substitute(found.span(), &|_| Some(found.span()))?;
        }
    } else {
        let mut searcher = regex_automata::util::iter::Searcher::new(text.into());
        let mut captures = pattern.engine.create_captures();
        while let Some(found) = searcher.advance(|input| {
            pattern.engine.search_captures(input, &mut captures);
            Ok(captures.get_match())
        }) {
            substitute(found.span(), &|group| captures.get_group(group))?;
        }
    }
    let Some(copied) = copied else { return Ok(original.clone()) };
    output.push(&text[copied..]);
    output.finish()
}
