//! Freeing values of any depth on a small stack.
#![allow(unsafe_code)]

use super::buffer::Buffer;
use super::header::Header;
use super::layout::{COUNTED, LIST, RECORD, SPARSE, holds_bytes};
use super::{Keys, Value};
use std::mem::ManuallyDrop;
use std::sync::atomic::Ordering;

/// How deep freeing recurses before it puts the rest aside.
const DEPTH: u32 = 100;

/// # Safety
/// The arguments are the parts of a counted value, which is not used again.
#[inline(never)]
pub(super) unsafe fn release(tag: u8, content: *mut u8, length: usize) {
    // SAFETY: the caller gives up one count, and so does each value that was put aside.
    unsafe {
        if !decrement(content) {
            return;
        }
        if holds_bytes(tag) {
            drop(Buffer::from_content(content, 0));
            return;
        }
        let mut later = Vec::new();
        free(tag, content.cast(), length, DEPTH, &mut later);
        while let Some(value) = later.pop() {
            free(value.tag(), value.content(), value.length(), DEPTH, &mut later);
        }
    }
}

#[inline]
unsafe fn decrement(content: *mut u8) -> bool {
    // SAFETY: the caller holds a count, so the header is alive.
    unsafe { &*Header::before(content) }.decrement()
}

/// Frees a list or record whose last count is gone.
unsafe fn free(
    tag: u8,
    content: *mut Value,
    length: usize,
    depth: u32,
    later: &mut Vec<ManuallyDrop<Value>>,
) {
    // SAFETY: nothing else can reach the content, and each child's count is given up once.
    unsafe {
        let extra = (*Header::before(content)).extra.load(Ordering::Relaxed);
        // A longer list of the same allocation may have left items after the end.
        let length = if tag & !COUNTED == LIST { extra.addr() } else { length };
        match tag & !COUNTED {
            RECORD => drop(Keys::from_raw(extra)),
            SPARSE => super::sparse::release_copy(extra),
            _ => {}
        }
        let mut children = Buffer::from_content(content, length);
        for child in children.iter() {
            if !child.is_counted() || !decrement(child.content()) {
                continue;
            }
            if holds_bytes(child.tag()) {
                drop(Buffer::<u8>::from_content(child.content(), 0));
            } else if depth == 0 {
                later.push(ManuallyDrop::new(std::ptr::read(child)));
            } else {
                free(child.tag(), child.content(), child.length(), depth - 1, later);
            }
        }
        children.forget_elements();
    }
}
