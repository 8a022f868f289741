//! Lets a long operation on values notice that the run's time or memory is up.

use super::clock::Instant;
use crate::error::{Error, Result};
use std::cell::Cell;
use std::time::Duration;

/// The time budget of a run.
#[derive(Clone, Copy, Debug)]
pub struct Deadline {
    pub start: Instant,
    pub limit_ms: u64,
}

thread_local! {
    // The standard library takes no handle on the run, which keeps its calls cheap.
    static DEADLINE: Cell<Option<Deadline>> = const { Cell::new(None) };
}

impl Deadline {
    /// Sets the deadline of the run on this thread, for as long as the result lives.
    #[inline]
    pub fn install(deadline: Option<Self>) -> Installed {
        Installed(DEADLINE.replace(deadline))
    }

    /// When the time is up, unless that is too far off to name.
    #[must_use]
    pub fn end(self) -> Option<Instant> {
        self.start.checked_add(Duration::from_millis(self.limit_ms))
    }

    /// Fails with `E_BUDGET` once the time is up.
    pub fn check(self) -> Result<()> {
        if self.start.elapsed() <= Duration::from_millis(self.limit_ms) { Ok(()) } else { Err(self.passed()) }
    }

    #[cold]
    pub(crate) fn passed(self) -> Error {
        let actual = u64::try_from(self.start.elapsed().as_micros().div_ceil(1000)).unwrap_or(u64::MAX);
        Error::budget("timeMs", self.limit_ms, actual)
    }
}

/// Puts the earlier deadline back when it is dropped.
#[must_use]
pub struct Installed(Option<Deadline>);

impl Drop for Installed {
    #[inline]
    fn drop(&mut self) {
        DEADLINE.set(self.0);
    }
}

/// Does the host's `work` outside the budgets, so that its operations on values never give up.
pub fn suspended<T>(work: impl FnOnce() -> T) -> T {
    super::memory::suspended(|| timeless(work)).0
}

pub(crate) fn timeless<T>(work: impl FnOnce() -> T) -> T {
    let _deadline = Deadline::install(None);
    work()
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

/// Fails with `E_BUDGET` if the run on this thread is out of time.
#[cold]
pub fn check_deadline() -> Result<()> {
    DEADLINE.get().map_or(Ok(()), Deadline::check)
}

/// Whether this thread's run has a time budget.
#[must_use]
pub fn has_deadline() -> bool {
    DEADLINE.get().is_some()
}

/// Does `work` under a deadline that has passed.
#[cfg(test)]
pub(crate) fn with_time_up<T>(work: impl FnOnce() -> T) -> T {
    let start = Instant::now().checked_sub(Duration::from_millis(5)).unwrap();
    let _deadline = Deadline::install(Some(Deadline { start, limit_ms: 1 }));
    work()
}

/// Does `work` under a deadline that is far off.
#[cfg(test)]
pub(crate) fn with_time_left<T>(work: impl FnOnce() -> T) -> T {
    let _deadline = Deadline::install(Some(Deadline { start: Instant::now(), limit_ms: 1 << 30 }));
    work()
}
