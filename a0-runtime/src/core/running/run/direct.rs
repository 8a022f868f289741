//! The way in for a small rule, which would spend most of its time on starting a run.

use super::{Program, execute};
use crate::context;
use crate::error::{Error, Result};
use crate::host::Host;
use crate::value::Value;

/// [`execute`], for a program with no capability and no budget, whose `body` takes no run. It `is_alone` if it
/// uses nothing of a context.
///
/// # Errors
/// As [`execute`].
#[expect(clippy::inline_always, reason = "most callers have a new host, which decides the test")]
#[inline(always)]
pub fn execute_directly(
    host: &Host<'_>,
    program: &Program,
    is_alone: bool,
    body: impl FnOnce() -> Result<Value>,
) -> Result<Value> {
    if host.budget.needs_polling() || host.on_trace.is_some() || host.replay.is_some() {
        return execute(host, program, move |_| body());
    }
    let result = if is_alone { body() } else { context::outside(body) };
    let file = host.file;
    result.map_err(|error| placed(error, program, file))
}

#[cold]
fn placed(error: Error, program: &Program, file: Option<&str>) -> Error {
    error.in_files(program.files(file))
}
