//! Times, which are milliseconds since 1970, as text.
//!
//! The sums are done on civil times, because `jiff`'s timestamps end a day before the year 9999 does,
//! and data often says "never" with that day.

mod duration;
mod layout;
mod reading;
mod writing;
mod zone;

pub use duration::time_duration;
pub use reading::{ReadingFormat, time_parse};
pub use writing::{WritingFormat, time_format};
pub use zone::Zone;

use crate::__private::notation::{self, Direction};
use crate::__private::support::arguments::optional_string;
use crate::__private::support::{Reading, Result, Value};
use jiff::civil::DateTime;

const EPOCH: DateTime = DateTime::constant(1970, 1, 1, 0, 0, 0, 0);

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
