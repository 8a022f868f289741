//! Checking the kinds of arguments, and weighing the work on them.

use crate::error::{Error, Result};
use crate::value::{Record, Value};

#[inline]
pub fn list<'a>(function: &str, parameter: &str, value: &'a Value) -> Result<&'a [Value]> {
    value.as_list().ok_or_else(|| Error::argument(function, parameter, "a list", value))
}

#[inline]
pub fn string<'a>(function: &str, parameter: &str, value: &'a Value) -> Result<&'a str> {
    value.as_str().ok_or_else(|| Error::argument(function, parameter, "a string", value))
}

#[inline]
pub fn record<'a>(function: &str, parameter: &str, value: &'a Value) -> Result<Record<'a>> {
    value.as_record().ok_or_else(|| Error::argument(function, parameter, "a record", value))
}

/// The steps to count for comparing, hashing or printing `value`. Work inside a list or record
/// counts its own steps, but reads the clock only after thousands of them.
#[inline]
pub fn weight(value: &Value) -> usize {
    match value.as_str() {
        Some(text) => 1 + text.len() / 64,
        None if value.as_list().is_some() || value.as_record().is_some() => 128,
        None => 1,
    }
}
