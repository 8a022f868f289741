//! Conversions between values and Rust's types, in the forms that `serde_json` gives those types.

mod deserializer;
mod fields;
mod keys;
mod mistake;
mod serializer;
mod traits;

use crate::error::Error;
use crate::json::Projection;
use crate::value::Value;

/// Converts anything that implements `Serialize`. Integers of up to 64 bits stay exact.
///
/// ```
/// #[derive(serde::Serialize)]
/// struct Order { id: u64, total: f64 }
///
/// let order = a0_runtime::to_value(&Order { id: u64::MAX, total: 250.0 })?;
/// assert_eq!(order.to_string(), r#"{"id":18446744073709551615,"total":250}"#);
/// # Ok::<(), a0_runtime::Error>(())
/// ```
///
/// # Errors
/// `E_TYPE` for an integer beyond 64 bits, a map key that is no string, number or boolean, or an
/// error of the type's own; `E_LIMIT` past a limit, such as 1,000 levels of nesting. The message and
/// the field `path` of the details say where.
#[inline]
pub fn to_value<T: serde::Serialize + ?Sized>(value: &T) -> Result<Value, Error> {
    to_part(value, &Projection::All)
}

/// The same, but it visits only what is `read`.
#[inline]
pub(crate) fn to_part<T: serde::Serialize + ?Sized>(
    value: &T,
    read: &'static Projection,
) -> Result<Value, Error> {
    value.serialize(serializer::Serializer::new(read)).map_err(Error::from)
}

/// Converts a value to anything that implements `Deserialize`, which may borrow its strings.
///
/// ```
/// #[derive(Debug, serde::Deserialize)]
/// struct Line { count: u8 }
///
/// let lines = r#"[{ "count": 2 }, { "count": 300 }]"#.parse::<a0_runtime::Value>()?;
/// assert_eq!(a0_runtime::from_value::<Line>(&lines[0])?.count, 2);
///
/// let error = a0_runtime::from_value::<Vec<Line>>(&lines).unwrap_err();
/// assert!(error.message().contains("`[1].count`"));
/// # Ok::<(), a0_runtime::Error>(())
/// ```
///
/// # Errors
/// `E_TYPE` if the value does not fit the type; `E_LIMIT` past 1,000 levels of nesting. The message
/// and the field `path` of the details say where.
pub fn from_value<'a, T: serde::Deserialize<'a>>(value: &'a Value) -> Result<T, Error> {
    T::deserialize(deserializer::Deserializer::new(value)).map_err(Error::from)
}

#[cfg(test)]
mod tests;
