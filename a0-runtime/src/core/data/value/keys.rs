//! Key tables, which records with the same keys share.
#![allow(unsafe_code)]

use super::Value;
use crate::context::memory::Held;
use foldhash::fast::RandomState;
use hashbrown::HashTable;
use std::borrow::Cow;
use std::cell::RefCell;
use std::hash::{BuildHasher, Hasher};
use std::mem::ManuallyDrop;
use std::ops::Deref;
use std::panic::RefUnwindSafe;
use std::ptr::NonNull;
use std::sync::{Arc, OnceLock};

/// Up to this many keys, a scan is faster than a hash.
const SCANNED: usize = 16;

/// The distinct keys of a record, in order.
pub struct KeyTable {
    /// Borrowed exactly when the table is static; otherwise the table is inside an `Arc`.
    keys: Cow<'static, [Value]>,
    /// Built at the first search of a large table.
    index: OnceLock<Index>,
    held: Held,
    on_miss: Option<Arc<OnMiss>>,
}

/// Hears each key that is read of a record which lacks it.
pub type OnMiss = dyn Fn(&str) + Send + Sync + RefUnwindSafe;

pub(super) static NO_KEYS: StaticKeys<0> = StaticKeys::new(&[]);

/// The seed is random, so that nobody can choose keys that collide.
#[derive(Clone)]
struct Index {
    slots: HashTable<u32>,
    seed: RandomState,
}

#[inline]
fn hash(seed: &RandomState, key: &Value) -> u64 {
    let mut hasher = seed.build_hasher();
    match key.short_text_words() {
        Some([first, second]) => hasher.write_u128(u128::from(first) | u128::from(second) << 64),
        None => hasher.write(key.as_str().unwrap_or_default().as_bytes()),
    }
    hasher.finish()
}

impl Index {
    fn of(keys: &[Value]) -> Self {
        let mut index = Self { slots: HashTable::with_capacity(keys.len()), seed: RandomState::default() };
        (0..keys.len()).for_each(|slot| index.add(keys, slot));
        index
    }

    #[expect(clippy::cast_possible_truncation, reason = "a record's length fits 32 bits")]
    fn add(&mut self, keys: &[Value], slot: usize) {
        let seed = &self.seed;
        self.slots
            .insert_unique(hash(seed, &keys[slot]), slot as u32, |&slot| hash(seed, &keys[slot as usize]));
    }
}

impl KeyTable {
    /// A static table. The keys must be distinct strings.
    #[must_use]
    pub const fn new(keys: &'static [Value]) -> Self {
        Self { keys: Cow::Borrowed(keys), index: OnceLock::new(), held: Held::NOTHING, on_miss: None }
    }

    /// The keys, which are strings.
    #[inline]
    pub(crate) fn names(&self) -> &[Value] {
        &self.keys
    }

    /// The place of the string `key`.
    #[inline]
    pub(crate) fn slot(&self, key: &Value) -> Option<usize> {
        let keys = self.names();
        if keys.len() <= SCANNED && key.is_short_text() {
            return keys.iter().position(|name| name.has_same_words(key));
        }
        self.slot_slowly(&key.alias())
    }

    fn slot_slowly(&self, key: &Value) -> Option<usize> {
        let keys = self.names();
        if keys.len() <= SCANNED {
            return keys.iter().position(|name| name.is_same_text(key));
        }
        let index = self.index.get_or_init(|| Index::of(keys));
        let found = index.slots.find(hash(&index.seed, key), |&slot| keys[slot as usize].is_same_text(key));
        found.map(|&slot| slot as usize)
    }

