//! Writes rows, with quotes only where a reader needs them.

use super::scanner::Marks;
use super::separator::{self, SEPARATORS};
use crate::__private::support::json::{self, Layout};
use crate::__private::support::records::RowWriter;
use crate::__private::support::{Code, Error, Kind, Pace, Record, Result, Value, limits, memory};
use std::collections::HashMap;
use std::sync::OnceLock;

pub struct Writer {
    separator: u8,
    keeps_formulas: bool,
    /// Set by the first row. A list leaves it empty.
    header: OnceLock<Names>,
}

#[derive(Default)]
struct Names {
    in_order: Vec<String>,
    places: HashMap<String, usize>,
}

impl RowWriter for Writer {
    fn has_begun(&self) -> bool {
        self.header.get().is_some()
    }

    fn write(&self, output: &mut Vec<u8>, row: &Value) -> Result<()> {
        let start = output.len();
        let written = if let Some(record) = row.as_record() {
            let names = self.header.get_or_init(|| self.write_header(output, record));
            self.record(output, record, names)
        } else if let Some(items) = row.as_list() {
            self.header.get_or_init(Names::default);
            self.row(output, items.iter())
        } else {
            let found = if row.is_null() { "null".into() } else { format!("a {}", row.kind()) };
            Err(Error::new(Code::Io, format!("needs a record or a list for each row, but got {found}")))
        };
        written.inspect_err(|_| output.truncate(start))
    }
}

impl Writer {
    pub fn new(separator: u8, keeps_formulas: bool) -> Self {
        Self { separator, keeps_formulas, header: OnceLock::new() }
    }

    fn write_header(&self, output: &mut Vec<u8>, record: Record<'_>) -> Names {
        let start = output.len();
        let in_order: Vec<_> = record.iter().map(|(name, _)| name.to_owned()).collect();
        // A reader goes by the header to find the separator and the encoding, so no name may mislead it.
        for is_careful in [false, true] {
            output.truncate(start);
            for name in &in_order {
                let is_misleading = is_careful && name.bytes().any(|byte| SEPARATORS.contains(&byte));
                self.text(output, name, is_misleading || name.starts_with('\u{feff}'));
                output.push(self.separator);
            }
            end_row(output, start);
            let line = &output[start..];
            if separator::likeliest(line) == self.separator && separator::stated(line).is_none() {
                break;
            }
        }
        Names { places: in_order.iter().cloned().zip(0..).collect(), in_order }
    }

    fn record(&self, output: &mut Vec<u8>, record: Record<'_>, names: &Names) -> Result<()> {
        if record.iter().map(|(name, _)| name).eq(&names.in_order) {
            return self.row(output, record.iter().map(|(_, value)| value));
        }
        let mut cells = vec![&crate::__private::NULL; names.in_order.len()];
        for (name, value) in record.iter() {
            let lacking = || {
                Error::new(Code::Io, format!("got the field {name:?}, which the header lacks")).with_hint(
                    "the first row decides the header, so give it every field, if only as `null`".into(),
                )
            };
            cells[*names.places.get(name).ok_or_else(lacking)?] = value;
        }
        self.row(output, cells.into_iter())
    }

    fn row<'a>(&self, output: &mut Vec<u8>, cells: impl Iterator<Item = &'a Value>) -> Result<()> {
        let (start, mut pace) = (output.len(), Pace::default());
        for cell in cells {
            let before = output.len();
            if let Some(text) = cell.as_str() {
                self.text(output, text, false);
            } else if !cell.is_null() {
                let start = output.len();
                json::append(output, cell, Layout::Compact)?;
                if cell.kind() == Kind::Number && output.ends_with(b"null") {
                    output.truncate(start);
                } else if self.needs_quotes(&output[start..]) {
                    quote(output, start);
                }
            }
            output.push(self.separator);
            // No account counts the output, and many cells may share one long string.
            memory::reserve(output.len())?;
            limits::check_bytes(output.len() - start)?;
            pace.steps(1 + (output.len() - before) / 8)?;
        }
        end_row(output, start);
        Ok(())
    }

    #[inline]
    fn text(&self, output: &mut Vec<u8>, text: &str, is_quoted: bool) {
        let start = output.len();
        if matches!(text.as_bytes(), [b'=' | b'+' | b'-' | b'@' | b'\t' | b'\r', ..])
            && !self.keeps_formulas
            && !is_signed_number(text)
        {
            output.push(b'\'');
        }
        output.extend_from_slice(text.as_bytes());
        if is_quoted
            || self.needs_quotes(text.as_bytes())
            || (self.separator == b'\'' && output.len() > start + text.len())
        {
            quote(output, start);
        }
    }

    #[inline]
    #[expect(clippy::needless_bitwise_bool, reason = "`||` would branch")]
    fn needs_quotes(&self, cell: &[u8]) -> bool {
        if cell.len() < 64 {
            // Without a way out, the loop needs no branch.
            return cell.iter().fold(false, |found, &byte| {
                found | (byte == self.separator) | (byte == b'"') | (byte == b'\n') | (byte == b'\r')
            });
        }
        Marks::new(cell, 0, self.separator).next().is_some()
    }
}

/// Replaces the separator after the last cell of the row that begins at `start`.
#[inline]
fn end_row(output: &mut Vec<u8>, start: usize) {
    let length = output.len() - start;
    output.truncate(start + length.saturating_sub(1));
    // One empty cell would be a blank line, which is no row to most readers.
    if length == 1 {
        output.extend_from_slice(b"\"\"");
    }
    output.push(b'\n');
}

/// Quotes all from `start` on.
#[inline(never)]
fn quote(output: &mut Vec<u8>, start: usize) {
    if output[start..].contains(&b'"') {
        let cell = output.split_off(start);
        for part in cell.split_inclusive(|&byte| byte == b'"') {
            output.extend_from_slice(part);
            output.extend(part.last().filter(|&&last| last == b'"'));
        }
    }
    output.insert(start, b'"');
    output.push(b'"');
}

/// Whether `text` is a sign before a number in any country's spelling, or alone. No spreadsheet runs that.
fn is_signed_number(text: &str) -> bool {
    let Some(rest) = text.strip_prefix(['+', '-']) else { return false };
    rest.bytes().all(|byte| byte.is_ascii_digit() || b".,%".contains(&byte))
        // This allows an exponent. Rust would also read `-inf`.
        || rest.ends_with(|last: char| last.is_ascii_digit()) && text.parse::<f64>().is_ok()
}
