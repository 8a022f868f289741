//! Records: a shared key table, and as many values in one allocation.
#![allow(unsafe_code)]

use super::header::Header;
use super::keys::NO_KEYS;
use super::layers::LARGE;
use super::layout::{RECORD, SPARSE};
use super::{Buffer, KeyTable, Keys, StaticKeys, Value};
use std::mem::{self, ManuallyDrop};
use std::sync::atomic::{AtomicPtr, AtomicU32};
use std::{fmt, ptr, slice};

/// The fields of a record, in order. [`Value::as_record`] gives it.
///
/// ```
/// let sizes = a0_runtime::Value::from_iter([("width", 4), ("height", 3)]);
/// let keys: Vec<&str> = sizes.as_record().unwrap().iter().map(|(key, _)| key).collect();
/// assert_eq!(keys, ["width", "height"]);
/// ```
#[derive(Clone, Copy)]
pub struct Record<'a>(&'a Value);

impl<'a> Record<'a> {
    pub(super) fn to_value(self) -> Value {
        self.0.clone()
    }

    /// The number of fields.
    #[inline]
    #[must_use]
    pub fn len(self) -> usize {
        self.0.length()
    }

    /// Whether the record has no fields.
    #[inline]
    #[must_use]
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    /// The value of the field `key`.
    #[must_use]
    pub fn get(self, key: &str) -> Option<&'a Value> {
        self.value_slice().get(self.table().slot_of_str(key)?)
    }

    /// Each key with its value, in order.
    #[must_use]
    pub fn iter(self) -> impl ExactSizeIterator<Item = (&'a str, &'a Value)> + DoubleEndedIterator {
        self.table().names().iter().map(|key| key.as_str().unwrap_or_default()).zip(self.value_slice())
    }

    #[inline]
    pub(crate) fn value_slice(self) -> &'a [Value] {
        // SAFETY: a record points at `length` values.
        unsafe { slice::from_raw_parts(self.0.content(), self.0.length()) }
    }

    #[inline]
    fn raw_table(self) -> *mut () {
        // SAFETY: every record has a header. Only a record's sole owner changes its table, so the
        // read need not be atomic, which lets the optimiser reuse it.
        unsafe { *(*Header::before(self.0.content::<u8>())).extra.as_ptr() }
    }

    #[inline]
    pub(crate) fn table(self) -> &'a KeyTable {
        // SAFETY: the record keeps its table alive.
        unsafe { &*self.raw_table().cast() }
    }

    /// A handle on the table, for another record.
    #[inline]
    pub(crate) fn keys(self) -> Keys {
        // SAFETY: the record's own count is not given up.
        (*ManuallyDrop::new(unsafe { Keys::from_raw(self.raw_table()) })).clone()
    }

    /// The value for a key that is a string value.
    #[inline]
    pub(crate) fn lookup(self, key: &Value) -> Option<&'a Value> {
        self.value_slice().get(self.table().slot(key)?)
    }

    /// The same as a program reads it, with `null` for a missing field.
    #[inline]
    pub(crate) fn read(self, key: &Value) -> &'a Value {
        self.lookup(key).unwrap_or_else(|| self.table().missing(key))
    }
}

impl fmt::Debug for Record<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

/// The content of a constant record.
#[repr(C)]
pub struct StaticRecord<const N: usize> {
    header: Header,
    values: [Value; N],
}

impl<const N: usize> StaticRecord<N> {
    /// A record of these keys and values.
    #[must_use]
    pub const fn new(keys: &'static StaticKeys<N>, values: [Value; N]) -> Self {
        let table = AtomicPtr::new(ptr::from_ref(&keys.0).cast_mut().cast());
        Self { header: Header { count: AtomicU32::new(0), capacity: 0, extra: table }, values }
    }

    /// The record.
    #[must_use]
    pub const fn value(&'static self) -> Value {
        // SAFETY: the values are static and follow their header; the pointer may reach both.
        unsafe { Value::from_content(RECORD, ptr::from_ref(self).cast::<Header>().add(1).cast(), N) }
    }
}

static EMPTY: StaticRecord<0> = StaticRecord::new(&NO_KEYS, []);

impl Value {
    /// `{}`.
    pub(crate) const fn empty_record() -> Self {
        EMPTY.value()
    }

    /// A record of `keys` and as many `values`.
    #[inline]
    #[doc(hidden)]
    #[must_use]
    pub fn record(keys: Keys, values: Buffer<Self>) -> Self {
        assert!(keys.names().len() == values.len(), "a record needs a value for each key");
        if values.is_empty() {
            return Self::empty_record();
        }
        // SAFETY: the buffer has an allocation, and the header takes over the handle.
        unsafe { values.into_value(RECORD, keys.into_raw()) }
    }

