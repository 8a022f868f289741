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

/// Where a cell is. The quotes around it are left out, and it `has_quotes` if others inside are doubled.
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
        spelling.replace("\"\"", "\"").into()
    }
}

/// Whether a row is a line of nothing but white space, which looks like an empty one in an editor.
pub fn is_blank(text: &[u8], cells: &[Cell]) -> bool {
    matches!(cells, [only] if text[only.start..only.end].trim_ascii().is_empty() && !text[..only.start].ends_with(b"\""))
}

/// The number of `cells` up to the last that holds more than white space.
pub fn filled_width(text: &[u8], cells: &[Cell]) -> usize {
    cells
        .iter()
        .rposition(|cell| !text[cell.start..cell.end].trim_ascii().is_empty())
        .map_or(0, |last| last + 1)
}

/// The cells of one `row`, if its quotes are in order.
pub fn cells_of(row: &[u8], separator: u8) -> Option<Vec<Cell>> {
    let mut cells = Vec::new();
    Scanner::new(row, separator, 1).row(&mut cells).is_ok().then_some(cells)
}

/// A quote that is out of place, with its line.
#[derive(Clone, Copy)]
pub enum BadQuote {
    /// It is never closed, so nothing shows where its row ends.
    Open(u64),
    /// It closes a cell, and more text follows. The scanner has passed its row.
    BeforeText(u64),
}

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
    pub fn row(&mut self, cells: &mut Vec<Cell>) -> Result<(), BadQuote> {
        cells.clear();
        let (text, separator, mut start) = (self.text, self.marks.separator, self.at);
        // What stands between the quotes of the current cell.
        let (mut quoted, mut outcome) = (None, Ok(()));
        // A copy stays in registers.
        let mut marks = self.marks.clone();
        let end = loop {
            let end = marks.next().unwrap_or(text.len());
            let mark = text.get(end).copied().unwrap_or(b'\n');
            if mark == b'"' {
                if end == start || are_spaces(&text[start..end]) {
                    self.marks = marks;
                    quoted = Some(self.quoted_cell(end + 1)?);
                    marks = self.marks.clone();
                }
                continue;
            }
            match quoted.take() {
                None => cells.push(Cell { start, end, has_quotes: false }),
                Some(cell) if cell.end + 1 == end || are_spaces(&text[cell.end + 1..end]) => cells.push(cell),
                Some(_) if separator == b'\t' => push_unquoted(text, start, end, cells),
                Some(_) => outcome = outcome.and(Err(BadQuote::BeforeText(self.line))),
            }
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
        outcome
    }

    /// Passes the rest of a cell whose opening quote stands before `start`.
    #[inline]
    fn quoted_cell(&mut self, start: usize) -> Result<Cell, BadQuote> {
        let (opened, mut has_quotes) = (self.line, false);
        while let Some(at) = self.marks.next() {
            if self.text[at] != b'"' {
                self.line += u64::from(ends_line(self.text, at));
                continue;
            }
            if self.text.get(at + 1) == Some(&b'"') {
                has_quotes = true;
                self.marks.next();
            } else if self.line == opened || self.ends_cell(at + 1) {
                return Ok(Cell { start, end: at, has_quotes });
            } else {
                // This opens a cell of a later row, and the rows between would vanish into one cell.
                break;
            }
        }
        Err(BadQuote::Open(opened))
    }

    /// Whether nothing but spaces stands between the offset `at` and the end of its cell.
    fn ends_cell(&self, at: usize) -> bool {
        let ends = [self.marks.separator, b'\n', b'\r'];
        let next = self.text[at..].iter().find(|&byte| *byte != b' ' || ends.contains(byte));
        next.is_none_or(|byte| ends.contains(byte))
    }
}

/// It starts at the end, so that a cell of many quotes is not searched again for each.
#[inline]
fn are_spaces(text: &[u8]) -> bool {
    text.iter().rev().all(|&byte| byte == b' ')
}

/// Adds the cells between `start` and `end` as they stand. Most writers of TSV never quote, so a cell may
/// start with a quoted word.
#[cold]
fn push_unquoted(text: &[u8], mut start: usize, end: usize, cells: &mut Vec<Cell>) {
    for cell in text[start..end].split(|&byte| byte == b'\t') {
        cells.push(Cell { start, end: start + cell.len(), has_quotes: false });
        start += cell.len() + 1;
    }
}
