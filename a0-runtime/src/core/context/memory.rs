//! The account behind `maxMemoryBytes`.
//!
//! Each thread has one number: the room that its run has left. Allocation lowers it and release raises it,
//! whatever the allocator is. Without a budget it starts so high that it never runs out, so no path asks
//! whether there is one.
//!
//! What is large is refused before it is allocated, by [`reserve`] or [`Held`]. An allocation that cannot
//! fail may overdraw the account, and the next check of any kind then fails.

use crate::error::{Error, Result};
use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

const UNLIMITED: i64 = 1 << 62;
/// The largest limit, and so the most room under a budget.
const LARGEST: i64 = 1 << 56;
/// Taken from the room from a refusal until its `catch`. Code that drops the error, or turns it into
/// another, then cannot hide it.
const PENALTY: i64 = 1 << 60;

/// What only a run with a budget has.
#[derive(Clone)]
struct Meter {
    limit: i64,
    /// What the run would have held, at the latest refusal.
    reached: i64,
    /// The word that the run polls.
    signal: Option<Arc<AtomicUsize>>,
}

thread_local! {
    static ROOM: Cell<i64> = const { Cell::new(UNLIMITED) };
    static METER: Cell<Option<Meter>> = const { Cell::new(None) };
}

#[inline]
fn signed(bytes: usize) -> i64 {
    i64::try_from(bytes).unwrap_or(LARGEST).min(LARGEST)
}

/// Counts `bytes` that have been allocated.
#[inline]
#[expect(clippy::cast_possible_wrap, reason = "no allocation is that large")]
pub fn take(bytes: usize) {
    let room = ROOM.get().wrapping_sub(bytes as i64);
    ROOM.set(room);
    if room < 0 {
        interrupt();
    }
}

/// Counts `bytes` that have been freed.
#[inline]
#[expect(clippy::cast_possible_wrap, reason = "no allocation is that large")]
pub fn give_back(bytes: usize) {
    ROOM.set(ROOM.get().wrapping_add(bytes as i64));
}

/// How many more bytes the run may hold.
#[inline]
#[must_use]
pub fn room() -> usize {
    usize::try_from(ROOM.get().max(0)).unwrap_or(usize::MAX)
}

/// The most that the run may hold, if it has a budget.
#[must_use]
pub fn limit() -> Option<usize> {
    with_meter(|meter| usize::try_from(meter.limit).unwrap_or(usize::MAX)).filter(|_| ROOM.get() <= LARGEST)
}

/// Refuses `count` values of `T`, before they are allocated.
///
/// # Errors
/// `E_BUDGET` if they do not fit.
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
/// `E_BUDGET` if they do not fit.
#[inline]
pub fn reserve(bytes: usize) -> Result<()> {
    #[cold]
    #[inline(never)]
    fn closely(bytes: usize) -> Result<()> {
        // What the library keeps only to save time must not cost the run its budget.
        drop(crate::stdlib::Forget);
        if signed(bytes) > ROOM.get() { Err(refuse(bytes)) } else { Ok(()) }
    }
    if signed(bytes) > ROOM.get() { closely(bytes) } else { Ok(()) }
}

/// Notices an overdraft.
///
/// # Errors
/// `E_BUDGET` if the run holds too much.
#[inline]
pub fn check() -> Result<()> {
    reserve(0)
}

/// Passes on what an operation made that cannot fail, unless that overdrew the account.
///
/// # Errors
/// As [`check`].
#[inline]
pub fn affordable<T>(made: T) -> Result<T> {
    check().map(|()| made)
}

/// Refuses one value of `bytes` in all, of which some may be counted already.
#[inline]
pub(super) fn check_whole(bytes: usize) -> Result<()> {
    #[cold]
    fn closely(bytes: usize) -> Result<()> {
        check()?;
        let is_too_large = with_meter(|meter| signed(bytes) > meter.limit).unwrap_or_default();
        if is_too_large { Err(refuse(bytes)) } else { Ok(()) }
    }
    if signed(bytes) > ROOM.get() { closely(bytes) } else { Ok(()) }
}

fn with_meter<T>(work: impl FnOnce(&mut Meter) -> T) -> Option<T> {
    // A thread that is ending has no meter any more.
    let used = METER.try_with(|cell| {
        let mut meter = cell.take()?;
        let result = work(&mut meter);
        cell.set(Some(meter));
        Some(result)
    });
    used.ok().flatten()
}

#[cold]
#[inline(never)]
fn interrupt() {
    with_meter(|meter| {
        meter.signal.as_ref().map(|signal| signal.store(super::limits::INTERRUPTED, Ordering::Relaxed))
    });
}

