//! Makes a program that may have a budget of time or memory notice its end: in each round of a loop, and before each
//! update that may copy a large value, since no loop need come between many of those.

use crate::ir::{Layout, Operation, Program, Statement};

pub fn insert(program: &mut Program) {
    if !program.headers.polls() {
        return;
    }
    let variables = &mut program.variables;
    let mut check = |operation, site| {
        let variable = variables.add("");
        variables[variable].layout = Layout::Unit;
        Statement::new(variable, operation, Vec::new(), site)
    };
    for function in &mut program.functions {
        function.body.rewrite(&mut |block| {
            for mut statement in std::mem::take(&mut block.statements) {
                let is_loop = statement.is_loop();
                if is_loop
                    && statement.blocks[0]
                        .statements
                        .first()
                        .is_none_or(|first| first.operation != Operation::Count)
                {
                    statement.blocks[0].statements.insert(0, check(Operation::Poll, statement.site));
                }
                if may_copy_unasked(&statement.operation) {
                    block.statements.push(check(Operation::Afford, statement.site));
                }
                block.statements.push(statement);
            }
        });
    }
    program.summarise();
}

/// An update of a record or of one item is too quick to ask for memory first.
fn may_copy_unasked(operation: &Operation) -> bool {
    match operation {
        Operation::Builtin(function) => {
            operation.is_update() && function.parameters[0].accepts.meets(crate::builtins::Kinds::RECORD)
        }
        _ => operation.is_update() && *operation != Operation::Prepend,
    }
}

/// Removes the checks before the updates that have turned out to be the last use of their value.
pub fn remove_needless(program: &mut Program) {
    for function in &mut program.functions {
        function.body.rewrite(&mut |block| {
            let mut is_in_place = false;
            block.statements.reverse();
            block.statements.retain(|statement| {
                if statement.operation.is_update() {
                    is_in_place = statement.operands[0].is_moved;
                }
                statement.operation != Operation::Afford || !is_in_place
            });
            block.statements.reverse();
        });
    }
    program.summarise();
}
