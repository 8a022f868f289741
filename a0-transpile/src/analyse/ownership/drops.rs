//! Drops what may be large after its last use, so that later loops can use its memory.

use super::Usages;
use crate::builtins::Kinds;
use crate::ir::{Expression, Node, Operation, Statement, Variable};
use std::collections::{HashMap, HashSet};

/// Looks at a function's outermost block alone: an inner one ends soon enough.
pub fn drop_early(body: &mut Expression, usages: &Usages) {
    let Node::Block(statements, result) = &mut body.node else { return };
    // What each reference may point into stays in use for as long as the reference is.
    let mut lenders: HashMap<Variable, Vec<Variable>> = HashMap::new();
    let (mut last_use, mut moved, mut last_loop) = (HashMap::new(), HashSet::new(), 0);
    let values = statements.iter().map(|statement| (statement.variable, &statement.value));
    for (index, (variable, value)) in values.chain([(None, &**result)]).enumerate() {
        let mut used = HashSet::new();
        value.walk(&mut |part| match part.node {
            Node::Read(read) => {
                used.insert(read);
                used.extend(lenders.get(&read).into_iter().flatten());
                moved.extend(part.moved.then_some(read));
            }
            Node::Pipeline(_) => last_loop = index,
            _ => {}
        });
        last_use.extend(used.iter().map(|&variable| (variable, index)));
        if let Some(variable) = variable.filter(|variable| usages[variable].borrowed) {
            lenders.insert(variable, used.into_iter().collect());
        }
    }
    let mut drops: HashMap<usize, Vec<Statement>> = HashMap::new();
    for Statement { variable, value } in statements.iter() {
        if let Some(variable) =
            variable.filter(|variable| !usages[variable].borrowed && !moved.contains(variable))
            && let Some(&index) = last_use.get(&variable).filter(|&&index| index < last_loop)
            && may_be_large(value)
        {
            let read = Expression { moved: true, ..Expression::read(variable).typed(value.ty.clone()) };
            drops.entry(index).or_default().push(Statement::run(read));
        }
    }
    let followed =
        |(index, statement)| [statement].into_iter().chain(drops.remove(&index).unwrap_or_default());
    *statements = std::mem::take(statements).into_iter().enumerate().flat_map(followed).collect();
}

fn may_be_large(value: &Expression) -> bool {
    let builds = match &value.tail().node {
        Node::Apply(operation, _) => {
            matches!(
                operation,
                Operation::Tool(..) | Operation::Parse(_) | Operation::Builtin(_) | Operation::Call(_)
            )
        }
        node => matches!(node, Node::Pipeline(_)),
    };
    builds
        && (value.ty.is_typed_list()
            || value.ty.is_boxed() && value.ty.kinds.meets(Kinds::STRING | Kinds::LIST | Kinds::RECORD))
}
