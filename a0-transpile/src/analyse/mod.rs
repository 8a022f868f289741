//! The optimiser. Each pass rewrites the [intermediate representation](crate::ir), and [`analyse`] lists them in order.

mod backtracking;
mod control_flow;
mod facts;
mod flow;
mod invariants;
mod ownership;
mod polling;
mod propagation;
mod representation;
mod scoped;
mod signature;
mod simplify;
mod sinking;

pub use facts::certain_failures::{CertainFailure, certain_failures};
#[cfg(feature = "cli")]
pub use facts::variable_types::{Description, variable_types};
pub use ownership::Copying;

use crate::ir::{Program, Projection};
use simplify::dead_code;

/// A program that is ready to emit.
pub struct Analysed {
    pub program: Program,
    /// What the program reads of each input.
    pub reads: Vec<Projection>,
    /// The updates in loops that may copy what they update.
    pub copies: Vec<Copying>,
}

/// Hears the name of each pass, and the program after it.
pub type Observer<'a> = dyn FnMut(&'static str, &Program) + 'a;

/// With `optimise` off, every value is a `Value`, no part of one is moved, and each loop runs alone.
pub fn analyse(mut program: Program, optimise: bool, observe: &mut Observer<'_>) -> Analysed {
    observe("normalise", &program);
    if !optimise {
        representation::select(&mut program, None);
        program.summarise();
        polling::insert(&mut program);
        let copies = ownership::decide(&mut program, false).copies;
        observe("ownership", &program);
        return Analysed { reads: vec![Projection::All; program.headers.inputs.len()], program, copies };
    }
    let reads = infer(&mut program, observe);
    loop {
        let mut typed = program.clone();
        let layouts = representation::choose(&mut typed);
        representation::select(&mut typed, Some(&layouts));
        typed.summarise();
        dead_code::prune_all(&mut typed);
        dead_code::remove_unused_parameters(&mut typed);
        dead_code::prune_all(&mut typed);
        control_flow::flatten(&mut typed);
        observe("representation", &typed);
        sinking::sink(&mut typed);
        invariants::lift(&mut typed);
        backtracking::undo_updates(&mut typed);
        observe("motion", &typed);
        polling::insert(&mut typed);
        let ownership::Findings { copies, shared_dictionaries } = ownership::decide(&mut typed, true);
        if shared_dictionaries.is_empty() {
            polling::remove_needless(&mut typed);
            observe("ownership", &typed);
            return Analysed { program: typed, reads, copies };
        }
        // Only a `Value` makes a shared update cheap.
        for class in shared_dictionaries {
            program.classes[class].is_boxed = true;
        }
    }
}

/// Simplifies a program and finds its types, and gives what it reads of each input and each Rust value.
pub fn infer(program: &mut Program, observe: &mut Observer<'_>) -> Vec<Projection> {
    simplify::simplify(program);
    observe("simplify", program);
    flow::infer(program);
    propagation::propagate(program);
    if simplify::fuse_again(program) {
        flow::infer(program);
        propagation::propagate(program);
    }
    let reads = facts::fields_read::narrow_reads(program);
    observe("flow", program);
    reads
}

/// The place that an index names in a tuple of this length.
fn tuple_place(length: usize, index: i64, counts_from_end: bool) -> Option<usize> {
    let place = if index < 0 && counts_from_end { index.checked_add_unsigned(length as u64)? } else { index };
    usize::try_from(place).ok().filter(|place| *place < length)
}
