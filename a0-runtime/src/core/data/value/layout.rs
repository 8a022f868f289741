//! The two words of a value.
//!
//! The first byte is a tag. A string of up to 15 bytes fills the other bytes, padded with zeros;
//! such a string is never stored in any other way, so two of them are equal when their words are.
//! Other strings, lists and records keep their length in the upper half of the first word, and the
//! second word points at their content. With [`COUNTED`] in the tag that content follows a
//! [`Header`] on the heap, at some distance if the tag also has [`WINDOW`]; without it, it is static.
#![allow(unsafe_code)]

use super::header::Header;
use super::{Number, Record, blocks};
use std::mem::ManuallyDrop;
use std::num::NonZeroU64;
use std::ops::Deref;
use std::ptr::NonNull;
use std::sync::atomic::Ordering;
use std::{mem, slice, str};

pub(super) const NOTHING: u8 = 1;
pub(super) const BOOLEAN: u8 = 2;
pub(super) const FLOAT: u8 = 3;
/// An integer below -2^53.
pub(super) const NEGATIVE: u8 = 4;
/// An integer above 2^53.
pub(super) const POSITIVE: u8 = 5;
/// Free room before a list, which no value sees.
pub(super) const FILLER: u8 = 6;
/// The low four bits hold the length.
pub(super) const SHORT_TEXT: u8 = 0x10;
pub(super) const LONG_TEXT: u8 = 0x20;
pub(super) const LIST: u8 = 0x21;
pub(super) const RECORD: u8 = 0x22;
/// A record with gaps or layers, as [`super::sparse`] describes.
pub(super) const SPARSE: u8 = 0x23;
/// An integer beyond 64 bits, held as a long string is.
pub(super) const DIGITS: u8 = 0x60;
pub(super) const COUNTED: u8 = 0x80;
/// A counted list or string that starts later than its allocation, as [`super::windows`] describes.
pub(super) const WINDOW: u8 = 0x08;

/// Whether the content of a value with this tag is bytes, and not values.
#[inline]
pub(super) const fn holds_bytes(tag: u8) -> bool {
    tag & !(COUNTED | WINDOW | (DIGITS ^ LONG_TEXT)) == LONG_TEXT
}

/// The largest value of [`Value::marks`], which means that the count is not known.
pub(super) const MARKS: usize = 0xff_ffff;
/// The marks of a window that say how many elements come before it.
pub(super) const OFFSET: usize = MARKS >> 1;

/// The longest string that fits in the value itself.
pub(super) const SHORT: usize = 15;

/// An A0 value: `null`, a boolean, a number, a string, a list or a record.
///
/// A value never changes, clones in constant time, and may be shared between threads.
///
/// Making one with `From` or `collect` panics above `u32::MAX` bytes or items.
///
/// ```
/// use a0_runtime::Value;
///
/// let order = Value::from_iter([("id", Value::from(7)), ("tags", Value::from(["new"]))]);
/// assert_eq!(order["id"].as_i64(), Some(7));
/// assert_eq!(order["tags"][0].as_str(), Some("new"));
/// assert!(order["missing"].is_null());
/// ```
#[repr(C)]
pub struct Value {
    /// Little-endian. Never zero, so that `Option` and `Result` need no further word.
    head: NonZeroU64,
    tail: Tail,
}

/// Eight bytes of data or a pointer. As a union, or with `repr(C)`, it would keep values out of registers.
#[derive(Clone, Copy)]
#[cfg_attr(target_pointer_width = "64", repr(transparent))]
#[cfg_attr(target_pointer_width = "32", repr(C))]
struct Tail {
    pointer: *const u8,
    #[cfg(target_pointer_width = "32")]
    upper: u32,
}

// SAFETY: what a value sees of shared content never changes. Counts are atomic, and the spare room
// at either end goes to one holder, by compare-and-swap.
unsafe impl Send for Value {}
// SAFETY: as above.
unsafe impl Sync for Value {}

/// `null`, for a reference that outlives any run.
pub static NULL: Value = Value::NULL;

