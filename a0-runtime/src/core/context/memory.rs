//! Keeping within `maxMemoryBytes`.
//!
//! What is large is refused before it is allocated, by [`reserve`] or [`Held`]. An allocation that cannot
//! fail may overdraw the account, and the next check of any kind then fails.

use super::account::{self, Payer, signed};
use super::limits::{Exceeded, Result};

/// How many more bytes the run may hold.
#[inline]
#[must_use]
pub fn room() -> usize {
    usize::try_from(account::room().max(0)).unwrap_or(usize::MAX)
}

/// The most that the run may hold, if it has a budget.
#[must_use]
pub fn limit() -> Option<usize> {
    account::limit().map(|limit| usize::try_from(limit).unwrap_or(usize::MAX))
}

/// The bytes that the run holds, if it has a budget.
#[must_use]
pub fn held() -> u64 {
    account::held().unsigned_abs()
}

/// Lets the run hold `bytes` beyond its limit, in place of what the last call let it.
pub fn exempt(bytes: u64) {
    account::set_exempt(signed(bytes));
}

/// Refuses `count` values of `T`, before they are allocated.
///
/// # Errors
/// If they do not fit.
#[inline]
pub fn reserve_for<T>(count: usize) -> Result<()> {
    reserve(count.saturating_mul(size_of::<T>()))
}

/// How much of `wanted` bytes, which are not needed yet, may be allocated ahead.
#[inline]
#[must_use]
pub fn spare(wanted: usize) -> usize {
    wanted.min(room() / 4)
}

/// Refuses `bytes` more than the run holds now, before they are allocated.
///
/// # Errors
/// If they do not fit.
#[inline]
pub fn reserve(bytes: usize) -> Result<()> {
    #[cold]
    #[inline(never)]
    fn closely(bytes: i64) -> Result<()> {
        // What the library keeps only to save time must not cost the run its budget.
        super::drop_caches();
        if bytes > account::book() { Err(account::refuse(bytes)) } else { Ok(()) }
    }
    if signed(bytes) > account::room() { closely(signed(bytes)) } else { Ok(()) }
}

/// Notices an overdraft.
///
/// # Errors
/// If the run holds too much.
#[inline]
pub fn check() -> Result<()> {
    reserve(0)
}

/// Refuses one value of `bytes` in all, of which some may be counted already.
#[inline]
pub(super) fn check_whole(bytes: usize) -> Result<()> {
    #[cold]
    fn closely(bytes: i64) -> Result<()> {
        check()?;
        let is_too_large = account::limit().is_some_and(|limit| bytes > limit.max(account::book()));
        if is_too_large { Err(account::refuse(bytes)) } else { Ok(()) }
    }
    if signed(bytes) > account::room() { closely(signed(bytes)) } else { Ok(()) }
}

/// The refusal that is on its way to a `catch`, if there is one. It ends here.
#[must_use]
pub fn end_refusal() -> Option<Exceeded> {
    account::end_refusal()
}

/// Counts memory that is not a value's, such as a `Vec` or a hash table, for as long as it lives.
#[derive(Debug, Default)]
#[must_use]
pub struct Held {
    bytes: usize,
    payer: Option<Payer>,
}

impl Held {
    /// Nothing yet.
    pub const NOTHING: Self = Self { bytes: 0, payer: None };

    /// Counts `bytes` that are about to be allocated.
    ///
    /// # Errors
    /// If they do not fit.
    #[inline]
    pub fn new(bytes: usize) -> Result<Self> {
        let mut held = Self::NOTHING;
        held.grow(bytes).map(|()| held)
    }

    /// Counts `bytes` more that are about to be allocated.
    ///
    /// # Errors
    /// If they do not fit.
    #[inline]
    pub fn grow(&mut self, bytes: usize) -> Result<()> {
        reserve(bytes).map(|()| self.set(self.bytes.saturating_add(bytes)))
    }

    /// Counts `bytes` in all against the current run, even if they overdraw its account.
    #[inline]
    #[expect(unsafe_code, reason = "a payer lives only as long as what it has paid for")]
    pub fn set(&mut self, bytes: usize) {
        if let Some(payer) = self.payer.take() {
            // SAFETY: these bytes were charged to it below, and it has been taken.
            unsafe { payer.credit(self.bytes) }
        }
        (self.bytes, self.payer) = (bytes, if bytes > 0 { Payer::charge(bytes) } else { None });
    }
}

impl Drop for Held {
    #[inline]
    fn drop(&mut self) {
        self.set(0);
    }
}
