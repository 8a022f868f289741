//! Unboxed values on their way into and out of a `Value`, and their equality.

use crate::context::memory;
use crate::context::pace::Pace;
use crate::error::Result;
use crate::value::{Buffer, Dictionary, Kind, List, Shared, Value, Word, truncated};
use foldhash::HashMap;

/// What the compiler has proved to be there.
///
/// # Panics
/// If the proof was wrong.
#[inline]
pub fn proved<T>(option: Option<T>) -> T {
    #[cold]
    #[inline(never)]
    fn disproved() -> ! {
        panic!("a value is missing that the compiler proved to be there: this is a bug in a0")
    }
    option.unwrap_or_else(|| disproved())
}

#[inline]
#[expect(clippy::cast_precision_loss, reason = "the number is within ±2^53")]
pub fn float(number: i64) -> f64 {
    number as f64
}

/// A double that is known to be whole, and within ±2^53.
#[inline]
pub fn integer(number: f64) -> i64 {
    truncated(number)
}

/// What is `Copy`, and takes no allocation as a `Value`.
pub trait Scalar: Copy {
    fn into_value(self) -> Value;

    /// What is in a value that is known to hold one.
    fn from_value(value: &Value) -> Self;
}

#[inline]
pub fn value(scalar: impl Scalar) -> Value {
    scalar.into_value()
}

#[inline]
pub fn unboxed<T: Scalar>(value: &Value) -> T {
    T::from_value(value)
}

/// The double that arithmetic uses for an exact integer.
#[cold]
fn rounded(number: &Value) -> f64 {
    proved(number.as_f64())
}

macro_rules! scalars {
    ($($ty:ty: |$own:pat_param| $boxed:expr, |$value:ident| $unboxed:expr;)*) => {$(
        impl Scalar for $ty {
            #[inline]
            fn into_value(self) -> Value {
                let $own = self;
                $boxed
            }

            #[inline]
            fn from_value($value: &Value) -> Self {
                $unboxed
            }
        }

        impl Boxed for $ty {
            #[inline]
            fn boxed(&self, _: &mut Sharing) -> Result<Value> {
                Ok(self.into_value())
            }
        }

        impl Same for $ty {
            #[inline]
            #[allow(clippy::float_cmp, clippy::unit_cmp, reason = "this is A0's `==`")]
            fn is_same(&self, other: &Self) -> bool {
                self == other
            }
        }
    )*};
}

scalars! {
    (): |()| Value::NULL, |value| debug_assert!(value.is_null());
    bool: |own| Value::boolean(own), |value| {
        debug_assert!(value.as_bool().is_some());
        value.as_bool() == Some(true)
    };
    i64: |own| Value::float(float(own)), |value| {
        debug_assert!(value.as_i64().is_some());
        truncated(value.float_unchecked())
    };
    f64: |own| Value::float(own), |value| value.as_float().unwrap_or_else(|| rounded(&value.alias()));
    Word: |own| own.value(), |value| Word::from_value(value);
}

impl<T: Scalar> Scalar for Option<T> {
    #[inline]
    fn into_value(self) -> Value {
        self.map_or(Value::NULL, T::into_value)
    }

    #[inline]
    fn from_value(value: &Value) -> Self {
        (!value.is_null()).then(|| T::from_value(value))
    }
}

/// A value of the same kind as a list or a record that may be missing, for an error to describe.
#[inline]
pub fn outline<T>(container: Option<T>, kind: Kind) -> Value {
    match (container, kind) {
        (None, _) => Value::NULL,
        (_, Kind::List) => Value::static_list(&[]),
        _ => Value::empty_record(),
    }
}

/// The state of one conversion. What is shared is converted once, so its time is linear in the memory that it reads.
#[derive(Default)]
pub struct Sharing {
    /// By the address and the length of each.
    known: Option<HashMap<(usize, usize), Value>>,
    pace: Pace,
}

