//! Recursion that can wait, without recursion in Rust.
//!
//! Futures inside each other are polled and dropped through all their levels, which would take time for each
//! and overflow the stack. So a recursive call becomes a frame on the heap, which owns its arguments and is
//! handed the run. Only the newest frame is polled.

use super::{AsyncRun, Later};
use crate::context::memory::Held;
use crate::error::Result;
use crate::run::stack;
use std::future::poll_fn;
use std::pin::Pin;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::task::{Context, Poll};

/// The most that the frames of a run may take.
const MOST_BYTES: usize = 1 << 30;
/// About what a frame takes beside its function's future.
const OVERHEAD: usize = 512;

type Frame<'a> = Pin<Box<dyn Future<Output = ()> + Send + 'a>>;

/// Holds one thing on its way between a frame and what waits for it.
struct Slot<T>(Mutex<Option<T>>);

impl<T> Default for Slot<T> {
    fn default() -> Self {
        Self(Mutex::new(None))
    }
}

impl<T> Slot<T> {
    fn replace(&self, content: Option<T>) -> Option<T> {
        std::mem::replace(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner), content)
    }
}

/// What the frames of a run share.
#[derive(Default)]
pub struct Nesting<'a> {
    /// The frame that the newest has just called.
    next: Slot<Frame<'a>>,
    bytes: AtomicUsize,
}

/// The calls in progress, oldest first.
#[derive(Default)]
pub struct Frames<'a> {
    frames: Vec<Frame<'a>>,
    nesting: Arc<Nesting<'a>>,
}

impl<'a> Frames<'a> {
    pub fn nesting(&self) -> Arc<Nesting<'a>> {
        Arc::clone(&self.nesting)
    }

    /// Goes on until `root`, which lies below all frames, is done or a tool is pending.
    pub fn poll<F: Future>(&mut self, mut root: Pin<&mut F>, context: &mut Context<'_>) -> Poll<F::Output> {
        loop {
            if let Some(newest) = self.frames.last_mut() {
                if newest.as_mut().poll(context).is_ready() {
                    self.frames.pop();
                    continue;
                }
            } else if let ready @ Poll::Ready(_) = root.as_mut().poll(context) {
                return ready;
            }
            let Some(next) = self.nesting.next.replace(None) else { return Poll::Pending };
            self.frames.push(next);
        }
    }
}

impl AsyncRun<'_> {
    /// Runs `body` in a frame of its own, at this `depth` of its recursion.
    ///
    /// It fails with `E_BUDGET` if time or memory is up, `E_LIMIT` if the recursion is too deep, or the body's error.
    pub fn nest<T: Send + 'static>(
        &mut self,
        depth: u32,
        body: impl for<'r> FnOnce(&'r mut AsyncRun<'_>) -> Later<'r, T> + Send + 'static,
    ) -> Later<'_, T> {
        Box::pin(async move {
            self.poll()?;
            stack::check_depth(depth)?;
            let outcome = Arc::new(Slot::default());
            let (mut inner, slot) =
                (AsyncRun { run: self.run.take(), nesting: Arc::clone(&self.nesting) }, Arc::clone(&outcome));
            self.nesting.next.replace(Some(Box::pin(async move {
                let nesting = Arc::clone(&inner.nesting);
                let result = counted(&nesting.bytes, body(&mut inner)).await;
                slot.replace(Some((result, inner.run)));
            })));
            // No waker is needed: this is polled again as soon as the frame is done.
            let result;
            (result, self.run) = poll_fn(|_| outcome.replace(None).map_or(Poll::Pending, Poll::Ready)).await;
            self.find_floor();
            result
        })
    }
}

/// Awaits `function`, whose size counts as a stack's would.
async fn counted<T>(total: &AtomicUsize, function: Later<'_, T>) -> Result<T> {
    let (below, own) = (total.load(Ordering::Relaxed), size_of_val(&*function) + OVERHEAD);
    if below + own > MOST_BYTES {
        return Err(stack::out_of_stack());
    }
    let _held = Held::new(if below < stack::PIECE { 0 } else { own })?;
    total.store(below + own, Ordering::Relaxed);
    let result = function.await;
    total.store(below, Ordering::Relaxed);
    result
}
