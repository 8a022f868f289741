//! Changing a typed list. All functions on one run only on guesses, so none explains its errors.

mod setting;
mod sorting;
mod whole;

pub use setting::*;
pub use sorting::*;
pub use whole::*;

use crate::context::memory;
use crate::error::Result;
use crate::limits;
use crate::value::Operand;
use crate::value::{Buffer, List};
use std::borrow::Borrow;

/// How many items are written between two looks at the clock.
const BATCH: usize = 1 << 16;
const SHORT: usize = 32;

/// A list that is to be changed: one that can be given up, or a reference to one that is still needed.
pub trait Source<T: Clone>: Borrow<List<T>> + Sized {
    /// Whether it can be given up.
    const IS_OWNED: bool;

    fn into_list(self) -> List<T>;
    /// The items, if a quick test shows that they can be changed.
    fn unshared(&mut self) -> Option<&mut [T]>;
}

impl<T: Clone> Source<T> for List<T> {
    const IS_OWNED: bool = true;

    #[inline]
    fn into_list(self) -> Self {
        self
    }

    #[inline]
    fn unshared(&mut self) -> Option<&mut [T]> {
        self.unshared_at_start()
    }
}

impl<T: Clone> Source<T> for &List<T> {
    const IS_OWNED: bool = false;

    #[inline]
    fn into_list(self) -> List<T> {
        self.clone()
    }

    #[inline]
    fn unshared(&mut self) -> Option<&mut [T]> {
        None
    }
}

/// Refuses `count` items, before they are allocated.
#[inline]
fn afford<T>(count: usize) -> Result<()> {
    limits::check_count(count)?;
    Ok(memory::reserve_for::<T>(count)?)
}

#[inline(always)]
#[expect(clippy::inline_always, reason = "as a call, it would hand the buffer back through memory")]
fn copy<T: Clone>(items: &[T], spare: usize) -> Result<Buffer<T>> {
    afford::<T>(items.len())?;
    let mut copy = Buffer::with_capacity(items.len() + spare.min(memory::room() / size_of::<T>().max(1) / 2));
    copy.extend_cloned(items);
    Ok(copy)
}

/// The items to change, after copying them with room for `spare` more if they are shared.
#[inline(always)]
#[expect(clippy::inline_always, reason = "as for `copy`")]
fn own<T: Clone, S: Source<T>>(list: S, spare: usize) -> Result<Buffer<T>> {
    if !S::IS_OWNED {
        return copy(list.borrow(), spare);
    }
    list.into_list().into_unshared().or_else(|shared| copy(&shared, spare))
}

/// What a temporary starts as, which may get the clone of a part.
#[inline]
pub fn spare<T: Default>() -> T {
    T::default()
}

#[inline]
pub fn inner_item_mut<'a, T: Clone + Default>(
    list: Option<&'a mut List<T>>,
    index: i64,
    spare: &'a mut T,
) -> Option<&'a mut T> {
    list?.item_mut(index, spare)
}

/// The items with room for `count` more, and for as many again as make growth linear.
#[inline]
fn grown<T: Clone>(list: impl Source<T>, count: usize) -> Result<Buffer<T>> {
    let length = list.borrow().len();
    limits::check_count(length + count)?;
    afford::<T>(count)?;
    // A short list grows in few steps.
    let wanted = if length < 24 { (length * 3).max(64 / size_of::<T>()).max(4) } else { length / 2 };
    let spare = (memory::spare(wanted * size_of::<T>()) / size_of::<T>()).max(length / 16).max(count);
    let mut items = own(list, spare)?;
    items.reserve(spare);
    Ok(items)
}

/// Prepares for `rounds` of a loop that each add an item. A shared list is left as it is, as it may not need a copy.
#[inline]
pub fn expect_items<T: Clone>(list: &mut List<T>, rounds: &impl Iterator) {
    let count = rounds.size_hint().0;
    // A longer list would gain little, and the loop may fail early.
    if count <= BATCH && (list.is_empty() || list.is_unshared()) && list.capacity() < list.len() + count {
        let mut items = std::mem::take(list).into_unshared().unwrap_or_default();
        items.reserve(count.min(memory::spare(count * size_of::<T>()) / size_of::<T>()));
        *list = List::roomy(items);
    }
}

