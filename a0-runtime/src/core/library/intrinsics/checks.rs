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

    /// The `in` of a function that reports `E_FN`. So do the next three.
    List(&'static str),
    Record(&'static str),
    /// An item or a key that the function adds up.
    Number(&'static str),
    /// A parameter of the function that takes a name where it gets no lambda.
    Name(&'static str, &'static str),
    CallbackName,
    CallbackItem,
    Spread,
    SpreadItems,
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
            | Self::List(_)
            | Self::SpreadItems => Kind::List,
            Self::Name(..) | Self::CallbackName => Kind::String,
            Self::Record(_) | Self::CallbackItem | Self::Spread | Self::MatchSubject => Kind::Record,
            Self::Number(_) | Self::RangeBound => Kind::Number,
        }
    }

    /// What needs the value, for messages.
    pub fn subject(self) -> String {
        String::from(match self {
            Self::ForList => "`in` of `for`",
            Self::FilterList => "`in` of `filter`",
            Self::MapList => "`in` of `map`",
            Self::ReduceList => "`in` of `reduce`",
            Self::List(function) | Self::Record(function) => return format!("`in` of `{function}`"),
            Self::Number(function) => return format!("`{function}`"),
            Self::Name(function, parameter) => return format!("`{parameter}` of `{function}`"),
            Self::CallbackName => "`fn`, the name of a function,",
            Self::CallbackItem => "a callback that does not have exactly one parameter",
            Self::Spread | Self::SpreadItems => "`...`",
            Self::MatchSubject => "`match`",
            Self::RangeBound => "the bound of a range",
        })
    }

    #[cold]
    fn error(self, found: &Value) -> Error {
        let (expected, got) = (self.kind().described(), found.kind().described());
        let code = match self {
            Self::List(function) | Self::Record(function) => {
                return Error::argument(function, "in", &expected, found);
            }
            Self::Name(function, parameter) => return Error::argument(function, parameter, &expected, found),
            Self::Number(function) => {
                let error = Error::function(function, format_args!("needs numbers, but got {got}"));
                return if found.kind() == Kind::String {
                    error.with_hint("`to_number` reads a number from a string".into())
                } else {
                    error
                };
            }
            Self::ForList => Code::ForNotList,
            Self::MatchSubject => Code::MatchNotRecord,
            _ => Code::Type,
        };
        Error::new(code, format!("{} needs {expected}, but got {got}", self.subject()))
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

/// The result of code that guesses, unless it has failed.
pub struct Guess<T>(Option<T>);

#[inline]
pub fn guess<T>(code: impl FnOnce() -> Result<T>) -> Guess<T> {
    Guess(code().ok())
}

impl<T> Guess<T> {
    #[inline]
    pub fn or_exactly(self, code: impl FnOnce() -> Result<T>) -> Result<T> {
        self.0.map_or_else(code, Ok)
    }
}
