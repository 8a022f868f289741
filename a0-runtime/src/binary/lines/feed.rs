//! Cuts the input into batches of whole lines, and never waits while it has one.

use super::utf16::Utf16;
use crate::binary::session::Session;
use crate::error::Result;
use crate::files::encoding::{self, Malformed, Mark};
use crate::limits;
use std::io::{self, BufRead, BufReader, Cursor, ErrorKind, Read};

/// Lines that each end with a line feed.
#[derive(Default)]
pub struct Batch {
    /// Its place among the batches, from 0.
    pub turn: u64,
    /// The number of its first line, from 1.
    pub first_line: u64,
    /// It keeps its length, because only initialised bytes can be read into.
    buffer: Vec<u8>,
    length: usize,
}

impl Batch {
    pub fn bytes(&self) -> &[u8] {
        &self.buffer[..self.length]
    }
}

pub struct Feed {
    input: Box<dyn BufRead + Send>,
    /// The start of a line whose end has not been read.
    unfinished: Vec<u8>,
    batches: u64,
    lines: u64,
    ended: bool,
    /// Why the input ended early.
    pub failure: Option<io::Error>,
}

impl Feed {
    /// Opens the input, and lets its first line decide the encoding.
    pub fn open(session: &Session<'_>) -> Result<Self> {
        let (mut rest, mut start) = (BufReader::new(session.open_input()?), Vec::new());
        (&mut rest).take(256).read_until(b'\n', &mut start).map_err(|error| session.unreadable(&error))?;
        let refuse = |fault| session.input_error(&format!("{fault}. Save it as UTF-8"));
        let (mark, content) = Mark::split(&start);
        let content = Cursor::new(content.to_vec()).chain(rest);
        let input: Box<dyn BufRead + Send> = match mark {
            Some(Mark::Utf16Le) => Box::new(BufReader::new(Utf16::new(content, u16::from_le_bytes))),
            Some(Mark::Utf16Be) => Box::new(BufReader::new(Utf16::new(content, u16::from_be_bytes))),
            Some(Mark::Utf32) => return Err(refuse(Malformed::Utf32)),
            Some(Mark::Utf8) | None => {
                encoding::refuse_unmarked_utf16(&start).map_err(refuse)?;
                Box::new(content)
            }
        };
        Ok(Self { input, unfinished: Vec::new(), batches: 0, lines: 0, ended: false, failure: None })
    }

    /// Reads at least one line into `batch`, and about `size` bytes if they are there. False at the end.
    pub fn fill(&mut self, batch: &mut Batch, size: usize) -> bool {
        if self.ended {
            return false;
        }
        if let Err(error) = self.read(batch, size) {
            (self.ended, self.failure) = (true, Some(error));
            return false;
        }
        (batch.turn, batch.first_line) = (self.batches, self.lines + 1);
        self.batches += 1;
        self.lines += memchr::memchr_iter(b'\n', batch.bytes()).count() as u64;
        true
    }

    fn read(&mut self, Batch { buffer, length, .. }: &mut Batch, size: usize) -> io::Result<()> {
        let kept = self.unfinished.len();
        buffer.resize(buffer.len().max(kept + size), 0);
        buffer[..kept].copy_from_slice(&self.unfinished);
        self.unfinished.clear();
        let added = loop {
            match self.input.read(&mut buffer[kept..kept + size]) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                added => break added?,
            }
        };
        if let Some(last) = memchr::memrchr(b'\n', &buffer[..kept + added]) {
            *length = last + 1;
            self.unfinished.extend_from_slice(&buffer[*length..kept + added]);
            return Ok(());
        }
        buffer.truncate(kept + added);
        // A terminal reports its end once, and would wait if it were asked again.
        if added > 0 {
            (&mut self.input).take(limits::BYTES as u64 + 1).read_until(b'\n', buffer)?;
        }
        if buffer.last() != Some(&b'\n') {
            self.ended = buffer.len() <= limits::BYTES || self.input.skip_until(b'\n')? == 0;
            buffer.push(b'\n');
        }
        *length = buffer.len();
        Ok(())
    }
}
