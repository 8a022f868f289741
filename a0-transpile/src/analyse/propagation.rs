//! Conditional constant propagation: acts on what flow analysis has proved. A variable with one value becomes that
//! constant, code that is never reached goes, and an operation that cannot fail is marked so.
//!
//! ```text
//! %1 = has_kind[null] n           (n is a number)
//! %2 = if %1 then 0 else plus n, 1        =>      %2 = add! n, 1
//! ```

use super::signature;
use super::simplify::dead_code;
use crate::builtins::{Kinds, Primitive};
use crate::ir::{Arithmetic, Block, Operation, Program, Statement, Type, Variables};
use crate::source::stack::deeper;

pub fn propagate(program: &mut Program) {
    for function in &mut program.functions {
        in_block(&mut function.body, &mut program.variables);
    }
    // Each round can show that a function, and so its calls, cannot fail.
    for _ in 0..2 {
        program.summarise();
        dead_code::prune_all(program);
    }
}

fn in_block(block: &mut Block, variables: &mut Variables) {
    if let Some(last) =
        block.statements.iter().position(|statement| variables[statement.variable].ty.is_never())
    {
        block.statements.truncate(last + 1);
        block.exit = None;
    }
    block.statements.retain_mut(|statement| in_statement(statement, variables));
    for operand in block.operands_mut() {
        if let Some(value) = operand.ty.constant() {
            operand.variable = variables.constant(value);
        }
    }
}

/// Says whether it can be reached at all.
fn in_statement(statement: &mut Statement, variables: &mut Variables) -> bool {
    let types: Vec<Type> = statement.operands.iter().map(|operand| operand.ty).collect();
    statement.is_total |= statement.blocks.is_empty() && signature::is_total(&statement.operation, &types);
    let accepted = signature::accepts(&statement.operation, &types);
    match &statement.operation {
        Operation::If if types[0].is_never() => return false,
        Operation::If if let Some(holds) = types[0].constant() => {
            statement.blocks.remove(usize::from(holds.is_truthy()));
            (statement.operation, statement.operands) = (Operation::Scope, Vec::new());
        }
        Operation::Loop(_) if variables[statement.blocks[0].parameters[1]].ty.is_never() => {
            (statement.operation, statement.blocks) = (Operation::Copy, Vec::new());
            statement.operands.truncate(1);
        }
        Operation::Plus if accepted[0] == Kinds::NUMBER => {
            statement.operation = Operation::Arithmetic(Arithmetic::Add);
        }
        Operation::Verdict if !types[0].may_be(Kinds::RECORD) => statement.operation = Operation::Copy,
        Operation::Field(key) if statement.is_total => statement.operation = Operation::Lookup(key.clone()),
        operation
            if operation.primitive() == Some(Primitive::Contains)
                && !types[0].may_be(Kinds::LIST | Kinds::STRING)
                && let Some(key) = variables.text(statement.operands[1].variable) =>
        {
            statement.operation = Operation::HasKey(key.into());
            statement.operands.truncate(1);
        }
        _ => {}
    }
    statement.blocks.iter_mut().for_each(|block| deeper(|| in_block(block, variables)));
    true
}
