//! Cuts the inputs into batches of whole records, and never waits while it has one.

use super::formats::{Lines, Values};
use super::line_ends::with_line_feeds;
use super::{Origin, ended, open, refusal, unreadable};
use crate::__private::support::json::{Projection, Reader};
use crate::__private::support::limits::{self, Exceeded};
use crate::__private::support::records::{Bytes, Cutter, Flaw, Parser, Piece, Taker};
use crate::__private::support::{Code, Error, pace};
use crate::standalone::binary::session::Session;
use crate::standalone::binary::sources::Format;
use std::io::{self, BufRead as _, ErrorKind};

/// The most room that a batch keeps after a long record.
const KEPT_BYTES: usize = 4 << 20;

/// Whole records of one input.
#[derive(Default)]
pub struct Batch<'a> {
    /// Its place among the batches, from 0.
    pub turn: u64,
    pub origin: Option<&'a Origin<'a>>,
    piece: Option<Piece>,
    /// It keeps its length, because only initialised bytes can be read into.
    buffer: Vec<u8>,
    reader: Reader,
}

impl Batch<'_> {
    pub fn new() -> Self {
        Self { reader: Reader::for_input(), ..Self::default() }
    }

    /// Hands each record to `take`, with the parts that are `wanted`.
    pub fn parse(&mut self, wanted: &Projection, take: &mut Taker<'_>) {
        if let Some(Piece { length, parser }) = &self.piece {
            parser.parse(&self.buffer[..*length], wanted, &mut self.reader, take);
        }
        if self.buffer.len() > KEPT_BYTES {
            (self.buffer, self.piece) = (Vec::new(), None);
        }
    }
}

pub struct Feed<'a> {
    session: &'a Session<'a>,
    /// The one that is being read, and those after it.
    origins: &'a [Origin<'a>],
    open: Option<Open>,
    turns: u64,
}

impl<'a> Feed<'a> {
    pub fn new(session: &'a Session<'a>) -> Self {
        Self { session, origins: &session.origins, open: None, turns: 0 }
    }

    /// How many batches have been handed out.
    pub fn turns(&self) -> u64 {
        self.turns
    }

    /// Gives `batch` the next turn, and about `size` bytes if they are there. False at the end.
    pub fn fill(&mut self, batch: &mut Batch<'a>, size: usize) -> bool {
        (batch.turn, batch.piece) = (self.turns, None);
        self.turns += 1;
        while let [origin, later @ ..] = self.origins {
            batch.origin = Some(origin);
            let cut = if origin.is_given_up(batch.turn) {
                Ok(None)
            } else {
                self.cut(origin, &mut batch.buffer, size)
            };
            if !matches!(cut, Ok(Some(_))) {
                (self.open, self.origins) = (None, later);
            }
            batch.piece = cut.unwrap_or_else(|flaw| Some(lone(flaw)));
            if batch.piece.is_some() {
                return true;
            }
        }
        false
    }

    fn cut(&mut self, origin: &Origin<'_>, buffer: &mut Vec<u8>, size: usize) -> Result<Option<Piece>, Flaw> {
        match &mut self.open {
            Some(open) => open,
            None => self.open.insert(Open::new(self.session, origin)?),
        }
        .cut(buffer, size)
    }
}

fn lone(flaw: Flaw) -> Piece {
    Piece { length: 0, parser: Box::new(flaw) as Box<dyn Parser> }
}

struct Open {
    input: Bytes,
    is_compressed: bool,
    cutter: Box<dyn Cutter>,
    /// What follows the last piece.
    rest: Vec<u8>,
    has_ended: bool,
    /// The most bytes of one record that `--max-memory` allows.
    longest: u64,
}

impl Open {
    fn new(session: &Session<'_>, origin: &Origin<'_>) -> Result<Self, Flaw> {
        let flags = session.flags;
        let cutter: Box<dyn Cutter> = match origin.format {
            Format::Jsonl | Format::Text => Box::new(Lines::new(origin.format == Format::Jsonl)),
            Format::Json | Format::Array => Box::new(Values::new(origin.format == Format::Array)),
            Format::Csv | Format::Tsv => {
                let tables = session
                    .binary
                    .formats
                    .csv
                    .ok_or_else(|| refusal("is CSV, which this binary lacks".into()))?;
                let separator = flags.separator.or((origin.format == Format::Tsv).then_some(b'\t'));
                (tables.cutter)(
                    origin.file.as_deref().unwrap_or("<stdin>"),
                    separator,
                    flags.skip_rows.unwrap_or(0),
                )
            }
        };
        let (input, is_compressed) = open::content(session, origin)?;
        let mut input = open::text(session, input)?;
        if matches!(origin.format, Format::Jsonl | Format::Text) {
            input = with_line_feeds(input);
        }
        Ok(Self {
            input,
            is_compressed,
            cutter,
            rest: Vec::new(),
            has_ended: false,
            longest: session.input_limit().unwrap_or(u64::MAX),
        })
    }

    fn cut(&mut self, buffer: &mut Vec<u8>, size: usize) -> Result<Option<Piece>, Flaw> {
        let mut length = self.rest.len();
        buffer.resize(buffer.len().max(length + size), 0);
        buffer[..length].copy_from_slice(&self.rest);
        self.rest.clear();
        let mut size = Some(size);
        loop {
            pace::check_deadline().map_err(|late| self.here(ended(late)))?;
            if let Some(piece) = self.cutter.cut(&buffer[..length], self.has_ended)? {
                self.rest.extend_from_slice(&buffer[piece.length..length]);
                return Ok(Some(piece));
            } else if self.has_ended {
                return Ok(None);
            } else if length > limits::BYTES {
                return self.too_long().map(Some);
            } else if length as u64 > self.longest {
                return Err(self.here(ended(Exceeded::budget(
                    "maxMemoryBytes",
                    self.longest,
                    length as u64,
                ))));
            }
            let added = loop {
                match self.read(buffer, length, size) {
                    Err(error) if error.kind() == ErrorKind::Interrupted => {}
                    added => break added.map_err(|error| self.here(unreadable(&error)))?,
                }
            };
            (size, length, self.has_ended) = (None, length + added, added == 0);
        }
    }

    /// Adds up to `size` bytes, or without a size up to a line, so that a small batch stays small.
    fn read(&mut self, buffer: &mut Vec<u8>, length: usize, size: Option<usize>) -> io::Result<usize> {
        if let Some(size) = size {
            return self.input.read(&mut buffer[length..length + size]);
        }
        let bytes = self.input.fill_buf()?;
        let count = memchr::memchr(b'\n', bytes).map_or(bytes.len(), |end| end + 1);
        buffer.resize(buffer.len().max(length + count), 0);
        buffer[length..length + count].copy_from_slice(&bytes[..count]);
        self.input.consume(count);
        Ok(count)
    }

    fn here(&self, flaw: Flaw) -> Flaw {
        Flaw { line: Some(self.cutter.line()), ..flaw }
    }

    #[cold]
    fn too_long(&mut self) -> Result<Piece, Flaw> {
        let error = Error::new(Code::Limit, "a record of the input may hold at most 1 GiB");
        let flaw = self.here(Flaw { error, line: None, ends_input: false });
        // A small file can inflate to a line that nobody would see the end of.
        if self.is_compressed || !self.cutter.skip_line() {
            return Err(flaw);
        }
        self.input.skip_until(b'\n').map_err(|error| unreadable(&error))?;
        Ok(lone(flaw))
    }
}
