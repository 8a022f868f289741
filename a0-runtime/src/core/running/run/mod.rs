//! One run of a program: its capability check, budgets, evidence, trace and stack.

#[cfg_attr(target_os = "unknown", path = "threadless/alarm.rs")]
mod alarm;
// A binary never awaits, so `a0` spares its first build this part.
#[cfg(not(any(a0_command, target_os = "unknown")))]
pub mod asynchronous;
mod call;
pub mod direct;
mod evidence;
pub(crate) mod files;
mod program;
mod recording;
#[cfg(not(target_os = "unknown"))]
pub mod segment;
#[cfg_attr(target_os = "unknown", path = "threadless/stack.rs")]
pub mod stack;
mod trace;
mod watch;

pub use evidence::Claim;
pub use program::{Program, admit};

use crate::context::pace::Deadline;
use crate::context::{Context, memory};
use crate::error::{Code, Error, Result, Site};
use crate::host::{Budget, Host};
use crate::intrinsics::Pending;
use crate::limits::{Exceeded, INTERRUPTED};
use crate::value::{KeyTable, Value};
use std::sync::atomic::{AtomicUsize, Ordering};
use watch::Watch;

/// The state of a run, which generated code passes to all that needs it.
pub struct Run<'a> {
    /// A copy of `floor`, or [`INTERRUPTED`], which is above every address. Sharing one word lets a
    /// recursive call notice both with one comparison.
    signal: &'a AtomicUsize,
    /// The lowest stack address that recursion may use.
    floor: usize,
    /// How far it lies below its first place on this stack.
    #[cfg_attr(target_os = "unknown", expect(dead_code, reason = "there is one stack"))]
    floor_sunk: usize,
    #[cfg(target_os = "unknown")]
    stride: alarm::Stride,
    host: &'a Host<'a>,
    files: files::Files<'a>,
    budget: Budget,
    deadline: Option<Deadline>,
    iterations: u64,
    calls: Option<Box<call::Calls>>,
    evidence: evidence::Evidence,
    /// Null unless the run is traced.
    id: Value,
}

/// Runs `body` as `program`, under `host`.
///
/// # Errors
/// A denied capability, the body's error, a spent time budget, or failed evidence.
#[inline]
pub fn execute(
    host: &Host<'_>,
    program: &Program,
    body: impl FnOnce(&mut Run<'_>) -> Result<Value>,
) -> Result<Value> {
    // All else is compiled once, here, and not in every program.
    let mut body = Some(body);
    execute_erased(host, program, &mut |run| match body.take() {
        Some(body) => body(run),
        None => unreachable!(),
    })
}

type Body<'a> = dyn FnMut(&mut Run<'_>) -> Result<Value> + 'a;

fn execute_erased(host: &Host<'_>, program: &Program, body: &mut Body<'_>) -> Result<Value> {
    admit(host, program)?;
    if program.has_budget || host.budget.needs_polling() || host.on_trace.is_some() || host.replay.is_some() {
        return execute_watched(host, program, body);
    }
    let floor = stack::floor();
    let signal = AtomicUsize::new(floor);
    let mut run = Run::new(host, program, &signal, floor);
    let result = Context::default().enter(|| body(&mut run));
    if result.is_ok() && run.evidence.is_empty() && run.calls.is_none() {
        // It owns nothing, and finding that out again would be a good part of a small rule's time.
        std::mem::forget(run);
        return result;
    }
    crate::context::outside(|| run.verdict(result))
}

/// The same with a clock and an account of memory, for budgets, a trace or a replay.
#[inline(never)]
fn execute_watched(host: &Host<'_>, program: &Program, body: &mut Body<'_>) -> Result<Value> {
    let watch = Watch::start(host, program)?;
    watch.context().enter(|| {
        let mut run = watch.run(host, program);
        run.trace_start(program);
        let result = body(&mut run);
        watch.end(&run, result)
    })
}

impl<'a> Run<'a> {
    #[inline]
    fn new(host: &'a Host<'a>, program: &'a Program, signal: &'a AtomicUsize, floor: usize) -> Self {
        Self {
            signal,
            floor,
            host,
            files: program.files(host.file),
            budget: host.budget,
            deadline: None,
            floor_sunk: 0,
            #[cfg(target_os = "unknown")]
            stride: alarm::Stride::default(),
            iterations: 0,
            calls: None,
            evidence: evidence::Evidence::default(),
            id: Value::NULL,
        }
    }

