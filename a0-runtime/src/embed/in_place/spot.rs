//! A place in a Rust value, whose type decides which steps lead on from it.

use super::shapes::{Fields, Listed, Plain};
use super::steps::{Leaf, List, Record};
use crate::embed::splice::Spliceable;
use crate::error::Result;
use crate::json::Projection;
use crate::value::{NULL, Value};
use std::ops::Deref;

/// What is at a place.
pub(super) enum Held<'a, T: ?Sized> {
    Rust(&'a T),
    /// It is, or lies in, a `Value`.
    Value(&'a Value),
    /// An empty option or a skipped field is on the way.
    Absent,
    /// A step on the way needs serde.
    Hidden,
}

impl<'a, T: ?Sized> Held<'a, T> {
    #[inline]
    pub fn then<U: ?Sized>(self, step: impl FnOnce(&'a T) -> Option<&'a U>) -> Held<'a, U> {
        match self {
            Self::Rust(rust) => step(rust).map_or(Held::Absent, Held::Rust),
            Self::Value(value) => Held::Value(value),
            Self::Absent => Held::Absent,
            Self::Hidden => Held::Hidden,
        }
    }

    /// After a step that only a `Value` allows.
    #[inline]
    pub fn hidden<U: ?Sized>(self) -> Held<'a, U> {
        if let Self::Value(value) = self { Held::Value(value) } else { Held::Hidden }
    }

    #[inline]
    pub fn is_open(self) -> bool {
        !matches!(self, Self::Hidden)
    }
}

/// Rust looks for a method here first, where it exists only for a type that can be read in place, and
/// then on what this dereferences to.
pub struct Spot<'a, T: ?Sized>(Opaque<'a, T>);

/// The same, of any other type.
pub struct Opaque<'a, T: ?Sized>(Held<'a, T>);

macro_rules! copies {
    ($($name:ident),*) => {$(
        impl<T: ?Sized> Copy for $name<'_, T> {}

        #[expect(clippy::expl_impl_clone_on_copy, reason = "a derived one would ask the same of `T`")]
        impl<T: ?Sized> Clone for $name<'_, T> {
            #[inline]
            fn clone(&self) -> Self {
                *self
            }
        }
    )*};
}

copies!(Held, Spot, Opaque);

impl<'a, T: ?Sized> Deref for Spot<'a, T> {
    type Target = Opaque<'a, T>;

    #[inline]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<'a, T: ?Sized> Spot<'a, T> {
    #[inline]
    pub(super) fn new(held: Held<'a, T>) -> Self {
        Self(Opaque(held))
    }

    #[inline]
    pub(crate) fn of_rust(rust: &'a T) -> Self {
        Self::new(Held::Rust(rust))
    }

    #[inline]
    pub(crate) fn of_value(value: &'a Value) -> Self {
        Self::new(Held::Value(value))
    }

    /// The same without its data, so that only the types decide where steps from it lead.
    #[inline]
    #[must_use]
    pub fn probe(self) -> Self {
        Self::new(if let Held::Value(_) = self.0.0 { Held::Value(&NULL) } else { Held::Absent })
    }

    /// Whether the way here needs no serde.
    #[inline]
    #[must_use]
    pub fn is_open(self) -> bool {
        self.0.0.is_open()
    }

    /// What is `read` of it, as a `Value`. A new one lives in `room`.
    ///
    /// # Errors
    /// As `to_value`.
    #[inline]
    pub fn value(self, read: &'static Projection, room: &'a mut Option<Value>) -> Result<&'a Value>
    where
        T: Spliceable,
    {
        Ok(match self.0.0 {
            Held::Rust(rust) => room.insert(rust.convert(read)?),
            Held::Value(value) => value,
            Held::Absent | Held::Hidden => const { &Value::NULL },
        })
    }

    /// Itself if the steps from it are open, or else the place of its [`Self::value`].
    ///
    /// # Errors
    /// As `to_value`.
    #[inline]
    pub fn opened(self, is_open: bool, read: &'static Projection, room: &'a mut Option<Value>) -> Result<Self>
    where
        T: Spliceable,
    {
        if is_open { Ok(self) } else { self.value(read, room).map(Self::of_value) }
    }
}

impl<'a, T: ?Sized + Fields> Spot<'a, T> {
    /// The struct here. `Any` is for the other method of this name.
    #[inline]
    #[must_use]
    pub fn record<Any>(&self) -> Record<'a, T::Struct, T::Names> {
        Record { held: self.0.0.then(T::fields), names: Some(T::NAMES) }
    }
}

impl<'a, T: ?Sized + Listed> Spot<'a, T> {
    /// The items here.
    #[inline]
    #[must_use]
    pub fn list(&self) -> List<'a, T::Item> {
        List(self.0.0.then(T::items))
    }
}

impl<'a, T: ?Sized + Plain> Spot<'a, T> {
    /// The number, boolean or string here.
    #[inline]
    #[must_use]
    pub fn leaf(&self) -> Leaf<'a, T> {
        Leaf(self.0.0)
    }
}

impl<'a, T: ?Sized> Opaque<'a, T> {
    /// A record that may have any field. `Any` has a getter for each name in the program.
    #[inline]
    #[must_use]
    pub fn record<Any>(&self) -> Record<'a, Value, Any> {
        Record { held: self.0.hidden(), names: None }
    }

    /// A list of anything.
    #[inline]
    #[must_use]
    pub fn list(&self) -> List<'a, Value> {
        List(self.0.hidden())
    }

    /// Anything.
    #[inline]
    #[must_use]
    pub fn leaf(&self) -> Leaf<'a, bool> {
        Leaf(self.0.hidden())
    }
}
