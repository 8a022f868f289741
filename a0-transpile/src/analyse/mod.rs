//! The analyses, which decide at compile time what an interpreter would find out on every run.

mod facts;
mod ownership;
mod reshape;
pub mod rust_values;
mod streaming;
mod types;

pub use facts::certain_failures::{CertainFailure, certain_failures};
pub use facts::effects::is_safe_divisor;
pub use facts::fields_read::of_inputs as read_of_inputs;
pub use facts::reach::Reaches;
#[cfg(feature = "cli")]
pub use facts::variable_types::variable_types;
pub use ownership::{Copying, Usage, Usages};
pub use streaming::{Obstacle, Reason, stream_input};

use crate::ir::{Function, Program, Projection, call_graph};
use facts::fields_read;
use reshape::{
    attempted_updates, base_cases, boxed_records, constants, dead_code, index_paths, inlining, invariants,
    long_bodies, loop_chains, regions, sharing, struct_members,
};

/// A typed program, ready to emit.
pub struct Analysed {
    pub program: Program,
    /// How each function holds its variables.
    pub usages: Vec<Usages>,
    /// What the program reads of its first input.
    pub projection: Projection,
    /// The updates in loops that may copy what they update.
    pub copies: Vec<Copying>,
}

/// With `optimise` off, every value is a `Value`, nothing is moved, and each loop runs alone.
/// A program that `is_hosted` may get a budget from its host, which can also see the sign of a zero.
pub fn analyse(mut program: Program, optimise: bool, is_hosted: bool) -> Analysed {
    program.headers.is_hosted = is_hosted;
    call_graph::find_cycles(&mut program.functions);
    // It moves the check on depth, so both forms have it.
    base_cases::split_off(&mut program.functions);
    let projection = if optimise { fields_read::narrow_reads(&mut program) } else { Projection::All };
    if optimise {
        reshape(&mut program);
    }
    program.functions = optimise
        .then(|| typed_on_guesses(&mut program))
        .flatten()
        .unwrap_or_else(|| typed(&mut program, optimise));
    if optimise {
        invariants::lift(&mut program);
    }
    let (usages, copies) = ownership::decide(&mut program, optimise);
    Analysed { program, usages, projection, copies }
}

fn reshape(program: &mut Program) {
    inlining::inline(program);
    constants::propagate(&mut program.functions);
    for Function { body, .. } in &mut program.functions {
        loop_chains::feed_loops(body);
        inlining::flatten(body, &mut program.variables);
        attempted_updates::test_in_branches(body, &mut program.variables);
        index_paths::move_to_uses(body, &mut program.variables);
    }
    sharing::share(program);
    boxed_records::keep_records_whole(&mut program.functions);
}

fn typed(program: &mut Program, optimise: bool) -> Vec<Function> {
    long_bodies::split(program);
    let mut functions = types::infer(program, optimise);
    base_cases::settle(&mut functions);
    struct_members::split(&mut functions, &mut program.variables);
    for function in &mut functions {
        dead_code::prune(&mut function.body);
    }
    functions
}

/// The same with a copy that guesses, if that pays. The program's functions stay as they are.
fn typed_on_guesses(program: &mut Program) -> Option<Vec<Function>> {
    // A copy that guesses does not count its rounds.
    if program.headers.limits("maxIterations") {
        return None;
    }
    let source = program.functions.clone();
    let functions = regions::outline(program, ownership::updating).then(|| typed(program, true));
    program.functions = source;
    functions.filter(|functions| regions::pay_off(functions))
}
