//! The first row, which decides the separator and the names.

use super::scanner::Cell;
use crate::__private::support::records::{Flaw, can_separate};
use std::collections::HashSet;

/// The first of those that tie is taken.
pub const SEPARATORS: [u8; 4] = *b",;\t|";

/// How many lines below a title its table may start.
const TITLE_LINES: u64 = 10;

pub struct Header {
    pub separator: u8,
    /// Without any, each row is a list.
    pub names: Option<Vec<String>>,
    /// The number of cells, with those at the end that have no name.
    pub width: usize,
    pub line: u64,
    /// Its number among the rows, from 1.
    pub row: u64,
    pub next_line: u64,
}

/// What Excel's first line `sep=;` says.
pub fn stated_separator(row: &[u8]) -> Option<u8> {
    let row = row.strip_suffix(b"\n").unwrap_or(row);
    match row.strip_suffix(b"\r").unwrap_or(row) {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', separator]
        | [b'"', b's', b'e', b'p', b'=', separator, b'"'] => {
            Some(*separator).filter(|&byte| can_separate(byte))
        }
        _ => None,
    }
}

/// The most frequent outside quotes.
pub fn likely_separator(row: &[u8]) -> u8 {
    let (mut counts, mut is_quoted, mut may_open) = ([0_usize; 4], false, true);
    for &byte in row {
        let index = SEPARATORS.iter().position(|&separator| separator == byte);
        if byte == b'"' && (is_quoted || may_open) {
            (is_quoted, may_open) = (!is_quoted, true);
        } else if !is_quoted {
            may_open = index.inspect(|&index| counts[index] += 1).is_some();
        }
    }
    SEPARATORS[(0..4).rev().max_by_key(|&index| counts[index]).unwrap_or(0)]
}

/// The names in the `cells` of `text`, which is the row number `row`, on `line`.
pub fn names(text: &str, cells: &[Cell], line: u64, row: u64) -> Result<Vec<String>, Flaw> {
    let mut names: Vec<String> = cells.iter().map(|cell| cell.content(text, 0).trim().into()).collect();
    while names.pop_if(|name| name.is_empty()).is_some() {}
    let mut seen = HashSet::new();
    let Some(index) = names.iter().position(|name| name.is_empty() || !seen.insert(name)) else {
        return Ok(names);
    };
    let fault = match &names[index][..] {
        "" => format!("has no name for column {} in its header, on line {line}", index + 1),
        name => format!("has the name {name:?} twice in its header, on line {line}"),
    };
    let flaw = Flaw::new(line, fault);
    let is_sparse = 2 * names.iter().filter(|name| !name.is_empty()).count() <= cells.len();
    Err(if is_sparse { flaw.with_hint(&title_hint(row)) } else { flaw })
}

fn title_hint(rows: u64) -> String {
    format!("if there is a title above the header, add `--skip-rows {rows}`")
}

impl Header {
    /// The flaw of the row on `line`, which has more `cells` than there are names.
    #[cold]
    pub fn longer_row(&self, cells: &[&str], line: u64) -> Flaw {
        let (named, count) = (self.names.as_ref().map_or(0, Vec::len), cells.len());
        let fault = if count > self.width {
            format!(
                "has {count} cells on line {line}, but only {} in its header, on line {}",
                self.width, self.line
            )
        } else {
            format!(
                "has a cell on line {line} in a column that its header, on line {}, does not name",
                self.line
            )
        };
        let (flaw, below) = (Flaw::new(line, fault), line - self.next_line);
        if below >= TITLE_LINES || (named > 1 && below > 1) {
            return flaw.with_hint("a cell that holds the separator needs double quotes around it");
        }
        let flaw = flaw.with_hint(&title_hint(self.row + below));
        // Below a real title every row would fail, and one error says it all.
        let mut seen = HashSet::new();
        let are_names =
            cells.iter().all(|cell| cell.is_empty() || cell.parse::<f64>().is_err() && seen.insert(cell));
        if are_names && named <= 1 { flaw.ending_input() } else { flaw }
    }
}
