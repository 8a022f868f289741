//! The allocator of a built binary. A host keeps its own.
#![allow(unsafe_code)]

use libmimalloc_sys::{mi_free, mi_malloc, mi_malloc_aligned, mi_realloc, mi_realloc_aligned};
use std::alloc::{GlobalAlloc, Layout};
use std::sync::atomic::{AtomicUsize, Ordering};

unsafe extern "C" {
    /// With `force`, it gives all free memory back to the system.
    safe fn mi_collect(force: bool);
}

/// No smaller block is large for any budget.
const SMALL: usize = 1 << 20;
/// The size from which a block is large beside the memory budget.
static LARGE: AtomicUsize = AtomicUsize::new(usize::MAX);

/// Keeps the process near a memory budget of `limit` bytes.
///
/// mimalloc keeps what was freed for a while, and a large block seldom fits there. A list that grows would
/// leave each of its earlier copies behind.
pub fn keep_within(limit: u64) {
    LARGE.store(usize::try_from(limit / 16).unwrap_or(usize::MAX), Ordering::Relaxed);
}

#[inline]
fn make_room(size: usize) {
    if size >= SMALL && size >= LARGE.load(Ordering::Relaxed) {
        mi_collect(true);
    }
}

/// Whether mimalloc gives this alignment unasked, as `malloc` does. It is all that values need.
#[inline]
fn is_natural(align: usize, size: usize) -> bool {
    align <= 2 * size_of::<usize>() && align <= size
}

/// mimalloc. Unlike the `mimalloc` crate, it skips the slower path for alignment where it can.
#[derive(Debug)]
pub struct Allocator;

// SAFETY: each call passes the size on, and asks for any alignment above the natural one.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let (size, align) = (layout.size(), layout.align());
        make_room(size);
        // SAFETY: a layout's alignment is a power of two.
        unsafe { if is_natural(align, size) { mi_malloc(size) } else { mi_malloc_aligned(size, align) } }
            .cast()
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, _: Layout) {
        // SAFETY: the block came from mimalloc.
        unsafe { mi_free(block.cast()) }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        let (block, align) = (block.cast(), layout.align());
        make_room(size);
        // SAFETY: as for both of the above.
        let moved = unsafe {
            if is_natural(align, size) {
                mi_realloc(block, size)
            } else {
                mi_realloc_aligned(block, size, align)
            }
        };
        make_room(size);
        moved.cast()
    }
}
