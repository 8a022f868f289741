//! The text of a program.

mod span;
pub(crate) mod stack;

pub use span::Span;

use a0_runtime::__private::encoding::{self, Lenient, Malformed};
use std::ops::Range;

/// The most bytes of source that are read.
pub const LARGEST_SOURCE: usize = 16 << 20;

/// A program's text. A fault in its encoding or size is kept, for parsing to report.
#[derive(Clone, Debug, Default)]
pub struct Source {
    text: String,
    /// The offsets in `text` of bytes that were not UTF-8.
    legacy_bytes: Vec<usize>,
    refusal: Option<Refusal>,
}

/// A source, and what errors call it.
#[derive(Debug)]
pub struct SourceFile {
    pub name: String,
    pub source: Source,
}

/// Why a source has no text.
#[derive(Clone, Copy, Debug)]
pub enum Refusal {
    TooLarge,
    Malformed(Malformed),
}

impl Source {
    /// Takes text that is already decoded.
    #[must_use]
    pub fn new(text: impl AsRef<str>) -> Self {
        Self::decode(text.as_ref())
    }

    /// Reads UTF-8 with or without a byte-order mark, or UTF-16 with one.
    #[must_use]
    pub fn decode(bytes: impl AsRef<[u8]>) -> Self {
        let bytes = bytes.as_ref();
        let refused = |refusal| Self { refusal: Some(refusal), ..Self::default() };
        if bytes.len() > LARGEST_SOURCE {
            return refused(Refusal::TooLarge);
        }
        let Lenient { text: decoded, strays } = match encoding::decode_lenient(bytes) {
            Ok(lenient) => lenient,
            Err(malformed) => return refused(Refusal::Malformed(malformed)),
        };
        // A stray byte is read as Latin-1, not as U+FFFD, so that formatting a comment does not lose it.
        let (mut source, mut copied) = (Self::default(), 0);
        for (offset, byte) in strays.into_iter().zip(bytes.utf8_chunks().flat_map(|chunk| chunk.invalid())) {
            source.text.push_str(&decoded[copied..offset]);
            source.legacy_bytes.push(source.text.len());
            source.text.push(char::from(*byte));
            copied = offset + char::REPLACEMENT_CHARACTER.len_utf8();
        }
        source.text.push_str(&decoded[copied..]);
        source
    }

    /// The text, without a byte-order mark.
    #[must_use]
    pub fn text(&self) -> &str {
        &self.text
    }

    pub(crate) fn refusal(&self) -> Option<Refusal> {
        self.refusal
    }

    pub(crate) fn first_legacy_byte(&self, range: Range<usize>) -> Option<usize> {
        let first = self.legacy_bytes.partition_point(|offset| *offset < range.start);
        self.legacy_bytes.get(first).copied().filter(|offset| *offset < range.end)
    }
}
