//! Calls of the functions through which the program of an `a0!` reads Rust values in place.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Reading {
    /// Which of the program's functions it is.
    pub index: usize,
    /// How many it takes: an index for each list on the way, or for a total, the numbers that it needs.
    pub operands: usize,
    pub gives: Gives,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Gives {
    /// It may fail, and stands only as a statement.
    Nothing,
    /// It can meet a limit.
    Value,
    Outline,
    Boolean,
    Count,
    /// A sum, or `null`.
    Total,
}
