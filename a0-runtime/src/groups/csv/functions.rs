//! `parse.csv` and `to_csv`.

use super::cutter::Rows;
use super::writer::Writer;
use crate::__private::support::arguments::{flag, list, optional_string, string};
use crate::__private::support::json::{Projection, Reader};
use crate::__private::support::records::{Cutter as _, RowWriter as _, as_text, can_separate};
use crate::__private::support::{Buffer, Code, Error, Pace, Record, Result, Value, limits, memory};

/// `parse.csv`.
///
/// # Errors
/// `E_FN` for a wrong argument, or a text that is no table.
pub fn parse_csv(text: &Value, separator: &Value, header: &Value) -> Result<Value> {
    const NAME: &str = "parse.csv";
    let text = string(NAME, "in", text)?;
    let mut rest = text.strip_prefix('\u{feff}').unwrap_or(text).as_bytes();
    // The cells of a row are found before any becomes a value, and a header's are indexed.
    let _cells = memory::limit()
        .map(|_| memory::Held::new(widest_row(rest, separator).saturating_mul(192)))
        .transpose()?;
    let mut cutter = Rows::new(byte(NAME, separator)?, 0, header.is_null() || flag(NAME, "header", header)?);
    let invalid = |error: Error| match error.code() {
        Code::Budget => error,
        _ => Error::function(NAME, format_args!("got a text that {}", error.message())),
    };
    let (mut rows, mut pace, mut outcome) = (Buffer::new(), Pace::default(), Ok(()));
    while outcome.is_ok()
        && let Some(piece) = cutter.cut(rest, true).map_err(|flaw| invalid(flaw.error))?
    {
        let bytes;
        (bytes, rest) = rest.split_at(piece.length);
        piece.parser.parse(bytes, &Projection::All, &mut Reader::default(), &mut |row| {
            outcome = row.map_err(|flaw| invalid(flaw.error)).and_then(|(row, _)| {
                limits::check_items(rows.len() + 1)?;
                pace.steps(row.as_record().map_or(8, Record::len))?;
                rows.push(row);
                Ok(())
            });
            outcome.is_ok()
        });
    }
    outcome.map(|()| rows.into())
}

/// At least the number of cells in any row.
fn widest_row(text: &[u8], separator: &Value) -> usize {
    let separators = separator.as_str().map_or(&super::separator::SEPARATORS[..], str::as_bytes);
    let mut is_quoted = false;
    let rows = text.split(|&byte| {
        is_quoted ^= byte == b'"';
        byte == b'\n' && !is_quoted
    });
    1 + rows.map(|row| row.iter().filter(|byte| separators.contains(byte)).count()).max().unwrap_or(0)
}

/// `to_csv`.
///
/// # Errors
/// `E_FN` for a wrong argument, or a row that does not fit the table.
pub fn to_csv(rows: &Value, separator: &Value, formulas: &Value) -> Result<Value> {
    const NAME: &str = "to_csv";
    let rows = list(NAME, "in", rows)?;
    let writer = Writer::new(byte(NAME, separator)?.unwrap_or(b','), flag(NAME, "formulas", formulas)?);
    let (mut text, mut pace) = (Vec::new(), Pace::default());
    let mut held = memory::Held::NOTHING;
    for row in rows {
        let start = text.len();
        writer.write(&mut text, row).map_err(|error| match error.code() {
            Code::Io => Error::function(NAME, error.message()),
            _ => error,
        })?;
        limits::check_bytes(text.len())?;
        held.grow(text.len() - start)?;
        // A row's names are compared with the header's, and not written.
        let names: usize = row.as_record().map_or(0, |row| row.iter().map(|(name, _)| name.len()).sum());
        pace.steps(1 + (text.len() - start) / 8 + names / 64)?;
    }
    memory::reserve(text.len())?;
    Ok(as_text(&text).unwrap_or_default().into())
}

fn byte(function: &str, separator: &Value) -> Result<Option<u8>> {
    match optional_string(function, "sep", separator)?.map(str::as_bytes) {
        None => Ok(None),
        Some(&[byte]) if can_separate(byte) => Ok(Some(byte)),
        Some(_) => Err(Error::function(
            function,
            format_args!("needs one ASCII character as `sep`, and no quote or line end"),
        )),
    }
}
