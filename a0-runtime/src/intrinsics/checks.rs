//! The checks that loops, callbacks, `match` and spreads make, and `try`.

use crate::error::{Code, Error, Result};
use crate::value::{Kind, Value};

/// A place where the language needs one kind of value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expected {
    ForList,
    FilterList,
    MapList,
    ReduceList,
    FilterByList,
    FilterKey,
    AnyList,
    AllList,
    CallbackName,
    CallbackItem,
    Spread,
    MatchSubject,
    RangeBound,
}

impl Expected {
    #[inline]
    pub const fn kind(self) -> Kind {
        match self {
            Self::ForList
            | Self::FilterList
            | Self::MapList
            | Self::ReduceList
            | Self::FilterByList
            | Self::AnyList
            | Self::AllList => Kind::List,
            Self::FilterKey | Self::CallbackName => Kind::String,
            Self::CallbackItem | Self::Spread | Self::MatchSubject => Kind::Record,
            Self::RangeBound => Kind::Number,
        }
    }

    /// What needs the value, for messages.
    pub const fn subject(self) -> &'static str {
        match self {
            Self::ForList => "`in` of `for`",
            Self::FilterList | Self::FilterByList => "`in` of `filter`",
            Self::MapList => "`in` of `map`",
            Self::ReduceList => "`in` of `reduce`",
            Self::FilterKey => "`by` of `filter`",
            Self::AnyList => "`in` of `any`",
            Self::AllList => "`in` of `all`",
            Self::CallbackName => "`fn`, the name of a function,",
            Self::CallbackItem => "a callback that does not have exactly one parameter",
            Self::Spread => "`...`",
            Self::MatchSubject => "`match`",
            Self::RangeBound => "the bound of a range",
        }
    }

    #[cold]
    fn error(self, found: &Value) -> Error {
        let expected = self.kind().described();
        let code = match self {
            Self::FilterByList => return Error::argument("filter", "in", &expected, found),
            Self::FilterKey => return Error::argument("filter", "by", &expected, found),
            Self::AnyList => return Error::argument("any", "in", &expected, found),
            Self::AllList => return Error::argument("all", "in", &expected, found),
            Self::ForList => Code::ForNotList,
            Self::MatchSubject => Code::MatchNotRecord,
            _ => Code::Type,
        };
        Error::new(code, format!("{} needs {expected}, but got {}", self.subject(), found.kind().described()))
    }
}

#[inline]
pub fn expect(value: &Value, expected: Expected) -> Result<()> {
    if value.kind() == expected.kind() { Ok(()) } else { Err(expected.error(value)) }
}

/// A dead end that generated code has reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// The culprit is the subject of the `match`.
    NoArm,
    /// The culprit is the function's name.
    UnknownCallback,
    ReduceParameters,
    /// The culprit is `by`.
    FilterWithBoth,
}

#[cold]
pub fn fail(culprit: &Value, fault: Fault) -> Result<Value> {
    Err(match fault {
        Fault::NoArm => Error::new(
            Code::MatchNoArm,
            "`match` needs a record with the key `ok` or `err`, but this one has neither",
        ),
        Fault::UnknownCallback => {
            Error::new(Code::UnknownFunction, format!("no function named {culprit} has been declared here"))
        }
        Fault::ReduceParameters => Error::new(
            Code::Type,
            format!(
                "`reduce` needs a function of two parameters, the accumulator and the item, but {culprit} is not one"
            ),
        ),
        Fault::FilterWithBoth => Error::function("filter", "takes `fn` or `by`, but got both"),
    })
}

/// Runs the body of a `try`, so that `?` stops at its end.
#[inline]
pub fn attempt<T>(body: impl FnOnce() -> Result<T>) -> Result<T> {
    body()
}
