//! Sorting a list of any layout by keys that have been worked out before, in the order of `sort`.

use super::lists::{BATCH, afford};
use crate::context::pace::Pace;
use crate::error::{Result, Site};
use crate::stdlib::{self, Entry, Keys};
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

impl Ranked for f64 {
    const HAS_TIES: bool = true;

    #[inline]
    fn rank(self) -> u64 {
        stdlib::float_rank(self)
    }
}

/// A list whose items can be put in a given order.
pub trait Sortable: Sized {
    fn arranged(self, order: &[Entry]) -> Result<Self>;
}

impl Sortable for Value {
    fn arranged(mut self, order: &[Entry]) -> Result<Self> {
        stdlib::arranged(&mut self, order)
    }
}

impl<T: Clone> Sortable for List<T> {
    fn arranged(self, order: &[Entry]) -> Result<Self> {
        afford::<T>(self.len())?;
        let (mut sorted, mut pace) = (Buffer::with_capacity(self.len()), Pace::default());
        for batch in order.chunks(BATCH) {
            pace.steps(batch.len())?;
            sorted.extend(batch.iter().map(|&entry| self[stdlib::index_in(entry)].clone()));
        }
        Ok(sorted.into())
    }
}

pub fn sort_by_numbers<L: Sortable, K: Ranked>(list: L, keys: &List<K>) -> Result<L> {
    list.arranged(&stdlib::order_of_ranks(&mut keys.iter().map(|key| key.rank()))?)
}

/// By what a lambda gave for each item, where a list is several keys.
pub fn sort_by_keys<L: Sortable>(list: L, keys: &Value, site: Site) -> Result<L> {
    list.arranged(&stdlib::order_of(keys, Keys::OfLambda, site)?)
}

pub fn sort_by_columns<L: Sortable>(list: L, columns: &[&Value], site: Site) -> Result<L> {
    list.arranged(&stdlib::order_of(columns[0], Keys::Columns(columns), site)?)
}
