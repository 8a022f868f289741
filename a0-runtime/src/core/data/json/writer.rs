//! Writing values as JSON. It does not recurse, so any depth works.

use super::strings::plain_end;
use crate::context::pace;
use crate::error::Result;
use crate::limits;
use crate::value::{Block, NumberText, TextBuilder, Value};
use std::slice::Iter;

/// About how many bytes are gathered before they are handed on.
const CHUNK: usize = 1 << 16;

/// How JSON is spaced.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// On one line, without spaces.
    Compact,
    /// One item a line, indented by two. What lies deeper than the reader's limit is compact, so
    /// that the text grows in step with the value.
    Indented,
}

/// Writes `value` in large pieces, with no line end after it.
///
/// # Errors
/// Those of `output`; or, wrapping the `E_BUDGET` error, when the run on this thread is out of time.
#[cfg(feature = "main")]
pub fn write(output: &mut dyn std::io::Write, value: &Value, layout: Layout) -> std::io::Result<()> {
    in_pieces(value, layout, |piece| {
        if piece.len() >= CHUNK {
            pace::check_deadline().map_err(|late| std::io::Error::other(crate::Error::from(late)))?;
        }
        output.write_all(piece)
    })
}

/// Adds `value` to the end of `buffer`, which an error leaves as it was.
///
/// # Errors
/// If the text would pass the limit on strings, or the run is out of time.
pub fn append(buffer: &mut Vec<u8>, value: &Value, layout: Layout) -> Result<()> {
    let start = buffer.len();
    // No account counts the buffer, so all of it has to fit.
    let check_size = |size| limits::check_bytes(size).and_then(|()| crate::context::memory::reserve(size));
    let check = |buffer: &mut Vec<u8>| check_size(buffer.len() - start).and_then(|()| pace::check_deadline());
    let outcome = with_pauses(buffer, value, layout, check).and_then(|()| check_size(buffer.len() - start));
    Ok(outcome.inspect_err(|_| buffer.truncate(start))?)
}

/// The JSON text of `value`.
///
/// # Errors
/// As [`append`].
pub fn to_string(value: &Value, layout: Layout) -> Result<String> {
    let mut buffer = Vec::with_capacity(128);
    append(&mut buffer, value, layout)?;
    Ok(String::from_utf8(buffer).unwrap_or_default())
}

/// Adds the compact JSON text of `value` to a string.
///
/// # Errors
/// As [`append`].
pub fn push(text: &mut TextBuilder, value: &Value) -> Result<()> {
    Ok(in_pieces(value, Layout::Compact, |piece| {
        text.push(str::from_utf8(piece).unwrap_or_default());
        if text.is_too_long() {
            return Err(limits::Exceeded::bytes());
        }
        if piece.len() >= CHUNK { pace::check_deadline() } else { Ok(()) }
    })?)
}

/// Hands the text to `take` in pieces of whole characters.
pub(super) fn in_pieces<E>(
    value: &Value,
    layout: Layout,
    mut take: impl FnMut(&[u8]) -> std::result::Result<(), E>,
) -> std::result::Result<(), E> {
    let mut buffer = Vec::with_capacity(256);
    with_pauses(&mut buffer, value, layout, |buffer| take(buffer).map(|()| buffer.clear()))?;
    take(&buffer)
}

/// Calls `pause` after each chunk, and ends with its first error.
fn with_pauses<E>(
    buffer: &mut Vec<u8>,
    value: &Value,
    layout: Layout,
    mut pause: impl FnMut(&mut Vec<u8>) -> std::result::Result<(), E>,
) -> std::result::Result<(), E> {
    let mut outcome = Ok(());
    let pause = &mut |buffer: &mut Vec<u8>| {
        outcome = pause(buffer);
        outcome.as_ref().ok().copied()
    };
    let mut writer = Writer { next_pause: buffer.len() + CHUNK, buffer: std::mem::take(buffer), pause };
    writer.value(value, if layout == Layout::Indented { limits::NESTING } else { 0 });
    *buffer = writer.buffer;
    outcome
}

/// Its methods give `None` once `pause` has.
struct Writer<'a> {
    buffer: Vec<u8>,
    next_pause: usize,
    pause: &'a mut dyn FnMut(&mut Vec<u8>) -> Option<()>,
}

/// What is left of a list or record.
struct Open<'a> {
    keys: Iter<'a, Value>,
    values: Iter<'a, Value>,
    closing: u8,
}

