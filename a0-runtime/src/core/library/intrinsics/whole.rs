//! Whole numbers as `i64`s. The compiler has proved that each operand and each result is within ±2^53, where doubles
//! are exact, so these give what the doubles would.
#![expect(clippy::cast_precision_loss, reason = "each conversion is exact")]

use crate::error::Result;
use crate::value::truncated;

/// `%` of a number that is not negative by one above zero.
#[inline]
pub fn natural_modulo(dividend: i64, divisor: i64) -> i64 {
    dividend.cast_unsigned().checked_rem(divisor.cast_unsigned()).unwrap_or(0).cast_signed()
}

/// `%` by a divisor other than zero.
#[inline]
pub fn modulo(dividend: i64, divisor: i64) -> i64 {
    dividend.checked_rem(divisor).unwrap_or(0)
}

#[inline]
pub fn remainder(dividend: i64, divisor: i64) -> Result<i64> {
    dividend.checked_rem(divisor).ok_or_else(|| super::arithmetic::zero_divisor('%'))
}

/// `math.floor` of `/` by a divisor other than zero. The double's rounding cannot reach the next whole number.
#[inline]
pub fn floor_quotient(dividend: i64, divisor: i64) -> i64 {
    let (dividend, divisor) = if divisor < 0 { (-dividend, -divisor) } else { (dividend, divisor) };
    dividend.checked_div_euclid(divisor).unwrap_or(0)
}

#[inline]
pub fn floor(number: f64) -> i64 {
    let whole = truncated(number);
    whole - i64::from(whole as f64 > number)
}

#[inline]
pub fn ceiling(number: f64) -> i64 {
    let whole = truncated(number);
    whole + i64::from((whole as f64) < number)
}

/// Halves go away from zero.
#[inline]
pub fn round(number: f64) -> i64 {
    let whole = truncated(number);
    let fraction = number - whole as f64;
    whole + i64::from(fraction >= 0.5) - i64::from(fraction <= -0.5)
}
