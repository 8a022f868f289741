//! One thread that tells every timed run when its time is up, so that loops need not read the clock.

use crate::error::{Code, Error, Result};
use crate::limits::INTERRUPTED;
use std::collections::VecDeque;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Instant;

type Entry = (Instant, Arc<dyn Bell>);

/// What an alarm sets off.
pub trait Bell: Send + Sync {
    fn ring(&self);
}

/// The word that a run polls.
impl Bell for AtomicUsize {
    fn ring(&self) {
        self.store(INTERRUPTED, Ordering::SeqCst);
    }
}

struct Schedule {
    /// The earliest first. Runs with one budget join at the back, and mostly leave near the front.
    alarms: VecDeque<Entry>,
    /// When the thread will next look, if it has a reason to.
    wake: Option<Instant>,
    started: bool,
}

static SCHEDULE: Mutex<Schedule> =
    Mutex::new(Schedule { alarms: VecDeque::new(), wake: None, started: false });
static CHANGED: Condvar = Condvar::new();

fn schedule() -> MutexGuard<'static, Schedule> {
    SCHEDULE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Rings a bell once a time has passed. Dropping it cancels that.
pub struct Alarm {
    end: Instant,
    /// Of its bell, which its owner keeps alive.
    address: usize,
}

fn address(bell: &Arc<dyn Bell>) -> usize {
    Arc::as_ptr(bell).addr()
}

impl Alarm {
    pub fn set(end: Instant, bell: Arc<dyn Bell>) -> Result<Self> {
        let mut schedule = schedule();
        if !schedule.started {
            // This thread touches no value, so a binary may go on counting without atomics.
            thread::Builder::new().name("a0".into()).spawn(watch).map_err(|error| {
                Error::new(Code::Limit, format!("cannot start the thread that keeps `timeMs`: {error}"))
            })?;
            schedule.started = true;
        }
        let (alarms, address) = (&mut schedule.alarms, address(&bell));
        if alarms.back().is_none_or(|(last, _)| *last <= end) {
            alarms.push_back((end, bell));
        } else {
            alarms.insert(alarms.partition_point(|(other, _)| *other <= end), (end, bell));
        }
        // A stream of short runs with one budget never has to wake the thread.
        if schedule.wake.is_none_or(|wake| end < wake) {
            schedule.wake = Some(end);
            CHANGED.notify_one();
        }
        Ok(Self { end, address })
    }
}

impl Drop for Alarm {
    fn drop(&mut self) {
        let alarms = &mut schedule().alarms;
        let is_own = |(end, bell): &Entry| address(bell) == self.address && *end == self.end;
        if alarms.pop_back_if(|last| is_own(last)).is_some() {
            return;
        }
        let first = alarms.partition_point(|(end, _)| *end < self.end);
        let mut candidates = (first..alarms.len()).take_while(|&place| alarms[place].0 == self.end);
        if let Some(place) = candidates.find(|&place| is_own(&alarms[place])) {
            alarms.remove(place);
        }
    }
}

fn watch() {
    let mut schedule = schedule();
    loop {
        let now = Instant::now();
        if let Some((_, bell)) = schedule.alarms.pop_front_if(|(end, _)| *end < now) {
            // A waker may set or cancel alarms, also as it is dropped.
            drop(schedule);
            bell.ring();
            drop(bell);
            schedule = self::schedule();
            continue;
        }
        let pending = schedule.wake.filter(|wake| *wake >= now);
        schedule.wake = schedule.alarms.front().map(|(end, _)| *end).into_iter().chain(pending).min();
        schedule = match schedule.wake {
            Some(wake) => {
                CHANGED.wait_timeout(schedule, wake - now).unwrap_or_else(PoisonError::into_inner).0
            }
            None => CHANGED.wait(schedule).unwrap_or_else(PoisonError::into_inner),
        };
    }
}
