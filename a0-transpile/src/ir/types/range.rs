//! The bounds of a whole number.

/// A double holds every whole number up to this, so integer arithmetic gives what the double's would.
const EXACT: i64 = 1 << 53;

/// How far counters may pass an end of [`Range::FULL`]. A step of one or two is not checked, and no run lasts for
/// the 2^47 steps that it would take to get so far.
const OVERRUN: i64 = 1 << 48;

/// The whole numbers from `low` to `high`, which doubles hold exactly.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Range {
    pub low: i64,
    pub high: i64,
}

impl Range {
    /// What may be stored or passed on. Three such numbers add up to an exact one, and so need no check.
    /// Its ends are not true bounds, so what is calculated from a range must start from [`Self::true_bounds`].
    pub const FULL: Self = Self { low: -EXACT / 4, high: EXACT / 4 - 1 };
    /// What may come up within a calculation.
    pub const WIDE: Self = Self { low: -EXACT, high: EXACT };
    pub const NATURAL: Self = Self { low: 0, ..Self::FULL };
    /// The length of a list, a string or a record.
    pub const LENGTH: Self = Self { low: 0, high: 1 << 32 };

    /// The range that holds all of `numbers`, if there is one.
    pub fn around(numbers: impl IntoIterator<Item = i128>) -> Option<Self> {
        Self::FULL.part_around(numbers)
    }

    /// The same within this range.
    pub fn part_around(self, numbers: impl IntoIterator<Item = i128>) -> Option<Self> {
        let (low, high) = numbers
            .into_iter()
            .fold((i128::MAX, i128::MIN), |(low, high), number| (low.min(number), high.max(number)));
        let range = Self { low: low.try_into().ok()?, high: high.try_into().ok()? };
        range.is_within(self).then_some(range)
    }

    /// Bounds that hold even for a counter that has passed an end of [`Self::FULL`].
    pub fn true_bounds(self) -> Self {
        let Self { low, high } = Self::FULL;
        Self {
            low: if self.low == low { low - OVERRUN } else { self.low },
            high: if self.high == high { high + OVERRUN } else { self.high },
        }
    }

    /// The range for `numbers`, which are true bounds, and are no further from zero than those of this range.
    pub fn no_larger(self, numbers: impl IntoIterator<Item = i128>) -> Self {
        if self.is_within(Self::FULL) { Self::FULL } else { Self::WIDE }.clamp(numbers)
    }

    pub fn is_within(self, other: Self) -> bool {
        self.join(other) == other
    }

    /// What is left of `numbers` once a check has held them to this range.
    pub fn clamp(self, numbers: impl IntoIterator<Item = i128>) -> Self {
        let clamp = |number: i128| number.clamp(self.low.into(), self.high.into());
        self.part_around(numbers.into_iter().map(clamp)).unwrap_or(self)
    }

    /// The results of `operation` on the ends of two ranges.
    pub fn corners(self, other: Self, operation: impl Fn(i128, i128) -> i128) -> [i128; 4] {
        [(self.low, other.low), (self.low, other.high), (self.high, other.low), (self.high, other.high)]
            .map(|(left, right)| operation(left.into(), right.into()))
    }

    pub fn join(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    pub fn has(self, number: i64) -> bool {
        (self.low..=self.high).contains(&number)
    }

    pub fn magnitude(self) -> i64 {
        self.low.abs().max(self.high.abs())
    }

    /// Each bound that has moved since `earlier` goes as far as it can, but for a stop at zero.
    pub fn widened(self, earlier: Self) -> Self {
        let low = match self.low {
            low if low >= earlier.low => low,
            0.. => 0,
            _ => Self::FULL.low,
        };
        Self { low, high: if self.high > earlier.high { Self::FULL.high } else { self.high } }
    }
}
