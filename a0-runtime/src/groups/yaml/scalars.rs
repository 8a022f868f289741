//! What a scalar means under YAML 1.2's core schema.

use crate::__private::stdlib::decimal;
use crate::__private::support::{Kind, Value};
use granit_parser::{ScalarStyle, Tag};

/// The value, or what its tag expects instead. Under a tag from outside the schema, it is the text.
pub fn resolve(text: &str, style: ScalarStyle, tag: Option<&Tag>) -> Result<Value, &'static str> {
    let (kind, expected) = match tag.and_then(Tag::core_suffix) {
        Some("null") => (Kind::Null, "null after `!!null`"),
        Some("bool") => (Kind::Boolean, "true or false after `!!bool`"),
        Some("int" | "float") => (Kind::Number, "a number after `!!int` or `!!float`"),
        Some("str") => return Ok(text.into()),
        Some(_) => return Err("a collection after `!!map` or `!!seq`"),
        None if !matches!(style, ScalarStyle::Plain { .. }) || tag.is_some() => {
            return Ok(text.into());
        }
        None => return Ok(plain(text).unwrap_or_else(|| text.into())),
    };
    plain(text).filter(|value| value.kind() == kind).ok_or(expected)
}

/// The value of anything but a string.
fn plain(text: &str) -> Option<Value> {
    match text {
        "" | "~" | "null" | "Null" | "NULL" => Some(Value::default()),
        "true" | "True" | "TRUE" => Some(true.into()),
        "false" | "False" | "FALSE" => Some(false.into()),
        ".inf" | ".Inf" | ".INF" | "+.inf" | "+.Inf" | "+.INF" => Some(f64::INFINITY.into()),
        "-.inf" | "-.Inf" | "-.INF" => Some(f64::NEG_INFINITY.into()),
        ".nan" | ".NaN" | ".NAN" => Some(f64::NAN.into()),
        _ if let Some(digits) = text.strip_prefix("0x") => in_radix(digits, 16),
        _ if let Some(digits) = text.strip_prefix("0o") => in_radix(digits, 8),
        _ => decimal(text),
    }
}

fn in_radix(digits: &str, radix: u32) -> Option<Value> {
    let append =
        |number: f64, digit: char| Some(number * f64::from(radix) + f64::from(digit.to_digit(radix)?));
    let rounded =
        digits.chars().try_fold(0.0, append).filter(|number| !digits.is_empty() && number.is_finite())?;
    Some(u64::from_str_radix(digits, radix).map_or(rounded.into(), Value::from))
}
