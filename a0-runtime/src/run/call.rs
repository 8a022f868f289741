//! Calls of tools: the grant, the arguments, the budgets and the trace around each.

use super::trace::without_nulls;
use super::{Run, denied};
use crate::error::{At, Code, Error, Result, Site};
use crate::limits::pace;
use crate::tools::{Call, Tool};
use crate::value::Value;
use std::time::Instant;

impl Run<'_> {
    /// Calls `tool` with the record `arguments`.
    ///
    /// # Errors
    /// `E_TOOL_ARGS` at `arguments_site`; `E_TOOL`, `E_BUDGET` or `E_LIMIT` at `call_site`.
    pub fn call(
        &mut self,
        tool: &Tool,
        arguments: &Value,
        call_site: Site,
        arguments_site: Site,
    ) -> Result<Value> {
        self.check_time().at(call_site)?;
        if !self.host.grants(tool.capability) {
            return Err(denied(tool.capability).placed(call_site));
        }
        tool.validate(arguments).at(arguments_site)?;
        let payload = self.charge(tool, arguments).at(call_site)?;
        let call = Call { arguments, payload: &payload, deadline: self.deadline };
        if !self.is_tracing() {
            return self.perform(tool, &call).at(call_site);
        }

        let mode = if tool.effect { "effect" } else { "read" };
        let data = [("tool", tool.name.into()), ("args", arguments.clone()), ("mode", mode.into())];
        self.emit("tool_start", call_site, &without_nulls(&data));
        let start = Instant::now();
        let result = self.perform(tool, &call);
        let data = [
            ("tool", tool.name.into()),
            ("outcome", if result.is_ok() { "ok" } else { "err" }.into()),
            ("durationMs", pace::milliseconds_since(start).into()),
            ("error", result.as_ref().err().map(Error::message).into()),
        ];
        self.emit("tool_end", call_site, &without_nulls(&data));
        result.at(call_site)
    }

    /// Counts the call and what it will write, and returns that text.
    fn charge(&mut self, tool: &Tool, arguments: &Value) -> Result<Value> {
        self.tool_calls += 1;
        if self.tool_calls > self.budget.tool_calls {
            return Err(Error::budget("maxToolCalls", self.budget.tool_calls, self.tool_calls));
        }
        let Some(payload) = tool.payload else { return Ok(Value::NULL) };
        let payload = payload(arguments)?;
        self.bytes_written += payload.as_str().map_or(0, str::len) as u64;
        if self.bytes_written > self.budget.bytes_written {
            return Err(Error::budget("maxBytesWritten", self.budget.bytes_written, self.bytes_written));
        }
        Ok(payload)
    }

    fn perform(&self, tool: &Tool, call: &Call<'_>) -> Result<Value> {
        let result = match (self.host.supplied(tool.name), tool.perform) {
            (Some(supplied), _) => {
                pace::suspended(|| supplied(call.arguments)).map_err(|error| Error::tool(error.message()))
            }
            (None, Some(perform)) => perform(call),
            (None, None) => Err(denied(tool.name)),
        };
        self.check_time()?;
        result.map_err(|error| match error.code() {
            Code::Tool => tool.error(Code::Tool, format_args!("failed: {}", error.message())),
            _ => error,
        })
    }
}
