//! A thread for a built-in tool that would block the executor.

use crate::context::Context;
use crate::error::{Error, Result};
use crate::tools::{Leash, blocking};
use std::future::poll_fn;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::task::{Poll, Waker};
use std::thread;

struct Shared<T> {
    leash: Leash,
    progress: Mutex<Progress<T>>,
}

struct Progress<T> {
    outcome: Option<(thread::Result<T>, Context)>,
    waker: Option<Waker>,
}

impl<T> Shared<T> {
    fn progress(&self) -> MutexGuard<'_, Progress<T>> {
        self.progress.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The run's side of the work.
struct Waiting<T>(Arc<Shared<T>>);

impl<T> Drop for Waiting<T> {
    fn drop(&mut self) {
        self.0.progress().waker = None;
        self.0.leash.pull();
    }
}

/// Does `work` on a thread, under the run's budgets. It keeps to the deadline itself, as in a run that blocks.
pub async fn on_thread<T: Send + 'static>(work: impl FnOnce(&Leash) -> T + Send + 'static) -> Result<T> {
    let progress = Mutex::new(Progress { outcome: None, waker: None });
    let waiting = Waiting(Arc::new(Shared { leash: Leash::default(), progress }));
    let (shared, mut fork) = (Arc::clone(&waiting.0), Context::fork());
    let started = blocking::spawn(Box::new(move || {
        if shared.leash.is_pulled() {
            return;
        }
        let outcome = catch_unwind(AssertUnwindSafe(|| fork.enter(|| work(&shared.leash))));
        let mut progress = shared.progress();
        progress.outcome = Some((outcome, fork));
        let waker = progress.waker.take();
        drop(progress);
        waker.into_iter().for_each(Waker::wake);
    }));
    started.map_err(|error| Error::tool(format!("cannot start a thread to wait on: {error}")))?;
    let (outcome, fork) = poll_fn(|context| {
        let mut progress = waiting.0.progress();
        progress.waker = Some(context.waker().clone());
        progress.outcome.take().map_or(Poll::Pending, Poll::Ready)
    })
    .await;
    fork.join();
    Ok(outcome.unwrap_or_else(|payload| resume_unwind(payload)))
}
