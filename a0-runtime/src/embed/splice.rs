//! The conversion behind `$` in `a0!`: `Splice::new(&expression).value(read)`, or `.spot()` to read in place.
//!
//! Rust looks for a method on [`Splice`] first, where it exists only for a holder of a value, and
//! then on what `Splice` dereferences to. So a value is borrowed, and all else is converted.

use super::in_place::Spot;
use crate::error::{Result, Site};
use crate::host::Host;
use crate::json::Projection;
use crate::run::Program;
use crate::value::Value;
use std::borrow::Cow;
use std::ops::Deref;
use std::rc::Rc;
use std::sync::Arc;

/// A Rust expression on its way into a program.
pub struct Splice<'a, T: ?Sized>(Converted<'a, T>);

/// The same, if it holds no value.
pub struct Converted<'a, T: ?Sized>(&'a T);

impl<'a, T: ?Sized> Splice<'a, T> {
    /// Borrows the expression.
    #[inline]
    pub fn new(expression: &'a T) -> Self {
        Self(Converted(expression))
    }
}

impl<'a, T: ?Sized + HoldsValue> Splice<'a, T> {
    /// The value, borrowed.
    ///
    /// # Errors
    /// None: the signature is that of [`Converted::value`].
    #[inline]
    pub fn value(&self, _: &'static Projection) -> Result<Cow<'a, Value>> {
        Ok(Cow::Borrowed(self.0.0.held()))
    }

    /// The same, for a program that reads in place.
    #[inline]
    #[must_use]
    pub fn spot(&self) -> Spot<'a, Value> {
        Spot::of_value(self.0.0.held())
    }
}

impl<'a, T: ?Sized> Deref for Splice<'a, T> {
    type Target = Converted<'a, T>;

    #[inline]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<'a, T: ?Sized> Converted<'a, T> {
    /// What is `read` of the expression, as a new value.
    ///
    /// # Errors
    /// As `to_value`.
    #[inline]
    pub fn value(&self, read: &'static Projection) -> Result<Cow<'a, Value>>
    where
        T: Spliceable,
    {
        self.0.convert(read).map(Cow::Owned)
    }

    /// The expression, where it lies.
    #[inline]
    pub fn spot(&self) -> Spot<'a, T> {
        Spot::of_rust(self.0)
    }
}

/// A value behind any number of pointers.
pub trait HoldsValue {
    fn held(&self) -> &Value;
}

impl HoldsValue for Value {
    #[inline]
    fn held(&self) -> &Value {
        self
    }
}

macro_rules! through_pointers {
    ($trait:ident, $method:ident($($argument:ident: $type:ty)?) -> $result:ty: $pointer:ty $(, $rest:ty)*) => {
        #[diagnostic::do_not_recommend]
        impl<T: ?Sized + $trait> $trait for $pointer {
            #[inline]
            fn $method(&self $(, $argument: $type)?) -> $result {
                (**self).$method($($argument)?)
            }
        }
        through_pointers!($trait, $method($($argument: $type)?) -> $result: $($rest),*);
    };
    ($trait:ident, $method:ident($($argument:ident: $type:ty)?) -> $result:ty:) => {};
}

through_pointers!(HoldsValue, held() -> &Value: &T, &mut T, Box<T>, Rc<T>, Arc<T>);

