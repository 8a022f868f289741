//! Building, extending and taking apart lists.
#![allow(unsafe_code)]

use super::layout::{COUNTED, LIST};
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
            return self.copy_items(0);
        }
        let this = ManuallyDrop::new(self);
        // SAFETY: the list was the only owner of its content.
        let mut items = unsafe { Buffer::from_content(this.content(), this.header().used()) };
        items.truncate(this.length());
        items
    }

    #[inline(never)]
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
            *self = self.copy_items(0).into();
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
                self.set_length(length + 1);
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
                self.set_length(length + added.len());
            }
            return Ok(self);
        } else {
            memory::reserve_for::<Self>(length + added.len())?;
            self.copy_items(
                added.len().max(memory::spare(length / 2 * size_of::<Self>()) / size_of::<Self>()),
            )
        };
        items.extend_cloned(added);
        Ok(items.into())
    }

    /// Claims the room after a shared list. A shorter list of the same allocation keeps what goes there alive
    /// unseen. So that must be small, and hold no list that has such room itself, or a chain or a cycle could form.
    fn claim_items(&self, added: &[Self]) -> bool {
        let may_stay = |item: &Self| !item.is_counted() || self.is_roomy() && item.is_small(&mut { SMALL });
        self.tag() == LIST | COUNTED
            && added.iter().all(may_stay)
            // SAFETY: the list is counted.
            && unsafe { self.claim(added.len()) }
    }

    /// The first `length` items of a list without a copy, if the few others may stay alive unseen.
    pub(crate) fn into_first_items(mut self, length: usize) -> std::result::Result<Self, Self> {
        let rest = self.as_list().and_then(|items| items.get(length..)).filter(|_| self.is_roomy());
        // SAFETY: a roomy list is counted.
        let is_most = || length * 4 >= unsafe { self.header() }.capacity as usize;
        if !rest.is_some_and(|rest| {
            rest.len() <= 4 && is_most() && rest.iter().all(|item| item.is_small(&mut { SMALL }))
        }) {
            return Err(self);
        }
        // SAFETY: it has that many items.
        unsafe { self.set_length(length) };
        Ok(self)
    }

    fn is_roomy(&self) -> bool {
        // SAFETY: the list is counted.
        self.tag() == LIST | COUNTED && unsafe { self.header() }.capacity >= ROOMY
    }

    /// Whether it has no roomy list in it, and no more values than `allowance`, from which it takes them.
    fn is_small(&self, allowance: &mut usize) -> bool {
        let parts = self.as_dense_record().map(super::Record::value_slice).or(self.as_list());
        let weight =
            parts.map_or_else(|| self.as_str().map_or(usize::MAX, |text| text.len() / 64), <[Self]>::len);
        !self.is_counted()
            || !self.is_roomy()
                && allowance.checked_sub(weight).map(|left| *allowance = left).is_some()
                && parts.unwrap_or_default().iter().all(|part| part.is_small(allowance))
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
