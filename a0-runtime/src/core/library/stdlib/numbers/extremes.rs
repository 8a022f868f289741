//! The extremes of a list of numbers.

use crate::context::pace::Pace;
use crate::error::{Error, Result};
use crate::stdlib::arguments::{list, weight};
use crate::value::Value;
use std::cmp::Ordering;

/// `math.max`.
pub fn math_max(numbers: &Value) -> Result<Value> {
    extreme::<true>("math.max", numbers)
}

/// `math.min`.
pub fn math_min(numbers: &Value) -> Result<Value> {
    extreme::<false>("math.min", numbers)
}

fn extreme<const LARGEST: bool>(function: &str, numbers: &Value) -> Result<Value> {
    let numbers = list(function, "in", numbers)?;
    if numbers.is_empty() {
        return Err(Error::function(function, "needs at least one number in `in`, but got an empty list"));
    }
    let (worst, better) =
        if LARGEST { (f64::NEG_INFINITY, Ordering::Greater) } else { (f64::INFINITY, Ordering::Less) };
    let pick = |best: Value, next: &Value| {
        if next.compare_numbers(&best) == Some(better) { next.clone() } else { best }
    };
    // Doubles have four running results, so that no comparison waits for the one before it.
    let (mut lanes, mut best, mut pace) = ([worst; 4], Value::float(worst), Pace::default());
    for group in numbers.chunks(4) {
        pace.steps(4)?;
        if let [a, b, c, d] = group
            && let (Some(a), Some(b), Some(c), Some(d)) =
                (a.as_float(), b.as_float(), c.as_float(), d.as_float())
        {
            for (lane, next) in lanes.iter_mut().zip([a, b, c, d]) {
                *lane = if (LARGEST && next > *lane) || (!LARGEST && next < *lane) { next } else { *lane };
            }
            continue;
        }
        for item in group {
            pace.steps(weight(item))?;
            item.as_number().ok_or_else(|| not_a_number(function, item))?;
            best = pick(best, item);
        }
    }
    let best = lanes.map(Value::float).iter().fold(best, pick);
    // The lanes lose the order, in which the first of two zeros wins.
    let is_zero = |number: &&Value| number.as_float() == Some(0.0);
    Ok(if is_zero(&&best) { numbers.iter().find(is_zero).cloned().unwrap_or(best) } else { best })
}

#[cold]
fn not_a_number(function: &str, item: &Value) -> Error {
    Error::function(function, format_args!("needs only numbers in `in`, but got {}", item.kind().described()))
}
