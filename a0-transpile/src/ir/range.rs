//! What is known of a number: an interval of doubles.
//!
//! Rounding never reverses an order, so the ends of a result are those that the doubles themselves give for the ends
//! of the operands. That also ends the growth of a sum: 2^200 plus a modest number is 2^200.

/// A double holds every whole number up to this, so integer arithmetic gives what the double's would.
const EXACT: f64 = 9_007_199_254_740_992.0;

/// The bound of a counter, which starts below half of this, and grows by at most [`STEP`] at a time. No run lasts for
/// the 2^49 steps that it would take to pass it. Only widening introduces it, and no other result has it.
const COUNTER: f64 = EXACT / 4.0;
const STEP: f64 = 2.0;

/// Where a bound that keeps growing stops next.
const THRESHOLDS: [f64; 10] =
    [0.0, 1.0, 256.0, 65536.0, 16_777_216.0, 8_589_934_592.0, 4_398_046_511_104.0, COUNTER, 1e60, 1e150];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Range {
    pub low: f64,
    pub high: f64,
    /// An infinity counts as whole.
    pub has_fractions: bool,
    pub has_nan: bool,
    pub has_negative_zero: bool,
}

#[expect(clippy::float_cmp, reason = "bounds are compared with the very numbers that they came from")]
impl Range {
    pub const EMPTY: Self = Self::whole(f64::INFINITY, f64::NEG_INFINITY);
    pub const ALL: Self = Self {
        low: f64::NEG_INFINITY,
        high: f64::INFINITY,
        has_fractions: true,
        has_nan: true,
        has_negative_zero: true,
    };
    /// The length of a list, a string or a record.
    pub const LENGTH: Self = Self::whole(0.0, 4_294_967_296.0);
    /// How often something has happened in a run.
    pub const TALLY: Self = Self::whole(0.0, COUNTER);
    pub const EXACT: Self = Self::whole(-EXACT, EXACT);

    pub const fn whole(low: f64, high: f64) -> Self {
        Self { low, high, has_fractions: false, has_nan: false, has_negative_zero: false }
    }

    pub fn of(number: f64) -> Self {
        let range = Self {
            has_fractions: number.is_finite() && number.fract() != 0.0,
            has_negative_zero: number == 0.0 && number.is_sign_negative(),
            ..Self::whole(number + 0.0, number + 0.0)
        };
        if number.is_nan() { Self { has_nan: true, ..Self::EMPTY } } else { range.computed() }
    }

    /// Keeps a bound that was calculated from passing for that of a counter.
    pub fn computed(self) -> Self {
        let outward =
            |bound: f64| if bound > COUNTER / 2.0 && bound <= COUNTER { 2.0 * COUNTER } else { bound };
        Self { low: -outward(-self.low) + 0.0, high: outward(self.high) + 0.0, ..self }
    }

    pub fn is_empty(self) -> bool {
        self.low > self.high && !self.has_nan
    }

    pub fn has(self, number: f64) -> bool {
        self.low <= number && number <= self.high
    }

    pub fn magnitude(self) -> f64 {
        self.high.max(-self.low).max(0.0)
    }

    /// Whether each number is whole and finite.
    pub fn is_whole(self) -> bool {
        !self.has_fractions && !self.has_nan && self.magnitude().is_finite()
    }

    /// Whether an `i64` can stand for each number.
    pub fn is_integer(self) -> bool {
        self.is_whole() && !self.has_negative_zero && self.magnitude() < EXACT
    }

    pub fn may_be_negative(self) -> bool {
        self.low < 0.0 || self.has_negative_zero
    }

    pub fn join(self, other: Self) -> Self {
        Self {
            low: self.low.min(other.low),
            high: self.high.max(other.high),
            has_fractions: self.has_fractions || other.has_fractions,
            has_nan: self.has_nan || other.has_nan,
            has_negative_zero: self.has_negative_zero || other.has_negative_zero,
        }
    }

    pub fn meet(self, other: Self) -> Self {
        let has_fractions = self.has_fractions && other.has_fractions;
        let (low, high) = (self.low.max(other.low), self.high.min(other.high));
        let (low, high) = if has_fractions { (low, high) } else { (low.ceil() + 0.0, high.floor()) };
        let has_negative_zero =
            self.has_negative_zero && other.has_negative_zero && low <= 0.0 && high >= 0.0;
        let numbers = Self { has_fractions, has_negative_zero, ..Self::whole(low, high) };
        Self { has_nan: self.has_nan && other.has_nan, ..if low > high { Self::EMPTY } else { numbers } }
    }

    /// Each bound that has moved since `earlier` goes on to the next threshold.
    pub fn widened(self, earlier: Self) -> Self {
        let next = |bound: f64, earlier: f64| {
            let threshold = THRESHOLDS.into_iter().find(|threshold| *threshold >= bound);
            if bound > earlier { threshold.unwrap_or(f64::INFINITY) } else { bound }
        };
        Self { low: -next(-self.low, -earlier.low) + 0.0, high: next(self.high, earlier.high), ..self }
    }