    /// Counts one round of a loop.
    ///
    /// # Errors
    /// `E_BUDGET` past `maxIterations`, `timeMs` or `maxMemoryBytes`.
    #[inline]
    pub fn iterate(&mut self) -> Result<()> {
        self.iterations = self.iterations.wrapping_add(1);
        if self.iterations > self.budget.iterations || self.is_interrupted() {
            return self.attend_to_round();
        }
        Ok(())
    }

    /// Notices the deadline without reading the clock, and an overdraft of memory.
    ///
    /// # Errors
    /// `E_BUDGET` past `timeMs` or `maxMemoryBytes`.
    #[inline]
    pub fn poll(&mut self) -> Result<()> {
        if self.is_interrupted() { self.attend() } else { Ok(()) }
    }

    /// Whether a `maxIterations` is in force.
    #[inline]
    #[must_use]
    pub fn counts_iterations(&self) -> bool {
        self.budget.iterations != Budget::UNLIMITED
    }

    /// Counts the rounds that have waited for the end of another loop, at the `site` of their own, and raises their error.
    ///
    /// # Errors
    /// `E_BUDGET` past `maxIterations`, or the one that was kept.
    #[inline]
    pub fn settle(&mut self, pending: &mut Pending, site: Site) -> Result<()> {
        let total = self.iterations.saturating_add(pending.rounds);
        if total > self.budget.iterations && pending.rounds > 0 {
            self.iterations = self.iterations.max(self.budget.iterations) + 1;
            return self.attend_to_round().map_err(|error| error.placed(site));
        }
        self.iterations = total;
        pending.raise()
    }

    /// The record that a `catch` block gets.
    ///
    /// # Errors
    /// `E_BUDGET` past `timeMs`, and `E_REPLAY`, which nothing catches.
    pub fn catch(&mut self, error: Error) -> Result<Value> {
        static NAMES: [Value; 3] =
            [Value::static_text("code"), Value::static_text("message"), Value::static_text("details")];
        static BARE: KeyTable = KeyTable::new(NAMES.split_at(2).0);
        static DETAILED: KeyTable = KeyTable::new(&NAMES);

        let error = self.secrets().hide_in_error(self.true_cause(error)?);
        self.trace_budget(&error, Site::default());
        let (code, message) = (Value::static_text(error.code().as_str()), error.message().into());
        Ok(match error.details() {
            Some(details) => Value::record((&DETAILED).into(), [code, message, details.clone()].into()),
            None => Value::record((&BARE).into(), [code, message].into()),
        })
    }

    #[inline]
    fn is_interrupted(&self) -> bool {
        #[cfg(target_os = "unknown")]
        self.step();
        self.signal.load(Ordering::Relaxed) == INTERRUPTED
    }

    #[cold]
    #[inline(never)]
    fn attend_to_round(&self) -> Result<()> {
        self.attend()?;
        if self.iterations > self.budget.iterations {
            return Err(Exceeded::budget("maxIterations", self.budget.iterations, self.iterations).into());
        }
        Ok(())
    }

    /// Fails for the cause of an interruption, or goes on if the memory has since been freed.
    #[cold]
    #[inline(never)]
    fn attend(&self) -> Result<()> {
        // The alarm may ring at any moment, so the clock is read after the signal is cleared.
        self.signal.swap(self.floor, Ordering::SeqCst);
        self.check_budgets().inspect_err(|_| self.signal.store(INTERRUPTED, Ordering::Relaxed))
    }

    fn check_budgets(&self) -> Result<()> {
        self.check_time()?;
        Ok(memory::check()?)
    }

    /// Holds a value that leaves the run to the budgets, since whoever gets it is likely to write it.
    fn check_outgoing(&self, value: &Value) -> Result<()> {
        if self.budget.needs_polling() { crate::json::check_writable(value) } else { Ok(()) }
    }

    /// Reads the clock. An operation that cannot fail gives up with a meaningless answer once time
    /// is up, so this comes before anything that the world can see.
    fn check_time(&self) -> Result<()> {
        Ok(self.deadline.map_or(Ok(()), Deadline::check)?)
    }

    /// What `error` stems from, which is a refusal of memory if there was one. It is the `Err` if nothing may
    /// catch it: once time is up, any error may come from a meaningless answer.
    fn true_cause(&self, error: Error) -> Result<Error> {
        let site = error.span().map(crate::Span::site);
        let placed = |cause: Error| site.into_iter().fold(cause, Error::placed);
        let refusal = memory::end_refusal().map(Error::from);
        self.check_time().map_err(placed)?;
        if error.code() == Code::Replay {
            return Err(error);
        }
        Ok(refusal.map_or(error, placed))
    }
}
