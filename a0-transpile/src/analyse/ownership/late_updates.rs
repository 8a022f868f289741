//! Moves a `let` that updates something down to its first use, and into the branches that use it.
//! The old value is then read before the update, or on another path.

use super::updates;
use crate::analyse::facts::effects::{Effect, effect};
use crate::analyse::reshape::inlining::rebind;
use crate::builtins::{Failure, Kinds};
use crate::ir::{Expression, Lazy, Node, Operation, Statement, Type, Variables};
use crate::source::stack::deeper;
use std::collections::HashMap;

pub fn sink(code: &mut Expression, variables: &mut Variables) {
    if let Node::Block(..) = code.node {
        let (mut statements, result) = code.take().into_block();
        statements.push(Statement::run(result));
        for index in (0..statements.len() - 1).rev() {
            sink_one(&mut statements, index, variables);
        }
        let result = statements.pop().map_or_else(Expression::null, |last| last.value);
        *code = Expression::block(statements, result);
    }
    deeper(|| code.children_mut().into_iter().for_each(|child| sink(child, variables)));
}

fn sink_one(statements: &mut Vec<Statement>, index: usize, variables: &mut Variables) {
    let Statement { variable: Some(variable), value } = &statements[index] else { return };
    let (variable, updated) = (*variable, updates::places(value));
    let only_stores = value.is_inert() && !value.is_trivial() && !value.ty.is_copy();
    if value.is_borrowable() || updated.is_empty() && !only_stores {
        return;
    }
    let mut users = (index + 1..statements.len()).filter(|&later| statements[later].value.mentions(variable));
    let (Some(first), is_only) = (users.next(), users.next().is_none()) else { return };
    let branches =
        is_only && matches!(&statements[first].value.node, Node::If(parts) if !parts[0].mentions(variable));
    let rivals = &statements[index + 1..first + usize::from(branches)];
    let has_rival = updated.iter().any(|place| rivals.iter().any(|rival| rival.value.mentions(place.root)));
    let Some(check) = (has_rival || only_stores && branches).then(|| check_of(value)).flatten() else {
        return;
    };

    let value = std::mem::replace(&mut statements[index], Statement::run(check)).value;
    match &mut statements[first].value.node {
        Node::If(parts) if branches => {
            for branch in parts[1..].iter_mut().filter(|branch| branch.mentions(variable)) {
                let (own, mut value) = (variables.add(&variables.name(variable).clone()), value.clone());
                rebind(&mut value, variables);
                branch.rename(&HashMap::from([(variable, own)]));
                *branch = Expression::block(vec![Statement::bind(own, value)], branch.take());
            }
        }
        _ => statements.insert(first, Statement::bind(variable, value)),
    }
    if statements[index].value.as_constant().is_some() {
        statements.remove(index);
    }
}

/// What must stay behind for errors to keep their order: nothing, or a test that fails as `update` would.
fn check_of(update: &Expression) -> Option<Expression> {
    let is_sure = |code: &Expression| {
        effect(code, &|_| Effect::Acts) <= Effect::Work
            && !code.has(&|part| matches!(part.node, Node::Pipeline(_) | Node::Try(_)))
    };
    if is_sure(update) {
        return Some(Expression::null());
    }
    let Node::Apply(operation, operands) = &update.node else { return None };
    if !operands.iter().all(Expression::is_inert) {
        return None;
    }
    let mut check = match operation {
        Operation::Native(native) if native.name == "set_item" && !operands[0].ty.item().is_optional() => {
            let item = operands[0].ty.item();
            let found = Expression::apply(Operation::Element { from_end: true }, &operands[..2])
                .typed(item.or_null(true));
            Expression::apply(Operation::Present, [found]).typed(item)
        }
        Operation::Builtin(function) if function.failure == Failure::OnKinds => {
            let mut doubts = function
                .parameters
                .iter()
                .zip(operands)
                .filter(|(parameter, operand)| !operand.ty.is_within(parameter.accepts));
            let test = |kinds: Kinds, operand: &Expression| {
                Kinds::NAMED.iter().any(|named| named.0 == kinds).then(|| {
                    Expression::apply(Operation::HasKind(kinds), [operand.clone()]).typed(Type::BOOLEAN)
                })
            };
            let first = doubts.next().and_then(|(parameter, operand)| test(parameter.accepts, operand))?;
            let fits = doubts.try_fold(first, |fits, (parameter, operand)| {
                Some(
                    Expression::lazy(Lazy::And, fits, test(parameter.accepts, operand)?).typed(Type::BOOLEAN),
                )
            })?;
            Expression::choice(fits, Expression::null().typed(update.ty.clone()), update.clone())
        }
        _ => return None,
    };
    updates::unmark(&mut check);
    Some(check)
}
