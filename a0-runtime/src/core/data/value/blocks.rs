//! The memory of strings, lists and records, and who pays for it.
//!
//! A block that is allocated under a memory budget has its [`Payer`] in the eight bytes before it. Allocations are
//! aligned to sixteen, so a block's address tells whether it has that prefix, and a run without a budget spends
//! nothing on it. On 32 bits they are aligned to eight, and every block has one.
#![allow(unsafe_code)]

use super::free_lists::{self, STEP};
use crate::context::Payer;
use std::ptr::NonNull;

const PREFIX: usize = 8;
const IS_PREFIX_OPTIONAL: bool = STEP > PREFIX;

#[inline]
fn needs_prefix() -> bool {
    !IS_PREFIX_OPTIONAL || Payer::current().is_some()
}

#[inline]
fn prefix(block: NonNull<u8>) -> Option<NonNull<Option<Payer>>> {
    let has_one = !IS_PREFIX_OPTIONAL || block.addr().get() & PREFIX != 0;
    // SAFETY: the prefix is part of the block's allocation.
    has_one.then(|| unsafe { block.sub(PREFIX) }.cast())
}

/// Charges a block of `size` bytes to the current run, and notes that in the prefix at `start`.
#[inline]
unsafe fn charged(start: NonNull<u8>, size: usize) -> NonNull<u8> {
    // SAFETY: the caller has allocated the prefix and the block after it.
    unsafe {
        start.cast().write(Payer::charge(size));
        start.add(PREFIX)
    }
}

/// Credits the block of `size` bytes after `prefix` to whoever paid for it, and gives the start of the allocation.
#[inline]
unsafe fn credited(prefix: NonNull<Option<Payer>>, size: usize) -> NonNull<u8> {
    // SAFETY: `charged` wrote the prefix, for this size.
    unsafe { prefix.read().inspect(|payer| payer.credit(size)) };
    prefix.cast()
}

/// Whether the current run has paid for the block, or has no memory budget.
///
/// # Safety
/// The block came from here.
#[inline]
pub(super) unsafe fn is_paid_by_current_run(block: NonNull<u8>) -> bool {
    // SAFETY: a prefix is initialised.
    Payer::current()
        .is_none_or(|payer| prefix(block).and_then(|prefix| unsafe { prefix.read() }) == Some(payer))
}

/// # Safety
/// The size is above zero, and at most `isize::MAX` less 32.
#[inline]
pub(super) unsafe fn allocate(size: usize) -> NonNull<u8> {
    #[inline(never)]
    unsafe fn with_prefix(size: usize) -> NonNull<u8> {
        // SAFETY: the allocation has room for both.
        unsafe { charged(free_lists::allocate(PREFIX + size), size) }
    }
    // SAFETY: the caller's promise is what both need.
    unsafe { if needs_prefix() { with_prefix(size) } else { free_lists::allocate(size) } }
}

/// # Safety
/// The block has this size, came from here, and is not used again.
#[inline]
pub(super) unsafe fn free(block: NonNull<u8>, size: usize) {
    #[inline(never)]
    unsafe fn with_prefix(prefix: NonNull<Option<Payer>>, size: usize) {
        // SAFETY: the allocation starts with the prefix.
        unsafe { free_lists::free(credited(prefix, size), PREFIX + size) }
    }
    // SAFETY: the caller's promise is what both need.
    unsafe {
        match prefix(block) {
            Some(prefix) => with_prefix(prefix, size),
            None => free_lists::free(block, size),
        }
    }
}

/// The current run pays for the new block, and only for that, as if the old one had grown in place.
///
/// # Safety
/// As for [`free`] and the old size, and for [`allocate`] and the new one.
pub(super) unsafe fn resize(block: NonNull<u8>, old: usize, new: usize) -> NonNull<u8> {
    // SAFETY: each allocation is resized or freed with the size that it has, and both blocks hold the smaller size.
    unsafe {
        match prefix(block) {
            Some(prefix) => {
                charged(free_lists::resize(credited(prefix, old), PREFIX + old, PREFIX + new), new)
            }
            None if needs_prefix() => {
                let moved = allocate(new);
                block.copy_to_nonoverlapping(moved, old.min(new));
                free(block, old);
                moved
            }
            None => free_lists::resize(block, old, new),
        }
    }
}
