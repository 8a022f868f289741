//! Case-of-case: where a branch updates a value and wraps it in a record, and a later branch tests that record, the
//! code between goes into each arm. The test then folds, and the arm that keeps the old value is seen to be the one
//! that has not updated it.
//!
//! ```text
//! r = if c then (r <- { err }) else (r <- { ok: put old … })      if c then (return old)
//! if has_key[ok] r then (return r.ok) else (return old)       =>  else (return put old …)
//! ```

use crate::ir::{Block, Operation, Program, Site, Statement};

/// The most statements that are copied, and the most copies.
const WEIGHT: usize = 40;
const ARMS: usize = 4;

/// Says whether it has copied any. The copies define the same variables, until the simplifier has run.
pub fn duplicate(program: &mut Program) -> bool {
    let mut has_copied = false;
    for function in &mut program.functions {
        function.body.rewrite(&mut |block| {
            let Some(place) = block.statements.iter().rposition(wraps_an_update) else { return };
            let rest = Block {
                parameters: Vec::new(),
                statements: block.statements[place + 1..].to_vec(),
                exit: block.exit,
            };
            let branches = rest.statements.iter().any(|statement| statement.operation == Operation::If);
            if !branches || rest.weight() > WEIGHT {
                return;
            }
            block.statements.truncate(place + 1);
            let (first, renamed) = (&mut block.statements[place], program.variables.add(""));
            let variable = std::mem::replace(&mut first.variable, renamed);
            for arm in &mut first.blocks {
                arm.rewrite(&mut |inner| {
                    let Some(jump) = inner.exit.filter(|jump| jump.target == variable) else { return };
                    inner.statements.push(Statement::new(
                        variable,
                        Operation::Copy,
                        vec![jump.value],
                        Site::default(),
                    ));
                    inner.statements.extend(rest.statements.iter().cloned());
                    inner.exit = rest.exit;
                });
            }
            (block.exit, has_copied) = (None, true);
        });
    }
    has_copied
}

fn wraps_an_update(statement: &Statement) -> bool {
    let (mut arms, mut wraps, mut is_in_try) = (0, false, false);
    for arm in statement.blocks.iter().filter(|_| statement.operation == Operation::If) {
        arm.each_block(&mut |inner| {
            is_in_try |= inner.statements.iter().any(|own| own.jumps_out() && own.operation != Operation::If);
            let Some(jump) = inner.exit.filter(|jump| jump.target == statement.variable) else { return };
            let is_wrapper = |own: &Statement| {
                own.variable == jump.value.variable && matches!(own.operation, Operation::Record(_))
            };
            wraps |= inner.statements.iter().any(is_wrapper) && inner.has(&|own| own.operation.is_update());
            arms += 1;
        });
    }
    wraps && arms <= ARMS && !is_in_try
}
