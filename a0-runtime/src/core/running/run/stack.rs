//! Deep recursion, which moves to a thread with a larger stack before it can overflow this one.

use super::Run;
use crate::context::memory::{Account, Held};
use crate::context::pace::Deadline;
use crate::error::{Code, Error, Result};
use crate::host::Budget;
use std::cell::Cell;
use std::sync::atomic::Ordering;
use std::{io, panic, thread};

/// The most calls of recursive functions that may be in progress.
const DEPTH: u32 = 200_000;
/// What recursion may use of a stack whose size we do not know.
const BORROWED: usize = 256 << 10;
/// How far the floor may sink. It moves after each return from a larger stack, so that it does not stay
/// in the middle of many short calls, each of which would start a thread.
const SLACK: usize = 128 << 10;
/// The golden section of the slack, which spreads the places that are tried most evenly.
const SLACK_STEP: usize = SLACK * 618 / 1000;
/// Under a memory budget, stack is counted in pieces of this size. The first is free.
pub(super) const PIECE: usize = 256 << 10;
/// Each stack is twice the one before, which makes 960 MiB in all.
const FIRST_STACK: usize = 64 << 20;
const LAST_STACK: usize = 512 << 20;
/// Kept free for the deepest function's own needs: its frame, tools, and JSON 1,000 levels deep.
const RED_ZONE: usize = 8 << 20;

#[derive(Clone, Copy)]
struct Stack {
    floor: usize,
    size: usize,
}

/// The record of input that a run is for, under `--lines`.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "main"), expect(dead_code, reason = "only a binary has records"))]
pub struct Subject {
    /// Its file's place among those of the command line.
    pub file: usize,
    pub line: u64,
}

#[cfg(feature = "main")]
impl Subject {
    #[inline]
    pub fn set(self) {
        SUBJECT.set(Some(self));
    }

    /// That of the run on this thread, also if it has moved here from another stack.
    pub fn get() -> Option<Self> {
        SUBJECT.get()
    }
}

thread_local! {
    static SUBJECT: Cell<Option<Subject>> = const { Cell::new(None) };
    /// This thread's stack, if we made it.
    static OWN: Cell<Option<Stack>> = const { Cell::new(None) };
}

#[inline]
fn here() -> usize {
    let marker = 0_u8;
    &raw const marker as usize
}

/// The lowest address that a run starting here may recurse to.
#[inline]
pub(super) fn floor() -> usize {
    OWN.get().map_or_else(|| here().saturating_sub(BORROWED), |stack| stack.floor)
}

/// The same under `budget`, where recursion must stop at each piece of stack to count it.
pub(super) fn floor_under(budget: &Budget) -> usize {
    if budget.memory_bytes == Budget::UNLIMITED { floor() } else { floor().max(here().saturating_sub(PIECE)) }
}

fn next_size() -> usize {
    OWN.get().map_or(FIRST_STACK, |stack| stack.size * 2)
}

/// Starts a thread that nobody waits for. Taking a box, it is compiled once and not for each closure.
///
/// # Errors
/// If the system refuses.
pub fn spawn(work: Box<dyn FnOnce() + Send>) -> io::Result<()> {
    crate::value::expect_company();
    spawn_without_values(work)
}

/// The same for work that touches no value in a built binary.
pub(super) fn spawn_without_values(work: Box<dyn FnOnce() + Send>) -> io::Result<()> {
    thread::Builder::new().name("a0".into()).spawn(work).map(drop)
}

/// Starts a thread with a larger stack than this one's. Runs on it know its size, and use it all.
/// Unless it is the only one at work, the caller must expect company.
pub fn spawn_larger<'scope>(
    scope: &'scope thread::Scope<'scope, '_>,
    work: Box<dyn FnOnce() + Send + 'scope>,
) -> io::Result<thread::ScopedJoinHandle<'scope, ()>> {
    let (size, subject) = (next_size(), SUBJECT.get());
    thread::Builder::new().stack_size(size).spawn_scoped(scope, move || {
        SUBJECT.set(subject);
        OWN.set(Some(Stack { floor: here().saturating_sub(size - RED_ZONE), size }));
        work();
    })
}

