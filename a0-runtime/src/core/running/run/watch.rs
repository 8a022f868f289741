//! What a run needs beside its state when it has a budget, a trace or a replay, or is async.

use super::alarm::Alarm;
use super::{Program, Run, stack};
use crate::context::clock::Instant;
use crate::context::pace::Deadline;
use crate::context::{Account, Context};
use crate::error::Result;
use crate::host::{Budget, Host};
use crate::value::Value;
use std::sync::Arc;
use std::sync::atomic::AtomicUsize;

/// The budgets and the clock of a run.
pub struct Watch {
    budget: Budget,
    start: Option<Instant>,
    deadline: Option<Deadline>,
    floor: usize,
    _alarm: Option<Alarm>,
    signal: Arc<AtomicUsize>,
}

impl Watch {
    #[inline]
    pub fn start(host: &Host<'_>, program: &Program) -> Result<Self> {
        let budget = host.budget.tightened(Budget::from_header(program.budget));
        let is_timed = budget.time_ms != Budget::UNLIMITED;
        // Reading the clock takes as long as a small rule does.
        let start = (is_timed || host.on_trace.is_some()).then(Instant::now);
        let deadline = start.filter(|_| is_timed).map(|start| Deadline { start, limit_ms: budget.time_ms });
        let deadline =
            deadline.into_iter().chain(host.deadline).min_by_key(|each| (each.end().is_none(), each.end()));
        let floor = stack::floor();
        let signal = Arc::new(AtomicUsize::new(floor));
        let alarm =
            deadline.and_then(Deadline::end).map(|end| Alarm::set(end, signal.clone())).transpose()?;
        Ok(Self { budget, start, deadline, floor, _alarm: alarm, signal })
    }

    /// The context in which the run must work.
    #[inline]
    pub fn context(&self) -> Context {
        let limit = self.budget.memory_bytes;
        let account =
            (limit != Budget::UNLIMITED).then(|| Account::open(limit, Some(Arc::clone(&self.signal))));
        Context::new(self.deadline, account)
    }

    #[inline]
    pub fn run<'a>(&'a self, host: &'a Host<'a>, program: &'a Program) -> Run<'a> {
        let Self { budget, deadline, floor, .. } = *self;
        Run { budget, deadline, ..Run::new(host, program, &self.signal, floor) }
    }

    /// What comes of `run`, whose body gave `result`.
    #[inline]
    pub fn end(&self, run: &Run<'_>, result: Result<Value>) -> Result<Value> {
        let site = run.files.program.site;
        let result = match result {
            Ok(value) => run
                .check_budgets()
                .and_then(|()| run.check_outgoing(&value))
                .and_then(|()| run.check_replayed())
                .map(|()| value)
                .map_err(|error| error.placed(site)),
            Err(error) => Err(run.true_cause(error).unwrap_or_else(|fatal| fatal)),
        };
        if let Err(error) = &result {
            run.trace_budget(error, site);
        }
        run.trace_end(site, self.start, result.as_ref().err());
        run.verdict(result)
    }
}
