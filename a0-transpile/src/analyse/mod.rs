//! The analyses, which decide at compile time what an interpreter would find out on every run.

mod facts;
mod ownership;
mod reshape;
mod streaming;
mod types;

pub use facts::certain_failures::{CertainFailure, certain_failures};
pub use facts::effects::is_safe_divisor;
pub use ownership::{Usage, Usages};
pub use streaming::{Obstacle, Reason, stream_input};

use crate::ir::{Program, Projection, call_graph};
use facts::fields_read;
use reshape::{base_cases, boxed_records, dead_code, index_paths, long_bodies, loop_chains};

/// A typed program, ready to emit.
pub struct Analysed {
    pub program: Program,
    /// How each function holds its variables.
    pub usages: Vec<Usages>,
    /// What the program reads of its first input.
    pub projection: Projection,
}

/// With `optimise` off, every value is a `Value`, nothing is moved, and each loop runs alone.
pub fn analyse(mut program: Program, optimise: bool) -> Analysed {
    let mut projection = Projection::All;
    // It moves the check on depth, so both forms have it.
    call_graph::find_cycles(&mut program.functions);
    base_cases::split_off(&mut program.functions);
    if optimise {
        call_graph::find_cycles(&mut program.functions);
        projection = fields_read::narrow_reads(&mut program);
        index_paths::expose_index_paths(&mut program);
        boxed_records::keep_records_whole(&mut program.functions);
        program.functions.iter_mut().for_each(|function| loop_chains::feed_loops(&mut function.body));
    }
    long_bodies::split(&mut program);
    call_graph::find_cycles(&mut program.functions);
    types::infer(&mut program, optimise);
    base_cases::settle(&mut program.functions);
    program.functions.iter_mut().for_each(|function| dead_code::prune(&mut function.body));
    let usages = ownership::decide(&mut program, optimise);
    Analysed { program, usages, projection }
}
