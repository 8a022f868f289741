//! The library's functions that make or read a whole typed list.

use super::{BATCH, Source, afford, copy, own};
use crate::context::memory::Held;
use crate::context::pace::Pace;
use crate::error::Result;
use crate::intrinsics::integers::{Extreme, counted, larger, smaller, sure, whole};
use crate::value::Operand;
use crate::value::{Buffer, List, TextBuilder, Value};
use foldhash::fast::RandomState;
use std::collections::HashSet;
use std::hash::Hash;

#[inline]
pub fn repeat<T: Clone>(item: T, times: impl Operand) -> Result<List<T>> {
    let count = sure(usize::try_from(whole(times)?).ok())?;
    afford::<T>(count)?;
    let (mut items, mut pace) = (Buffer::with_capacity(count), Pace::default());
    while let step @ 1.. = (count - items.len()).min(BATCH) {
        items.pad(items.len() + step, &item);
        pace.steps(step / 8)?;
    }
    Ok(items.into())
}

/// `join`, without a separator.
pub fn text_of(characters: &List<char>) -> Result<Value> {
    let (mut text, mut pace) = (TextBuilder::with_capacity(characters.len()), Pace::default());
    for batch in characters.chunks(BATCH) {
        pace.steps(batch.len())?;
        for &character in batch {
            text.push_string(&Value::of_character(character));
        }
    }
    Ok(text.finish()?)
}

pub fn chunk<T: Clone>(list: &List<T>, size: impl Operand) -> Result<List<List<T>>> {
    let size = sure(usize::try_from(whole(size)?).ok().filter(|size| *size > 0))?;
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

/// `unique`.
pub fn distinct<T: Copy + Eq + Hash>(list: impl Source<T>) -> Result<List<T>> {
    const SCANNED: usize = 24;
    let (mut items, mut kept, mut pace) = (own(list, 0)?, 0, Pace::default());
    let mut seen = (items.len() > SCANNED).then(|| HashSet::with_hasher(RandomState::default()));
    let mut held = Held::NOTHING;
    for place in 0..items.len() {
        pace.steps(1)?;
        let item = items[place];
        if seen.as_mut().map_or_else(|| !items[..kept].contains(&item), |seen| seen.insert(item)) {
            items[kept] = item;
            kept += 1;
            held.grow(2 * (size_of::<T>() + 1))?;
        }
    }
    items.truncate(kept);
    Ok(items.into())
}

#[inline]
pub fn includes<T: PartialEq>(list: &List<T>, item: T) -> bool {
    if std::mem::needs_drop::<T>() { position(list, item).is_some() } else { list.contains(&item) }
}

#[inline]
#[expect(clippy::needless_pass_by_value, reason = "the item is a number or the like")]
pub fn position<T: PartialEq>(list: &List<T>, item: T) -> Option<i64> {
    list.timely_items().position(|other| *other == item).map(counted)
}

/// `math.max`.
#[inline]
pub fn largest<T: Extreme>(list: &List<T>) -> Result<T> {
    sure(list.first())?;
    Ok(list.iter().copied().fold(T::LEAST, larger))
}

/// `math.min`.
#[inline]
pub fn smallest<T: Extreme>(list: &List<T>) -> Result<T> {
    sure(list.first())?;
    Ok(list.iter().copied().fold(T::GREATEST, smaller))
}
