//! Building and extending strings.
#![allow(unsafe_code)]

use super::characters::continuations;
use super::layout::{LONG_TEXT, MARKS, SHORT, SHORT_TEXT};
use super::{Buffer, Value};
use crate::context::memory;
use crate::limits::{self, Result};
use std::mem::{ManuallyDrop, MaybeUninit};
use std::{ptr, slice, str};

/// Up to 15 bytes as a little-endian number. Overlapping loads avoid a call to `memcpy`, and the
/// stall of reading whole words that were just written in pieces.
#[inline]
pub(super) const fn pack(bytes: &[u8]) -> u128 {
    let length = bytes.len();
    if let (Some(low), Some(high)) = (bytes.first_chunk::<8>(), bytes.last_chunk::<8>()) {
        let high = u64::from_le_bytes(*high) >> 8 >> (8 * (SHORT - length));
        u64::from_le_bytes(*low) as u128 | (high as u128) << 64
    } else if let (Some(low), Some(high)) = (bytes.first_chunk::<4>(), bytes.last_chunk::<4>()) {
        (u32::from_le_bytes(*low) as u64 | (u32::from_le_bytes(*high) as u64) << (8 * (length - 4))) as u128
    } else if length > 0 {
        let (middle, last) = (length / 2, length - 1);
        (bytes[0] as u32 | (bytes[middle] as u32) << (8 * middle) | (bytes[last] as u32) << (8 * last))
            as u128
    } else {
        0
    }
}

/// The bytes of a short string, followed by zeros.
#[inline]
fn unpack([first, second]: [u64; 2]) -> [u8; 16] {
    (u128::from(first) >> 8 | u128::from(second) << 56).to_le_bytes()
}

impl Value {
    /// `packed` holds `length` bytes of UTF-8, at most 15, and zeros above them.
    #[inline]
    #[expect(clippy::cast_possible_truncation, reason = "splits the number into its words")]
    pub(super) const fn short_text(packed: u128, length: usize) -> Self {
        Self::from_words((packed as u64) << 8 | SHORT_TEXT as u64 | length as u64, (packed >> 56) as u64)
    }

    #[inline]
    pub(crate) const fn static_text(text: &'static str) -> Self {
        let mut value = Self::static_ascii(text);
        if text.len() > SHORT {
            value.mark(MARKS);
        }
        value
    }

    /// A constant with a character for each byte.
    #[inline]
    pub(crate) const fn static_ascii(text: &'static str) -> Self {
        if text.len() <= SHORT {
            return Self::short_text(pack(text.as_bytes()), text.len());
        }
        assert!(text.len() <= limits::BYTES);
        // SAFETY: the text is static, and short enough.
        unsafe { Self::from_content(LONG_TEXT, text.as_ptr(), text.len()) }
    }

    #[inline]
    pub(crate) fn of_character(character: char) -> Self {
        if character.is_ascii() { Self::short_text(character.into(), 1) } else { Self::from(character) }
    }

    #[inline]
    pub(crate) fn text(text: &str) -> Self {
        if text.len() <= SHORT {
            Self::short_text(pack(text.as_bytes()), text.len())
        } else {
            Self::long_text(text, "", 0)
        }
    }

    #[inline]
    pub(crate) fn text_if_short(text: &str) -> Option<Self> {
        (text.len() <= SHORT).then(|| Self::short_text(pack(text.as_bytes()), text.len()))
    }

    /// The text of a number from 0 that has up to eight digits.
    #[inline]
    pub(crate) fn digits_if_few(number: i64) -> Option<Self> {
        let mut rest = u32::try_from(number).ok().filter(|number| *number < 100_000_000)?;
        let (mut packed, mut length) = (0_u64, 0);
        loop {
            (packed, length, rest) =
                (packed << 8 | u64::from(rest % 10) | u64::from(b'0'), length + 1, rest / 10);
            if rest == 0 {
                return Some(Self::short_text(packed.into(), length));
            }
        }
    }

    /// The texts must be over 15 bytes together.
    #[inline(never)]
    fn long_text(first: &str, second: &str, spare: usize) -> Self {
        let mut bytes = Buffer::with_capacity(first.len() + second.len() + spare);
        bytes.extend_from_slice(first.as_bytes());
        if !second.is_empty() {
            bytes.extend_from_slice(second.as_bytes());
        }
        // SAFETY: the bytes came from strings.
        unsafe { bytes.into_text_unchecked() }
    }

