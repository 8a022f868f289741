//! A growable array with room for a header before it, which becomes a value without a copy.
#![allow(unsafe_code)]

use super::header::Header;
use super::layout::COUNTED;
use super::{Value, blocks};
use crate::context::memory;
use crate::limits;
use std::mem::ManuallyDrop;
use std::ops::{Deref, DerefMut};
use std::ptr::{self, NonNull};
use std::slice;
use std::sync::atomic::{AtomicPtr, AtomicU32};

/// Like `Vec`, for bytes and values, with at most `u32::MAX` elements.
pub struct Buffer<T> {
    /// Dangling while the capacity is zero.
    start: NonNull<T>,
    length: usize,
    capacity: usize,
}

// SAFETY: a buffer owns its elements alone.
unsafe impl<T: Send> Send for Buffer<T> {}
// SAFETY: a shared buffer gives only shared access to them.
unsafe impl<T: Sync> Sync for Buffer<T> {}

impl<T> Buffer<T> {
    #[inline]
    pub const fn new() -> Self {
        Self { start: NonNull::dangling(), length: 0, capacity: 0 }
    }

    #[inline]
    pub fn with_capacity(capacity: usize) -> Self {
        if capacity == 0 {
            return Self::new();
        }
        // SAFETY: the size is checked, and includes a header.
        let start = unsafe { blocks::allocate(Self::size(capacity)).cast::<Header>().add(1).cast() };
        Self { start, length: 0, capacity }
    }

    /// A buffer that will probably get an element for each of `items`.
    #[inline]
    pub fn sized_for(items: &impl Iterator) -> Self {
        Self::expecting(items.size_hint().0)
    }

    /// A buffer that will probably get `count` elements. It takes no more room ahead than a budget has left.
    #[inline]
    pub fn expecting(count: usize) -> Self {
        Self::with_capacity(count.min(memory::room() / size_of::<T>().max(1)))
    }

    #[inline]
    fn size(capacity: usize) -> usize {
        const { assert!(align_of::<T>() <= align_of::<Header>()) };
        let most = (isize::MAX as usize - 3 * size_of::<Header>()) / size_of::<T>().max(1);
        // Programs meet their limits long before this; only a host can hand over more.
        assert!(
            capacity <= most.min(u32::MAX as usize),
            "a string, list or record is too large for a `Value`"
        );
        size_of::<Header>() + capacity * size_of::<T>()
    }

    /// The allocation and its size, if the capacity is above zero.
    #[inline]
    fn block(&self) -> Option<(NonNull<u8>, usize)> {
        // SAFETY: the elements follow a header.
        let start = || unsafe { self.start.cast::<Header>().sub(1).cast() };
        (self.capacity > 0).then(|| (start(), size_of::<Header>() + self.capacity * size_of::<T>()))
    }

    #[inline]
    pub fn capacity(&self) -> usize {
        self.capacity
    }

    #[inline]
    pub fn reserve(&mut self, additional: usize) {
        if additional > self.capacity - self.length {
            self.replace_with(|buffer| match buffer.capacity {
                0 => Self::first(additional),
                _ => buffer.grown(additional),
            });
        }
    }

    /// A slow path takes the buffer by value, so that a loop can keep it in registers.
    #[inline]
    fn replace_with(&mut self, change: impl FnOnce(Self) -> Self) {
        let changed = change(std::mem::take(self));
        std::mem::forget(std::mem::replace(self, changed));
    }

    #[inline(never)]
    fn first(count: usize) -> Self {
        Self::with_capacity(count.max(4))
    }

    #[cold]
    #[inline(never)]
    fn grown(self, additional: usize) -> Self {
        // On 32 bits there is no room to grow far beyond the longest string or list.
        let longest = if size_of::<T>() == 1 { limits::BYTES } else { limits::ITEMS };
        let most =
            if usize::BITS < 64 { longest.max(self.capacity + self.capacity / 8) } else { u32::MAX as usize };
        let doubled = self.capacity.saturating_mul(2).clamp(4, most);
        // Near the end of a memory budget it grows by less.
        let wanted = (doubled - self.capacity).saturating_mul(size_of::<T>());
        let affordable = (memory::spare(wanted) / size_of::<T>().max(1)).max(self.capacity / 16);
        let generous = doubled.min(self.capacity.saturating_add(affordable));
        let capacity = self.length.saturating_add(additional).max(generous);
        self.reallocated(capacity)
    }

