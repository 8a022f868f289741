//! `str.concat` and `str.template` whose parts the compiler can see.

use crate::error::Result;
use crate::stdlib;
use crate::value::{Number, NumberText, TextBuilder, Value};

/// A piece of a text.
#[derive(Clone, Copy)]
pub enum Part<'a> {
    Text(&'static str),
    Number(f64),
    Value(&'a Value),
}

/// From this many bytes on, a first part is extended and not copied.
const LONG: usize = 256;

#[inline]
pub(super) fn push_part(text: &mut TextBuilder, part: Part<'_>) -> Result<()> {
    match part {
        Part::Text(literal) => text.push(literal),
        Part::Number(number) => text.push(NumberText::default().format(Number::Float(number))),
        Part::Value(value) if value.as_str().is_some() => text.push_string(value),
        Part::Value(value) => stdlib::push_text(text, value)?,
    }
    Ok(())
}

pub fn concatenate(parts: &[Part<'_>]) -> Result<Value> {
    // A loop that adds to one string stays linear.
    if let [Part::Value(first), rest @ ..] = parts
        && first.as_str().is_some_and(|first| first.len() >= LONG)
    {
        return Value::clone(first).joined(joined(rest)?.as_str().unwrap_or_default());
    }
    joined(parts)
}

fn joined(parts: &[Part<'_>]) -> Result<Value> {
    let mut text = TextBuilder::new();
    for &part in parts {
        push_part(&mut text, part)?;
    }
    text.finish()
}
