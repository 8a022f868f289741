//! Building, extending and taking apart lists.
#![allow(unsafe_code)]

use super::layout::LIST;
use super::{Buffer, Value};
use crate::context::memory;
use crate::limits::{self, Result};
use std::mem::{self, ManuallyDrop};
use std::{ptr, slice};

/// From this capacity on, a shared list may grow by counted values. A shorter one is as quick to copy.
const ROOMY: u32 = 32;
/// The most values, or 64 bytes of text each, in such an item.
const SMALL: usize = 128;

/// The items of a list that is being built. `Value::from` finishes it.
pub type ListBuilder = Buffer<Value>;

impl From<ListBuilder> for Value {
    #[inline]
    fn from(mut items: ListBuilder) -> Self {
        if items.is_empty() {
            return Self::static_list(&[]);
        }
        items.trim();
        let used = ptr::without_provenance_mut(items.len());
        // SAFETY: the buffer holds values, and all of them are in use.
        unsafe { items.into_value(LIST, used) }
    }
}

impl Value {
    #[inline]
    pub(crate) const fn static_list(items: &'static [Self]) -> Self {
        assert!(items.len() <= limits::ITEMS);
        // SAFETY: the items are static, and few enough.
        unsafe { Self::from_content(LIST, items.as_ptr().cast(), items.len()) }
    }

    /// Whether this is a list that nothing else holds.
    #[inline]
    fn is_sole_list(&self) -> bool {
        self.is_unique(LIST)
    }

    /// The items of a list, copied only if they are shared. Anything else has none.
    #[inline]
    pub(crate) fn into_items(self) -> ListBuilder {
        if !self.is_sole_list() {
            return self.into_other_items();
        }
        let this = ManuallyDrop::new(self);
        // SAFETY: the list was the only owner of its content.
        let mut items = unsafe { Buffer::from_content(this.content(), this.header().used()) };
        items.truncate(this.length());
        items
    }

    #[inline(never)]
    fn into_other_items(self) -> ListBuilder {
        self.into_shifted_items().unwrap_or_else(|shared| shared.copy_items(0))
    }

    fn copy_items(&self, spare: usize) -> ListBuilder {
        let items = self.as_list().unwrap_or_default();
        let mut copy = Buffer::with_capacity(items.len() + spare);
        copy.extend_cloned(items);
        copy
    }

    /// The items of a list that nothing else holds.
    #[inline]
    pub(crate) fn unshared_items(&mut self) -> Option<&mut [Self]> {
        // SAFETY: the list is the only owner of its content.
        self.is_sole_list().then(|| unsafe { slice::from_raw_parts_mut(self.content(), self.length()) })
    }

    /// The items of a list to change, after copying them if they are shared.
    #[inline]
    pub(crate) fn items_mut(&mut self) -> Option<&mut [Self]> {
        if !self.is_sole_list() && !self.as_list()?.is_empty() {
            *self = mem::take(self).into_other_items().into();
        }
        Some(self.unshared_items().unwrap_or_default())
    }

    /// This list with `item` at its end, in amortised constant time unless it must be copied.
    #[inline]
    pub(crate) fn appended(mut self, item: Self) -> Result<Self> {
        let length = self.length();
        // SAFETY: a sole list is counted, and may write to its spare room.
        unsafe {
            if self.is_sole_list()
                && self.header().used() == length
                && length < limits::ITEMS.min(self.header().capacity as usize)
            {
                self.content::<Self>().add(length).write(item);
                self.header().set_used(length + 1);
                self.lengthen(1);
                return Ok(self);
            }
        }
        self.appended_slowly(item)
    }

    #[inline(never)]
    fn appended_slowly(self, item: Self) -> Result<Self> {
        let added = [item];
        self.extended(&added)
    }

