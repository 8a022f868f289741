//! What a format offers, so that one thread can cut a stream into pieces and many can read them.

use crate::error::{Code, Error, Result};
use crate::json::{Projection, Reader};
use crate::value::Value;
use std::io::BufRead;

/// A stream of bytes.
pub type Bytes = Box<dyn BufRead + Send>;

/// Why a record, or the rest of an input, cannot be read.
#[derive(Clone, Debug)]
pub struct Flaw {
    /// The message of an `E_IO` is the rest of a sentence that starts with the input's name.
    pub error: Error,
    /// Where the record starts, from 1.
    pub line: Option<u64>,
    /// Whether nothing shows where the next record begins.
    pub ends_input: bool,
}

impl Flaw {
    /// An `E_IO` for the record on `line`.
    #[cold]
    #[must_use]
    pub fn new(line: u64, fault: String) -> Self {
        Self { error: Error::new(Code::Io, fault), line: Some(line), ends_input: false }
    }

    /// The record on `line` holds `bytes`, which are not UTF-8 from the offset `valid` on.
    #[cold]
    #[must_use]
    pub fn not_utf8(line: u64, bytes: &[u8], valid: usize) -> Self {
        let (byte, place) = (bytes[valid], valid + 1);
        Self::new(line, format!("is not UTF-8: byte {place} of the record on line {line} is 0x{byte:02X}"))
            .with_hint("save it as UTF-8, or name its encoding, as in `--encoding windows-1252`")
    }

    /// A budget ran out while no record was being read.
    #[cold]
    #[must_use]
    pub fn of_budget(error: impl Into<Error>) -> Self {
        Self { error: error.into(), line: None, ends_input: true }
    }

    /// Says how to fix it.
    #[must_use]
    pub fn with_hint(self, hint: &str) -> Self {
        Self { error: self.error.with_hint(hint.into()), ..self }
    }

    /// Gives up the rest of the input.
    #[must_use]
    pub fn ending_input(self) -> Self {
        Self { ends_input: true, ..self }
    }
}

/// Finds where the records of one input end.
pub trait Cutter: Send {
    /// The whole records at the start of `text`, if there are any. `text` follows the last piece, and
    /// starts with what the last call left. Once it `has_ended`, a piece or a flaw must come of all that counts.
    ///
    /// # Errors
    /// If no more records can be found.
    fn cut(&mut self, text: &[u8], has_ended: bool) -> std::result::Result<Option<Piece>, Flaw>;

    /// The line on which the text after the last piece starts.
    fn line(&self) -> u64;

    /// Forgets an unfinished record, and says whether the next begins after a line feed.
    fn skip_line(&mut self) -> bool {
        false
    }
}

/// Whole records.
pub struct Piece {
    /// How many bytes they take.
    pub length: usize,
    /// What reads them.
    pub parser: Box<dyn Parser>,
}

/// Takes each record with the line where it starts, and says whether it wants more.
pub type Taker<'a> = dyn FnMut(std::result::Result<(Value, u64), Flaw>) -> bool + 'a;

/// Reads the records of one piece, on any thread.
pub trait Parser: Send {
    /// Hands each record of `text` to `take`, with the parts that `wanted` names.
    fn parse(&self, text: &[u8], wanted: &Projection, reader: &mut Reader, take: &mut Taker<'_>);
}

/// A piece without records.
impl Parser for () {
    fn parse(&self, _: &[u8], _: &Projection, _: &mut Reader, _: &mut Taker<'_>) {}
}

/// A piece that is nothing but a flaw.
impl Parser for Flaw {
    fn parse(&self, _: &[u8], _: &Projection, _: &mut Reader, take: &mut Taker<'_>) {
        take(Err(self.clone()));
    }
}

/// Writes values as the rows of a table.
pub trait RowWriter: Send + Sync {
    /// Whether a row has been written. The first decides the header, so it must be written first.
    fn has_begun(&self) -> bool;

    /// Adds `row` to `output`, which an error leaves as it was.
    ///
    /// # Errors
    /// If it does not fit the table. The message of an `E_IO` is the rest of a sentence about the writer.
    fn write(&self, output: &mut Vec<u8>, row: &Value) -> Result<()>;
}

/// A piece as text, unless one of its records is not UTF-8. Unlike `str::from_utf8`, it stays fast beyond ASCII.
#[cfg(any(feature = "csv", feature = "main"))]
#[must_use]
pub fn as_text(piece: &[u8]) -> Option<&str> {
    simdutf8::basic::from_utf8(piece).ok()
}

/// Whether `byte` may stand between the cells of a table.
#[must_use]
pub fn can_separate(byte: u8) -> bool {
    byte.is_ascii() && !b"\"\r\n\0".contains(&byte)
}

/// The formats that a binary has beside JSON and text. Each is a group, which `main` names.
#[derive(Clone, Copy, Debug)]
pub struct Formats {
    /// Decompresses gzip.
    pub gzip: Option<fn(Bytes) -> Bytes>,
    /// Decompresses zstd.
    pub zstd: Option<fn(Bytes) -> Bytes>,
    /// Turns the encoding of this label into UTF-8, if there is one.
    pub encodings: Option<fn(&str, Bytes) -> Option<Bytes>>,
    /// Reads and writes CSV.
    pub csv: Option<Tables>,
}

impl Formats {
    /// None of them.
    pub const NONE: Self = Self { gzip: None, zstd: None, encodings: None, csv: None };
}

/// Reading and writing CSV.
#[derive(Clone, Copy, Debug)]
pub struct Tables {
    /// Takes the name of the input, the separator if it is known, and the number of rows above the header.
    pub cutter: fn(&str, Option<u8>, u64) -> Box<dyn Cutter>,
    /// Takes the separator, and whether formulas stay as they are.
    pub writer: fn(u8, bool) -> Box<dyn RowWriter>,
}
