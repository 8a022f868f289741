//! Reading numbers.

use super::Failure;
use super::tokens::{Step, Stop, Tokens};
use crate::value::{Block, Value};

/// Any number of this many digits is exact as a double.
const EXACT_DIGITS: usize = 15;

const POWERS: [f64; EXACT_DIGITS + 1] =
    [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

/// A valid number.
struct Spelling {
    /// The digits on both sides of the point, which mean nothing if they are too many.
    digits: i64,
    digit_count: usize,
    decimals: usize,
    has_exponent: bool,
    end: usize,
}

/// The length of a number without sign or exponent, if `block` starts with one and shows its end. Numbers differ
/// in length, so a loop over the digits would be mispredicted.
#[inline]
pub(super) fn plain_number(block: Block) -> Option<usize> {
    let (digits, points) = (block.digits(), block.find(b'.'));
    let (whole, length) = (digits.trailing_ones(), (digits | points).trailing_ones());
    let stray_points = points & ((1 << length) - 1) & !((1 << whole) & (digits >> 1));
    let goes_on = ((block.find(b'e') | block.find(b'E') | (1 << 16)) >> length) & 1;
    let leading_zero = block.find(b'0') & (digits >> 1) & 1;
    let is_plain = whole > 0 && stray_points | goes_on | leading_zero == 0;
    is_plain.then_some(length as usize)
}

impl Tokens<'_> {
    /// Reads the number at `at`, where nothing else can start.
    #[inline]
    #[expect(clippy::cast_precision_loss, reason = "the digits are few enough")]
    pub fn number(&mut self, at: usize) -> Result<(Value, usize), Stop> {
        let Spelling { digits, digit_count, decimals, has_exponent, end } = self.spelling(at)?;
        if digit_count > EXACT_DIGITS || has_exponent {
            return Ok((self.long_number(at, end, decimals == 0 && !has_exponent)?, end));
        }
        // Both operands are exact, so the quotient is rounded correctly.
        let magnitude = if decimals == 0 { digits as f64 } else { digits as f64 / POWERS[decimals] };
        Ok((Value::float(if self.byte(at) == b'-' { -magnitude } else { magnitude }), end))
    }

    #[inline]
    pub fn skip_number(&mut self, at: usize) -> Step {
        match plain_number(Block::at(self.text.as_bytes(), at)) {
            Some(length) => Ok(at + length),
            None => self.skip_any_number(at),
        }
    }

    #[inline(never)]
    fn skip_any_number(&mut self, at: usize) -> Step {
        let Spelling { digit_count, decimals, has_exponent, end, .. } = self.spelling(at)?;
        if self.is_input && (has_exponent || digit_count > f64::MAX_10_EXP as usize) {
            self.long_number(at, end, decimals == 0 && !has_exponent)?;
        }
        Ok(end)
    }

    /// An integer stays exact if it fits 64 bits, or is in an input.
    #[inline(never)]
    fn long_number(&mut self, at: usize, end: usize, is_integer: bool) -> Result<Value, Stop> {
        let text = &self.text[at..end];
        if is_integer {
            if let Ok(integer) = text.parse::<u64>() {
                return Ok(integer.into());
            }
            if let Ok(integer) = text.parse::<i64>() {
                return Ok(integer.into());
            }
            if self.is_input {
                return Ok(Value::long_integer(text));
            }
        }
        let float = text.parse().unwrap_or(f64::NAN);
        if self.is_input && float.is_infinite() {
            let problem = "the number is too large: the largest is about 1.8e308".into();
            return Err(self.stop(Failure::syntax(self.text, at, problem)));
        }
        Ok(Value::float(float))
    }

    #[inline(always)]
    #[expect(clippy::inline_always, reason = "each of the two callers uses a part of the result")]
    fn spelling(&mut self, at: usize) -> Result<Spelling, Stop> {
        let start = at + usize::from(self.byte(at) == b'-');
        let mut digits = 0;
        let mut end =
            self.digits(start, &mut digits, if start == at { "a value" } else { "a digit after `-`" })?;
        let (whole, mut decimals) = (end - start, 0);
        if whole > 1 && self.byte(start) == b'0' {
            return Err(self.expected(start + 1, "no further digit after a leading zero"));
        }
        if self.byte(end) == b'.' {
            let first = end + 1;
            end = self.digits(first, &mut digits, "a digit after `.`")?;
            decimals = end - first;
        }
        let has_exponent = self.byte(end) | 0x20 == b'e';
        if has_exponent {
            let first = end + 1 + usize::from(matches!(self.byte(end + 1), b'+' | b'-'));
            end = self.digits(first, &mut 0, "a digit in the exponent")?;
        }
        Ok(Spelling { digits, digit_count: whole + decimals, decimals, has_exponent, end })
    }

    /// Reads one or more digits onto the end of `number`.
    #[inline]
    fn digits(&mut self, start: usize, number: &mut i64, expected: &str) -> Step {
        let mut at = start;
        while let digit @ 0..10 = self.byte(at).wrapping_sub(b'0') {
            *number = number.wrapping_mul(10).wrapping_add(digit.into());
            at += 1;
        }
        if at == start { Err(self.expected(at, expected)) } else { Ok(at) }
    }
}
