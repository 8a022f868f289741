//! What a statement does.

use super::{Expected, Fault, FunctionId, Key, Reading, Site, Variable};
use crate::builtins::{self, Kinds, Primitive};
use std::collections::BTreeMap;
use std::rc::Rc;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Operation {
    // These hold blocks.
    /// Runs the first block if its operand is `true`, and else the second.
    If,
    /// Runs its block, which may leave it from several places.
    Scope,
    /// If the first block fails, the second gets the error.
    Try,
    /// A fold. It takes the first state and the operands of its source, and its block gets a state and an item.
    Loop(Source),
    /// A list. Its block gets an empty builder, which it must use once on each path, and gives the full one.
    Build,
    /// A round of a loop that has been fused with the loop before it. It takes the state, which its block gets, and a
    /// [`Self::Pending`]. That keeps the first error, after which no round runs, and nothing reads the state.
    Deferred,
    /// Runs its block when it is first reached in this loop, and afterwards gives the same value.
    Once(Variable),

    Call(FunctionId),
    Builtin(&'static builtins::Function),
    /// Reads a place in a Rust value.
    Rust(Reading),
    /// Takes the record of arguments, which is at this site.
    Tool(Tool, Site),
    /// Takes whether it holds, the message and the details.
    Evidence {
        fatal: bool,
    },
    /// Takes the event's data.
    Trace(&'static str),
    /// Counts a round towards `maxIterations`.
    Count,
    /// Notices that time or memory is up.
    Poll,
    /// Notices that memory is up, with no need of the run.
    Afford,
    /// A place for the error and the rounds of [`Self::Deferred`].
    Pending,
    /// Raises what its operand has kept, after charging its rounds if it `counts` them.
    Raise {
        counts: bool,
    },

    /// Fails unless its operand has the expected kind.
    Expect(Expected),
    Check(Rc<Check>),
    Fail(Fault),
    /// Its operand.
    Copy,

    Arithmetic(Arithmetic),
    /// `+` where the result may be a string.
    Plus,
    Negate,
    /// `math.floor` of the quotient of two numbers, of which the second is not zero.
    FloorQuotient,
    /// `math.max` or `math.min` of a list of its one or two operands.
    Extreme {
        is_max: bool,
    },
    Compare(Comparison),
    Equal,
    Truthy,
    /// Truthiness under `emptyIsFalsy`.
    Filled,
    /// Of a boolean.
    Not,
    HasKind(Kinds),
    SameKind,
    HasKey(Key),
    /// Whether it is a whole number from 0 up, and so an index in a path.
    IsPosition,
    /// The texts of the operands, joined.
    Concatenate,
    /// `parse.json`, building only what is read.
    Parse(Projection),

    List,
    /// The keys are distinct.
    Record(Rc<[Key]>),
    /// The fields of all the operands, which are records.
    Merge,
    /// The first operand, which is a record, with these fields set to the others.
    Update(Rc<[Key]>),
    /// `put` with the path `[i]`: takes the list, the index and the value.
    PutIndex,
    /// A list with an item before its first.
    Prepend,
    /// Adds an item to a builder.
    Push,
    /// Takes a list, and for each key to sort by, a list of that key of each item.
    SortByColumns,

    /// `.key`, which fails on anything but a record.
    Field(Key),
    /// A field, or `null` for anything but a record.
    Lookup(Key),
    /// A field that is known to be there.
    Arm(Key),
    /// `Lookup` of the second operand.
    LookupComputed,
    /// `x[i]`.
    At,
    /// `get` with the path `[i]`.
    Index,
    /// The item of a list at a position that is known to be there. So are the positions of the next two.
    Element,
    KeyAt,
    ValueAt,
    /// The first key of a record, or `null`.
    FirstKey,
    /// What `filter` tests: a record's first value, or anything else itself.
    Verdict,

    /// How many numbers `range` gives.
    RangeLength,
    /// How many rounds `loop` takes.
    Times,
    /// The list that a loop goes through. Only the tree has it.
    Items(Expected),

    // These come with the layouts.
    /// Its operand in another layout.
    Convert,
    /// What is in an option that is known to be full.
    Present,
    /// An option that holds its operand.
    Some,
    /// A `Value` of the same kind as its operand, which is empty if that is a list or a record.
    Outline,
    /// The member of a struct, by its place.
    Member(usize),
    /// A struct whose keys are those of the first operand and then these. The other operands are its members.
    Reshape(Rc<[Key]>),
    /// `len` of what has one.
    Length,
    /// A function of `math` on a number that cannot make it fail.
    Math(Primitive),
    /// Fails as `set` would on this list and key.
    CheckPosition,
    /// `set` after that check.
    Replace,
    /// The same on a list that is lent, which it changes. It gives the item that was there.
    Exchange,
    /// Frees its operand before the end of its scope.
    Drop,
}

/// What gives the items of a loop.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Source {
    /// The numbers from 0 to below its operand.
    Count,
    /// As many `null`s as it takes for the body to leave.
    Forever,
    /// The items of a list.
    Items,
    /// The same, or anything else as the only item.
    Flattened,
    /// Its operands.
    Each,
    /// The items of `str.split`, on two strings.
    Split,
    /// The items of `str.lines`, on a string.
    Lines,
}

/// Fails as `blamed` does, unless each operand is of the kinds at its place. `blamed` would then fail too.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Check {
    pub blamed: Operation,
    pub accepts: Vec<Kinds>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Tool {
    Builtin(&'static builtins::Tool),
    Host { name: Key, effect: bool },
}

/// What a program reads of a value. A value of another kind than is expected here is read whole.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Projection {
    /// Of a record, these fields.
    Fields(BTreeMap<Key, Projection>),
    /// Of a list, this of each item.
    Items(Box<Projection>),
    All,
}

impl Projection {
    /// Only the kind is read.
    pub const KIND: Self = Self::Fields(BTreeMap::new());

    /// What reading a list in this way needs of each item.
    pub fn of_items(&self) -> Self {
        match self {
            Self::Items(item) => (**item).clone(),
            Self::Fields(fields) if fields.is_empty() => Self::KIND,
            _ => Self::All,
        }
    }

    /// What reading a record in this way needs of its field `key`.
    pub fn of_field(&self, key: &str) -> Self {
        match self {
            Self::Fields(fields) => fields.get(key).cloned().unwrap_or(Self::KIND),
            _ => Self::All,
        }
    }
}

impl Operation {
    /// A function of the library, or a step of one, as lowering names it.
    pub(crate) fn builtin(name: &str) -> Self {
        Self::Builtin(builtins::internal(name).expect("lowering names only functions of the table"))
    }

    pub(crate) fn library(primitive: Primitive) -> Self {
        Self::Builtin(builtins::declaring(primitive).expect("each primitive has a declaration"))
    }

    pub fn primitive(&self) -> Option<Primitive> {
        if let Self::Builtin(function) = self { function.primitive } else { None }
    }

    /// Whether the result is a part of the first operand, and can be borrowed from it.
    pub fn is_projection(&self) -> bool {
        self.primitive() == Some(Primitive::Get)
            || matches!(
                self,
                Self::Field(_)
                    | Self::Lookup(_)
                    | Self::Arm(_)
                    | Self::LookupComputed
                    | Self::At
                    | Self::Index
                    | Self::Element
                    | Self::KeyAt
                    | Self::ValueAt
                    | Self::Verdict
                    | Self::Present
                    | Self::Some
                    | Self::Member(_)
            )
    }

    /// Whether it changes its first operand in place, or else copies that whole.
    pub fn is_update(&self) -> bool {
        match self {
            Self::Builtin(function) => function.parameters.first().is_some_and(|first| first.updated),
            _ => {
                matches!(self, Self::Merge | Self::Update(_) | Self::PutIndex | Self::Prepend | Self::Replace)
            }
        }
    }

    /// What to call its result, if the source does not say.
    pub fn result_name(&self) -> &str {
        match self {
            Self::Field(key) | Self::Lookup(key) | Self::Arm(key) => key,
            Self::At | Self::Index | Self::Element | Self::ValueAt => "item",
            Self::KeyAt | Self::FirstKey => "key",
            Self::Concatenate => "text",
            Self::List | Self::Build | Self::Push => "list",
            Self::Record(_) | Self::Update(_) | Self::Merge => "record",
            Self::RangeLength | Self::Times => "count",
            Self::Pending => "pending",
            Self::Exchange => "old",
            _ => "",
        }
    }
}
