//! Splits a recursive function into its base cases and the rest. The first can then be inlined, so
//! that a call which ends the recursion, as half of those on a tree do, costs no frame and no check.

use crate::ir::{Expression, Function, Node, Operation, Role, Summary};

/// The most nodes that are copied to each call.
const WEIGHT: usize = 40;

pub fn split_off(functions: &mut Vec<Function>) {
    let cycles: Vec<_> = functions.iter().map(|function| function.cycle).collect();
    for (id, cycle) in cycles.iter().enumerate().filter(|(_, cycle)| cycle.is_some()) {
        let recurses =
            |code: &Expression| Summary::of(code).called.iter().any(|&callee| cycles[callee] == *cycle);
        // A copy that guesses makes a loop of such a function.
        let mut calls = 0;
        functions[id].body.walk(&mut |part| {
            calls += usize::from(
                matches!(part.node, Node::Apply(Operation::Call(callee), _) if cycles[callee] == *cycle),
            );
        });
        if functions[id].body.tail_calls(id).len() == calls {
            continue;
        }
        let (name, number) = (format!("{}_step", functions[id].name), functions.len());
        let Some(step) = step(&mut functions[id].body, &recurses, WEIGHT) else { continue };
        let free: Vec<_> = Summary::of(step).free().collect();
        let arguments: Vec<_> = free.iter().copied().map(Expression::read).collect();
        let body = std::mem::replace(step, Expression::apply(Operation::Call(number), arguments));
        functions[id].role = Role::BaseCases;
        functions.push(Function { role: Role::Part, ..Function::new(&name, free, body) });
    }
    crate::ir::call_graph::find_cycles(functions);
}

/// Makes an ordinary function of each copy whose types have ruled the recursion out.
pub fn settle(functions: &mut [Function]) {
    for id in 0..functions.len() {
        let function = &functions[id];
        if function.role == Role::BaseCases
            && Summary::of(&function.body)
                .called
                .iter()
                .all(|&callee| functions[callee].cycle != function.cycle)
        {
            (functions[id].role, functions[id].cycle) = (Role::Source, None);
        }
    }
}

/// The branch that holds all the recursion, if what leads to it is light.
fn step<'a>(
    code: &'a mut Expression,
    recurses: &impl Fn(&Expression) -> bool,
    allowance: usize,
) -> Option<&'a mut Expression> {
    let (place, allowance) = recursive_child(code, recurses, allowance)?;
    let branches = matches!(code.node, Node::If(_));
    let child = code.children_mut().swap_remove(place);
    if branches && !leads_to_branch(child, recurses, allowance) {
        Some(child)
    } else {
        step(child, recurses, allowance)
    }
}

fn leads_to_branch(code: &Expression, recurses: &impl Fn(&Expression) -> bool, allowance: usize) -> bool {
    recursive_child(code, recurses, allowance).is_some_and(|(place, allowance)| {
        matches!(code.node, Node::If(_)) || leads_to_branch(code.children()[place], recurses, allowance)
    })
}

/// The place of the one child that recurses, if it gives the value, and what the others leave of `allowance`.
fn recursive_child(
    code: &Expression,
    recurses: &impl Fn(&Expression) -> bool,
    allowance: usize,
) -> Option<(usize, usize)> {
    let mut children = code.children();
    let place = children.iter().position(|child| recurses(child))?;
    let gives_value = match code.node {
        Node::If(_) => place > 0,
        Node::Block(..) => place == children.len() - 1,
        _ => false,
    };
    children.remove(place);
    let mut weight = 0;
    for child in &children {
        child.walk(&mut |_| weight += 1);
    }
    (gives_value && !children.into_iter().any(recurses)).then_some((place, allowance.checked_sub(weight)?))
}
