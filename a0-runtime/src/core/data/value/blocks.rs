//! The memory of strings, lists and records. Each thread keeps some small blocks that it has freed, since
//! immutable data is mostly replaced by data of the same size, and any allocator takes several times as long.
#![allow(unsafe_code)]

use crate::context::memory;
use std::alloc::{self, Layout};
use std::cell::Cell;
use std::ptr::{self, NonNull};
use std::sync::atomic::{AtomicUsize, Ordering};

const ALIGNMENT: usize = align_of::<u64>();
/// Small sizes are rounded up to a multiple of this.
const STEP: usize = 16;
/// The largest block that is kept.
const SMALL: usize = 256;
/// How many bytes are kept of each size. A debug build keeps none, so that valgrind sees each block come and go.
const KEPT: usize = if cfg!(debug_assertions) && !cfg!(test) { 0 } else { 32 << 10 };

/// How many times that a thread keeps while it is the only one.
static SHARES: AtomicUsize = AtomicUsize::new(1);

/// For a binary without a memory budget, whose freed memory nobody else is waiting for.
#[cfg(feature = "main")]
pub(crate) fn keep_more_blocks() {
    SHARES.store(32, Ordering::Relaxed);
}

/// The free blocks of one size. Each starts with the address of the next.
struct Shelf {
    first: Cell<*mut u8>,
    /// How many more it takes. That is none until the thread has a [`Keeper`].
    room: Cell<usize>,
}

/// Frees what its thread has kept, when that ends.
struct Keeper;

thread_local! {
    static SHELVES: [Shelf; SMALL / STEP + 1] =
        const { [const { Shelf { first: Cell::new(ptr::null_mut()), room: Cell::new(0) } }; SMALL / STEP + 1] };
    static KEEPER: Keeper = const { Keeper };
}

#[inline]
fn with_shelf<T>(size: usize, work: impl FnOnce(&Shelf) -> T) -> Option<T> {
    (size <= SMALL).then(|| SHELVES.with(|shelves| work(&shelves[size.div_ceil(STEP)])))
}

impl Shelf {
    #[inline]
    fn take(&self) -> Option<NonNull<u8>> {
        let block = NonNull::new(self.first.get())?;
        // SAFETY: a block on a shelf starts with the address of the next.
        self.first.set(unsafe { block.cast().read() });
        self.room.set(self.room.get() + 1);
        Some(block)
    }
}

/// # Safety
/// The size is at most `isize::MAX` less a step.
#[inline]
unsafe fn layout(size: usize) -> Layout {
    let size = if size <= SMALL { size.next_multiple_of(STEP) } else { size };
    // SAFETY: the alignment is a power of two, and the size is small enough.
    unsafe { Layout::from_size_align_unchecked(size, ALIGNMENT) }
}

/// # Safety
/// The size is above zero, and at most `isize::MAX` less a step.
#[inline]
pub(super) unsafe fn allocate(size: usize) -> NonNull<u8> {
    #[inline(never)]
    unsafe fn anew(size: usize) -> NonNull<u8> {
        // SAFETY: the caller's promise is what both need.
        unsafe {
            NonNull::new(alloc::alloc(layout(size)))
                .unwrap_or_else(|| alloc::handle_alloc_error(layout(size)))
        }
    }
    memory::take(size);
    // SAFETY: as above.
    with_shelf(size, Shelf::take).flatten().unwrap_or_else(|| unsafe { anew(size) })
}

/// # Safety
/// The block has this size, came from here, and is not used again.
#[inline]
pub(super) unsafe fn free(block: NonNull<u8>, size: usize) {
    #[inline(never)]
    unsafe fn for_good(block: NonNull<u8>, size: usize) {
        with_shelf(size, |shelf| {
            if shelf.first.get().is_null() && KEEPER.try_with(|_| ()).is_ok() {
                let shares = if super::header::is_alone() { SHARES.load(Ordering::Relaxed) } else { 1 };
                shelf.room.set(KEPT * shares / size);
            }
        });
        // SAFETY: it was allocated with this layout.
        unsafe { alloc::dealloc(block.as_ptr(), layout(size)) }
    }
    memory::give_back(size);
    let kept = with_shelf(size, |shelf| {
        shelf.room.set(shelf.room.get().checked_sub(1)?);
        // SAFETY: the block is ours now, and is at least a step long.
        unsafe { block.cast().write(shelf.first.replace(block.as_ptr())) };
        Some(())
    });
    if kept.flatten().is_none() {
        // SAFETY: the caller's promise is the same.
        unsafe { for_good(block, size) }
    }
}

/// # Safety
/// As for [`free`] and the old size, and for [`allocate`] and the new one.
pub(super) unsafe fn resize(block: NonNull<u8>, old: usize, new: usize) -> NonNull<u8> {
    // SAFETY: both blocks hold the smaller size, and a large one has the layout of its own size.
    unsafe {
        if old.min(new) <= SMALL {
            // Only the new block counts against a budget, as if it had grown in place.
            memory::give_back(old);
            let moved = allocate(new);
            block.copy_to_nonoverlapping(moved, old.min(new));
            free(block, old);
            memory::take(old);
            return moved;
        }
        memory::give_back(old);
        memory::take(new);
        NonNull::new(alloc::realloc(block.as_ptr(), layout(old), new))
            .unwrap_or_else(|| alloc::handle_alloc_error(layout(new)))
    }
}

impl Drop for Keeper {
    fn drop(&mut self) {
        for size in (STEP..=SMALL).step_by(STEP) {
            with_shelf(size, |shelf| {
                while let Some(block) = shelf.take() {
                    // SAFETY: every block on this shelf has this layout.
                    unsafe { alloc::dealloc(block.as_ptr(), layout(size)) }
                }
                shelf.room.set(0);
            });
        }
    }
}

#[cfg(test)]
#[expect(clippy::undocumented_unsafe_blocks, reason = "each block is freed once, with its size")]
mod tests {
    use super::{KEPT, allocate, free, memory, resize, with_shelf};

    #[test]
    fn a_freed_block_serves_the_next_of_its_size_and_keeps_its_bytes_when_resized() {
        let room = memory::room();
        unsafe {
            free(allocate(40), 40);
            let first = allocate(40);
            free(first, 40);
            let second = allocate(48);
            assert_eq!(first, second);
            second.write_bytes(7, 48);
            let large = resize(resize(second, 48, 1000), 1000, 5000);
            let small = resize(large, 5000, 20);
            assert_eq!(small.cast::<[u8; 20]>().read(), [7; 20]);
            free(small, 20);
        }
        assert_eq!(memory::room(), room);
    }

    #[test]
    fn a_shelf_holds_no_more_than_its_share() {
        let blocks: Vec<_> = (0..KEPT).map(|_| unsafe { allocate(64) }).collect();
        blocks.into_iter().for_each(|block| unsafe { free(block, 64) });
        let kept: Vec<_> = with_shelf(64, |shelf| std::iter::from_fn(|| shelf.take()).collect()).unwrap();
        assert_eq!(kept.len(), KEPT / 64);
        kept.into_iter().for_each(|block| unsafe { free(block, 64) });
    }
}
