//! Integers beyond 64 bits, which only an input can hold. They keep their digits, and arithmetic rounds them.
#![allow(unsafe_code)]

use super::layout::{COUNTED, DIGITS};
use super::{Buffer, Value};
use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt::Write as _;
use std::{ptr, slice, str};

/// From this magnitude on, a double may be the nearest to such an integer.
const LARGE: f64 = 9_223_372_036_854_775_808.0;

impl Value {
    /// `digits` spell an integer as JSON does, and it does not fit 64 bits.
    pub(crate) fn long_integer(digits: &str) -> Self {
        let mut bytes = Buffer::with_capacity(digits.len().max(1));
        bytes.extend_from_slice(digits.as_bytes());
        // SAFETY: the buffer has an allocation, which is laid out as a string's.
        unsafe { bytes.into_value(DIGITS, ptr::without_provenance_mut(digits.len())) }
    }

    /// The sign and digits of an integer beyond 64 bits.
    #[inline]
    pub(crate) fn as_digits(&self) -> Option<&str> {
        // SAFETY: the content was copied from a string of that length.
        (self.tag() == DIGITS | COUNTED).then(|| unsafe {
            str::from_utf8_unchecked(slice::from_raw_parts(self.content(), self.length()))
        })
    }

    /// The exact order of two numbers. NaN has none, and neither has any other kind of value.
    #[inline]
    pub(crate) fn compare_numbers(&self, other: &Self) -> Option<Ordering> {
        match (self.as_float(), other.as_float()) {
            (Some(left), Some(right)) => left.partial_cmp(&right),
            _ => self.compare_exactly(other),
        }
    }

    fn compare_exactly(&self, other: &Self) -> Option<Ordering> {
        let (left, right) = (self.as_number()?, other.as_number()?);
        if !self.is_counted() && !other.is_counted() {
            return left.compare(right);
        }
        let order = left.rounded().partial_cmp(&right.rounded())?;
        Some(order.then_with(|| {
            // This reads no more than the shorter of the two.
            let (own, others) = (self.exact_text(), other.exact_text());
            let size = |text: &str| (text.ends_with("inf"), text.len());
            let magnitudes = size(&own).cmp(&size(&others)).then_with(|| own.cmp(&others));
            if own.starts_with('-') { magnitudes.reverse() } else { magnitudes }
        }))
    }

    /// The sign and all digits of a number from 2^53 up in magnitude.
    fn exact_text(&self) -> Cow<'_, str> {
        match (self.as_digits(), self.as_float()) {
            (Some(digits), _) => digits.into(),
            (_, Some(float)) => exact_digits(float).into(),
            _ => self.to_string().into(),
        }
    }

    /// Whether this number may share its nearest double with an integer beyond 64 bits.
    #[inline]
    pub(crate) fn needs_tie_breaker(&self) -> bool {
        self.as_f64().is_some_and(|rounded| rounded.abs() >= LARGE)
    }

    /// A text that orders such numbers exactly, if they have the same sign.
    #[cold]
    pub(crate) fn tie_breaker(&self) -> String {
        let exact = self.exact_text();
        let magnitude = exact.trim_start_matches('-');
        let key = if magnitude == "inf" { "9".into() } else { format!("{:010}{magnitude}", magnitude.len()) };
        if exact.starts_with('-') {
            key.bytes().map(|digit| char::from(b'9' - digit + b'0')).collect()
        } else {
            key
        }
    }

    /// The digits of an integer beyond 64 bits that equals no double.
    #[inline]
    pub(crate) fn as_digits_between_doubles(&self) -> Option<&str> {
        self.as_digits().filter(|digits| **digits != exact_digits(rounded(digits)))
    }
}

#[cold]
pub(super) fn rounded(digits: &str) -> f64 {
    // A sign and 310 digits are beyond every double, so this takes constant time.
    digits.get(..311).unwrap_or(digits).parse().unwrap_or(f64::NAN)
}

