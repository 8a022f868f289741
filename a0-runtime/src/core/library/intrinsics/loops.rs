//! The sources of loops.

use super::items::counted;
use crate::error::{Code, Error, Result};
use crate::limits;
use crate::stdlib;
use crate::value::Operand;
use crate::value::{Buffer, IntoItems, NumberText, Value};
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

/// The items of a list, or anything else as the only item.
#[inline]
pub fn flattened(value: &Value) -> slice::Iter<'_, Value> {
    value.as_list().unwrap_or(slice::from_ref(value)).iter()
}

/// How many items `range` gives.
#[inline]
pub fn range_length(from: impl Operand, to: impl Operand) -> Result<i64> {
    #[inline(never)]
    fn slowly(from: &Value, to: &Value) -> Result<i64> {
        Ok(counted(stdlib::range_bounds(from, to)?.1))
    }
    match from.integer().zip(to.integer()) {
        Some((from, to)) if to - from <= counted(limits::ITEMS) => Ok((to - from).max(0)),
        _ => slowly(&from.spilled(), &to.spilled()),
    }
}

/// No run lasts for more rounds than this, which the compiler knows too.
pub const ROUNDS: i64 = 1 << 50;

/// How many rounds `loop` takes.
#[inline]
pub fn rounds(times: impl Operand) -> Result<i64> {
    match times.integer() {
        Some(times @ 0..) => Ok(times.min(ROUNDS)),
        _ => rounds_slowly(&times.spilled()),
    }
}

#[cold]
fn rounds_slowly(times: &Value) -> Result<i64> {
    let number = times.as_number();
    if let Some(times @ 0..) = number.and_then(crate::value::Number::whole) {
        return Ok(i64::try_from(times).map_or(ROUNDS, |times| times.min(ROUNDS)));
    }
    let found = number
        .map_or_else(|| times.kind().described(), |number| NumberText::default().format(number).to_owned());
    Err(Error::new(Code::Type, format!("`times` of `loop` needs a whole number from 0 up, but got {found}")))
}

/// Prepares a list that is being built for an item from each of `items`, and holds it to the limit on lists.
#[inline]
pub fn make_room<T>(list: &mut Buffer<T>, items: &impl Iterator) -> Result<()> {
    let count = items.size_hint().0;
    limits::check_count(list.len().saturating_add(count))?;
    if list.capacity() == 0 {
        *list = Buffer::expecting(count);
    }
    Ok(())
}

/// The items of a list literal, which a loop needs no list for.
#[inline]
pub fn each<T, const N: usize>(items: [T; N]) -> std::array::IntoIter<T, N> {
    items.into_iter()
}