    /// This list with `added` at its end. Anything but a list counts as an empty one.
    pub(crate) fn extended(mut self, added: &[Self]) -> Result<Self> {
        let length = self.as_list().map_or(0, <[Self]>::len);
        limits::check_items(length + added.len())?;
        if added.is_empty() {
            return Ok(self);
        }
        let mut items = if self.is_sole_list() {
            self.into_items()
        } else if self.claim_items(added) {
            // SAFETY: the claim reserved this room, and cloning cannot unwind.
            unsafe {
                for (offset, item) in added.iter().enumerate() {
                    self.content::<Self>().add(length + offset).write(item.clone());
                }
                self.lengthen(added.len());
            }
            return Ok(self);
        } else {
            let spare = added.len().max(memory::spare(length / 2 * size_of::<Self>()) / size_of::<Self>());
            match self.into_shifted_items() {
                // With less room, a queue that fills its allocation would be moved at every step.
                Ok(mut items) => {
                    items.reserve(spare);
                    items
                }
                Err(shared) => {
                    memory::reserve_for::<Self>(length + added.len())?;
                    shared.copy_items(spare)
                }
            }
        };
        items.extend_cloned(added);
        Ok(items.into())
    }

    /// Claims the room after a shared list. A shorter list of the same allocation keeps what goes there alive
    /// unseen. So that must be small, and hold no list that has such room itself, or a chain or a cycle could form.
    fn claim_items(&self, added: &[Self]) -> bool {
        let may_stay = |item: &Self| !item.is_counted() || self.is_roomy() && item.is_small();
        self.is_counted_as(LIST)
            && (self.is_sole_owner() || added.iter().all(may_stay))
            // SAFETY: the list is counted.
            && unsafe { self.claim(added.len()) }
    }

    fn is_roomy(&self) -> bool {
        // SAFETY: the list is counted.
        self.is_counted_as(LIST) && unsafe { self.header() }.capacity >= ROOMY
    }

    /// Whether a list or record that has lost this value may keep it alive for a while. A memory budget would notice.
    pub(super) fn may_stay_unseen(&self) -> bool {
        memory::limit().is_none() || self.is_small()
    }

    /// Whether it has few values in it, and no roomy list.
    pub(super) fn is_small(&self) -> bool {
        self.fits(&mut { SMALL })
    }

    /// It takes its values from `allowance`.
    fn fits(&self, allowance: &mut usize) -> bool {
        let parts = self.as_dense_record().map(super::Record::value_slice).or(self.as_list());
        let weight =
            parts.map_or_else(|| self.as_str().map_or(usize::MAX, |text| text.len() / 64), <[Self]>::len);
        !self.is_counted()
            || !self.is_roomy()
                && allowance.checked_sub(weight).map(|left| *allowance = left).is_some()
                && parts.unwrap_or_default().iter().all(|part| part.fits(allowance))
    }
}

/// The items of a list by value: moved out if nothing else holds the list, and cloned otherwise.
pub struct IntoItems {
    list: Value,
    next: usize,
    length: usize,
    sole: bool,
}

impl IntoItems {
    #[inline]
    #[must_use]
    pub fn new(list: Value) -> Self {
        let length = list.as_list().map_or(0, <[Value]>::len);
        Self { sole: list.is_sole_list(), list, next: 0, length }
    }
}

impl Iterator for IntoItems {
    type Item = Value;

    #[inline]
    fn next(&mut self) -> Option<Value> {
        if self.next == self.length {
            return None;
        }
        let item = self.list.content::<Value>().wrapping_add(self.next);
        self.next += 1;
        // SAFETY: the index is within the list, which is written only if we own it alone.
        Some(unsafe { if self.sole { mem::take(&mut *item) } else { (*item).clone() } })
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.length - self.next, Some(self.length - self.next))
    }
}

impl ExactSizeIterator for IntoItems {}

/// The first `N` values of `chunks`, for a constant that is too long to write as one array.
///
/// # Panics
/// At compile time, if the chunks are too few.
#[must_use]
pub const fn from_chunks<const N: usize, const CHUNK: usize, const CHUNKS: usize>(
    chunks: [[Value; CHUNK]; CHUNKS],
) -> [Value; N] {
    const { assert!(N <= CHUNK * CHUNKS) };
    // SAFETY: there are enough values, and their old places are forgotten.
    let values = unsafe { chunks.as_ptr().cast::<[Value; N]>().read() };
    mem::forget(chunks);
    values
}
