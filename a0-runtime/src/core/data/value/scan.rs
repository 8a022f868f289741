//! Looking at sixteen bytes of text at once.
#![allow(unsafe_code)]

use super::Value;
use super::layout::{SHORT, SHORT_TEXT};

/// Sixteen bytes. Each test gives one bit for each byte, the first byte's lowest.
#[derive(Clone, Copy)]
pub struct Block(pub [u8; 16]);

impl Block {
    /// The bytes from `at` on, followed by zeros if they are too few.
    #[inline]
    pub fn at(bytes: &[u8], at: usize) -> Self {
        // Choosing between two addresses keeps the common block out of the stack.
        let padded;
        Self(*if let Some(block) = bytes.get(at..).and_then(<[u8]>::first_chunk) {
            block
        } else {
            padded = Self::padded(bytes, at);
            &padded.0
        })
    }

    #[cold]
    #[inline(never)]
    fn padded(bytes: &[u8], at: usize) -> Self {
        let rest = bytes.get(at..).unwrap_or_default();
        let packed = match bytes.last_chunk() {
            Some(last) if !rest.is_empty() => u128::from_le_bytes(*last) >> (8 * (16 - rest.len())),
            _ => super::text::pack(rest),
        };
        Self(packed.to_le_bytes())
    }

    /// A short string as it is stored: the tag, the bytes, then zeros.
    #[inline]
    pub fn of_words([first, second]: [u64; 2]) -> Self {
        Self((u128::from(first) | u128::from(second) << 64).to_le_bytes())
    }

    /// The places that hold `byte`.
    #[inline]
    pub fn find(self, byte: u8) -> u32 {
        self.same(Self([byte; 16]))
    }
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
impl Block {
    /// The places where both blocks hold the same byte.
    #[inline]
    pub fn same(self, other: Self) -> u32 {
        use std::arch::x86_64::{_mm_cmpeq_epi8, _mm_movemask_epi8};
        // SAFETY: the target has SSE2.
        unsafe { _mm_movemask_epi8(_mm_cmpeq_epi8(self.vector(), other.vector())) }.cast_unsigned()
    }

    /// The places of what a JSON string must escape: `"`, `\` and control characters.
    #[inline]
    pub fn escaped(self) -> u32 {
        use std::arch::x86_64::{_mm_cmpeq_epi8, _mm_min_epu8, _mm_movemask_epi8, _mm_or_si128};
        let [bytes, quote, backslash, control] =
            [self.vector(), Self([b'"'; 16]).vector(), Self([b'\\'; 16]).vector(), Self([0x1f; 16]).vector()];
        // SAFETY: the target has SSE2.
        unsafe {
            let marks = _mm_or_si128(_mm_cmpeq_epi8(bytes, quote), _mm_cmpeq_epi8(bytes, backslash));
            _mm_movemask_epi8(_mm_or_si128(marks, _mm_cmpeq_epi8(_mm_min_epu8(bytes, control), bytes)))
        }
        .cast_unsigned()
    }

    /// The places that hold any of `bytes`.
    #[inline]
    #[must_use]
    pub fn find_any(self, bytes: [u8; 4]) -> u32 {
        use std::arch::x86_64::{_mm_cmpeq_epi8, _mm_movemask_epi8, _mm_or_si128};
        // SAFETY: the target has SSE2.
        unsafe {
            let [a, b, c, d] = bytes.map(|byte| _mm_cmpeq_epi8(self.vector(), Self([byte; 16]).vector()));
            _mm_movemask_epi8(_mm_or_si128(_mm_or_si128(a, b), _mm_or_si128(c, d)))
        }
        .cast_unsigned()
    }

    /// The places of the decimal digits.
    #[inline]
    #[must_use]
    pub fn digits(self) -> u32 {
        use std::arch::x86_64::{_mm_cmpeq_epi8, _mm_min_epu8, _mm_movemask_epi8, _mm_xor_si128};
        // SAFETY: the target has SSE2.
        unsafe {
            let values = _mm_xor_si128(self.vector(), Self([b'0'; 16]).vector());
            _mm_movemask_epi8(_mm_cmpeq_epi8(_mm_min_epu8(values, Self([9; 16]).vector()), values))
        }
        .cast_unsigned()
    }

    #[inline]
    fn vector(self) -> std::arch::x86_64::__m128i {
        // SAFETY: any sixteen bytes make a vector.
        unsafe { std::mem::transmute(self.0) }
    }
}

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
impl Block {
    /// The places where both blocks hold the same byte.
    #[inline]
    pub fn same(self, other: Self) -> u32 {
        zeros(u128::from_le_bytes(self.0) ^ u128::from_le_bytes(other.0))
    }

    /// The places of what a JSON string must escape: `"`, `\` and control characters.
    #[inline]
    pub fn escaped(self) -> u32 {
        self.find(b'"')
            | self.find(b'\\')
            | zeros(u128::from_le_bytes(self.0) & u128::from_le_bytes([0xe0; 16]))
    }

