//! Who pays for memory.
//!
//! Whatever is allocated under a memory budget notes its [`Payer`], and is credited to that payer when it is freed,
//! by whichever run or thread. The thread that works for the run adds up its own changes in a plain [`Balance`], and
//! books them only when its room runs out or it leaves the context.
#![allow(unsafe_code)]

use super::limits::{Exceeded, INTERRUPTED};
use super::{CURRENT, with};
use std::cell::Cell;
use std::ptr::NonNull;
use std::sync::Arc;
use std::sync::atomic::{AtomicI64, AtomicUsize, Ordering};

/// The room without a budget. It is so large that no path needs to ask whether there is one.
const UNLIMITED: i64 = 1 << 62;
/// The largest limit.
const LARGEST: i64 = 1 << 56;
/// The room from a refusal until its `catch`. Code that drops the error, or turns it into another, then cannot hide it.
const REFUSED: i64 = -(1 << 60);
/// What a payer's count holds beside the bytes for as long as its account is open.
const OPEN: i64 = 1 << 62;

#[inline]
pub(super) fn signed(bytes: impl TryInto<i64>) -> i64 {
    bytes.try_into().unwrap_or(LARGEST).min(LARGEST)
}

/// The count of the bytes that one run has paid for. Values may outlive their run, so the last of them frees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Payer(NonNull<AtomicI64>);

// SAFETY: it points at an atomic.
unsafe impl Send for Payer {}
// SAFETY: as above.
unsafe impl Sync for Payer {}

impl Payer {
    /// The one that pays for what is allocated now.
    #[inline]
    pub fn current() -> Option<Self> {
        CURRENT.with(|current| current.balance.payer.get())
    }

    /// Charges `bytes`, which are above zero, to the current payer, even if they overdraw its account.
    #[inline]
    pub fn charge(bytes: usize) -> Option<Self> {
        let payer = Self::current()?;
        if change_room(-signed(bytes)) < 0 {
            notice_overdraft();
        }
        Some(payer)
    }

    /// # Safety
    /// These bytes were charged to this payer, and are credited only once.
    #[inline]
    pub unsafe fn credit(self, bytes: usize) {
        if Self::current() == Some(self) {
            change_room(signed(bytes));
        } else {
            // SAFETY: the bytes are part of the count.
            unsafe { self.subtract(signed(bytes)) }
        }
    }

    /// # Safety
    /// The amount is part of the count, which it keeps alive.
    #[inline(never)]
    unsafe fn subtract(self, amount: i64) {
        // SAFETY: the count is alive, and nothing refers to it once it is zero.
        unsafe {
            if self.0.as_ref().fetch_sub(amount, Ordering::AcqRel) == amount {
                drop(Box::from_raw(self.0.as_ptr()));
            }
        }
    }
}

/// What all the contexts of one run share.
struct Meter {
    payer: Payer,
    limit: i64,
    /// The bytes that the limit leaves out for now.
    exempt: AtomicI64,
    /// The word that the run polls.
    signal: Option<Arc<AtomicUsize>>,
}

impl Meter {
    fn held(&self) -> i64 {
        // SAFETY: the count is alive while the account is open.
        unsafe { self.payer.0.as_ref() }.load(Ordering::Relaxed) - OPEN
    }
}

impl Drop for Meter {
    fn drop(&mut self) {
        // SAFETY: the count started with this amount.
        unsafe { self.payer.subtract(OPEN) }
    }
}

/// A context's handle on the memory budget of its run.
pub struct Account {
    meter: Arc<Meter>,
    is_enforced: bool,
    /// What the run would have held, at a refusal that has not been caught yet.
    refusal: Cell<Option<i64>>,
}

impl Account {
    /// A new account of `limit` bytes, which sets `signal` when it is overdrawn.
    #[must_use]
    pub fn open(limit: u64, signal: Option<Arc<AtomicUsize>>) -> Self {
        let payer = Payer(Box::leak(Box::new(AtomicI64::new(OPEN))).into());
        let meter = Arc::new(Meter { payer, limit: signed(limit), exempt: AtomicI64::new(0), signal });
        Self { meter, is_enforced: true, refusal: Cell::new(None) }
    }

    pub(super) fn enforced(self) -> Self {
        Self { is_enforced: true, ..self }
    }

