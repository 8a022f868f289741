//! Whole numbers as `i64`s. Each result is held to ±2^53, which doubles hold exactly, and what is kept to ±2^51.
//! An error here is a wrong guess, after which the exact code runs.

#![expect(clippy::cast_precision_loss, reason = "each conversion is exact, or is checked to be")]

use crate::error::{Code, Error, Result};
use crate::stdlib;
use crate::value::Operand;
use crate::value::{List, Value, truncated};

#[cold]
#[inline(never)]
pub(crate) fn misguess() -> Error {
    Error::new(Code::Limit, String::new())
}

/// Lets a wrong guess pass a `catch`, and gives back any other error for it to handle.
#[cold]
pub fn unless_misguess(error: Error) -> Result<Error> {
    if error.code() == Code::Limit && error.message().is_empty() { Err(error) } else { Ok(error) }
}

/// Ends code that guesses, at a place where the program must fail.
#[cold]
pub fn give_up() -> Result<Value> {
    Err(misguess())
}

#[inline]
pub fn sure<T>(option: Option<T>) -> Result<T> {
    option.ok_or_else(misguess)
}

#[inline]
fn exact(number: i64) -> Result<i64> {
    sure((((number >> 53) + 1).cast_unsigned() < 2).then_some(number))
}

/// Shifts spare the registers that two long constants would take.
#[inline]
pub fn bounded(number: i64) -> Result<i64> {
    sure((((number >> 51) + 1).cast_unsigned() < 2).then_some(number))
}

#[inline]
pub fn bounded_product(left: i64, right: i64) -> Result<i64> {
    bounded(sure(left.checked_mul(right))?)
}

#[inline]
pub(super) fn counted(count: usize) -> i64 {
    (count as u64).cast_signed()
}

#[inline]
pub fn whole(number: impl Operand) -> Result<i64> {
    sure(number.integer())
}

#[inline]
pub fn whole_or_null(number: &Value) -> Result<Option<i64>> {
    number.integer().map_or_else(|| sure(number.is_null().then_some(None)), |whole| Ok(Some(whole)))
}

#[inline]
pub fn double(number: &Value) -> Result<f64> {
    sure(number.float())
}

#[inline]
pub fn double_or_null(number: &Value) -> Result<Option<f64>> {
    number.float().map_or_else(|| sure(number.is_null().then_some(None)), |double| Ok(Some(double)))
}

#[inline]
pub fn not_null(value: &Value) -> Result<Value> {
    sure((!value.is_null()).then(|| value.clone()))
}

#[inline]
pub fn non_negative(number: i64) -> Result<i64> {
    sure((number >= 0).then_some(number))
}

#[inline]
pub fn positive_zero(result: i64, first: impl Operand, second: impl Operand) -> Result<i64> {
    let is_negative = |number: Option<f64>| number.is_some_and(f64::is_sign_negative);
    sure((result != 0 || !is_negative(first.float()) && !is_negative(second.float())).then_some(result))
}

#[inline]
pub fn float(number: i64) -> f64 {
    number as f64
}

#[inline]
pub fn sum(left: i64, right: i64) -> Result<i64> {
    exact(left.wrapping_add(right))
}

#[inline]
pub fn difference(left: i64, right: i64) -> Result<i64> {
    exact(left.wrapping_sub(right))
}

#[inline]
pub fn product(left: i64, right: i64) -> Result<i64> {
    exact(sure(left.checked_mul(right))?)
}

#[inline]
pub fn magnitude(number: i64) -> i64 {
    number.wrapping_abs()
}

#[inline]
pub fn checked_magnitude(number: i64) -> Result<i64> {
    bounded(number.wrapping_abs())
}

#[inline]
pub fn power(base: i64, exponent: i64) -> Result<i64> {
    bounded(sure(u32::try_from(exponent).ok().and_then(|exponent| base.checked_pow(exponent)))?)
}

