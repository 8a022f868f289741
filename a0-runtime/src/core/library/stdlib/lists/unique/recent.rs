//! The latest results of `unique`, so that a loop which adds to a set hashes only what it adds.
//!
//! A result is held, with its index, only once an earlier one seems to have come back. So a result
//! that is made once costs no memory here, and can still be updated in place.

use super::index::Index;
use crate::context;
use crate::value::Value;
use std::ptr;

/// How many sets may grow in turns.
const RESULTS: usize = 8;
/// A shorter list is as quick to hash again.
const SHORTEST: usize = 16;

struct Entry {
    length: usize,
    /// The bits of the last item. They only suggest that a list starts with this result.
    last: [u64; 2],
    held: Option<(Value, Index)>,
}

pub(super) enum Recalled {
    Nothing,
    /// The list seems to start with an earlier result.
    Familiar,
    /// The first `length` items are distinct, and in `index`.
    Indexed {
        length: usize,
        index: Index,
    },
}

/// What is known of the start of `items`. The earlier result is let go, so that they may be unshared.
#[inline]
pub(super) fn recall(items: &[Value]) -> Recalled {
    if items.len() < SHORTEST {
        return Recalled::Nothing;
    }
    let fits = |entry: &Entry| items.get(entry.length - 1).is_some_and(|item| item.words() == entry.last);
    let is_start = |held: &Value| {
        let start = held.as_list().unwrap_or_default();
        ptr::eq(start.as_ptr(), items.as_ptr()) || start.iter().zip(items).all(|(a, b)| a.has_same_words(b))
    };
    let taken = with_entries(|entries| {
        let is_sure =
            |entry: &Entry| fits(entry) && entry.held.as_ref().is_some_and(|(held, _)| is_start(held));
        let is_likely = |entry: &Entry| fits(entry) && entry.held.is_none();
        let place = entries.iter().position(is_sure).or_else(|| entries.iter().position(is_likely))?;
        Some(entries.remove(place))
    });
    match taken {
        Some(Entry { length, held: Some((_, index)), .. }) => Recalled::Indexed { length, index },
        Some(_) => Recalled::Familiar,
        None => Recalled::Nothing,
    }
}

/// Notes the list `result`, and holds it if it comes with its index.
#[inline]
pub(super) fn remember(result: &Value, index: Option<Index>) {
    let items = result.as_list().unwrap_or_default();
    let Some(last) = items.last().filter(|_| items.len() >= SHORTEST) else { return };
    let entry =
        Entry { length: items.len(), last: last.words(), held: index.map(|index| (result.clone(), index)) };
    with_entries(|entries| {
        if entries.len() == RESULTS {
            entries.remove(0);
        }
        entries.push(entry);
    });
}

/// The oldest entry is the first. Outside a run there are none.
#[inline]
fn with_entries<T: Default>(work: impl FnOnce(&mut Vec<Entry>) -> T) -> T {
    context::with_cache(work).unwrap_or_default()
}
