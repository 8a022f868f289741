//! Deep recursion, which goes on in a larger segment of stack before it can overflow this one.

use super::Run;
use super::segment::{self, Segment, here};
use crate::context::memory::Held;
use crate::error::{Code, Error, Result};
use crate::host::Budget;
use std::sync::atomic::Ordering;

/// The most calls of recursive functions that may be in progress.
const DEPTH: u32 = 200_000;
/// What recursion may use of a stack whose size we do not know.
const BORROWED: usize = 256 << 10;
/// How far the floor may sink. It moves after each return from a larger stack, so that it does not stay
/// in the middle of many short calls, each of which would allocate a segment.
const SLACK: usize = 128 << 10;
/// The golden section of the slack, which spreads the places that are tried most evenly.
const SLACK_STEP: usize = SLACK * 618 / 1000;
/// Under a memory budget, stack is counted in pieces of this size. The first is free.
pub(super) const PIECE: usize = BORROWED;

/// The lowest address that a run starting here may recurse to before it looks closer.
#[inline]
pub(super) fn floor() -> usize {
    here().saturating_sub(BORROWED)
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
    pub fn deepen<T>(&mut self, depth: u32, body: impl FnOnce(&mut Run<'_>) -> Result<T>) -> Result<T> {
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

    fn deepen_erased(&mut self, depth: u32, body: &mut dyn FnMut(&mut Run<'_>)) -> Result<()> {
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
        // Under a memory budget, recursion must stop at each piece of stack to count it.
        let floor_in =
            |segment: &Segment| if is_counted { segment.floor().max(floor()) } else { segment.floor() };
        let current = Segment::current();
        if let Some(lower) = current.as_deref().map(floor_in).filter(|lower| lower + SLACK < here) {
            self.move_floor(lower);
            body(self);
            self.move_floor(if is_counted { outer } else { lower });
            return Ok(());
        }
        let size = current.map_or(segment::FIRST_SIZE, |current| 2 * current.size);
        if size > segment::LAST_SIZE {
            return Err(out_of_stack());
        }
        let sunk = std::mem::take(&mut self.floor_sunk);
        let started = segment::grow(size, &mut || {
            self.move_floor(Segment::current().as_deref().map_or_else(floor, floor_in));
            body(self);
        });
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
