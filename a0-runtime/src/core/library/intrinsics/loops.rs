//! The sources of loops.

use crate::error::{Code, Error, Result};
use crate::stdlib;
use crate::value::Operand;
use crate::value::{IntoItems, NumberText, Value};
use std::ops::Range;
use std::slice;

/// The items of a value that is known to be a list.
#[inline]
pub fn items(list: &Value) -> slice::Iter<'_, Value> {
    list.as_list().unwrap_or_default().iter()
}

#[inline]
pub fn into_items(list: Value) -> IntoItems {
    IntoItems::new(list)
}

/// The items of `range`, without the list.
#[inline]
pub fn range(from: impl Operand, to: impl Operand) -> Result<Numbers> {
    let (first, count) = stdlib::range_bounds(&from.spilled(), &to.spilled())?;
    // The limit on lists is far below 2^32.
    Ok(Numbers { first, offsets: 0..u32::try_from(count).unwrap_or(u32::MAX) })
}

/// The same as integers, from one that leaves them all exact.
#[inline]
pub fn integers(from: i64, to: impl Operand) -> Result<Range<i64>> {
    let count = match to.integer() {
        Some(to) if to.saturating_sub(from) <= 1 << 12 => return Ok(from..to),
        _ => count_slowly(&from.spilled(), &to.spilled())?,
    };
    Ok(from..from + super::integers::counted(count))
}

#[inline(never)]
fn count_slowly(from: &Value, to: &Value) -> Result<usize> {
    Ok(stdlib::range_bounds(from, to)?.1)
}

pub struct Numbers {
    first: f64,
    offsets: Range<u32>,
}

impl Iterator for Numbers {
    type Item = f64;

    #[inline]
    fn next(&mut self) -> Option<f64> {
        Some(self.first + f64::from(self.offsets.next()?))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.offsets.size_hint()
    }
}

impl ExactSizeIterator for Numbers {}

/// The rounds of `loop`.
#[inline]
pub fn rounds(times: impl Operand) -> Result<Range<u64>> {
    match times.integer().and_then(|times| u64::try_from(times).ok()) {
        Some(times) => Ok(0..times),
        None => rounds_slowly(&times.spilled()),
    }
}

#[cold]
fn rounds_slowly(times: &Value) -> Result<Range<u64>> {
    let number = times.as_number();
    if let Some(times @ 0..) = number.and_then(crate::value::Number::whole) {
        return Ok(0..u64::try_from(times).unwrap_or(u64::MAX));
    }
    let found = number
        .map_or_else(|| times.kind().described(), |number| NumberText::default().format(number).to_owned());
    Err(Error::new(Code::Type, format!("`times` of `loop` needs a whole number from 0 up, but got {found}")))
}

/// The items of a list literal, which a loop needs no list for.
#[inline]
pub fn each<T, const N: usize>(items: [T; N]) -> std::array::IntoIter<T, N> {
    items.into_iter()
}
