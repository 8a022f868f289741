//! Sums over a list in the arithmetic of its own types.
//!
//! A sum of doubles equals that of integers while no term is negative and the total is at most 2^53. Each
//! operation here gives nothing where it cannot be sure of the program's result, and the program's own loop then runs.

use super::scalar::{EXACT, Scalar};
use super::spot::{Held, Spot};
use super::steps::List;
use crate::limits;
use crate::value::{Kind, Number, Value};

/// How many items share one test for the end of the list.
const STRIDE: usize = 16;

impl Scalar<'_> {
    /// A negative integer becomes one so large that nothing takes it as exact.
    #[inline(always)]
    fn natural(self) -> Option<u64> {
        match self {
            Self::Small(integer) => Some(integer.into()),
            Self::Unsigned(integer) => Some(integer),
            Self::Signed(integer) => Some(integer.cast_unsigned()),
            _ => None,
        }
    }

    /// The number, if a double holds it.
    #[inline(always)]
    #[must_use]
    pub fn float(self) -> Option<f64> {
        let number = match self {
            Self::Float(float) => return Some(float),
            Self::Signed(integer) => Number::signed(integer),
            _ => Number::unsigned(self.natural()?),
        };
        if let Number::Float(float) = number { Some(float) } else { None }
    }

    /// Itself, if it is of that kind.
    #[inline(always)]
    #[must_use]
    pub fn of_kind(self, kind: Kind) -> Option<Self> {
        (self.kind() == kind).then_some(self)
    }

    /// What `filter` tests.
    #[inline(always)]
    #[must_use]
    pub fn verdict(self) -> Option<Self> {
        (self.kind() != Kind::Record).then_some(self)
    }

    /// `+` of numbers.
    #[inline(always)]
    #[must_use]
    pub fn plus(self, other: Self) -> Option<Self> {
        match (self.natural(), other.natural()) {
            (Some(left), Some(right)) => left.checked_add(right).map(Self::Unsigned),
            _ => Some(Self::Float(self.float()? + other.float()?)),
        }
    }

    /// `*`. The sign of a zero may differ, which no sum shows.
    #[inline(always)]
    #[must_use]
    pub fn times(self, other: Self) -> Option<Self> {
        match (self.natural(), other.natural()) {
            (Some(left), Some(right)) => left.checked_mul(right).map(Self::Unsigned),
            _ => Some(Self::Float(self.float()? * other.float()?)),
        }
    }

    /// `-`.
    #[inline(always)]
    #[must_use]
    pub fn minus(self, other: Self) -> Option<Self> {
        Some(Self::Float(self.float()? - other.float()?))
    }

    /// `/`.
    #[inline(always)]
    #[must_use]
    pub fn over(self, other: Self) -> Option<Self> {
        Some(Self::Float(self.float()? / other.float().filter(|divisor| *divisor != 0.0)?))
    }

    /// Compares two numbers by the first test if they are exact integers, and else by the second.
    #[inline(always)]
    pub fn compare(
        self,
        other: Self,
        integers: impl FnOnce(&u64, &u64) -> bool,
        floats: impl FnOnce(&f64, &f64) -> bool,
    ) -> Option<Self> {
        Some(Self::Boolean(match (self.natural(), other.natural()) {
            (Some(left @ ..=EXACT), Some(right @ ..=EXACT)) => integers(&left, &right),
            _ => floats(&self.float()?, &other.float()?),
        }))
    }

    /// `==` of booleans or of numbers.
    #[inline(always)]
    #[must_use]
    pub fn equals(self, other: Self) -> Option<Self> {
        match (self, other) {
            (Self::Boolean(left), Self::Boolean(right)) => Some(Self::Boolean(left == right)),
            _ => self.compare(other, u64::eq, f64::eq),
        }
    }
}

impl<'a, T> List<'a, T> {
    /// `start` plus the `term` of each item.
    #[inline(always)]
    pub fn total(self, start: u32, term: impl Fn(Spot<'a, T>) -> Option<Scalar<'a>>) -> Option<f64> {
        match self.0 {
            Held::Rust(items) if items.len() <= limits::ITEMS => {
                let term = |item| term(Spot::of_rust(item));
                of_integers(items, start, term).or_else(|| of_floats(items, start, term))
            }
            Held::Value(list) => {
                of_floats::<Value>(list.as_list()?, start, |item| term(Spot::of_value(item)))
            }
            _ => None,
        }
    }
}

#[inline(always)]
fn of_integers<'a, T>(items: &'a [T], start: u32, term: impl Fn(&'a T) -> Option<Scalar<'a>>) -> Option<f64> {
    let add = |(small, large): (u64, u64), item| match term(item)? {
        Scalar::Small(term) => Some((small + u64::from(term), large)),
        term => Some((small, large.checked_add(term.natural()?)?)),
    };
    let (strides, rest) = items.as_chunks::<STRIDE>();
    let sums =
        strides.iter().try_fold((start.into(), 0), |sums, stride| stride.iter().try_fold(sums, add))?;
    let (small, large) = rest.iter().try_fold(sums, add)?;
    Scalar::Unsigned(small.checked_add(large)?).float()
}

#[inline(always)]
fn of_floats<'a, T>(items: &'a [T], start: u32, term: impl Fn(&'a T) -> Option<Scalar<'a>>) -> Option<f64> {
    items.iter().try_fold(start.into(), |sum: f64, item| Some(sum + term(item)?.float()?))
}