    fn room(&self) -> i64 {
        match self.refusal.get() {
            _ if !self.is_enforced => UNLIMITED,
            Some(_) => REFUSED,
            None => self.meter.limit + self.meter.exempt.load(Ordering::Relaxed) - self.meter.held(),
        }
    }

    fn interrupt(&self) {
        if let Some(signal) = &self.meter.signal {
            signal.store(INTERRUPTED, Ordering::Relaxed);
        }
    }

    fn exceeded(&self, reached: i64) -> Exceeded {
        Exceeded::budget("maxMemoryBytes", self.meter.limit.unsigned_abs(), reached.unsigned_abs())
    }
}

/// A thread's view of the current context's account.
pub(super) struct Balance {
    payer: Cell<Option<Payer>>,
    /// What the run may still allocate, unless other threads have changed that since the last booking.
    room: Cell<i64>,
    /// The room at the last booking.
    booked: Cell<i64>,
}

impl Balance {
    pub const fn new() -> Self {
        Self { payer: Cell::new(None), room: Cell::new(UNLIMITED), booked: Cell::new(UNLIMITED) }
    }
}

#[inline]
fn with_account<T>(work: impl FnOnce(&Account) -> T) -> Option<T> {
    with(|context| context.account.as_ref().map(work))
}

#[inline]
pub(super) fn room() -> i64 {
    CURRENT.with(|current| current.balance.room.get())
}

#[inline]
fn change_room(change: i64) -> i64 {
    let room = room() + change;
    CURRENT.with(|current| current.balance.room.set(room));
    room
}

/// Books this thread's changes, and gives the room that the current account really has.
#[cold]
#[inline(never)]
pub(super) fn book() -> i64 {
    CURRENT.with(|current| {
        let Balance { payer, room, booked } = &current.balance;
        if let Some(Payer(count)) = payer.get() {
            // SAFETY: the payer is that of a context which is still entered, or is just being left.
            unsafe { count.as_ref() }.fetch_add(booked.get() - room.get(), Ordering::Relaxed);
        }
        payer.set(with_account(|account| account.meter.payer));
        room.set(with_account(Account::room).unwrap_or(UNLIMITED));
        booked.set(room.get());
        room.get()
    })
}

/// Follows each change of the current context.
#[inline]
pub(super) fn follow_context() {
    if Payer::current().is_some() || with_account(|_| ()).is_some() {
        book();
    }
}

#[cold]
#[inline(never)]
fn notice_overdraft() {
    if book() < 0 {
        with_account(Account::interrupt);
    }
}

/// Another handle on the current account, which counts but does not refuse.
pub(super) fn current() -> Option<Account> {
    // The work may start on another thread, which sees only what is booked.
    Payer::current().map(|_| book());
    with_account(|account| Account {
        meter: Arc::clone(&account.meter),
        is_enforced: false,
        refusal: Cell::new(None),
    })
}

/// Takes over a refusal from the handle of a fork, and sees what that has allocated.
pub(super) fn join(fork: Option<&Account>) {
    let Some(fork) = fork else { return };
    with_account(|account| account.refusal.set(account.refusal.get().or(fork.refusal.get())));
    notice_overdraft();
}

pub(super) fn limit() -> Option<i64> {
    with_account(|account| account.is_enforced.then_some(account.meter.limit))?
}

/// The bytes that the current account has paid for.
pub(super) fn held() -> i64 {
    book();
    with_account(|account| account.meter.held()).unwrap_or(0)
}

pub(super) fn set_exempt(bytes: i64) {
    with_account(|account| account.meter.exempt.store(bytes, Ordering::Relaxed));
    notice_overdraft();
}

/// Refuses `bytes` more, unless an earlier refusal is still on its way.
#[cold]
pub(super) fn refuse(bytes: i64) -> Exceeded {
    let room = book();
    let refusal = with_account(|account| {
        let reached = account.refusal.get().unwrap_or(account.meter.limit - room + bytes);
        account.refusal.set(Some(reached));
        account.exceeded(reached)
    });
    notice_overdraft();
    refusal.unwrap_or_else(Exceeded::bytes)
}

pub(super) fn end_refusal() -> Option<Exceeded> {
    let refusal = with_account(|account| Some(account.exceeded(account.refusal.take()?)))??;
    book();
    Some(refusal)
}
