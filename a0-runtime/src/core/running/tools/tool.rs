//! What a run needs to know of a tool.

use super::Leash;
use crate::context::clock::Instant;
use crate::context::pace::Deadline;
use crate::error::{Code, Error, Result, Site};
use crate::host::grants::Grants;
use crate::value::{Kind, Number, NumberText, Value};
use std::any::Any;
use std::fmt;
use std::sync::OnceLock;
use std::time::Duration;

/// A built-in tool, or the name of one that the host supplies.
#[derive(Clone, Copy, Debug)]
pub struct Tool {
    pub name: &'static str,
    pub capability: &'static str,
    pub effect: bool,
    pub role: Role,
    pub wait: Wait,
    pub required: &'static [(&'static str, Shape)],
    pub optional: &'static [(&'static str, Shape)],
    /// What is wrong with arguments that each have their shape.
    pub conflict: Option<fn(&Value) -> Option<String>>,
    /// Refuses a call that is outside the scopes of its capability.
    pub check_scope: Option<fn(&Call<'_>) -> Result<()>>,
    /// Makes the text that counts against `maxBytesWritten`, from valid arguments.
    pub payload: Option<fn(&Value) -> Result<Value>>,
    pub perform: Option<fn(&Call<'_>) -> Result<Value>>,
}

/// What the run does for a tool, beside calling it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Plain,
    /// It keeps the result out of what it reports.
    Secret,
    /// It asks for no capability, and neither records nor replays the call.
    Log,
}

/// What a built-in tool waits for. An async run must not do that on its executor's thread.
#[derive(Clone, Copy, Debug)]
pub enum Wait {
    Nothing,
    /// A time that its arguments give, after which its result is null.
    Clock(fn(&Value) -> Duration),
    /// Files, the network or a command.
    System,
}

/// What an argument must be.
#[derive(Clone, Copy, Debug)]
pub enum Shape {
    Any,
    Text,
    Boolean,
    Milliseconds,
    ListOfText,
    RecordOfText,
    /// What a query or a form can hold.
    Parameters,
}

impl Shape {
    fn expected(self) -> &'static str {
        match self {
            Self::Any => "a value",
            Self::Text => "a string",
            Self::Milliseconds => "a number of milliseconds, 0 or more,",
            Self::Boolean => "a boolean",
            Self::ListOfText => "a list of strings",
            Self::RecordOfText => "a record of strings",
            Self::Parameters => "a record of strings, numbers, booleans and lists of them",
        }
    }

    /// What `value` is, if it does not have this shape.
    fn mismatch(self, value: &Value) -> Option<String> {
        match (self, value.kind()) {
            (Self::Any, _) | (Self::Text, Kind::String) | (Self::Boolean, Kind::Boolean) => None,
            (Self::Milliseconds, Kind::Number) => value
                .as_f64()
                .filter(|number| number.is_nan() || *number < 0.0)
                .map(|number| NumberText::default().format(Number::Float(number)).to_owned()),
            (Self::RecordOfText, Kind::Record) => {
                let (key, field) = value.as_record()?.iter().find(|(_, field)| field.as_str().is_none())?;
                Some(format!("{} for `{key}`", field.kind().described()))
            }
            (Self::ListOfText, Kind::List) => {
                let (index, item) =
                    value.as_list()?.iter().enumerate().find(|(_, item)| item.as_str().is_none())?;
                Some(format!("{} at index {index}", item.kind().described()))
            }
            (Self::Parameters, Kind::Record) => value.as_record()?.iter().find_map(|(key, field)| {
                let mut items = field.as_list().unwrap_or(std::slice::from_ref(field)).iter();
                let nested = items.find(|item| matches!(item.kind(), Kind::List | Kind::Record))?;
                Some(format!("{} in `{key}`", nested.kind().described()))
            }),
            (_, kind) => Some(kind.described()),
        }
    }
}

impl Tool {
    /// A tool of the `tools` header, whose capability has the same name.
    #[must_use]
    pub const fn host(name: &'static str, effect: bool) -> Self {
        Self {
            name,
            capability: name,
            effect,
            role: Role::Plain,
            wait: Wait::Nothing,
            required: &[],
            optional: &[],
            conflict: None,
            check_scope: None,
            payload: None,
            perform: None,
        }
    }

    pub(crate) fn validate(&self, arguments: &Value) -> Result<()> {
        for (index, &(name, shape)) in self.required.iter().chain(self.optional).enumerate() {
            let found = match arguments.get(name) {
                Some(value) => shape.mismatch(value),
                None => (index < self.required.len()).then(|| "nothing".to_owned()),
            };
            if let Some(found) = found {
                let message = format_args!("needs {} as `{name}`, but got {found}", shape.expected());
                return Err(self.error(Code::ToolArguments, message));
            }
        }
        let conflict = self.conflict.and_then(|conflict| conflict(arguments));
        conflict.map_or(Ok(()), |fault| Err(self.error(Code::ToolArguments, format_args!("{fault}"))))
    }

    pub(crate) fn within_scope(&self, call: &Call<'_>) -> Result<()> {
        self.check_scope.map_or(Ok(()), |check| check(call))
    }

    pub(crate) fn error(&self, code: Code, message: fmt::Arguments<'_>) -> Error {
        Error::new(code, format!("`{}` {message}", self.name))
            .with_details(Value::from_iter([("tool", self.name)]))
    }
}

/// One call of a built-in tool, with valid arguments.
pub struct Call<'a> {
    pub arguments: &'a Value,
    /// What [`Tool::payload`] made, or null.
    pub payload: &'a Value,
    pub deadline: Option<Deadline>,
    /// Where the program makes the call.
    pub site: Site,
    pub grants: &'a Grants,
    pub kept: &'a Kept,
    pub leash: &'a Leash,
    /// Hands `{ message, data? }` to the host.
    pub log: &'a dyn Fn(&Value),
}

/// What the HTTP tools keep from call to call, until the run ends.
pub type Kept = OnceLock<Box<dyn Any + Send + Sync>>;

impl Call<'_> {
    /// A string argument, which is empty if it is missing.
    #[must_use]
    pub fn text(&self, name: &str) -> &str {
        self.arguments[name].as_str().unwrap_or_default()
    }

    /// The fields of an argument that is a record of strings.
    pub fn pairs(&self, name: &str) -> impl Iterator<Item = (&str, &str)> {
        let fields = self.arguments[name].as_record().into_iter().flat_map(crate::value::Record::iter);
        fields.map(|(key, value)| (key, value.as_str().unwrap_or_default()))
    }

    /// When to give up: after `timeoutMs`, which 0 turns off, or when the run's time is up.
    pub fn end(&self) -> Option<Instant> {
        let milliseconds = self.arguments["timeoutMs"].as_f64().unwrap_or(30_000.0);
        let timeout = Duration::try_from_secs_f64(milliseconds / 1000.0).ok().filter(|_| milliseconds > 0.0);
        let own = timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        own.into_iter().chain(self.deadline.and_then(Deadline::end)).min()
    }
}

/// Decoding can make text longer than its bytes were.
pub fn text_within_limit(text: &str) -> Result<Value> {
    crate::limits::check_bytes(text.len())?;
    crate::context::memory::reserve(text.len())?;
    Ok(text.into())
}
