//! The limits on the size of a value, and the failure that passing a limit or a budget is.

use super::memory;

/// The most items in a list, or fields in a record.
pub const ITEMS: usize = 100_000_000;
/// The most bytes in a string, a file, an HTTP body or a command's output.
pub const BYTES: usize = 1 << 30;
/// The deepest nesting of JSON that is read.
pub const NESTING: usize = 1000;

/// What the word that a run polls becomes when its time or its memory may be up.
pub(crate) const INTERRUPTED: usize = usize::MAX;

/// The result of a check of a limit or a budget.
pub type Result<T> = std::result::Result<T, Exceeded>;

/// A limit or a budget was passed. An `Error` holds values, so the layers below it fail with this, and `?` converts.
#[derive(Clone, Debug)]
pub struct Exceeded(pub(crate) Box<Bound>);

#[derive(Clone, Copy, Debug)]
pub(crate) enum Bound {
    /// It holds the message.
    Limit(&'static str),
    Budget {
        name: &'static str,
        limit: u64,
        actual: u64,
    },
}

impl Exceeded {
    /// A list or record is too long.
    #[cold]
    #[must_use]
    pub fn items() -> Self {
        Self(Box::new(Bound::Limit("a list or record may hold at most 100 million items")))
    }

    /// A string is too long.
    #[cold]
    #[must_use]
    pub fn bytes() -> Self {
        Self(Box::new(Bound::Limit("a string may hold at most 1 GiB")))
    }

    /// The run has reached `actual` of the budget field `name`.
    #[cold]
    #[must_use]
    pub fn budget(name: &'static str, limit: u64, actual: u64) -> Self {
        Self(Box::new(Bound::Budget { name, limit, actual }))
    }
}

/// Refuses a list of `count` items, before it is allocated or grows to that length.
#[inline]
pub fn check_items(count: usize) -> Result<()> {
    const VALUE_BYTES: usize = 16;
    check_count(count).and_then(|()| memory::check_whole(count * VALUE_BYTES))
}

/// Refuses `count` items that may never be held at once, so that no budget for memory minds them.
#[inline]
pub fn check_count(count: usize) -> Result<()> {
    if count > ITEMS { Err(Exceeded::items()) } else { Ok(()) }
}

/// Refuses a string of `count` bytes, before it is allocated or grows to that length.
#[inline]
pub fn check_bytes(count: usize) -> Result<()> {
    if count > BYTES { Err(Exceeded::bytes()) } else { memory::check_whole(count) }
}
