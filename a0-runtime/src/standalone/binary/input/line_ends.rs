//! Lines that end with a CR alone, as old Macs and some devices write them.

use super::readers::{buffered, erased};
use crate::__private::support::records::Bytes;
use std::io::{self, BufRead as _, Cursor, Read};

/// A line feed among so many first bytes shows that a CR alone is part of its line.
const EVIDENCE: usize = 64 << 10;

/// `input`, with a line feed for each CR if those end its lines. It never waits for more than the first line feed.
pub fn with_line_feeds(mut input: Bytes) -> Bytes {
    let mut start = Vec::new();
    let failure = (&mut input).take(EVIDENCE as u64).read_until(b'\n', &mut start).err();
    let has_line_feed = start.ends_with(b"\n");
    // A terminal reports its end once, and would wait if it were asked again.
    let rest = if has_line_feed || start.len() == EVIDENCE { input } else { Box::new(io::empty()) };
    let input = Box::new(Cursor::new(start).chain(rest));
    if has_line_feed {
        return input;
    }
    buffered(erased(Returns { input, failure, state: State::FirstLine }))
}

struct Returns {
    input: Bytes,
    /// It is told once all that came before it has been read.
    failure: Option<io::Error>,
    state: State,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    FirstLine,
    AfterFirstReturn,
    LaterLine,
    AfterReturn,
    /// The first line was merely long, and ended with LF or CRLF.
    LineFeeds,
}

impl Returns {
    /// Rewrites the line ends in `bytes`, and gives the length that is left.
    fn rewrite(&mut self, bytes: &mut [u8]) -> usize {
        if self.state == State::LineFeeds {
            return bytes.len();
        }
        let mut length = 0;
        for at in 0..bytes.len() {
            let byte = bytes[at];
            let (state, written) = match (self.state, byte) {
                (State::LineFeeds, _) | (State::FirstLine, b'\n') => (State::LineFeeds, Some(byte)),
                (State::AfterFirstReturn, b'\n') => (State::LineFeeds, None),
                (State::AfterReturn, b'\n') => (State::LaterLine, None),
                (State::FirstLine, b'\r') => (State::AfterFirstReturn, Some(b'\n')),
                (State::FirstLine, _) => (State::FirstLine, Some(byte)),
                (_, b'\r') => (State::AfterReturn, Some(b'\n')),
                _ => (State::LaterLine, Some(byte)),
            };
            self.state = state;
            if let Some(byte) = written {
                bytes[length] = byte;
                length += 1;
            }
        }
        length
    }
}

impl Read for Returns {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.input.read(buffer)?;
            if count == 0 {
                return self.failure.take().map_or(Ok(0), Err);
            }
            let length = self.rewrite(&mut buffer[..count]);
            if length > 0 {
                return Ok(length);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{EVIDENCE, with_line_feeds};
    use std::io::{BufReader, Cursor, read_to_string};

    #[test]
    fn a_return_ends_a_line_only_if_no_line_feed_comes_early() {
        let long = "x".repeat(EVIDENCE - 1);
        for (text, expected) in [
            ("a\r\rb\r", "a\n\nb\n"),
            ("a\rb\nc\r", "a\rb\nc\r"),
            ("a\r…b\r\nc\nd\r", "a\n…b\nc\nd\n"),
            ("…\r\na\rb\r\n", "…\na\rb\r\n"),
            ("…x\na\rb\n", "…x\na\rb\n"),
            ("…xx\ra\r", "…xx\na\n"),
        ] {
            for step in [1, 7, 1 << 20] {
                let input = BufReader::with_capacity(step, Cursor::new(text.replace('…', &long)));
                let found = read_to_string(with_line_feeds(Box::new(input))).unwrap();
                assert_eq!(found.replace(&long, "…"), expected);
            }
        }
    }
}
