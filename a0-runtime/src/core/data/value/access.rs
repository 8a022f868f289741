//! Reading a value from Rust.

use super::layout::{BOOLEAN, DIGITS, FLOAT, LIST, NEGATIVE, NOTHING, POSITIVE, RECORD, SHORT_TEXT, SPARSE};
use super::{NULL, Number, Value};
use std::fmt;
use std::ops::Index;

/// The type of a value, as `typeof` names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// `null`.
    Null,
    /// `true` or `false`.
    Boolean,
    /// A double, or an exact integer.
    Number,
    /// Unicode text.
    String,
    /// Values in order.
    List,
    /// Values under string keys, in the order of insertion.
    Record,
}

impl Kind {
    /// The name that `typeof` gives.
    #[inline]
    #[must_use]
    pub const fn as_str(self) -> &'static str {
        match self {
            Self::Null => "null",
            Self::Boolean => "boolean",
            Self::Number => "number",
            Self::String => "string",
            Self::List => "list",
            Self::Record => "record",
        }
    }

    /// The name as a message uses it, such as "a list".
    #[doc(hidden)]
    #[must_use]
    pub fn described(self) -> String {
        if self == Self::Null { self.to_string() } else { format!("a {self}") }
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.as_str())
    }
}

impl Value {
    /// The value's type.
    #[inline]
    #[must_use]
    pub fn kind(&self) -> Kind {
        match self.form() {
            NOTHING => Kind::Null,
            BOOLEAN => Kind::Boolean,
            FLOAT | NEGATIVE | POSITIVE | DIGITS => Kind::Number,
            LIST => Kind::List,
            RECORD | SPARSE => Kind::Record,
            _ => Kind::String,
        }
    }

    /// Whether the value is `null`.
    #[inline]
    #[must_use]
    pub fn is_null(&self) -> bool {
        self.tag() == NOTHING
    }

    /// Whether `if` takes its first branch: for all but `false`, `null`, `0` and `""`.
    #[inline]
    #[must_use]
    pub fn is_truthy(&self) -> bool {
        match self.tag() {
            NOTHING | BOOLEAN => self.second_word() != 0,
            // Without the sign, only zero has no bits.
            FLOAT => self.second_word() << 1 != 0,
            tag => tag != SHORT_TEXT,
        }
    }

    /// The boolean, if the value is one.
    #[inline]
    #[must_use]
    pub fn as_bool(&self) -> Option<bool> {
        (self.tag() == BOOLEAN).then(|| self.second_word() != 0)
    }

    /// The number as a double, which rounds an integer above 2^53.
    #[inline]
    #[must_use]
    pub fn as_f64(&self) -> Option<f64> {
        self.as_number().map(Number::rounded)
    }

    /// The number, if it is whole and fits an `i64`.
    #[must_use]
    pub fn as_i64(&self) -> Option<i64> {
        self.as_number()?.whole()?.try_into().ok()
    }

    /// The number, if it is whole and fits a `u64`.
    #[must_use]
    pub fn as_u64(&self) -> Option<u64> {
        self.as_number()?.whole()?.try_into().ok()
    }

    /// The field `key`, if the value is a record that has it.
    #[must_use]
    pub fn get(&self, key: &str) -> Option<&Self> {
        self.as_record()?.get(key)
    }
}

/// A record's field; `null` if it is missing, or the value is no record.
impl Index<&str> for Value {
    type Output = Self;

    fn index(&self, key: &str) -> &Self {
        self.get(key).unwrap_or(&NULL)
    }
}

/// A list's item; `null` if it is missing, or the value is no list.
impl Index<usize> for Value {
    type Output = Self;

    #[inline]
    fn index(&self, index: usize) -> &Self {
        self.as_list().and_then(|items| items.get(index)).unwrap_or(&NULL)
    }
}
