//! Jump threading: a branch whose value only goes on to another target jumps straight there, and a scope that only
//! its end leaves gives way to its statements.
//!
//! ```text
//! %1 = if c then (%1 <- a) else (%1 <- b)       =>      if c then (return a) else (return b)
//! return %1
//! ```

use crate::ir::{Block, Effects, Operation, Program, Variable};
use std::collections::HashMap;
use std::mem;

pub fn flatten(program: &mut Program) {
    for id in 0..program.functions.len() {
        let (mut body, mut renamed) = (mem::take(&mut program.functions[id].body), HashMap::new());
        body.rewrite(&mut |block| {
            for statement in
                block.statements.iter_mut().filter(|statement| statement.operation == Operation::Try)
            {
                let effects = Effects::of_block(&statement.blocks[0], &program.functions, &program.variables);
                // A loop polls, and so may fail, in a program that has a budget.
                if !effects.meets(Effects::ERRORS | Effects::COSTLY) {
                    statement.operation = Operation::Scope;
                    statement.blocks.pop();
                }
            }
            splice_scopes(block, &mut renamed);
        });
        body.rewrite(&mut |block| {
            for operand in block.operands_mut() {
                while let Some(&value) = renamed.get(&operand.variable) {
                    operand.variable = value;
                }
            }
        });
        body.rewrite(&mut |block| {
            thread(block);
            splice_scopes(block, &mut HashMap::new());
        });
        program.functions[id].body = body;
    }
    program.summarise();
}

fn splice_scopes(block: &mut Block, renamed: &mut HashMap<Variable, Variable>) {
    for mut statement in mem::take(&mut block.statements) {
        let own = statement
            .blocks
            .first()
            .and_then(|inner| inner.exit)
            .filter(|jump| jump.target == statement.variable);
        if statement.operation != Operation::Scope
            || statement.blocks[0].jumps_to(statement.variable) > usize::from(own.is_some())
        {
            block.statements.push(statement);
            continue;
        }
        block.statements.append(&mut statement.blocks[0].statements);
        let Some(own) = own else { return block.exit = statement.blocks[0].exit };
        renamed.insert(statement.variable, own.value.variable);
    }
}

fn thread(block: &mut Block) {
    let Some((last, exit)) = block.statements.last_mut().zip(block.exit) else { return };
    if exit.value.variable == last.variable
        && matches!(last.operation, Operation::If | Operation::Scope | Operation::Try)
    {
        last.blocks.iter_mut().for_each(|inner| inner.retarget(last.variable, exit.target));
        block.exit = None;
    }
}
