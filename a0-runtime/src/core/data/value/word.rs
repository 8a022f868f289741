//! A string of up to seven bytes, such as a character or a tag. It is the first word of its `Value`, whose second is
//! zero, so it is `Copy`, and compares in one instruction.
#![expect(clippy::must_use_candidate, missing_docs, reason = "only generated code calls these")]

use super::Value;
use super::layout::SHORT_TEXT;
use std::cmp::Ordering;
use std::num::NonZeroU64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Word(NonZeroU64);

impl Word {
    const EMPTY: Self = Self::of("");

    /// # Panics
    /// While compiling, if the text is too long.
    pub const fn of(text: &'static str) -> Self {
        assert!(text.len() < 8);
        let (mut bits, mut place) = (SHORT_TEXT as u64 | text.len() as u64, 0);
        while place < text.len() {
            bits |= (text.as_bytes()[place] as u64) << (8 * (place + 1));
            place += 1;
        }
        Self::from_bits(bits)
    }

    #[inline]
    const fn from_bits(bits: u64) -> Self {
        match NonZeroU64::new(bits) {
            Some(bits) => Self(bits),
            None => Self(NonZeroU64::MIN),
        }
    }

    #[inline]
    pub(crate) fn of_character(character: char) -> Self {
        Self::from_value(&Value::of_character(character))
    }

    /// The text of a value that is known to be such a string.
    #[inline]
    pub(crate) fn from_value(text: &Value) -> Self {
        debug_assert!(text.as_str().is_some_and(|text| text.len() < 8));
        Self::from_bits(text.first_word())
    }

    #[inline]
    pub(crate) fn value(self) -> Value {
        // The mask tells the optimiser that this is a short string, which needs no count.
        Value::from_words(self.0.get() & !0xf8 | u64::from(SHORT_TEXT), 0)
    }

    #[inline]
    pub fn is_truthy(self) -> bool {
        self != Self::EMPTY
    }
}

impl Default for Word {
    #[inline]
    fn default() -> Self {
        Self::EMPTY
    }
}

/// By the bytes, and then by the length, which puts a text before itself followed by zero bytes.
impl Ord for Word {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let rank = |word: &Self| word.0.get().swap_bytes().rotate_left(8);
        rank(self).cmp(&rank(other))
    }
}

impl PartialOrd for Word {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

#[cfg(test)]
mod tests {
    use super::{Value, Word};

    #[test]
    fn a_word_is_its_string_and_has_its_order() {
        let texts = ["", "\0", "a", "a\0", "ab", "abcdefg", "b", "é", "😀"];
        for left in texts {
            assert_eq!(Word::of(left).value(), Value::from(left));
            assert_eq!(Word::from_value(&left.into()), Word::of(left));
            for right in texts {
                assert_eq!(Word::of(left).cmp(&Word::of(right)), left.cmp(right), "{left:?} {right:?}");
            }
        }
    }
}
