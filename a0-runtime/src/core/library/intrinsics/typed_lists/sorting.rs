//! Sorting a typed list, in the order of `sort`.

use super::{BATCH, Source, afford, own};
use crate::context::pace::Pace;
use crate::error::{Result, Site};
use crate::stdlib;
use crate::value::{Buffer, List, Value};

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
    if list.borrow().len() > stdlib::SORTED_AT_ONCE && crate::context::pace::has_deadline() {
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

pub fn sort_by_values<T: Clone>(list: impl Source<T>, keys: &Value, site: Site) -> Result<List<T>> {
    arranged(list.borrow(), &stdlib::order_of(keys, stdlib::Keys::Items, site)?)
}

pub fn sort_by_lambda_keys<T: Clone>(list: impl Source<T>, keys: &Value, site: Site) -> Result<List<T>> {
    arranged(list.borrow(), &stdlib::order_of(keys, stdlib::Keys::OfLambda, site)?)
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
