//! Long lists and strings whose ends move in amortised constant time, even while they are shared.
//!
//! A window sees a part of an allocation that does not start at its header. Room before the first element that any
//! value sees holds fillers, and goes to whichever value first replaces the nearest one.
#![allow(unsafe_code)]

use super::characters::continuations;
use super::layout::{COUNTED, FILLER, LIST, LONG_TEXT, OFFSET, WINDOW};
use super::{Buffer, Value};
use crate::context::memory;
use crate::limits::{self, Result};
use std::mem::{self, ManuallyDrop};
use std::ops::Range;
use std::sync::atomic::{AtomicU8, Ordering};
use std::{ptr, slice};

/// What a list or a string is made of.
trait Element: Clone {
    const FORM: u8;
    /// No real element starts with its first byte.
    const FILLER: Self;
    /// Fewer are as quick to copy. An allocation for half as many values is roomy, so it may hide some.
    const MANY: usize = 1024 / size_of::<Self>();

    fn first_byte(&self) -> u8;
}

impl Element for Value {
    const FORM: u8 = LIST;
    const FILLER: Self = Self::scalar(FILLER, 0);

    fn first_byte(&self) -> u8 {
        self.tag()
    }
}

impl Element for u8 {
    const FORM: u8 = LONG_TEXT;
    const FILLER: Self = 0xff;

    fn first_byte(&self) -> u8 {
        *self
    }
}

impl Value {
    /// The items in `range` of a list without a copy, or the list again if a copy is better.
    #[inline]
    pub(crate) fn items_in_place(mut self, range: Range<usize>) -> std::result::Result<Self, Self> {
        if !self.is_worth_narrowing::<Self>(&range) {
            return Err(self);
        }
        let items = self.as_list().unwrap_or_default();
        let mut dropped = items[..range.start].iter().chain(&items[range.end..]);
        if memory::limit().is_some() && !self.is_sole_owner() && !dropped.all(Self::is_small) {
            return Err(self);
        }
        // SAFETY: the list is counted, and the range and its offset were checked.
        unsafe { self.narrow::<Self>(range) };
        Ok(self)
    }

    /// The same for the bytes of a string, at the ends of characters.
    #[inline]
    pub(crate) fn bytes_in_place(mut self, range: Range<usize>) -> std::result::Result<Self, Self> {
        let Some(text) = self.as_str().filter(|_| self.is_worth_narrowing::<u8>(&range)) else {
            return Err(self);
        };
        let dropped = [&text[..range.start], &text[range.end..]];
        let count = self.continuations_if_known().map(|count| match count {
            0 => 0,
            _ => count - dropped.map(|part| continuations(part.as_bytes())).iter().sum::<usize>(),
        });
        // SAFETY: the string is counted, the range and its offset were checked, and what stays is long and UTF-8.
        unsafe { self.narrow::<u8>(range) };
        self.note_continuations(count);
        Ok(self)
    }

    /// A small part is copied, so that it does not keep a large allocation alive. Under a memory budget so is
    /// whatever a large cut leaves, which pays for the copy.
    #[inline]
    fn is_worth_narrowing<T: Element>(&self, range: &Range<usize>) -> bool {
        // SAFETY: it is called for a counted value.
        let capacity = || unsafe { self.header() }.capacity as usize;
        // A part at the start stays an ordinary value, so it pays sooner.
        range.len() >= if range.start == 0 { T::MANY / 8 } else { T::MANY }
            && self.is_counted_as(T::FORM)
            && range.end <= self.length()
            && self.offset() + range.start <= OFFSET
            && (T::MANY / 2..=range.len().saturating_mul(4)).contains(&capacity())
            && (self.length() - range.len() <= range.len() / 8 || memory::limit().is_none())
    }

    /// # Safety
    /// The value is counted and made of `T`, and `range` is within it and starts within [`OFFSET`] of the allocation.
    unsafe fn narrow<T: Element>(&mut self, range: Range<usize>) {
        let (start, end) = (self.offset() + range.start, self.offset() + range.end);
        // SAFETY: the first `used` elements are initialised, and only a sole owner changes them.
        unsafe {
            if self.is_sole_owner() {
                let used = slice::from_raw_parts_mut(self.base::<T>(), self.header().used());
                self.header().set_used(end);
                ptr::drop_in_place(&raw mut used[end..]);
                let before = used[..start].iter_mut().rev();
                before
                    .take_while(|old| old.first_byte() != T::FILLER.first_byte())
                    .for_each(|old| *old = T::FILLER);
            }
            self.reframe::<T>(start..end);
        }
    }

    /// Makes the value see `range` of its allocation. A string's continuations must be noted again.
    ///
    /// # Safety
    /// The value is counted and made of `T`, and `range` holds real elements and starts within [`OFFSET`].
    unsafe fn reframe<T: Element>(&mut self, range: Range<usize>) {
        let tag = if range.start == 0 { T::FORM | COUNTED } else { T::FORM | COUNTED | WINDOW };
        // SAFETY: the new value takes over the count of the old one.
        let mut framed =
            unsafe { Self::from_content(tag, self.base::<T>().add(range.start).cast(), range.len()) };
        framed.mark(range.start);
        mem::forget(mem::replace(self, framed));
    }