impl Sharing {
    fn once(
        &mut self,
        key: Option<(usize, usize)>,
        convert: impl FnOnce(&mut Self) -> Result<Value>,
    ) -> Result<Value> {
        if let Some(known) = key.and_then(|key| self.known.as_ref()?.get(&key)) {
            return Ok(known.clone());
        }
        let value = convert(self)?;
        if let Some(key) = key {
            self.known.get_or_insert_default().insert(key, value.clone());
        }
        Ok(value)
    }

    fn items<T: Boxed>(&mut self, items: &[T]) -> Result<Buffer<Value>> {
        memory::reserve_for::<Value>(items.len())?;
        let mut values = Buffer::with_capacity(items.len());
        for batch in items.chunks(1 << 12) {
            self.pace.steps(batch.len())?;
            for item in batch {
                values.push(item.boxed(self)?);
            }
        }
        Ok(values)
    }
}

/// What can be made into a `Value`.
pub trait Boxed {
    fn boxed(&self, sharing: &mut Sharing) -> Result<Value>;
}

#[inline]
pub fn boxed(typed: &impl Boxed) -> Result<Value> {
    typed.boxed(&mut Sharing::default())
}

impl Boxed for Value {
    #[inline]
    fn boxed(&self, _: &mut Sharing) -> Result<Value> {
        Ok(self.clone())
    }
}

impl<T: Boxed> Boxed for &T {
    #[inline]
    fn boxed(&self, sharing: &mut Sharing) -> Result<Value> {
        T::boxed(self, sharing)
    }
}

impl<T: Boxed> Boxed for Option<T> {
    #[inline]
    fn boxed(&self, sharing: &mut Sharing) -> Result<Value> {
        self.as_ref().map_or(Ok(Value::NULL), |own| own.boxed(sharing))
    }
}

impl<T: Boxed> Boxed for List<T> {
    fn boxed(&self, sharing: &mut Sharing) -> Result<Value> {
        // Converting a short list of scalars again is quicker than looking it up.
        let is_worth =
            !self.is_unshared() && !self.is_empty() && (self.len() > 16 || std::mem::needs_drop::<T>());
        let key = is_worth.then(|| (self.as_ptr().addr(), self.len()));
        sharing.once(key, |sharing| Ok(sharing.items(self)?.into()))
    }
}

impl<T: Boxed> Boxed for Dictionary<T> {
    fn boxed(&self, sharing: &mut Sharing) -> Result<Value> {
        let values = self.values.boxed(sharing)?;
        Ok(Value::record(self.keys.clone(), values.into_items()))
    }
}

impl<T: Boxed> Boxed for Shared<T> {
    fn boxed(&self, sharing: &mut Sharing) -> Result<Value> {
        let key = (!self.is_unshared()).then(|| (std::ptr::from_ref::<T>(self).addr(), usize::MAX));
        sharing.once(key, |sharing| T::boxed(self, sharing))
    }
}

/// A0's `==`.
pub trait Same {
    fn is_same(&self, other: &Self) -> bool;
}

#[inline]
pub fn same<T: Same>(left: &T, right: &T) -> bool {
    left.is_same(right)
}

impl Same for Value {
    #[inline]
    fn is_same(&self, other: &Self) -> bool {
        self.equals(other)
    }
}

/// The number of a struct's shape.
impl Same for u8 {
    #[inline]
    fn is_same(&self, other: &Self) -> bool {
        self == other
    }
}

impl<T: Same> Same for &T {
    #[inline]
    fn is_same(&self, other: &Self) -> bool {
        T::is_same(self, other)
    }
}

impl<T: Same> Same for Option<T> {
    #[inline]
    fn is_same(&self, other: &Self) -> bool {
        self.as_ref()
            .zip(other.as_ref())
            .map_or(self.is_none() && other.is_none(), |(own, other)| own.is_same(other))
    }
}

impl<T: Same> Same for List<T> {
    #[inline]
    fn is_same(&self, other: &Self) -> bool {
        self.len() == other.len()
            && self.timely_items().zip(&**other).take_while(|(own, other)| own.is_same(other)).count()
                == self.len()
    }
}

impl<T: Same> Same for Shared<T> {
    #[inline]
    fn is_same(&self, other: &Self) -> bool {
        T::is_same(self, other)
    }
}