    /// What a read of the string `key` gives, which the table lacks.
    #[inline]
    pub(crate) fn missing(&self, key: &Value) -> &'static Value {
        if let Some(on_miss) = &self.on_miss {
            std::hint::cold_path();
            on_miss(key.alias().as_str().unwrap_or_default());
        }
        &super::NULL
    }

    /// As [`Self::slot`], without building a value for a long key.
    pub(crate) fn slot_of_str(&self, key: &str) -> Option<usize> {
        let keys = self.names();
        if key.len() > super::layout::SHORT && keys.len() <= SCANNED {
            return keys.iter().position(|name| name.as_str() == Some(key));
        }
        self.slot(&Value::text(key))
    }

    /// The index counts from the start, since any run that shares the table may build it.
    fn count_memory(&mut self) {
        let capacity = if let Cow::Owned(keys) = &self.keys { keys.capacity() } else { 0 };
        let index = if self.keys.len() > SCANNED { 8 * self.keys.len() } else { 0 };
        self.held.set(size_of::<Self>() + capacity * size_of::<Value>() + index);
    }

    #[inline]
    pub(super) fn is_static(&self) -> bool {
        matches!(self.keys, Cow::Borrowed(_))
    }
}

/// A static table of `N` keys, which need not be checked again for each record.
pub struct StaticKeys<const N: usize>(pub(crate) KeyTable);

impl<const N: usize> StaticKeys<N> {
    /// The keys must be distinct strings.
    #[must_use]
    pub const fn new(keys: &'static [Value; N]) -> Self {
        Self(KeyTable::new(keys))
    }
}

/// A handle on a key table, static or counted.
pub struct Keys(NonNull<KeyTable>);

// SAFETY: this is a `&'static KeyTable` or an `Arc<KeyTable>`.
unsafe impl Send for Keys {}
// SAFETY: as above.
unsafe impl Sync for Keys {}

/// Whether a cache that outlives its record may keep this key.
fn is_small(key: &Value) -> bool {
    key.as_str().is_some_and(|key| key.len() <= 64)
}

/// A table, and the table that one more key makes of it.
type Transition = Option<(Keys, Keys)>;

thread_local! {
    // Records that gain the same key would otherwise each get a table of their own.
    static TRANSITIONS: RefCell<[Transition; 64]> = const { RefCell::new([const { None }; 64]) };
}

impl Keys {
    pub(super) const fn of<const N: usize>(keys: &'static StaticKeys<N>) -> Self {
        Self(NonNull::from_ref(&keys.0))
    }

    /// A table of `keys`, which must be distinct strings.
    #[must_use]
    pub fn new(keys: Vec<Value>) -> Self {
        Self::watched(keys, None)
    }

    /// The same, where `on_miss` hears of reads of other keys.
    #[must_use]
    pub fn watched(keys: Vec<Value>, on_miss: Option<Arc<OnMiss>>) -> Self {
        Self::counted(KeyTable {
            keys: Cow::Owned(keys),
            index: OnceLock::new(),
            held: Held::NOTHING,
            on_miss,
        })
    }

    fn counted(mut table: KeyTable) -> Self {
        table.count_memory();
        // SAFETY: an `Arc` is not null.
        Self(unsafe { NonNull::new_unchecked(Arc::into_raw(Arc::new(table)).cast_mut()) })
    }

    #[inline]
    pub(super) fn into_raw(self) -> *mut () {
        ManuallyDrop::new(self).0.as_ptr().cast()
    }

    /// # Safety
    /// `raw` came from [`Self::into_raw`] or a static table, and its count is taken over.
    #[inline]
    pub(super) unsafe fn from_raw(raw: *mut ()) -> Self {
        // SAFETY: such a pointer is not null.
        Self(unsafe { NonNull::new_unchecked(raw.cast()) })
    }

    /// Makes the current run pay for the table, if nothing else holds it.
    pub(super) fn adopt(&mut self) {
        if let Some(table) = self.unshared() {
            table.count_memory();
        }
    }

