//! `--slurp`: one run on the list of all records.

mod culprit;
mod relay;
pub mod stream;

use super::Streamed;
use super::session::Session;
use crate::__private::support::json::Projection;
use crate::__private::support::{Budget, Host, Result, Value};

/// Runs the program, and gives its exit code. Threads may be left waiting, so the process must then end.
pub fn run(session: &'static Session<'static>) -> Result<u8> {
    let flags = session.flags;
    // The streamed form has no fine-grained events.
    match session.binary.streamed.filter(|_| flags.trace.is_none()) {
        Some(streamed) => {
            // A budget is that of one run, and each thread would have one of its own.
            let is_limited = session.binary.program.has_budget || flags.budget() != Budget::new();
            let threads = if is_limited { 1 } else { flags.threads(true) };
            relay::run(session, threads, of_items(streamed.projection), Some(streamed))
        }
        None => relay::run(session, flags.threads(true), of_items(session.binary.projection), None),
    }
}

fn on_stream(session: &Session<'_>, streamed: Streamed, host: &Host<'_>) -> Result<Value> {
    (streamed.run)(host, &session.inputs.iter().collect::<Vec<_>>())
}

fn on_whole_list(session: &Session<'_>) -> Result<Value> {
    let slot = Value::from(0);
    while relay::advance()? {
        stream::stream_collect(&slot, relay::take_rows())?;
    }
    // Freeing a large input takes as long as reading it, and the process is about to end.
    let list = std::mem::ManuallyDrop::new(stream::stream_collected(&slot)?);
    (session.binary.run)(&session.host, &session.inputs_with(&list))
}

fn of_items(list: &'static Projection) -> &'static Projection {
    match list {
        Projection::Items(item) => item,
        // Only its kind is read.
        Projection::Fields([]) => list,
        _ => &Projection::All,
    }
}
