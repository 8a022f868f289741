//! The format of a recording: one line `{ tool, args, result }` or `{ tool, args, error }` for each call.
//!
//! Users store recordings, so every line that a release wrote must stay readable.

use crate::error::{Code, Error, Result};
use crate::value::{Kind, Value};
use std::sync::atomic::AtomicUsize;

/// A recording that answers calls.
#[derive(Debug)]
pub struct Replay {
    pub calls: Vec<Recorded>,
    /// How many calls have been answered, if each run goes on where the last one stopped.
    pub shared_place: Option<AtomicUsize>,
}

#[derive(Debug)]
pub struct Recorded {
    pub line: usize,
    pub tool: String,
    pub arguments: Value,
    pub outcome: Result<Value>,
}

/// The line for one call.
pub fn line(tool: &str, arguments: Value, outcome: Result<Value>) -> Value {
    let outcome = match outcome {
        Ok(result) => ("result", result),
        Err(error) => {
            let fields = [("code", error.code().as_str().into()), ("message", error.message().into())];
            let details = error.details().map(|details| ("details", details.clone()));
            ("error", fields.into_iter().chain(details).collect())
        }
    };
    Value::from_iter([("tool", tool.into()), ("args", arguments), outcome])
}

impl Replay {
    pub fn parse(text: &str) -> Result<Self> {
        let lines = text.lines().map(|line| line.trim_start_matches('\u{feff}')).zip(1..);
        let calls = lines.filter(|(text, _)| !text.trim().is_empty()).map(|(text, line)| {
            Recorded::parse(text, line)
                .map_err(|fault| Error::new(Code::Replay, format!("line {line} of the recording {fault}")))
        });
        Ok(Self { calls: calls.collect::<Result<_>>()?, shared_place: None })
    }

    /// Fails if calls are left after the first `answered`.
    pub fn check_finished(&self, answered: usize) -> Result<()> {
        let Some(next) = self.calls.get(answered) else { return Ok(()) };
        let (left, Recorded { line, tool, .. }) = (self.calls.len() - answered, next);
        let message = format!("the run ended, but the recording has {left} more: line {line} calls `{tool}`");
        let details = [("line", Value::from(*line)), ("left", left.into())];
        Err(Error::new(Code::Replay, message).with_details(Value::from_iter(details)))
    }
}

impl Recorded {
    fn parse(text: &str, line: usize) -> std::result::Result<Self, String> {
        let fields: Value = text.parse().map_err(|error: Error| {
            format!("has {}", error.message().replacen("at line 1, column", "at column", 1))
        })?;
        let tool = fields["tool"].as_str().ok_or("must be a record with a string as `tool`")?;
        let arguments = fields.get("args").cloned().unwrap_or_else(Value::empty_record);
        if arguments.kind() != Kind::Record {
            return Err("must have a record as `args`".into());
        }
        let outcome = match (fields.get("result"), &fields["error"]) {
            (Some(result), error) if error.is_null() => Ok(result.clone()),
            (None, error) if matches!(error.kind(), Kind::Record | Kind::String) => Err(failure(tool, error)),
            _ => return Err("must have either `result`, or a record or a string as `error`".into()),
        };
        Ok(Self { line, tool: tool.into(), arguments, outcome })
    }
}

/// A line that is written by hand may give the message alone.
fn failure(tool: &str, error: &Value) -> Error {
    let codes = [Code::ToolArguments, Code::CapabilityDenied, Code::Budget, Code::Limit];
    let code = codes.into_iter().find(|code| error["code"].as_str() == Some(code.as_str()));
    let failure = Error::new(
        code.unwrap_or(Code::Tool),
        error.as_str().or(error["message"].as_str()).unwrap_or_default(),
    );
    match error.get("details") {
        Some(details) if details.kind() == Kind::Record => failure.with_details(details.clone()),
        _ if code.is_none() => failure.with_details(Value::from_iter([("tool", tool)])),
        _ => failure,
    }
}
