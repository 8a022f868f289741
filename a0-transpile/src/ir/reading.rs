//! Calls of the functions through which the program of an `a0!` reads Rust values in place.

use super::{Range, Type};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reading {
    /// Which of the program's functions it is.
    pub index: usize,
    /// How many it takes: an index for each list on the way, or for a total, the numbers that it needs.
    pub operands: usize,
    pub gives: Gives,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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

impl Gives {
    pub fn ty(self) -> Type {
        match self {
            Self::Nothing => Type::NULL,
            Self::Value | Self::Outline => Type::ANY,
            Self::Boolean => Type::BOOLEAN,
            Self::Count => Type::integer(Range::LENGTH),
            Self::Total => Type::FLOAT.or_null(false),
        }
    }
}
