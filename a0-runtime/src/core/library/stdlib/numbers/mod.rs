//! Arithmetic beyond the operators.

mod conversions;
mod extremes;
mod rounding;

pub use conversions::*;
pub use extremes::*;
pub use rounding::*;

use super::arguments::number;
use crate::error::Result;
use crate::value::Value;

/// `math.abs`.
#[inline]
pub fn math_abs(value: &Value) -> Result<f64> {
    number("math.abs", "in", value).map(f64::abs)
}

/// `math.sqrt`.
#[inline]
pub fn math_sqrt(value: &Value) -> Result<f64> {
    number("math.sqrt", "in", value).map(f64::sqrt)
}

/// `math.exp`.
#[inline]
pub fn math_exp(value: &Value) -> Result<f64> {
    number("math.exp", "in", value).map(f64::exp)
}

/// `math.pow`.
#[inline]
pub fn math_pow(base: &Value, exponent: &Value) -> Result<f64> {
    Ok(number("math.pow", "in", base)?.powf(number("math.pow", "exponent", exponent)?))
}

/// `math.log`.
#[inline]
pub fn math_log(value: &Value, base: &Value) -> Result<f64> {
    let value = number("math.log", "in", value)?;
    if base.is_null() {
        return Ok(value.ln());
    }
    Ok(match number("math.log", "base", base)? {
        2.0 => value.log2(),
        10.0 => value.log10(),
        base => value.log(base),
    })
}
