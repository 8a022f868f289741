//! One thread that tells every timed run when its time is up, so that loops need not read the clock.

use super::stack;
use crate::error::{Code, Error, Result};
use crate::limits::INTERRUPTED;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

struct Schedule {
    alarms: Vec<(Instant, Arc<AtomicUsize>)>,
    /// When the thread will next look, if it has a reason to.
    wake: Option<Instant>,
    started: bool,
}

static SCHEDULE: Mutex<Schedule> = Mutex::new(Schedule { alarms: Vec::new(), wake: None, started: false });
static CHANGED: Condvar = Condvar::new();

fn schedule() -> MutexGuard<'static, Schedule> {
    SCHEDULE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A stack floor that becomes [`INTERRUPTED`] at a set time. Dropping it cancels that.
pub struct Alarm(Arc<AtomicUsize>);

impl Alarm {
    pub fn set(end: Instant, floor: Arc<AtomicUsize>) -> Result<Self> {
        let mut schedule = schedule();
        if !schedule.started {
            stack::spawn(Box::new(watch)).map_err(|error| {
                Error::new(Code::Limit, format!("cannot start the thread that keeps `timeMs`: {error}"))
            })?;
            schedule.started = true;
        }
        schedule.alarms.push((end, Arc::clone(&floor)));
        // A stream of short runs with one budget never has to wake the thread.
        if schedule.wake.is_none_or(|wake| end < wake) {
            schedule.wake = Some(end);
            CHANGED.notify_one();
        }
        Ok(Self(floor))
    }
}

impl Drop for Alarm {
    fn drop(&mut self) {
        schedule().alarms.retain(|(_, floor)| !Arc::ptr_eq(floor, &self.0));
    }
}

fn watch() {
    let mut schedule = schedule();
    loop {
        let now = Instant::now();
        for (_, floor) in schedule.alarms.extract_if(.., |(end, _)| *end < now) {
            floor.store(INTERRUPTED, Ordering::SeqCst);
        }
        let pending = schedule.wake.filter(|wake| *wake >= now);
        schedule.wake = schedule.alarms.iter().map(|(end, _)| *end).chain(pending).min();
        schedule = match schedule.wake {
            Some(wake) => {
                CHANGED.wait_timeout(schedule, wake - now).unwrap_or_else(PoisonError::into_inner).0
            }
            None => CHANGED.wait(schedule).unwrap_or_else(PoisonError::into_inner),
        };
    }
}
