//! Lets a long operation on values notice that the run's time or memory is up.

use super::clock::Instant;
use super::limits::{Exceeded, Result};
use std::time::Duration;

/// The time budget of a run.
#[derive(Clone, Copy, Debug)]
pub struct Deadline {
    pub start: Instant,
    pub limit_ms: u64,
}

impl Deadline {
    /// When the time is up, unless that is too far off to name.
    #[must_use]
    pub fn end(self) -> Option<Instant> {
        self.start.checked_add(Duration::from_millis(self.limit_ms))
    }

    /// Fails once the time is up.
    pub fn check(self) -> Result<()> {
        if self.start.elapsed() <= Duration::from_millis(self.limit_ms) { Ok(()) } else { Err(self.passed()) }
    }

    #[cold]
    pub(crate) fn passed(self) -> Exceeded {
        let actual = u64::try_from(self.start.elapsed().as_micros().div_ceil(1000)).unwrap_or(u64::MAX);
        Exceeded::budget("timeMs", self.limit_ms, actual)
    }
}

/// A `durationMs`.
#[must_use]
pub fn milliseconds_since(start: Instant) -> u64 {
    u64::try_from(start.elapsed().as_millis()).unwrap_or(u64::MAX)
}

/// Counts the steps of one operation, and looks at the budgets after every few thousand.
#[derive(Default)]
pub struct Pace(usize);

impl Pace {
    /// Counts one small step, such as an item.
    #[inline]
    pub fn step(&mut self) -> Result<()> {
        self.steps(1)
    }

    /// Counts work worth `count` small steps.
    #[inline]
    pub fn steps(&mut self, count: usize) -> Result<()> {
        if self.is_due(count) { super::memory::check().and_then(|()| check_deadline()) } else { Ok(()) }
    }

    /// The same for an operation that cannot fail, and allocates nothing. It may give up only when time is up.
    #[inline]
    pub fn has_time_for(&mut self, count: usize) -> bool {
        !self.is_due(count) || check_deadline().is_ok()
    }

    #[inline]
    fn is_due(&mut self, count: usize) -> bool {
        self.0 += count;
        let is_due = self.0 >= 8192;
        if is_due {
            self.0 = 0;
        }
        is_due
    }
}

/// The deadline of the current run.
#[must_use]
pub fn deadline() -> Option<Deadline> {
    super::with(|context| context.deadline)
}

/// Fails if the current run is out of time.
#[cold]
pub fn check_deadline() -> Result<()> {
    deadline().map_or(Ok(()), Deadline::check)
}

/// Whether the current run has a time budget.
#[must_use]
pub fn has_deadline() -> bool {
    deadline().is_some()
}

/// Does `work` under a deadline that has passed.
#[cfg(test)]
pub(crate) fn with_time_up<T>(work: impl FnOnce() -> T) -> T {
    let start = Instant::now().checked_sub(Duration::from_millis(5)).unwrap();
    super::Context::new(Some(Deadline { start, limit_ms: 1 }), None).enter(work)
}

/// Does `work` under a deadline that is far off.
#[cfg(all(test, feature = "regex"))]
pub(crate) fn with_time_left<T>(work: impl FnOnce() -> T) -> T {
    super::Context::new(Some(Deadline { start: Instant::now(), limit_ms: 1 << 30 }), None).enter(work)
}
