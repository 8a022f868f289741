//! Turns the bytes of a file into text, as its byte-order mark says.

use std::borrow::Cow;
use std::fmt;

/// A byte-order mark.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    /// `EF BB BF`.
    Utf8,
    /// `FF FE`.
    Utf16Le,
    /// `FE FF`.
    Utf16Be,
    /// Of either byte order. It is recognised only to be named in an error.
    Utf32,
}

impl Mark {
    /// The mark that `bytes` start with, and what follows it.
    #[must_use]
    pub fn split(bytes: &[u8]) -> (Option<Self>, &[u8]) {
        match bytes {
            [0xFF, 0xFE, 0, 0, rest @ ..] | [0, 0, 0xFE, 0xFF, rest @ ..] => (Some(Self::Utf32), rest),
            [0xEF, 0xBB, 0xBF, rest @ ..] => (Some(Self::Utf8), rest),
            [0xFF, 0xFE, rest @ ..] => (Some(Self::Utf16Le), rest),
            [0xFE, 0xFF, rest @ ..] => (Some(Self::Utf16Be), rest),
            _ => (None, bytes),
        }
    }
}

/// Why bytes are not text. It reads as the rest of a sentence that starts with a file's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Malformed {
    /// A byte that UTF-8 does not allow there.
    Utf8 {
        /// The byte.
        byte: u8,
        /// Its offset in the file, from 0.
        offset: usize,
        /// Its line, from 1.
        line: usize,
    },
    /// Half of a surrogate pair, or an odd last byte.
    Utf16 {
        /// Its offset in the file, from 0.
        offset: usize,
    },
    /// Most characters are followed or preceded by a zero byte.
    UnmarkedUtf16 {
        /// `utf-16le` or `utf-16be`.
        label: &'static str,
    },
    /// The file has the mark of UTF-32.
    Utf32,
}

impl fmt::Display for Malformed {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Utf8 { byte, offset, line } => {
                write!(
                    formatter,
                    "is not UTF-8: it has the byte 0x{byte:02X} at offset {offset}, on line {line}"
                )
            }
            Self::Utf16 { offset } => {
                write!(formatter, "is marked as UTF-16, but has half a character at offset {offset}")
            }
            Self::UnmarkedUtf16 { label } => {
                write!(formatter, "is not UTF-8: it looks like UTF-16 ({label}) without a byte-order mark")
            }
            Self::Utf32 => formatter.write_str("is not UTF-8: it is marked as UTF-32"),
        }
    }
}

impl std::error::Error for Malformed {}

/// Text that may have held bytes of a legacy encoding.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lenient<'a> {
    /// The text, with U+FFFD for each stray byte.
    pub text: Cow<'a, str>,
    /// The byte offsets of those replacements in `text`, in order.
    pub strays: Vec<usize>,
}

/// Reads UTF-8 with or without a mark, and UTF-16 with one. Line ends are left alone.
///
/// # Errors
/// For anything else, which could only be guessed at.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Malformed> {
    let (mark, content) = Mark::split(bytes);
    match mark {
        Some(Mark::Utf16Le) => utf16(content, u16::from_le_bytes),
        Some(Mark::Utf16Be) => utf16(content, u16::from_be_bytes),
        Some(Mark::Utf32) => Err(Malformed::Utf32),
        Some(Mark::Utf8) | None => {
            refuse_unmarked_utf16(bytes)?;
            str::from_utf8(content).map(Cow::Borrowed).map_err(|error| {
                let offset = bytes.len() - content.len() + error.valid_up_to();
                let line = 1 + memchr::memchr_iter(b'\n', &bytes[..offset]).count();
                Malformed::Utf8 { byte: bytes[offset], offset, line }
            })
        }
    }
}

/// Like [`decode`], but replaces bytes that are not UTF-8 and says where they were.
///
/// # Errors
/// For broken or unmarked UTF-16, and for UTF-32.
pub fn decode_lenient(bytes: &[u8]) -> Result<Lenient<'_>, Malformed> {
    match decode(bytes) {
        Err(Malformed::Utf8 { .. }) => {}
        decoded => return decoded.map(|text| Lenient { text, strays: Vec::new() }),
    }
    let (mut text, mut strays) = (String::with_capacity(bytes.len()), Vec::new());
    for chunk in Mark::split(bytes).1.utf8_chunks() {
        text.push_str(chunk.valid());
        for _ in chunk.invalid() {
            strays.push(text.len());
            text.push(char::REPLACEMENT_CHARACTER);
        }
    }
    Ok(Lenient { text: text.into(), strays })
}

/// Judges by the first bytes of a file. UTF-16 of Latin letters is valid UTF-8, with a NUL beside
/// each letter, so it would otherwise be misread in silence.
///
/// # Errors
/// If they look like UTF-16.
pub fn refuse_unmarked_utf16(start: &[u8]) -> Result<(), Malformed> {
    if Mark::split(start).0.is_some() {
        return Ok(());
    }
    let (units, _) = start[..start.len().min(256)].as_chunks::<2>();
    for (label, high) in [("utf-16le", 1), ("utf-16be", 0)] {
        let latin = units.iter().filter(|unit| unit[high] == 0 && unit[1 - high] >= b'\t').count();
        if latin >= 4 && latin * 4 > units.len() * 3 {
            return Err(Malformed::UnmarkedUtf16 { label });
        }
    }
    Ok(())
}

fn utf16(content: &[u8], unit: fn([u8; 2]) -> u16) -> Result<Cow<'static, str>, Malformed> {
    let (units, odd) = content.as_chunks::<2>();
    let (mut text, mut offset) = (String::with_capacity(units.len()), 2);
    for character in char::decode_utf16(units.iter().copied().map(unit)) {
        let character = character.map_err(|_| Malformed::Utf16 { offset })?;
        offset += 2 * character.len_utf16();
        text.push(character);
    }
    if odd.is_empty() { Ok(text.into()) } else { Err(Malformed::Utf16 { offset }) }
}
