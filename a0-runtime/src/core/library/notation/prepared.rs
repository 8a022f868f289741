//! Arguments that are turned into something faster before use, such as a pattern into its automaton.
//! That is done once for a literal, and for any other value again only after it has left a small cache.

use crate::context::memory;
use crate::error::Result;
use crate::value::Value;
use std::any::{Any, TypeId};
use std::cell::RefCell;
use std::ops::Deref;
use std::rc::Rc;
use std::sync::OnceLock;

/// The most that a thread's cache holds, in entries and in bytes.
const ENTRIES: usize = 256;
const BYTES: usize = 32 << 20;
/// What a pattern may come to keep from its searches, which nothing measures. A memory budget shrinks the cache by it.
const SEARCH_BYTES: usize = 4 << 20;

/// What an argument is turned into.
pub trait Prepare: Sized + 'static {
    /// Prepares an argument of `function`.
    fn prepare(function: &str, argument: &Value) -> Result<Self>;

    /// About how much memory it and its argument keep.
    fn bytes(&self) -> usize;
}

/// An argument that gives a `T`: a [`Literal`] or a [`Value`].
pub trait Prepared<T> {
    /// The argument, prepared now or earlier.
    fn prepared(self, function: &str) -> Result<impl Deref<Target = T>>;
}

/// A static for a constant argument.
pub struct Literal<T> {
    argument: Value,
    prepared: OnceLock<T>,
}

impl<T> Literal<T> {
    /// It is prepared at its first use.
    #[must_use]
    pub const fn new(argument: Value) -> Self {
        Self { argument, prepared: OnceLock::new() }
    }
}

impl<T: Prepare> Prepared<T> for &Literal<T> {
    #[inline]
    fn prepared(self, function: &str) -> Result<impl Deref<Target = T>> {
        if let Some(prepared) = self.prepared.get() {
            return Ok(prepared);
        }
        let prepared = T::prepare(function, &self.argument)?;
        Ok(self.prepared.get_or_init(|| prepared))
    }
}

impl<T: Prepare> Prepared<T> for &Value {
    fn prepared(self, function: &str) -> Result<impl Deref<Target = T>> {
        // A thread that is ending has no cache any more.
        let known = RECENT.try_with(|recent| recent.borrow_mut().find(TypeId::of::<T>(), self));
        if let Some(known) = known.ok().flatten().and_then(|known| known.downcast().ok()) {
            return Ok(known);
        }
        let prepared = Rc::new(T::prepare(function, self)?);
        let entry = Entry { argument: self.clone(), prepared: prepared.clone(), bytes: prepared.bytes() };
        _ = RECENT.try_with(|recent| recent.borrow_mut().add(entry));
        Ok(prepared)
    }
}

struct Entry {
    argument: Value,
    prepared: Rc<dyn Any>,
    bytes: usize,
}

struct Recent {
    entries: Vec<Entry>,
    /// A search starts at the last entry found, so a loop over a list of arguments finds each at once.
    last: usize,
    evictions: usize,
}

thread_local! {
    static RECENT: RefCell<Recent> = const { RefCell::new(Recent { entries: Vec::new(), last: 0, evictions: 0 }) };
}

impl Recent {
    #[inline]
    fn find(&mut self, kind: TypeId, argument: &Value) -> Option<Rc<dyn Any>> {
        self.last = (self.last..self.entries.len()).chain(0..self.last).find(|&index| {
            let entry = &self.entries[index];
            (entry.argument.has_same_words(argument) || entry.argument.equals(argument))
                && (*entry.prepared).type_id() == kind
        })?;
        Some(Rc::clone(&self.entries[self.last].prepared))
    }

    #[inline]
    fn add(&mut self, entry: Entry) {
        let mut bytes = self.entries.iter().fold(entry.bytes, |bytes, other| bytes + other.bytes);
        let (most_entries, most_bytes) = memory::limit().map_or((ENTRIES, BYTES), |limit| {
            ((limit / SEARCH_BYTES).clamp(8, ENTRIES), BYTES.min(limit / 2))
        });
        while !self.entries.is_empty() && (self.entries.len() >= most_entries || bytes > most_bytes) {
            // Evicting the oldest would make a loop over slightly too many miss every time.
            self.evictions = self.evictions.wrapping_add(1);
            let scattered = self.evictions.wrapping_mul(0x9e37_79b9) >> 12;
            bytes -= self.entries.swap_remove(scattered % self.entries.len()).bytes;
        }
        self.last = self.entries.len();
        self.entries.push(entry);
    }
}

#[cfg(test)]
mod tests {
    use super::{BYTES, ENTRIES, Literal, Prepare, Prepared, RECENT, Result, Value};
    use std::cell::Cell;

    thread_local!(static PREPARED: Cell<usize> = const { Cell::new(0) });

    struct Size(usize);

    impl Prepare for Size {
        fn prepare(_: &str, argument: &Value) -> Result<Self> {
            PREPARED.set(PREPARED.get() + 1);
            Ok(Self(argument.as_u64().unwrap().try_into().unwrap()))
        }

        fn bytes(&self) -> usize {
            self.0
        }
    }

    fn preparations(sizes: impl Iterator<Item = usize>) -> usize {
        sizes
            .for_each(|size| assert_eq!(Prepared::<Size>::prepared(&Value::from(size), "").unwrap().0, size));
        PREPARED.take()
    }

    #[test]
    fn a_literal_is_prepared_once() {
        let literal = Literal::<Size>::new(7.into());
        assert_eq!([(); 3].map(|()| literal.prepared("").unwrap().0), [7; 3]);
        assert_eq!(PREPARED.take(), 1);
    }

    #[test]
    fn the_cache_is_bounded_and_serves_a_loop_that_does_not_quite_fit() {
        assert_eq!(preparations((0..ENTRIES).cycle().take(3 * ENTRIES)), ENTRIES);
        assert!(preparations((0..ENTRIES + 10).cycle().take(3 * ENTRIES)) < ENTRIES / 2);
        assert_eq!(RECENT.with_borrow(|recent| recent.entries.len()), ENTRIES);
        assert_eq!(preparations([BYTES + 1, BYTES + 1].into_iter()), 1);
        assert_eq!(RECENT.with_borrow(|recent| recent.entries.len()), 1);
    }
}
