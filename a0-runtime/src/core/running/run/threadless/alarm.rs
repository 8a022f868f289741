//! Without a thread to ring it, a timed run reads the clock itself after every few rounds and calls.

use super::Run;
use crate::context::clock::Instant;
use crate::error::{Code, Error, Result};
use crate::limits::INTERRUPTED;
use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

/// The most steps between two readings, each of which is a call of the host.
const LONGEST_STRIDE: u32 = 256;
/// A stride that takes longer is too long.
const PRECISION: Duration = Duration::from_millis(2);

/// When a run next reads the clock.
#[derive(Default)]
pub struct Stride {
    steps_left: Cell<u32>,
    /// The number of steps after the last reading, and that reading.
    last: Cell<Option<(u32, Instant)>>,
}

pub struct Alarm;

impl Alarm {
    pub fn set(_end: Instant, _floor: Arc<AtomicUsize>) -> Result<Self> {
        let refusal = "`timeMs` needs a clock, which in WebAssembly only a module from `a0 build` has";
        if crate::IS_MODULE { Ok(Self) } else { Err(Error::new(Code::Limit, refusal)) }
    }
}

impl Run<'_> {
    /// Counts a round or a call.
    #[inline]
    pub(super) fn step(&self) {
        if self.deadline.is_some() {
            match self.stride.steps_left.get() {
                0 => self.read_clock(),
                left => self.stride.steps_left.set(left - 1),
            }
        }
    }

    #[cold]
    fn read_clock(&self) {
        let now = Instant::now();
        let quick =
            self.stride.last.get().filter(|(_, last)| now.saturating_duration_since(*last) < PRECISION);
        let stride = quick.map_or(1, |(stride, _)| LONGEST_STRIDE.min(stride * 2));
        self.stride.steps_left.set(stride - 1);
        self.stride.last.set(Some((stride, now)));
        if self.deadline.and_then(super::Deadline::end).is_some_and(|end| now > end) {
            self.signal.store(INTERRUPTED, Ordering::Relaxed);
        }
    }
}
