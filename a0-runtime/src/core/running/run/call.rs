//! Calls of tools: the grant, the arguments, the budgets, the trace and the recording around each.

use super::Run;
use super::program::denied;
use super::trace::without_nulls;
use crate::context::clock::Instant;
use crate::context::{self, Context, memory, pace};
use crate::error::{At, Code, Error, Result, Site};
use crate::host::{Capability, Supplied, ToolError};
use crate::limits::Exceeded;
use crate::secrets::{Secrets, without_credentials};
use crate::tools::{Call, Kept, Leash, Role, Tool};
use crate::value::Value;
use std::sync::Arc;

/// What a run has once it calls a tool.
#[derive(Default)]
pub struct Calls {
    count: u64,
    bytes_written: u64,
    /// That of the call in progress.
    pub site: Site,
    /// How many a recording has answered.
    pub replayed: usize,
    secrets: Arc<Secrets>,
    pub kept: Kept,
}

impl Run<'_> {
    /// Calls `tool` with the record `arguments`.
    ///
    /// # Errors
    /// `E_TOOL_ARGS` at `arguments_site`; `E_TOOL`, `E_CAP_DENIED`, `E_REPLAY`, `E_BUDGET` or `E_LIMIT` at
    /// `call_site`.
    pub fn call(
        &mut self,
        tool: &Tool,
        arguments: &Value,
        call_site: Site,
        arguments_site: Site,
    ) -> Result<Value> {
        let (payload, start) = self.open_call(tool, arguments, call_site, arguments_site)?;
        let outcome = self.replayed(tool, arguments).unwrap_or_else(|| {
            let outcome = self.perform_here(tool, arguments, &payload);
            self.judge(tool, outcome)
        });
        self.close_call(tool, arguments, outcome, start, call_site)
    }

    /// The steps before the tool works. It gives the text to write, and the start for the trace.
    #[inline]
    pub(super) fn open_call(
        &mut self,
        tool: &Tool,
        arguments: &Value,
        call_site: Site,
        arguments_site: Site,
    ) -> Result<(Value, Option<Instant>)> {
        self.check_budgets().at(call_site)?;
        self.check_grant(tool).at(call_site)?;
        tool.validate(arguments).at(arguments_site)?;
        self.calls().site = call_site;
        self.check_outgoing(arguments).at(call_site)?;
        let payload = self.charge(tool, arguments).at(call_site)?;
        Ok((payload, self.trace_call(tool, arguments, call_site)))
    }

    /// The outcome, if a recording gives it and not the tool.
    #[inline]
    pub(super) fn replayed(&mut self, tool: &Tool, arguments: &Value) -> Option<Result<Value>> {
        let replay = self.host.replay.as_ref().filter(|_| !crate::IS_MODULE && tool.role != Role::Log)?;
        Some(self.replay_call(replay, tool, arguments))
    }

    /// The steps once there is an outcome.
    #[inline]
    pub(super) fn close_call(
        &mut self,
        tool: &Tool,
        arguments: &Value,
        outcome: Result<Value>,
        start: Option<Instant>,
        call_site: Site,
    ) -> Result<Value> {
        self.conclude(tool, arguments, &outcome);
        self.trace_outcome(tool, start, &outcome, call_site);
        outcome.at(call_site)
    }

    pub(super) fn calls(&mut self) -> &mut Calls {
        self.calls.get_or_insert_default()
    }

    pub(super) fn secrets(&self) -> &Secrets {
        self.calls.as_ref().map_or(Secrets::NONE, |calls| &*calls.secrets)
    }

    fn check_grant(&self, tool: &Tool) -> Result<()> {
        let is_built_in = tool.perform.is_some();
        if tool.role == Role::Log || self.host.grants(tool.capability, is_built_in) {
            return Ok(());
        }
        Err(denied(tool.capability, is_built_in))
    }

    /// Counts the call and what it will write, and returns that text.
    fn charge(&mut self, tool: &Tool, arguments: &Value) -> Result<Value> {
        let (budget, calls) = (self.budget, self.calls());
        calls.count += 1;
        if calls.count > budget.tool_calls {
            return Err(Exceeded::budget("maxToolCalls", budget.tool_calls, calls.count).into());
        }
        let Some(payload) = tool.payload else { return Ok(Value::NULL) };
        let payload = payload(arguments)?;
        calls.bytes_written += payload.as_str().map_or(0, str::len) as u64;
        if calls.bytes_written > budget.bytes_written {
            return Err(Exceeded::budget("maxBytesWritten", budget.bytes_written, calls.bytes_written).into());
        }
        Ok(payload)
    }

    /// Holds the call to its scope, and lets the tool or the host's stand-in for it work on this thread.
    #[inline]
    pub(super) fn perform_here(&mut self, tool: &Tool, arguments: &Value, payload: &Value) -> Result<Value> {
        match (self.host.supplied(tool.name), tool.perform) {
            (Some(supplied), _) => {
                self.check_scope(tool, arguments, payload)?;
                let Supplied::Blocking(supplied) = supplied else { return Err(cannot_await()) };
                received(Context::of_host_tool().enter(|| supplied(arguments)))
            }
            (None, Some(perform)) => self
                .with_call(arguments, payload, |call| tool.within_scope(call).and_then(|()| perform(call))),
            (None, None) => Err(denied(tool.name, false)),
        }
    }

    #[inline]
    pub(super) fn check_scope(&mut self, tool: &Tool, arguments: &Value, payload: &Value) -> Result<()> {
        tool.check_scope.map_or(Ok(()), |check| self.with_call(arguments, payload, check))
    }

    fn with_call<T>(&mut self, arguments: &Value, payload: &Value, work: impl FnOnce(&Call<'_>) -> T) -> T {
        let (host, deadline, Calls { secrets, kept, site, .. }) = (self.host, self.deadline, &*self.calls());
        let log = |entry: &Value| {
            if let Some(listener) = &host.on_log {
                let entry = secrets.hide(entry);
                context::outside(|| listener(&entry));
            }
        };
        let leash = &Leash::default();
        work(&Call {
            arguments,
            payload,
            deadline,
            site: *site,
            grants: &host.allowed,
            kept,
            leash,
            log: &log,
        })
    }

    /// What the program sees of a tool's work. A spent budget comes first.
    #[inline]
    pub(super) fn judge(&self, tool: &Tool, outcome: Result<Value>) -> Result<Value> {
        self.check_budgets()?;
        outcome.map_err(|error| match error.code() {
            Code::Tool => tool.error(Code::Tool, format_args!("failed: {}", error.message())),
            _ => error,
        })
    }

    /// Notes a secret in the result, and then records the call.
    fn conclude(&mut self, tool: &Tool, arguments: &Value, outcome: &Result<Value>) {
        if tool.role == Role::Secret
            && arguments["secret"].as_bool() != Some(false)
            && let Some(secret) = outcome.as_ref().ok().and_then(Value::as_str)
        {
            let secrets = &mut self.calls().secrets;
            if let Some(more) = secrets.with(arguments["name"].as_str().unwrap_or_default(), secret) {
                *secrets = Arc::new(more);
                // The library must know them too, before it cuts or escapes a text for a message.
                context::attach(Arc::clone(secrets));
            }
        }
        if tool.role != Role::Log && !outcome.as_ref().is_err_and(|error| error.code() == Code::Replay) {
            self.record_call(tool, arguments, outcome);
        }
    }

    fn trace_call(&self, tool: &Tool, arguments: &Value, site: Site) -> Option<Instant> {
        if !self.is_tracing() {
            return None;
        }
        // The trace of a program in plain A0 0.5.2 must equal the reference's, which masks nothing.
        let name = Capability::EnvGet.as_str();
        let has_secrets =
            self.files.program.capabilities.contains(&name) && self.files.program.is_built_in(name);
        let arguments = if has_secrets { without_credentials(arguments) } else { arguments.clone() };
        let mode = if tool.effect { "effect" } else { "read" };
        let data = [("tool", tool.name.into()), ("args", arguments), ("mode", mode.into())];
        self.emit("tool_start", site, &without_nulls(&data));
        Some(Instant::now())
    }

    fn trace_outcome(&self, tool: &Tool, start: Option<Instant>, outcome: &Result<Value>, site: Site) {
        let Some(start) = start else { return };
        let data = [
            ("tool", tool.name.into()),
            ("outcome", if outcome.is_ok() { "ok" } else { "err" }.into()),
            ("durationMs", pace::milliseconds_since(start).into()),
            ("error", outcome.as_ref().err().map(Error::message).into()),
        ];
        self.emit("tool_end", site, &without_nulls(&data));
    }
}

/// Takes over the outcome of a host's tool.
#[inline]
pub(super) fn received(outcome: std::result::Result<Value, ToolError>) -> Result<Value> {
    let mut result = outcome.map_err(|error| Error::tool(error.message()))?;
    // The result may have been made on another thread.
    if memory::limit().is_some() {
        result.adopt()?;
    }
    Ok(result)
}

#[cold]
fn cannot_await() -> Error {
    Error::tool(
        "it is async, and this run is not. Write `a0! { async with host; … }` or `include_a0!(async mod …)`, or \
         set `Build::asynchronous(true)`, and await the run",
    )
}
