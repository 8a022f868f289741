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

thread_local! {
    static STEPS_LEFT: Cell<u32> = const { Cell::new(0) };
    /// The number of steps after the last reading, and that reading.
    static STRIDE: Cell<Option<(u32, Instant)>> = const { Cell::new(None) };
}

pub struct Alarm;

impl Alarm {
    pub fn set(_end: Instant, _floor: Arc<AtomicUsize>) -> Result<Self> {
        STEPS_LEFT.set(0);
        STRIDE.set(None);
        let refusal = "`timeMs` needs a clock, which in WebAssembly only a module from `a0 build` has";
        if crate::IS_MODULE { Ok(Self) } else { Err(Error::new(Code::Limit, refusal)) }
    }
}

impl Run<'_> {
    /// Counts a round or a call.
    #[inline]
    pub(super) fn step(&self) {
        if self.deadline.is_some() {
            match STEPS_LEFT.get() {
                0 => self.read_clock(),
                left => STEPS_LEFT.set(left - 1),
            }
        }
    }

    #[cold]
    fn read_clock(&self) {
        let now = Instant::now();
        let quick = STRIDE.get().filter(|(_, last)| now.saturating_duration_since(*last) < PRECISION);
        let stride = quick.map_or(1, |(stride, _)| LONGEST_STRIDE.min(stride * 2));
        STEPS_LEFT.set(stride - 1);
        STRIDE.set(Some((stride, now)));
        if self.deadline.and_then(super::Deadline::end).is_some_and(|end| now > end) {
            self.signal.store(INTERRUPTED, Ordering::Relaxed);
        }
    }
}
