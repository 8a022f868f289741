//! What the language provides: the tables that the checks, the analyses and the manual all read.
#![allow(missing_docs, reason = "public only to our own crates")]

mod functions;
mod kinds;
mod tools;

pub use functions::{
    Cost, FAMILIES, Failure, Function, Parameter, Prepared, Primitive, Returns, function, functions,
    piped_parameter,
};
pub(crate) use functions::{declaring, internal};

pub use kinds::Kinds;
pub use tools::{TOOLS, Tool, capabilities, tool};

/// The arguments of `assert` and `check`.
pub const EVIDENCE_ARGUMENTS: [&str; 3] = ["that", "msg", "details"];
