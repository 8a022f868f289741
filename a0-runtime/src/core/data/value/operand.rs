//! A number in any of the forms that generated code holds it in.
#![expect(clippy::cast_precision_loss, reason = "each conversion is exact, or is checked to be")]

use super::{Value, truncated};
use std::mem::ManuallyDrop;
use std::ops::Deref;

const BOUND: i64 = 1 << 51;

/// An `f64`, an `i64` or a `&Value`, so that a known number is never wrapped just to be unwrapped.
pub trait Operand: Copy {
    /// The number, if it is a double.
    fn float(self) -> Option<f64>;

    /// The number, if it is whole and a double holds it exactly.
    #[inline]
    fn integer(self) -> Option<i64> {
        whole_float(self.float()?)
    }

    /// The number, if it is the position of an item in some list.
    #[inline]
    fn position(self) -> Option<usize> {
        usize::try_from(natural(self.float()?)?).ok()
    }

    /// A copy for a slow path to refer to. A reference to the original would keep that out of
    /// registers on the fast path too.
    fn spilled(self) -> impl Deref<Target = Value>;
}

impl Operand for f64 {
    #[inline]
    fn float(self) -> Option<f64> {
        Some(self)
    }

    #[inline]
    fn spilled(self) -> impl Deref<Target = Value> {
        ManuallyDrop::new(Value::float(self))
    }
}

impl Operand for i64 {
    #[inline]
    fn float(self) -> Option<f64> {
        Some(self as f64)
    }

    #[inline]
    fn integer(self) -> Option<i64> {
        Some(self)
    }

    #[inline]
    fn position(self) -> Option<usize> {
        usize::try_from(self).ok()
    }

    #[inline]
    fn spilled(self) -> impl Deref<Target = Value> {
        (self as f64).spilled()
    }
}

impl Operand for &Value {
    #[inline]
    fn float(self) -> Option<f64> {
        self.as_float()
    }

    #[inline]
    fn spilled(self) -> impl Deref<Target = Value> {
        self.alias()
    }
}

/// `number` as an integer, if it is whole and from 0 to below 2^52.
#[inline]
#[expect(clippy::float_cmp, reason = "tests for a whole number")]
pub fn natural(number: f64) -> Option<u64> {
    // Adding 2^52 rounds to an integer and leaves it in the low bits, at less cost than a cast that saturates.
    const SHIFT: f64 = 4_503_599_627_370_496.0;
    let shifted = number + SHIFT;
    let whole = shifted.to_bits().wrapping_sub(SHIFT.to_bits());
    (whole < 1 << 52 && shifted - SHIFT == number).then_some(whole)
}

/// `number` as an integer, if it is whole and within ±2^51.
#[inline]
pub fn whole_float(number: f64) -> Option<i64> {
    Some(truncated(number))
        .filter(|whole| (*whole as f64).to_bits() == number.to_bits() && (-BOUND..BOUND).contains(whole))
}
