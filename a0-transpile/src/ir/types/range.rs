//! The bounds of a whole number.

/// A double holds every whole number up to twice this, so integer arithmetic gives what the double's would.
const EXACT: i64 = 1 << 52;

/// The whole numbers from `low` to `high`, which doubles hold exactly.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Range {
    pub low: i64,
    pub high: i64,
}

impl Range {
    pub const FULL: Self = Self { low: -EXACT, high: EXACT - 1 };
    pub const NATURAL: Self = Self { low: 0, ..Self::FULL };
    /// The length of a list, a string or a record.
    pub const LENGTH: Self = Self { low: 0, high: 1 << 32 };

    /// The range that holds all of `numbers`, if there is one.
    pub fn around(numbers: impl IntoIterator<Item = i128>) -> Option<Self> {
        let (low, high) = numbers
            .into_iter()
            .fold((i128::MAX, i128::MIN), |(low, high), number| (low.min(number), high.max(number)));
        let range = Self { low: low.try_into().ok()?, high: high.try_into().ok()? };
        (range.join(Self::FULL) == Self::FULL).then_some(range)
    }

    /// What is left of `numbers` once a check has held them to [`Self::FULL`].
    pub fn clamped(numbers: impl IntoIterator<Item = i128>) -> Self {
        let clamp = |number: i128| number.clamp(Self::FULL.low.into(), Self::FULL.high.into());
        Self::around(numbers.into_iter().map(clamp)).unwrap_or(Self::FULL)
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
