//! The steps of the loops that group items and find quantiles.

use super::arguments::list;
use super::records::field_entry;
use super::text::text_of;
use crate::error::{Error, Result, Site};
use crate::value::{NULL, Value};
use std::mem;

/// The text of a key.
#[inline]
pub fn step_key(key: &Value) -> Result<Value> {
    text_of(key)
}

#[inline]
fn entry<'a>(groups: &'a mut Value, key: &Value) -> Result<&'a mut Value> {
    if key.as_str().is_some() { field_entry(groups, key) } else { field_entry(groups, &step_key(key)?) }
}

/// A round of `group_by`.
#[inline]
pub fn step_group(mut groups: Value, key: &Value, item: Value) -> Result<Value> {
    let group = entry(&mut groups, key)?;
    *group = mem::take(group).appended(item)?;
    Ok(groups)
}

/// A round of `count_by`.
#[inline]
pub fn step_tally(mut counts: Value, key: &Value) -> Result<Value> {
    let count = entry(&mut counts, key)?;
    *count = Value::float(count.as_float().unwrap_or(0.0) + 1.0);
    Ok(counts)
}

/// `quantile` of a list that holds only numbers.
#[expect(
    clippy::cast_precision_loss,
    clippy::cast_possible_truncation,
    clippy::cast_sign_loss,
    reason = "lengths fit 32 bits"
)]
pub fn step_quantile(numbers: Value, at: &Value) -> Result<Value> {
    let Some(at) = at.as_f64().filter(|at| (0.0..=1.0).contains(at)) else {
        let found = if at.as_f64().is_some() { at.to_string() } else { at.kind().described() };
        return Err(Error::function(
            "quantile",
            format_args!("needs a number from 0 to 1 as `at`, but got {found}"),
        ));
    };
    let sorted = super::sort(numbers, &NULL, Site::default())?;
    let sorted = list("quantile", "in", &sorted)?;
    let place = at * sorted.len().saturating_sub(1) as f64;
    let Some(below) = sorted.get(place as usize) else { return Ok(Value::NULL) };
    let above = &sorted[place.ceil() as usize];
    Ok(match below.as_f64().zip(above.as_f64()) {
        Some((low, high)) if place.fract() > 0.0 && !below.equals(above) => {
            // The first form is exact where the second may round, but its difference can overflow.
            let (share, gap) = (place.fract(), high - low);
            Value::float(if gap.is_finite() { low + gap * share } else { low * (1.0 - share) + high * share })
        }
        _ => below.clone(),
    })
}
