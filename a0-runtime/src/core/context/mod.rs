//! The context of the run that is working on this thread: its deadline, its account of memory and its caches.
//!
//! The library takes no handle on the run, which keeps its calls cheap, and finds all of that here. Whoever works
//! for a run, or steps outside one, does so through [`Context::enter`].
#![allow(unsafe_code)]

mod account;
pub mod clock;
pub mod limits;
pub mod memory;
pub mod pace;

pub use account::Account;
pub(crate) use account::Payer;

use account::Balance;
use pace::Deadline;
use std::any::Any;
use std::cell::{Cell, RefCell};
use std::ptr;
use std::sync::Arc;

/// The state that a run needs wherever it works. The default has no budgets.
#[derive(Default)]
pub struct Context {
    deadline: Option<Deadline>,
    account: Option<Account>,
    /// What the library keeps only to save time, one of each type.
    caches: RefCell<Vec<Box<dyn Any + Send>>>,
    /// What [`attach`] has left for the work inside this context, one of each type.
    attachments: RefCell<Vec<Arc<dyn Any + Send + Sync>>>,
    /// The context that was current before, while this one is entered.
    outer: *const Context,
}

// SAFETY: `outer` is followed only while the context is entered, and the thread of the outer one is then waiting.
unsafe impl Send for Context {}

struct Current {
    context: Cell<*const Context>,
    balance: Balance,
}

thread_local! {
    static CURRENT: Current = const { Current { context: Cell::new(ptr::null()), balance: Balance::new() } };
}

/// Gives `work` the current context, if there is one.
#[inline]
fn with<T>(work: impl FnOnce(&Context) -> Option<T>) -> Option<T> {
    // SAFETY: a context is current only while `enter` borrows it.
    unsafe { CURRENT.with(|current| current.context.get()).as_ref() }.and_then(work)
}

/// Makes a context current, and the earlier one again when it is dropped.
struct Switch(*const Context);

impl Switch {
    /// # Safety
    /// The context, if there is one, outlives the result, and no other thread uses it meanwhile.
    #[inline]
    unsafe fn to(context: *const Context) -> Self {
        let earlier = CURRENT.with(|current| current.context.replace(context));
        account::follow_context();
        Self(earlier)
    }
}

impl Drop for Switch {
    #[inline]
    fn drop(&mut self) {
        CURRENT.with(|current| current.context.set(self.0));
        account::follow_context();
    }
}

impl Context {
    /// A context with these budgets.
    #[inline]
    #[must_use]
    pub fn new(deadline: Option<Deadline>, account: Option<Account>) -> Self {
        Self { deadline, account, ..Self::default() }
    }

    /// Does `work` in this context.
    #[inline]
    pub fn enter<T>(&mut self, work: impl FnOnce() -> T) -> T {
        self.outer = CURRENT.with(|current| current.context.get());
        // SAFETY: this call borrows the context for longer than the switch lasts.
        let _switch = unsafe { Switch::to(self) };
        work()
    }

    /// A context in which another thread can work under the current budgets, even after the run has ended.
    #[must_use]
    pub fn fork() -> Self {
        let mut fork = Self::new(pace::deadline(), account::current().map(Account::enforced));
        search(|attachment| {
            fork.attachments.get_mut().push(Arc::clone(attachment));
            None::<()>
        });
        fork
    }

    /// Tells the current context what has become of the memory in this fork of it.
    pub fn join(&self) {
        account::join(self.account.as_ref());
    }

    /// A context for a host's tool. The run pays for the values that it makes, but no budget stops it.
    #[must_use]
    pub(crate) fn of_host_tool() -> Self {
        Self::new(None, account::current())
    }
}

/// Does the host's `work` outside all budgets, so that its operations on values never give up.
pub fn outside<T>(work: impl FnOnce() -> T) -> T {
    Context::default().enter(work)
}

/// Lets `hand_over` run `work` on another thread, in the current context, while this thread waits.
///
/// # Safety
/// `work` is not [`Send`], so nothing that it touches may depend on the identity of its thread.
#[cfg(a0_command)]
pub(crate) unsafe fn elsewhere<T>(
    work: &mut dyn FnMut(),
    hand_over: impl FnOnce(&mut (dyn FnMut() + Send)) -> T,
) -> T {
    struct Errand<'a>(&'a mut dyn FnMut(), *const Context);
    // SAFETY: the caller vouches for the work, and this thread has left the context.
    unsafe impl Send for Errand<'_> {}
    // SAFETY: no context at all needs no care.
    let left = unsafe { Switch::to(ptr::null()) };
    let errand = &mut Errand(work, left.0);
    hand_over(&mut move || {
        let errand = &mut *errand;
        // SAFETY: the context is still borrowed by an `enter` of the waiting thread.
        let _switch = unsafe { Switch::to(errand.1) };
        errand.0();
    })
}

/// Gives `work` the current context's cache of this type, if there is a context.
pub(crate) fn with_cache<C: Any + Send + Default, T>(work: impl FnOnce(&mut C) -> T) -> Option<T> {
    with(|context| {
        let caches = &mut *context.caches.borrow_mut();
        let place = caches.iter().position(|cache| cache.is::<C>()).unwrap_or_else(|| {
            caches.push(Box::new(C::default()));
            caches.len() - 1
        });
        caches[place].downcast_mut().map(work)
    })
}

fn drop_caches() {
    with(|context| context.caches.try_borrow_mut().ok().map(|mut caches| caches.clear()));
}

/// Leaves `attachment` in the current context, in place of any of its type, for [`attached`] to find.
pub fn attach<A: Any + Send + Sync>(attachment: Arc<A>) {
    with(|context| {
        let attachments = &mut *context.attachments.borrow_mut();
        attachments.retain(|other| !other.is::<A>());
        attachments.push(attachment);
        Some(())
    });
}

/// The attachment of this type in the current context, or else in the nearest one around it.
#[must_use]
pub fn attached<A: Any + Send + Sync>() -> Option<Arc<A>> {
    search(|attachment| attachment.is::<A>().then(|| Arc::clone(attachment)))?.downcast().ok()
}

/// The first result of `test` on the attachments, from the current context outward.
fn search<T>(mut test: impl FnMut(&Arc<dyn Any + Send + Sync>) -> Option<T>) -> Option<T> {
    with(|context| {
        // SAFETY: a context stays entered for longer than those inside it.
        let mut nested = std::iter::successors(Some(context), |context| unsafe { context.outer.as_ref() });
        nested.find_map(|context| context.attachments.borrow().iter().find_map(&mut test))
    })
}

#[cfg(test)]
mod tests {
    use super::{Arc, Context, attach, attached, outside, with_cache};

    #[test]
    fn work_sees_the_attachments_around_it_and_only_its_own_caches() {
        let count = || with_cache(|count: &mut u8| std::mem::replace(count, *count + 1));
        let mut fork = Context::default().enter(|| {
            attach(Arc::new("outer"));
            attach(Arc::new(1));
            assert_eq!([count(), outside(count), count()], [Some(0), Some(0), Some(1)]);
            outside(|| {
                attach(Arc::new(2));
                Context::fork()
            })
        });
        assert_eq!((count(), attached::<i32>()), (None, None));
        let seen = std::thread::spawn(move || fork.enter(|| (attached(), attached()))).join().unwrap();
        assert_eq!(seen, (Some(Arc::new("outer")), Some(Arc::new(2))));
    }
}
