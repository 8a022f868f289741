//! Finds where rows end, and reads what stands above the first record.

use super::header::{self, Header, SEPARATORS};
use super::parser::Body;
use super::scanner::{Marks, Scanner, ends_line, is_blank};
use crate::__private::support::records::{Cutter, Flaw, Piece};
use std::sync::Arc;

pub struct Rows {
    separator: Option<u8>,
    /// The rows that are still to be skipped.
    skipped: u64,
    /// Whether the first row holds names.
    is_named: bool,
    header: Option<Arc<Header>>,
    /// How many rows lie above, which is what `--skip-rows` counts.
    above: u64,
    line: u64,
    search: Search,
}

/// How far the search for the end of a row has come, in the text after the last one.
#[derive(Default)]
struct Search {
    at: usize,
    lines: u64,
    is_quoted: bool,
    /// The offset after the last quote that closed.
    closed: usize,
}

impl Rows {
    pub fn new(separator: Option<u8>, skipped: u64, is_named: bool) -> Self {
        Self { separator, skipped, is_named, header: None, above: 0, line: 1, search: Search::default() }
    }

    /// Passes the first whole row of `text`, or all of them, and gives their length.
    fn pass_rows(&mut self, text: &[u8], only_one: bool) -> usize {
        let separators = self.separator.as_ref().map_or(&SEPARATORS[..], std::slice::from_ref);
        // A line feed may be about to follow.
        let known = text.strip_suffix(b"\r").unwrap_or(text);
        let Search { at, mut lines, mut is_quoted, mut closed } = self.search;
        let (mut length, mut passed, mut searched) = (0, 0, known.len());
        for at in Marks::new(known, at, b'"') {
            if text[at] == b'"' && is_quoted {
                (is_quoted, closed) = (false, at + 1);
            } else if text[at] == b'"' {
                is_quoted = at == length || at == closed || separators.contains(&text[at - 1]);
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
        self.line += passed;
        self.search = Search {
            at: searched - length,
            lines: lines - passed,
            is_quoted,
            closed: closed.saturating_sub(length),
        };
        length
    }

    /// Reads a row above the records, and says whether it is the first of them after all.
    fn opening_row(&mut self, row: &[u8], line: u64) -> Result<bool, Flaw> {
        if line == 1
            && let Some(stated) = header::stated_separator(row)
        {
            self.separator.get_or_insert(stated);
            return Ok(false);
        }
        self.above += 1;
        if self.above <= self.skipped {
            return Ok(false);
        }
        let separator = self.separator.unwrap_or_else(|| header::likely_separator(row));
        let mut cells = Vec::new();
        Scanner::new(row, separator, line).row(&mut cells).map_err(|quote| quote.flaw(line))?;
        if cells.iter().all(|cell| cell.is_empty()) || self.is_named && is_blank(row, &cells) {
            return Ok(false);
        }
        let text = str::from_utf8(row).map_err(|error| Flaw::not_utf8(line, row, error.valid_up_to()))?;
        let names = self.is_named.then(|| header::names(text, &cells, line, self.above)).transpose()?;
        self.separator = Some(separator);
        self.header = Some(Arc::new(Header {
            separator,
            names,
            width: cells.len(),
            line,
            row: self.above,
            next_line: self.line,
        }));
        Ok(!self.is_named)
    }
}

impl Cutter for Rows {
    fn cut(&mut self, text: &[u8], has_ended: bool) -> Result<Option<Piece>, Flaw> {
        if let Some(header) = self.header.clone() {
            let parser = Box::new(Body { header, line: self.line });
            let length = if has_ended { text.len() } else { self.pass_rows(text, false) };
            return Ok((length > 0).then(|| Piece { length, parser }));
        }
        let mut length = 0;
        while self.header.is_none() && length < text.len() {
            let (rest, line) = (&text[length..], self.line);
            let row = match self.pass_rows(rest, true) {
                0 if has_ended => rest,
                0 => break,
                end => &rest[..end],
            };
            if self.opening_row(row, line)? {
                self.line = line;
                if length == 0 {
                    return self.cut(text, has_ended);
                }
            } else {
                length += row.len();
            }
        }
        Ok((length > 0).then(|| Piece { length, parser: Box::new(()) }))
    }

    fn line(&self) -> u64 {
        self.line
    }
}
