//! Rounding to whole numbers and to decimal places.

use crate::error::Result;
use crate::stdlib::arguments::{integer, number};
use crate::stdlib::mistakes::unsuitable;
use crate::value::{Number, NumberText, Value};

/// Ten to the power of each number of decimal places that may be asked for.
const SCALES: [f64; 16] =
    [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

/// `math.floor`.
#[inline]
pub fn math_floor(value: &Value) -> Result<Value> {
    rounded_by("math.floor", value, f64::floor)
}

/// `math.ceil`.
#[inline]
pub fn math_ceil(value: &Value) -> Result<Value> {
    rounded_by("math.ceil", value, f64::ceil)
}

/// `math.round`.
#[inline]
pub fn math_round(value: &Value, digits: &Value) -> Result<Value> {
    let places = if digits.is_null() { 0 } else { decimal_places("math.round", digits)? };
    rounded_by(
        "math.round",
        value,
        |float| if places == 0 { nearest_whole(float) } else { round_to(float, places) },
    )
}

/// As `f64::round`, which with `MinGW` takes the last double below a half to 1.
#[inline]
fn nearest_whole(float: f64) -> f64 {
    (float + 0.5_f64.next_down().copysign(float)).trunc()
}

/// An exact integer stays as it is.
#[inline]
fn rounded_by(function: &str, value: &Value, round: impl FnOnce(f64) -> f64) -> Result<Value> {
    match value.as_float() {
        Some(float) => Ok(Value::float(round(float))),
        None => number(function, "in", value).map(|_| value.clone()),
    }
}

#[inline]
pub(super) fn decimal_places(function: &str, digits: &Value) -> Result<usize> {
    let places = usize::try_from(integer(function, "digits", digits)?).ok();
    places
        .filter(|&places| places < SCALES.len())
        .ok_or_else(|| unsuitable(function, "digits", "a whole number from 0 to 15", digits))
}

#[inline]
fn round_to(float: f64, places: usize) -> f64 {
    let scaled = float * SCALES[places];
    let nearest = nearest_whole(scaled);
    // Away from a half, the errors of printing and of scaling cannot change which way it goes. The
    // margin also leaves out whatever is too large for both sides of the division to be exact.
    if 0.5 - (scaled - nearest).abs() > scaled.abs() * 1e-15 {
        return nearest / SCALES[places];
    }
    with_decimals(Number::Float(float), places).parse().map_or(float, |rounded: f64| rounded.copysign(float))
}

/// `number` as it prints, rounded to exactly `places` decimals, with no exponent and no `-0`.
#[inline]
pub(super) fn with_decimals(number: Number, places: usize) -> String {
    let mut room = NumberText::default();
    let printed = room.format(number);
    if !number.rounded().is_finite() {
        return printed.to_owned();
    }
    let magnitude = printed.trim_start_matches('-');
    let (mantissa, exponent) = magnitude.split_once('e').unwrap_or((magnitude, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let exponent: isize = exponent.parse().unwrap_or(0);

    // A zero in front takes the carry, and one digit more than is kept decides the rounding.
    let mut digits = vec![b'0'; 1 + exponent.min(0).unsigned_abs()];
    digits.extend(whole.bytes().chain(fraction.bytes()));
    let point = 1 + whole.len() + exponent.max(0).unsigned_abs();
    digits.resize(point + places + 1, b'0');
    if digits.pop() >= Some(b'5')
        && let Some(last) = digits.iter().rposition(|&digit| digit != b'9')
    {
        digits[last] += 1;
        digits[last + 1..].fill(b'0');
    }

    let first = digits.iter().position(|&digit| digit != b'0');
    let mut text = String::with_capacity(digits.len() + 2);
    text.extend((first.is_some() && magnitude.len() < printed.len()).then_some('-'));
    for (at, &digit) in digits.iter().enumerate().skip(first.unwrap_or(point).min(point - 1)) {
        text.extend((at == point).then_some('.'));
        text.push(digit.into());
    }
    text
}
