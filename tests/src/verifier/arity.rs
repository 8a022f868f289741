//! How many operands and blocks each operation takes.

use a0_transpile::__private::ir::{Layout, Operation, Program, Source, Statement};
use std::ops::RangeInclusive;

/// The number of parameters of each block.
pub fn blocks(operation: &Operation) -> &'static [usize] {
    match operation {
        Operation::If => &[0, 0],
        Operation::Try => &[0, 1],
        Operation::Scope | Operation::Once(_) => &[0],
        Operation::Build | Operation::Deferred => &[1],
        Operation::Loop(_) => &[2],
        _ => &[],
    }
}

/// The numbers of operands that `operation` may have, where it stands in `statement` or is blamed by it.
pub fn operands(program: &Program, statement: &Statement, operation: &Operation) -> RangeInclusive<usize> {
    #[allow(clippy::enum_glob_use, reason = "the match names every operation")]
    use Operation::*;
    let count = match operation {
        List | Concatenate => return 0..=usize::MAX,
        Loop(Source::Each) => return 1..=usize::MAX,
        Merge | SortByColumns => return 2..=usize::MAX,
        Extreme { .. } => return 1..=2,
        Call(callee) => program.functions[*callee].body.parameters.len(),
        Builtin(function) => function.parameters.len(),
        Rust(reading) => reading.operands,
        Check(check) => check.accepts.len(),
        Record(keys) => keys.len(),
        Update(keys) => keys.len() + 1,
        Reshape(_) => match program.variables[statement.variable].layout {
            Layout::Struct(id) => program.structs[id].members.len() + 1,
            _ => 1,
        },
        Scope | Try | Build | Once(_) | Count | Poll | Afford | Pending => 0,
        If
        | Loop(Source::Forever)
        | Tool(..)
        | Trace(_)
        | Raise { .. }
        | Expect(_)
        | Fail(_)
        | Copy
        | Negate
        | Truthy
        | Filled
        | Not
        | HasKind(_)
        | HasKey(_)
        | IsPosition
        | Parse(_)
        | Field(_)
        | Lookup(_)
        | Arm(_)
        | FirstKey
        | Verdict
        | Times
        | Items(_)
        | Convert
        | Present
        | Some
        | Outline
        | Member(_)
        | Length
        | Math(_)
        | Drop => 1,
        Loop(Source::Count | Source::Items | Source::Flattened | Source::Lines)
        | Deferred
        | Arithmetic(_)
        | Plus
        | FloorQuotient
        | Compare(_)
        | Equal
        | SameKind
        | Prepend
        | Push
        | LookupComputed
        | At
        | Index
        | Element
        | KeyAt
        | ValueAt
        | RangeLength
        | CheckPosition => 2,
        Loop(Source::Split) | Evidence { .. } | PutIndex | Replace | Exchange => 3,
    };
    count..=count
}
