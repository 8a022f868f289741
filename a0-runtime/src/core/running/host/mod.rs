//! What a run may do, and who hears of it.

mod budget;
mod capability;
pub(crate) mod grants;
pub(crate) mod policy;
pub(crate) mod replay;
mod supplied;

pub use budget::Budget;
pub use capability::Capability;
pub use supplied::ToolError;
pub(crate) use supplied::*;

use crate::context::pace::Deadline;
use crate::error::{Code, Error};
use crate::value::Value;
use grants::{Grant, Grants};
use replay::Replay;
use std::fmt;
use std::marker::PhantomData;
use std::path::Path;

type Listener<'a> = dyn Fn(&Value) + Send + Sync + 'a;

/// Grants capabilities, supplies tools, sets budgets and listens to runs.
///
/// A new host allows nothing. One host can serve any number of runs, on any number of threads;
/// each run has budgets and evidence of its own.
///
/// ```
/// use a0_runtime::{Budget, Capability, Host, Value};
///
/// let prices = [("tea", 3), ("cake", 5)];
/// let host = Host::new()
///     .allow(Capability::FsRead)
///     .budget(Budget::new().time_ms(500).max_iterations(100_000))
///     .tool("shop.price", |arguments: &Value| {
///         let item = arguments["item"].as_str().ok_or("`item` must be a string")?;
///         Ok(prices.iter().find(|(name, _)| *name == item).map(|(_, price)| *price).into())
///     })
///     .on_evidence(|evidence| println!("{evidence:?}"));
/// ```
#[derive(Default)]
pub struct Host<'a> {
    pub(crate) allowed: Grants,
    tools: Vec<(String, Supplied<'a>)>,
    pub(crate) budget: Budget,
    pub(crate) on_evidence: Option<Box<Listener<'a>>>,
    pub(crate) on_trace: Option<Box<Listener<'a>>>,
    pub(crate) on_log: Option<Box<Listener<'a>>>,
    pub(crate) on_record: Option<Box<Listener<'a>>>,
    #[doc(hidden)]
    pub replay: Option<Replay>,
    /// The name for spans, in place of the one that the program was compiled with.
    #[doc(hidden)]
    pub file: Option<&'a str>,
    /// The time budget of a binary, whose clock has run since before its input was read.
    #[doc(hidden)]
    pub deadline: Option<Deadline>,
}

impl<'a> Host<'a> {
    /// A host that allows nothing.
    #[must_use]
    #[inline]
    pub const fn new() -> Self {
        Self {
            allowed: Grants::NONE,
            tools: Vec::new(),
            budget: Budget::new(),
            on_evidence: None,
            on_trace: None,
            on_log: None,
            on_record: None,
            replay: None,
            file: None,
            deadline: None,
        }
    }

    /// Allows programs that declare `capability`.
    #[must_use]
    pub fn allow(mut self, capability: Capability) -> Self {
        self.allowed.add(capability.into(), Path::new(""));
        self
    }

    /// Allows a capability as a policy spells it: whole, or a part of it as `CAPABILITY:SCOPE`. Grants add up.
    ///
    /// What a path or a program's name means is settled now, from the working directory and `PATH`.
    ///
    /// ```
    /// let host = a0_runtime::Host::new().grant("fs.read:./data")?.grant("http.get:*.example.com")?;
    /// # Ok::<(), a0_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    /// `E_POLICY` if `grant` names no capability, or a scope that it cannot have.
    pub fn grant(mut self, grant: &str) -> Result<Self, Error> {
        self.allowed
            .add(Grant::parse(grant).map_err(|fault| Error::new(Code::Policy, fault))?, Path::new(""));
        Ok(self)
    }

    /// Supplies a tool that programs declare in their `tools` header, and grants its capability.
    ///
    /// The name of a built-in tool replaces that tool, which is useful in tests. Its capability
    /// must still be [allowed](Self::allow), and its arguments and scope are checked as usual.
    ///
    /// A time budget cannot interrupt `tool`: the run ends as soon as it returns.
    #[must_use]
    pub fn tool(
        self,
        name: impl Into<String>,
        tool: impl Fn(&Value) -> Result<Value, ToolError> + Send + Sync + 'a,
    ) -> Self {
        self.supply(name.into(), Supplied::Blocking(Box::new(tool)))
    }