    /// The items of a window that nothing else holds, moved to the start of their allocation.
    pub(super) fn into_shifted_items(self) -> std::result::Result<Buffer<Self>, Self> {
        if self.tag() != LIST | COUNTED | WINDOW || !self.is_sole_owner() {
            return Err(self);
        }
        let this = ManuallyDrop::new(self);
        // SAFETY: the list was the only owner of the first `used` elements.
        let mut items = unsafe { Buffer::from_content(this.base::<Self>(), this.header().used()) };
        items.truncate(this.offset() + this.length());
        items.rotate_left(this.offset());
        items.truncate(this.length());
        Ok(items)
    }

    /// `added` and then this list, if that is much the longer and `added` may stay alive beside it.
    #[inline]
    pub(crate) fn after_items(&self, added: &[Self]) -> Option<Result<Self>> {
        let items = self.as_list().filter(|items| is_worth_keeping(added, items))?;
        // SAFETY: both are values.
        added.iter().all(Self::is_small).then(|| unsafe { self.after(added, items) })
    }

    /// `added` and then this string, if that is much the longer.
    #[inline]
    pub(crate) fn after_text(&self, added: &str) -> Option<Result<Self>> {
        let text = self.as_str().filter(|text| is_worth_keeping(added.as_bytes(), text.as_bytes()))?;
        Some(limits::check_bytes(added.len() + text.len()).and_then(|()| {
            let count = self.continuations() + continuations(added.as_bytes());
            // SAFETY: both are UTF-8, and the string is long.
            let mut joined = unsafe { self.after(added.as_bytes(), text.as_bytes()) }?;
            joined.note_continuations(Some(count));
            Ok(joined)
        }))
    }

    /// Whether [`Self::after_text`] may spare a copy of this value.
    #[inline]
    pub(crate) fn is_text_worth_keeping(&self) -> bool {
        self.form() == LONG_TEXT && self.length() >= u8::MANY
    }

    /// # Safety
    /// `own` is this value's content, `added` is not empty, and together they make a valid value of its kind.
    unsafe fn after<T: Element>(&self, added: &[T], own: &[T]) -> Result<Self> {
        let total = added.len() + own.len();
        // SAFETY: the claim reserved the fillers before the window, which need no drop.
        unsafe {
            if let Some(start) = self.claim_front(added) {
                let mut joined = self.clone();
                joined.reframe::<T>(start..start + total);
                return Ok(joined);
            }
        }
        memory::reserve_for::<T>(total)?;
        // What has moved an end before is likely to do so again.
        let wanted = (total / if self.is_window() { 4 } else { 16 }).min(OFFSET);
        let room = memory::spare(wanted * size_of::<T>()) / size_of::<T>();
        let mut elements = Buffer::with_capacity(room + total + room);
        elements.pad(room, &T::FILLER);
        elements.extend_cloned(added);
        elements.extend_cloned(own);
        // SAFETY: all of them are initialised, and the fillers are out of sight before anything reads the value.
        unsafe {
            let mut joined = elements.into_value(T::FORM, ptr::without_provenance_mut(room + total));
            joined.reframe::<T>(room..room + total);
            Ok(joined)
        }
    }

    /// Writes `added` just before this value's content if that room is free, and gives its offset.
    ///
    /// # Safety
    /// The value is made of `T`.
    unsafe fn claim_front<T: Element>(&self, added: &[T]) -> Option<usize> {
        let start = self.offset().checked_sub(added.len())?;
        let (last, others) = added.split_last()?;
        let (free, relaxed) = (T::FILLER.first_byte(), Ordering::Relaxed);
        // SAFETY: the value has an offset, so it is counted and these places are in its allocation. Fillers come only
        // before all other elements, so whoever replaces the last one owns them all. Others read only its first byte.
        unsafe {
            let nearest = self.content::<T>().sub(1).cast::<u8>();
            let gate = AtomicU8::from_ptr(nearest);
            if gate.load(relaxed) != free || !self.is_own() {
                return None;
            }
            gate.compare_exchange(free, last.first_byte(), relaxed, relaxed).ok()?;
            let last = ManuallyDrop::new(last.clone());
            ptr::copy_nonoverlapping(
                (&raw const last).cast::<u8>().add(1),
                nearest.add(1),
                size_of::<T>() - 1,
            );
            for (place, element) in others.iter().enumerate() {
                self.base::<T>().add(start + place).write(element.clone());
            }
        }
        Some(start)
    }

    /// Takes in `added` more bytes after the end of a string, which have this many continuations.
    ///
    /// # Safety
    /// The string has claimed and written them.
    pub(super) unsafe fn lengthen_text(&mut self, added: usize, continuations: usize) {
        let count = self.continuations_if_known().map(|count| count + continuations);
        // SAFETY: the caller's promise is what that needs.
        unsafe { self.lengthen(added) };
        self.note_continuations(count);
    }
}

#[inline]
fn is_worth_keeping<T: Element>(added: &[T], own: &[T]) -> bool {
    own.len() >= T::MANY && (1..=own.len() / 16).contains(&added.len())
}

#[cfg(test)]
mod tests;
