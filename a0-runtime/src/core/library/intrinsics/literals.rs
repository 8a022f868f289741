//! Making values, as constants too.

use crate::value::{Buffer, Number, StaticKeys, Value};

#[inline]
pub const fn number(number: f64) -> Value {
    Value::float(number)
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

/// Whether the value is a double, and not an exact 64-bit integer or something else.
pub fn is_float(value: &Value) -> bool {
    value.as_float().is_some()
}

/// [`text`] for a literal that is all ASCII.
#[inline]
pub const fn ascii(text: &'static str) -> Value {
    Value::static_ascii(text)
}
