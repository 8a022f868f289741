//! A record of any keys whose values are unboxed: a key table, and a typed list.
#![expect(clippy::must_use_candidate, missing_docs, reason = "only generated code calls these")]

use super::{Keys, List, StaticKeys, Value};

#[derive(Clone)]
pub struct Dictionary<T> {
    pub(crate) keys: Keys,
    /// One for each key.
    pub(crate) values: List<T>,
}

impl<T> Dictionary<T> {
    pub const fn of<const N: usize>(keys: &'static StaticKeys<N>, values: List<T>) -> Self {
        Self { keys: Keys::of(keys), values }
    }

    /// The value for the string `key`.
    #[inline]
    pub fn get(&self, key: &Value) -> Option<&T> {
        let found = self.keys.slot(key).and_then(|slot| self.values.get(slot));
        found.or_else(|| Some(self.keys.missing(key)).and(None))
    }

    #[inline]
    pub fn contains(&self, key: &Value) -> bool {
        key.as_str().is_some() && self.keys.slot(key).is_some()
    }

    /// # Panics
    /// If there is no field at that position.
    #[inline]
    pub fn key_at(&self, position: i64) -> &Value {
        &self.keys.names()[super::typed_list::place(position)]
    }

    /// # Panics
    /// As [`Self::key_at`].
    #[inline]
    pub fn value_at(&self, position: i64) -> &T {
        &self.values[super::typed_list::place(position)]
    }
}

impl<T: Clone + Default> Dictionary<T> {
    /// [`Self::get`] for a value that is not read again: it is moved out if the dictionary is unshared.
    #[inline]
    pub fn take(&mut self, key: &Value) -> Option<T> {
        self.values.take_at(self.keys.slot(key)?)
    }
}

impl<T> Default for Dictionary<T> {
    fn default() -> Self {
        Self { keys: Keys::default(), values: List::new() }
    }
}