/// `%` of a number that is not negative by one above zero.
#[inline]
pub fn natural_rest(dividend: i64, divisor: i64) -> i64 {
    dividend.cast_unsigned().checked_rem(divisor.cast_unsigned()).unwrap_or(0).cast_signed()
}

/// `%` by a divisor other than zero.
#[inline]
pub fn signed_rest(dividend: i64, divisor: i64) -> i64 {
    dividend.checked_rem(divisor).unwrap_or(0)
}

#[inline]
pub fn rest(dividend: i64, divisor: i64) -> Result<i64> {
    sure(dividend.checked_rem(divisor))
}

/// `(a - a % b) / b`.
#[inline]
pub fn quotient(dividend: i64, divisor: i64) -> Result<i64> {
    sure(dividend.checked_div(divisor))
}

/// `/`, on the guess that nothing is left.
#[inline]
pub fn even_quotient(dividend: i64, divisor: i64) -> Result<i64> {
    sure((rest(dividend, divisor)? == 0).then_some(()))?;
    quotient(dividend, divisor)
}

/// `math.floor` of `/`. The double's rounding cannot reach the next whole number from below 2^53.
#[inline]
pub fn floor_quotient(dividend: i64, divisor: i64) -> Result<i64> {
    if divisor > 0 {
        Ok(dividend.div_euclid(divisor))
    } else {
        sure(dividend.wrapping_neg().checked_div_euclid(divisor.wrapping_neg()))
    }
}

#[inline]
pub fn truncate(number: f64) -> Result<i64> {
    bounded(truncated(number))
}

#[inline]
pub fn floor(number: f64) -> Result<i64> {
    let whole = truncate(number)?;
    Ok(whole - i64::from(whole as f64 > number))
}

#[inline]
pub fn ceiling(number: f64) -> Result<i64> {
    let whole = truncate(number)?;
    Ok(whole + i64::from((whole as f64) < number))
}

/// Halves go away from zero.
#[inline]
pub fn nearest(number: f64) -> Result<i64> {
    let whole = truncate(number)?;
    let fraction = number - whole as f64;
    Ok(whole + i64::from(fraction >= 0.5) - i64::from(fraction <= -0.5))
}

/// A number of which `math.max` and `math.min` pick one.
pub trait Extreme: Copy + PartialOrd {
    const LEAST: Self;
    const GREATEST: Self;
}

impl Extreme for i64 {
    const LEAST: Self = Self::MIN;
    const GREATEST: Self = Self::MAX;
}

impl Extreme for f64 {
    const LEAST: Self = Self::NEG_INFINITY;
    const GREATEST: Self = Self::INFINITY;
}

/// What `math.max` starts from, or else `math.min`.
#[inline]
pub fn worst<T: Extreme>(is_max: bool) -> T {
    if is_max { T::LEAST } else { T::GREATEST }
}

/// What they end with, on the guess that some number was better than that.
#[inline]
pub fn best<T: Extreme>(number: T) -> Result<T> {
    sure((T::LEAST < number && number < T::GREATEST).then_some(number))
}

/// It skips a `next` that is NaN.
#[inline]
pub fn larger<T: Extreme>(best: T, next: T) -> T {
    if next > best { next } else { best }
}

#[inline]
pub fn smaller<T: Extreme>(best: T, next: T) -> T {
    if next < best { next } else { best }
}

/// What `len` can measure.
pub trait Measured {
    fn measure(&self) -> usize;
}

impl<T> Measured for List<T> {
    #[inline]
    fn measure(&self) -> usize {
        self.len()
    }
}

impl Measured for Value {
    #[inline]
    fn measure(&self) -> usize {
        stdlib::measure(self).unwrap_or(0)
    }
}

/// `len` of a list, a string or a record.
#[inline]
pub fn length(value: &impl Measured) -> i64 {
    counted(value.measure())
}

/// `len`. Its error is a real one.
#[inline]
pub fn checked_length(value: &Value) -> Result<i64> {
    stdlib::measure(value).map(counted).ok_or_else(|| stdlib::no_length(&value.alias()))
}
