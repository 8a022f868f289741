//! `+ - * / %`.

use crate::error::{Code, Error, Result};
use crate::value::Value;
use crate::value::{Operand, natural};

/// Both operands as doubles.
#[inline]
fn numbers(operator: char, left: impl Operand, right: impl Operand) -> Result<(f64, f64)> {
    Ok(match (left.float(), right.float()) {
        (Some(left), Some(right)) => (left, right),
        _ => rounded(operator, &left.spilled(), &right.spilled())?,
    })
}

#[cold]
fn rounded(operator: char, left: &Value, right: &Value) -> Result<(f64, f64)> {
    left.as_f64().zip(right.as_f64()).ok_or_else(|| {
        let expected = if operator == '+' { "two numbers or two strings" } else { "two numbers" };
        mismatch(&operator.to_string(), expected, left, right)
    })
}

/// `E_TYPE` for an operator, naming the types that it met.
#[cold]
pub(super) fn mismatch(operator: &str, expected: &str, left: &Value, right: &Value) -> Error {
    let [left, right] = [left, right].map(Value::kind);
    let hint = match (operator, [left, right]) {
        (_, kinds) if kinds.contains(&crate::value::Kind::Null) => {
            "; a missing field or argument is null, and `??` gives it a default"
        }
        ("+", [crate::value::Kind::List, crate::value::Kind::List]) => "; `concat` joins lists",
        ("+", [crate::value::Kind::Record, crate::value::Kind::Record]) => "; `merge` joins records",
        ("+", kinds) if kinds.contains(&crate::value::Kind::String) => {
            "; `$\"{a}{b}\"` joins the texts of any values"
        }
        _ => "",
    };
    Error::new(
        Code::Type,
        format!(
            "`{operator}` needs {expected}, but got {} and {}{hint}",
            left.described(),
            right.described()
        ),
    )
}

#[cold]
pub(super) fn zero_divisor(operator: char) -> Error {
    Error::new(Code::Type, format!("`{operator}` needs a divisor other than zero"))
}

/// `+` where either side may be a string. A string grows in place.
#[inline]
pub fn plus(left: Value, right: &Value) -> Result<Value> {
    match (left.as_float(), right.as_float()) {
        (Some(left), Some(right)) => Ok(Value::float(left + right)),
        _ => match left.joined_if_short(right) {
            Some(text) => Ok(text),
            None => plus_slowly(left, &right.alias()),
        },
    }
}

fn plus_slowly(mut left: Value, right: &Value) -> Result<Value> {
    if left.push_short_text(right) { Ok(left) } else { plus_anything(left, right) }
}

/// Kept apart, so that adding a short string saves no registers for it.
#[inline(never)]
fn plus_anything(left: Value, right: &Value) -> Result<Value> {
    match (left.as_str(), right.as_str()) {
        (Some(start), Some(added)) => Ok(match right.after_text(start) {
            Some(joined) => joined?,
            None => left.joined(added)?,
        }),
        _ => add(&left, right).map(Value::float),
    }
}

/// `+` where one side is known not to be a string.
#[inline]
pub fn add(left: impl Operand, right: impl Operand) -> Result<f64> {
    let (left, right) = numbers('+', left, right)?;
    Ok(left + right)
}

#[inline]
pub fn subtract(left: impl Operand, right: impl Operand) -> Result<f64> {
    let (left, right) = numbers('-', left, right)?;
    Ok(left - right)
}

#[inline]
pub fn multiply(left: impl Operand, right: impl Operand) -> Result<f64> {
    let (left, right) = numbers('*', left, right)?;
    Ok(left * right)
}

#[inline]
pub fn divide(left: impl Operand, right: impl Operand) -> Result<f64> {
    let (left, right) = numbers('/', left, right)?;
    if right == 0.0 { Err(zero_divisor('/')) } else { Ok(left / right) }
}

#[inline]
pub fn remainder(left: impl Operand, right: impl Operand) -> Result<f64> {
    let (left, right) = numbers('%', left, right)?;
    if right == 0.0 { Err(zero_divisor('%')) } else { Ok(modulo(left, right)) }
}

pub fn negate(operand: &Value) -> Result<f64> {
    let negated = operand.as_f64().map(|number| -number);
    negated.ok_or_else(|| {
        Error::new(Code::Type, format!("`-` needs a number, but got {}", operand.kind().described()))
    })
}

/// `%` by a divisor other than zero. Integer division is many times faster than `%` on doubles.
#[inline]
pub fn modulo(dividend: f64, divisor: f64) -> f64 {
    match (natural(dividend), natural(divisor)) {
        #[expect(clippy::cast_precision_loss, reason = "the remainder is below 2^52")]
        (Some(dividend @ 1..), Some(divisor @ 1..)) => (dividend % divisor).cast_signed() as f64,
        _ => modulo_slowly(dividend, divisor),
    }
}

#[expect(clippy::cast_precision_loss, reason = "the remainder is below the divisor, which a double holds")]
fn modulo_slowly(dividend: f64, divisor: f64) -> f64 {
    #[expect(clippy::cast_possible_truncation, clippy::cast_sign_loss, reason = "checked to be exact")]
    let magnitude = |number: f64| {
        Some(number.abs() as u64)
            .filter(|&whole| whole < u64::MAX && (whole as f64).to_bits() == number.abs().to_bits())
    };
    match (magnitude(dividend), magnitude(divisor)) {
        (None, Some(1)) if dividend.abs() < 1e15 => {
            (dividend - crate::value::truncated(dividend) as f64).copysign(dividend)
        }
        (Some(whole), Some(by @ 1..=0x20_0000_0000_0000)) => ((whole % by) as f64).copysign(dividend),
        _ => dividend % divisor,
    }
}

#[cfg(test)]
mod tests {
    use super::modulo;

    #[test]
    fn the_fast_remainders_agree_with_that_of_doubles() {
        let magnitudes = [
            0.0,
            0.25,
            0.5,
            1.0,
            2.0,
            2.5,
            7.0,
            1e9,
            4_503_599_627_370_495.5,
            2f64.powi(52),
            2f64.powi(53) + 2.0,
            1e17,
            2f64.powi(63),
            2f64.powi(64),
            1e300,
            f64::INFINITY,
        ];
        let numbers = magnitudes.into_iter().flat_map(|magnitude| [magnitude, -magnitude]).chain([f64::NAN]);
        for dividend in numbers.clone() {
            for divisor in numbers.clone().filter(|divisor| *divisor != 0.0) {
                assert_eq!(
                    format!("{:?}", modulo(dividend, divisor)),
                    format!("{:?}", dividend % divisor),
                    "{dividend} % {divisor}"
                );
            }
        }
    }
}
