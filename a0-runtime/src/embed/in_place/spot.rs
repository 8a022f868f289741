//! A place in a Rust value, whose type decides which steps lead on from it.

use super::shapes::{Fields, Listed, Plain, Searched};
use super::steps::{Leaf, List, Record, Search};
use crate::embed::splice::Spliceable;
use crate::error::Result;
use crate::json::Projection;
use crate::value::Value;
use std::marker::PhantomData;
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
    #[inline(always)]
    pub fn then<U: ?Sized>(self, step: impl FnOnce(&'a T) -> Option<&'a U>) -> Held<'a, U> {
        match self {
            Self::Rust(rust) => step(rust).map_or(Held::Absent, Held::Rust),
            Self::Value(value) => Held::Value(value),
            Self::Absent => Held::Absent,
            Self::Hidden => Held::Hidden,
        }
    }

    /// After a step that only a `Value` allows.
    #[inline(always)]
    pub fn hidden<U: ?Sized>(self) -> Held<'a, U> {
        if let Self::Value(value) = self { Held::Value(value) } else { Held::Hidden }
    }

    #[inline(always)]
    pub fn is_open(self) -> bool {
        !matches!(self, Self::Hidden)
    }
}

/// Rust looks for a method here first, where it exists only for a type that can be read in place, and
/// then on what this dereferences to.
pub struct Spot<'a, T: ?Sized>(Opaque<'a, T>);

/// The same, of any other type.
pub struct Opaque<'a, T: ?Sized>(Held<'a, T>);

/// The type of a place. It has no size, so what follows from it is a constant wherever it is asked.
pub struct Probe<T: ?Sized>(PhantomData<fn(&T)>);

impl<T: ?Sized> Probe<T> {
    /// A place of this type without data, so that only types decide where the steps from it lead.
    #[inline(always)]
    #[must_use]
    #[expect(clippy::unused_self, reason = "generated code cannot name the type")]
    pub fn spot<'a>(self) -> Spot<'a, T> {
        Spot::new(Held::Absent)
    }
}

macro_rules! copies {
    ($($name:ty),*) => {$(
        impl<T: ?Sized> Copy for $name {}

        #[allow(clippy::expl_impl_clone_on_copy, reason = "a derived one would ask the same of `T`")]
        impl<T: ?Sized> Clone for $name {
            #[inline(always)]
            fn clone(&self) -> Self {
                *self
            }
        }
    )*};
}

copies!(Held<'_, T>, Spot<'_, T>, Opaque<'_, T>, Probe<T>);

impl<'a, T: ?Sized> Deref for Spot<'a, T> {
    type Target = Opaque<'a, T>;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<'a, T: ?Sized> Spot<'a, T> {
    #[inline(always)]
    pub(super) fn new(held: Held<'a, T>) -> Self {
        Self(Opaque(held))
    }

    #[inline(always)]
    pub(crate) fn of_rust(rust: &'a T) -> Self {
        Self::new(Held::Rust(rust))
    }

    #[inline(always)]
    pub(crate) fn of_value(value: &'a Value) -> Self {
        Self::new(Held::Value(value))
    }

    /// Its type alone.
    #[inline(always)]
    #[must_use]
    pub fn probe(self) -> Probe<T> {
        Probe(PhantomData)
    }

    /// Itself, once [`Self::opened`] has seen `is_open`. Said again where it is read, that rules out the other form.
    #[inline(always)]
    #[must_use]
    pub fn known(self, is_open: bool) -> Self {
        Self::new(match (self.0.0, is_open) {
            (held @ Held::Rust(_), true) | (held @ Held::Value(_), false) => held,
            _ => Held::Absent,
        })
    }

    /// Whether the way here needs no serde.
    #[inline(always)]
    #[must_use]
    pub fn is_open(self) -> bool {
        self.0.0.is_open()
    }

    /// What is `read` of it, as a `Value`. A new one lives in `room`.
    ///
    /// # Errors
    /// As `to_value`.
    #[inline(always)]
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
    #[inline(always)]
    pub fn opened(self, is_open: bool, read: &'static Projection, room: &'a mut Option<Value>) -> Result<Self>
    where
        T: Spliceable,
    {
        if is_open { Ok(self) } else { self.value(read, room).map(Self::of_value) }
    }
}

impl<'a, T: ?Sized + Fields> Spot<'a, T> {
    /// The struct here. `Any` is for the other method of this name.
    #[inline(always)]
    #[must_use]
    pub fn record<Any>(&self) -> Record<'a, T::Struct, T::Names> {
        Record { held: self.0.0.then(T::fields), names: Some(T::NAMES) }
    }
}

impl<'a, T: ?Sized + Listed> Spot<'a, T> {
    /// The items here.
    #[inline(always)]
    #[must_use]
    pub fn list(&self) -> List<'a, T::Item> {
        List(self.0.0.then(T::items))
    }
}

impl<'a, T: ?Sized + Plain> Spot<'a, T> {
    /// The number, boolean or string here.
    #[inline(always)]
    #[must_use]
    pub fn leaf(&self) -> Leaf<'a, T> {
        Leaf(self.0.0)
    }
}

impl<'a, T: ?Sized + Searched> Spot<'a, T> {
    /// The string or the collection here.
    #[inline(always)]
    #[must_use]
    pub fn search(&self) -> Search<'a, T> {
        Search(self.0.0)
    }
}

impl<'a, T: ?Sized> Opaque<'a, T> {
    /// Anything to look in.
    #[inline(always)]
    #[must_use]
    pub fn search(&self) -> Search<'a, str> {
        Search(self.0.hidden())
    }

    /// A record that may have any field. `Any` has a getter for each name in the program.
    #[inline(always)]
    #[must_use]
    pub fn record<Any>(&self) -> Record<'a, Value, Any> {
        Record { held: self.0.hidden(), names: None }
    }

    /// A list of anything.
    #[inline(always)]
    #[must_use]
    pub fn list(&self) -> List<'a, Value> {
        List(self.0.hidden())
    }

    /// Anything.
    #[inline(always)]
    #[must_use]
    pub fn leaf(&self) -> Leaf<'a, bool> {
        Leaf(self.0.hidden())
    }
}
