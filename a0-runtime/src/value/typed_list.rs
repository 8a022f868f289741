//! A list of unboxed items: a window on a vector. It clones in constant time, and is copied when a shared one
//! changes. Either end moves in constant time, so it serves as a stack and as a queue.
//!
//! Windows on one vector differ only if its items own nothing. So the last one frees just the items that it sees.

#![allow(unsafe_code)]
#![expect(clippy::must_use_candidate, missing_docs, reason = "only generated code calls these")]

use super::buffer::{Buffer, Header};
use super::release::give_up;
use std::marker::PhantomData;
use std::mem::{self, ManuallyDrop};
use std::ops::{Deref, Range};
use std::ptr::{self, NonNull};
use std::slice;
use std::sync::atomic::Ordering;

pub struct List<T> {
    start: NonNull<T>,
    length: usize,
    /// The vector's counted content. Static items have none. In its header, `extra` is the end of the
    /// window that reaches furthest.
    content: Option<NonNull<T>>,
    items: PhantomData<T>,
}

// SAFETY: as for `Arc<[T]>`. The spare room after the end goes to one holder, by compare-and-swap.
unsafe impl<T: Send + Sync> Send for List<T> {}
// SAFETY: as above.
unsafe impl<T: Send + Sync> Sync for List<T> {}

impl<T> List<T> {
    #[inline]
    pub const fn new() -> Self {
        Self { start: NonNull::dangling(), length: 0, content: None, items: PhantomData }
    }

    pub const fn of(items: &'static [T]) -> Self {
        Self {
            start: NonNull::from_ref(items).cast(),
            length: items.len(),
            content: None,
            items: PhantomData,
        }
    }

    #[inline]
    fn header(&self) -> Option<&Header> {
        // SAFETY: counted content follows a header, and lives as long as the list.
        self.content.map(|content| unsafe { &*Header::before(content.as_ptr()) })
    }

    #[inline]
    pub(crate) fn is_unshared(&self) -> bool {
        // Acquire orders our writes after the reads of past owners.
        self.header().is_some_and(|header| header.count.load(Ordering::Acquire) == 1)
    }

    /// How many items its vector has room for.
    #[inline]
    pub(crate) fn capacity(&self) -> usize {
        self.header().map_or(0, |header| header.capacity as usize)
    }

    /// Whether `count` more items fit after the end.
    #[inline]
    fn has_room(&self, count: usize) -> bool {
        self.content.is_some_and(|content| {
            let limit = content.as_ptr().wrapping_add(self.capacity());
            count * size_of::<T>() <= limit.addr() - self.end().addr()
        })
    }

    #[inline]
    fn end(&self) -> *mut T {
        self.start.as_ptr().wrapping_add(self.length)
    }

    #[inline]
    fn note_end(&self) {
        if let Some(header) = self.header() {
            header.extra.store(self.end().cast(), Ordering::Relaxed);
        }
    }

    /// The items, if nothing else holds them.
    #[inline]
    pub(crate) fn unshared(&mut self) -> Option<&mut [T]> {
        // SAFETY: the list is the only owner of its content.
        self.is_unshared().then(|| unsafe { slice::from_raw_parts_mut(self.start.as_ptr(), self.length) })
    }

    /// The same at the start of a buffer, or else the list again.
    #[inline]
    pub(crate) fn into_unshared(self) -> Result<Buffer<T>, Self> {
        let Some(content) = self.content.filter(|_| self.is_unshared()) else { return Err(self) };
        let this = ManuallyDrop::new(self);
        // SAFETY: the list was the only owner of its content. Whatever lies outside its window owns nothing.
        unsafe {
            if this.start != content {
                this.start.copy_to(content, this.length);
            }
            Ok(Buffer::from_content(content.as_ptr(), this.length))
        }
    }

    /// Makes the room for `count` items after the end its own. A shared list may claim that room too, but
    /// only for items that own nothing.
    #[inline]
    fn claim(&self, count: usize) -> bool {
        let Some(header) = self.header().filter(|_| self.has_room(count)) else { return false };
        let (from, to) = (self.end().cast(), self.end().wrapping_add(count).cast());
        if self.is_unshared() {
            header.extra.store(to, Ordering::Relaxed);
            return true;
        }
        !mem::needs_drop::<T>()
            && header.extra.compare_exchange(from, to, Ordering::Relaxed, Ordering::Relaxed).is_ok()
    }

