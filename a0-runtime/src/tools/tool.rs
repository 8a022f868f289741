//! What a run needs to know of a tool.

use crate::error::{Code, Error, Result};
use crate::limits::pace::Deadline;
use crate::value::{Kind, Value};
use std::fmt;
use std::time::{Duration, Instant};

/// A built-in tool, or the name of one that the host supplies.
#[derive(Debug)]
pub struct Tool {
    pub name: &'static str,
    pub capability: &'static str,
    pub effect: bool,
    pub required: &'static [(&'static str, Shape)],
    pub optional: &'static [(&'static str, Shape)],
    /// Makes the text that counts against `maxBytesWritten`, from valid arguments.
    pub payload: Option<fn(&Value) -> Result<Value>>,
    pub perform: Option<fn(&Call<'_>) -> Result<Value>>,
}

/// What an argument must be.
#[derive(Clone, Copy, Debug)]
pub enum Shape {
    Any,
    Text,
    Milliseconds,
    RecordOfText,
}

impl Shape {
    fn expected(self) -> &'static str {
        match self {
            Self::Any => "a value",
            Self::Text => "a string",
            Self::Milliseconds => "a number of milliseconds, 0 or more,",
            Self::RecordOfText => "a record of strings",
        }
    }

    /// What `value` is, if it does not have this shape.
    fn mismatch(self, value: &Value) -> Option<String> {
        match (self, value.kind()) {
            (Self::Any, _) | (Self::Text, Kind::String) => None,
            (Self::Milliseconds, Kind::Number) => value
                .as_f64()
                .filter(|number| number.is_nan() || *number < 0.0)
                .map(|number| number.to_string()),
            (Self::RecordOfText, Kind::Record) => {
                let (key, field) = value.as_record()?.iter().find(|(_, field)| field.as_str().is_none())?;
                Some(format!("{} for `{key}`", field.kind().described()))
            }
            (_, kind) => Some(kind.described()),
        }
    }
}

impl Tool {
    /// A tool of the `tools` header, whose capability has the same name.
    #[must_use]
    pub const fn host(name: &'static str, effect: bool) -> Self {
        Self { name, capability: name, effect, required: &[], optional: &[], payload: None, perform: None }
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
        Ok(())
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
}

impl Call<'_> {
    /// A string argument, which is empty if it is missing.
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
    crate::limits::check_bytes(text.len()).map(|()| text.into())
}
