//! Dead code elimination: removes the statements and parameters whose values nothing uses.

use crate::ir::{Block, Effects, Function, MAIN, Program, Variable, Variables};
use crate::source::stack::deeper;
use std::collections::HashSet;

pub fn prune(body: &mut Block, functions: &[Function], variables: &Variables) {
    prune_block(body, &mut HashSet::new(), functions, variables);
}

pub fn prune_all(program: &mut Program) {
    for id in 0..program.functions.len() {
        let mut body = std::mem::take(&mut program.functions[id].body);
        prune(&mut body, &program.functions, &program.variables);
        program.functions[id].body = body;
    }
}

fn prune_block(
    block: &mut Block,
    used: &mut HashSet<Variable>,
    functions: &[Function],
    variables: &Variables,
) {
    used.extend(block.exit.map(|jump| jump.value.variable));
    // A block with no exit ends with a statement that never ends normally.
    let mut is_last = block.exit.is_none();
    block.statements.reverse();
    block.statements.retain_mut(|statement| {
        let is_needed = std::mem::take(&mut is_last)
            || used.contains(&statement.variable)
            || Effects::of(statement, functions, variables).meets(Effects::OBSERVABLE)
            || statement.jumps_out();
        if is_needed {
            used.extend(statement.operands.iter().map(|operand| operand.variable));
            statement
                .blocks
                .iter_mut()
                .for_each(|inner| deeper(|| prune_block(inner, used, functions, variables)));
        }
        is_needed
    });
    block.statements.reverse();
}

/// A parameter that is only passed on to such parameters is unused too.
pub fn remove_unused_parameters(program: &mut Program) {
    let parameters: Vec<_> =
        program.functions.iter().map(|function| function.body.parameters.clone()).collect();
    let (mut used, mut passed): (HashSet<_>, _) = (parameters[MAIN].iter().copied().collect(), Vec::new());
    for function in &program.functions {
        function.body.each_block(&mut |block| {
            used.extend(block.exit.map(|jump| jump.value.variable));
            for statement in &block.statements {
                let operands = statement.operands.iter().map(|operand| operand.variable);
                match statement.callee() {
                    Some(callee) => passed.extend(parameters[callee].iter().copied().zip(operands)),
                    None => used.extend(operands),
                }
            }
        });
    }
    let mut known = 0;
    while std::mem::replace(&mut known, used.len()) < used.len() {
        for (parameter, argument) in passed.iter().rev() {
            used.extend(used.contains(parameter).then_some(argument));
        }
    }
    for function in &mut program.functions {
        function.body.parameters.retain(|parameter| used.contains(parameter));
        function.body.rewrite(&mut |block| {
            for statement in &mut block.statements {
                let Some(callee) = statement.callee() else { continue };
                let mut parameters = parameters[callee].iter();
                statement
                    .operands
                    .retain(|_| parameters.next().is_some_and(|parameter| used.contains(parameter)));
            }
        });
    }
}
