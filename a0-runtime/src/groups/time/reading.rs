//! From text to a time.

use super::format::{ReadingFormat, by_format};
use super::standards::by_standard;
use super::{NO_BREAK_SPACES, Zone};
use crate::__private::notation::Prepared;
use crate::__private::support::arguments::string;
use crate::__private::support::{Reading, Result, Value};

const FUNCTION: &str = "time.parse";

/// `time.parse`.
#[inline]
pub fn time_parse(
    text: &Value,
    format: impl Prepared<ReadingFormat>,
    zone: impl Prepared<Zone>,
) -> Result<f64> {
    let text = string(FUNCTION, "in", text)?;
    parse(text, &*format.prepared(FUNCTION)?, &*zone.prepared(FUNCTION)?)
}

#[expect(clippy::cast_precision_loss, reason = "ten thousand years of milliseconds are exact")]
fn parse(text: &str, format: &ReadingFormat, zone: &Zone) -> Result<f64> {
    let reading = Reading { function: FUNCTION, what: "a time", text };
    let since_1970 = match format.layout.as_ref().and_then(|layout| layout.read(text)) {
        Some((local, offset)) => zone.instant(local, offset),
        None if !text.is_ascii() && text.contains(NO_BREAK_SPACES) => {
            return parse(&text.replace(NO_BREAK_SPACES, " "), format, zone);
        }
        None if format.spellings.is_empty() => by_standard(reading, zone)?,
        None => by_format(reading, &format.spellings, zone)?,
    };
    let microseconds =
        since_1970.as_secs() * 1_000_000 + i64::from(since_1970.subsec_nanos().div_euclid(1000));
    let (whole, rest) = (microseconds.div_euclid(1000), microseconds.rem_euclid(1000));
    Ok(if rest == 0 { whole as f64 } else { microseconds as f64 / 1000.0 })
}