fn is_refused() -> bool {
    ROOM.get() < -PENALTY / 2
}

#[cold]
#[inline(never)]
fn refuse(bytes: usize) -> Error {
    if !is_refused() {
        with_meter(|meter| meter.reached = meter.limit - ROOM.get() + signed(bytes));
        ROOM.set(ROOM.get() - PENALTY);
        interrupt();
    }
    let (limit, reached) = with_meter(|meter| (meter.limit, meter.reached)).unwrap_or_default();
    Error::budget("maxMemoryBytes", limit.unsigned_abs(), reached.unsigned_abs())
}

/// The refusal that is on its way to a `catch`, if there is one. It ends here.
pub(crate) fn end_refusal() -> Option<Error> {
    let refusal = is_refused().then(|| refuse(0))?;
    ROOM.set(ROOM.get() + PENALTY);
    Some(refusal)
}

/// Does the host's `work` outside the budget, and gives how many more bytes are held after it.
pub(crate) fn suspended<T>(work: impl FnOnce() -> T) -> (T, usize) {
    struct Resume(i64);
    impl Drop for Resume {
        fn drop(&mut self) {
            ROOM.set(self.0);
        }
    }
    let _resume = Resume(ROOM.replace(UNLIMITED));
    let result = work();
    (result, usize::try_from(UNLIMITED - ROOM.get()).unwrap_or(0))
}

/// Counts memory that is not a value's, such as a `Vec` or a hash table, for as long as it lives.
#[derive(Debug, Default)]
#[must_use]
pub struct Held(usize);

impl Held {
    /// Nothing yet.
    pub const NOTHING: Self = Self(0);

    /// Counts `bytes` that are about to be allocated.
    ///
    /// # Errors
    /// `E_BUDGET` if they do not fit.
    #[inline]
    pub fn new(bytes: usize) -> Result<Self> {
        let mut held = Self::NOTHING;
        held.grow(bytes).map(|()| held)
    }

    /// Counts `bytes` more that are about to be allocated.
    ///
    /// # Errors
    /// `E_BUDGET` if they do not fit.
    #[inline]
    pub fn grow(&mut self, bytes: usize) -> Result<()> {
        reserve(bytes).map(|()| self.set(self.0.saturating_add(bytes)))
    }

    pub(crate) fn bytes(&self) -> usize {
        self.0
    }

    /// Counts `bytes` in all, even if they overdraw the account.
    #[inline]
    pub fn set(&mut self, bytes: usize) {
        give_back(std::mem::replace(&mut self.0, bytes));
        take(bytes);
    }
}

impl Drop for Held {
    #[inline]
    fn drop(&mut self) {
        give_back(self.0);
    }
}

/// A run's account, apart from any thread. It goes to the thread that works for the run while the run waits.
#[derive(Clone)]
pub struct Account {
    room: i64,
    meter: Option<Meter>,
}

impl Account {
    /// A new account of `limit` bytes, which sets `signal` when it is overdrawn.
    pub(crate) fn open(limit: u64, signal: Option<Arc<AtomicUsize>>) -> Self {
        let limit = i64::try_from(limit).unwrap_or(LARGEST).min(LARGEST);
        Self { room: limit, meter: Some(Meter { limit, reached: 0, signal }) }
    }

    /// One without a budget.
    #[inline]
    #[must_use]
    pub fn unlimited() -> Self {
        Self { room: UNLIMITED, meter: None }
    }

    /// How many more bytes an [unlimited](Self::unlimited) account holds than at its start.
    #[inline]
    #[must_use]
    pub fn grown(&self) -> usize {
        usize::try_from(UNLIMITED - self.room).unwrap_or(0)
    }

    /// A copy of this thread's.
    #[must_use]
    pub fn current() -> Self {
        Self { room: ROOM.get(), meter: with_meter(|meter| meter.clone()) }
    }

    /// Does `work` on this account.
    pub fn spend<T>(&mut self, work: impl FnOnce() -> T) -> T {
        struct Installed<'a>(&'a mut Account);
        impl Drop for Installed<'_> {
            fn drop(&mut self) {
                self.0.exchange();
            }
        }
        self.exchange();
        let _installed = Installed(self);
        work()
    }

    /// Makes this the thread's account again, with all that was spent on it.
    pub fn settle(mut self) {
        self.exchange();
    }

    fn exchange(&mut self) {
        self.room = ROOM.replace(self.room);
        _ = METER.try_with(|meter| self.meter = meter.replace(self.meter.take()));
    }
}
