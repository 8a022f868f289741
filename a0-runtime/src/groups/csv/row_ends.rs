//! Finds where rows end, in a text that arrives bit by bit.

use super::scanner::{Marks, ends_line};

/// How far the search for the end of a row has come, in the text after the last one.
#[derive(Default)]
pub struct Search {
    at: usize,
    lines: u64,
    is_quoted: bool,
    /// The offset after the last quote that closed.
    closed: usize,
}

impl Search {
    /// Passes the first whole row of `text`, or all of them, and gives their bytes and lines.
    pub fn pass_rows(&mut self, text: &[u8], separators: &[u8], only_one: bool) -> (usize, u64) {
        // A line feed may be about to follow.
        let known = text.strip_suffix(b"\r").unwrap_or(text);
        let Self { at, mut lines, mut is_quoted, mut closed } = *self;
        let (mut length, mut passed, mut searched) = (0, 0, known.len());
        for at in Marks::new(known, at, b'"') {
            if text[at] == b'"' && is_quoted {
                (is_quoted, closed) = (false, at + 1);
            } else if text[at] == b'"' {
                is_quoted = at == closed || starts_cell(&text[length..at], separators);
            } else if ends_line(text, at) {
                lines += 1;
                if !is_quoted {
                    (length, passed) = (at + 1, lines);
                    if only_one {
                        searched = length;
                        break;
                    }
                }
            }
        }
        *self = Self {
            at: searched - length,
            lines: lines - passed,
            is_quoted,
            closed: closed.saturating_sub(length),
        };
        (length, passed)
    }
}

/// Whether nothing but spaces follows the last separator of an unfinished `row`.
#[inline]
fn starts_cell(row: &[u8], separators: &[u8]) -> bool {
    for byte in row.iter().rev() {
        if separators.contains(byte) {
            return true;
        } else if *byte != b' ' {
            return false;
        }
    }
    true
}

/// The first rows of a text, which have been found but not yet handed on.
#[derive(Default)]
pub struct Lookahead {
    /// The bytes and lines of each.
    sizes: Vec<(usize, u64)>,
    search: Search,
}

impl Lookahead {
    /// Searches for `count` rows, and says whether they are there or never will be.
    pub fn find(&mut self, count: usize, text: &[u8], separators: &[u8], has_ended: bool) -> bool {
        let mut rest = &text[self.sizes.iter().map(|(length, _)| length).sum()..];
        while self.sizes.len() < count && !rest.is_empty() {
            let size = match self.search.pass_rows(rest, separators, true) {
                (0, _) if has_ended => (rest.len(), 1 + std::mem::take(&mut self.search).lines),
                (0, _) => break,
                size => size,
            };
            self.sizes.push(size);
            rest = &rest[size.0..];
        }
        has_ended || self.sizes.len() >= count
    }

    /// The rows that have been found in `text`.
    pub fn rows<'a>(&self, text: &'a [u8]) -> Vec<&'a [u8]> {
        let mut rest = text;
        self.sizes.iter().filter_map(|&(length, _)| rest.split_off(..length)).collect()
    }

    /// Drops the first row, and gives its bytes and lines.
    pub fn pop(&mut self) -> (usize, u64) {
        self.sizes.remove(0)
    }
}
