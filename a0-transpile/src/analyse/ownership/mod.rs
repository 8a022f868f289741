//! Ownership: borrow to read, move on last use, and take the part that is about to be replaced.
//! An update then finds its value unshared, and works in place.

mod aliases;
mod demand;
mod drops;
mod early_reads;
mod late_updates;
mod liveness;
mod moves;
mod nested_updates;
mod operand_order;
mod places;
mod updates;

use crate::ir::call_graph;
use crate::ir::{Function, MAIN, Node, Operation, Passing, Program, Site, Variable};
use places::Places;
use std::collections::{BTreeSet, HashMap, HashSet};

/// How generated code holds a variable.
#[derive(Clone, Copy, Debug, Default)]
pub struct Usage {
    pub borrowed: bool,
    pub mutable: bool,
    pub read: bool,
}

/// The usage of each variable of one function.
pub type Usages = HashMap<Variable, Usage>;

/// An update in a loop whose value is needed again, so that it must be copied.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Copying {
    pub update: Site,
    /// The use that needs it, unless that is the next round.
    pub later: Option<Site>,
}

/// Marks what may be moved, and says how each function holds its variables.
pub fn decide(program: &mut Program, optimise: bool) -> (Vec<Usages>, Vec<Copying>) {
    let Program { functions, variables, .. } = program;
    let mut passing = all_read(functions);
    if optimise {
        demand::of_parameters(functions, &mut passing);
        for function in functions.iter_mut() {
            updates::mark(&mut function.body, &passing);
            aliases::read_at_uses(&mut function.body);
            nested_updates::join(&mut function.body);
            late_updates::sink(&mut function.body, variables);
            early_reads::hoist(&mut function.body, function.guesses, variables);
            updates::unmark(&mut function.body);
            operand_order::delay_updated_operands(&mut function.body, &passing, variables);
        }
        // The inputs stay the caller's.
        passing[MAIN].fill(Passing::Read);
    }
    let (mut usages, mut copies) = (vec![Usages::new(); functions.len()], vec![Vec::new(); functions.len()]);
    for group in call_graph::callees_first(functions) {
        // A parameter that is never moved from is better lent, which spares each caller a clone.
        let bodies: Vec<_> = group.iter().map(|&id| functions[id].body.clone()).collect();
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (&id, body) in group.iter().zip(&bodies) {
                functions[id].body = body.clone();
                (usages[id], copies[id]) = moves::mark(&mut functions[id], id, &passing, optimise);
                changed |= lend_unmoved(&functions[id], &mut passing[id]);
            }
        }
    }
    if optimise {
        for (function, usages) in functions.iter_mut().zip(&usages) {
            drops::drop_early(&mut function.body, usages);
        }
    }
    let exact = call_graph::exact_copies(functions);
    let usual = copies.into_iter().enumerate().filter(|(id, _)| exact.binary_search(id).is_err());
    let copies: BTreeSet<_> = usual.flat_map(|(_, copies)| copies).collect();
    (usages, copies.into_iter().collect())
}

/// For each function, whether it may update a list or a record that it is given.
pub fn updating(functions: &[Function]) -> Vec<bool> {
    let mut functions = functions.to_vec();
    // A string grows even while it is shared, so its `+` is hidden from the demands.
    for function in &mut functions {
        function.body.rewrite(&mut |part| {
            if let Node::Apply(operation @ Operation::Plus, _) = &mut part.node {
                *operation = Operation::Concatenate;
            }
        });
    }
    let mut passing = all_read(&functions);
    demand::of_parameters(&functions, &mut passing);
    passing.iter().map(|parameters| parameters.contains(&Passing::Updated)).collect()
}

fn all_read(functions: &[Function]) -> Vec<Vec<Passing>> {
    functions.iter().map(|function| vec![Passing::Read; function.parameters.len()]).collect()
}

/// Says whether that changed any parameter.
fn lend_unmoved(function: &Function, passing: &mut [Passing]) -> bool {
    let (places, mut moved) = (Places::default(), HashSet::new());
    function.body.walk(&mut |part| {
        moved.extend(part.moved.then(|| places.place(part)).flatten().map(|place| place.root));
    });
    let unmoved =
        function.parameters.iter().zip(passing).filter(|(parameter, _)| !moved.contains(&parameter.variable));
    unmoved.fold(false, |changed, (_, passing)| changed | (std::mem::take(passing) != Passing::Read))
}