#[inline(always)] // As a call, it would hand the list back through memory.
pub fn push<T: Clone>(list: impl Source<T>, item: T) -> Result<List<T>> {
    #[cold]
    #[inline(never)]
    fn slowly<T: Clone>(mut list: List<T>, item: T) -> Result<List<T>> {
        let Err(item) = list.push_within(item) else { return Ok(list) };
        let mut items = grown(list, 1)?;
        items.push(item);
        Ok(List::roomy(items))
    }
    let mut list = list.into_list();
    Ok(match list.push_at_start(item) {
        Ok(()) => list,
        Err(item) => slowly(list, item)?,
    })
}

/// `[item, ...list]`.
#[inline]
pub fn push_front<T: Clone + Default>(list: impl Source<T>, item: T) -> Result<List<T>> {
    #[inline(never)]
    fn slowly<T: Clone + Default>(list: &List<T>, item: T) -> Result<List<T>> {
        // Room is of no use to a list that will be shared again.
        let room = if list.is_unshared() { memory::spare(size_of_val(&**list)) / size_of::<T>() } else { 0 };
        afford::<T>(list.len() + 1)?;
        let mut items = Buffer::with_capacity(room + 1 + list.len());
        items.pad(room, &T::default());
        items.push(item);
        items.extend_cloned(list);
        let mut list = List::roomy(items);
        list.narrow(room..list.len());
        Ok(list)
    }
    let mut list = list.into_list();
    Ok(match list.push_front_within(item) {
        Ok(()) => list,
        Err(item) => slowly(&list, item)?,
    })
}

#[inline]
pub fn extend<T: Clone>(list: impl Source<T>, added: &List<T>) -> Result<List<T>> {
    #[inline(never)]
    fn slowly<T: Clone>(list: List<T>, added: &[T]) -> Result<List<T>> {
        let mut items = grown(list, added.len())?;
        items.extend_cloned(added);
        Ok(List::roomy(items))
    }
    let mut list = list.into_list();
    limits::check_count(list.len() + added.len())?;
    Ok(if added.is_empty() || list.extend_within(added) { list } else { slowly(list, added)? })
}

/// The list, after copying it with room for `spare` more items if it is shared.
#[inline(always)]
#[expect(clippy::inline_always, reason = "as for `copy`")]
fn unshared<T: Clone, S: Source<T>>(list: S, spare: usize) -> Result<List<T>> {
    Ok(if S::IS_OWNED && list.borrow().is_unshared() {
        list.into_list()
    } else {
        List::roomy(copy(list.borrow(), spare)?)
    })
}

#[inline(always)]
#[expect(clippy::inline_always, reason = "it is short once its bounds are folded in")]
pub fn slice<T: Clone, S: Source<T>>(list: S, from: impl Operand, to: impl Operand) -> Result<List<T>> {
    let length = list.borrow().len();
    let (start, end) = (bound(from, length, 0)?, bound(to, length, length)?);
    let range = start..end.max(start);
    // A part of a short list is often changed and put together with others again, and is as quick to copy as to share.
    let is_short = !S::IS_OWNED && length <= SHORT;
    if !is_short && list.borrow().may_narrow(&range, S::IS_OWNED) {
        let mut list = list.into_list();
        list.narrow(range);
        return Ok(list);
    }
    let spare = if is_short { length - range.len() } else { 0 };
    copied(&list.borrow()[range], spare)
}

#[inline(never)]
fn copied<T: Clone>(items: &[T], spare: usize) -> Result<List<T>> {
    Ok(List::roomy(copy(items, spare)?))
}

#[inline]
fn bound(position: impl Operand, length: usize, default: usize) -> Result<usize> {
    if position.spilled().is_null() {
        return Ok(default);
    }
    let position = super::whole(position)?;
    let distance = usize::try_from(position.unsigned_abs()).unwrap_or(usize::MAX);
    Ok(if position < 0 { length.saturating_sub(distance) } else { distance.min(length) })
}

#[inline]
pub fn reverse<T: Clone>(list: impl Source<T>) -> Result<List<T>> {
    let mut list = unshared(list, 0)?;
    list.unshared().unwrap_or_default().reverse();
    Ok(list)
}
