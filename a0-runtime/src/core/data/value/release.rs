//! Freeing values of any depth on a small stack.
#![allow(unsafe_code)]

use super::buffer::Buffer;
use super::header::Header;
use super::layout::{LIST, RECORD, SPARSE, holds_bytes};
use super::{Keys, Value};
use std::mem::ManuallyDrop;
use std::sync::atomic::Ordering;

/// How deep freeing recurses before it puts the rest aside.
const DEPTH: u32 = 100;

/// # Safety
/// The value is counted, and is not used again.
#[inline]
pub(super) unsafe fn release(value: &Value) {
    // SAFETY: the caller gives up one count, and so does each value that was put aside.
    unsafe {
        let base = value.base::<u8>();
        if !decrement(base) {
            return;
        }
        if holds_bytes(value.tag()) {
            drop(Buffer::from_content(base, 0));
            return;
        }
        let mut later = Vec::new();
        free(value.form(), value.base(), value.length(), DEPTH, &mut later);
        while let Some(value) = later.pop() {
            free(value.form(), value.base(), value.length(), DEPTH, &mut later);
        }
    }
}

#[inline]
unsafe fn decrement(base: *mut u8) -> bool {
    // SAFETY: the caller holds a count, so the header is alive.
    unsafe { &*Header::before(base) }.decrement()
}

/// Frees a list or record whose last count is gone.
unsafe fn free(
    form: u8,
    content: *mut Value,
    length: usize,
    depth: u32,
    later: &mut Vec<ManuallyDrop<Value>>,
) {
    // SAFETY: nothing else can reach the content, and each child's count is given up once.
    unsafe {
        let extra = (*Header::before(content)).extra.load(Ordering::Relaxed);
        // A longer list of the same allocation may have left items at either end.
        let length = if form == LIST { extra.addr() } else { length };
        match form {
            RECORD => drop(Keys::from_raw(extra)),
            SPARSE => super::sparse::release_copy(extra),
            _ => {}
        }
        let mut children = Buffer::from_content(content, length);
        for child in children.iter() {
            if !child.is_counted() || !decrement(child.base()) {
                continue;
            }
            if holds_bytes(child.tag()) {
                drop(Buffer::<u8>::from_content(child.base(), 0));
            } else if depth == 0 {
                later.push(ManuallyDrop::new(std::ptr::read(child)));
            } else {
                free(child.form(), child.base(), child.length(), depth - 1, later);
            }
        }
        children.forget_elements();
    }
}