    /// Those of its numbers that are below some number of `other`, or with `or_equal` no greater. NaN stays.
    pub fn below(self, other: Self, or_equal: bool) -> Self {
        let steps_down = !or_equal && !self.has_fractions && other.high.abs() <= COUNTER / 2.0;
        self.meet(Self { high: if steps_down { other.high.ceil() - 1.0 } else { other.high }, ..Self::ALL })
    }

    pub fn above(self, other: Self, or_equal: bool) -> Self {
        let low = -self.mirrored().below(other.mirrored(), or_equal).high + 0.0;
        self.meet(Self { low, ..Self::ALL })
    }

    /// The same without the whole number `number`, if that is one of its ends.
    pub fn without(self, number: f64) -> Self {
        match Self::of(number) {
            point if self.low == number => self.above(point, false),
            point if self.high == number => self.below(point, false),
            _ => self,
        }
    }

    fn mirrored(self) -> Self {
        Self { low: -self.high + 0.0, high: -self.low + 0.0, ..self }
    }

    pub fn negated(self) -> Self {
        Self { has_negative_zero: self.has(0.0), ..self.mirrored() }
    }

    pub fn absolute(self) -> Self {
        let low = if self.has(0.0) { 0.0 } else { self.low.abs().min(self.high.abs()) };
        Self { low, high: self.magnitude(), has_negative_zero: false, ..self }
    }

    pub fn plus(self, other: Self) -> Self {
        let sum = self.corners(other, |left, right| left + right);
        let counts = |left: f64, right: f64| left.max(right) == COUNTER && left.min(right) <= STEP;
        Self {
            low: if counts(-self.low, -other.low) { -COUNTER } else { sum.low },
            high: if counts(self.high, other.high) { COUNTER } else { sum.high },
            has_negative_zero: self.has_negative_zero && other.has_negative_zero,
            ..sum
        }
    }

    pub fn times(self, other: Self) -> Self {
        let product = self.corners(other, |left, right| left * right);
        let meets = |zero: Self, infinity: Self| zero.has(0.0) && infinity.magnitude().is_infinite();
        Self { has_nan: product.has_nan || meets(self, other) || meets(other, self), ..product }
    }

    /// The quotients, where the divisor is not zero.
    pub fn over(self, divisor: Self) -> Self {
        let least = if divisor.has_fractions { f64::from_bits(1) } else { 1.0 };
        let sides = [Self { low: least, ..Self::ALL }, Self { high: -least, ..Self::ALL }];
        let quotients = sides.into_iter().map(|side| divisor.meet(side)).filter(|side| !side.is_empty());
        let quotients = quotients.map(|side| self.corners(side, |left, right| left / right));
        Self { has_fractions: true, ..quotients.fold(Self::EMPTY, Self::join) }
    }

    /// The remainders, where the divisor is not zero.
    pub fn remainder(self, divisor: Self) -> Self {
        let has_fractions = self.has_fractions || divisor.has_fractions;
        // The dividend's size is left out where it can be, so that a loop's state finds its range in one round.
        let largest = if divisor.is_integer() && !has_fractions {
            (divisor.magnitude() - 1.0).max(0.0)
        } else {
            divisor.magnitude().min(self.magnitude())
        };
        let range = Self {
            low: if self.low < 0.0 { -largest } else { 0.0 },
            high: if self.high > 0.0 { largest } else { 0.0 },
            has_fractions,
            has_nan: self.has_nan || divisor.has_nan || self.magnitude().is_infinite(),
            has_negative_zero: self.may_be_negative(),
        };
        range.computed()
    }

    /// Holds the results of `math.floor`, `math.ceil` and `math.round`.
    pub fn rounded(self) -> Self {
        let has_negative_zero = self.has_negative_zero || self.has_fractions && self.low < 0.0;
        let (low, high) = (self.low.floor(), self.high.ceil() + 0.0);
        Self { low, high, has_fractions: false, has_negative_zero, ..self }
    }

    /// A NaN among the ends, as from `0 * Infinity`, stands for results of any size near it.
    fn corners(self, other: Self, operation: impl Fn(f64, f64) -> f64) -> Self {
        let mut result = Self { has_nan: self.has_nan || other.has_nan, ..Self::EMPTY };
        if self.low > self.high || other.low > other.high {
            return result;
        }
        for corner in
            [self.low, self.high].map(|end| [other.low, other.high].map(|other| operation(end, other)))
        {
            for end in corner {
                result = result.join(if end.is_nan() { Self::ALL } else { Self::whole(end, end) });
            }
        }
        let is_signed = self.may_be_negative() || other.may_be_negative();
        result.has_fractions = self.has_fractions || other.has_fractions;
        result.has_negative_zero = is_signed && result.has(0.0);
        result.computed()
    }
}
