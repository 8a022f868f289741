//! A list of unboxed items: a window on a vector. It clones in constant time, and is copied when a shared one
//! changes, unless it is large enough for a [`layer`]. Either end moves in constant time, so it serves as a stack and as a queue.
//!
//! If the items own anything, all windows on one vector start alike, and the last one frees all up to `used`.
//! A list of a recursive type never grows into shared room, so what a shorter window keeps alive cannot lead back to it.

#![allow(unsafe_code)]
#![expect(clippy::must_use_candidate, missing_docs, reason = "only generated code calls these")]

mod layer;

pub(crate) use layer::LARGE;

use super::buffer::Buffer;
use super::header::Header;
use crate::context::pace::Pace;
use layer::Layer;
use std::marker::PhantomData;
use std::mem::{self, ManuallyDrop};
use std::ops::{Deref, Range};
use std::ptr::{self, NonNull};
use std::rc::Rc;
use std::slice;

/// Two words, so that it travels in registers. Its count is not atomic, so it stays on its thread:
///
/// ```compile_fail,E0277
/// fn share(_: impl Sync) {}
/// share(a0_runtime::__private::prelude::List::from([1]));
/// ```
///
/// ```compile_fail,E0277
/// fn send(_: impl Send) {}
/// send(a0_runtime::__private::prelude::List::from([1]));
/// ```
pub struct List<T> {
    start: NonNull<T>,
    /// The length in the upper half. The lower half is zero for static items, and else one more than the
    /// number of items in the vector before the window.
    window: u64,
    items: PhantomData<T>,
}

/// What each item adds to the window's word.
const ITEM: u64 = 1 << 32;

/// The word of a list whose `start` is a counted [`Layer`]. To the quick paths it seems static and empty.
const LAYERED: u64 = 1 << 31;

/// The vector's [`Header`], without atomics.
#[repr(C, align(8))]
struct Plain {
    count: u32,
    capacity: u32,
    /// Where the window that has reached furthest ends. For items that own nothing, it is kept only while shared.
    used: usize,
}

impl<T> List<T> {
    #[inline]
    pub const fn new() -> Self {
        Self { start: NonNull::dangling(), window: 0, items: PhantomData }
    }

    /// # Panics
    /// While compiling, if there are more items than a list may have.
    pub const fn of(items: &'static [T]) -> Self {
        assert!(items.len() <= crate::limits::ITEMS);
        Self { start: NonNull::from_ref(items).cast(), window: items.len() as u64 * ITEM, items: PhantomData }
    }

    #[inline]
    fn length(&self) -> usize {
        (self.window / ITEM) as usize
    }

    /// How many items of its vector lie before it, unless it is static.
    #[inline]
    fn offset(&self) -> Option<usize> {
        let lower = self.window % ITEM;
        (lower > 0 && lower < LAYERED).then(|| (self.window % ITEM) as usize - 1)
    }

    fn layered(layer: Layer<T>) -> Self {
        // SAFETY: the pointer of an `Rc` is not null.
        let start = unsafe { NonNull::new_unchecked(Rc::into_raw(Rc::new(layer)).cast_mut().cast()) };
        Self { start, window: LAYERED, items: PhantomData }
    }

    #[inline]
    fn layer(&self) -> Option<&Layer<T>> {
        // SAFETY: such a list holds a count of its layer.
        (self.window == LAYERED).then(|| unsafe { self.start.cast().as_ref() })
    }

    fn into_layer(self) -> Result<Rc<Layer<T>>, Self> {
        if self.window != LAYERED {
            return Err(self);
        }
        // SAFETY: the list hands over its count.
        Ok(unsafe { Rc::from_raw(ManuallyDrop::new(self).start.as_ptr().cast()) })
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.layer().map_or(self.length(), Layer::length)
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline]
    pub fn get(&self, place: usize) -> Option<&T> {
        #[cold]
        #[inline(never)]
        fn in_layer<T>(layer: &Layer<T>, place: usize) -> Option<&T> {
            layer.get(place)
        }
        if place < self.length() {
            // SAFETY: `length` items are initialised.
            return Some(unsafe { self.start.add(place).as_ref() });
        }
        in_layer(self.layer()?, place)
    }

    #[inline]
    fn header(&self) -> Option<*mut Plain> {
        const { assert!(size_of::<Plain>() == size_of::<Header>()) };
        Some(Header::before(self.start.as_ptr().wrapping_sub(self.offset()?)).cast())
    }

    #[inline]
    pub(crate) fn is_unshared(&self) -> bool {
        // SAFETY: the header lives as long as the list.
        self.header().is_some_and(|header| unsafe { (*header).count } == 1)
    }

    /// How many items its vector has room for.
    #[inline]
    pub(crate) fn capacity(&self) -> usize {
        // SAFETY: as above.
        self.header().map_or(0, |header| unsafe { (*header).capacity } as usize)
    }

    /// The items, if nothing else holds them.
    #[inline]
    pub(crate) fn unshared(&mut self) -> Option<&mut [T]> {
        // SAFETY: the list is the only owner of its content.
        self.is_unshared().then(|| unsafe { slice::from_raw_parts_mut(self.start.as_ptr(), self.length()) })
    }

