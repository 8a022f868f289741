//! The functions of `math` on unboxed numbers.

use super::{float, whole};
use crate::error::Result;
use crate::stdlib;
use crate::value::Value;

/// From here on, every double is whole.
const WHOLE: f64 = 4_503_599_627_370_496.0;

/// Rounding through an integer spares a call into the maths library. A zero keeps the number's sign.
#[inline]
fn rounded(number: f64, round: fn(f64) -> i64) -> f64 {
    if number.abs() < WHOLE { float(round(number)).copysign(number) } else { number }
}

#[inline]
pub fn floor(number: f64) -> f64 {
    rounded(number, whole::floor)
}

#[inline]
pub fn ceiling(number: f64) -> f64 {
    rounded(number, whole::ceiling)
}

#[inline]
pub fn round(number: f64) -> f64 {
    rounded(number, whole::round)
}

#[inline]
pub fn floor_of_quotient(dividend: f64, divisor: f64) -> f64 {
    floor(dividend / divisor)
}

#[inline]
pub fn square_root(number: f64) -> f64 {
    number.sqrt()
}

/// An `i64` or an `f64`.
pub trait Number: Copy + PartialOrd {
    const LEAST: Self;
    const GREATEST: Self;

    #[must_use]
    fn absolute(self) -> Self;
}

impl Number for i64 {
    const LEAST: Self = Self::MIN;
    const GREATEST: Self = Self::MAX;

    #[inline]
    fn absolute(self) -> Self {
        self.wrapping_abs()
    }
}

impl Number for f64 {
    const LEAST: Self = Self::NEG_INFINITY;
    const GREATEST: Self = Self::INFINITY;

    #[inline]
    fn absolute(self) -> Self {
        self.abs()
    }
}

#[inline]
pub fn absolute<T: Number>(number: T) -> T {
    number.absolute()
}

/// `math.max`, which skips NaN.
#[inline]
pub fn largest<T: Number, const N: usize>(numbers: [T; N]) -> T {
    numbers.into_iter().fold(T::LEAST, |best, next| if next > best { next } else { best })
}

#[inline]
pub fn smallest<T: Number, const N: usize>(numbers: [T; N]) -> T {
    numbers.into_iter().fold(T::GREATEST, |best, next| if next < best { next } else { best })
}

/// `math.max` or `math.min` of one or two values.
#[inline]
pub fn extreme<const IS_MAX: bool>(numbers: &[&Value]) -> Result<Value> {
    #[cold]
    #[inline(never)]
    fn slowly(is_max: bool, numbers: &[&Value]) -> Result<Value> {
        let numbers = numbers.iter().copied().collect();
        if is_max { stdlib::math_max(&numbers) } else { stdlib::math_min(&numbers) }
    }
    match numbers.first().zip(numbers.last()).and_then(|(first, last)| first.as_float().zip(last.as_float()))
    {
        Some(pair) => Ok(Value::float(if IS_MAX { largest(pair.into()) } else { smallest(pair.into()) })),
        None => slowly(IS_MAX, numbers),
    }
}
