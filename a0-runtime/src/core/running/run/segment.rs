//! A piece of stack that we have allocated, and so know the size of.
#![allow(unsafe_code)]

use crate::context;
use std::io;
use std::sync::Arc;

/// Each segment is twice the one before, which makes 960 MiB in all.
pub const FIRST_SIZE: usize = 64 << 20;
pub(super) const LAST_SIZE: usize = 512 << 20;
/// Kept free for the deepest function's own needs: its frame, tools, and JSON 1,000 levels deep.
const RED_ZONE: usize = 8 << 20;

#[derive(Default)]
pub(super) struct Segment {
    top: usize,
    pub size: usize,
}

/// An address in the caller's frame.
#[inline]
pub(super) fn here() -> usize {
    let marker = 0_u8;
    &raw const marker as usize
}

impl Segment {
    /// The one that the caller is on, unless that is a host's stack.
    pub fn current() -> Option<Arc<Self>> {
        context::attached::<Self>().filter(|segment| segment.top.wrapping_sub(here()) < segment.size)
    }

    /// The lowest address that recursion may use.
    pub fn floor(&self) -> usize {
        self.top.saturating_sub(self.size - RED_ZONE)
    }
}

/// Does `work`, where the caller has just started on a stack of `size` bytes. Runs inside it use all of that.
#[inline(never)]
pub fn occupy(size: usize, work: &mut dyn FnMut()) {
    let earlier = context::attached::<Segment>().unwrap_or_default();
    context::attach(Arc::new(Segment { top: here(), size }));
    work();
    context::attach(earlier);
}

/// Does `work` on a new segment of `size` bytes.
///
/// # Errors
/// If the system refuses the memory.
#[cfg(not(a0_command))]
pub fn grow(size: usize, work: &mut dyn FnMut()) -> io::Result<()> {
    use std::alloc::{GlobalAlloc as _, Layout, System};
    // `stacker` panics at a refusal, so the system is asked first.
    let layout = Layout::array::<u8>(size).ok().filter(|_| size > 0).ok_or(io::ErrorKind::InvalidInput)?;
    // SAFETY: the size is above zero, and the block is freed with its layout.
    unsafe {
        let trial = std::ptr::NonNull::new(std::hint::black_box(System.alloc(layout)));
        System.dealloc(trial.ok_or(io::ErrorKind::OutOfMemory)?.as_ptr(), layout);
    }
    stacker::grow(size, || occupy(size, work));
    Ok(())
}

/// The same in a binary that `a0` compiles. `stacker` would need a C compiler for the target and lengthen the first
/// build, so a thread lends its stack. With no host, nothing can tell.
#[cfg(a0_command)]
pub fn grow(size: usize, work: &mut dyn FnMut()) -> io::Result<()> {
    let on_thread = |work: &mut (dyn FnMut() + Send)| {
        std::thread::scope(|scope| {
            std::thread::Builder::new()
                .stack_size(size)
                .spawn_scoped(scope, Box::new(work) as Box<dyn FnOnce() + Send>)
                .map(drop)
        })
    };
    // SAFETY: only generated code and this crate run, and neither holds a lock across a call of a program.
    unsafe { context::elsewhere(&mut || occupy(size, work), on_thread) }
}