/// What `$` can convert.
#[cfg_attr(
    feature = "serde",
    diagnostic::on_unimplemented(
        message = "`{Self}` cannot be passed to A0, because it does not implement `serde::Serialize`",
        label = "`$` takes a `Value`, or anything that implements `Serialize`",
        note = "add `#[derive(serde::Serialize)]` to the type, or pass the fields that the program needs"
    )
)]
#[cfg_attr(
    not(feature = "serde"),
    diagnostic::on_unimplemented(
        message = "`{Self}` cannot be passed to A0 without the feature `serde` of `a0-runtime`",
        label = "without it, `$` takes a `Value`, a number, a boolean or a string",
        note = "turn the feature on, or build a `Value` with `Value::from`"
    )
)]
pub trait Spliceable {
    /// What is `read` of it.
    ///
    /// # Errors
    /// As `to_value`.
    fn convert(&self, read: &'static Projection) -> Result<Value>;
}

#[cfg(feature = "serde")]
#[diagnostic::do_not_recommend]
impl<T: ?Sized + serde::Serialize> Spliceable for T {
    #[inline]
    fn convert(&self, read: &'static Projection) -> Result<Value> {
        crate::embed::serde::to_part(self, read)
    }
}

/// What `call` can give.
#[cfg_attr(
    feature = "serde",
    diagnostic::on_unimplemented(
        message = "`call` cannot give `{Self}`, because it does not implement `serde::de::DeserializeOwned`"
    )
)]
#[cfg_attr(
    not(feature = "serde"),
    diagnostic::on_unimplemented(
        message = "`call` cannot give `{Self}` without the feature `serde` of `a0-runtime`"
    )
)]
pub trait Returned: Sized {
    /// # Errors
    /// As `from_value`.
    fn from_result(result: Value) -> Result<Self>;
}

#[cfg(feature = "serde")]
#[diagnostic::do_not_recommend]
impl<T: serde::de::DeserializeOwned> Returned for T {
    #[inline]
    fn from_result(result: Value) -> Result<Self> {
        crate::embed::serde::from_value(&result)
    }
}

/// Places the error of a conversion in `call`, which happens outside the run, at `site` of `program`.
///
/// # Errors
/// That of `converted`.
#[inline]
pub fn located<T>(converted: Result<T>, host: &Host<'_>, program: &Program, site: Site) -> Result<T> {
    converted.map_err(|error| error.placed(site).in_files(program.files(host.file)))
}

#[cfg(not(feature = "serde"))]
mod plain {
    use super::{Cow, Projection, Result, Returned, Spliceable, Value};

    impl Returned for Value {
        #[inline]
        fn from_result(result: Value) -> Result<Self> {
            Ok(result)
        }
    }

    macro_rules! plain {
        ($($($source:ty),+ => |$value:ident| $conversion:expr;)*) => {$($(
            #[diagnostic::do_not_recommend]
            impl Spliceable for $source {
                #[inline]
                fn convert(&self, _: &'static Projection) -> Result<Value> {
                    let $value = self;
                    $conversion
                }
            }
        )+)*};
    }

    plain! {
        bool, char, f32, f64, i8, i16, i32, i64, isize, u8, u16, u32, u64, usize => |value| Ok(Value::from(*value));
        Value => |value| Ok(value.clone());
        str, String, Cow<'_, str> => |text| Ok(crate::limits::check_bytes(text.len()).map(|()| Value::text(text))?);
    }

    through_pointers!(Spliceable, convert(read: &'static Projection) -> Result<Value>: &T, &mut T, Box<T>);
}

#[cfg(test)]
mod tests {
    use super::{Cow, Projection::All, Splice, Value};

    #[test]
    fn a_value_is_borrowed_behind_any_pointers() {
        let mut boxed = Box::new(Value::from([1]));
        let address = &raw const *boxed;
        let is_borrowed =
            |value: Cow<'_, Value>| matches!(value, Cow::Borrowed(value) if std::ptr::eq(value, address));
        assert!(is_borrowed(Splice::new(&*boxed).value(&All).unwrap()));
        assert!(is_borrowed(Splice::new(&&&*boxed).value(&All).unwrap()));
        assert!(is_borrowed(Splice::new(&&mut boxed).value(&All).unwrap()));
    }

    #[test]
    fn numbers_booleans_and_strings_are_converted() {
        let (limit, rate, name) = (100, 0.5, String::from("al"));
        let values = [
            Splice::new(&limit).value(&All),
            Splice::new(&rate).value(&All),
            Splice::new(&&u64::MAX).value(&All),
            Splice::new(&true).value(&All),
            Splice::new(&name).value(&All),
            Splice::new(&"bo").value(&All),
            Splice::new(&name[1..]).value(&All),
        ];
        let values = Value::from(values.map(|value| value.unwrap().into_owned()));
        assert_eq!(values.to_string(), r#"[100,0.5,18446744073709551615,true,"al","bo","l"]"#);
    }
}
