//! Numbers: doubles, and the 64-bit integers that a double would round.

use super::Value;
use super::layout::{NEGATIVE, POSITIVE};
use std::cmp::Ordering;

/// Up to here, a double holds every integer.
const EXACT: u64 = 1 << 53;

/// A number as a value stores it.
#[derive(Clone, Copy, Debug)]
pub enum Number {
    Float(f64),
    /// An integer below -2^53.
    Negative(i64),
    /// An integer above 2^53.
    Positive(u64),
}

#[expect(
    clippy::cast_precision_loss,
    clippy::cast_possible_truncation,
    reason = "the rounding is checked or meant"
)]
impl Number {
    #[inline]
    pub const fn signed(integer: i64) -> Self {
        match integer.unsigned_abs() {
            0..=EXACT => Self::Float(integer as f64),
            magnitude if integer > 0 => Self::Positive(magnitude),
            _ => Self::Negative(integer),
        }
    }

    #[inline]
    pub const fn unsigned(integer: u64) -> Self {
        if integer <= EXACT { Self::Float(integer.cast_signed() as f64) } else { Self::Positive(integer) }
    }

    /// The nearest double, which arithmetic uses.
    #[inline]
    pub fn rounded(self) -> f64 {
        match self {
            Self::Float(float) => float,
            Self::Negative(integer) => integer as f64,
            Self::Positive(integer) => integer as f64,
        }
    }

    /// The whole part, saturated.
    fn truncated(self) -> i128 {
        match self {
            Self::Float(float) => float as i128,
            Self::Negative(integer) => integer.into(),
            Self::Positive(integer) => integer.into(),
        }
    }

    /// The number, if it is whole; saturated beyond 128 bits.
    pub fn whole(self) -> Option<i128> {
        (self.rounded().fract() == 0.0).then(|| self.truncated())
    }

    /// The exact order, which NaN lacks.
    #[inline]
    pub fn compare(self, other: Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Float(left), Self::Float(right)) => left.partial_cmp(&right),
            _ if self.rounded().is_nan() || other.rounded().is_nan() => None,
            // One side is beyond 2^53, where a fraction of the other cannot decide.
            _ => Some(self.truncated().cmp(&other.truncated())),
        }
    }

    #[inline]
    pub const fn value(self) -> Value {
        match self {
            Self::Float(float) => Value::float(float),
            Self::Negative(integer) => Value::scalar(NEGATIVE, integer.cast_unsigned()),
            Self::Positive(integer) => Value::scalar(POSITIVE, integer),
        }
    }
}

/// Room to print a number as ECMAScript does.
#[derive(Default)]
pub struct NumberText {
    integer: itoa::Buffer,
    float: ryu_js::Buffer,
}

impl NumberText {
    /// The text of `number`, which may be `NaN`, `Infinity` or `-Infinity`.
    #[inline]
    #[expect(
        clippy::cast_precision_loss,
        clippy::cast_possible_truncation,
        clippy::float_cmp,
        reason = "tests for a whole number"
    )]
    pub fn format(&mut self, number: Number) -> &str {
        match number {
            Number::Float(float) if float as i64 as f64 == float && float.abs() <= EXACT as f64 => {
                self.integer.format(float as i64)
            }
            Number::Float(float) => self.float.format(float),
            Number::Negative(integer) => self.integer.format(integer),
            Number::Positive(integer) => self.integer.format(integer),
        }
    }
}
