//! The checks that loops, callbacks, `match` and spreads make, and `try`.

use crate::error::{At, Code, Error, Result, Site};
use crate::value::{Kind, Value};

/// A place where the language needs one kind of value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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

/// The error of an operation that a check has found must fail.
#[cold]
#[inline(never)]
pub fn refusal<T>(result: Result<T>, site: Site) -> Error {
    super::proved(result.at(site).err())
}

/// The value of a `Result` in the body of a `try`. Its error leaves the block that has this label.
#[doc(hidden)]
#[macro_export]
macro_rules! __attempt {
    ($label:lifetime, $result:expr) => {
        match $result {
            ::core::result::Result::Ok(value) => value,
            ::core::result::Result::Err(error) => break $label error,
        }
    };
}

pub use __attempt as attempt;

/// Runs `body`, so that `?` stops at its end.
#[inline]
pub fn fallible<T>(body: impl FnOnce() -> Result<T>) -> Result<T> {
    body()
}

/// What the rounds of a loop have met that has been fused with the loop before it. Without fusion they would start
/// only when that one has ended, so their error and their count wait until then.
#[derive(Default)]
pub struct Pending {
    pub(crate) rounds: u64,
    error: Option<Error>,
}

impl Pending {
    /// Whether one more round is to run.
    #[inline]
    pub fn admits(&mut self) -> bool {
        self.rounds += u64::from(self.error.is_none());
        self.error.is_none()
    }

    #[inline]
    pub fn keep(&mut self, error: Error) {
        self.error = Some(error);
    }

    #[inline]
    pub fn raise(&mut self) -> Result<()> {
        self.error.take().map_or(Ok(()), Err)
    }
}

/// What stands in for a value that nothing reads.
#[inline]
pub fn spare<T: Default>() -> T {
    T::default()
}