    /// Two strings as one, if that is short.
    #[inline]
    pub(crate) fn joined_if_short(&self, added: &Self) -> Option<Self> {
        let (first, second) = (self.short_text_words()?, added.short_text_words()?);
        let (length, more) = (usize::from(self.tag() & 0x0f), usize::from(added.tag() & 0x0f));
        let bytes = |words| u128::from_le_bytes(unpack(words));
        (length + more <= SHORT)
            .then(|| Self::short_text(bytes(first) | bytes(second) << (8 * length), length + more))
    }

    /// Adds a short string to a long one that is unshared and has room, and says whether it could.
    #[inline]
    pub(crate) fn push_short_text(&mut self, added: &Self) -> bool {
        let Some(words) = added.short_text_words().filter(|_| self.is_unique(LONG_TEXT)) else {
            return false;
        };
        let (length, total) = (self.length(), self.length() + usize::from(added.tag() & 0x0f));
        // SAFETY: the string is counted and ours alone, 16 bytes fit, and those that count are UTF-8.
        unsafe {
            let fits = length + 16 <= limits::BYTES.min(self.header().capacity as usize);
            if fits {
                self.content::<u8>().add(length).cast::<[u8; 16]>().write(unpack(words));
                self.header().set_used(total);
                let marks = self.marks() + added.continuations();
                self.lengthen(total - length);
                self.mark(marks);
            }
            fits
        }
    }

    /// This string with `added` at its end, in time that is amortised over the added bytes even if
    /// the string is shared.
    pub(crate) fn joined(mut self, added: &str) -> Result<Self> {
        let text = self.as_str().unwrap_or_default();
        let (length, total) = (text.len(), text.len() + added.len());
        if total <= SHORT {
            return Ok(Self::short_text(
                pack(text.as_bytes()) | pack(added.as_bytes()) << (8 * length),
                total,
            ));
        }
        limits::check_bytes(total)?;
        if !self.is_counted_as(LONG_TEXT) {
            // A short string that has just outgrown its value is likely to grow on.
            let spare = if self.is_short_text() && added.len() <= 4 { 48 } else { 0 };
            return memory::reserve(total).map(|()| Self::long_text(text, added, spare));
        }
        let more = continuations(added.as_bytes());
        // SAFETY: the string is counted. It writes only to an allocation of its own, or to room
        // that it has claimed, and what it writes is UTF-8.
        unsafe {
            if self.is_unique(LONG_TEXT) {
                let marks = self.marks() + more;
                let mut bytes = Buffer::from_content(ManuallyDrop::new(self).content(), length);
                memory::reserve(total.saturating_sub(bytes.capacity()))?;
                // Short strings are added 16 bytes at a time.
                bytes.reserve(added.len() + 16);
                bytes.extend_from_slice(added.as_bytes());
                Ok(bytes.into_long_text(marks))
            } else if self.claim(added.len()) {
                ptr::copy_nonoverlapping(added.as_ptr(), self.content::<u8>().add(length), added.len());
                self.lengthen_text(added.len(), more);
                Ok(self)
            } else {
                memory::reserve(total)?;
                let spare = if length < 128 { 0 } else { (length / 2).min((memory::room() - total) / 4) };
                Ok(Self::long_text(text, added, spare))
            }
        }
    }
}

impl Buffer<u8> {
    /// The bytes as a string without a copy.
    ///
    /// # Errors
    /// The buffer again, if they are not UTF-8.
    pub fn into_text(self) -> std::result::Result<Value, Self> {
        match str::from_utf8(&self) {
            // SAFETY: just checked.
            Ok(_) => Ok(unsafe { self.into_text_unchecked() }),
            Err(_) => Err(self),
        }
    }

    /// # Safety
    /// The bytes are UTF-8.
    #[inline]
    unsafe fn into_text_unchecked(self) -> Value {
        if self.len() <= SHORT {
            return Value::short_text(pack(&self), self.len());
        }
        let marks = continuations(&self);
        // SAFETY: the text is long.
        unsafe { self.into_long_text(marks) }
    }

