//! Waiting for a time, on the thread that keeps `timeMs`.

use crate::context::pace::Deadline;
use crate::error::Result;
use crate::run::alarm::{Alarm, Bell};
use std::future::poll_fn;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::pin::pin;
use std::sync::Arc;
use std::task::{Poll, Waker};
use std::time::Instant;

impl Bell for Waker {
    fn ring(&self) {
        // One broken executor must not stop the clock of every run.
        _ = catch_unwind(AssertUnwindSafe(|| self.wake_by_ref()));
    }
}

/// Waits until `end` has passed, or else for ever.
pub async fn sleep_until(end: Option<Instant>) -> Result<()> {
    let Some(end) = end else { return std::future::pending().await };
    let mut set: Option<(Alarm, Arc<Waker>)> = None;
    poll_fn(|context| {
        if Instant::now() > end {
            return Poll::Ready(Ok(()));
        }
        if !set.as_ref().is_some_and(|(_, waker)| waker.will_wake(context.waker())) {
            let waker = Arc::new(context.waker().clone());
            set = Some((Alarm::set(end, waker.clone())?, waker));
        }
        Poll::Pending
    })
    .await
}

/// Awaits `work`, but drops it and fails with `E_BUDGET` once the time is up.
pub async fn within<T>(deadline: Option<Deadline>, work: impl Future<Output = Result<T>>) -> Result<T> {
    let Some(deadline) = deadline else { return work.await };
    let (mut work, mut timer) = (pin!(work), pin!(sleep_until(deadline.end())));
    poll_fn(|context| match work.as_mut().poll(context) {
        Poll::Pending => {
            timer.as_mut().poll(context).map(|rung| rung.and_then(|()| Err(deadline.passed().into())))
        }
        ready @ Poll::Ready(_) => ready,
    })
    .await
}
