//! The limits of a run, past which comes `E_LIMIT`.

use super::memory;
use crate::error::{Code, Error, Result};

/// The most items in a list, or fields in a record.
pub const ITEMS: usize = 100_000_000;
/// The most bytes in a string, a file, an HTTP body or a command's output.
pub const BYTES: usize = 1 << 30;
/// The deepest nesting of JSON that is read.
pub const NESTING: usize = 1000;

/// What the word that a run polls becomes when its time or its memory may be up.
pub(crate) const INTERRUPTED: usize = usize::MAX;

/// Refuses a list of `count` items, before it is allocated or grows to that length.
#[inline]
pub fn check_items(count: usize) -> Result<()> {
    if count > ITEMS { Err(too_many_items()) } else { memory::check_whole(count * size_of::<crate::Value>()) }
}

/// Refuses `count` items that may never be held at once, so that no budget for memory minds them.
#[inline]
pub fn check_count(count: usize) -> Result<()> {
    if count > ITEMS { Err(too_many_items()) } else { Ok(()) }
}

/// Refuses a string of `count` bytes, before it is allocated or grows to that length.
#[inline]
pub fn check_bytes(count: usize) -> Result<()> {
    if count > BYTES { Err(too_many_bytes()) } else { memory::check_whole(count) }
}

#[cold]
#[must_use]
pub fn too_many_items() -> Error {
    Error::new(Code::Limit, "a list or record may hold at most 100 million items")
}

#[cold]
#[must_use]
pub fn too_many_bytes() -> Error {
    Error::new(Code::Limit, "a string may hold at most 1 GiB")
}
