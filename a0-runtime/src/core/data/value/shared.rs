//! A struct on the heap, with a count that is not atomic. Recursive types and large records are held in one.
#![allow(unsafe_code)]
#![expect(missing_docs, reason = "only generated code calls these")]

use super::blocks;
use std::cell::{Cell, RefCell};
use std::marker::PhantomData;
use std::ops::Deref;
use std::ptr::NonNull;

/// How deep freeing recurses before it puts the rest aside.
const DEPTH: u32 = 64;

#[repr(C)]
pub struct Counted<T> {
    /// It is zero for a constant, which is never written.
    count: usize,
    value: T,
}

impl<T> Counted<T> {
    pub const fn new(value: T) -> Self {
        Self { count: 0, value }
    }
}

/// As its pointer is raw, it stays on its thread.
pub struct Shared<T>(NonNull<Counted<T>>, PhantomData<T>);

/// A block whose last count is gone, and the function that frees it.
type Garbage = (NonNull<u8>, unsafe fn(NonNull<u8>));

thread_local! {
    /// How many calls of [`free`] are in progress, and whether any has put a block aside.
    static FREEING: Cell<(u32, bool)> = const { Cell::new((0, false)) };
    static LATER: RefCell<Vec<Garbage>> = const { RefCell::new(Vec::new()) };
}

impl<T> Shared<T> {
    #[inline]
    pub fn new(value: T) -> Self {
        const { assert!(align_of::<Counted<T>>() <= 8) };
        // SAFETY: the size is above zero, and the block is aligned to eight bytes.
        unsafe {
            let block = blocks::allocate(size_of::<Counted<T>>()).cast();
            block.write(Counted { count: 1, value });
            Self(block, PhantomData)
        }
    }

    pub const fn of(constant: &'static Counted<T>) -> Self {
        Self(NonNull::from_ref(constant), PhantomData)
    }

    #[inline]
    fn count(&self) -> usize {
        // SAFETY: the block lives as long as this handle.
        unsafe { (*self.0.as_ptr()).count }
    }

    #[inline]
    pub(crate) fn is_unshared(&self) -> bool {
        self.count() == 1
    }

    /// The struct, if nothing else holds it.
    #[inline]
    pub fn unshared(this: &mut Self) -> Option<&mut T> {
        // SAFETY: this is the only handle, and it is borrowed mutably.
        this.is_unshared().then(|| unsafe { &mut (*this.0.as_ptr()).value })
    }
}

impl<T> Deref for Shared<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        // SAFETY: the block lives as long as this handle, and the struct never changes while it is shared.
        unsafe { &(*self.0.as_ptr()).value }
    }
}

impl<T> Clone for Shared<T> {
    #[inline]
    fn clone(&self) -> Self {
        if let count @ 1.. = self.count() {
            // SAFETY: the block is no constant. Each count is a handle in memory, so it cannot overflow.
            unsafe { (*self.0.as_ptr()).count = count + 1 };
        }
        Self(self.0, PhantomData)
    }
}

impl<T: Default> Default for Shared<T> {
    fn default() -> Self {
        Self::new(T::default())
    }
}

impl<T> Drop for Shared<T> {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: this gives up the handle's one count.
        unsafe {
            match self.count() {
                0 => {}
                1 => free::<T>(self.0.cast()),
                count => (*self.0.as_ptr()).count = count - 1,
            }
        }
    }
}

/// Frees a chain of any length on a small stack.
///
/// # Safety
/// The block holds a `Counted<T>` that nothing else can reach.
#[inline(never)]
unsafe fn free<T>(block: NonNull<u8>) {
    let (depth, has_garbage) = FREEING.get();
    if depth == DEPTH {
        return put_aside((block, free::<T>));
    }
    FREEING.set((depth + 1, has_garbage));
    // SAFETY: the caller's promise is what both need.
    unsafe {
        block.cast::<Counted<T>>().drop_in_place();
        blocks::free(block, size_of::<Counted<T>>());
    }
    let (_, has_garbage) = FREEING.get();
    FREEING.set((depth, has_garbage));
    if depth == 0 && has_garbage {
        free_the_rest();
    }
}

#[cold]
#[inline(never)]
fn put_aside(garbage: Garbage) {
    FREEING.set((DEPTH, true));
    LATER.with_borrow_mut(|later| later.push(garbage));
}

#[cold]
#[inline(never)]
fn free_the_rest() {
    FREEING.set((1, false));
    while let Some((block, free)) = LATER.with_borrow_mut(Vec::pop) {
        // SAFETY: `put_aside` was given the block with the function for its type.
        unsafe { free(block) }
    }
    FREEING.set((0, false));
}

#[cfg(test)]
mod tests {
    use super::{Counted, Shared};
    use std::rc::Rc;

    struct Link(
        Option<Shared<Link>>,
        #[expect(dead_code, reason = "its count shows that it was dropped")] Rc<()>,
    );

    #[test]
    fn a_long_chain_is_freed_whole_once_its_last_handle_goes() {
        let witness = Rc::new(());
        let chain = (0..100_000).fold(None, |rest, _| Some(Shared::new(Link(rest, witness.clone()))));
        let tail = chain.as_ref().and_then(|first| (**first).0.clone());
        drop(chain);
        assert_eq!(Rc::strong_count(&witness), 100_000);
        drop(tail);
        assert_eq!(Rc::strong_count(&witness), 1);
    }

    #[test]
    fn only_the_one_handle_of_a_block_may_change_it() {
        let (mut constant, mut own) = (Shared::of(const { &Counted::new(1) }), Shared::new(2));
        let other = (constant.clone(), own.clone());
        assert!(Shared::unshared(&mut constant).is_none() && Shared::unshared(&mut own).is_none());
        drop(other);
        assert_eq!((Shared::unshared(&mut constant), Shared::unshared(&mut own)), (None, Some(&mut 2)));
    }
}
