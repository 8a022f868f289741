//! Percent-encoding, and the queries of URLs.

use crate::__private::support::arguments::string;
use crate::__private::support::{
    ListBuilder, Pace, Reading, RecordBuilder, Result, TextBuilder, Value, limits, memory,
};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

/// All but RFC 3986's unreserved characters.
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// `encode.url`.
pub fn encode_url(text: &Value) -> Result<Value> {
    let text = string("encode.url", "in", text)?;
    let (mut output, mut pace) = (TextBuilder::with_capacity(text.len()), Pace::default());
    for piece in utf8_percent_encode(text, ESCAPED) {
        pace.step()?;
        output.push(piece);
    }
    Ok(output.finish()?)
}

/// `decode.url`.
pub fn decode_url(text: &Value) -> Result<Value> {
    let text = string("decode.url", "in", text)?;
    let reading = Reading { function: "decode.url", what: "percent-encoding", text };
    let (bytes, mut pace) = (text.as_bytes(), Pace::default());
    for (percent, _) in text.match_indices('%') {
        pace.step()?;
        if let Some(at) =
            (percent + 1..percent + 3).find(|&at| !bytes.get(at).is_some_and(u8::is_ascii_hexdigit))
        {
            return Err(reading.expected(at, "two hexadecimal digits after `%`"));
        }
    }
    memory::reserve(2 * text.len())?;
    percent_decode_str(text).decode_utf8().map(Value::from).map_err(|error| {
        let at = (0..error.valid_up_to()).fold(0, |at, _| at + if bytes[at] == b'%' { 3 } else { 1 });
        reading.mistake_at(at, &"expected the bytes of UTF-8 text")
    })
}

/// `parse.query`.
pub fn parse_query(text: &Value) -> Result<Value> {
    let text = string("parse.query", "in", text)?;
    query(text.strip_prefix('?').unwrap_or(text))
}

/// The record of what follows a URL's `?`.
pub fn query(text: &str) -> Result<Value> {
    let _held = memory::Held::new(text.len())?;
    let (mut fields, mut pace) = (RecordBuilder::sharing_keys(4), Pace::default());
    for (index, (key, value)) in form_urlencoded::parse(text.as_bytes()).enumerate() {
        pace.steps(8 + (key.len() + value.len()) / 16)?;
        limits::check_count(index + 1)?;
        let (key, value) = (Value::from(key), Value::from(value));
        match fields.slot(&key).map(|slot| fields.value_mut(slot)) {
            None => fields.insert(&key, value),
            Some(all) if all.as_list().is_some() => {
                *all = crate::__private::stdlib::append(std::mem::take(all), value)?;
            }
            Some(first) => *first = ListBuilder::from([std::mem::take(first), value]).into(),
        }
    }
    Ok(fields.into())
}
