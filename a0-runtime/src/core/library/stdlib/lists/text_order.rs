//! The warning for numbers that are ordered as text, as the cells of CSV are until `to_number` reads them.

use crate::error::Site;
use crate::stdlib::mistakes::quoted;
use crate::value::Value;
use crate::warnings::{Warning, Warnings};

const CODE: &str = "W_TEXT_ORDER";

/// The number that `text` spells plainly. Most other text fails at its first byte.
#[inline]
fn number(text: &str) -> Option<f64> {
    text.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'.' | b'-' | b'+' | b' ')).then(|| parsed(text))?
}

#[inline(never)]
fn parsed(text: &str) -> Option<f64> {
    // A date has the same characters, and should not wait for the parser.
    let text = Some(text.trim()).filter(|text| !text.bytes().skip(1).any(|byte| byte == b'-'))?;
    text.parse().ok()
}

fn disagree((left, left_number): (&str, f64), (right, right_number): (&str, f64)) -> bool {
    if left < right { left_number > right_number } else { left_number < right_number }
}

#[cold]
fn warning(left: &str, right: &str, site: Site) -> Warning {
    let [first, second] = [left.min(right), left.max(right)].map(quoted);
    let message = format!(
        "these keys are strings, so {first} comes before {second}; to order them as numbers, use `to_number` in `by`"
    );
    Warning::new(CODE, site, message)
}

/// Looks at one key of all the items of a sort, in their order.
pub(super) fn check_keys<'a>(keys: impl Iterator<Item = &'a Value>, site: Site) {
    let (mut last, mut pair) = (None, None);
    for key in keys.filter(|key| !key.is_null() && key.as_str() != Some("")) {
        let Some(this) = key.as_str().and_then(|text| Some((text, number(text)?))) else { return };
        pair = pair.or(last.replace(this).filter(|&last| disagree(last, this)).map(|last| (last.0, this.0)));
    }
    if let Some(((left, right), warnings)) = pair.and_then(|pair| Some((pair, Warnings::current()?))) {
        warnings.add(warning(left, right, site));
    }
}

/// Looks at one comparison of `min_by` or `max_by`. Each key meets the best so far, so if not all of them spell
/// numbers, some pair is mixed.
#[inline]
pub(super) fn check_pair(left: &str, right: &str, site: Site) {
    match (number(left), number(right)) {
        (None, None) => {}
        (Some(one), Some(other)) if !disagree((left, one), (right, other)) => {}
        (one, other) => note_pair(left, right, one.and(other).is_some(), site),
    }
}

#[cold]
fn note_pair(left: &str, right: &str, are_numbers: bool, site: Site) {
    match Warnings::current() {
        Some(warnings) if are_numbers && !warnings.has(CODE, site) => {
            warnings.add(warning(left, right, site));
        }
        Some(warnings) if !are_numbers && !left.is_empty() && !right.is_empty() => {
            warnings.withdraw(CODE, site);
        }
        _ => {}
    }
}
