//! Each thread keeps some small blocks that it has freed, since immutable data is mostly replaced by data of the same
//! size, and any allocator takes several times as long.
#![allow(unsafe_code)]

use std::alloc::{self, Layout};
use std::cell::Cell;
use std::ptr::{self, NonNull};
use std::sync::atomic::{AtomicUsize, Ordering};

/// The alignment of every block, which is what allocators give unasked. Small sizes are rounded up to a multiple.
pub(super) const STEP: usize = 2 * size_of::<usize>();
/// The largest block that is kept.
const SMALL: usize = 256;
/// How many bytes are kept of each size. A debug build keeps none, so that valgrind sees each block come and go.
const KEPT: usize = if cfg!(debug_assertions) { 0 } else { 32 << 10 };

/// How many bytes of each size a thread keeps while it is the only one.
static KEPT_ALONE: AtomicUsize = AtomicUsize::new(KEPT);

/// For a binary without a memory budget, whose freed memory nobody else is waiting for.
#[cfg(feature = "main")]
pub fn keep_more_blocks() {
    KEPT_ALONE.store(32 * KEPT, Ordering::Relaxed);
}

/// The free blocks of one size. Each starts with the address of the next.
struct FreeList {
    first: Cell<*mut u8>,
    /// How many more it takes. That is none until the thread has a [`Cleanup`].
    room: Cell<usize>,
}

/// Frees what its thread has kept, when that ends.
struct Cleanup;

thread_local! {
    static LISTS: [FreeList; SMALL / STEP + 1] =
        const { [const { FreeList { first: Cell::new(ptr::null_mut()), room: Cell::new(0) } }; SMALL / STEP + 1] };
    static CLEANUP: Cleanup = const { Cleanup };
}

#[inline]
fn with_list<T>(size: usize, work: impl FnOnce(&FreeList) -> T) -> Option<T> {
    (size <= SMALL).then(|| LISTS.with(|lists| work(&lists[size.div_ceil(STEP)])))
}

impl FreeList {
    #[inline]
    fn take(&self) -> Option<NonNull<u8>> {
        let block = NonNull::new(self.first.get())?;
        // SAFETY: a block in a list starts with the address of the next.
        self.first.set(unsafe { block.cast().read() });
        self.room.set(self.room.get() + 1);
        Some(block)
    }
}

/// # Safety
/// The size is at most `isize::MAX` less a step.
#[inline]
unsafe fn layout(size: usize) -> Layout {
    // SAFETY: the alignment is a power of two, and the size is small enough.
    unsafe { Layout::from_size_align_unchecked(size.next_multiple_of(STEP), STEP) }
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
    // SAFETY: as above.
    with_list(size, FreeList::take).flatten().unwrap_or_else(|| unsafe { anew(size) })
}

/// # Safety
/// The block has this size, came from here, and is not used again.
#[inline]
pub(super) unsafe fn free(block: NonNull<u8>, size: usize) {
    #[inline(never)]
    unsafe fn for_good(block: NonNull<u8>, size: usize) {
        with_list(size, |list| {
            if list.first.get().is_null() && CLEANUP.try_with(|_| ()).is_ok() {
                let is_alone = super::header::has_plain_counts();
                list.room.set(if is_alone { KEPT_ALONE.load(Ordering::Relaxed) } else { KEPT } / size);
            }
        });
        // SAFETY: it was allocated with this layout.
        unsafe { alloc::dealloc(block.as_ptr(), layout(size)) }
    }
    let kept = with_list(size, |list| {
        list.room.set(list.room.get().checked_sub(1)?);
        // SAFETY: the block is ours now, and is at least a step long.
        unsafe { block.cast().write(list.first.replace(block.as_ptr())) };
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
    // SAFETY: both blocks hold the smaller size.
    unsafe {
        if old.min(new) <= SMALL {
            let moved = allocate(new);
            block.copy_to_nonoverlapping(moved, old.min(new));
            free(block, old);
            return moved;
        }
        NonNull::new(alloc::realloc(block.as_ptr(), layout(old), layout(new).size()))
            .unwrap_or_else(|| alloc::handle_alloc_error(layout(new)))
    }
}

impl Drop for Cleanup {
    fn drop(&mut self) {
        for size in (STEP..=SMALL).step_by(STEP) {
            with_list(size, |list| {
                while let Some(block) = list.take() {
                    // SAFETY: every block in this list has this layout.
                    unsafe { alloc::dealloc(block.as_ptr(), layout(size)) }
                }
                list.room.set(0);
            });
        }
    }
}

#[cfg(test)]
#[expect(clippy::undocumented_unsafe_blocks, reason = "each block is freed once, with its size")]
mod tests {
    use super::{CLEANUP, allocate, free, resize, with_list};

    /// Lets this thread keep `count` blocks of `size` bytes, as it would in a release build.
    fn keep(size: usize, count: usize) {
        CLEANUP.with(|_| with_list(size, |list| list.room.set(count)));
    }

    #[test]
    fn a_freed_block_serves_the_next_of_its_size_and_keeps_its_bytes_when_resized() {
        keep(48, 1);
        unsafe {
            let first = allocate(44);
            free(first, 44);
            let second = allocate(48);
            assert_eq!(first, second);
            second.write_bytes(7, 48);
            let large = resize(resize(second, 48, 1000), 1000, 5000);
            let small = resize(large, 5000, 20);
            assert_eq!(small.cast::<[u8; 20]>().read(), [7; 20]);
            free(small, 20);
        }
    }

    #[test]
    fn a_list_holds_no_more_than_its_share() {
        let blocks: Vec<_> = (0..100).map(|_| unsafe { allocate(64) }).collect();
        keep(64, 30);
        blocks.into_iter().for_each(|block| unsafe { free(block, 64) });
        let kept: Vec<_> = with_list(64, |list| std::iter::from_fn(|| list.take()).collect()).unwrap();
        assert_eq!(kept.len(), 30);
        kept.into_iter().for_each(|block| unsafe { free(block, 64) });
    }
}
