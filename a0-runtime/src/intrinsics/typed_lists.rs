//! The library's functions on typed lists. They run only on guesses, so none explains its errors.

use super::arithmetic::Operand;
use super::integers::{misguess, sure};
use crate::error::Result;
use crate::limits::pace::Pace;
use crate::limits::{self, memory};
use crate::stdlib;
use crate::value::{Buffer, List, Value};
use std::borrow::Borrow;

/// How many items are written between two looks at the clock.
const BATCH: usize = 1 << 16;

/// A list that is to be changed: one that can be given up, or a reference to one that is still needed.
pub trait Source<T: Clone>: Borrow<List<T>> + Sized {
    fn into_unshared(self) -> std::result::Result<Buffer<T>, Self>;
    fn into_list(self) -> List<T>;
    fn unshared_item(&mut self, index: i64) -> Option<&mut T>;
}

impl<T: Clone> Source<T> for List<T> {
    #[inline]
    fn into_unshared(self) -> std::result::Result<Buffer<T>, Self> {
        Self::into_unshared(self)
    }

    #[inline]
    fn into_list(self) -> Self {
        self
    }

    #[inline]
    fn unshared_item(&mut self, index: i64) -> Option<&mut T> {
        let place = usize::try_from(index.cast_unsigned()).ok().filter(|&place| place < self.len())?;
        self.unshared()?.get_mut(place)
    }
}

impl<T: Clone> Source<T> for &List<T> {
    #[inline]
    fn into_unshared(self) -> std::result::Result<Buffer<T>, Self> {
        Err(self)
    }

    #[inline]
    fn into_list(self) -> List<T> {
        self.clone()
    }

    #[inline]
    fn unshared_item(&mut self, _: i64) -> Option<&mut T> {
        None
    }
}

