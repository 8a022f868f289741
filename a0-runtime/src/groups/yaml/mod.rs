//! YAML 1.2, from a parser's events straight into values.

mod mapping;
mod scalars;

use crate::__private::stdlib::too_deep;
use crate::__private::support::arguments::string;
use crate::__private::support::{Code, Error, ListBuilder, Pace, Reading, Result, Value, limits, memory};
use granit_parser::{ErrorKind, Event, Marker, Options, Parser, ScalarStyle};
use mapping::Mapping;
use std::collections::HashMap;

const FUNCTION: &str = "parse.yaml";
/// The most values that aliases may add to a text. Each 16 bytes of a string count as one more.
const EXPANSION: usize = 10_000_000;

/// A finished value, with its size and depth when its aliases are written out.
#[derive(Clone)]
struct Node {
    value: Value,
    /// The text of a scalar that is no string, if it is a key or an alias may make it one.
    spelling: Option<Value>,
    size: usize,
    depth: usize,
}

enum Content {
    Sequence(ListBuilder),
    Mapping(Mapping),
}

/// A collection whose end is yet to come.
struct Open {
    content: Content,
    anchor: usize,
    size: usize,
    depth: usize,
}

struct Builder<'a> {
    reading: Reading<'a>,
    documents: ListBuilder,
    open: Vec<Open>,
    anchors: HashMap<usize, Node>,
    expansion: usize,
}

/// `parse.yaml`.
///
/// # Errors
/// `E_FN` for a mistake in the text, and `E_LIMIT` for too much nesting or too much from aliases.
pub fn parse_yaml(text: &Value) -> Result<Value> {
    let text = string(FUNCTION, "in", text)?;
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    let mut builder = Builder {
        reading: Reading { function: FUNCTION, what: "YAML", text },
        documents: ListBuilder::new(),
        open: Vec::new(),
        anchors: HashMap::new(),
        expansion: 0,
    };
    let mut options = Options::default();
    (options.flow_nesting_limit, options.block_nesting_limit) = (limits::NESTING, limits::NESTING);
    // The parser may copy a scalar, and it and the builder each have a table of the anchors.
    let (mut pace, mut held) = (Pace::default(), memory::Held::new(text.len())?);
    for next in Parser::new_from_str_with_options(text, options) {
        pace.steps(16)?;
        let (event, span) = next.map_err(|error| match error.kind() {
            ErrorKind::RecursionLimitExceeded => too_deep(FUNCTION),
            _ => bad_syntax(builder.reading, *error.marker(), &error.info()),
        })?;
        if event.anchor_id().is_some() {
            held.grow(4 * size_of::<Node>())?;
        }
        builder.take(event, span.start)?;
    }
    let mut documents = builder.documents;
    Ok(if documents.len() > 1 { documents.into() } else { documents.pop().unwrap_or_default() })
}

#[cold]
fn mistake(reading: Reading<'_>, place: Marker, problem: &str) -> Error {
    reading.mistake(&format_args!("at line {}, column {}, {problem}", place.line(), place.col() + 1))
}

/// Text from a web page has no-break spaces, which nobody sees. The parser may notice one only a line later.
#[cold]
fn bad_syntax(reading: Reading<'_>, place: Marker, problem: &str) -> Error {
    let mut nearby = (1..).zip(reading.text.lines()).take(place.line()).skip(place.line().saturating_sub(2));
    let is_syntax =
        |line: &str| line.trim_start_matches([' ', '-']).starts_with('\u{a0}') || line.contains(":\u{a0}");
    let note = nearby.find(|(_, line)| is_syntax(line)).map(|(number, _): (usize, _)| {
        format!("; line {number} has a no-break space (U+00A0) where YAML needs a space")
    });
    mistake(reading, place, &format!("{problem}{}", note.unwrap_or_default()))
}

impl Builder<'_> {
    fn take(&mut self, event: Event<'_>, place: Marker) -> Result<()> {
        let reading = self.reading;
        let mut is_merge_key = false;
        let (node, anchor) = match event {
            Event::SequenceStart { anchor_id, .. } => {
                return self.start(Content::Sequence(ListBuilder::new()), anchor_id);
            }
            Event::MappingStart { anchor_id, .. } => {
                return self.start(Content::Mapping(Mapping::new()), anchor_id);
            }
            Event::Scalar { value: text, style, anchor_id, tag, .. } => {
                is_merge_key = text == "<<"
                    && matches!(style, ScalarStyle::Plain { .. })
                    && tag.as_ref().is_none_or(|tag| tag.suffix() == "merge");
                let value = scalars::resolve(&text, style, tag.as_deref())
                    .map_err(|expected| mistake(reading, place, &format!("expected {expected}")))?;
                let may_be_key = anchor_id != 0 || self.expects_key();
                // The parser gives `~` for a scalar that is left out.
                let written = if style.is_omitted() { "" } else { &*text };
                let spelling = (may_be_key && value.as_str().is_none()).then(|| Value::from(written));
                (Node { value, spelling, size: 1 + text.len() / 16, depth: 0 }, anchor_id)
            }
            Event::Alias { anchor_id, .. } => (self.expand(anchor_id, place)?, 0),
            Event::SequenceEnd { .. } | Event::MappingEnd { .. } => {
                let Some(Open { content, anchor, size, depth }) = self.open.pop() else { return Ok(()) };
                let value = match content {
                    Content::Sequence(items) => items.into(),
                    Content::Mapping(mapping) => mapping.finish(),
                };
                (Node { value, spelling: None, size, depth }, anchor)
            }
            _ => return Ok(()),
        };
        if anchor != 0 {
            self.anchors.insert(anchor, node.clone());
        }
        let Some(parent) = self.open.last_mut() else { return push(&mut self.documents, node.value) };
        parent.size += node.size;
        parent.depth = parent.depth.max(node.depth + 1);
        match &mut parent.content {
            Content::Sequence(items) => push(items, node.value),
            Content::Mapping(mapping) => {
                let spelling = node.spelling.filter(|_| mapping.expects_key());
                mapping.take(spelling.unwrap_or(node.value), is_merge_key, &|problem| {
                    mistake(reading, place, problem)
                })
            }
        }
    }

    fn expects_key(&self) -> bool {
        matches!(self.open.last(), Some(Open { content: Content::Mapping(mapping), .. }) if mapping.expects_key())
    }

    fn start(&mut self, content: Content, anchor: usize) -> Result<()> {
        if self.open.len() >= limits::NESTING {
            return Err(too_deep(FUNCTION));
        }
        self.open.push(Open { content, anchor, size: 1, depth: 1 });
        Ok(())
    }

    /// The value is shared and not copied, but whatever reads it later meets every copy.
    fn expand(&mut self, anchor: usize, place: Marker) -> Result<Node> {
        let Some(node) = self.anchors.get(&anchor) else {
            return Err(mistake(self.reading, place, "expected an alias of a value that does not hold it"));
        };
        self.expansion += node.size;
        if self.expansion > EXPANSION {
            return Err(Error::new(Code::Limit, "aliases may add at most 10 million values to a YAML text"));
        }
        if self.open.len() + node.depth > limits::NESTING {
            Err(too_deep(FUNCTION))
        } else {
            Ok(node.clone())
        }
    }
}

fn push(items: &mut ListBuilder, item: Value) -> Result<()> {
    limits::check_items(items.len() + 1)?;
    items.push(item);
    Ok(())
}