    /// Adds `item` if that needs no allocation, and otherwise hands it back.
    #[inline]
    pub(crate) fn push_within(&mut self, item: T) -> Result<(), T> {
        if !self.claim(1) {
            return Err(item);
        }
        // SAFETY: there is room, which no other list can see.
        unsafe { self.end().write(item) };
        self.length += 1;
        Ok(())
    }

    /// The same before the start.
    #[inline]
    pub(crate) fn push_front_within(&mut self, item: T) -> Result<(), T> {
        if !self.is_unshared() || self.content == Some(self.start) {
            return Err(item);
        }
        // SAFETY: the list is the only owner of its content, which starts earlier.
        unsafe {
            self.start = self.start.sub(1);
            self.start.write(item);
        }
        self.length += 1;
        Ok(())
    }

    /// Whether it can be narrowed to `count` items without a copy, and without keeping much else alive.
    #[inline]
    pub(crate) fn may_narrow(&self, count: usize) -> bool {
        self.capacity() / 4 <= count + 16
            && (!mem::needs_drop::<T>() || self.content.is_none() || self.is_unshared())
    }

    /// Leaves only these items.
    ///
    /// # Panics
    /// If it lacks some of them, or shares items that own something.
    #[inline]
    pub(crate) fn narrow(&mut self, range: Range<usize>) {
        let (start, length, is_unshared) = (self.start, self.length, self.is_unshared());
        assert!(range.start <= range.end && range.end <= length);
        assert!(is_unshared || !mem::needs_drop::<T>() || self.content.is_none());
        // SAFETY: the range is within the window, and what leaves an unshared one is never seen again.
        unsafe {
            (self.start, self.length) = (start.add(range.start), range.end - range.start);
            if is_unshared {
                self.note_end();
                NonNull::slice_from_raw_parts(start, range.start).drop_in_place();
                NonNull::slice_from_raw_parts(start.add(range.end), length - range.end).drop_in_place();
            }
        }
    }

    #[inline]
    pub fn item(&self, index: i64) -> Option<&T> {
        self.get(place(index))
    }

    /// A negative index counts from the end.
    #[inline]
    pub fn counted_item(&self, index: i64) -> Option<&T> {
        self.item(index).or_else(|| {
            std::hint::cold_path();
            self.item(self.counted(index))
        })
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

impl<T: Clone> List<T> {
    /// Adds clones of `added` if that needs no allocation, and says whether it did.
    #[inline]
    pub(crate) fn extend_within(&mut self, added: &[T]) -> bool {
        let fits = self.claim(added.len());
        if fits {
            for (offset, item) in added.iter().enumerate() {
                // SAFETY: there is room, which no other list can see.
                unsafe { self.end().add(offset).write(item.clone()) };
            }
            self.length += added.len();
        }
        fits
    }
}

impl<T: Clone + Default> List<T> {
    /// An item that is to be taken. If the list is shared, `spare` holds a clone.
    #[inline]
    pub fn item_mut<'a>(&'a mut self, index: i64, spare: &'a mut T) -> Option<&'a mut T> {
        if self.is_unshared() {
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
    pub fn into_items(self) -> impl Iterator<Item = T> {
        let is_unshared = mem::needs_drop::<T>() && self.is_unshared();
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

impl<T> List<T> {
    /// The items of a buffer, with all its spare room.
    #[inline]
    pub(crate) fn roomy(items: Buffer<T>) -> Self {
        const { assert!(size_of::<T>() > 0) };
        if items.capacity() == 0 {
            return Self::new();
        }
        let length = items.len();
        // SAFETY: the buffer has an allocation, and the end is noted next.
        let start = unsafe { items.into_counted(ptr::null_mut()) };
        let list = Self { start, length, content: Some(start), items: PhantomData };
        list.note_end();
        list
    }
}

impl<T> From<Buffer<T>> for List<T> {
    #[inline]
    fn from(mut items: Buffer<T>) -> Self {
        items.trim();
        Self::roomy(items)
    }
}

impl<T, const N: usize> From<[T; N]> for List<T> {
    #[inline]
    fn from(items: [T; N]) -> Self {
        Self::roomy(Buffer::from(items))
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
        unsafe fn release<T>(content: *mut T, items: *mut [T]) {
            // SAFETY: the caller gives up one count, and with the last nothing else can reach the content.
            unsafe {
                if give_up(content.cast()) {
                    items.drop_in_place();
                    drop(Buffer::from_content(content, 0));
                }
            }
        }
        if let Some(content) = self.content {
            // SAFETY: the list holds one count.
            unsafe {
                release(content.as_ptr(), ptr::slice_from_raw_parts_mut(self.start.as_ptr(), self.length));
            }
        }
    }
}