    /// The same as [`tool`](Self::tool), for one that awaits. Only an async run can call it: any other gets `E_TOOL`.
    ///
    /// Its future is dropped when the run's time is up, or when the run is dropped.
    ///
    /// ```
    /// use a0_runtime::{Host, Value};
    ///
    /// async fn count(item: &str) -> std::io::Result<u32> {
    ///     // Asks a database.
    /// #   Ok(3)
    /// }
    ///
    /// let host = Host::new().async_tool("stock.count", |arguments: Value| async move {
    ///     let item = arguments["item"].as_str().ok_or("`item` must be a string")?;
    ///     Ok(count(item).await?.into())
    /// });
    /// ```
    #[must_use]
    pub fn async_tool<F>(self, name: impl Into<String>, tool: impl Fn(Value) -> F + Send + Sync + 'a) -> Self
    where
        F: Future<Output = Result<Value, ToolError>> + Send + 'a,
    {
        self.supply(name.into(), Supplied::Async(Box::new((tool, PhantomData))))
    }

    #[inline]
    fn supply(mut self, name: String, tool: Supplied<'a>) -> Self {
        self.tools.retain(|(known, _)| *known != name);
        self.tools.push((name, tool));
        self
    }

    /// Limits every run, whether or not its program has a `budget`. Of two limits, the lower holds.
    #[must_use]
    pub fn budget(mut self, budget: Budget) -> Self {
        self.budget = self.budget.tightened(budget);
        self
    }

    /// Calls `listener` with the record `{ kind, ok, msg, span, details? }` of each `assert` and
    /// `check`, as it runs. It replaces any earlier listener.
    #[must_use]
    pub fn on_evidence(mut self, listener: impl Fn(&Value) + Send + Sync + 'a) -> Self {
        self.on_evidence = Some(Box::new(listener));
        self
    }

    /// Calls `listener` with the record `{ ts, runId, event, span, data? }` of each trace event.
    /// It replaces any earlier listener.
    ///
    /// Every program reports its start and end, tools, evidence and budgets. Statements, calls and
    /// loops are reported by a program that was compiled with `Build::trace(true)`.
    #[must_use]
    pub fn on_trace(mut self, listener: impl Fn(&Value) + Send + Sync + 'a) -> Self {
        self.on_trace = Some(Box::new(listener));
        self
    }

    /// Calls `listener` with the record `{ message, data? }` of each `log.write`. It replaces any earlier listener.
    #[must_use]
    pub fn on_log(mut self, listener: impl Fn(&Value) + Send + Sync + 'a) -> Self {
        self.on_log = Some(Box::new(listener));
        self
    }

    /// Calls `listener` with the record `{ tool, args, result }` or `{ tool, args, error }` of each call of a
    /// tool but `log.write`. Written one a line, they are a recording for [`replay`](Self::replay).
    #[must_use]
    pub fn on_record(mut self, listener: impl Fn(&Value) + Send + Sync + 'a) -> Self {
        self.on_record = Some(Box::new(listener));
        self
    }

    /// Answers the calls of each run from `recording`, in order. No tool runs, so none needs a grant.
    ///
    /// A run that makes another call, or leaves one out, ends with `E_REPLAY`.
    ///
    /// # Errors
    /// `E_REPLAY` if a line of `recording` is malformed.
    pub fn replay(mut self, recording: &str) -> Result<Self, Error> {
        self.replay = Some(Replay::parse(recording)?);
        Ok(self)
    }

    /// Whether the capability `name` is granted, at least in part: a built-in one by a grant, any other by its tool.
    #[doc(hidden)]
    #[must_use]
    pub fn grants(&self, name: &str, is_built_in: bool) -> bool {
        self.replay.is_some()
            || match Capability::from_name(name).filter(|_| is_built_in) {
                Some(capability) => self.allowed.has_any(capability),
                None => self.supplied(name).is_some(),
            }
    }

    pub(crate) fn supplied(&self, name: &str) -> Option<&Supplied<'a>> {
        self.tools.iter().find(|(known, _)| known == name).map(|(_, tool)| tool)
    }
}

impl fmt::Debug for Host<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let allowed: Vec<_> = Capability::ALL.iter().filter(|each| self.allowed.has_any(**each)).collect();
        let tools: Vec<_> = self.tools.iter().map(|(name, _)| name).collect();
        formatter
            .debug_struct("Host")
            .field("allowed", &allowed)
            .field("tools", &tools)
            .field("budget", &self.budget)
            .finish_non_exhaustive()
    }
}