/// What `{:.0}` prints for a double from 2^53 up in magnitude. That would add 17 KiB to every program.
#[cold]
fn exact_digits(float: f64) -> String {
    const BASE: u64 = 1_000_000_000;
    let mut text = String::from(if float < 0.0 { "-" } else { "" });
    if !float.is_finite() {
        return text + "inf";
    }
    let significand = float.to_bits() & ((1 << 52) - 1) | 1 << 52;
    let mut doublings = (float.to_bits() >> 52 & 0x7ff).saturating_sub(1075);
    // Nine digits each, the lowest first.
    let mut groups = vec![significand % BASE, significand / BASE];
    while doublings > 0 {
        let (step, mut carry) = (doublings.min(29), 0);
        for group in &mut groups {
            let product = (*group << step) + carry;
            (*group, carry) = (product % BASE, product / BASE);
        }
        if carry > 0 {
            groups.push(carry);
        }
        doublings -= step;
    }
    for (place, group) in groups.iter().rev().enumerate() {
        _ = write!(text, "{group:0width$}", width = if place == 0 { 0 } else { 9 });
    }
    text
}

#[cfg(test)]
mod tests {
    use super::Value;
    use crate::stdlib;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    /// Integers that crowd round the places where the form of a number changes, each with its value.
    #[expect(clippy::cast_precision_loss, clippy::cast_possible_truncation, reason = "the rounding is meant")]
    fn numbers() -> impl Strategy<Value = (i128, Value)> {
        let centres =
            prop::sample::select(vec![1_i128 << 53, 1 << 63, 1 << 64, 10_i128.pow(20), 10_i128.pow(37)]);
        (centres, -3_i128..3, any::<[bool; 2]>()).prop_map(|(centre, offset, [is_negative, is_double])| {
            let integer = if is_negative { -centre } else { centre } + offset;
            match (u64::try_from(integer), i64::try_from(integer)) {
                _ if is_double => (integer as f64 as i128, Value::from(integer as f64)),
                (Ok(exact), _) => (integer, exact.into()),
                (_, Ok(exact)) => (integer, exact.into()),
                _ => (integer, Value::long_integer(&integer.to_string())),
            }
        })
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 64, ..ProptestConfig::default() })]

        #[test]
        fn numbers_of_every_form_compare_and_sort_as_integers_do(mut pairs in prop::collection::vec(numbers(), 0..30)) {
            for ((left, left_value), (right, right_value)) in pairs.iter().flat_map(|left| pairs.iter().map(move |right| (left, right))) {
                prop_assert_eq!(left_value.compare_numbers(right_value), Some(left.cmp(right)));
            }
            let list = |pairs: &[(i128, Value)]| pairs.iter().map(|(_, value)| value).collect::<Value>();
            let sorted = stdlib::sort(list(&pairs), &Value::NULL, [1; 4]).unwrap();
            pairs.sort_by_key(|(integer, _)| *integer);
            prop_assert_eq!(sorted.to_string(), list(&pairs).to_string());
        }
    }

    #[test]
    fn an_integer_beyond_every_double_is_less_than_infinity() {
        let huge = Value::long_integer(&"9".repeat(400));
        assert_eq!(huge.to_string(), "9".repeat(400));
        assert!(huge.compare_numbers(&f64::INFINITY.into()).unwrap().is_lt());
        assert!(huge.compare_numbers(&f64::MAX.into()).unwrap().is_gt());
        let long =
            |sign: &str, digit: &str, count| Value::long_integer(&format!("{sign}{}", digit.repeat(count)));
        let rising = [
            f64::NEG_INFINITY.into(),
            long("-", "1", 401),
            long("-", "9", 400),
            long("-", "1", 400),
            long("-", "1", 310),
            f64::MIN.into(),
            long("-", "1", 309),
            long("", "1", 400),
            huge,
            long("", "1", 401),
        ];
        assert!(rising.is_sorted_by(|left, right| left.compare_numbers(right).unwrap().is_lt()));
    }

    #[test]
    fn a_large_double_is_spelt_out_exactly() {
        let ends = [2_f64.powi(53), super::LARGE, 1e22, f64::MAX, f64::INFINITY];
        let between = std::iter::successors(Some(1e16_f64), |float| Some(float * 7.3)).take(340);
        for float in ends.into_iter().chain(between).flat_map(|float| [float, -float]) {
            assert_eq!(super::exact_digits(float), format!("{float:.0}"));
        }
    }
}