    /// The places that hold any of `bytes`.
    #[inline]
    #[must_use]
    pub fn find_any(self, bytes: [u8; 4]) -> u32 {
        bytes.into_iter().fold(0, |places, byte| places | self.find(byte))
    }

    /// The places of the decimal digits.
    #[inline]
    #[must_use]
    pub fn digits(self) -> u32 {
        zeros(beyond_nine(u128::from_le_bytes(self.0)))
    }
}

/// A bit in each byte that is no decimal digit.
#[cfg(any(test, not(all(target_arch = "x86_64", target_feature = "sse2"))))]
#[inline]
fn beyond_nine(bytes: u128) -> u128 {
    let each = |byte| u128::from_le_bytes([byte; 16]);
    let values = bytes ^ each(b'0');
    (((values & each(0x7f)) + each(0x80 - 10)) | values) & each(0x80)
}

/// The places of the zero bytes, found with ordinary arithmetic.
#[cfg(any(test, not(all(target_arch = "x86_64", target_feature = "sse2"))))]
#[inline]
#[expect(clippy::cast_possible_truncation, reason = "splits the number into its words")]
fn zeros(bytes: u128) -> u32 {
    const LOW: u64 = u64::from_le_bytes([0x7f; 8]);
    // The top bit of each zero byte is set, and the product gathers those bits in its last byte.
    let half = |word: u64| {
        ((!(((word & LOW) + LOW) | word | LOW) >> 7).wrapping_mul(0x0102_0408_1020_4080) >> 56) as u32
    };
    half(bytes as u64) | half((bytes >> 64) as u64) << 8
}

/// For each length, the bits of a short string's two words that hold its bytes.
#[expect(clippy::cast_possible_truncation, reason = "it takes the halves apart")]
static TEXT_BITS: [[u64; 2]; 16] = {
    let (mut bits, mut length) = ([[0; 2]; 16], 0);
    while length <= SHORT {
        let all = ((1_u128 << (8 * length)) - 1) << 8;
        bits[length] = [all as u64, (all >> 64) as u64];
        length += 1;
    }
    bits
};

impl Value {
    /// The string `text[start..end]`. A short one is read with its neighbours and then cut, which
    /// saves the branches on its length.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[doc(hidden)]
    #[must_use]
    pub fn text_within(text: &str, start: usize, end: usize) -> Self {
        let piece = &text[start..end];
        let block = text.as_bytes()[start..].first_chunk::<SHORT>();
        let words = block.and_then(|block| block.first_chunk().zip(block.last_chunk()));
        match (words, TEXT_BITS.get(piece.len())) {
            (Some((low, high)), Some([first, second])) => Self::from_words(
                u64::from_le_bytes(*low) << 8 & first | u64::from(SHORT_TEXT) | piece.len() as u64,
                u64::from_le_bytes(*high) & second,
            ),
            _ => Self::text(piece),
        }
    }
}

/// The whole part of `number`. For NaN and for what does not fit, it is beyond ±2^53.
#[inline]
#[must_use]
pub fn truncated(number: f64) -> i64 {
    // A cast would also saturate, which takes longer than the conversion.
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    // SAFETY: the target has SSE2.
    return unsafe { std::arch::x86_64::_mm_cvttsd_si64(std::arch::x86_64::_mm_set_sd(number)) };
    #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
    #[expect(clippy::cast_possible_truncation, reason = "that is its job")]
    if number.is_nan() { i64::MIN } else { number as i64 }
}

#[cfg(test)]
mod tests {
    use super::{Block, Value, beyond_nine, zeros};

    #[test]
    fn each_byte_is_found_at_each_place() {
        for (byte, place) in (0..=255_u8).flat_map(|byte| (0..16).map(move |place| (byte, place))) {
            let mut bytes = [byte ^ 0x80 | 0x41; 16];
            bytes[place] = byte;
            assert_eq!(Block(bytes).find(byte), 1 << place);
            assert_eq!(Block(bytes).escaped(), u32::from(matches!(byte, 0..0x20 | b'"' | b'\\')) << place);
            assert_eq!(Block(bytes).find_any([0, 1, byte, 2]), 1 << place);
            let digits = u32::from(byte.is_ascii_digit()) << place;
            assert_eq!([Block(bytes).digits(), zeros(beyond_nine(u128::from_le_bytes(bytes)))], [digits; 2]);
            assert_eq!(zeros(u128::from_le_bytes(bytes)), u32::from(byte == 0) << place);
        }
    }

    #[test]
    fn pieces_and_blocks_are_right_up_to_the_end_of_a_text() {
        let alphabet = "abcdefghijklmnopqrstuvwxyz0123456789";
        for text in (0..=alphabet.len()).map(|length| &alphabet[..length]) {
            for start in 0..=text.len() {
                let expected: Vec<u8> = text.bytes().skip(start).chain([0; 16]).take(16).collect();
                assert_eq!(Block::at(text.as_bytes(), start).0[..], expected);
                for end in start..=text.len() {
                    assert_eq!(Value::text_within(text, start, end), Value::from(&text[start..end]));
                }
            }
        }
    }
}
