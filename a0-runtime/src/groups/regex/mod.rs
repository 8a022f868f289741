//! Regular expressions, on the engine of the `regex` crate.

mod replace;

pub use replace::{Replacement, regex_replace};

use crate::__private::notation::{Prepare, Prepared};
use crate::__private::patterns::{self, Group};
use crate::__private::support::arguments::string;
use crate::__private::support::{
    Code, Error, Keys, ListBuilder, Pace, Reading, Result, Value, limits, memory,
};
use regex_automata::Input;
use regex_automata::meta::Regex;
use regex_automata::util::primitives::NonMaxUsize;

/// About what building the automata takes.
const BYTES_A_PART: usize = 128;

/// A compiled pattern.
pub struct Pattern {
    engine: Regex,
    groups: Vec<Group>,
    /// The keys of the record that `regex.capture` gives.
    keys: Keys,
}

impl Prepare for Pattern {
    fn prepare(function: &str, argument: &Value) -> Result<Self> {
        let text = string(function, "pattern", argument)?;
        // Its syntax tree has a node for each character.
        memory::reserve(text.len().min(1 << 17) * BYTES_A_PART)?;
        let patterns::Syntax { tree, groups, parts } = patterns::read(text)
            .map_err(|mistake| mistake.into_error(Reading { function, what: "a pattern", text }))?;
        memory::reserve(parts * BYTES_A_PART)?;
        // Reading has bounded the size, in a way that the compiler can check too.
        let engine = Regex::builder().configure(Regex::config().nfa_size_limit(None)).build_from_hir(&tree);
        let engine =
            engine.map_err(|error| Error::new(Code::Limit, format!("the pattern is too large: {error}")))?;
        let keys = Keys::new(groups.iter().map(|group| group.key.as_str().into()).collect());
        Ok(Self { engine, groups, keys })
    }

    fn bytes(&self) -> usize {
        self.engine.memory_usage()
    }
}

/// `regex.test`.
#[inline]
pub fn regex_test(text: &Value, pattern: impl Prepared<Pattern>) -> Result<bool> {
    let text = string("regex.test", "in", text)?;
    Ok(pattern.prepared("regex.test")?.test(text))
}

/// `regex.capture`.
#[inline]
pub fn regex_capture(text: &Value, pattern: impl Prepared<Pattern>) -> Result<Value> {
    let text = string("regex.capture", "in", text)?;
    Ok(pattern.prepared("regex.capture")?.capture(text))
}

/// `regex.find_all`.
#[inline]
pub fn regex_find_all(text: &Value, pattern: impl Prepared<Pattern>) -> Result<Value> {
    let text = string("regex.find_all", "in", text)?;
    pattern.prepared("regex.find_all")?.find_all(text)
}

/// `regex.split`.
#[inline]
pub fn regex_split(text: &Value, pattern: impl Prepared<Pattern>) -> Result<Value> {
    let text = string("regex.split", "in", text)?;
    pattern.prepared("regex.split")?.split(text)
}

impl Pattern {
    fn test(&self, text: &str) -> bool {
        self.engine.is_match(text)
    }

    fn capture(&self, text: &str) -> Value {
        let (mut few, mut many) = ([None::<NonMaxUsize>; 32], Vec::new());
        let count = 2 + 2 * self.groups.len();
        let slots = few.get_mut(..count).unwrap_or_else(|| {
            many.resize(count, None);
            &mut many
        });
        if self.engine.search_slots(&Input::new(text), slots).is_none() {
            return Value::default();
        }
        let mut values = ListBuilder::with_capacity(self.groups.len());
        values.extend(slots[2..].as_chunks().0.iter().map(|bounds| match bounds {
            [Some(start), Some(end)] => Value::text_within(text, start.get(), end.get()),
            _ => Value::default(),
        }));
        Value::record(self.keys.clone(), values)
    }

    fn find_all(&self, text: &str) -> Result<Value> {
        pieces(text, self.engine.find_iter(text).map(|found| found.span()))
    }

    fn split(&self, text: &str) -> Result<Value> {
        pieces(text, self.engine.split(text))
    }
}

fn pieces(text: &str, spans: impl Iterator<Item = regex_automata::Span>) -> Result<Value> {
    let (mut items, mut pace) = (ListBuilder::new(), Pace::default());
    for span in spans {
        pace.steps(search_steps(text, span.end))?;
        limits::check_items(items.len() + 1)?;
        items.push(Value::text_within(text, span.start, span.end));
    }
    Ok(items.into())
}

/// The steps to count for a match that ends at `end`. Its search may have read the text to its end.
fn search_steps(text: &str, end: usize) -> usize {
    8 + ((text.len() - end) / 64).min(256)
}
