//! A hash index over a list of distinct values.

use crate::context::memory::{self, Held};
use crate::context::pace::Pace;
use crate::error::Result;
use crate::value::{ListBuilder, Number, Value, View};
use foldhash::fast::RandomState;
use hashbrown::HashTable;
use std::hash::BuildHasher;

#[derive(Default)]
pub(super) struct Index {
    /// Each item's hash and place.
    known: HashTable<(u64, usize)>,
    /// Random, so that nobody can choose items that collide.
    seed: RandomState,
    held: Held,
}

impl Index {
    /// Adds each new one of `items` to `kept`, which is the list that this indexes.
    pub fn extend(&mut self, kept: &mut ListBuilder, mut items: impl Iterator<Item = Value>) -> Result<()> {
        let mut pace = Pace::default();
        items.try_for_each(|item| self.add(kept, item, &mut pace).map(drop))
    }

    /// Adds `item` to `kept` if it is new, and says whether it was.
    #[inline]
    pub fn add(&mut self, kept: &mut ListBuilder, item: Value, pace: &mut Pace) -> Result<bool> {
        if let Some(hash) = hash(&self.seed, &item, pace)? {
            if self.known.find(hash, |&(other, index)| other == hash && kept[index].equals(&item)).is_some() {
                return Ok(false);
            }
            if self.known.len() == self.known.capacity() {
                self.grow()?;
            }
            self.known.insert_unique(hash, (hash, kept.len()), |&(hash, _)| hash);
        }
        kept.push(item);
        Ok(true)
    }

    #[cold]
    fn grow(&mut self) -> Result<()> {
        // The new table is twice as large, and takes the place of the old one.
        memory::reserve(self.known.allocation_size())?;
        self.known.reserve(1, |&(hash, _)| hash);
        self.held.set(self.known.allocation_size());
        Ok(())
    }
}

/// The same for equal values, and nothing for one that holds NaN and so equals none. It is a sum
/// over all parts, each hashed with its path, so neither key order nor depth matters.
#[inline]
fn hash(seed: &RandomState, value: &Value, pace: &mut Pace) -> Result<Option<u64>> {
    let (mut sum, mut later, mut next) = (0_u64, Vec::new(), Some((0_u64, value)));
    while let Some((path, value)) = next {
        pace.steps(1 + value.as_str().map_or(0, str::len) / 64)?;
        sum = sum.wrapping_add(match value.view() {
            View::Null => seed.hash_one((path, 0_u8)),
            View::Boolean(boolean) => seed.hash_one((path, 1_u8, boolean)),
            View::Number(_) if let Some(digits) = value.as_digits_between_doubles() => {
                pace.steps(digits.len() / 64)?;
                seed.hash_one((path, 2_u8, digits))
            }
            View::Number(number) if number.rounded().is_nan() => return Ok(None),
            View::Number(number) => seed.hash_one((path, 2_u8, number_bits(number))),
            View::String(text) => seed.hash_one((path, 3_u8, text)),
            View::List(items) => {
                pace.steps(items.len())?;
                later.extend(
                    items.iter().enumerate().map(|(index, item)| (seed.hash_one((path, index)), item)),
                );
                seed.hash_one((path, 4_u8))
            }
            View::Record(record) => {
                for (key, value) in record.iter() {
                    pace.steps(1 + key.len() / 64)?;
                    later.push((seed.hash_one((path, key)), value));
                }
                seed.hash_one((path, 5_u8))
            }
        });
        next = later.pop();
    }
    Ok(Some(sum))
}

/// An exact integer may equal a double, but its neighbours must not collide with it.
#[expect(
    clippy::cast_possible_truncation,
    clippy::cast_sign_loss,
    reason = "the double is whole and in range"
)]
fn number_bits(number: Number) -> u64 {
    const LARGE: std::ops::Range<f64> = 9_007_199_254_740_992.0..18_446_744_073_709_551_616.0;
    match number {
        Number::Float(float) if LARGE.contains(&float.abs()) => float.abs() as u64,
        Number::Float(float) => (float + 0.0).to_bits(),
        Number::Negative(integer) => integer.unsigned_abs(),
        Number::Positive(integer) => integer,
    }
}
