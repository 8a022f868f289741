//! Equality, order, and tests of kind.

use super::arithmetic::mismatch;
use crate::error::Result;
use crate::value::Operand;
use crate::value::Value;
use std::cmp::Ordering;

#[inline]
pub fn equal(left: &Value, right: &Value) -> bool {
    left.equals(right)
}

macro_rules! comparisons {
    ($($name:ident $operator:tt $accepts:ident;)*) => {$(
        #[inline]
        pub fn $name(left: impl Operand, right: impl Operand) -> Result<bool> {
            // With `?`, the slow path's result gets a place of its own, and this one stays in registers.
            Ok(match (left.float(), right.float()) {
                (Some(left), Some(right)) => left $operator right,
                _ => order(stringify!($operator), &left.spilled(), &right.spilled(), Ordering::$accepts)?,
            })
        }
    )*};
}

comparisons! {
    less < is_lt;
    less_or_equal <= is_le;
    greater > is_gt;
    greater_or_equal >= is_ge;
}

fn order(operator: &str, left: &Value, right: &Value, accepts: fn(Ordering) -> bool) -> Result<bool> {
    match (left.as_str().zip(right.as_str()), left.as_number().zip(right.as_number())) {
        (Some((left, right)), _) => Ok(accepts(left.cmp(right))),
        (_, Some(_)) => Ok(left.compare_numbers(right).is_some_and(accepts)),
        _ => Err(mismatch(operator, "two numbers or two strings", left, right)),
    }
}

#[inline]
pub fn same_kind(left: &Value, right: &Value) -> bool {
    left.kind() == right.kind()
}

/// Truthiness under `emptyIsFalsy`.
#[inline]
pub fn is_filled(value: &Value) -> bool {
    value.is_truthy() && !value.as_list().is_some_and(<[Value]>::is_empty) && value.count_fields() != Some(0)
}
