//! Base64 of UTF-8 text.

use crate::__private::support::arguments::{flag, string};
use crate::__private::support::{Buffer, Pace, Reading, Result, TextBuilder, Value, limits, memory};
use ::base64::engine::general_purpose::{
    STANDARD, STANDARD_PAD_INDIFFERENT, URL_SAFE_NO_PAD, URL_SAFE_PAD_INDIFFERENT,
};
use ::base64::{DecodeError, DecodeSliceError, Engine};
use std::borrow::Cow;

/// `encode.base64`.
pub fn encode_base64(text: &Value, url: &Value) -> Result<Value> {
    let bytes = string("encode.base64", "in", text)?.as_bytes();
    let engine = if flag("encode.base64", "url", url)? { &URL_SAFE_NO_PAD } else { &STANDARD };
    let length = bytes.len().div_ceil(3) * 4;
    limits::check_bytes(length)?;
    let (mut output, mut pace, mut room) = (TextBuilder::with_capacity(length), Pace::default(), [0; 1024]);
    for piece in bytes.chunks(room.len() / 4 * 3) {
        pace.steps(64)?;
        let written = engine.encode_slice(piece, &mut room).unwrap_or_default();
        output.push(str::from_utf8(&room[..written]).unwrap_or_default());
    }
    Ok(output.finish()?)
}

/// `decode.base64`.
pub fn decode_base64(text: &Value) -> Result<Value> {
    const LINE_ENDS: [char; 2] = ['\n', '\r'];
    let text = string("decode.base64", "in", text)?;
    let reading = Reading { function: "decode.base64", what: "base64", text };
    memory::reserve(text.len() + if text.contains('\n') { text.len() } else { 0 })?;
    // Mail, PEM and the `base64` command all wrap their lines.
    let symbols = if text.contains('\n') { text.replace(LINE_ENDS, "").into() } else { Cow::Borrowed(text) };
    let place = |symbol: usize| {
        let mut places =
            text.char_indices().filter(|(_, next)| symbols.len() == text.len() || !LINE_ENDS.contains(next));
        places.nth(symbol).map_or(text.len(), |(at, _)| at)
    };
    let is_url = symbols.contains('-') || symbols.contains('_');
    let engine = if is_url { &URL_SAFE_PAD_INDIFFERENT } else { &STANDARD_PAD_INDIFFERENT };
    let mut bytes = Buffer::new();
    bytes.pad(symbols.len().div_ceil(4) * 3, &0);
    let length = engine.decode_slice(&*symbols, &mut bytes).map_err(|error| match error {
        DecodeSliceError::DecodeError(DecodeError::InvalidByte(at, _)) => reading.expected(
            place(at),
            if is_url { "a letter, a digit, `-` or `_`" } else { "a letter, a digit, `+` or `/`" },
        ),
        _ => reading.mistake_at(text.trim_end().len(), &"expected more, as the last byte is incomplete"),
    })?;
    bytes.truncate(length);
    bytes.into_text().map_err(|bytes| {
        let valid = str::from_utf8(&bytes).map_or_else(|error| error.valid_up_to(), str::len);
        reading.mistake_at(place(valid * 4 / 3), &"expected the bytes of UTF-8 text")
    })
}