/// Does `work` on a larger stack, and waits for it.
pub fn on_larger(work: &mut (dyn FnMut() + Send)) -> io::Result<()> {
    thread::scope(|scope| {
        spawn_larger(scope, Box::new(work))?.join().unwrap_or_else(|payload| panic::resume_unwind(payload));
        Ok(())
    })
}

fn too_deep(reason: &str) -> Error {
    Error::new(Code::Limit, format!("the recursion is too deep: {reason}"))
}

pub(super) fn out_of_stack() -> Error {
    too_deep("its calls may use at most 1 GiB of stack")
}

pub(super) fn check_depth(depth: u32) -> Result<()> {
    if depth > DEPTH { Err(too_deep("at most 200,000 calls may be in progress")) } else { Ok(()) }
}

impl Run<'_> {
    /// Whether a recursive function must go through [`deepen`](Self::deepen).
    #[inline]
    #[must_use]
    pub fn is_deep(&self, depth: u32) -> bool {
        depth > DEPTH || here() < self.signal.load(Ordering::Relaxed)
    }

    /// Runs `body` on a larger stack.
    ///
    /// # Errors
    /// `E_BUDGET` if time or memory is up, `E_LIMIT` if the recursion is too deep, or the body's error.
    #[cold]
    #[inline(never)]
    pub fn deepen<T: Send>(
        &mut self,
        depth: u32,
        body: impl FnOnce(&mut Run<'_>) -> Result<T> + Send,
    ) -> Result<T> {
        let (mut body, mut result) = (Some(body), None);
        let refusal = self.deepen_erased(depth, &mut |run| {
            if let Some(body) = body.take() {
                result = Some(body(run));
            }
        });
        match (refusal, result) {
            (Err(error), _) => Err(error),
            (Ok(()), Some(result)) => result,
            (Ok(()), None) => unreachable!(),
        }
    }

    fn deepen_erased(&mut self, depth: u32, body: &mut (dyn FnMut(&mut Run<'_>) + Send)) -> Result<()> {
        self.attend()?;
        check_depth(depth)?;
        let (outer, here) = (self.floor, here());
        // The caller may have been only interrupted. It has to pass its test when it is called again.
        if here.saturating_sub(SLACK / 2) > outer {
            body(self);
            return Ok(());
        }
        let is_counted = self.budget.memory_bytes != Budget::UNLIMITED;
        let _piece = Held::new(if is_counted { outer.saturating_sub(here) + PIECE } else { 0 })?;
        let lower = floor_under(&self.budget);
        if is_counted && OWN.get().is_some() && lower + SLACK < here {
            self.move_floor(lower);
            body(self);
            self.move_floor(outer);
            return Ok(());
        }
        if next_size() > LAST_STACK {
            return Err(out_of_stack());
        }
        let (sunk, mut account) = (std::mem::take(&mut self.floor_sunk), Account::current());
        let started = on_larger(&mut || {
            let _deadline = Deadline::install(self.deadline);
            self.move_floor(floor_under(&self.budget));
            account.spend(|| body(self));
        });
        account.settle();
        self.floor_sunk = (sunk + SLACK_STEP) % SLACK;
        self.move_floor(outer.saturating_add(sunk).saturating_sub(self.floor_sunk));
        started.map_err(|error| too_deep(&format!("the system refused a larger stack ({error})")))
    }

    /// The alarm may ring at any moment, and must not be overwritten.
    pub(super) fn move_floor(&mut self, floor: usize) {
        let old = std::mem::replace(&mut self.floor, floor);
        _ = self.signal.compare_exchange(old, floor, Ordering::Relaxed, Ordering::Relaxed);
    }
}