/// Refuses `count` items, before they are allocated.
#[inline]
fn afford<T>(count: usize) -> Result<()> {
    limits::check_count(count)?;
    memory::reserve_for::<T>(count)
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
fn own<T: Clone>(list: impl Source<T>, spare: usize) -> Result<Buffer<T>> {
    match list.into_unshared() {
        Ok(items) => Ok(items),
        Err(shared) => copy(shared.borrow(), spare),
    }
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

#[inline]
pub fn push<T: Clone>(list: impl Source<T>, item: T) -> Result<List<T>> {
    #[inline(never)]
    fn grow<T: Clone>(list: List<T>, item: T) -> Result<List<T>> {
        // A short list grows in few steps.
        let (length, least) = (list.len(), (64 / size_of::<T>().max(1)).max(4));
        let mut items = own(list, length / 2 + least)?;
        items.reserve(if length < 24 { (length * 3).max(least) } else { 1 });
        afford::<T>(1)?;
        limits::check_count(items.len() + 1)?;
        items.push(item);
        Ok(items.into())
    }
    let mut list = list.into_list();
    Ok(match list.push_within(item) {
        Ok(()) if list.len() <= limits::ITEMS => list,
        Ok(()) => return Err(misguess()),
        Err(item) => grow(list, item)?,
    })
}

#[inline]
pub fn extend<T: Clone>(list: impl Source<T>, added: &List<T>) -> Result<List<T>> {
    if let [item] = &**added {
        return push(list, item.clone());
    }
    limits::check_count(list.borrow().len() + added.len())?;
    afford::<T>(added.len())?;
    let mut items = own(list, added.len())?;
    items.extend_cloned(added);
    Ok(items.into())
}

/// `set`.
#[inline]
pub fn set_item<T: Clone>(mut list: impl Source<T>, index: i64, item: T) -> Result<List<T>> {
    let Some(place) = list.unshared_item(index) else {
        return change_slowly::<false, T>(list, index, item);
    };
    *place = item;
    Ok(list.into_list())
}

/// `put`, at an item that exists or comes next.
#[inline]
pub fn put_item<T: Clone>(mut list: impl Source<T>, index: i64, item: T) -> Result<List<T>> {
    let Some(place) = list.unshared_item(index) else {
        return change_slowly::<true, T>(list, index, item);
    };
    *place = item;
    Ok(list.into_list())
}

#[inline(never)]
fn change_slowly<const IS_PATH: bool, T: Clone>(
    list: impl Source<T>,
    index: i64,
    item: T,
) -> Result<List<T>> {
    let place = sure(usize::try_from(if IS_PATH { index } else { list.borrow().counted(index) }).ok())?;
    if IS_PATH && place == list.borrow().len() {
        return push(list, item);
    }
    let mut items = own(list, 0)?;
    *sure(items.get_mut(place))? = item;
    Ok(items.into())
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
    super::put_at(list, index, item)
}

#[inline]
pub fn slice<T: Clone>(list: impl Source<T>, from: impl Operand, to: impl Operand) -> Result<List<T>> {
    let length = list.borrow().len();
    let (start, end) = (bound(from, length, 0)?, bound(to, length, length)?);
    let range = start..end.max(start);
    // A small part is copied out, so that it does not keep a large allocation alive.
    let list = if range.len() * 2 + 16 >= length { list.into_unshared() } else { Err(list) };
    Ok(List::from(match list {
        Ok(mut items) => {
            items.truncate(range.end);
            items.remove_first(range.start);
            items
        }
        // A part of a short list is often put together with others again.
        Err(shared) => {
            copy(&shared.borrow()[range.clone()], if length <= 32 { length - range.len() } else { 0 })?
        }
    }))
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
    let mut items = own(list, 0)?;
    items.reverse();
    Ok(items.into())
}

#[inline]
pub fn repeat<T: Clone>(item: T, times: impl Operand) -> Result<List<T>> {
    let count = sure(usize::try_from(super::whole(times)?).ok())?;
    afford::<T>(count)?;
    let (mut items, mut pace) = (Buffer::with_capacity(count), Pace::default());
    while let step @ 1.. = (count - items.len()).min(BATCH) {
        items.pad(items.len() + step, &item);
        pace.steps(step / 8)?;
    }
    Ok(items.into())
}

pub fn chunk<T: Clone>(list: &List<T>, size: impl Operand) -> Result<List<List<T>>> {
    let size = sure(usize::try_from(super::whole(size)?).ok().filter(|size| *size > 0))?;
    let (mut chunks, mut pace) = (Buffer::new(), Pace::default());
    for items in list.chunks(size) {
        pace.steps(items.len())?;
        chunks.push(copy(items, 0)?.into());
    }
    Ok(chunks.into())
}

pub fn flat<T: Clone>(lists: &List<List<T>>) -> Result<List<T>> {
    let (count, mut pace) =
        (lists.iter().map(|list| list.len()).fold(0, usize::saturating_add), Pace::default());
    afford::<T>(count)?;
    let mut items = Buffer::with_capacity(count);
    for list in lists.iter() {
        pace.steps(1 + list.len())?;
        items.extend_cloned(list);
    }
    Ok(items.into())
}

#[inline]
#[expect(clippy::needless_pass_by_value, reason = "the item is a number or the like")]
pub fn includes<T: PartialEq>(list: &List<T>, item: T) -> bool {
    list.contains(&item)
}

#[inline]
#[expect(clippy::needless_pass_by_value, reason = "the item is a number or the like")]
pub fn position<T: PartialEq>(list: &List<T>, item: T) -> Option<i64> {
    list.iter().position(|other| *other == item).map(super::integers::counted)
}

/// What sorts by itself. Its rank keeps `sort`'s order, in which the zeros tie and NaN comes last.
pub trait Ranked: Copy {
    /// Whether two that differ can have the same rank.
    const HAS_TIES: bool = false;

    fn rank(self) -> u64;
}

impl Ranked for i64 {
    #[inline]
    fn rank(self) -> u64 {
        self.cast_unsigned() ^ 1 << 63
    }
}

impl Ranked for char {
    #[inline]
    fn rank(self) -> u64 {
        self.into()
    }
}

impl Ranked for f64 {
    const HAS_TIES: bool = true;

    #[inline]
    fn rank(self) -> u64 {
        stdlib::float_rank(self)
    }
}

pub fn sort<T: Ranked>(list: impl Source<T>) -> Result<List<T>> {
    if list.borrow().len() > stdlib::SORTED_AT_ONCE && limits::pace::has_deadline() {
        return sort_by(list.borrow(), list.borrow());
    }
    let mut items = own(list, 0)?;
    if T::HAS_TIES {
        items.sort_by_key(|item| item.rank());
    } else {
        items.sort_unstable_by_key(|item| item.rank());
    }
    Ok(items.into())
}

pub fn sort_by<T: Clone, K: Ranked>(list: impl Source<T>, keys: &List<K>) -> Result<List<T>> {
    arranged(list.borrow(), &stdlib::order_of_ranks(&mut keys.iter().map(|key| key.rank()))?)
}

pub fn sort_by_values<T: Clone>(list: impl Source<T>, keys: &Value) -> Result<List<T>> {
    arranged(list.borrow(), &stdlib::order_of(keys)?)
}

fn arranged<T: Clone>(items: &[T], order: &[stdlib::Entry]) -> Result<List<T>> {
    afford::<T>(items.len())?;
    let (mut sorted, mut pace) = (Buffer::with_capacity(items.len()), Pace::default());
    for batch in order.chunks(BATCH) {
        pace.steps(batch.len())?;
        sorted.extend(batch.iter().map(|&entry| items[stdlib::index_in(entry)].clone()));
    }
    Ok(sorted.into())
}

/// `math.max`.
#[inline]
pub fn largest<T: super::Extreme>(list: &List<T>) -> Result<T> {
    sure(list.first())?;
    Ok(list.iter().copied().fold(T::LEAST, super::larger))
}

/// `math.min`.
#[inline]
pub fn smallest<T: super::Extreme>(list: &List<T>) -> Result<T> {
    sure(list.first())?;
    Ok(list.iter().copied().fold(T::GREATEST, super::smaller))
}
