//! Code sinking: an update moves down to its first use, and into the one branch that uses it. The reads of the old
//! value then come first, and a path that refuses the update never makes it, so it can work in place. A
//! test or a call of the library moves into such a branch too, so `and { a, b }` costs no more than `a && b`.
//!
//! ```text
//! next = replace list, i, x               old = at list, j
//! old = at list, j                =>      if old > 0 then (next = replace list, i, x; return next)
//! if old > 0 then (return next)           else (return list)
//! else (return list)
//! ```
//!
//! Only what can at most meet a limit moves, so a path that does not use an update never meets that limit.

use crate::ir::{Block, Effects, Function, Operation, Program, Statement, Variables};
use crate::source::stack::deeper;

pub fn sink(program: &mut Program) {
    for id in 0..program.functions.len() {
        let mut body = std::mem::take(&mut program.functions[id].body);
        in_block(&mut body, &program.functions, &program.variables);
        program.functions[id].body = body;
    }
}

fn is_read(statement: &Statement) -> bool {
    use Operation::{Builtin, Equal, HasKind, Lookup, Not, Truthy};
    matches!(statement.operation, Builtin(_) | Equal | HasKind(_) | Lookup(_) | Not | Truthy)
        && !statement.operation.is_update()
}

/// A read that went past it would keep alive what it updates.
fn may_update(statement: &Statement) -> bool {
    statement.operation.is_update()
        || statement.callee().is_some()
        || statement
            .blocks
            .iter()
            .flat_map(|block| &block.statements)
            .any(|inner| deeper(|| may_update(inner)))
}

fn in_block(block: &mut Block, functions: &[Function], variables: &Variables) {
    // What only wraps an update or an option goes along, or it would hold the update back.
    let is_mobile = |statement: &Statement| {
        let wraps =
            matches!(statement.operation, Operation::Concatenate | Operation::Record(_) | Operation::Some);
        (wraps || is_read(statement) || statement.operation.is_update())
            && !Effects::own(statement, functions, variables).meets(Effects::OBSERVABLE)
    };
    let mut reads: Vec<_> = block.statements.iter().map(Statement::free).collect();
    for place in (0..block.statements.len()).rev() {
        if !is_mobile(&block.statements[place]) {
            continue;
        }
        let (variable, is_update) =
            (block.statements[place].variable, block.statements[place].operation.is_update());
        let is_result = block.exit.is_some_and(|jump| jump.value.variable == variable);
        let users: Vec<_> =
            (place + 1..reads.len()).filter(|&later| reads[later].contains(&variable)).collect();
        let Some(first) = users.first().copied().or(is_result.then_some(reads.len())) else { continue };
        let branch = block
            .statements
            .get(first)
            .filter(|user| user.operation == Operation::If && user.operands[0].variable != variable)
            .filter(|_| users.len() == 1 && !is_result)
            .filter(|_| {
                !is_read(&block.statements[place]) || !block.statements[place..first].iter().any(may_update)
            });
        let uses = |user: &Statement, place: usize| user.blocks[place].free().contains(&variable);
        let branch = branch.and_then(|user| [0, 1].into_iter().find(|&place| !uses(user, 1 - place)));
        if let Some(branch) = branch {
            let (statement, own) = (block.statements.remove(place), reads.remove(place));
            reads[first - 1].extend(own);
            block.statements[first - 1].blocks[branch].statements.insert(0, statement);
        } else if is_update {
            block.statements[place..first].rotate_left(1);
            reads[place..first].rotate_left(1);
        }
    }
    for inner in block.statements.iter_mut().flat_map(|statement| &mut statement.blocks) {
        deeper(|| in_block(inner, functions, variables));
    }
}