/// A value taken apart for `match`.
#[derive(Clone, Copy)]
pub enum View<'a> {
    Null,
    Boolean(bool),
    Number(Number),
    String(&'a str),
    List(&'a [Value]),
    Record(Record<'a>),
}

#[inline]
const fn head(word: u64) -> NonZeroU64 {
    match NonZeroU64::new(word.to_le()) {
        Some(head) => head,
        None => NonZeroU64::MIN,
    }
}

impl Value {
    /// `null`.
    pub const NULL: Self = Self::scalar(NOTHING, 0);

    /// A value that points at nothing: `first` must start with the tag of one.
    #[inline]
    pub(super) const fn from_words(first: u64, second: u64) -> Self {
        // SAFETY: any bits make a raw pointer, and this one is never followed.
        let tail = unsafe { mem::transmute::<u64, Tail>(second.to_le()) };
        Self { head: head(first), tail }
    }

    #[inline]
    pub(super) const fn scalar(tag: u8, bits: u64) -> Self {
        Self::from_words(tag as u64, bits)
    }

    /// # Safety
    /// `content` points at `length` initialised elements of the kind that `tag` names, and `length`
    /// fits 32 bits. If `tag` is counted, the value takes over one count; otherwise it is static.
    #[inline]
    pub(super) const unsafe fn from_content(tag: u8, content: *const u8, length: usize) -> Self {
        let tail = Tail {
            pointer: content,
            #[cfg(target_pointer_width = "32")]
            upper: 0,
        };
        Self { head: head(tag as u64 | (length as u64) << 32), tail }
    }

    #[inline]
    pub(crate) const fn boolean(value: bool) -> Self {
        Self::scalar(BOOLEAN, value as u64)
    }

    #[inline]
    pub(crate) const fn float(value: f64) -> Self {
        Self::scalar(FLOAT, value.to_bits())
    }

    #[inline]
    pub(super) const fn first_word(&self) -> u64 {
        u64::from_le(self.head.get())
    }

    #[inline]
    pub(super) fn second_word(&self) -> u64 {
        // SAFETY: all eight bytes are initialised.
        u64::from_le(unsafe { mem::transmute::<Tail, u64>(self.tail) })
    }

    /// Two living values with the same words are the same value.
    #[inline]
    pub(crate) fn words(&self) -> [u64; 2] {
        [self.first_word(), self.second_word()]
    }

    #[inline]
    pub(super) const fn tag(&self) -> u8 {
        self.first_word().to_le_bytes()[0]
    }

    /// The tag, wherever the content lies.
    #[inline]
    pub(super) const fn form(&self) -> u8 {
        self.tag() & !(COUNTED | WINDOW)
    }

    #[inline]
    pub(super) const fn is_counted_as(&self, form: u8) -> bool {
        self.tag() & !WINDOW == form | COUNTED
    }

    #[inline]
    pub(super) const fn is_window(&self) -> bool {
        self.tag() & (COUNTED | WINDOW) == COUNTED | WINDOW
    }

    /// How many elements of the allocation come before the content.
    #[inline]
    pub(super) const fn offset(&self) -> usize {
        if self.is_window() { self.marks() & OFFSET } else { 0 }
    }

    /// The first element of a counted value's allocation.
    #[inline]
    pub(super) fn base<T>(&self) -> *mut T {
        if self.tag() & WINDOW == 0 {
            return self.content();
        }
        std::hint::cold_path();
        let size = if holds_bytes(self.tag()) { 1 } else { size_of::<Self>() };
        self.content::<T>().wrapping_byte_sub((self.marks() & OFFSET) * size)
    }

    #[inline]
    pub(super) const fn is_counted(&self) -> bool {
        self.tag() & COUNTED != 0
    }

    #[inline]
    pub(super) const fn is_short_text(&self) -> bool {
        self.tag() & 0xf0 == SHORT_TEXT
    }

    /// The 24 bits between the tag and the length. A long string counts its characters there, a record its copies,
    /// and a window holds its offset.
    #[inline]
    pub(super) const fn marks(&self) -> usize {
        (self.first_word() >> 8) as usize & MARKS
    }

    /// Sets those bits. Anything larger becomes [`MARKS`].
    #[inline]
    pub(super) const fn mark(&mut self, marks: usize) {
        let marks = if marks < MARKS { marks } else { MARKS };
        self.head = head(self.first_word() & !((MARKS as u64) << 8) | (marks as u64) << 8);
    }

    /// The length of a long string, a list or a record.
    #[inline]
    pub(super) const fn length(&self) -> usize {
        (self.first_word() >> 32) as usize
    }

    /// # Safety
    /// The value has content, after which `added` more elements are initialised.
    #[inline]
    pub(super) unsafe fn lengthen(&mut self, added: usize) {
        self.head = head(self.first_word() + ((added as u64) << 32));
    }

    /// # Safety
    /// The value is the only owner of its content, which has moved to `content`.
    pub(super) unsafe fn set_content(&mut self, content: *const u8) {
        self.tail.pointer = content;
    }

    #[inline]
    pub(super) const fn content<T>(&self) -> *mut T {
        self.tail.pointer.cast_mut().cast()
    }

    /// # Safety
    /// The value is counted.
    #[inline]
    pub(super) unsafe fn header(&self) -> &Header {
        // SAFETY: its allocation starts with a header, and lives as long as the value.
        unsafe { &*Header::before(self.base::<u8>()) }
    }

    /// Whether the current run may add to the shared content, for which whoever paid for that would pay. Under a
    /// budget it may only if it paid itself. Otherwise the first run on a host's value would get for nothing what
    /// the next must pay for.
    ///
    /// # Safety
    /// The value is counted.
    #[inline]
    pub(super) unsafe fn is_own(&self) -> bool {
        // SAFETY: the header starts a block.
        unsafe {
            blocks::is_paid_by_current_run(NonNull::new_unchecked(Header::before(self.base::<u8>())).cast())
        }
    }

    /// Reserves room for `additional` elements after the end of a shared string or list, if that is free.
    ///
    /// # Safety
    /// The value is counted.
    #[inline]
    pub(super) unsafe fn claim(&self, additional: usize) -> bool {
        // SAFETY: the caller's promise is what both need.
        unsafe { self.is_own() && self.header().claim(self.offset() + self.length(), additional) }
    }

    /// Whether the value is counted, and no other value shares its allocation.
    #[inline]
    pub(super) fn is_sole_owner(&self) -> bool {
        // SAFETY: the tag is counted. Acquire orders our writes after the reads of past owners.
        self.is_counted() && unsafe { self.header() }.count.load(Ordering::Acquire) == 1
    }

    /// Whether it also has the tag `form`, and is no window.
    #[inline]
    pub(super) fn is_unique(&self, form: u8) -> bool {
        self.tag() == form | COUNTED && self.is_sole_owner()
    }

    /// The two words of a string of up to 15 bytes: the tag and length, the bytes, then zeros.
    #[inline]
    pub(crate) fn short_text_words(&self) -> Option<[u64; 2]> {
        self.is_short_text().then(|| self.words())
    }

    /// The text of a string.
    #[inline]
    #[must_use]
    pub fn as_str(&self) -> Option<&str> {
        let (start, length) = if self.is_short_text() {
            (std::ptr::from_ref(self).cast::<u8>().wrapping_add(1), usize::from(self.tag() & 0x0f))
        } else if self.form() == LONG_TEXT {
            (self.tail.pointer, self.length())
        } else {
            return None;
        };
        // SAFETY: both forms of string are only ever built from UTF-8 of that length.
        Some(unsafe { str::from_utf8_unchecked(slice::from_raw_parts(start, length)) })
    }

    /// The items of a list.
    #[inline]
    #[must_use]
    pub fn as_list(&self) -> Option<&[Self]> {
        // SAFETY: a list points at `length` values.
        (self.form() == LIST).then(|| unsafe { slice::from_raw_parts(self.content(), self.length()) })
    }

    /// The number, if it is a double and not an exact 64-bit integer.
    #[inline]
    pub(crate) fn as_float(&self) -> Option<f64> {
        (self.tag() == FLOAT).then(|| f64::from_bits(self.second_word()))
    }

    /// The double in a value that is known to hold one. For any other value it means nothing.
    #[inline]
    pub(crate) fn float_unchecked(&self) -> f64 {
        f64::from_bits(self.second_word())
    }

    /// An integer beyond 64 bits is rounded here: see [`Self::as_digits`] and [`Self::compare_numbers`].
    #[inline]
    pub(crate) fn as_number(&self) -> Option<Number> {
        let bits = self.second_word();
        match self.tag() {
            FLOAT => Some(Number::Float(f64::from_bits(bits))),
            NEGATIVE => Some(Number::Negative(bits.cast_signed())),
            POSITIVE => Some(Number::Positive(bits)),
            _ => self.as_digits().map(|digits| Number::Float(super::digits::rounded(digits))),
        }
    }

    #[inline]
    pub(crate) fn view(&self) -> View<'_> {
        if let Some(text) = self.as_str() {
            View::String(text)
        } else if let Some(number) = self.as_number() {
            View::Number(number)
        } else if let Some(record) = self.as_record() {
            View::Record(record)
        } else if let Some(items) = self.as_list() {
            View::List(items)
        } else {
            self.as_bool().map_or(View::Null, View::Boolean)
        }
    }
}

impl Value {
    /// The same two words in another place, without a count of their own. An inline function hands
    /// this to its slow path, so that the caller's value need not have an address.
    #[inline]
    pub(crate) fn alias(&self) -> impl Deref<Target = Self> {
        // The opaque type keeps the borrow of `self`, and gives no way to move or drop the copy.
        ManuallyDrop::new(Self { head: self.head, tail: self.tail })
    }
}

impl Clone for Value {
    #[inline]
    fn clone(&self) -> Self {
        #[cold]
        #[inline(never)]
        fn retain_window(head: NonZeroU64, tail: Tail) {
            let window = ManuallyDrop::new(Value { head, tail });
            // SAFETY: a window is counted.
            unsafe { window.header() }.retain();
        }
        if self.is_counted() {
            if self.is_window() {
                retain_window(self.head, self.tail);
            } else {
                // SAFETY: the value is counted.
                unsafe { self.header() }.retain();
            }
        }
        Self { head: self.head, tail: self.tail }
    }
}

impl Drop for Value {
    #[inline]
    fn drop(&mut self) {
        /// The words go by value, so that a value in registers need not be stored.
        #[inline(never)]
        unsafe fn release(head: NonZeroU64, tail: Tail) {
            // SAFETY: the caller's promise is what that needs.
            unsafe { super::release::release(&ManuallyDrop::new(Value { head, tail })) }
        }
        if self.is_counted() {
            // SAFETY: this gives up the value's one count.
            unsafe { release(self.head, self.tail) }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::error::Error;
    use crate::value::Value;

    #[test]
    fn a_value_and_its_result_are_two_words() {
        assert_eq!(size_of::<Value>(), 16);
        assert_eq!(size_of::<Result<Value, Error>>(), 16);
        assert_eq!(size_of::<Error>(), size_of::<usize>());
    }
}
