//! Making values, as constants too, and unwrapping those of a known kind.

use crate::value::{Buffer, Number, StaticKeys, Value};

#[inline]
pub const fn number(number: f64) -> Value {
    Value::float(number)
}

#[inline]
pub fn integer(number: i64) -> Value {
    Value::float(super::float(number))
}

#[inline]
pub fn character(character: char) -> Value {
    Value::of_character(character)
}

#[inline]
pub fn or_null<T>(option: Option<T>, boxed: impl FnOnce(T) -> Value) -> Value {
    option.map_or(Value::NULL, boxed)
}

#[inline]
pub fn as_integer(number: &Value) -> i64 {
    crate::value::truncated(number.float_unchecked())
}

#[inline]
pub fn as_character(text: &Value) -> char {
    text.character(0).unwrap_or_default()
}

pub const fn signed(integer: i64) -> Value {
    Number::signed(integer).value()
}

pub const fn unsigned(integer: u64) -> Value {
    Number::unsigned(integer).value()
}

#[inline]
pub const fn boolean(boolean: bool) -> Value {
    Value::boolean(boolean)
}

#[inline]
pub const fn text(text: &'static str) -> Value {
    Value::static_text(text)
}

#[inline]
pub const fn static_list(items: &'static [Value]) -> Value {
    Value::static_list(items)
}

#[inline]
pub const fn empty_record() -> Value {
    Value::empty_record()
}

#[inline]
pub fn list<const N: usize>(items: [Value; N]) -> Value {
    Buffer::from(items).into()
}

#[inline]
pub fn record<const N: usize>(keys: &'static StaticKeys<N>, values: [Value; N]) -> Value {
    Value::literal_record(keys, values)
}

/// The double in a value that is known to hold one.
#[inline]
pub fn as_float(number: &Value) -> f64 {
    debug_assert!(is_float(number));
    number.float_unchecked()
}

/// The double that arithmetic uses for a value that is known to be a number.
#[inline]
pub fn as_rounded(number: &Value) -> f64 {
    number.as_float().unwrap_or_else(|| rounded(&number.alias()))
}

#[cold]
fn rounded(number: &Value) -> f64 {
    number.as_f64().unwrap_or(f64::NAN)
}

#[inline]
pub fn as_boolean(boolean: &Value) -> bool {
    boolean.as_bool() == Some(true)
}

/// Whether the value is a double, and not an exact 64-bit integer or something else.
pub fn is_float(value: &Value) -> bool {
    value.as_float().is_some()
}

/// [`text`] for a literal that is all ASCII.
#[inline]
pub const fn ascii(text: &'static str) -> Value {
    Value::static_ascii(text)
}