    /// The same for a quick path, which leaves a window that has moved to its slow one.
    #[inline]
    pub(crate) fn unshared_at_start(&mut self) -> Option<&mut [T]> {
        if self.offset() == Some(0) { self.unshared() } else { None }
    }

    /// The same at the start of a buffer, or else the list again.
    #[inline]
    pub(crate) fn into_unshared(mut self) -> Result<Buffer<T>, Self> {
        let Some(offset) = self.offset().filter(|_| self.is_unshared()) else { return Err(self) };
        self.drop_unseen();
        let this = ManuallyDrop::new(self);
        // SAFETY: the list was the only owner of its content. Whatever lies outside its window owns nothing.
        unsafe {
            let content = this.start.sub(offset);
            if offset > 0 {
                this.start.copy_to(content, this.length());
            }
            Ok(Buffer::from_content(content.as_ptr(), this.length()))
        }
    }

    /// If it is the last window on its vector, drops what longer ones have left after its end.
    #[inline]
    fn drop_unseen(&mut self) {
        let Some(header) = self.header().filter(|_| mem::needs_drop::<T>() && self.is_unshared()) else {
            return;
        };
        let end = self.offset().unwrap_or(0) + self.length();
        // SAFETY: the items up to `used` are alive, and nothing sees those after the end.
        unsafe {
            let unseen = mem::replace(&mut (*header).used, end) - end;
            NonNull::slice_from_raw_parts(self.start.add(self.length()), unseen).drop_in_place();
        }
    }

    /// Makes the room for `count` items after the end its own, and says where that is. A shared list may claim
    /// that room too, if no other has.
    #[inline]
    fn claim(&mut self, count: usize) -> Option<NonNull<T>> {
        self.drop_unseen();
        // SAFETY: the header lives as long as the list, and nothing else refers to it meanwhile.
        let (header, end) = (unsafe { &mut *self.header()? }, self.offset()? + self.length());
        let is_free = header.count == 1 || header.used == end;
        (is_free && count <= header.capacity as usize - end).then(|| {
            header.used = end + count;
            // SAFETY: the end is within the vector.
            unsafe { self.start.add(self.length()) }
        })
    }

    /// As [`Self::push_within`] for a quick path, which leaves a shared list and a moved window to its slow one.
    #[inline]
    pub(crate) fn push_at_start(&mut self, item: T) -> Result<(), T> {
        let length = self.length();
        if self.unshared_at_start().is_none() || length >= self.capacity() {
            return Err(item);
        }
        // SAFETY: the list is the only owner of its header, and of that room unless an item is left there.
        unsafe {
            if let Some(header) = self.header().filter(|_| mem::needs_drop::<T>()) {
                if (*header).used != length {
                    return Err(item);
                }
                (*header).used += 1;
            }
            self.start.add(length).write(item);
        }
        self.window += ITEM;
        Ok(())
    }

    /// Adds `item` if that needs no allocation, and otherwise hands it back.
    #[inline]
    pub(crate) fn push_within(&mut self, item: T) -> Result<(), T> {
        let Some(room) = self.claim(1) else { return Err(item) };
        // SAFETY: no other list can see that room.
        unsafe { room.write(item) };
        self.window += ITEM;
        Ok(())
    }

    /// The same before the start.
    #[inline]
    pub(crate) fn push_front_within(&mut self, item: T) -> Result<(), T> {
        if !self.is_unshared() || self.offset() == Some(0) {
            return Err(item);
        }
        // SAFETY: the list is the only owner of its content, which starts earlier.
        unsafe {
            self.start = self.start.sub(1);
            self.start.write(item);
        }
        self.window += ITEM - 1;
        Ok(())
    }

    /// Whether it can be narrowed to these items without a copy, and without keeping much else alive.
    /// Unless it `is_given_up`, a clone of it is.
    #[inline]
    pub(crate) fn may_narrow(&self, range: &Range<usize>, is_given_up: bool) -> bool {
        self.window != LAYERED
            && self.capacity() / 4 <= range.len() + 16
            && (!mem::needs_drop::<T>()
                || range.start == 0
                || self.offset().is_none()
                || is_given_up && self.is_unshared())
    }

