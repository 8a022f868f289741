//! Runs the intermediate representation after any pass, so that a test of the optimiser need not wait for rustc.
//!
//! It holds every value as a `Value`, and leaves operators and the library to the runtime. As it runs, it checks what
//! the passes so far have claimed: types, layouts, statements that cannot fail, and moves.

mod facts;
mod library;
mod machine;
mod moved;
mod observation;
mod operations;
#[cfg(test)]
mod tests;

pub use operations::project;

use crate::passes::Snapshot;
use a0_runtime::{__private as rt, Budget, Error, Host, Value};
use a0_transpile::__private::ir::{Function, Headers, MAIN, Operation, Statement, Variable};
use machine::Machine;
use observation::Log;
use std::cell::RefCell;
use std::collections::BTreeSet;

/// A run that needs more memory is skipped.
const MEMORY: u64 = 1 << 20;

/// So is one that takes more milliseconds, as a single comparison of values with many shared parts can.
const TIME: u64 = 2000;

/// How a run has ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    /// It has reached its end, and this is all that the world has seen of it.
    Finished(String),
    /// The same for one that ends with an error.
    Failed(String),
    /// It has used up its steps.
    OutOfSteps,
    /// It has met a limit on size, depth or time, which the optimiser need not preserve, or a built-in tool.
    Limited,
    /// Something that the compiler has claimed is false.
    Fault(String),
}

/// Why a block has not reached its exit.
enum Stop {
    /// A block inside it has jumped further out.
    Jump(Variable, Value),
    Error(Error),
    Steps,
    Limit,
    Fault(String),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        if is_limit(&error) { Self::Limit } else { Self::Error(error) }
    }
}

impl Stop {
    /// Makes a fault name the innermost statement around it.
    fn within(self, statement: &Statement) -> Self {
        let Self::Fault(fault) = &self else { return self };
        if fault.contains('\n') {
            return self;
        }
        let operation = match &statement.operation {
            Operation::Builtin(function) => function.name.to_owned(),
            operation => format!("{operation:?}"),
        };
        Self::Fault(format!("{fault}\nat {operation:.80}, site {:?}", statement.site))
    }
}

fn is_limit(error: &Error) -> bool {
    match error.code().as_str() {
        "E_BUDGET" => ["timeMs", "maxMemoryBytes"].iter().any(|budget| error.message().contains(budget)),
        code => code == "E_LIMIT",
    }
}

/// A program that is ready to run. It may call the host's tool `probe.echo`, but no built-in tool.
pub struct Evaluator<'a> {
    snapshot: &'a Snapshot,
    /// For each function, the place in its frame of each variable, and the size of that frame.
    slots: Vec<(Vec<usize>, usize)>,
    description: rt::Program,
    is_traced: bool,
}

impl<'a> Evaluator<'a> {
    /// The program must have passed [`verify`](crate::verify). If it `is_traced`, its trace is observed too.
    #[must_use]
    pub fn new(snapshot: &'a Snapshot, is_traced: bool) -> Self {
        let slots = snapshot.program.functions.iter().map(slots).collect();
        Self { snapshot, slots, description: description(&snapshot.program.headers), is_traced }
    }

    /// Runs it for at most this many statements and rounds. Deep recursion needs a stack of some megabytes.
    #[must_use]
    pub fn run(&self, inputs: &[Value], budget: Budget, steps: u64) -> Ending {
        let log = Log::new(self.snapshot.program.headers.is_hosted);
        let host = Host::new()
            .budget(budget.max_memory_bytes(MEMORY).time_ms(TIME))
            .on_evidence(|evidence| log.note("evidence", evidence))
            .tool("probe.echo", |arguments: &Value| {
                log.note("call", arguments);
                Ok(arguments["value"].clone())
            });
        let host = if self.is_traced { host.on_trace(|event| log.note("trace", event)) } else { host };
        let mut early = None;
        let result = rt::execute(&host, &self.description, |run| {
            early = Some(match Machine::new(self, run, steps).call(MAIN, inputs.to_vec()) {
                Ok(value) => return Ok(value),
                Err(Stop::Error(error)) => return Err(error),
                Err(Stop::Steps) => Ending::OutOfSteps,
                Err(Stop::Limit) => Ending::Limited,
                Err(Stop::Fault(fault)) => Ending::Fault(fault),
                Err(Stop::Jump(..)) => Ending::Fault("a jump leaves its function".into()),
            });
            Ok(Value::NULL)
        });
        drop(host);
        early.unwrap_or_else(|| match &result {
            Err(error) if is_limit(error) => Ending::Limited,
            Err(error) if error.code().as_str() != "E_CHECK" => Ending::Failed(log.end(&result)),
            _ => Ending::Finished(log.end(&result)),
        })
    }
}

fn slots(function: &Function) -> (Vec<usize>, usize) {
    let mut defined = Vec::new();
    function.body.each_block(&mut |block| {
        defined.extend(block.parameters.iter().map(|parameter| parameter.index()));
        defined.extend(block.statements.iter().map(|statement| statement.variable.index()));
    });
    let mut slots = vec![usize::MAX; defined.iter().max().map_or(0, |last| last + 1)];
    defined.iter().enumerate().for_each(|(slot, &index)| slots[index] = slot);
    (slots, defined.len())
}

/// The runtime expects a static, so the few words of the headers are leaked.
fn description(headers: &Headers) -> rt::Program {
    let budget = headers.budget.iter().flatten().map(|(name, limit)| (interned(name), *limit));
    rt::Program {
        file: "main.a0",
        site: headers.site,
        capabilities: headers.capabilities.iter().map(|name| interned(name)).collect::<Vec<_>>().leak(),
        host_tools: headers.tools.iter().map(|(name, _)| interned(name)).collect::<Vec<_>>().leak(),
        capability_site: headers.capability_site,
        budget: budget.collect::<Vec<_>>().leak(),
        has_budget: headers.budget.is_some(),
        modules: &[],
        is_inline: false,
    }
}

/// A text that lasts, as the names in generated code do.
fn interned(text: &str) -> &'static str {
    thread_local!(static KNOWN: RefCell<BTreeSet<&'static str>> = RefCell::default());
    KNOWN.with_borrow_mut(|known| {
        let lasting = known.get(text).copied().unwrap_or_else(|| text.to_owned().leak());
        known.insert(lasting);
        lasting
    })
}
