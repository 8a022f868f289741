//! The library's functions on typed lists. The compiler has checked the kinds of their arguments.

use super::items::{counted, place};
use super::{Boxed, Ranked, Same, proved};
use crate::context::memory;
use crate::context::pace::{self, Pace};
use crate::error::Result;
use crate::limits;
use crate::stdlib;
use crate::value::Operand;
use crate::value::{Buffer, LARGE_LIST, List, Value};
use std::borrow::Borrow;
use std::mem;

/// How many items are written between two looks at the clock.
pub(super) const BATCH: usize = 1 << 16;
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
pub(super) fn afford<T>(count: usize) -> Result<()> {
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

/// The same list, which no other shares.
#[inline]
pub fn alone<T: Clone, S: Source<T>>(list: S) -> List<T> {
    if S::IS_OWNED && list.borrow().is_unshared() { list.into_list() } else { copied_unasked(list.borrow()) }
}

/// A copy that may overdraw the budget of memory, which the next check then notices.
#[inline]
fn copied_unasked<T: Clone>(items: &[T]) -> List<T> {
    let mut copy = Buffer::with_capacity(items.len());
    copy.extend_cloned(items);
    List::roomy(copy)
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

#[inline(always)] // As a call, it would hand the list back through memory.
pub fn append<T: Clone>(list: impl Source<T>, item: T) -> Result<List<T>> {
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
pub fn prepend<T: Clone + Default>(list: impl Source<T>, item: T) -> Result<List<T>> {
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
pub fn concat<T: Clone>(list: impl Source<T>, added: &List<T>) -> Result<List<T>> {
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
    let range = match bound(from, length, 0).zip(bound(to, length, length)) {
        Some((start, end)) => start..end.max(start),
        None => bounds_slowly(length, &from.spilled(), &to.spilled())?,
    };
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
fn bound(position: impl Operand, length: usize, default: usize) -> Option<usize> {
    if position.spilled().is_null() {
        return Some(default);
    }
    let position = position.integer()?;
    let distance = usize::try_from(position.unsigned_abs()).unwrap_or(usize::MAX);
    Some(if position < 0 { length.saturating_sub(distance) } else { distance.min(length) })
}

#[cold]
#[inline(never)]
fn bounds_slowly(length: usize, from: &Value, to: &Value) -> Result<std::ops::Range<usize>> {
    stdlib::slice_bounds(length, from, to)
}

#[inline]
pub fn reverse<T: Clone>(list: impl Source<T>) -> Result<List<T>> {
    let mut list = unshared(list, 0)?;
    list.unshared().unwrap_or_default().reverse();
    Ok(list)
}

/// `set`, at a position that has been checked.
#[inline(always)]
#[expect(clippy::inline_always, reason = "as a call, it would hand the list back through memory")]
pub fn replace<T: Clone>(list: impl Source<T>, key: impl Operand, item: T) -> List<T> {
    let place = proved(place(key, list.borrow().len()));
    replace_at(list, place, item)
}

#[inline(always)]
pub(super) fn replace_at<T: Clone, S: Source<T>>(mut list: S, place: usize, item: T) -> List<T> {
    #[cold]
    #[inline(never)]
    fn slowly<T: Clone>(list: List<T>, place: usize, item: T) -> List<T> {
        // A budget of memory would not see what a layer takes.
        if list.len() >= LARGE_LIST && memory::limit().is_none() {
            return list.with_change(place, item);
        }
        let mut list = alone(list);
        proved(list.unshared())[place] = item;
        list
    }
    if let Some(old) = list.unshared().and_then(|items| items.get_mut(place)) {
        *old = item;
        return list.into_list();
    }
    if S::IS_OWNED || list.borrow().len() >= LARGE_LIST {
        return slowly(list.into_list(), place, item);
    }
    let mut copy = Buffer::with_capacity(list.borrow().len());
    copy.extend_cloned(list.borrow());
    copy[place] = item;
    List::roomy(copy)
}

/// `put` with the path `[index]`, which fills a gap with `null`s.
#[inline]
pub fn put_index<T: Clone>(
    list: impl Source<Option<T>>,
    index: i64,
    item: Option<T>,
) -> Result<List<Option<T>>> {
    #[cold]
    #[inline(never)]
    fn beyond<T: Clone>(mut list: List<Option<T>>, place: usize, item: Option<T>) -> Result<List<Option<T>>> {
        limits::check_count(place.saturating_add(1))?;
        let mut clock = Pace::default();
        while list.len() < place {
            clock.step()?;
            list = append(list, None)?;
        }
        append(list, item)
    }
    let place = usize::try_from(index).unwrap_or(usize::MAX);
    if place < list.borrow().len() {
        Ok(replace_at(list, place, item))
    } else {
        beyond(list.into_list(), place, item)
    }
}

/// Puts `item` at a position that has been checked, and gives what was there.
#[inline]
pub fn exchange<T: Clone>(list: &mut List<T>, key: impl Operand, item: T) -> T {
    #[cold]
    #[inline(never)]
    fn slowly<T: Clone>(list: &mut List<T>, place: usize, item: T) -> T {
        *list = copied_unasked(list);
        mem::replace(&mut proved(list.unshared_at_start())[place], item)
    }
    let place = proved(place(key, list.len()));
    match list.unshared_at_start().and_then(|items| items.get_mut(place)) {
        Some(old) => mem::replace(old, item),
        None => slowly(list, place, item),
    }
}

#[inline]
pub fn repeat<T: Clone>(item: T, times: &Value) -> Result<List<T>> {
    let count = stdlib::repeat_count(times)?;
    afford::<T>(count)?;
    let (mut items, mut pace) = (Buffer::with_capacity(count), Pace::default());
    while let step @ 1.. = (count - items.len()).min(BATCH) {
        items.pad(items.len() + step, &item);
        pace.steps(step / 8)?;
    }
    drop(item);
    Ok(items.into())
}

pub fn sort<T: Ranked>(list: impl Source<T>) -> Result<List<T>> {
    if list.borrow().len() > stdlib::SORTED_AT_ONCE && pace::has_deadline() {
        return super::sort_by_numbers(list.borrow().clone(), list.borrow());
    }
    let mut items = own(list, 0)?;
    if T::HAS_TIES {
        items.sort_by_key(|item| item.rank());
    } else {
        items.sort_unstable_by_key(|item| item.rank());
    }
    Ok(items.into())
}

/// `index_of`.
#[inline]
pub fn position<T: Same>(list: &List<T>, item: T) -> Option<i64> {
    list.timely_items().position(|own| own.is_same(&item)).map(counted)
}

/// The same for a value that no item has the layout of. Like `==`, it gives up once time or memory is up.
#[inline]
pub fn position_of_value<T: Boxed>(list: &List<T>, value: &Value) -> Option<i64> {
    list.timely_items().position(|own| super::boxed(own).is_ok_and(|own| own.equals(value))).map(counted)
}

impl<T> List<T> {
    /// `list[index]`, for an index that may not be whole.
    #[inline]
    pub fn at(&self, index: impl Operand) -> Result<Option<&T>> {
        if let Some(place) = index.position() {
            return Ok(self.get(place));
        }
        super::at(&Value::static_list(&[]), &*index.spilled())?;
        Ok(place(index, self.len()).and_then(|place| self.get(place)))
    }

    /// `get` with the path `[index]`.
    #[inline]
    pub fn item_in_path(&self, index: impl Operand) -> Option<&T> {
        self.get(index.position()?)
    }
}

impl<T: Clone + Default> List<T> {
    /// [`Self::at`] for an item that is not read again: it is moved out if the list is unshared.
    #[inline]
    pub fn take(&mut self, index: impl Operand) -> Option<T> {
        self.take_at(place(index, self.len())?)
    }

    /// The same for [`Self::item_in_path`].
    #[inline]
    pub fn take_in_path(&mut self, index: impl Operand) -> Option<T> {
        self.take_at(index.position()?)
    }
}
