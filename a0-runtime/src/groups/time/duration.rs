//! Lengths of time. `jiff` reads neither `"1.5d"` nor `"1.5h30m"`, and does not say where a mistake is.

use super::NO_BREAK_SPACES;
use crate::__private::support::arguments::string;
use crate::__private::support::{Pace, Reading, Result, Value};

const SECOND: u64 = 1_000_000_000;
const MINUTE: u64 = 60 * SECOND;
const HOUR: u64 = 60 * MINUTE;
const DAY: u64 = 24 * HOUR;

/// Units with their nanoseconds, and how an error names them.
type Units = (&'static [(&'static str, u64)], &'static str);

const SHORT: Units = (
    &[
        ("ns", 1),
        ("us", 1000),
        ("µs", 1000),
        ("ms", 1_000_000),
        ("s", SECOND),
        ("m", MINUTE),
        ("h", HOUR),
        ("d", DAY),
        ("w", 7 * DAY),
    ],
    "one of the units ns, us, ms, s, m, h, d and w",
);
const ISO_DATE: Units =
    (&[("W", 7 * DAY), ("D", DAY)], "`W` or `D`, as years and months have no fixed length");
const ISO_TIME: Units = (&[("H", HOUR), ("M", MINUTE), ("S", SECOND)], "`H`, `M` or `S`");

/// `time.duration`.
#[expect(clippy::cast_precision_loss, reason = "the result is a double")]
pub fn time_duration(text: &Value) -> Result<f64> {
    let text = string("time.duration", "in", text)?;
    let reading = Reading { function: "time.duration", what: "a duration", text };
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let (mut rest, mut units) = unsigned.strip_prefix('P').map_or((unsigned, SHORT), |rest| (rest, ISO_DATE));
    let (mut nanoseconds, mut pace) = (0_u128, Pace::default());
    loop {
        pace.steps(8)?;
        if let Some(time) = rest.strip_prefix('T').filter(|_| units == ISO_DATE) {
            (rest, units) = (time, ISO_TIME);
        }
        let start = text.len() - rest.len();
        let (whole, after) = digits(rest);
        let (fraction, after) = after.strip_prefix('.').map_or(("", after), digits);
        if whole.is_empty() && fraction.is_empty() {
            return Err(reading.expected(start, "a number"));
        }
        let unit = units.0.iter().find_map(|(name, size)| Some((*size, after.strip_prefix(name)?)));
        let unit = unit.filter(|(_, after)| units != SHORT || !after.starts_with(char::is_alphabetic));
        let (size, after) = unit.ok_or_else(|| reading.expected(text.len() - after.len(), units.1))?;
        nanoseconds = amount(whole, fraction, size.into())
            .and_then(|amount| nanoseconds.checked_add(amount))
            .ok_or_else(|| reading.mistake_at(start, &"expected a smaller number"))?;
        if after.is_empty() {
            let milliseconds = match nanoseconds % 1_000_000 {
                0 => (nanoseconds / 1_000_000) as f64,
                _ => nanoseconds as f64 / 1e6,
            };
            return Ok(if text.starts_with('-') { -milliseconds } else { milliseconds });
        }
        rest = if units == SHORT {
            after.trim_start_matches(|next| next == ' ' || NO_BREAK_SPACES.contains(&next))
        } else {
            after
        };
    }
}

fn digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

/// In integers, so that `"1.1s"` is exactly 1100.
fn amount(whole: &str, fraction: &str, unit: u128) -> Option<u128> {
    let part = fraction.bytes().rev().fold(0, |later, digit| (u128::from(digit - b'0') * unit + later) / 10);
    let whole: u128 = if whole.is_empty() { 0 } else { whole.parse().ok()? };
    whole.checked_mul(unit)?.checked_add(part)
}
