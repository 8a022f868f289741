//! Ownership: borrow to read, move on last use, and take the part that is about to be replaced.
//! An update then finds its value unshared, and works in place.

mod delay;
mod demand;
mod liveness;
mod moves;
mod places;

use crate::ir::{MAIN, Passing, Program, Variable};
use std::collections::HashMap;

/// How generated code holds a variable.
#[derive(Clone, Copy, Debug, Default)]
pub struct Usage {
    pub borrowed: bool,
    pub mutable: bool,
    pub read: bool,
}

/// The usage of each variable of one function.
pub type Usages = HashMap<Variable, Usage>;

/// Marks what may be moved, and says how each function holds its variables.
pub fn decide(program: &mut Program, optimise: bool) -> Vec<Usages> {
    let Program { functions, variables, .. } = program;
    let mut passing: Vec<Vec<Passing>> =
        functions.iter().map(|function| vec![Passing::Read; function.parameters.len()]).collect();
    if optimise {
        demand::of_parameters(functions, &mut passing);
        functions
            .iter_mut()
            .for_each(|function| delay::delay_updated_operands(&mut function.body, &passing, variables));
        // The inputs stay the caller's.
        passing[MAIN].fill(Passing::Read);
    }
    functions
        .iter_mut()
        .enumerate()
        .map(|(id, function)| moves::mark(function, id, &passing, optimise))
        .collect()
}