impl Writer<'_> {
    /// Children down to the depth `indented` get lines of their own.
    fn value(&mut self, value: &Value, indented: usize) -> Option<()> {
        let Some(mut open) = self.start(value)? else { return Some(()) };
        let mut outer = Vec::new();
        loop {
            let depth = outer.len() + 1;
            if let Some(child) = open.values.next() {
                if depth <= indented {
                    self.new_line(depth);
                }
                if let Some(key) = open.keys.next() {
                    self.string(key)?;
                    self.fixed(b": ", 1 + usize::from(depth <= indented));
                }
                if let Some(inner) = self.start(child)? {
                    outer.push(std::mem::replace(&mut open, inner));
                    continue;
                }
            } else {
                // In place of the comma after the last child.
                self.buffer.pop();
                if depth <= indented {
                    self.new_line(depth - 1);
                }
                self.buffer.push(open.closing);
                let Some(parent) = outer.pop() else { return Some(()) };
                open = parent;
            }
            self.pause_if_due()?;
            self.buffer.push(b',');
        }
    }

    /// Writes a value without children, or the opening bracket of one that has some.
    #[inline(always)]
    #[expect(clippy::inline_always, reason = "it is the body of the loop")]
    #[expect(clippy::option_option, reason = "the outer one is the writer's")]
    fn start<'v>(&mut self, value: &'v Value) -> Option<Option<Open<'v>>> {
        let (keys, values, brackets) = if value.as_str().is_some() {
            return self.string(value).map(|()| None);
        } else if let Some(record) = value.as_record() {
            (record.table().names(), record.value_slice(), b"{}")
        } else if let Some(items) = value.as_list() {
            (&[][..], items, b"[]")
        } else {
            self.scalar(value);
            return Some(None);
        };
        self.fixed(brackets, 1 + usize::from(values.is_empty()));
        Some((!values.is_empty()).then(|| Open {
            keys: keys.iter(),
            values: values.iter(),
            closing: brackets[1],
        }))
    }

    fn scalar(&mut self, value: &Value) {
        match (value.as_number(), value.as_bool()) {
            _ if let Some(digits) = value.as_digits() => self.buffer.extend_from_slice(digits.as_bytes()),
            (Some(number), _) if number.rounded().is_finite() => {
                self.buffer.extend_from_slice(NumberText::default().format(number).as_bytes());
            }
            (_, Some(boolean)) => {
                self.fixed(if boolean { b"true " } else { b"false" }, 5 - usize::from(boolean));
            }
            _ => self.buffer.extend_from_slice(b"null"),
        }
    }

    /// Writes the first `length` bytes. Copying a fixed number needs no call.
    #[inline]
    fn fixed<const N: usize>(&mut self, bytes: &[u8; N], length: usize) {
        let end = self.buffer.len() + length;
        self.buffer.extend_from_slice(bytes);
        self.buffer.truncate(end);
    }

    #[inline]
    fn new_line(&mut self, depth: usize) {
        if depth < 16 {
            self.fixed(b"\n                               ", 1 + 2 * depth);
        } else {
            self.buffer.push(b'\n');
            self.buffer.resize(self.buffer.len() + 2 * depth, b' ');
        }
    }

    #[inline]
    fn pause_if_due(&mut self) -> Option<()> {
        if self.buffer.len() >= self.next_pause {
            (self.pause)(&mut self.buffer)?;
            self.next_pause = self.buffer.len() + CHUNK;
        }
        Some(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn string(&mut self, string: &Value) -> Option<()> {
        let text = string.as_str().unwrap_or_default();
        if let Some([first, second]) = string.short_text_words()
            // The first byte is the tag, and the padding counts as control characters.
            && (Block::of_words([first, second]).escaped() >> 1 | 1 << 15).trailing_zeros() as usize == text.len()
        {
            self.fixed(&Block::of_words([first & !0xff | u64::from(b'"'), second]).0, 1 + text.len());
        } else {
            self.long_string(text)?;
        }
        self.buffer.push(b'"');
        Some(())
    }

    #[inline(never)]
    fn long_string(&mut self, mut text: &str) -> Option<()> {
        self.buffer.push(b'"');
        while text.len() > CHUNK {
            let piece;
            (piece, text) = text.split_at(text.floor_char_boundary(CHUNK));
            self.escape(piece.as_bytes());
            self.pause_if_due()?;
        }
        self.escape(text.as_bytes());
        self.pause_if_due()
    }

    fn escape(&mut self, bytes: &[u8]) {
        let mut at = 0;
        loop {
            let end = plain_end(bytes, at);
            self.buffer.extend_from_slice(&bytes[at..end]);
            let Some(&byte) = bytes.get(end) else { return };
            let letter = match byte {
                8 => b'b',
                b'\t' => b't',
                b'\n' => b'n',
                12 => b'f',
                b'\r' => b'r',
                b'"' | b'\\' => byte,
                _ => b'u',
            };
            let [high, low] = [byte >> 4, byte & 15].map(|digit| b"0123456789abcdef"[usize::from(digit)]);
            self.fixed(&[b'\\', letter, b'0', b'0', high, low], if letter == b'u' { 6 } else { 2 });
            at = end + 1;
        }
    }
}
