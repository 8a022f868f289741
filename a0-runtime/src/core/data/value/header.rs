//! What precedes counted content, and the counting.

use std::ptr;
use std::sync::atomic::{AtomicBool, AtomicPtr, AtomicU32, Ordering, fence};

/// Whether one thread at a time works on values, so that a count needs no atomic instruction.
/// Only a built binary can know that.
static PLAIN_COUNTS: AtomicBool = AtomicBool::new(false);

#[inline]
pub(super) fn has_plain_counts() -> bool {
    PLAIN_COUNTS.load(Ordering::Relaxed)
}

/// Counts without atomic instructions from now on.
///
/// # Safety
/// No other thread may touch a value until [`use_atomic_counts`] has been called.
#[cfg(feature = "main")]
#[expect(unsafe_code, reason = "a lost count would be a use after free")]
pub unsafe fn use_plain_counts() {
    PLAIN_COUNTS.store(true, Ordering::Relaxed);
}

/// Must come before the start of a thread that may touch a value while this one does.
#[cfg(not(target_os = "unknown"))]
pub fn use_atomic_counts() {
    PLAIN_COUNTS.store(false, Ordering::Relaxed);
}

#[repr(C, align(8))]
pub(super) struct Header {
    pub count: AtomicU32,
    pub capacity: u32,
    /// A record's key table. For a string or list, as an address, how many elements are
    /// initialised: values of different lengths may share one allocation, each seeing a prefix.
    pub extra: AtomicPtr<()>,
}

impl Header {
    #[inline]
    pub const fn before<T>(content: *mut T) -> *mut Self {
        content.cast::<Self>().wrapping_sub(1)
    }

    #[inline]
    pub fn retain(&self) {
        let count = self.count.load(Ordering::Relaxed);
        // Two thousand million values take 32 GiB, so only leaked ones get here. `Arc` does the same.
        if count > u32::MAX / 2 {
            std::process::abort();
        }
        if has_plain_counts() {
            self.count.store(count + 1, Ordering::Relaxed);
        } else {
            self.count.fetch_add(1, Ordering::Relaxed);
        }
    }

    /// Drops one count, and says whether it was the last.
    #[inline]
    pub fn decrement(&self) -> bool {
        // The only owner needs no write: nobody else can add a count.
        let count = self.count.load(Ordering::Relaxed);
        if count != 1 && has_plain_counts() {
            self.count.store(count - 1, Ordering::Relaxed);
            return false;
        }
        let is_last = count == 1 || self.count.fetch_sub(1, Ordering::Release) == 1;
        if is_last {
            fence(Ordering::Acquire);
        }
        is_last
    }

    #[inline]
    pub fn used(&self) -> usize {
        self.extra.load(Ordering::Relaxed).addr()
    }

    #[inline]
    pub fn set_used(&self, used: usize) {
        self.extra.store(ptr::without_provenance_mut(used), Ordering::Relaxed);
    }

    /// Reserves the `additional` elements after the first `length`, if they are free. No other
    /// value can see them, so the caller may write there although the allocation is shared.
    pub fn claim(&self, length: usize, additional: usize) -> bool {
        let [from, to] = [length, length + additional].map(ptr::without_provenance_mut);
        let seems_free = length + additional <= self.capacity as usize && self.used() == length;
        if seems_free && has_plain_counts() {
            self.set_used(length + additional);
            return true;
        }
        seems_free && self.extra.compare_exchange(from, to, Ordering::Relaxed, Ordering::Relaxed).is_ok()
    }
}
