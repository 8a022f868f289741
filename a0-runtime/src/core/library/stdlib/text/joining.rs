//! The text of a value, and the functions that put texts together.

use crate::context::pace::Pace;
use crate::error::{Error, Result};
use crate::json;
use crate::limits;
use crate::stdlib::arguments::{list, record, string, weight};
use crate::value::{NumberText, TextBuilder, Value, View};

/// Adds the text of `value`.
#[inline]
pub fn push_text(text: &mut TextBuilder, value: &Value) -> Result<()> {
    if value.as_str().is_none() {
        return push_any(text, value);
    }
    text.push_string(value);
    Ok(())
}

/// The text of `value`, as a string.
#[inline]
pub(crate) fn text_of(value: &Value) -> Result<Value> {
    if value.as_str().is_some() {
        return Ok(value.clone());
    }
    let mut text = TextBuilder::new();
    push_any(&mut text, value)?;
    Ok(text.finish()?)
}

fn push_any(text: &mut TextBuilder, value: &Value) -> Result<()> {
    match value.view() {
        View::Null => text.push("null"),
        View::Boolean(boolean) => text.push(if boolean { "true" } else { "false" }),
        View::Number(_) if let Some(digits) = value.as_digits() => text.push(digits),
        View::Number(number) => text.push(NumberText::default().format(number)),
        View::String(string) => text.push(string),
        View::List(items) => return push_items(text, items),
        View::Record(_) => return json::push(text, value),
    }
    Ok(())
}

/// Inner lists are opened here, so that any depth works.
fn push_items(text: &mut TextBuilder, items: &[Value]) -> Result<()> {
    let (mut items, mut outer, mut pace) = (items.iter().enumerate(), Vec::new(), Pace::default());
    loop {
        while let Some((index, item)) = items.next() {
            go_on(text, &mut pace, weight(item))?;
            if index > 0 {
                text.push(",");
            }
            match item.as_list() {
                Some(inner) => outer.push(std::mem::replace(&mut items, inner.iter().enumerate())),
                None if item.is_null() => {}
                None => push_text(text, item)?,
            }
        }
        let Some(rest) = outer.pop() else { return Ok(()) };
        items = rest;
    }
}

#[inline]
fn go_on(text: &TextBuilder, pace: &mut Pace, steps: usize) -> Result<()> {
    if text.is_too_long() { Err(limits::Exceeded::bytes().into()) } else { Ok(pace.steps(steps)?) }
}

/// `join`.
pub fn join(items: &Value, separator: &Value) -> Result<Value> {
    let items = list("join", "in", items)?;
    if !separator.is_null() && separator.as_str().is_none() {
        return Err(Error::argument("join", "sep", "a string", separator));
    }
    joined(items, separator)
}

/// `str.concat`.
pub fn str_concat(parts: &Value) -> Result<Value> {
    joined(list("str.concat", "parts", parts)?, &Value::NULL)
}

fn joined(items: &[Value], separator: &Value) -> Result<Value> {
    let bytes = |value: &Value| value.as_str().map_or(0, str::len);
    let separators = bytes(separator).saturating_mul(items.len().saturating_sub(1));
    let least = items.iter().map(bytes).fold(separators, usize::saturating_add);
    limits::check_bytes(least)?;
    let (mut text, mut pace) = (TextBuilder::with_capacity(least), Pace::default());
    let separator_weight = weight(separator);
    for (index, item) in items.iter().enumerate() {
        go_on(&text, &mut pace, weight(item) + separator_weight)?;
        if index > 0 && separators > 0 {
            text.push_string(separator);
        }
        push_text(&mut text, item)?;
    }
    Ok(text.finish()?)
}

/// A piece of a template.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TemplatePiece<'a> {
    /// Text that stays as it is.
    Text(&'a str),
    /// What stands between two braces. They stay around it if the key has no value.
    Key(&'a str),
}

/// The pieces of a template, none of them empty.
pub fn template_pieces(template: &str) -> impl Iterator<Item = TemplatePiece<'_>> {
    let (mut rest, mut key) = (template, None);
    std::iter::from_fn(move || {
        if key.is_none() {
            let text;
            (text, key, rest) = cut_at_key(rest);
            if !text.is_empty() {
                return Some(TemplatePiece::Text(text));
            }
        }
        key.take().map(TemplatePiece::Key)
    })
}

/// The text before the first key, that key, and the text after it.
fn cut_at_key(template: &str) -> (&str, Option<&str>, &str) {
    let find = |byte: u8, from: usize| Some(from + memchr::memchr(byte, &template.as_bytes()[from..])?);
    // `{}` is no key. A plain loop passes many of them much faster than a search for each does.
    let open = find(b'{', 0).and_then(|first| {
        let mut pairs = template.as_bytes()[first..].windows(2);
        Some(first + pairs.position(|pair| pair[0] == b'{' && pair[1] != b'}')?)
    });
    match open.and_then(|open| Some((open, find(b'}', open)?))) {
        Some((open, close)) => (&template[..open], Some(&template[open + 1..close]), &template[close + 1..]),
        None => (template, None, ""),
    }
}

/// `str.template`.
pub fn str_template(template: &Value, variables: &Value) -> Result<Value> {
    let template = string("str.template", "in", template)?;
    let variables = record("str.template", "vars", variables)?;
    let (mut text, mut pace) = (TextBuilder::new(), Pace::default());
    for piece in template_pieces(template) {
        match piece {
            TemplatePiece::Text(literal) => text.push(literal),
            TemplatePiece::Key(key) => {
                let value = variables.get(key).filter(|value| !value.is_null());
                go_on(&text, &mut pace, value.map_or(1, weight))?;
                match value {
                    Some(value) => push_text(&mut text, value)?,
                    None => ["{", key, "}"].into_iter().for_each(|part| text.push(part)),
                }
            }
        }
    }
    Ok(text.finish()?)
}
