//! What lies at the end of a path, before it is a `Value`.

use crate::error::Result;
use crate::value::{Kind, Number, Value};

/// Up to here, a double holds every integer.
pub(super) const EXACT: u64 = 1 << 53;

/// A Rust type fixes the variant, so once the code is inlined nothing asks which it is.
#[derive(Clone, Copy)]
pub enum Scalar<'a> {
    /// `null`.
    Null,
    /// A boolean.
    Boolean(bool),
    /// An integer that no list has enough of to overflow a sum.
    Small(u32),
    /// Any other unsigned integer.
    Unsigned(u64),
    /// A signed integer.
    Signed(i64),
    /// A double.
    Float(f64),
    /// A string.
    Text(&'a str),
    /// A list, a record or a vast integer, of which only the kind is known.
    Other(Kind),
}

impl<'a> Scalar<'a> {
    #[inline(always)]
    pub(super) fn of(value: &'a Value) -> Self {
        match (value.as_float(), value.as_bool(), value.as_str()) {
            (Some(float), ..) => Self::Float(float),
            (_, Some(boolean), _) => Self::Boolean(boolean),
            (.., Some(text)) => Self::Text(text),
            _ if value.is_null() => Self::Null,
            _ => Self::Other(value.kind()),
        }
    }

    /// A value of the same kind and truth, which is this one unless that would take a copy.
    #[inline(always)]
    pub(super) fn outline(self) -> Value {
        match self {
            Self::Null => Value::NULL,
            Self::Boolean(boolean) => boolean.into(),
            Self::Small(integer) => integer.into(),
            Self::Unsigned(integer) => integer.into(),
            Self::Signed(integer) => integer.into(),
            Self::Float(float) => float.into(),
            Self::Text("") => const { Value::static_text("") },
            Self::Text(_) => const { Value::static_text("text") },
            Self::Other(Kind::List) => const { Value::static_list(&[]) },
            Self::Other(Kind::Record) => const { Value::empty_record() },
            Self::Other(_) => Number::Positive(u64::MAX).value(),
        }
    }

    /// The value of a [`Plain`](super::Plain) type.
    #[inline(always)]
    pub(super) fn value(self) -> Result<Value> {
        match self {
            Self::Text(text) => Ok(crate::limits::check_bytes(text.len()).map(|()| text.into())?),
            _ => Ok(self.outline()),
        }
    }

    /// Its kind.
    #[inline(always)]
    #[must_use]
    pub fn kind(self) -> Kind {
        match self {
            Self::Null => Kind::Null,
            Self::Boolean(_) => Kind::Boolean,
            Self::Small(_) | Self::Unsigned(_) | Self::Signed(_) | Self::Float(_) => Kind::Number,
            Self::Text(_) => Kind::String,
            Self::Other(kind) => kind,
        }
    }

    /// Whether a condition would take it as true.
    #[inline(always)]
    #[must_use]
    pub fn is_truthy(self) -> bool {
        match self {
            Self::Unsigned(integer) => integer != 0,
            Self::Signed(integer) => integer != 0,
            _ => self.outline().is_truthy(),
        }
    }

    /// Whether it is a string that `passes`.
    #[inline(always)]
    pub fn is_text(self, passes: impl FnOnce(&str) -> bool) -> bool {
        matches!(self, Self::Text(text) if passes(text))
    }
}
