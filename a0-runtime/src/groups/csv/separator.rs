//! Tells the separator from the header and the rows below it.

use super::scanner::{cells_of, filled_width};
use crate::__private::support::records::can_separate;
use std::cmp::Reverse;

/// An earlier one wins a tie, since names hold commas more often than semicolons or tabs.
pub const SEPARATORS: [u8; 4] = *b";\t,|";

/// What Excel's first line `sep=;` says.
pub fn stated(row: &[u8]) -> Option<u8> {
    let row = row.strip_suffix(b"\n").unwrap_or(row);
    match row.strip_suffix(b"\r").unwrap_or(row) {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', separator]
        | [b'"', b's', b'e', b'p', b'=', separator, b'"'] => {
            Some(*separator).filter(|&byte| can_separate(byte))
        }
        _ => None,
    }
}

/// The separators that `row` has outside quotes, the most frequent first.
pub fn candidates(row: &[u8]) -> Vec<u8> {
    let (mut counts, mut is_quoted, mut may_open) = (SEPARATORS.map(|byte| (byte, 0_usize)), false, true);
    for &byte in row {
        if byte == b'"' && (is_quoted || may_open) {
            (is_quoted, may_open) = (!is_quoted, true);
        } else if !is_quoted && byte != b' ' {
            let count = counts.iter_mut().find(|(separator, _)| *separator == byte);
            may_open = count.map(|(_, count)| *count += 1).is_some();
        }
    }
    let mut found = Vec::new();
    while let Some((byte, count @ 1..)) = counts.iter_mut().min_by_key(|(_, count)| Reverse(*count)) {
        found.push(*byte);
        *count = 0;
    }
    found
}

/// The separator that `row` alone suggests.
pub fn likeliest(row: &[u8]) -> u8 {
    candidates(row).first().copied().unwrap_or(b',')
}

/// The candidates of `header` that `rows` leave. A row that fits some of them rules the others out.
pub fn remaining(header: &[u8], rows: &[&[u8]]) -> Vec<u8> {
    let mut left = candidates(header);
    for row in rows {
        let fitting: Vec<u8> = left.iter().copied().filter(|&byte| fits(header, row, byte)).collect();
        if !fitting.is_empty() {
            left = fitting;
        }
    }
    left
}

/// Whether `row` has a cell for each name, and only empty ones after them.
fn fits(header: &[u8], row: &[u8], separator: u8) -> bool {
    cells_of(header, separator).zip(cells_of(row, separator)).is_some_and(|(names, cells)| {
        (filled_width(row, &cells)..=cells.len()).contains(&filled_width(header, &names)) && cells.len() > 1
    })
}
