//! Notices when the first row is a title or a note, and the real header stands further down.
//!
//! This only ever leads to an error that names `--skip-rows`. No row is skipped on a guess.

use super::header::Header;
use super::scanner::{cells_of, ends_line, filled_width};
use super::separator::{self, SEPARATORS};
use crate::__private::support::records::Flaw;

/// How many rows, from the first on, are searched for the real header.
pub const ROWS: usize = 40;
/// Rows that take more bytes than this are data, and not worth a copy.
const BYTES: usize = 64 << 10;

/// The rows from the supposed header on, as far as they have been read.
pub struct Opening {
    /// Each with the line where it starts.
    rows: Vec<(Vec<u8>, u64)>,
    /// How many rows lie above them.
    above: u64,
    /// Whether the user or the file named the separator.
    is_stated: bool,
}

impl Opening {
    pub fn new(header: &[u8], line: u64, above: u64, is_stated: bool) -> Option<Self> {
        (header.len() <= BYTES).then(|| Self { rows: vec![(header.to_vec(), line)], above, is_stated })
    }

    /// Adds a row, and says whether the next may still be the real header.
    pub fn push(&mut self, row: &[u8], line: u64) -> bool {
        let has_room = row.len() + self.rows.iter().map(|(row, _)| row.len()).sum::<usize>() <= BYTES;
        self.rows.extend(has_room.then(|| (row.to_vec(), line)));
        has_room && self.rows.len() < ROWS
    }

    /// Whether the `next` row is reason to wait for more. A slow pipe of ordinary rows must give none.
    pub fn raises_doubt(&self, header: &Header, next: &[u8]) -> bool {
        let first = Row::new(&self.rows[0].0, header.separator);
        let row = Row::new(next, header.separator);
        if row.cells.len() > first.cells.len() || row.count == 0 {
            // Among a table's rows this is a bad one, but among notes the header may still follow.
            let may_be_note = first.cells.len() <= 2 && !row.cells.first().is_some_and(|cell| is_value(cell));
            return may_be_note || row.count > 0 && row.has_only_names();
        }
        let is_under_gaps = first.gaps() > 1 && row.cells.len() == first.cells.len() && row.gaps() == 0;
        let otherwise = Row::new(next, separator::likeliest(next));
        let has_other_separator = !self.is_stated
            && (first.cells.len() > 1 || first.cells.iter().any(|cell| cell.contains(&b' ')))
            && row.count == 1
            && otherwise.cells.len() > 1
            && otherwise.has_only_names();
        first.is_note() || is_under_gaps && row.has_only_names() || has_other_separator
    }

    /// The flaw of the input, if the real header is among these rows or those `ahead`, which start on `line`.
    pub fn flaw(&self, header: &Header, ahead: &[&[u8]], mut line: u64) -> Option<Flaw> {
        let mut texts: Vec<_> = self.rows.iter().map(|(row, line)| (&row[..], *line)).collect();
        for row in ahead.iter().take_while(|row| row.len() <= BYTES) {
            texts.push((row, line));
            line += (0..row.len()).filter(|&at| ends_line(row, at)).count() as u64;
        }
        let rows_with =
            |byte: &u8| texts.iter().filter(|(row, _)| separator::candidates(row).contains(byte)).count();
        let commonest = SEPARATORS.into_iter().rev().max_by_key(rows_with).filter(|_| !self.is_stated);
        let separator = commonest.unwrap_or(header.separator);
        let first = Row::new(texts[0].0, header.separator);
        let rows: Vec<_> = texts.iter().map(|(row, _)| Row::new(row, separator)).collect();
        let index = (1..rows.len()).find(|&index| is_header(&first, &rows, index))?;
        let (line, skipped) = (texts[index].1, self.above + index as u64);
        let fault = format!("seems to have its header on line {line}, below a title or notes");
        let hint = format!("to start at that line, add `--skip-rows {skipped}`");
        // Below a title every row would fail, and one error says it all.
        Some(Flaw::new(line, fault).with_hint(&hint).ending_input())
    }
}

/// Whether the row at `index` names the columns of those below it, as the `first` does not.
fn is_header(first: &Row<'_>, rows: &[Row<'_>], index: usize) -> bool {
    let (row, is_title) = (&rows[index], first.cells.len() <= 1);
    let (width, is_after_gap) = (row.cells.len(), rows[index - 1].cells.is_empty());
    let below = || rows[index + 1..].iter().filter(|row| !row.cells.is_empty());
    let has_values_below = || below().any(|row| !row.has_only_names());
    let names_more = width > first.cells.len()
        || width > 1 && row.separator != first.separator
        || width == first.cells.len() && first.gaps() > 1 && row.gaps() == 0
        || width == 2 && first.is_note() && is_after_gap && has_values_below();
    // Below a title alone, columns may be named by numbers or dates.
    let has_names = row.has_only_names() || is_title && row.cells.first().is_some_and(|cell| !is_value(cell));
    let fits_below = below().all(|row| row.cells.len() <= width)
        && 2 * below().filter(|row| row.count >= width).count() >= below().count();
    // Rows of words with an unquoted comma each would also come this far.
    let stands_out =
        is_title && row.separator == first.separator || first.is_note() || is_after_gap || has_values_below();
    names_more && has_names && fits_below && stands_out
}

struct Row<'a> {
    /// The trimmed cells, up to the last that is not empty.
    cells: Vec<&'a [u8]>,
    /// The number of all cells. A row with a bad quote has none.
    count: usize,
    separator: u8,
}

impl<'a> Row<'a> {
    fn new(text: &'a [u8], separator: u8) -> Self {
        let all = cells_of(text, separator).unwrap_or_default();
        let filled = &all[..filled_width(text, &all)];
        let cells = filled.iter().map(|cell| text[cell.start..cell.end].trim_ascii()).collect();
        Self { cells, count: all.len(), separator }
    }

    /// Counts the empty cells between others. Those at the start are how pandas heads an index.
    fn gaps(&self) -> usize {
        self.cells.iter().skip_while(|cell| cell.is_empty()).filter(|cell| cell.is_empty()).count()
    }

    fn has_only_names(&self) -> bool {
        !self.cells.iter().any(|cell| is_value(cell))
    }

    /// Whether it reads like `# Export`, `Account: main` or `Account;12345`.
    fn is_note(&self) -> bool {
        match self.cells[..] {
            [only] => {
                only.starts_with(b"#") || only.ends_with(b":") || only.windows(2).any(|pair| pair == b": ")
            }
            [label, value] => {
                label.ends_with(b":")
                    || !label.is_empty() && !is_value(label) && is_value(value) && !is_year(value)
            }
            _ => false,
        }
    }
}

/// A year often names a column.
fn is_year(cell: &[u8]) -> bool {
    matches!(cell, [b'1', b'9', _, _] | [b'2', b'0', _, _])
}

/// Whether a cell looks like a number, a date or an amount.
fn is_value(cell: &[u8]) -> bool {
    cell.iter().any(u8::is_ascii_digit) && !cell.iter().any(u8::is_ascii_alphabetic)
}
