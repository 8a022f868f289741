//! Questions about a value.

use super::arguments::weight;
use crate::context::pace::Pace;
use crate::error::{Error, Result};
use crate::value::{Kind, Value};

/// `contains`. Like `==`, it gives up with `false` once the run's time is up.
#[inline]
#[must_use]
pub fn contains(within: &Value, value: &Value) -> bool {
    match within.as_list().filter(|items| items.len() <= 64 && value.short_text_words().is_some()) {
        Some(items) => items.iter().any(|item| item.has_same_words(value)),
        None => contains_slowly(within, value),
    }
}

fn contains_slowly(within: &Value, value: &Value) -> bool {
    if let Some(text) = within.as_str() {
        value.as_str().is_some_and(|part| text.contains(part))
    } else if let Some(items) = within.as_list() {
        let (mut pace, weight) = (Pace::default(), weight(value));
        items.iter().take_while(|_| pace.has_time_for(weight)).any(|item| item.equals(value))
    } else {
        value.as_str().is_some() && within.lookup(value).is_some()
    }
}

/// `typeof`.
#[must_use]
pub fn type_of(value: &Value) -> Value {
    match value.kind() {
        Kind::Null => const { Value::static_text(Kind::Null.as_str()) },
        Kind::Boolean => const { Value::static_text(Kind::Boolean.as_str()) },
        Kind::Number => const { Value::static_text(Kind::Number.as_str()) },
        Kind::String => const { Value::static_text(Kind::String.as_str()) },
        Kind::List => const { Value::static_text(Kind::List.as_str()) },
        Kind::Record => const { Value::static_text(Kind::Record.as_str()) },
    }
}

/// `to_bool`.
pub fn to_bool(first: &Value, second: &Value) -> Result<bool> {
    let (parameter, value) = if first.is_null() { ("value", second) } else { ("in", first) };
    if matches!(value.kind(), Kind::List | Kind::Record) {
        return Err(Error::argument("to_bool", parameter, "a boolean, a number, a string or null", value));
    }
    let Some(text) = value.as_str() else { return Ok(value.is_truthy()) };
    let is_among = |words: [&str; 4]| words.iter().any(|word| word.eq_ignore_ascii_case(text));
    if is_among(["true", "t", "yes", "y"]) {
        Ok(true)
    } else if is_among(["false", "f", "no", "n"]) {
        Ok(false)
    } else {
        text.parse::<i64>().map(|integer| integer != 0).map_err(|_| {
            let found = super::mistakes::quoted(text);
            Error::function(
                "to_bool",
                format_args!(
                    "needs an integer or one of true, t, yes, y, false, f, no and n, but got {found}"
                ),
            )
        })
    }
}
