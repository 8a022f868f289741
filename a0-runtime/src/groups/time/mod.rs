//! Times, which are milliseconds since 1970, as text.
//!
//! The sums are done on civil times, because `jiff`'s timestamps end a day before the year 9999 does,
//! and data often says "never" with that day.

mod duration;
mod format;
mod layout;
mod reading;
mod standards;
mod writing;
mod zone;

pub use duration::time_duration;
pub use format::ReadingFormat;
pub use reading::time_parse;
pub use writing::{WritingFormat, time_format};
pub use zone::Zone;

use crate::__private::notation::{self, Direction};
use crate::__private::support::arguments::optional_string;
use crate::__private::support::{Reading, Result, Value};
use jiff::civil::DateTime;

const EPOCH: DateTime = DateTime::constant(1970, 1, 1, 0, 0, 0, 0);

/// Browsers, Java and spreadsheets write these where a reader sees a space, as before `PM`.
const NO_BREAK_SPACES: [char; 2] = ['\u{a0}', '\u{202f}'];

/// The last byte of a piece of a format, if that is a directive.
fn letter(piece: &str) -> Option<u8> {
    piece.strip_prefix('%')?.bytes().last()
}

/// Whether the pieces `after` a `%s` go on with its fraction, so that both are one decimal number.
fn has_decimals(after: &[&str]) -> bool {
    let digits = after.iter().take(2).find(|piece| !matches!(**piece, "." | ","));
    matches!(digits.and_then(|piece| letter(piece)), Some(b'f' | b'N'))
}

/// The problem of a day after the end of its month.
fn missing_day(year: i16, month: i8) -> String {
    let days = jiff::civil::Date::new(year, month, 1).map_or(31, jiff::civil::Date::days_in_month);
    format!("expected a day from 1 to {days} in that month")
}

/// The pieces of the argument `format` if it is given, with English for what depends on a locale.
fn format_pieces<'a>(
    function: &str,
    format: &'a Value,
    direction: Direction,
) -> Result<Option<Vec<&'a str>>> {
    let Some(text) = optional_string(function, "format", format)? else { return Ok(None) };
    // Each character may become a piece, and a step of several layouts.
    crate::__private::support::memory::reserve(text.len().saturating_mul(64))?;
    let pieces = notation::time_format(text, direction)
        .map_err(|mistake| mistake.into_error(Reading { function, what: "a time format", text }))?;
    let in_english = |piece: &'a str| match piece.as_bytes() {
        [b'%', .., b'c'] => "%a %b %e %H:%M:%S %Y",
        [b'%', .., b'r'] => "%I:%M:%S %p",
        [b'%', .., b'x' | b'D'] => "%m/%d/%y",
        [b'%', .., b'X'] => "%H:%M:%S",
        _ => piece,
    };
    Ok(Some(pieces.into_iter().map(in_english).collect()))
}
