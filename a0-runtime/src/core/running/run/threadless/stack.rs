//! Recursion in WebAssembly, which has two stacks and can enlarge neither.
//!
//! What has an address lies on a stack at the start of memory, which grows towards zero. The rest lies on the
//! engine's, where nothing can measure it, so the calls in progress are counted.

use super::Run;
use crate::error::{Code, Error, Result};
use std::cell::RefCell;
use std::sync::atomic::Ordering;

/// The most calls that may be in progress in one cycle of recursive functions.
const DEPTH: u32 = 1000;
/// The same for all cycles together.
const FRAMES: usize = 2000;
/// Kept free for the deepest function's own needs: its frame, tools, and JSON 1,000 levels deep.
const RED_ZONE: usize = 512 << 10;

thread_local! {
    /// An address in the frame of each counted call, outermost first. The last may have returned.
    static TRAIL: RefCell<Vec<usize>> = const { RefCell::new(Vec::new()) };
}

/// The lowest address that a run may recurse to.
#[inline]
pub(super) fn floor() -> usize {
    RED_ZONE
}

/// Notes a call whose frame holds the address `here`, and gives the number in progress.
fn enter(here: usize) -> usize {
    TRAIL.with_borrow_mut(|trail| {
        while trail.pop_if(|frame| *frame <= here).is_some() {}
        trail.push(here);
        trail.len()
    })
}

impl Run<'_> {
    /// Whether a recursive function must go through [`deepen`](Self::deepen).
    #[inline]
    #[must_use]
    pub fn is_deep(&self, depth: u32) -> bool {
        let marker = 0_u8;
        self.is_deep_at(depth, &raw const marker as usize)
    }

    #[inline(never)]
    fn is_deep_at(&self, depth: u32, here: usize) -> bool {
        self.step();
        enter(here) > FRAMES || depth > DEPTH || here < self.signal.load(Ordering::Relaxed)
    }

    /// Runs `body`, if the call was only interrupted.
    ///
    /// # Errors
    /// `E_BUDGET` if time or memory is up, `E_LIMIT` if the recursion is too deep, or the body's error.
    #[cold]
    #[inline(never)]
    pub fn deepen<T>(&mut self, depth: u32, body: impl FnOnce(&mut Run<'_>) -> Result<T>) -> Result<T> {
        self.check_depth(depth).and_then(|()| body(self))
    }

    fn check_depth(&self, depth: u32) -> Result<()> {
        self.attend()?;
        let reason = match TRAIL.with_borrow(|trail| (trail.len(), trail.last().copied())) {
            _ if depth > DEPTH => "at most 1,000 calls of a function may be in progress",
            (frames, _) if frames > FRAMES => "at most 2,000 calls may be in progress",
            (_, Some(..RED_ZONE)) => "its calls have used up the stack",
            _ => return Ok(()),
        };
        Err(Error::new(Code::Limit, format!("the recursion is too deep: in WebAssembly, {reason}")))
    }
}
