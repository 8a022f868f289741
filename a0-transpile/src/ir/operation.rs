//! The operations that run all their operands first.

use super::{Expected, Fault, FunctionId, Key, Native, Reading, Site};
use crate::builtins::{self, Kinds};
use std::collections::BTreeMap;
use std::rc::Rc;

#[derive(Clone, Debug)]
pub enum Operation {
    Call(FunctionId),
    Builtin(&'static builtins::Function),
    Native(Native),
    /// Reads a place in a Rust value.
    Rust(Reading),
    /// Takes the record of arguments, which is at this site.
    Tool(Tool, Site),
    /// Takes whether it holds, the message and the details.
    Evidence {
        fatal: bool,
    },
    /// Takes the event's data. It gives nothing, so it stands only as a statement.
    Trace(&'static str),
    /// Fails unless its operand has the expected kind. It stands only as a statement.
    Expect(Expected),
    Fail(Fault),

    Arithmetic(Arithmetic),
    /// `+` where the result may be a string.
    Plus,
    Negate,
    Compare(Comparison),
    Equal,
    Truthy,
    /// Truthiness under `emptyIsFalsy`.
    Filled,
    /// Of a boolean.
    Not,
    /// `&` and `|` of two booleans.
    Both,
    Either,
    HasKind(Kinds),
    SameKind,
    HasKey(Key),
    /// Whether a record that lacks `ok` has `err`.
    HasErr,
    /// Takes a value and two bounds, which are numbers.
    InRange {
        inclusive: bool,
    },
    /// The texts of the operands, joined.
    Concatenate,
    /// `parse.json`, building only what is read.
    Parse(Projection),

    List,
    /// The keys are distinct.
    Record(Rc<[Key]>),
    /// The variables that a part of a long block hands on: a record that is a struct at any size.
    Exports(Rc<[Key]>),
    /// The fields of all the operands, which are records.
    Merge,
    /// The first operand with these fields set to the others.
    Update(Rc<[Key]>),
    /// `put` with a path of indexes: takes the list, each index, and the value.
    PutIndex,

    /// `.key`, which fails on anything but a record.
    Field(Key),
    /// A field, or `null` for anything but a record.
    Lookup(Key),
    /// `Lookup` of `ok` or `err`, in the arm of a `match` that found it.
    Arm(Key),
    /// `Lookup` of the second operand.
    LookupComputed,
    /// The field of a record whose keys are known, by its place.
    Slot(usize, Key),
    /// The field of a struct.
    Member(usize),
    /// `x[i]`.
    At,
    /// The item of a typed list, or of an option of one, at an integer. A negative one may count from the end.
    Element {
        from_end: bool,
    },
    /// What is in an option. Where it may be empty, that is a guess.
    Present,
    /// `get` with a path of indexes, which are the further operands.
    Index,
    /// What `filter` tests: a record's first value, or anything else itself.
    Verdict,

    /// An option that holds its operand.
    Some,
    /// A list in another representation. It `is_repaid` if the user of the result takes as long anyway.
    Convert {
        is_repaid: bool,
    },
    /// Its operand, which no round of this many loops around it changes. It runs when it is first reached.
    Once(usize),
    /// Asks inference for a `Value`, if the operand is a record.
    Whole,
    /// Makes a `Value` of its operand. Before inference it asks for that.
    Box,
    /// The number, boolean or character in a value that is known to hold one.
    Unbox,

    /// The sources of a pipeline: a list's items, `range`, `str.split`, and `times` rounds.
    Items(Expected),
    /// Or its own operands.
    Each,
    Range,
    /// Without a separator, it is `str.lines`.
    Split,
    Times,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

#[derive(Clone, Debug)]
pub enum Tool {
    Builtin(&'static builtins::Tool),
    Host { name: Key, effect: bool },
}

/// What a program reads of a value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Projection {
    /// Of a record, these fields; of anything else, all.
    Fields(BTreeMap<Key, Projection>),
    /// Of a list, this of each item; of anything else, all.
    Items(Box<Projection>),
    All,
}

/// What is done with a value, in rising order of the gain from owning it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Passing {
    #[default]
    Read,
    Stored,
    /// Changed in place, which copies it whole unless nothing else holds it.
    Updated,
}

impl Operation {
    pub fn builtin(name: &str) -> Self {
        Self::Builtin(builtins::internal(name).expect("the back end names only functions of the table"))
    }

    /// Whether the result is a part of the first operand, and can be borrowed from it.
    pub fn is_access(&self) -> bool {
        match self {
            Self::Builtin(function) => function.name == "get",
            Self::Field(_)
            | Self::Lookup(_)
            | Self::LookupComputed
            | Self::Slot(..)
            | Self::Member(_)
            | Self::At
            | Self::Element { .. }
            | Self::Present
            | Self::Index
            | Self::Verdict => true,
            _ => false,
        }
    }

    /// How the operand at `index` of `count` is passed. A call's depend on its function.
    pub fn passing(&self, index: usize, count: usize) -> Passing {
        match self {
            Self::Native(native) => native.passing.get(index).copied().unwrap_or_default(),
            Self::Builtin(function) if !function.parameters[index].updated => Passing::Read,
            Self::Builtin(_) | Self::Plus | Self::Merge | Self::Update(_) | Self::PutIndex if index == 0 => {
                Passing::Updated
            }
            Self::PutIndex if index + 1 == count => Passing::Stored,
            Self::Builtin(_)
            | Self::List
            | Self::Each
            | Self::Some
            | Self::Once(_)
            | Self::Record(_)
            | Self::Exports(_)
            | Self::Update(_) => Passing::Stored,
            _ => Passing::Read,
        }
    }
}
