//! Deep equality, at any depth.

use super::layout::{FLOAT, LONG_TEXT};
use super::{Value, View};
use crate::context::pace::Pace;
use std::cmp::Ordering;
use std::ptr;

/// How deep a comparison recurses before it puts the rest aside.
const DEPTH: u32 = 100;

impl Value {
    #[inline]
    pub(crate) fn has_same_words(&self, other: &Self) -> bool {
        self.first_word() == other.first_word() && self.second_word() == other.second_word()
    }

    /// Whether this value is a string with the text of the string `other`.
    #[inline]
    pub(crate) fn is_same_text(&self, other: &Self) -> bool {
        if other.is_short_text() {
            self.has_same_words(other)
        } else {
            self.form() == LONG_TEXT && self.as_str() == other.as_str()
        }
    }

    /// A0's `==`. Shared parts can make it take exponential time, so it gives up with `false` once
    /// the run's time is up; the run then fails before anything can act on that answer.
    #[inline]
    pub(crate) fn equals(&self, other: &Self) -> bool {
        if other.is_short_text() || other.tag() < FLOAT {
            self.has_same_words(other)
        } else if let (Some(left), Some(right)) = (self.as_float(), other.as_float()) {
            left.partial_cmp(&right) == Some(Ordering::Equal)
        } else if self.tag() < FLOAT || self.is_short_text() {
            false
        } else {
            Comparison::run(&self.alias(), &other.alias(), Some(Pace::default()))
        }
    }
}

/// Deep and blind to key order. NaN is unequal to itself, and so is a value that holds one.
impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        Comparison::run(self, other, None)
    }
}

struct Comparison<'a> {
    later: Vec<(&'a Value, &'a Value)>,
    pace: Option<Pace>,
}

impl<'a> Comparison<'a> {
    #[inline(never)]
    fn run(left: &'a Value, right: &'a Value, pace: Option<Pace>) -> bool {
        let mut comparison = Self { later: Vec::new(), pace };
        let mut next = Some((left, right));
        while let Some((left, right)) = next {
            if !comparison.equal(left, right, DEPTH) {
                return false;
            }
            next = comparison.later.pop();
        }
        true
    }

    fn may_go_on(&mut self, steps: usize) -> bool {
        self.pace.as_mut().is_none_or(|pace| pace.has_time_for(steps + 1))
    }

    fn equal(&mut self, left: &'a Value, right: &'a Value, depth: u32) -> bool {
        if depth == 0 {
            self.later.push((left, right));
            return true;
        }
        match (left.view(), right.view()) {
            (View::Number(_), View::Number(_)) => {
                left.as_digits().is_none_or(|digits| self.may_go_on(digits.len() / 64))
                    && left.compare_numbers(right) == Some(Ordering::Equal)
            }
            (View::String(text), View::String(_)) => {
                self.may_go_on(text.len() / 64) && left.is_same_text(right)
            }
            (View::List(left), View::List(right)) => self.equal_items(left, right, depth),
            (View::Record(left), View::Record(right)) if ptr::eq(left.table(), right.table()) => {
                self.equal_items(left.value_slice(), right.value_slice(), depth)
            }
            (View::Record(left), View::Record(right)) => {
                let mut fields = left.table().names().iter().zip(left.value_slice());
                left.len() == right.len()
                    && fields.all(|(key, value)| {
                        self.may_go_on(key.as_str().map_or(0, str::len) / 64)
                            && right.lookup(key).is_some_and(|other| self.equal(value, other, depth - 1))
                    })
            }
            _ => left.has_same_words(right),
        }
    }

    fn equal_items(&mut self, left: &'a [Value], right: &'a [Value], depth: u32) -> bool {
        left.len() == right.len()
            && left
                .iter()
                .zip(right)
                .all(|(left, right)| self.may_go_on(0) && self.equal(left, right, depth - 1))
    }
}