    /// Gives back the room that growth by doubling would never have left.
    #[inline]
    pub(super) fn trim(&mut self) {
        if self.length > 0 && self.capacity / 4 > self.length + 16 {
            let capacity = self.length * 2;
            self.replace_with(|buffer| buffer.reallocated(capacity));
        }
    }

    /// Gives back any room beyond `most` elements, which is above zero.
    #[inline]
    pub(super) fn shrink_to(&mut self, most: usize) {
        if self.capacity > most {
            std::hint::cold_path();
            let capacity = self.length.max(most);
            self.replace_with(|buffer| buffer.reallocated(capacity));
        }
    }

    /// `capacity` must be above zero and hold the elements.
    #[inline(never)]
    fn reallocated(mut self, capacity: usize) -> Self {
        let size = Self::size(capacity);
        // SAFETY: the size is checked and includes a header, and the buffer owns its block.
        self.start = unsafe {
            let block =
                self.block().map_or_else(|| blocks::allocate(size), |old| blocks::resize(old.0, old.1, size));
            block.cast::<Header>().add(1).cast()
        };
        self.capacity = capacity;
        self
    }

    #[inline]
    pub fn push(&mut self, element: T) {
        self.reserve(1);
        // SAFETY: there is room for one more.
        unsafe { self.start.add(self.length).write(element) };
        self.length += 1;
    }

    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        self.length = self.length.checked_sub(1)?;
        // SAFETY: the element was initialised, and is no longer counted in the length.
        Some(unsafe { self.start.add(self.length).read() })
    }

    #[inline]
    pub fn truncate(&mut self, length: usize) {
        while self.length > length {
            self.pop();
        }
    }

    /// Lengthens the buffer to `length` with clones of `filler`.
    #[inline]
    pub fn pad(&mut self, length: usize, filler: &T)
    where
        T: Clone,
    {
        self.reserve(length.saturating_sub(self.length));
        for index in self.length..length {
            // SAFETY: the room was reserved.
            unsafe { self.start.add(index).write(filler.clone()) };
        }
        self.length = self.length.max(length);
    }

    /// Adds a clone of each of `elements`.
    #[inline]
    pub fn extend_cloned(&mut self, elements: &[T])
    where
        T: Clone,
    {
        self.reserve(elements.len());
        for (offset, element) in elements.iter().enumerate() {
            // SAFETY: the room was reserved, and `elements` cannot borrow from a buffer that we hold mutably.
            unsafe { self.start.add(self.length + offset).write(element.clone()) };
        }
        self.length += elements.len();
    }

    /// Moves the elements of `source` from `from` on to the end of this buffer.
    #[inline]
    pub fn move_from(&mut self, source: &mut Vec<T>, from: usize) {
        let moved = source[from..].len();
        self.reserve(moved);
        // SAFETY: the room was reserved, and `source` forgets what is moved.
        unsafe {
            ptr::copy_nonoverlapping(source.as_ptr().add(from), self.start.as_ptr().add(self.length), moved);
            source.set_len(from);
        }
        self.length += moved;
    }

    /// # Safety
    /// `tag` suits the content, the capacity is above zero, and `extra` is as [`Header`] says.
    #[inline]
    pub(super) unsafe fn into_value(self, tag: u8, extra: *mut ()) -> Value {
        let length = self.length;
        // SAFETY: the value takes over the one count.
        unsafe { Value::from_content(tag | COUNTED, self.into_counted(extra).as_ptr().cast(), length) }
    }

    /// The elements as counted content, with a count of one.
    ///
    /// # Safety
    /// The capacity is above zero, and `extra` is as [`Header`] says.
    #[inline]
    pub(super) unsafe fn into_counted(self, extra: *mut ()) -> NonNull<T> {
        let this = ManuallyDrop::new(self);
        #[expect(clippy::cast_possible_truncation, reason = "`size` checked the capacity")]
        let header =
            Header { count: AtomicU32::new(1), capacity: this.capacity as u32, extra: AtomicPtr::new(extra) };
        // SAFETY: the allocation starts with room for the header.
        unsafe { Header::before(this.start.as_ptr()).write(header) };
        this.start
    }

    /// # Safety
    /// `content` is counted content of `T` that nothing else will use, with `length` initialised.
    #[inline]
    pub(super) unsafe fn from_content(content: *mut T, length: usize) -> Self {
        // SAFETY: counted content follows a header and is not null.
        unsafe {
            Self {
                start: NonNull::new_unchecked(content),
                length,
                capacity: (*Header::before(content)).capacity as usize,
            }
        }
    }

    /// Gives up the elements without dropping them.
    #[inline]
    pub(super) fn forget_elements(&mut self) {
        self.length = 0;
    }
}

