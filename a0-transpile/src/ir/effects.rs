//! What a statement may do besides giving its value.

use super::{Block, Function, Gives, Operation, Source, Statement, Variables};
use crate::builtins::{Cost, Failure, Primitive};
use crate::source::stack::deeper;
use std::ops::{BitOr, BitOrAssign};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Effects(u16);

impl Effects {
    pub const NONE: Self = Self(0);
    /// It can meet a limit on size, time or memory. That is no reason to run it, or to run it at some time.
    pub const LIMIT: Self = Self(1);
    /// It may raise any other error.
    pub const FAILS: Self = Self(2);
    /// It counts rounds, which can also fail.
    pub const COUNTS: Self = Self(4);
    /// It calls a tool, records evidence or a trace, or takes its turn in a stream.
    pub const ACTS: Self = Self(8);
    pub const CALLS_A_TOOL: Self = Self(16);
    /// It must stay where it is, but other code may move past it.
    pub const PINNED: Self = Self(32);
    /// It has recursion or a `loop`, whose rounds no list bounds.
    pub const ENDLESS: Self = Self(64);
    /// Its time grows with its data.
    pub const COSTLY: Self = Self(128);
    pub const READS_RUST: Self = Self(256);

    /// The effects that end with an error.
    pub const ERRORS: Self = Self(Self::LIMIT.0 | Self::FAILS.0 | Self::COUNTS.0 | Self::ACTS.0);
    /// The effects whose order shows.
    pub const ORDERED: Self = Self(Self::FAILS.0 | Self::COUNTS.0 | Self::ACTS.0 | Self::ENDLESS.0);
    /// The effects that show whether code has run at all.
    pub const OBSERVABLE: Self = Self(Self::ORDERED.0 | Self::PINNED.0);

    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    fn when(self, condition: bool) -> Self {
        if condition { self } else { Self::NONE }
    }

    pub fn of_block(block: &Block, functions: &[Function], variables: &Variables) -> Self {
        let each = block.statements.iter().map(|statement| Self::of(statement, functions, variables));
        each.fold(Self::NONE, BitOr::bitor)
    }

    /// Those of a statement and all that is inside it.
    pub fn of(statement: &Statement, functions: &[Function], variables: &Variables) -> Self {
        let blocks =
            statement.blocks.iter().map(|block| deeper(|| Self::of_block(block, functions, variables)));
        let inner = blocks.fold(Self::NONE, BitOr::bitor);
        let kept =
            if statement.operation == Operation::Deferred { inner.without(Self::ERRORS) } else { inner };
        kept | Self::own(statement, functions, variables)
    }

    /// Those of the operation itself.
    pub fn own(statement: &Statement, functions: &[Function], variables: &Variables) -> Self {
        let fails = Self::FAILS.when(!statement.is_total);
        match &statement.operation {
            Operation::Call(callee) => functions[*callee].effects,
            Operation::Builtin(function) => {
                let errors = match function.failure {
                    Failure::Never => Self::NONE,
                    Failure::OnKinds | Failure::OnValues => fails | Self::LIMIT,
                };
                errors
                    | Self::COSTLY.when(function.cost == Cost::Linear)
                    | Self::ACTS.when(function.cost == Cost::Turn)
            }
            Operation::Rust(reading) => {
                Self::READS_RUST
                    | match reading.gives {
                        Gives::Nothing => Self::FAILS,
                        Gives::Value => Self::LIMIT,
                        _ => Self::NONE,
                    }
            }
            Operation::Tool(..) => Self::ACTS | Self::CALLS_A_TOOL,
            Operation::Evidence { .. } | Operation::Trace(_) => Self::ACTS,
            Operation::Count | Operation::Raise { counts: true } => Self::COUNTS,
            Operation::Poll | Operation::Afford => Self::LIMIT | Self::PINNED,
            Operation::Pending | Operation::Deferred | Operation::Drop | Operation::Exchange => Self::PINNED,
            Operation::Loop(source) => {
                let is_open = *source == Source::Forever || *source == Source::Count && !statement.is_total;
                let builds = variables[statement.variable].ty.is_builder;
                Self::COSTLY
                    | Self::ENDLESS.when(is_open)
                    | Self::LIMIT.when(builds || matches!(source, Source::Split | Source::Lines))
            }
            Operation::Try
            | Operation::Build
            | Operation::Concatenate
            | Operation::PutIndex
            | Operation::Prepend => Self::LIMIT,
            Operation::SortByColumns => Self::LIMIT | Self::COSTLY,
            Operation::Index => Self::LIMIT.when(!statement.is_total),
            Operation::Convert => (Self::LIMIT | Self::COSTLY)
                .when(variables[statement.operands[0].variable].layout.is_container()),
            Operation::Plus => fails | Self::LIMIT,
            Operation::Parse(_) => Self::FAILS | Self::COSTLY,
            Operation::Fail(_) | Operation::Raise { .. } | Operation::CheckPosition => Self::FAILS,
            Operation::Expect(_)
            | Operation::Check(_)
            | Operation::Arithmetic(_)
            | Operation::Negate
            | Operation::Extreme { .. }
            | Operation::Compare(_)
            | Operation::Field(_)
            | Operation::At
            | Operation::Length
            | Operation::RangeLength
            | Operation::Times => fails,
            _ => Self::NONE,
        }
    }
}

impl Operation {
    /// Whether its result, with `-0` for an operand, can differ in more than the sign of a zero.
    pub(crate) fn tells_zeros(&self) -> bool {
        self.primitive() == Some(Primitive::Power)
    }
}

impl BitOr for Effects {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for Effects {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}
