//! Room to recurse. Procedural macros cannot move their tokens to another thread, so the stack grows in place.

/// Enough for any walk over a tree within the nesting limit, in a debug build. Untouched pages cost nothing.
const ROOM: usize = 64 << 20;

/// Runs `work` with room for a walk over a syntax tree.
pub fn with_room<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(ROOM, 2 * ROOM, work)
}

/// Runs one level of a recursion that chains can make far deeper than the nesting limit.
pub fn deeper<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(1 << 20, 32 << 20, level)
}