    /// The same with the keys of a literal.
    #[inline]
    pub(crate) fn literal_record<const N: usize>(keys: &'static StaticKeys<N>, values: [Self; N]) -> Self {
        if N == 0 {
            return Self::empty_record();
        }
        // SAFETY: the buffer has an allocation, and a static table needs no count.
        unsafe { Buffer::from(values).into_value(RECORD, ptr::from_ref(&keys.0).cast_mut().cast()) }
    }

    /// The fields of a record.
    #[inline]
    #[must_use]
    pub fn as_record(&self) -> Option<Record<'_>> {
        if self.form() == SPARSE { self.as_plain_record() } else { self.as_dense_record() }
    }

    /// The same for a quick path, which leaves a sparse record to its slow one.
    #[inline]
    pub(crate) fn as_dense_record(&self) -> Option<Record<'_>> {
        (self.form() == RECORD).then_some(Record(self))
    }

    /// The number of fields of a record.
    #[inline]
    pub(crate) fn count_fields(&self) -> Option<usize> {
        self.as_dense_record().map(Record::len).or_else(|| self.count_sparse_fields())
    }

    /// The keys and values of a record; if they are shared, a copy with room for `spare` more.
    /// Anything else has none.
    pub(crate) fn into_fields(self, spare: usize) -> (Keys, Buffer<Self>) {
        if self.is_unique(RECORD) {
            let this = ManuallyDrop::new(self);
            // SAFETY: the record was the only owner of its content and of one count of its table.
            return unsafe {
                (
                    Keys::from_raw(Record(&this).raw_table()),
                    Buffer::from_content(this.content(), this.length()),
                )
            };
        }
        let Some(record) = self.as_record() else {
            return (Keys::default(), Buffer::with_capacity(spare));
        };
        let mut values = Buffer::with_capacity(record.len() + spare);
        values.extend_cloned(record.value_slice());
        (record.keys(), values)
    }

    /// The values of a record that nothing else holds.
    #[inline]
    pub(crate) fn unshared_values(&mut self) -> Option<&mut [Self]> {
        // SAFETY: the record is the only owner of its content.
        self.is_unique(RECORD).then(|| unsafe { slice::from_raw_parts_mut(self.content(), self.length()) })
    }

    /// The values of a record to change, after copying them if they are shared.
    #[inline]
    pub(crate) fn values_mut(&mut self) -> &mut [Self] {
        if !self.is_unique(RECORD) {
            self.unshare_record();
        }
        self.unshared_values().unwrap_or_default()
    }

    #[inline(never)]
    fn unshare_record(&mut self) {
        let copies = self.copies_after_change();
        let (keys, values) = mem::take(self).into_fields(0);
        *self = Self::record(keys, values);
        self.mark(copies);
    }

    /// How often a large record will have been copied for an update.
    #[inline]
    fn copies_after_change(&self) -> usize {
        match self.as_dense_record() {
            Some(record) if record.len() >= LARGE => self.marks() + usize::from(!self.is_unique(RECORD)),
            _ => 0,
        }
    }

    /// The fields of a record that is best changed as it stands, and not through [`Self::entry`].
    #[inline]
    pub(crate) fn as_small_record(&self) -> Option<Record<'_>> {
        self.as_dense_record().filter(|record| record.len() < LARGE)
    }

    /// The field for the string `key`, if this is a record that has it.
    #[inline]
    pub(crate) fn lookup(&self, key: &Self) -> Option<&Self> {
        match self.as_dense_record() {
            Some(record) => record.lookup(key),
            None => self.sparse_lookup(key),
        }
    }

    /// The field for the string `key`, added as `null` if it is missing. Anything but a record
    /// becomes one first.
    #[inline]
    #[doc(hidden)]
    pub fn entry(&mut self, key: &Self) -> &mut Self {
        if !self.is_unique(RECORD) && self.as_small_record().is_none() {
            return self.sparse_entry(key);
        }
        self.plain_entry(key)
    }

    #[inline]
    pub(super) fn plain_entry(&mut self, key: &Self) -> &mut Self {
        let slot = self.as_dense_record().and_then(|record| record.table().slot(key));
        let slot = slot.unwrap_or_else(|| self.add_field(key));
        &mut self.values_mut()[slot]
    }

    /// Adds a `null` field for the string `key`, which must be missing, and returns its place.
    #[inline(never)]
    pub(crate) fn add_field(&mut self, key: &Self) -> usize {
        let copies = self.copies_after_change();
        let (mut keys, mut values) = mem::take(self).into_fields(1);
        keys.push(key);
        values.push(Self::NULL);
        *self = Self::record(keys, values);
        self.mark(copies);
        self.length() - 1
    }

    /// Sets each field of `other` in this record.
    pub(crate) fn merge(&mut self, other: Record<'_>) {
        if self.form() != SPARSE
            && self.as_record().is_none_or(|own| own.is_empty() || ptr::eq(own.table(), other.table()))
        {
            *self = other.0.clone();
            return;
        }
        for (key, value) in other.table().names().iter().zip(other.value_slice()) {
            *self.entry(key) = value.clone();
        }
    }
}