    /// # Safety
    /// The bytes are UTF-8, and over 15.
    #[inline]
    unsafe fn into_long_text(mut self, continuations: usize) -> Value {
        self.trim();
        let used = ptr::without_provenance_mut(self.len());
        // SAFETY: the text is long, so it has an allocation.
        let mut text = unsafe { self.into_value(LONG_TEXT, used) };
        text.mark(continuations);
        text
    }
}

/// How many bytes a [`TextBuilder`] holds before it allocates.
const LOCAL: usize = 192;

/// A string that is being built. A short one allocates once, at its final size, or not at all.
pub struct TextBuilder {
    /// The latest pieces, which follow those in `earlier`.
    local: [MaybeUninit<u8>; LOCAL],
    local_length: usize,
    earlier: Buffer<u8>,
    too_long: bool,
}

impl TextBuilder {
    /// An empty builder.
    #[inline]
    #[must_use]
    pub fn new() -> Self {
        Self {
            local: [MaybeUninit::uninit(); LOCAL],
            local_length: 0,
            earlier: Buffer::new(),
            too_long: false,
        }
    }

    /// A builder for a string of about `bytes` bytes.
    #[inline]
    #[must_use]
    pub fn with_capacity(bytes: usize) -> Self {
        let mut builder = Self::new();
        if bytes > LOCAL {
            builder.earlier = Buffer::expecting(bytes.min(limits::BYTES));
        }
        builder
    }

    /// Adds `text`. Past the limit on strings it is dropped, and [`Self::finish`] fails.
    #[inline]
    pub fn push(&mut self, text: &str) {
        if text.len() > LOCAL - self.local_length {
            return self.spill(text);
        }
        // SAFETY: the text fits.
        unsafe {
            ptr::copy_nonoverlapping(
                text.as_ptr(),
                self.local.as_mut_ptr().add(self.local_length).cast(),
                text.len(),
            );
        };
        self.local_length += text.len();
    }

    /// Adds a string value. A short one is copied as two words, whatever its length.
    #[inline]
    pub fn push_string(&mut self, string: &Value) {
        match string.short_text_words() {
            Some(words) if self.local_length + 16 <= LOCAL => {
                let bytes = unpack(words);
                // SAFETY: 16 bytes fit, and only those of the text are counted.
                unsafe { self.local.as_mut_ptr().add(self.local_length).cast::<[u8; 16]>().write(bytes) };
                self.local_length += usize::from(string.tag() & 0x0f);
            }
            _ => self.push(string.as_str().unwrap_or_default()),
        }
    }

    /// Whether the limit on strings was passed, so that further work is in vain.
    #[inline]
    #[must_use]
    pub fn is_too_long(&self) -> bool {
        self.too_long
    }

    #[inline(never)]
    fn spill(&mut self, text: &str) {
        let total = self.earlier.len() + self.local_length + text.len();
        // After a refusal of memory, the run reports that in place of the error from here.
        self.too_long |=
            total > limits::BYTES || memory::reserve(total.saturating_sub(self.earlier.capacity())).is_err();
        if !self.too_long {
            // SAFETY: that many bytes are initialised.
            self.earlier.extend_from_slice(unsafe {
                slice::from_raw_parts(self.local.as_ptr().cast(), self.local_length)
            });
            self.earlier.extend_from_slice(text.as_bytes());
        }
        self.local_length = 0;
    }

    /// The string, which leaves the builder empty. It takes a reference, as a move would copy the builder.
    ///
    /// # Errors
    /// If it is past the limit on strings.
    #[inline]
    pub fn finish(&mut self) -> Result<Value> {
        if self.earlier.is_empty() && !self.too_long {
            let length = std::mem::take(&mut self.local_length);
            // SAFETY: that many bytes are initialised, from whole strings.
            return Ok(Value::text(unsafe {
                str::from_utf8_unchecked(slice::from_raw_parts(self.local.as_ptr().cast(), length))
            }));
        }
        self.spill("");
        if self.too_long {
            return Err(limits::Exceeded::bytes());
        }
        // SAFETY: the bytes came from whole strings.
        Ok(unsafe { std::mem::take(&mut self.earlier).into_text_unchecked() })
    }
}

impl Default for TextBuilder {
    fn default() -> Self {
        Self::new()
    }
}
