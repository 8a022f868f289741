//! A0 inside Rust: the macros and `Build`, under a host.

mod asynchronous;
mod built;
mod calls;
mod capabilities;
mod forms;
mod hosts;
mod hygiene;
mod limits;
mod misfits;
mod modules;
mod names;
mod operators;
mod rust_types;
mod splices;
mod visits;

use a0_runtime::{Error, Value};

/// A result as compact JSON, or its error's code.
fn shown(result: Result<Value, Error>) -> String {
    result.map_or_else(|error| error.code().to_string(), |value| value.to_string())
}
