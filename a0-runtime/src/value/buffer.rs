//! A growable array with room for a header before it, which becomes a value without a copy.
#![allow(unsafe_code)]

use super::Value;
use super::layout::COUNTED;
use crate::limits::{self, memory};
use std::alloc::{self, Layout};
use std::mem::ManuallyDrop;
use std::ops::{Deref, DerefMut};
use std::ptr::{self, NonNull};
use std::slice;
use std::sync::atomic::{AtomicPtr, AtomicU32, Ordering};

/// What precedes counted content.
#[repr(C, align(8))]
pub(super) struct Header {
    pub count: AtomicU32,
    pub capacity: u32,
    /// A record's key table. For a string or list, as an address, how many elements are
    /// initialised: values of different lengths may share one allocation, each seeing a prefix.
    pub extra: AtomicPtr<()>,
}

impl Header {
    #[inline]
    pub const fn before<T>(content: *mut T) -> *mut Self {
        content.cast::<Self>().wrapping_sub(1)
    }

    #[inline]
    pub fn retain(&self) {
        // Two thousand million values take 32 GiB, so only leaked ones get here. `Arc` does the same.
        if self.count.fetch_add(1, Ordering::Relaxed) > u32::MAX / 2 {
            std::process::abort();
        }
    }

    #[inline]
    pub fn set_used(&self, used: usize) {
        self.extra.store(ptr::without_provenance_mut(used), Ordering::Relaxed);
    }

    /// Reserves the `additional` elements after the first `length`, if they are free. No other
    /// value can see them, so the caller may write there although the allocation is shared.
    pub fn claim(&self, length: usize, additional: usize) -> bool {
        let [from, to] = [length, length + additional].map(ptr::without_provenance_mut);
        length + additional <= self.capacity as usize
            && self.extra.compare_exchange(from, to, Ordering::Relaxed, Ordering::Relaxed).is_ok()
    }
}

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
        let layout = Self::layout(capacity);
        memory::take(layout.size());
        // SAFETY: the layout holds a header, so it is not empty.
        let start = Self::after_header(unsafe { alloc::alloc(layout) }, layout);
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
    fn layout(capacity: usize) -> Layout {
        const { assert!(align_of::<T>() <= align_of::<Header>()) };
        let size = u32::try_from(capacity)
            .ok()
            .and_then(|_| capacity.checked_mul(size_of::<T>())?.checked_add(size_of::<Header>()));
        // Programs meet their limits long before this; only a host can hand over more.
        size.and_then(|size| Layout::from_size_align(size, align_of::<Header>()).ok())
            .expect("a string, list or record is too large for a `Value`")
    }

    #[inline]
    fn after_header(allocation: *mut u8, layout: Layout) -> NonNull<T> {
        match NonNull::new(allocation) {
            // SAFETY: the allocation is at least one header long.
            Some(start) => unsafe { start.cast::<Header>().add(1).cast() },
            None => alloc::handle_alloc_error(layout),
        }
    }

    #[inline]
    pub fn capacity(&self) -> usize {
        self.capacity
    }

    #[inline]
    pub fn reserve(&mut self, additional: usize) {
        if additional > self.capacity - self.length {
            self.replace_with(|buffer| buffer.grown(additional));
        }
    }

    /// A slow path takes the buffer by value, so that a loop can keep it in registers.
    #[inline]
    fn replace_with(&mut self, change: impl FnOnce(Self) -> Self) {
        let changed = change(std::mem::take(self));
        std::mem::forget(std::mem::replace(self, changed));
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

    /// `capacity` must be above zero and hold the elements.
    #[inline(never)]
    fn reallocated(mut self, capacity: usize) -> Self {
        let layout = Self::layout(capacity);
        memory::give_back(if self.capacity == 0 { 0 } else { Self::layout(self.capacity).size() });
        memory::take(layout.size());
        // SAFETY: a capacity above zero means an allocation with that capacity's layout.
        let allocation = unsafe {
            match self.capacity {
                0 => alloc::alloc(layout),
                old => alloc::realloc(
                    Header::before(self.start.as_ptr()).cast(),
                    Self::layout(old),
                    layout.size(),
                ),
            }
        };
        self.start = Self::after_header(allocation, layout);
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
        #[expect(clippy::cast_possible_truncation, reason = "`layout` checked the capacity")]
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
        if self.capacity == 0 {
            return;
        }
        // SAFETY: the buffer owns its elements and an allocation, whose layout was checked when made.
        unsafe {
            ptr::drop_in_place(ptr::slice_from_raw_parts_mut(self.start.as_ptr(), self.length));
            let size = size_of::<Header>() + self.capacity * size_of::<T>();
            memory::give_back(size);
            let layout = Layout::from_size_align_unchecked(size, align_of::<Header>());
            alloc::dealloc(Header::before(self.start.as_ptr()).cast(), layout);
        }
    }
}
