//! Checking the kinds of arguments, and weighing the work on them.

use super::mistakes::unsuitable;
use crate::error::{Error, Result};
use crate::value::{NumberText, Operand, Record, Value, View};

/// A list.
#[inline]
pub fn list<'a>(function: &str, parameter: &str, value: &'a Value) -> Result<&'a [Value]> {
    value.as_list().ok_or_else(|| Error::argument(function, parameter, "a list", value))
}

/// A string.
#[inline]
pub fn string<'a>(function: &str, parameter: &str, value: &'a Value) -> Result<&'a str> {
    value.as_str().ok_or_else(|| Error::argument(function, parameter, "a string", value))
}

/// A record.
#[inline]
pub fn record<'a>(function: &str, parameter: &str, value: &'a Value) -> Result<Record<'a>> {
    value.as_record().ok_or_else(|| Error::argument(function, parameter, "a record", value))
}

/// A number, as a double.
#[inline]
pub fn number(function: &str, parameter: &str, value: &Value) -> Result<f64> {
    value.as_f64().ok_or_else(|| Error::argument(function, parameter, "a number", value))
}

/// A boolean that is `false` when it is left out.
#[inline]
pub fn flag(function: &str, parameter: &str, value: &Value) -> Result<bool> {
    let flag = if value.is_null() { Some(false) } else { value.as_bool() };
    flag.ok_or_else(|| Error::argument(function, parameter, "a boolean", value))
}

/// A string that may be left out.
#[inline]
pub fn optional_string<'a>(function: &str, parameter: &str, value: &'a Value) -> Result<Option<&'a str>> {
    if value.is_null() { Ok(None) } else { string(function, parameter, value).map(Some) }
}

/// A whole number, saturated.
#[inline]
#[expect(clippy::cast_possible_truncation, reason = "the cast saturates, as it should")]
pub fn integer(function: &str, parameter: &str, value: &Value) -> Result<isize> {
    if let Some(whole) = value.integer().and_then(|whole| isize::try_from(whole).ok()) {
        return Ok(whole);
    }
    match value.as_f64() {
        Some(float) if float.fract() == 0.0 => Ok(float as isize),
        _ => Err(unsuitable(function, parameter, "a whole number", value)),
    }
}

/// A whole number that is not negative, saturated.
#[inline]
pub fn count(function: &str, parameter: &str, value: &Value) -> Result<usize> {
    usize::try_from(integer(function, parameter, value)?)
        .map_err(|_| unsuitable(function, parameter, "a whole number from 0 up", value))
}

/// The key that `value` stands for, as a computed key does.
#[inline]
pub fn key(function: &str, value: &Value) -> Result<Value> {
    match value.view() {
        View::String(_) => Ok(value.clone()),
        View::Number(_) if let Some(digits) = value.as_digits() => Ok(Value::text(digits)),
        View::Number(number) => Ok(Value::text(NumberText::default().format(number))),
        View::Boolean(boolean) => Ok(Value::text(if boolean { "true" } else { "false" })),
        _ => Err(unsuitable(function, "key", "a string, a number or a boolean", value)),
    }
}

/// The steps to count for comparing, hashing or printing `value`. Work inside a list or record
/// counts its own steps, but reads the clock only after thousands of them.
#[inline]
#[must_use]
pub fn weight(value: &Value) -> usize {
    match value.as_str() {
        Some(text) => 1 + text.len() / 64,
        None if value.as_list().is_some() || value.as_record().is_some() => 128,
        None => 1 + value.as_digits().map_or(0, str::len) / 64,
    }
}
