//! Cuts a text into pieces of whole rows, and reads what stands above the first record.

use super::header::{self, Header};
use super::parser::Body;
use super::preamble::{self, Opening};
use super::row_ends::{Lookahead, Search};
use super::scanner::{BadQuote, Scanner, is_blank};
use super::separator::{self, SEPARATORS};
use crate::__private::support::Pace;
use crate::__private::support::records::{Cutter, Flaw, Piece};
use std::sync::Arc;

/// How many rows may be asked which of the header's separators is meant.
const SAMPLE_ROWS: usize = 20;

pub struct Rows {
    separator: Option<u8>,
    /// Whether the separator was given, and not told from the rows.
    is_stated: bool,
    /// How many rows `--skip-rows` drops.
    skipped: u64,
    /// Whether the first row holds names.
    is_named: bool,
    /// What warnings call the input.
    file: Option<String>,
    header: Option<Arc<Header>>,
    /// It is kept while the header may yet turn out to be a title.
    opening: Option<Opening>,
    /// How many rows lie above, which is what `--skip-rows` counts.
    above: u64,
    line: u64,
    /// The first rows are taken one by one from here, once there are `needed` of them.
    ahead: Lookahead,
    needed: usize,
    /// All later rows are passed in bulk.
    search: Search,
}

impl Rows {
    pub fn of_file(self, file: &str) -> Self {
        Self { file: Some(file.into()), ..self }
    }

    pub fn new(separator: Option<u8>, skipped: u64, is_named: bool) -> Self {
        Self {
            separator,
            is_stated: separator.is_some(),
            skipped,
            is_named,
            file: None,
            header: None,
            opening: None,
            above: 0,
            line: 1,
            ahead: Lookahead::default(),
            needed: 1,
            search: Search::default(),
        }
    }

    /// The next rows of `text`, unless it is used up or more of it must arrive first.
    fn rows_ahead<'a>(&mut self, text: &'a [u8], has_ended: bool) -> Option<Vec<&'a [u8]>> {
        // A header that is in doubt may have another separator than the real one.
        let is_in_doubt = self.needed == preamble::ROWS && !self.is_stated;
        let known = self.separator.as_ref().filter(|_| !is_in_doubt);
        let separators = known.map_or(&SEPARATORS[..], std::slice::from_ref);
        let is_ready = self.ahead.find(self.needed, text, separators, has_ended);
        is_ready.then(|| self.ahead.rows(text)).filter(|rows| !rows.is_empty())
    }

    /// Moves past the first row ahead, and gives its length.
    fn pass_row(&mut self) -> usize {
        let (length, lines) = self.ahead.pop();
        (self.line, self.needed) = (self.line + lines, 1);
        length
    }

    /// The separator decides which quotes count, so the rows ahead must be found again.
    fn set_separator(&mut self, separator: u8) {
        (self.separator, self.ahead, self.needed) = (Some(separator), Lookahead::default(), 1);
    }

    /// Takes one step towards the header, given the `rows` ahead, and gives the length that it passed.
    fn seek_header(&mut self, rows: &[&[u8]]) -> Result<usize, Flaw> {
        let (row, line) = (rows[0], self.line);
        if line == 1
            && let Some(stated) = separator::stated(row)
        {
            let length = self.pass_row();
            self.is_stated = true;
            self.set_separator(self.separator.unwrap_or(stated));
            return Ok(length);
        }
        let separator = self.separator.unwrap_or_else(|| separator::likeliest(row));
        let mut cells = Vec::new();
        let scanned = Scanner::new(row, separator, line).row(&mut cells);
        let is_empty = cells.iter().all(|cell| cell.is_empty()) && (self.is_named || cells.len() > 1)
            || is_blank(row, &cells) && (self.is_named || cells[0].is_empty());
        if self.above < self.skipped {
            self.check_skipped(row)?;
        } else if scanned.is_err() || !is_empty {
            if self.separator.is_none() {
                self.choose_separator(rows);
                return Ok(0);
            }
            scanned.map_err(|quote| quote.flaw(line))?;
            let text = str::from_utf8(row).map_err(|error| Flaw::not_utf8(line, row, error.valid_up_to()))?;
            let names = self.is_named.then(|| header::names(text, &cells));
            self.header =
                Some(Arc::new(Header { separator, names, width: cells.len(), line, file: self.file.take() }));
            if !self.is_named {
                return Ok(0);
            }
            self.opening = Opening::new(row, line, self.above, self.is_stated);
        }
        self.above += 1;
        Ok(self.pass_row())
    }

    /// A skipped row may hold anything but an open quote, which would take the rows below with it.
    fn check_skipped(&self, row: &[u8]) -> Result<(), Flaw> {
        let mut opened = self.line;
        for &separator in self.separator.as_ref().map_or(&SEPARATORS[..], std::slice::from_ref) {
            let mut scanner = Scanner::new(row, separator, self.line);
            match scanner.row(&mut Vec::new()) {
                Err(BadQuote::Open(line)) => opened = line,
                _ if scanner.at >= row.len() => return Ok(()),
                _ => {}
            }
        }
        Err(BadQuote::Open(opened).flaw(self.line))
    }

    /// Sets the separator, or asks for one more row if `rows` leave a choice.
    fn choose_separator(&mut self, rows: &[&[u8]]) {
        match separator::remaining(rows[0], &rows[1..])[..] {
            [_, _, ..] if (self.needed..=SAMPLE_ROWS).contains(&rows.len()) => self.needed += 1,
            [separator, ..] => self.set_separator(separator),
            [] => self.set_separator(b','),
        }
    }

    /// Passes the rows that give no reason to doubt the header, and gives their length.
    fn pass_opening(&mut self, header: &Header, text: &[u8], has_ended: bool) -> Result<usize, Flaw> {
        let mut length = 0;
        while self.opening.is_some()
            && let Some(rows) = self.rows_ahead(&text[length..], has_ended)
            && let Some(opening) = &mut self.opening
        {
            if self.needed < preamble::ROWS && !opening.raises_doubt(header, rows[0]) {
                if !opening.push(rows[0], self.line) {
                    self.opening = None;
                }
                length += self.pass_row();
            } else if length > 0 {
                // The rows so far come before any error, however the text arrived.
                break;
            } else if self.needed < preamble::ROWS {
                (self.ahead, self.needed) = (Lookahead::default(), preamble::ROWS);
            } else if let Some(flaw) = opening.flaw(header, &rows, self.line) {
                return Err(flaw);
            } else {
                self.opening = None;
            }
        }
        Ok(length)
    }
}

impl Cutter for Rows {
    fn cut(&mut self, text: &[u8], has_ended: bool) -> Result<Option<Piece>, Flaw> {
        let (mut length, mut pace) = (0, Pace::default());
        while self.header.is_none()
            && let Some(rows) = self.rows_ahead(&text[length..], has_ended)
        {
            pace.steps(8 + rows[0].len()).map_err(Flaw::of_budget)?;
            length += self.seek_header(&rows)?;
        }
        let Some(header) = self.header.clone().filter(|_| length == 0) else {
            return Ok((length > 0).then(|| Piece { length, parser: Box::new(()) }));
        };
        let line = self.line;
        length = self.pass_opening(&header, text, has_ended)?;
        if length == 0 && self.opening.is_none() {
            let lines;
            (length, lines) = if has_ended {
                (text.len(), 0)
            } else {
                self.search.pass_rows(text, &[header.separator], false)
            };
            self.line += lines;
        }
        Ok((length > 0).then(|| Piece { length, parser: Box::new(Body { header, line }) }))
    }

    fn line(&self) -> u64 {
        self.line
    }
}
