//! The types that can be read in place. Each gives what serde would make of it.

use super::scalar::Scalar;
use std::borrow::Cow;
use std::collections::{BTreeSet, HashSet};
use std::rc::Rc;
use std::sync::Arc;

/// A struct that derives `Fields`, behind any pointers and options.
pub trait Fields {
    /// The struct itself.
    type Struct;
    /// A struct with a [`Getter`] for each field, under the name that programs use.
    type Names;
    /// Those getters.
    const NAMES: Self::Names;

    /// The struct, unless an option is empty.
    fn fields(&self) -> Option<&Self::Struct>;
}

/// Says that a [`Fields::Names`] has the field with this number. A bound can have a message of its own, so
/// its error can name a place in an `.a0` file, which rustc's error for an unknown field cannot.
pub trait HasField<const NUMBER: u64> {}

/// The way from a struct to one of its fields.
pub struct Getter<S, T: ?Sized>(pub(super) Option<Get<S, T>>);

/// It gives nothing for a field that serde would skip.
type Get<S, T> = fn(&S) -> Option<&T>;

impl<S, T: ?Sized> Getter<S, T> {
    /// For a field whose value only serde knows.
    pub const BY_SERDE: Self = Self(None);

    /// For one that is serialised as it lies.
    pub const fn new(get: Get<S, T>) -> Self {
        Self(Some(get))
    }
}

/// Items in a row, behind any pointers and options.
pub trait Listed {
    /// The type of each.
    type Item;

    /// The items, unless an option is empty.
    fn items(&self) -> Option<&[Self::Item]>;
}

/// A number, a boolean or a string, behind any pointers and options.
pub trait Plain {
    /// Whether a `Value` of it may take a copy.
    const IS_TEXT: bool;

    /// Its content.
    fn scalar(&self) -> Scalar<'_>;
}

/// A string, or a collection of [`Plain`] items, behind any pointers and options.
pub trait Searched {
    /// Whether `text` is a part of the string, or one of the items.
    fn has(&self, text: &str) -> bool;
}

macro_rules! wrappers {
    ($([$($bounds:tt)*] $wrapper:ty => |$outer:ident| $inner:expr;)*) => {$(
        impl<T: Fields $($bounds)*> Fields for $wrapper {
            type Struct = T::Struct;
            type Names = T::Names;
            const NAMES: Self::Names = T::NAMES;

            #[inline(always)]
            fn fields(&self) -> Option<&Self::Struct> {
                let $outer = self;
                $inner.and_then(T::fields)
            }
        }

        impl<T: Listed $($bounds)*> Listed for $wrapper {
            type Item = T::Item;

            #[inline(always)]
            fn items(&self) -> Option<&[Self::Item]> {
                let $outer = self;
                $inner.and_then(T::items)
            }
        }

        impl<T: Plain $($bounds)*> Plain for $wrapper {
            const IS_TEXT: bool = T::IS_TEXT;

            #[inline(always)]
            fn scalar(&self) -> Scalar<'_> {
                let $outer = self;
                $inner.map_or(Scalar::Null, T::scalar)
            }
        }

        impl<T: Searched $($bounds)*> Searched for $wrapper {
            #[inline(always)]
            fn has(&self, text: &str) -> bool {
                let $outer = self;
                $inner.is_some_and(|inner| inner.has(text))
            }
        }
    )*};
}

wrappers! {
    [+ ?Sized] &T => |pointer| Some(&**pointer);
    [+ ?Sized] &mut T => |pointer| Some(&**pointer);
    [+ ?Sized] Box<T> => |pointer| Some(&**pointer);
    [+ ?Sized] Rc<T> => |pointer| Some(&**pointer);
    [+ ?Sized] Arc<T> => |pointer| Some(&**pointer);
    [+ ?Sized + ToOwned] Cow<'_, T> => |pointer| Some(&**pointer);
    [] Option<T> => |option| option.as_ref();
}

macro_rules! rows {
    ($([$($generics:tt)*] $row:ty),*) => {$(
        impl<$($generics)*> Listed for $row {
            type Item = T;

            #[inline(always)]
            fn items(&self) -> Option<&[T]> {
                Some(self)
            }
        }
    )*};
}

rows!([T] [T], [T] Vec<T>, [T, const N: usize] [T; N]);

macro_rules! searched {
    ($([$($generics:tt)*] $source:ty => $has:ident),*) => {$(
        impl<$($generics)*> Searched for $source {
            #[inline(always)]
            fn has(&self, text: &str) -> bool {
                $has(self, text)
            }
        }
    )*};
}

#[inline(always)]
fn has_part(whole: &str, part: &str) -> bool {
    whole.contains(part)
}

#[inline(always)]
fn has_item<'a, T: Plain + 'a>(items: impl IntoIterator<Item = &'a T>, text: &str) -> bool {
    items.into_iter().any(|item| item.scalar().is_text(|own| own == text))
}

searched! {
    [] str => has_part, [] String => has_part,
    [T: Plain] [T] => has_item, [T: Plain] Vec<T> => has_item, [T: Plain, const N: usize] [T; N] => has_item,
    [T: Plain] BTreeSet<T> => has_item, [T: Plain, S] HashSet<T, S> => has_item
}

macro_rules! plain {
    ($($($source:ty),+ => $is_text:literal, |$value:ident| $scalar:expr;)*) => {$($(
        impl Plain for $source {
            const IS_TEXT: bool = $is_text;

            #[inline(always)]
            fn scalar(&self) -> Scalar<'_> {
                let $value = self;
                $scalar
            }
        }
    )+)*};
}

plain! {
    bool => false, |value| Scalar::Boolean(*value);
    u8, u16 => false, |value| Scalar::Small(u32::from(*value));
    u32 => false, |value| Scalar::Small(*value);
    u64 => false, |value| Scalar::Unsigned(*value);
    usize => false, |value| Scalar::Unsigned(*value as u64);
    i8, i16, i32 => false, |value| Scalar::Signed(i64::from(*value));
    i64 => false, |value| Scalar::Signed(*value);
    isize => false, |value| Scalar::Signed(*value as i64);
    f64 => false, |value| Scalar::Float(*value);
    f32 => false, |value| Scalar::Float(crate::Value::from(*value).float_unchecked());
    str, String => true, |text| Scalar::Text(text);
}
