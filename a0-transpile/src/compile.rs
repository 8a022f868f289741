//! The back end's driver: from a checked program to Rust.

use crate::options::{CertainFailure, Compiled, Options};
use crate::syntax::ast;

/// Compiles a program that has passed the static checks.
pub fn compile(_program: &ast::Program, _options: &Options) -> Compiled {
    unimplemented!("the back end is being written")
}

/// The operations of a checked program that fail whenever they are reached.
pub fn certain_failures(_program: &ast::Program) -> Vec<CertainFailure> {
    Vec::new()
}