impl Buffer<u8> {
    #[inline]
    pub fn extend_from_slice(&mut self, bytes: &[u8]) {
        self.reserve(bytes.len());
        // SAFETY: the room was reserved, and `bytes` cannot borrow from a buffer that we hold mutably.
        unsafe {
            ptr::copy_nonoverlapping(bytes.as_ptr(), self.start.as_ptr().add(self.length), bytes.len());
        };
        self.length += bytes.len();
    }
}

/// The elements of a buffer, by value.
pub struct Drain<T> {
    /// It has forgotten its elements, of which those in `rest` are still there.
    buffer: Buffer<T>,
    rest: std::ops::Range<usize>,
}

impl<T> IntoIterator for Buffer<T> {
    type Item = T;
    type IntoIter = Drain<T>;

    #[inline]
    fn into_iter(mut self) -> Drain<T> {
        Drain { rest: 0..std::mem::take(&mut self.length), buffer: self }
    }
}

impl<T> Iterator for Drain<T> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        // SAFETY: each element of `rest` is initialised, and is read once.
        self.rest.next().map(|index| unsafe { self.buffer.start.add(index).read() })
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.rest.size_hint()
    }
}

impl<T> Drop for Drain<T> {
    #[inline]
    fn drop(&mut self) {
        if std::mem::needs_drop::<T>() {
            self.for_each(drop);
        }
    }
}

impl<T> Default for Buffer<T> {
    #[inline]
    fn default() -> Self {
        Self::new()
    }
}

impl<T> Extend<T> for Buffer<T> {
    #[inline]
    fn extend<I: IntoIterator<Item = T>>(&mut self, elements: I) {
        let elements = elements.into_iter();
        self.reserve(elements.size_hint().0);
        elements.for_each(|element| self.push(element));
    }
}

impl<T> FromIterator<T> for Buffer<T> {
    #[inline]
    fn from_iter<I: IntoIterator<Item = T>>(elements: I) -> Self {
        let elements = elements.into_iter();
        let mut buffer = Self::with_capacity(elements.size_hint().0);
        elements.for_each(|element| buffer.push(element));
        buffer
    }
}

impl<T, const N: usize> From<[T; N]> for Buffer<T> {
    #[inline]
    fn from(elements: [T; N]) -> Self {
        let mut buffer = Self::with_capacity(N);
        // SAFETY: there is room for exactly these elements.
        unsafe { buffer.start.cast::<[T; N]>().write(elements) };
        buffer.length = N;
        buffer
    }
}

impl<T> Deref for Buffer<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        // SAFETY: `length` elements are initialised.
        unsafe { slice::from_raw_parts(self.start.as_ptr(), self.length) }
    }
}

impl<T> DerefMut for Buffer<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: as above, and the buffer is their only owner.
        unsafe { slice::from_raw_parts_mut(self.start.as_ptr(), self.length) }
    }
}

impl<T> Drop for Buffer<T> {
    #[inline]
    fn drop(&mut self) {
        let Some((block, size)) = self.block() else { return };
        // SAFETY: the buffer owns its elements and its block.
        unsafe {
            ptr::drop_in_place(ptr::slice_from_raw_parts_mut(self.start.as_ptr(), self.length));
            blocks::free(block, size);
        }
    }
}