    /// The table, if nothing else holds it.
    fn unshared(&mut self) -> Option<&mut KeyTable> {
        if self.is_static() {
            return None;
        }
        // SAFETY: the table is inside an `Arc`, whose count stays with `self`.
        let mut counted = ManuallyDrop::new(unsafe { Arc::from_raw(self.0.as_ptr()) });
        Arc::get_mut(&mut counted)?;
        // SAFETY: no other handle exists, and this one is borrowed mutably.
        Some(unsafe { self.0.as_mut() })
    }

    /// Adds the string `key`, which the table must not have.
    pub(crate) fn push(&mut self, key: &Value) {
        if let Some(table) = self.unshared() {
            table.keys.to_mut().push(key.clone());
            table.count_memory();
            if let Some(index) = table.index.get_mut() {
                index.add(&table.keys, table.keys.len() - 1);
            }
        } else if self.names().len() < 2 * SCANNED && is_small(key) {
            // A thread that is ending has no cache any more.
            *self = TRANSITIONS
                .try_with(|cache| self.transition(&mut *cache.borrow_mut(), key))
                .unwrap_or_else(|_| self.copy_with(key));
        } else {
            *self = self.copy_with(key);
        }
    }

    /// Makes the key at `slot` one that no search finds, and keeps the places of the others.
    pub(super) fn erase(&mut self, slot: usize) {
        if self.unshared().is_none() {
            *self = Self::new(self.names().to_vec());
        }
        let Some(KeyTable { keys, index, .. }) = self.unshared() else { return };
        index.get_or_init(|| Index::of(keys));
        let key = std::mem::take(&mut keys.to_mut()[slot]);
        if let Some(index) = index.get_mut()
            && let Ok(entry) =
                index.slots.find_entry(hash(&index.seed, &key), |&place| place as usize == slot)
        {
            entry.remove();
        }
    }

    fn transition(&self, cache: &mut [Transition], key: &Value) -> Self {
        let mixed = (self.0.addr().get() as u64 ^ key.first_word()).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let entry = &mut cache[(mixed >> 58) as usize];
        match entry {
            Some((from, to))
                if from.0 == self.0 && to.names().last().is_some_and(|last| last.is_same_text(key)) =>
            {
                to.clone()
            }
            _ if self.names().iter().all(is_small) => {
                entry.insert((self.clone(), self.copy_with(key))).1.clone()
            }
            _ => self.copy_with(key),
        }
    }

    fn copy_with(&self, key: &Value) -> Self {
        let keys: Vec<Value> = self.names().iter().chain([key]).cloned().collect();
        let mut index = self.index.clone();
        if let Some(index) = index.get_mut() {
            index.add(&keys, keys.len() - 1);
        }
        Self::counted(KeyTable {
            keys: Cow::Owned(keys),
            index,
            held: Held::NOTHING,
            on_miss: self.on_miss.clone(),
        })
    }
}

impl From<&'static KeyTable> for Keys {
    /// A counted table is never lent for `'static`, unless its handle is leaked with its count.
    #[inline]
    fn from(table: &'static KeyTable) -> Self {
        (*ManuallyDrop::new(Self(NonNull::from(table)))).clone()
    }
}

impl Default for Keys {
    fn default() -> Self {
        Self::from(&NO_KEYS.0)
    }
}

impl Deref for Keys {
    type Target = KeyTable;

    #[inline]
    fn deref(&self) -> &KeyTable {
        // SAFETY: the handle keeps the table alive.
        unsafe { self.0.as_ref() }
    }
}

impl Clone for Keys {
    #[inline]
    fn clone(&self) -> Self {
        if !self.is_static() {
            // SAFETY: the table is inside an `Arc`.
            unsafe { Arc::increment_strong_count(self.0.as_ptr()) };
        }
        Self(self.0)
    }
}

impl Drop for Keys {
    #[inline]
    fn drop(&mut self) {
        if !self.is_static() {
            // SAFETY: the table is inside an `Arc`, and this handle holds one count.
            unsafe { Arc::decrement_strong_count(self.0.as_ptr()) };
        }
    }
}
