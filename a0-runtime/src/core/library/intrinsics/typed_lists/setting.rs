//! Replacing one item.

use super::{Source, copy, push, unshared};
use crate::error::Result;
use crate::intrinsics::{Operand, put_at, sure};
use crate::stdlib;
use crate::value::{List, Value};

/// `set`.
#[inline]
pub fn set_item<T: Clone>(list: impl Source<T>, index: i64, item: T) -> Result<List<T>> {
    change::<false, T, _>(list, index, item)
}

/// `put`, at an item that exists or comes next.
#[inline]
pub fn put_item<T: Clone>(list: impl Source<T>, index: i64, item: T) -> Result<List<T>> {
    change::<true, T, _>(list, index, item)
}

/// [`set_item`] on a row of a grid.
#[inline]
pub fn set_inner_item<T: Clone>(
    grid: impl Source<List<T>>,
    row: i64,
    column: i64,
    item: T,
) -> Result<List<List<T>>> {
    change_inner::<false, T>(grid.into_list(), row, column, item)
}

/// The same for [`put_item`].
#[inline]
pub fn put_inner_item<T: Clone>(
    grid: impl Source<List<T>>,
    row: i64,
    column: i64,
    item: T,
) -> Result<List<List<T>>> {
    change_inner::<true, T>(grid.into_list(), row, column, item)
}

#[inline(always)] // As a call, it would hand the list back through memory.
fn change_inner<const IS_PATH: bool, T: Clone>(
    mut grid: List<List<T>>,
    row: i64,
    column: i64,
    item: T,
) -> Result<List<List<T>>> {
    #[inline(never)]
    fn slowly<const IS_PATH: bool, T: Clone>(
        grid: List<List<T>>,
        row: i64,
        column: i64,
        item: T,
    ) -> Result<List<List<T>>> {
        let place = sure(usize::try_from(if IS_PATH { row } else { grid.counted(row) }).ok())?;
        let mut grid = unshared(grid, 0)?;
        let row = sure(grid.unshared().and_then(|rows| rows.get_mut(place)))?;
        *row = if row.is_unshared() {
            change::<IS_PATH, T, _>(std::mem::take(row), column, item)?
        } else {
            change::<IS_PATH, T, _>(&*row, column, item)?
        };
        Ok(grid)
    }
    let [down, across] =
        [row, column].map(|index| usize::try_from(index.cast_unsigned()).unwrap_or(usize::MAX));
    match grid.unshared_at_start().and_then(|rows| rows.get_mut(down)?.unshared_at_start()?.get_mut(across)) {
        Some(place) => *place = item,
        None => grid = slowly::<IS_PATH, T>(grid, row, column, item)?,
    }
    Ok(grid)
}

#[inline(always)]
#[expect(clippy::inline_always, reason = "as a call, it would hand the list back through memory")]
fn change<const IS_PATH: bool, T: Clone, S: Source<T>>(mut list: S, index: i64, item: T) -> Result<List<T>> {
    let place = usize::try_from(index.cast_unsigned()).unwrap_or(usize::MAX);
    if let Some(old) = list.unshared().and_then(|items| items.get_mut(place)) {
        *old = item;
        return Ok(list.into_list());
    }
    if !S::IS_OWNED && place < list.borrow().len() {
        let mut items = copy(list.borrow(), 0)?;
        items[place] = item;
        return Ok(List::roomy(items));
    }
    // With `?`, the slow path's result gets a place of its own, and the list stays in registers.
    let changed = change_slowly::<IS_PATH, T>(list.into_list(), index, item)?;
    Ok(changed)
}

#[cold]
#[inline(never)]
fn change_slowly<const IS_PATH: bool, T: Clone>(list: List<T>, index: i64, item: T) -> Result<List<T>> {
    let place = sure(usize::try_from(if IS_PATH { index } else { list.counted(index) }).ok())?;
    if IS_PATH && place == list.len() {
        return push(list, item);
    }
    let mut list = unshared(list, 0)?;
    *sure(list.unshared().and_then(|items| items.get_mut(place)))? = item;
    Ok(list)
}

/// [`set_item`] for a list of values.
#[inline]
pub fn set_value(mut list: Value, index: i64, item: Value) -> Result<Value> {
    match list.unshared_items().zip(index.position()).and_then(|(items, place)| items.get_mut(place)) {
        Some(place) => *place = item,
        None => return stdlib::set(list, &index.spilled(), item),
    }
    Ok(list)
}

/// [`put_item`] for a list of values.
#[inline]
pub fn put_value(list: Value, index: i64, item: Value) -> Result<Value> {
    sure(list.as_list().zip(index.position()).filter(|(items, place)| *place <= items.len()))?;
    put_at(list, index, item)
}
