//! The one step of a call that differs in an async run: waiting for the tool.

use super::{AsyncRun, Later, timer, worker};
use crate::context::Context;
use crate::error::{Result, Site};
use crate::host::{AsyncTool, Supplied, ToolFuture};
use crate::run::call::received;
use crate::tools::{Call, Tool, Wait};
use crate::value::Value;
use std::future::poll_fn;
use std::time::Instant;

impl AsyncRun<'_> {
    /// As [`Run::call`](crate::run::Run::call).
    pub fn call<'r>(
        &'r mut self,
        tool: &'r Tool,
        arguments: &'r Value,
        call_site: Site,
        arguments_site: Site,
    ) -> Later<'r, Value> {
        Box::pin(async move {
            let (payload, start) = self.open_call(tool, arguments, call_site, arguments_site)?;
            let outcome = if let Some(replayed) = self.replayed(tool, arguments) {
                replayed
            } else {
                let outcome = self.perform(tool, arguments, &payload).await;
                self.find_floor();
                self.judge(tool, outcome)
            };
            self.close_call(tool, arguments, outcome, start, call_site)
        })
    }

    async fn perform(&mut self, tool: &Tool, arguments: &Value, payload: &Value) -> Result<Value> {
        let (host, deadline, site) = (self.host, self.deadline, self.calls().site);
        match (host.supplied(tool.name), tool.wait, tool.perform) {
            (Some(Supplied::Async(supplied)), ..) => {
                self.check_scope(tool, arguments, payload)?;
                timer::within(deadline, ask_host(&**supplied, arguments)).await
            }
            (None, Wait::Clock(duration), _) => {
                let end = Instant::now().checked_add(duration(arguments));
                timer::within(deadline, timer::sleep_until(end)).await.map(|()| Value::NULL)
            }
            (None, Wait::System, Some(perform)) => {
                let (tool, arguments, payload) = (*tool, arguments.clone(), payload.clone());
                let (grants, kept) = (host.allowed.clone(), std::mem::take(&mut self.calls().kept));
                let work = worker::on_thread(move |leash| {
                    let (arguments, payload, grants) = (&arguments, &payload, &grants);
                    let call =
                        Call { arguments, payload, deadline, site, grants, kept: &kept, leash, log: &|_| {} };
                    (tool.within_scope(&call).and_then(|()| perform(&call)), kept)
                });
                let outcome;
                (outcome, self.calls().kept) = work.await?;
                outcome
            }
            _ => self.perform_here(tool, arguments, payload),
        }
    }
}

/// The future of a host's tool, which is made, polled and dropped outside the run's budgets.
struct Outside<'a> {
    future: Option<ToolFuture<'a>>,
    context: Context,
}

impl<'a> Outside<'a> {
    fn enter<T>(&mut self, work: impl FnOnce(&mut Option<ToolFuture<'a>>) -> T) -> T {
        self.context.enter(|| work(&mut self.future))
    }
}

impl Drop for Outside<'_> {
    fn drop(&mut self) {
        self.enter(|future| *future = None);
    }
}

async fn ask_host(tool: &dyn AsyncTool, arguments: &Value) -> Result<Value> {
    let mut outside = Outside { future: None, context: Context::of_host_tool() };
    let outcome = poll_fn(|context| {
        outside.enter(|future| {
            future.get_or_insert_with(|| tool.start(arguments.clone())).as_mut().poll(context)
        })
    })
    .await;
    drop(outside);
    received(outcome)
}