    /// Leaves only these items.
    ///
    /// # Panics
    /// If it lacks some of them, or would start later than another window on items that own something.
    #[inline(always)]
    #[expect(clippy::inline_always, reason = "as a call, it would keep the list out of registers")]
    pub(crate) fn narrow(&mut self, range: Range<usize>) {
        let (start, length, offset) = (self.start, self.length(), self.offset());
        assert!(range.start <= range.end && range.end <= length);
        let owns = mem::needs_drop::<T>() && offset.is_some();
        assert!(!owns || range.start == 0 || self.is_unshared());
        let lower = offset.map_or(0, |offset| (offset + range.start + 1) as u64);
        // SAFETY: the range is within the window, and what leaves an unshared one is never seen again.
        unsafe {
            (self.start, self.window) =
                (start.add(range.start), (range.end - range.start) as u64 * ITEM + lower);
            if owns {
                NonNull::slice_from_raw_parts(start, range.start).drop_in_place();
                self.drop_unseen();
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
        if index < 0 { index.wrapping_add_unsigned(self.len() as u64) } else { index }
    }
}

impl<T: Clone> List<T> {
    /// Adds clones of `added` if that needs no allocation, and says whether it did.
    #[inline]
    pub(crate) fn extend_within(&mut self, added: &[T]) -> bool {
        let Some(room) = self.claim(added.len()) else { return false };
        for (offset, item) in added.iter().enumerate() {
            // SAFETY: no other list can see that room.
            unsafe { room.add(offset).write(item.clone()) };
        }
        self.window += added.len() as u64 * ITEM;
        true
    }
}

impl<T: Clone + Default> List<T> {
    /// An item that is not read again: it is moved out if the list is unshared, and cloned otherwise.
    #[inline]
    pub(crate) fn take_at(&mut self, place: usize) -> Option<T> {
        match self.unshared() {
            Some(items) => items.get_mut(place).map(mem::take),
            None => self.get(place).cloned(),
        }
    }

    /// The items by value: moved out if nothing else holds the list, and cloned otherwise.
    #[inline]
    pub fn into_items(mut self) -> impl Iterator<Item = T> {
        if let Some(layer) = self.layer() {
            self = layer.plain().clone();
        }
        let is_unshared = mem::needs_drop::<T>() && self.is_unshared();
        (0..self.length()).map(move |index| {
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
pub(super) fn place(index: i64) -> usize {
    usize::try_from(index.cast_unsigned()).unwrap_or(usize::MAX)
}

impl<T> List<T> {
    /// The items of a buffer, with its spare room. That ends at the limit on lists, so filling it needs no check.
    #[inline]
    pub(crate) fn roomy(mut items: Buffer<T>) -> Self {
        items.shrink_to(crate::limits::ITEMS);
        const { assert!(size_of::<T>() > 0) };
        if items.capacity() == 0 {
            return Self::new();
        }
        let length = items.len();
        // SAFETY: the buffer has an allocation, and all its items are in use.
        let start = unsafe { items.into_counted(ptr::without_provenance_mut(length)) };
        Self { start, window: length as u64 * ITEM + 1, items: PhantomData }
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
        #[cold]
        #[inline(never)]
        fn in_layer<T>(layer: &Layer<T>) -> &[T] {
            layer.plain()
        }
        if let Some(layer) = self.layer() {
            return in_layer(layer);
        }
        // SAFETY: `length` items are initialised, and never change while they are shared.
        unsafe { slice::from_raw_parts(self.start.as_ptr(), self.length()) }
    }
}

impl<T> List<T> {
    /// The items for a comparison. Those that own something may all hold one very long string, so they end
    /// early once the run's time is up. The run then fails before anything can act on the answer.
    #[inline]
    pub(crate) fn timely_items(&self) -> impl Iterator<Item = &T> {
        let mut pace = Pace::default();
        self.iter().take_while(move |_| !mem::needs_drop::<T>() || pace.has_time_for(256))
    }
}

impl<T> Clone for List<T> {
    #[inline]
    fn clone(&self) -> Self {
        if let Some(header) = self.header() {
            // SAFETY: the header lives as long as the list.
            let Plain { count, used, .. } = unsafe { &mut *header };
            if !mem::needs_drop::<T>() && *count == 1 {
                *used = self.offset().unwrap_or(0) + self.length();
            }
            // So many lists would take 64 GiB.
            *count = count.checked_add(1).unwrap_or_else(|| std::process::abort());
        } else if self.window == LAYERED {
            // SAFETY: the list holds a count of its layer.
            unsafe { Rc::increment_strong_count(self.start.as_ptr().cast::<Layer<T>>()) };
        }
        Self { ..*self }
    }
}

impl<T> Drop for List<T> {
    #[inline]
    fn drop(&mut self) {
        /// The words go by value, so that a list in registers need not be stored.
        #[inline(never)]
        unsafe fn free<T>(header: *mut Plain, start: *mut T) {
            // SAFETY: nothing else can reach the content.
            unsafe {
                let content = header.add(1).cast::<T>();
                if mem::needs_drop::<T>() {
                    let alive = (*header).used - start.offset_from_unsigned(content);
                    ptr::slice_from_raw_parts_mut(start, alive).drop_in_place();
                }
                drop(Buffer::from_content(content, 0));
            }
        }
        #[cold]
        #[inline(never)]
        unsafe fn release<T>(layer: *mut Layer<T>) {
            // SAFETY: the caller gives up its count.
            unsafe { Rc::decrement_strong_count(layer) }
        }
        let Some(header) = self.header() else {
            if self.window == LAYERED {
                // SAFETY: the list holds a count of its layer.
                unsafe { release::<T>(self.start.as_ptr().cast()) };
            }
            return;
        };
        // SAFETY: the list holds one count.
        unsafe {
            match (*header).count {
                1 => free(header, self.start.as_ptr()),
                count => (*header).count = count - 1,
            }
        }
    }
}

#[cfg(test)]
mod tests;
