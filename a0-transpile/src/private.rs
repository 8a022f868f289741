//! What the `a0` command, the macros and the tests need. It changes with every version.

pub use crate::check::system::{host_tools, refuse_built_in_capabilities};
pub use crate::check::{check, lacking};
pub use crate::diagnostic::{Diagnostic, list_expected_tokens, nearest, pretty, to_json};
pub use crate::driver::compile::{compile, optimise, reads};
pub use crate::driver::folders::{is_program, programs_in};
pub use crate::driver::guards::{guarded, requirements};
pub use crate::driver::imports::{Origin, link};
pub use crate::driver::module::runnable;
pub use crate::driver::one_liner::{OneLiner, discarded_statements};
pub use crate::driver::streamed::{compile_streamed, slurp_warnings};
pub use crate::driver::warnings::{copy_warnings, run_warnings, warnings};
pub use crate::emit::executable::{Executable, Reading, Slurp};
pub use crate::emit::options::{Compiled, Options};
pub use crate::emit::print::print;
pub use crate::emit::wasm::rule_items;
pub use crate::format::format_source;
#[cfg(feature = "cli")]
pub use crate::lsp::serve;
pub use crate::macros::{expand_include, expand_inline, field_name, field_number};
pub use crate::source::{LARGEST_SOURCE, Source};
pub use crate::syntax::{ast, parse};

/// The intermediate representation.
pub mod ir {
    pub use crate::ir::*;
}

/// The tables of functions and tools.
pub mod builtins {
    pub use crate::builtins::*;
}
