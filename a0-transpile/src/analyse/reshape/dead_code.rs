//! Removes the statements that nothing can tell were there.

use crate::ir::{Expression, Node, Variable};
use std::collections::HashMap;

pub fn prune(body: &mut Expression) {
    let mut reads = body.reads();
    body.rewrite(&mut |expression| {
        let Node::Block(statements, result) = &mut expression.node else { return };
        let mut kept = Vec::new();
        for mut statement in std::mem::take(statements).into_iter().rev() {
            statement.variable =
                statement.variable.filter(|variable| reads.get(variable).is_some_and(|&count| count > 0));
            if statement.variable.is_none() && statement.value.is_inert() {
                forget(&statement.value, &mut reads);
            } else {
                kept.push(statement);
            }
        }
        kept.reverse();
        *expression = Expression::block(kept, result.take());
    });
}

fn forget(value: &Expression, reads: &mut HashMap<Variable, usize>) {
    for (variable, count) in value.reads() {
        reads.entry(variable).and_modify(|total| *total -= count);
    }
}
