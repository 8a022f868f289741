//! Between numbers and text.

use super::rounding::{decimal_places, with_decimals};
use crate::error::{Error, Result};
use crate::stdlib::mistakes::{Reading, unsuitable};
use crate::stdlib::text::text_of;
use crate::value::{Value, View};

/// `to_number`.
#[inline]
pub fn to_number(value: &Value) -> Result<Value> {
    match value.view() {
        View::String(text) => {
            let trimmed = text.trim();
            if trimmed.is_empty() {
                return Ok(Value::NULL);
            }
            decimal(trimmed).ok_or_else(|| not_a_number(text))
        }
        View::Null | View::Number(_) => Ok(value.clone()),
        View::Boolean(boolean) => Ok(Value::float(boolean.into())),
        _ => Err(Error::argument("to_number", "in", "a number, a string, a boolean or null", value)),
    }
}

/// The decimal number that `text` spells, unless it is too large for a double. An integer stays exact if it fits 64 bits.
#[inline]
#[must_use]
pub fn decimal(text: &str) -> Option<Value> {
    match text.parse::<i64>() {
        Ok(0) if text.starts_with('-') => Some(Value::float(-0.0)),
        Ok(integer) => Some(integer.into()),
        // Rust would also read `inf` and `NaN`.
        Err(_) if !text.ends_with(|last: char| last.is_ascii_digit() || last == '.') => None,
        Err(_) => match text.parse::<f64>().ok()? {
            huge if huge.is_infinite() => None,
            large if large > 9e18 => Some(text.parse::<u64>().map_or(Value::float(large), Value::from)),
            float => Some(Value::float(float)),
        },
    }
}

#[cold]
fn not_a_number(text: &str) -> Error {
    fn signed(rest: &str) -> &str {
        rest.strip_prefix(['+', '-']).unwrap_or(rest)
    }
    fn digits(rest: &str) -> &str {
        rest.trim_start_matches(|next: char| next.is_ascii_digit())
    }
    let start = signed(text.trim_start());
    let mut rest = digits(start);
    rest = rest.strip_prefix('.').map_or(rest, digits);
    if start[..start.len() - rest.len()].contains(|next: char| next.is_ascii_digit()) {
        rest = rest.strip_prefix(['e', 'E']).map_or(rest, |exponent| digits(signed(exponent)));
    }
    let reading = Reading { function: "to_number", what: "a decimal number", text };
    if rest.trim_end().is_empty() && text.trim().parse::<f64>().is_ok() {
        return reading.mistake(&"it is too large, as numbers end at about 1.8e308");
    }
    let error = reading.expected(text.len() - rest.len(), "a digit");
    if !rest.starts_with(',') {
        return error;
    }
    error.with_hint(
        "with `str.replace`, drop what separates thousands, and turn a decimal comma into a point".into(),
    )
}

/// `to_string`.
#[inline]
pub fn to_string(value: &Value, digits: &Value) -> Result<Value> {
    if !digits.is_null() {
        let places = decimal_places("to_string", digits)?;
        if let Some(whole) = value.as_digits() {
            return Ok(format!("{whole}{}{}", if places > 0 { "." } else { "" }, "0".repeat(places)).into());
        }
        let number = value
            .as_number()
            .ok_or_else(|| unsuitable("to_string", "in", "a number, for `digits`,", value))?;
        return Ok(Value::text(&with_decimals(number, places)));
    }
    text_of(value)
}
