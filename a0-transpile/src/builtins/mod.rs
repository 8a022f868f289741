//! What the language provides: the tables that the checks, the analyses and the manual all read.
#![allow(missing_docs, reason = "public only to our own crates")]

mod functions;
mod kinds;
mod tools;

pub(crate) use functions::internal;
pub use functions::{
    FAMILIES, Failure, Function, Parameter, Prepared, Returns, function, functions, piped_parameter,
};

pub use kinds::Kinds;
pub use tools::{TOOLS, Tool, capabilities, tool};

/// The arguments of `assert` and `check`.
pub const EVIDENCE_ARGUMENTS: [&str; 3] = ["that", "msg", "details"];
