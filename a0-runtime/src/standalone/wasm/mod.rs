//! The entry of a WebAssembly module, as `binary` is that of a command. docs/webassembly.md describes the interface.

mod exchange;
mod request;

pub use exchange::reserve;

use crate::error::{Error, Result};
use crate::formats::report::Report;
use crate::host::Host;
use crate::json::{self, Layout};
use crate::run::Program;
use crate::value::Value;

/// The version of the interface. It rises only with a change that would break a host.
pub const INTERFACE: u32 = 1;

/// A program, as its module describes it.
#[derive(Debug)]
pub struct Rule {
    /// What it declares.
    pub program: &'static Program,
    /// The names of its `input` header.
    pub inputs: &'static [&'static str],
    /// Runs it with a value for each input.
    pub run: fn(&Host<'_>, &[&Value]) -> Result<Value>,
}

/// Defines the exports of a module that runs `$rule`.
#[doc(hidden)]
#[macro_export]
macro_rules! __export_rule {
    ($rule:expr) => {
        #[unsafe(no_mangle)]
        extern "C" fn a0_interface() -> u32 {
            $crate::__private::wasm::INTERFACE
        }

        #[unsafe(no_mangle)]
        extern "C" fn a0_reserve(length: usize) -> *mut u8 {
            $crate::__private::wasm::reserve(length)
        }

        #[unsafe(no_mangle)]
        extern "C" fn a0_run() -> *const u8 {
            $rule.answer()
        }
    };
}

pub use __export_rule as export_rule;

impl Rule {
    /// Runs the request that the host has written, and gives the address of the reply.
    #[must_use]
    pub fn answer(&self) -> *const u8 {
        let outcome = exchange::receive("the request").and_then(|request| {
            let inputs: Vec<&Value> = self.inputs.iter().map(|&name| &request["inputs"][name]).collect();
            (self.run)(&request::host(&request, self.program)?, &inputs)
        });
        let reply =
            outcome.map_or_else(|error| failure(&error), |value| Value::from_iter([("value", value)]));
        exchange::reply(|text| {
            if let Err(error) = json::append(text, &reply, Layout::Compact) {
                _ = json::append(text, &failure(&error), Layout::Compact);
            }
        })
    }
}

fn failure(error: &Error) -> Value {
    let report = ("error", Report::from(error).to_value());
    match error.value() {
        Some(value) => {
            let evidence = error.evidence().iter().cloned().collect();
            Value::from_iter([report, ("value", value.clone()), ("evidence", evidence)])
        }
        None => Value::from_iter([report]),
    }
}
