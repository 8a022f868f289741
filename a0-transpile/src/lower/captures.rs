//! Closing functions: each variable that one uses from outside becomes a further parameter.

use crate::ir::{Expression, Function, MAIN, Node, Operation, Parameter, Summary, Variable};
use std::collections::{BTreeSet, HashSet};

pub fn pass_as_arguments(functions: &mut [Function], top_level: &HashSet<Variable>) {
    let captures = captures(functions);
    for (id, function) in functions.iter_mut().enumerate() {
        let complete = |expression: &mut Expression, undefined: &HashSet<Variable>| {
            expression.rewrite(&mut |expression| {
                if let Node::Apply(Operation::Call(callee), arguments) = &mut expression.node {
                    let argument = |&variable| {
                        if undefined.contains(&variable) {
                            Expression::null()
                        } else {
                            Expression::read(variable)
                        }
                    };
                    arguments.extend(captures[*callee].iter().map(argument));
                }
            });
        };
        // Through a computed callback, a function may capture top-level variables from further down.
        // It reads them only once they exist, so until then `null` stands in.
        let mut undefined: HashSet<_> = if id == MAIN { top_level.clone() } else { HashSet::new() };
        if let Node::Block(statements, result) = &mut function.body.node {
            for statement in statements {
                complete(&mut statement.value, &undefined);
                statement.variable.map(|variable| undefined.remove(&variable));
            }
            complete(result, &undefined);
        } else {
            complete(&mut function.body, &undefined);
        }
        function.parameters.extend(captures[id].iter().copied().map(Parameter::new));
    }
}

/// What each function needs from outside, for itself and for those that it calls.
fn captures(functions: &[Function]) -> Vec<BTreeSet<Variable>> {
    let summarise = |function: &Function| {
        let mut summary = Summary::of(&function.body);
        summary.bound.extend(function.parameters.iter().map(|parameter| parameter.variable));
        summary
    };
    let summaries: Vec<Summary> = functions.iter().map(summarise).collect();
    let mut captures: Vec<BTreeSet<Variable>> =
        summaries.iter().map(|summary| summary.free().collect()).collect();
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (id, summary) in summaries.iter().enumerate().filter(|&(id, _)| id != MAIN) {
            let needed = summary.called.iter().flat_map(|&callee| &captures[callee]).copied();
            let missing: Vec<_> = needed
                .filter(|variable| !summary.bound.contains(variable) && !captures[id].contains(variable))
                .collect();
            changed |= !missing.is_empty();
            captures[id].extend(missing);
        }
    }
    captures
}
