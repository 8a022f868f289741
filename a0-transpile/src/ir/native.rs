//! Calls of the runtime on unboxed values, which only inference makes.

use super::Passing;

/// A function of the runtime's `intrinsics`, and what the analyses must know of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Native {
    pub name: &'static str,
    pub risk: Risk,
    /// How it takes its first operands. It only reads the rest.
    pub passing: &'static [Passing],
    /// Its time grows with an operand.
    pub is_linear: bool,
    /// It may warn at run time, so its last argument is the site of its call.
    pub warns: bool,
}

/// Why it may give an error. With any but the first, it returns a `Result`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Risk {
    None,
    /// A guess can be wrong, where the program itself would go on.
    Guess,
    /// What it builds can meet a limit.
    Limit,
    /// The program itself may fail here.
    Error,
}

impl Native {
    /// The `f64` of an `i64`.
    pub const FLOAT: Self = Self::new("float", Risk::None);

    /// An `i64` within [`Range::FULL`](super::Range::FULL), on the guess that it is.
    pub const BOUNDED: Self = Self::new("bounded", Risk::Guess);
    /// Those that guess the number in a `Value`, by whether it is whole and whether it may be `null`.
    pub const UNBOXING: [&str; 4] = ["double", "double_or_null", "whole", "whole_or_null"];

    pub const fn new(name: &'static str, risk: Risk) -> Self {
        Self { name, risk, passing: &[], is_linear: false, warns: false }
    }

    pub const fn passing(self, passing: &'static [Passing]) -> Self {
        Self { passing, ..self }
    }

    pub const fn linear(self) -> Self {
        Self { is_linear: true, ..self }
    }
}
