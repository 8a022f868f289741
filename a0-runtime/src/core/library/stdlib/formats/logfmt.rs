//! logfmt: `key=value` pairs with white space between them.

use crate::context::pace::Pace;
use crate::error::Result;
use crate::json::{self, Projection};
use crate::limits;
use crate::stdlib::arguments::string;
use crate::stdlib::mistakes::Reading;
use crate::value::{RecordBuilder, TextBuilder, Value};

/// `parse.kv`.
#[inline]
pub fn parse_kv(text: &Value) -> Result<Value> {
    let text = string("parse.kv", "in", text)?;
    let reading = Reading { function: "parse.kv", what: "logfmt", text };
    let end_of =
        |from: usize, ends: fn(char) -> bool| text[from..].find(ends).map_or(text.len(), |end| from + end);
    let (mut fields, mut pace, mut at) = (RecordBuilder::sharing_keys(8), Pace::default(), 0);
    for count in 0.. {
        let start = end_of(at, |next| !next.is_whitespace());
        if start == text.len() {
            break;
        }
        limits::check_count(count + 1)?;
        let end = end_of(start, |next| next == '=' || next == '"' || next.is_whitespace());
        if end == start {
            return Err(reading.expected(start, "a key"));
        }
        let value;
        (value, at) = match text.as_bytes()[end..] {
            [b'=', b'"', ..] => quoted_value(reading, end + 2, &mut pace)?,
            [b'=', ..] => {
                let after = end_of(end, char::is_whitespace);
                (Value::text_within(text, end + 1, after), after)
            }
            _ => (Value::boolean(true), end),
        };
        if text[at..].starts_with(|next: char| !next.is_whitespace()) {
            return Err(reading.expected(at, if at == end { "`=` or a space" } else { "a space" }));
        }
        pace.steps(1 + (at - start) / 64)?;
        let key = Value::text_within(text, start, end);
        // A bare word is often just part of an unquoted message, so it replaces no value.
        if at > end || fields.slot(&key).is_none() {
            fields.insert(&key, value);
        }
    }
    Ok(fields.into())
}

/// The string that starts at `from`, and the place after its closing quote.
#[inline]
fn quoted_value(reading: Reading<'_>, mut from: usize, pace: &mut Pace) -> Result<(Value, usize)> {
    let (text, mut value) = (reading.text, TextBuilder::new());
    while let Some(length) = memchr::memchr2(b'"', b'\\', &text.as_bytes()[from..]) {
        pace.step()?;
        let at = from + length;
        value.push(&text[from..at]);
        let (meaning, spelling) = match text.as_bytes()[at..] {
            [b'"', ..] => return Ok((value.finish()?, at + 1)),
            [_, b'"', ..] => ("\"", 2),
            [_, b'\\', ..] => ("\\", 2),
            [_, b'b', ..] => ("\u{8}", 2),
            [_, b'f', ..] => ("\u{c}", 2),
            [_, b'n', ..] => ("\n", 2),
            [_, b'r', ..] => ("\r", 2),
            [_, b't', ..] => ("\t", 2),
            [_, b'u', ..] if let Some((character, spelling)) = unicode_escape(&text[at..]) => {
                value.push_string(&character);
                ("", spelling)
            }
            // Any other backslash is text.
            _ => ("\\", 1),
        };
        value.push(meaning);
        from = at + spelling;
    }
    Err(reading.expected(text.len(), "a closing quote"))
}

/// What JSON's `\u` escape at the start of `text` stands for, and its length. A surrogate pair has two.
#[inline]
fn unicode_escape(text: &str) -> Option<(Value, usize)> {
    let unit = u16::from_str_radix(text.get(2..6)?, 16).ok()?;
    let length = if (0xd800..0xdc00).contains(&unit) { 12 } else { 6 };
    Some((json::read(&format!("\"{}\"", text.get(..length)?), &Projection::All).ok()?, length))
}
