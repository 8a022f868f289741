//! The analyses, which decide at compile time what an interpreter would find out on every run.

mod base_cases;
mod calls;
mod defer;
mod effects;
mod failures;
mod feed;
mod infer;
mod ownership;
mod paths;
mod projection;
mod prune;
mod split;
mod whole;

pub use calls::callees_first;
pub use effects::is_safe_divisor;
pub use failures::{CertainFailure, certain_failures};
pub use ownership::{Usage, Usages};

use crate::ir::{Program, Projection};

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
    calls::find_cycles(&mut program.functions);
    base_cases::split_off(&mut program.functions);
    if optimise {
        calls::find_cycles(&mut program.functions);
        projection = projection::narrow_reads(&mut program);
        paths::expose_index_paths(&mut program);
        whole::keep_records_whole(&mut program.functions);
        program.functions.iter_mut().for_each(|function| feed::feed_loops(&mut function.body));
    }
    split::split(&mut program);
    calls::find_cycles(&mut program.functions);
    infer::infer(&mut program, optimise);
    base_cases::settle(&mut program.functions);
    program.functions.iter_mut().for_each(|function| prune::prune(&mut function.body));
    let usages = ownership::decide(&mut program, optimise);
    Analysed { program, usages, projection }
}
