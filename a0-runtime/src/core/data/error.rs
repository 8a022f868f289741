//! Run-time errors.

use crate::context::memory;
use crate::limits::{Bound, Exceeded};
use crate::value::{KeyTable, Value};
use std::fmt;

/// The result of anything that a program does.
pub type Result<T> = std::result::Result<T, Error>;

/// Start line, start column, end line and end column, as generated code writes them.
pub type Site = [u32; 4];

macro_rules! codes {
    ($($(#[$doc:meta])* $variant:ident = $text:literal, $exit:literal;)*) => {
        /// What kind of error ended a run.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Code {
            $($(#[$doc])* $variant,)*
        }

        impl Code {
            /// The code as A0 spells it, such as `"E_TYPE"`.
            #[must_use]
            pub const fn as_str(self) -> &'static str {
                match self {
                    $(Self::$variant => $text,)*
                }
            }

            const fn exit_code(self) -> u8 {
                match self {
                    $(Self::$variant => $exit,)*
                }
            }
        }
    };
}

codes! {
    /// An operator, a loop or a conversion met a value of the wrong type, or a zero divisor.
    Type = "E_TYPE", 4;
    /// A field was read from something other than a record.
    Path = "E_PATH", 4;
    /// A standard library function got a wrong argument.
    Function = "E_FN", 4;
    /// A computed callback name matches no function.
    UnknownFunction = "E_UNKNOWN_FN", 4;
    /// `for` got something other than a list.
    ForNotList = "E_FOR_NOT_LIST", 4;
    /// `match` got something other than a record.
    MatchNotRecord = "E_MATCH_NOT_RECORD", 4;
    /// `match` got a record with neither `ok` nor `err`.
    MatchNoArm = "E_MATCH_NO_ARM", 4;
    /// A tool got an argument of the wrong type.
    ToolArguments = "E_TOOL_ARGS", 4;
    /// A tool failed.
    Tool = "E_TOOL", 4;
    /// A budget was passed.
    Budget = "E_BUDGET", 4;
    /// A limit on size, nesting or recursion was passed.
    Limit = "E_LIMIT", 4;
    /// An input or output of the run could not be read or written.
    Io = "E_IO", 4;
    /// The program declares a capability that is not allowed, or a call is outside its scope.
    CapabilityDenied = "E_CAP_DENIED", 3;
    /// A policy file is malformed.
    Policy = "E_POLICY", 3;
    /// An `assert` failed.
    Assert = "E_ASSERT", 5;
    /// The program ran to its end, but with failed evidence.
    Check = "E_CHECK", 5;
    /// The calls of a run differ from the recording that it replays.
    Replay = "E_REPLAY", 4;
}

impl fmt::Display for Code {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.as_str())
    }
}

/// A stretch of source. Lines and columns count characters from 1.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Span {
    /// The file that holds the program.
    pub file: String,
    /// The first line.
    pub start_line: u32,
    /// The first column.
    pub start_column: u32,
    /// The last line.
    pub end_line: u32,
    /// The column after the last.
    pub end_column: u32,
}

impl Span {
    pub(crate) fn site(&self) -> Site {
        [self.start_line, self.start_column, self.end_line, self.end_column]
    }
}

/// `{ file, startLine, startCol, endLine, endCol }`.
#[must_use]
pub fn span_value(file: &str, site: Site) -> Value {
    static NAMES: [Value; 5] = [
        Value::static_text("file"),
        Value::static_text("startLine"),
        Value::static_text("startCol"),
        Value::static_text("endLine"),
        Value::static_text("endCol"),
    ];
    static KEYS: KeyTable = KeyTable::new(&NAMES);
    let [start_line, start_column, end_line, end_column] = site.map(Value::from);
    Value::record((&KEYS).into(), [file.into(), start_line, start_column, end_line, end_column].into())
}

/// Why a run or a conversion failed.
///
/// ```
/// use a0_runtime::{Code, Value};
///
/// let error = "[1,]".parse::<Value>().unwrap_err();
/// assert_eq!((error.code(), error.exit_code()), (Code::Io, 4));
/// assert!(format!("{error:?}").starts_with("E_IO: invalid JSON at line 1, column 4"));
/// ```
#[derive(Clone)]
pub struct Error(Box<Content>);

#[derive(Clone)]
struct Content {
    code: Code,
    message: String,
    span: Option<Span>,
    details: Option<Value>,
    hint: Option<String>,
    /// The value and the evidence of a run that ended with `E_CHECK`.
    outcome: Option<Box<(Value, Vec<Value>)>>,
}

impl Error {
    /// An error without a span. Generated code adds that with [`At`], and the run adds the file.
    #[cold]
    #[doc(hidden)]
    #[must_use]
    pub fn new(code: Code, message: impl Into<String>) -> Self {
        Self(Box::new(Content {
            code,
            message: message.into(),
            span: None,
            details: None,
            hint: None,
            outcome: None,
        }))
    }

    /// `E_FN`, from the standard library function `name`.
    #[cold]
    #[doc(hidden)]
    #[must_use]
    pub fn function(name: &str, message: impl fmt::Display) -> Self {
        Self::new(Code::Function, format!("`{name}` {message}"))
            .with_details(Value::from_iter([("fn", name)]))
    }

    /// `E_FN` for an argument of the wrong kind. `expected` reads as "a list".
    #[cold]
    #[doc(hidden)]
    #[must_use]
    pub fn argument(function: &str, parameter: &str, expected: &str, found: &Value) -> Self {
        let found = found.kind().described();
        Self::function(function, format_args!("needs {expected} as `{parameter}`, but got {found}"))
    }

