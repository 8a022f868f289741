//! The back end's driver: from a checked program to Rust.

use crate::analyse::rust_values::{self, Plan};
use crate::analyse::{CertainFailure, Reaches};
use crate::emit::options::{Compiled, Options};
use crate::ir::{MAIN, Projection};
use crate::source::stack;
use crate::syntax::ast;
use crate::{analyse, emit, lower};

/// Compiles a program that has passed the static checks.
#[must_use]
pub fn compile(program: &ast::Program, options: &Options) -> Compiled {
    stack::with_room(|| {
        let lowered = lower::lower(program, options.trace);
        let analysed = analyse::analyse(lowered, options.optimise, options.hosted);
        emit::emit(&analysed, options)
    })
}

/// Compiles the program of an `a0!`, and says what the macro must supply. A future owns all that it reads.
pub fn inline(program: &ast::Program, options: &Options) -> (Compiled, Plan) {
    stack::with_room(|| {
        let mut lowered = lower::lower(program, options.trace);
        let plan = rust_values::plan(&mut lowered, !options.asynchronous);
        (emit::emit(&analyse::analyse(lowered, options.optimise, options.hosted), options), plan)
    })
}

/// What a checked program reads of each input.
pub fn reads(program: &ast::Program) -> Vec<Projection> {
    stack::with_room(|| analyse::read_of_inputs(&mut lower::lower(program, false)))
}

/// Whether a checked program can reach a tool, as it is written. No analysis changes the answer.
pub fn calls_a_tool(program: &ast::Program) -> bool {
    stack::with_room(|| Reaches::of(&lower::lower(program, false).functions).of_function(MAIN).calls_a_tool)
}

/// The operations of a checked program that fail whenever they are reached.
pub fn certain_failures(program: &ast::Program) -> Vec<CertainFailure> {
    stack::with_room(|| {
        analyse::certain_failures(&analyse::analyse(lower::lower(program, false), true, false).program)
    })
}

/// The updates in the loops of a checked program that may copy what they update.
pub fn copies(program: &ast::Program) -> Vec<analyse::Copying> {
    stack::with_room(|| analyse::analyse(lower::lower(program, false), true, false).copies)
}
