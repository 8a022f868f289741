//! A list of unboxed items: a vector that clones in constant time, and is copied when a shared one changes.

#![allow(unsafe_code)]
#![expect(clippy::must_use_candidate, missing_docs, reason = "only generated code calls these")]

use super::buffer::{Buffer, Header};
use super::release::give_up;
use std::marker::PhantomData;
use std::mem::{self, ManuallyDrop};
use std::ops::Deref;
use std::ptr::{self, NonNull};
use std::slice;
use std::sync::atomic::Ordering;

pub struct List<T> {
    /// Counted content, unless the list is empty: then it dangles.
    start: NonNull<T>,
    length: usize,
    items: PhantomData<T>,
}

// SAFETY: as for `Arc<[T]>`. The spare room after the end goes to one holder, by compare-and-swap.
unsafe impl<T: Send + Sync> Send for List<T> {}
// SAFETY: as above.
unsafe impl<T: Send + Sync> Sync for List<T> {}

impl<T> List<T> {
    #[inline]
    pub const fn new() -> Self {
        Self { start: NonNull::dangling(), length: 0, items: PhantomData }
    }

    #[inline]
    fn header(&self) -> Option<&Header> {
        // SAFETY: the content of a list that has items follows a header, and lives as long as the list.
        (self.length != 0).then(|| unsafe { &*Header::before(self.start.as_ptr()) })
    }

    /// The items, if there are any and nothing else holds them.
    #[inline]
    pub(crate) fn unshared(&mut self) -> Option<&mut [T]> {
        // Acquire orders our writes after the reads of past owners.
        let is_unique = self.header()?.count.load(Ordering::Acquire) == 1;
        // SAFETY: the list is the only owner of its content.
        is_unique.then(|| unsafe { slice::from_raw_parts_mut(self.start.as_ptr(), self.length) })
    }

    /// The same as a buffer, or else the list again.
    #[inline]
    pub(crate) fn into_unshared(mut self) -> Result<Buffer<T>, Self> {
        if self.unshared().is_none() {
            return Err(self);
        }
        let this = ManuallyDrop::new(self);
        // SAFETY: the list was the only owner of its content. Whatever lies past its end owns nothing.
        Ok(unsafe { Buffer::from_content(this.start.as_ptr(), this.length) })
    }

    /// Adds `item` if that needs no allocation, and otherwise hands it back. A shared list may claim its
    /// spare room, but only for items that own nothing.
    #[inline]
    pub(crate) fn push_within(&mut self, item: T) -> Result<(), T> {
        let Some(header) = self.header().filter(|header| self.length < header.capacity as usize) else {
            return Err(item);
        };
        if header.count.load(Ordering::Acquire) == 1 {
            header.set_used(self.length + 1);
        } else if mem::needs_drop::<T>() || !header.claim(self.length, 1) {
            return Err(item);
        }
        // SAFETY: there is room, which no other list can see.
        unsafe { self.start.add(self.length).write(item) };
        self.length += 1;
        Ok(())
    }

    #[inline]
    pub fn item(&self, index: i64) -> Option<&T> {
        self.get(place(index))
    }

    /// A negative index counts from the end.
    #[inline]
    pub fn counted_item(&self, index: i64) -> Option<&T> {
        self.item(index).or_else(|| self.item(self.counted(index)))
    }

    #[inline]
    pub(crate) fn counted(&self, index: i64) -> i64 {
        if index < 0 { index.wrapping_add_unsigned(self.length as u64) } else { index }
    }

    #[inline]
    pub fn items(&self) -> slice::Iter<'_, T> {
        self.iter()
    }
}

impl<T: Clone + Default> List<T> {
    /// An item that is to be taken. If the list is shared, `spare` holds a clone.
    #[inline]
    pub fn item_mut<'a>(&'a mut self, index: i64, spare: &'a mut T) -> Option<&'a mut T> {
        if self.unshared().is_some() {
            return self.unshared()?.get_mut(place(index));
        }
        spare.clone_from(self.item(index)?);
        Some(spare)
    }

    #[inline]
    pub fn counted_item_mut<'a>(&'a mut self, index: i64, spare: &'a mut T) -> Option<&'a mut T> {
        self.item_mut(self.counted(index), spare)
    }

    /// The items by value: moved out if nothing else holds the list, and cloned otherwise.
    #[inline]
    pub fn into_items(mut self) -> impl Iterator<Item = T> {
        let is_unshared = mem::needs_drop::<T>() && self.unshared().is_some();
        (0..self.length).map(move |index| {
            // The closure owns the whole list, and so keeps it alive.
            let list = &self;
            // SAFETY: the index is within the list, which is written only if we own it alone.
            unsafe {
                if is_unshared {
                    mem::take(list.start.add(index).as_mut())
                } else {
                    list.start.add(index).as_ref().clone()
                }
            }
        })
    }
}

/// A negative index is past any end.
#[inline]
fn place(index: i64) -> usize {
    usize::try_from(index.cast_unsigned()).unwrap_or(usize::MAX)
}

/// Reading on in a list that an index may not have found.
pub trait Items<'a, T> {
    fn item(self, index: i64) -> Option<&'a T>;
}

impl<'a, T> Items<'a, T> for Option<&'a List<T>> {
    #[inline]
    fn item(self, index: i64) -> Option<&'a T> {
        self?.item(index)
    }
}

impl<T> From<Buffer<T>> for List<T> {
    #[inline]
    fn from(mut items: Buffer<T>) -> Self {
        let length = items.len();
        if length == 0 {
            return Self::new();
        }
        items.trim();
        // SAFETY: the buffer has an allocation, all of whose items are in use.
        let start = unsafe { items.into_counted(ptr::without_provenance_mut(length)) };
        Self { start, length, items: PhantomData }
    }
}

impl<T, const N: usize> From<[T; N]> for List<T> {
    #[inline]
    fn from(items: [T; N]) -> Self {
        Buffer::from(items).into()
    }
}

impl<T> Default for List<T> {
    #[inline]
    fn default() -> Self {
        Self::new()
    }
}

impl<T> Deref for List<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        // SAFETY: `length` items are initialised, and never change while they are shared.
        unsafe { slice::from_raw_parts(self.start.as_ptr(), self.length) }
    }
}

impl<T: PartialEq> PartialEq for List<T> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl<T> Clone for List<T> {
    #[inline]
    fn clone(&self) -> Self {
        if let Some(header) = self.header() {
            header.retain();
        }
        Self { ..*self }
    }
}

impl<T> Drop for List<T> {
    #[inline]
    fn drop(&mut self) {
        /// The words go by value, so that a list in registers need not be stored.
        #[inline(never)]
        unsafe fn release<T>(start: *mut T, length: usize) {
            // SAFETY: the caller gives up one count, and with the last nothing else can reach the content.
            unsafe {
                if give_up(start.cast()) {
                    drop(Buffer::from_content(start, length));
                }
            }
        }
        if self.length != 0 {
            // SAFETY: a list that has items holds one count.
            unsafe { release(self.start.as_ptr(), self.length) }
        }
    }
}
