//! A place that the program takes for a record, a list or neither. Each may turn out to be something else.
//!
//! An outline has the kind and the truth of what it stands for, which is all that an error says of a wrong operand.

use super::scalar::Scalar;
use super::shapes::{Getter, Plain, Searched};
use super::spot::{Held, Spot};
use crate::error::Result;
use crate::intrinsics::{field, lookup};
use crate::value::{Field, Kind, NULL, Value};

/// A place whose fields are read.
pub struct Record<'a, S, Names> {
    pub(super) held: Held<'a, S>,
    pub(super) names: Option<Names>,
}

/// A place whose items are read or counted.
pub struct List<'a, T>(pub(super) Held<'a, [T]>);

/// The end of a path.
pub struct Leaf<'a, T: ?Sized>(pub(super) Held<'a, T>);

/// A place in which a text is looked for.
pub struct Search<'a, T: ?Sized>(pub(super) Held<'a, T>);

impl<'a, T: ?Sized> Held<'a, T> {
    #[inline(always)]
    fn scalar(self, of_rust: impl FnOnce(&'a T) -> Scalar<'a>) -> Scalar<'a> {
        match self {
            Self::Rust(rust) => of_rust(rust),
            Self::Value(value) => Scalar::of(value),
            Self::Absent | Self::Hidden => Scalar::Null,
        }
    }

    /// Only a value of the `expected` kind is replaced: the program may go on to use any other.
    #[inline(always)]
    fn outline(self, expected: Kind) -> Value {
        match self {
            Self::Value(value) if value.kind() != expected => value.clone(),
            Self::Rust(_) | Self::Value(_) => Scalar::Other(expected).outline(),
            Self::Absent | Self::Hidden => Value::NULL,
        }
    }
}

impl<'a, S, Names> Record<'a, S, Names> {
    /// The place of a field. `pick` names it in Rust, so that rustc refuses one that the struct lacks.
    #[inline(always)]
    pub fn field<T: ?Sized>(self, key: &Field, pick: impl FnOnce(Names) -> Getter<S, T>) -> Spot<'a, T> {
        Spot::new(match (self.held, self.names.and_then(|names| pick(names).0)) {
            (Held::Value(record), _) => Held::Value(lookup(record, key)),
            (held, Some(get)) => held.then(get),
            (_, None) => Held::Hidden,
        })
    }

    /// Whether `.key` is allowed here.
    ///
    /// # Errors
    /// That of `.key` on anything but a record.
    #[inline(always)]
    pub fn check(self, key: &Field) -> Result<()> {
        match self.held {
            Held::Rust(_) => Ok(()),
            Held::Value(value) if value.kind() == Kind::Record => Ok(()),
            Held::Value(value) => field(value, key).map(drop),
            Held::Absent | Held::Hidden => field(&NULL, key).map(drop),
        }
    }

    /// Whether the way here needs no serde.
    #[inline(always)]
    pub fn is_open(&self) -> bool {
        self.held.is_open()
    }

    /// Its kind, for a sum.
    #[inline(always)]
    pub fn scalar(self) -> Scalar<'a> {
        self.held.scalar(|_| Scalar::Other(Kind::Record))
    }

    /// Its outline.
    #[inline(always)]
    pub fn outline(self) -> Value {
        self.held.outline(Kind::Record)
    }
}

impl<'a, T> List<'a, T> {
    /// The place of an item.
    #[inline(always)]
    pub fn item(self, index: usize) -> Spot<'a, T> {
        Spot::new(match self.0.then(|items| items.get(index)) {
            Held::Value(list) => {
                Held::Value(list.as_list().and_then(|items| items.get(index)).unwrap_or(&NULL))
            }
            held => held,
        })
    }

    /// The number of items.
    #[inline(always)]
    pub fn count(self) -> i64 {
        let count = match self.0 {
            Held::Rust(items) => items.len(),
            Held::Value(list) => list.as_list().map_or(0, <[Value]>::len),
            Held::Absent | Held::Hidden => 0,
        };
        i64::try_from(count).unwrap_or(i64::MAX)
    }

    /// Whether the way here needs no serde.
    #[inline(always)]
    pub fn is_open(&self) -> bool {
        self.0.is_open()
    }

    /// Its kind, for a sum.
    #[inline(always)]
    pub fn scalar(self) -> Scalar<'a> {
        self.0.scalar(|_| Scalar::Other(Kind::List))
    }

    /// Its outline.
    #[inline(always)]
    pub fn outline(self) -> Value {
        self.0.outline(Kind::List)
    }
}

impl<'a, T: ?Sized + Plain> Leaf<'a, T> {
    /// Whether the way here needs no serde.
    #[inline(always)]
    pub fn is_open(&self) -> bool {
        self.0.is_open()
    }

    /// Whether, besides, its value takes no copy, so that it may be made again and again.
    #[inline(always)]
    pub fn is_cheap(&self) -> bool {
        !T::IS_TEXT && self.is_open()
    }

    /// Its content.
    #[inline(always)]
    pub fn scalar(self) -> Scalar<'a> {
        self.0.scalar(T::scalar)
    }

    /// Its outline.
    #[inline(always)]
    pub fn outline(self) -> Value {
        if let Held::Value(value) = self.0 { value.clone() } else { self.scalar().outline() }
    }

    /// Its value.
    ///
    /// # Errors
    /// `E_LIMIT` for too long a string.
    #[inline(always)]
    pub fn value(self) -> Result<Value> {
        if let Held::Value(value) = self.0 { Ok(value.clone()) } else { self.scalar().value() }
    }
}

impl<T: ?Sized + Searched> Search<'_, T> {
    /// Whether the way here needs no serde.
    #[inline(always)]
    pub fn is_open(&self) -> bool {
        self.0.is_open()
    }

    /// `contains`, of this text.
    #[inline(always)]
    pub fn has(self, text: &str) -> bool {
        match self.0 {
            Held::Rust(rust) => rust.has(text),
            Held::Value(value) => value_has(value, text),
            Held::Absent | Held::Hidden => false,
        }
    }
}

fn value_has(value: &Value, text: &str) -> bool {
    match (value.as_str(), value.as_list()) {
        (Some(whole), _) => whole.contains(text),
        (_, Some(items)) => items.iter().any(|item| item.as_str() == Some(text)),
        _ => value.get(text).is_some(),
    }
}
