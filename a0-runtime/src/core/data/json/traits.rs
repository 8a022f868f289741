//! JSON as the text form of a value.

use super::{Layout, Projection, read, writer};
use crate::error::{Code, Error};
use crate::limits;
use crate::value::Value;
use std::fmt;
use std::str::FromStr;

/// Reads strict JSON, and keeps integers exact if they fit 64 bits. A mistake is `E_IO`, with its
/// line and column in the message. Text above 1 GiB, or nested above 1,000 levels, is `E_LIMIT`.
///
/// ```
/// let order: a0_runtime::Value = r#"{ "id": 18446744073709551615 }"#.parse()?;
/// assert_eq!(order["id"].as_u64(), Some(u64::MAX));
/// # Ok::<(), a0_runtime::Error>(())
/// ```
impl FromStr for Value {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        limits::check_bytes(text.len())?;
        read(text, &Projection::All).map_err(|failure| {
            failure.into_error(|syntax| Error::new(Code::Io, format!("invalid JSON {syntax}")))
        })
    }
}

/// Compact JSON; with `{:#}`, indented by two. NaN and the infinities are `null`.
///
/// ```
/// let tags = a0_runtime::Value::from(["new"]);
/// assert_eq!(format!("{tags}"), r#"["new"]"#);
/// assert_eq!(format!("{tags:#}"), "[\n  \"new\"\n]");
/// ```
impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let layout = if formatter.alternate() { Layout::Indented } else { Layout::Compact };
        writer::in_pieces(self, layout, |piece| {
            formatter.write_str(str::from_utf8(piece).map_err(|_| fmt::Error)?)
        })
    }
}

/// As [`Display`](fmt::Display).
impl fmt::Debug for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
