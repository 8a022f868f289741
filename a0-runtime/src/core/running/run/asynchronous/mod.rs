//! A run as a future. It needs no executor's help: only the waker that it is polled with.

mod call;
mod frames;
mod timer;
mod worker;

use super::{Program, Run, Watch, admit, stack};
use crate::error::Result;
use crate::host::Host;
use crate::value::Value;
use frames::{Frames, Nesting};
use std::future::poll_fn;
use std::ops::{Deref, DerefMut};
use std::pin::{Pin, pin};
use std::sync::Arc;

/// A future whose type is hidden, so that neither its size nor the proof that it is `Send` burdens the caller.
pub type Later<'a, T> = Pin<Box<dyn Future<Output = Result<T>> + Send + 'a>>;

/// The state of a run, for the functions that can reach a tool. The others get the [`Run`] inside.
pub struct AsyncRun<'a> {
    /// Absent while a nested frame has it.
    run: Option<Box<Run<'a>>>,
    nesting: Arc<Nesting<'a>>,
}

impl<'a> Deref for AsyncRun<'a> {
    type Target = Run<'a>;

    #[inline]
    fn deref(&self) -> &Run<'a> {
        self.run.as_deref().unwrap_or_else(|| unreachable!())
    }
}

impl<'a> DerefMut for AsyncRun<'a> {
    #[inline]
    fn deref_mut(&mut self) -> &mut Run<'a> {
        self.run.as_deref_mut().unwrap_or_else(|| unreachable!())
    }
}

impl AsyncRun<'_> {
    /// Follows each wait, after which the run may be on another thread's stack.
    fn find_floor(&mut self) {
        self.floor_sunk = 0;
        self.move_floor(stack::floor());
    }
}

/// Runs `body` as `program`, under `host`. The clock starts at the first poll.
#[inline]
pub fn execute_async<'a>(
    host: &'a Host<'a>,
    program: &'a Program,
    body: impl for<'r> FnOnce(&'r mut AsyncRun<'_>) -> Later<'r, Value> + Send + 'static,
) -> Later<'a, Value> {
    execute_erased(host, program, Box::new(body))
}

type Body = Box<dyn for<'r> FnOnce(&'r mut AsyncRun<'_>) -> Later<'r, Value> + Send>;

fn execute_erased<'a>(host: &'a Host<'a>, program: &'a Program, body: Body) -> Later<'a, Value> {
    Box::pin(async move {
        admit(host, program)?;
        let watch = Watch::start(host, program)?;
        let mut frames = Frames::default();
        let nesting = frames.nesting();
        let mut root = pin!(async {
            let mut run = AsyncRun { run: Some(Box::new(watch.run(host, program))), nesting };
            run.trace_start(program);
            let result = body(&mut run).await;
            watch.end(&run, result)
        });
        // Each poll may be on another thread.
        let mut context = watch.context();
        poll_fn(|task| context.enter(|| frames.poll(root.as_mut(), task))).await
    })
}

/// The body of a run, of a frame or of a `try`.
#[inline]
pub fn later<'a, T>(body: impl Future<Output = Result<T>> + Send + 'a) -> Later<'a, T> {
    Box::pin(body)
}