    /// `E_TOOL`. The run adds the tool's name.
    #[cold]
    #[doc(hidden)]
    #[must_use]
    pub fn tool(message: impl Into<String>) -> Self {
        Self::new(Code::Tool, message)
    }

    #[doc(hidden)]
    #[must_use]
    pub fn with_hint(mut self, hint: String) -> Self {
        self.0.hint = Some(hint);
        self
    }

    pub(crate) fn with_outcome(mut self, value: Value, evidence: Vec<Value>) -> Self {
        self.0.outcome = Some(Box::new((value, evidence)));
        self
    }

    /// Passes the message, the hint and the details through `edit`.
    pub(crate) fn edited(mut self, edit: &dyn Fn(&Value) -> Value) -> Self {
        let Content { message, details, hint, .. } = &mut *self.0;
        for text in [message].into_iter().chain(hint) {
            edit(&text.as_str().into()).as_str().unwrap_or_default().clone_into(text);
        }
        *details = details.as_ref().map(edit);
        self
    }

    /// Gives the span the file, and the site within it, that `locate` finds for it.
    #[cold]
    pub(crate) fn located(mut self, locate: &dyn Fn(Site) -> (String, Site)) -> Self {
        if let Some(span) = &mut self.0.span {
            (span.file, [span.start_line, span.start_column, span.end_line, span.end_column]) =
                locate(span.site());
        }
        self
    }

    #[doc(hidden)]
    #[must_use]
    pub fn with_details(mut self, details: Value) -> Self {
        self.0.details = Some(details);
        self
    }

    /// Places the error, unless something nearer to its cause already has.
    #[inline]
    pub(crate) fn placed(self, [start_line, start_column, end_line, end_column]: Site) -> Self {
        self.placed_at(start_line, start_column, end_line, end_column)
    }

    /// An array would be passed in memory, which the caller fills even when nothing fails.
    #[cold]
    #[inline(never)]
    fn placed_at(mut self, start_line: u32, start_column: u32, end_line: u32, end_column: u32) -> Self {
        self.0.span.get_or_insert(Span {
            file: String::new(),
            start_line,
            start_column,
            end_line,
            end_column,
        });
        self
    }

    /// What kind of error this is.
    #[must_use]
    pub fn code(&self) -> Code {
        self.0.code
    }

    /// What went wrong, in words. The wording may change between versions.
    #[must_use]
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Where in the program it happened.
    #[must_use]
    pub fn span(&self) -> Option<&Span> {
        self.0.span.as_ref()
    }

    /// The record that `catch` sees as `details`.
    #[must_use]
    pub fn details(&self) -> Option<&Value> {
        self.0.details.as_ref()
    }

    /// How to fix it, where the message does not say.
    #[must_use]
    pub fn hint(&self) -> Option<&str> {
        self.0.hint.as_deref()
    }

    /// The program's result, if it ran to its end with failed evidence ([`Code::Check`]).
    #[must_use]
    pub fn value(&self) -> Option<&Value> {
        self.0.outcome.as_ref().map(|outcome| &outcome.0)
    }

    /// All the evidence of such a run, passed and failed, in order. For any other error it is
    /// empty; [`Host::on_evidence`](crate::Host::on_evidence) hears the evidence of every run.
    #[must_use]
    pub fn evidence(&self) -> &[Value] {
        self.0.outcome.as_ref().map_or(&[], |outcome| &outcome.1)
    }

    /// The exit code of the `a0` command for this error.
    #[must_use]
    pub fn exit_code(&self) -> u8 {
        self.0.code.exit_code()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}: {}", self.0.code, self.0.message)?;
        if let Some(span) = self.span() {
            write!(formatter, " at {}:{}:{}", span.file, span.start_line, span.start_column)?;
        }
        self.hint().map_or(Ok(()), |hint| write!(formatter, "; {hint}"))
    }
}

/// As [`Display`](fmt::Display), and then any details, because `main` and `unwrap` show this form.
impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{self}")?;
        self.details().map_or(Ok(()), |details| write!(formatter, " (details: {details})"))
    }
}

impl std::error::Error for Error {}

/// `E_LIMIT` or `E_BUDGET`.
#[doc(hidden)]
impl From<Exceeded> for Error {
    #[cold]
    #[inline(never)]
    fn from(exceeded: Exceeded) -> Self {
        match *exceeded.0 {
            Bound::Limit(message) => Self::new(Code::Limit, message),
            Bound::Budget { name, limit, actual } => {
                let message = format!("the budget `{name}` allows {limit}, and the run reached {actual}");
                let details =
                    [("budget", Value::from(name)), ("limit", limit.into()), ("actual", actual.into())];
                Self::new(Code::Budget, message).with_details(Value::from_iter(details))
            }
        }
    }
}

/// Passes on what an operation made that cannot fail, unless that overdrew the run's account.
///
/// # Errors
/// `E_BUDGET` if it did.
#[inline]
pub fn affordable<T>(made: T) -> Result<T> {
    memory::check()?;
    Ok(made)
}

/// Gives an error the place of the operation that raised it.
pub trait At {
    /// Places the error at `site`, unless it has a place.
    #[must_use]
    fn at(self, site: Site) -> Self;
}

impl<T> At for Result<T> {
    #[inline]
    fn at(self, site: Site) -> Self {
        match self {
            Ok(value) => Ok(value),
            Err(error) => Err(error.placed(site)),
        }
    }
}
