//! The back end's driver: from a checked program to Rust.

use crate::analyse::{self, Analysed, CertainFailure, Observer};
use crate::emit::options::{Compiled, Options};
use crate::ir::{self, MAIN, Projection};
use crate::lower::rust_values::{self, Plan};
use crate::lower::tree::{self, Reaches};
use crate::source::stack;
use crate::syntax::ast;
use crate::{emit, lower};

/// Compiles a program that has passed the static checks.
#[must_use]
pub fn compile(program: &ast::Program, options: &Options) -> Compiled {
    stack::with_room(|| finish(lower::lower(program, options.trace), options))
}

/// The same up to the emitter. `observe` hears the name of each pass, and the program after it.
pub fn optimise(program: &ast::Program, options: &Options, observe: &mut Observer<'_>) -> ir::Program {
    stack::with_room(|| analysed(lower::lower(program, options.trace), options, observe).program)
}

/// Compiles the program of an `a0!`, and says what the macro must supply. A future owns all that it reads.
pub fn inline(program: &ast::Program, options: &Options) -> (Compiled, Plan) {
    stack::with_room(|| {
        let mut lowered = lower::lower(program, options.trace);
        let reads = reads_of(lowered.clone()).split_off(lowered.headers.inputs.len());
        let plan = rust_values::plan(&mut lowered, reads, !options.asynchronous);
        (finish(lowered, options), plan)
    })
}

pub(super) fn finish(lowered: tree::Program, options: &Options) -> Compiled {
    emit::emit(&analysed(lowered, options, &mut |_, _| {}), options)
}

fn analysed(mut lowered: tree::Program, options: &Options, observe: &mut Observer<'_>) -> Analysed {
    let headers = &mut lowered.headers;
    (headers.is_hosted, headers.is_limited, headers.is_async) =
        (options.hosted, options.limited, options.asynchronous);
    analyse::analyse(normal_form(lowered), options.optimise, observe)
}

fn normal_form(mut lowered: tree::Program) -> ir::Program {
    lower::long_bodies::split(&mut lowered);
    lower::normalise(lowered, false)
}

/// What a checked program reads of each input.
#[must_use]
pub fn reads(program: &ast::Program) -> Vec<Projection> {
    stack::with_room(|| reads_of(lower::lower(program, false)))
}

/// A host may count rounds, and a loop that counts reads its list even if nothing uses its result.
fn reads_of(mut lowered: tree::Program) -> Vec<Projection> {
    lowered.headers.is_hosted = true;
    analyse::infer(&mut normal_form(lowered), &mut |_, _| {})
}

/// Whether a checked program can reach a tool, as it is written. No analysis changes the answer.
pub fn calls_a_tool(program: &ast::Program) -> bool {
    stack::with_room(|| Reaches::of(&lower::lower(program, false).functions).of_function(MAIN).calls_a_tool)
}

/// The operations of a checked program that fail whenever they are reached.
pub fn certain_failures(program: &ast::Program) -> Vec<CertainFailure> {
    stack::with_room(|| analyse::certain_failures(normal_form(lower::lower(program, false))))
}

/// The updates in the loops of a checked program that may copy what they update.
pub fn copies(program: &ast::Program) -> Vec<analyse::Copying> {
    stack::with_room(|| {
        analyse::analyse(normal_form(lower::lower(program, false)), true, &mut |_, _| {}).copies
    })
}
