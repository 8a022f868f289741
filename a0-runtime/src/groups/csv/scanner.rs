//! Finds the cells of rows, 64 bytes at a time.

use crate::__private::support::Block;
use std::borrow::Cow;

/// The offsets of the quotes, line ends and separators of a text, in order.
#[derive(Clone)]
pub struct Marks<'a> {
    text: &'a [u8],
    separator: u8,
    /// A bit for each mark that is still to come among the 64 bytes before `next`.
    bits: u64,
    next: usize,
}

impl<'a> Marks<'a> {
    pub fn new(text: &'a [u8], from: usize, separator: u8) -> Self {
        Self { text, separator, bits: 0, next: from }
    }
}

/// A bit for each mark among the 64 bytes from `at` on.
#[inline(never)]
fn marks_at(text: &[u8], at: usize, separator: u8) -> u64 {
    let find = |block: Block| u64::from(block.find_any([separator, b'"', b'\n', b'\r']));
    match text[at..].first_chunk::<64>() {
        Some(bytes) => bytes.as_chunks().0.iter().rfold(0, |bits, block| bits << 16 | find(Block(*block))),
        None => (0..4).rfold(0, |bits, index| bits << 16 | find(Block::at(text, at + 16 * index))),
    }
}

impl Iterator for Marks<'_> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        while self.bits == 0 {
            if self.next >= self.text.len() {
                return None;
            }
            self.bits = marks_at(self.text, self.next, self.separator);
            self.next += 64;
        }
        let at = self.next - 64 + self.bits.trailing_zeros() as usize;
        self.bits &= self.bits - 1;
        Some(at)
    }
}

/// Whether the byte at `at` is the last of a line end.
#[inline]
pub fn ends_line(text: &[u8], at: usize) -> bool {
    text[at] == b'\n' || (text[at] == b'\r' && text.get(at + 1) != Some(&b'\n'))
}

/// Where a cell is. Its quotes are left out, unless it `has_quotes` to undo.
#[derive(Clone, Copy)]
pub struct Cell {
    pub start: usize,
    pub end: usize,
    pub has_quotes: bool,
}

impl Cell {
    #[inline]
    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    /// Its content, given the text from the offset `base` on.
    pub fn content(self, text: &str, base: usize) -> Cow<'_, str> {
        let spelling = &text[self.start - base..self.end - base];
        if !self.has_quotes {
            return spelling.into();
        }
        let (mut content, mut rest) = (String::with_capacity(spelling.len()), &spelling[1..]);
        while let Some((inside, after)) = rest.split_once('"') {
            content.push_str(inside);
            let Some(more) = after.strip_prefix('"') else {
                // As in spreadsheets, what follows the closing quote stands as it is.
                content.push_str(after);
                break;
            };
            content.push('"');
            rest = more;
        }
        content.into()
    }
}

/// Whether a row is a line of nothing but white space, which looks like an empty one in an editor.
pub fn is_blank(text: &[u8], cells: &[Cell]) -> bool {
    matches!(cells, [only] if text[only.start..only.end].trim_ascii().is_empty() && !text[..only.start].ends_with(b"\""))
}

/// A quote that opens on this line is never closed.
pub struct OpenQuote(pub u64);

pub struct Scanner<'a> {
    text: &'a [u8],
    marks: Marks<'a>,
    /// Where the next row starts.
    pub at: usize,
    pub line: u64,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a [u8], separator: u8, line: u64) -> Self {
        Self { text, marks: Marks::new(text, 0, separator), at: 0, line }
    }

    /// Replaces `cells` with those of the next row.
    #[inline]
    pub fn row(&mut self, cells: &mut Vec<Cell>) -> Result<(), OpenQuote> {
        cells.clear();
        let (text, separator, mut start) = (self.text, self.marks.separator, self.at);
        // Where the quotes of the current cell end, and whether it has more of them inside.
        let mut quoted = None;
        // A copy stays in registers.
        let mut marks = self.marks.clone();
        let end = loop {
            let end = marks.next().unwrap_or(text.len());
            let mark = text.get(end).copied().unwrap_or(b'\n');
            if mark == b'"' {
                if end == start {
                    self.marks = marks;
                    quoted = Some(self.closing_quote()?);
                    marks = self.marks.clone();
                }
                continue;
            }
            cells.push(match quoted.take() {
                None => Cell { start, end, has_quotes: false },
                Some((closing, false)) if closing + 1 == end => {
                    Cell { start: start + 1, end: closing, has_quotes: false }
                }
                Some(_) => Cell { start, end, has_quotes: true },
            });
            if mark != separator {
                break end;
            }
            start = end + 1;
        };
        (self.marks, self.at) = (marks, end + 1);
        if text.get(end..end + 2) == Some(b"\r\n") {
            self.marks.next();
            self.at += 1;
        }
        self.line += 1;
        Ok(())
    }

    #[inline]
    fn closing_quote(&mut self) -> Result<(usize, bool), OpenQuote> {
        let (opened, mut has_pairs) = (self.line, false);
        while let Some(at) = self.marks.next() {
            if self.text[at] != b'"' {
                self.line += u64::from(ends_line(self.text, at));
                continue;
            }
            match self.text.get(at + 1) {
                Some(b'"') => {
                    has_pairs = true;
                    self.marks.next();
                }
                None | Some(b'\n' | b'\r') => return Ok((at, has_pairs)),
                Some(&next) if next == self.marks.separator || self.line == opened => {
                    return Ok((at, has_pairs));
                }
                // This opens a cell of a later row, and the rows between would vanish into one cell.
                Some(_) => break,
            }
        }
        Err(OpenQuote(opened))
    }
}
