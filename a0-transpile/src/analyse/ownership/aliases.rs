//! After `let seen = s.seen`, an update of `seen` finds it shared with `s`, unless `s` is never read again.
//! Reading `s.seen` where it is used lets each path take it at its own last use.

use super::updates::is_updated;
use crate::analyse::facts::effects::{Effect, effect};
use crate::ir::{Expression, Lazy, Node, Operation, Statement, Variable};
use crate::source::stack::deeper;
use std::collections::HashSet;

pub fn read_at_uses(body: &mut Expression) {
    let mut updated = HashSet::new();
    body.walk(&mut |part| match part.node {
        Node::Read(variable) if is_updated(part) => _ = updated.insert(variable),
        _ => {}
    });
    visit(body, &updated);
}

fn visit(code: &mut Expression, updated: &HashSet<Variable>) {
    if let Node::Block(statements, result) = &mut code.node {
        for index in 0..statements.len() {
            let (current, later) = statements[index..].split_first_mut().expect("the index is in range");
            let Some((alias, root)) = current.variable.zip(root_of(&current.value)) else { continue };
            let mut later: Vec<_> =
                later.iter_mut().map(|statement| &mut statement.value).chain([&mut **result]).collect();
            let is_free = current.value.is_trivial() && updated.contains(&root);
            // A part can be taken from a variable, but not from what `??` gives.
            let is_reached_into = |part: &Expression| {
                matches!(&part.node, Node::Apply(operation, operands)
                    if operation.is_access() && is_updated(&operands[0]) && operands[0].mentions(alias))
            };
            let must_own = matches!(current.value.node, Node::Lazy(..))
                && later.iter().any(|code| code.has(&is_reached_into));
            if !current.value.ty.is_copy()
                && !must_own
                && (is_free || updated.contains(&alias) && later.iter().any(|code| code.mentions(root)))
            {
                for code in &mut *later {
                    substitute(code, alias, &current.value);
                }
                if !later.iter().any(|code| code.mentions(alias)) {
                    // Its error, if it has one, must still come first.
                    let can_fail = effect(&current.value, &|_| Effect::Acts) >= Effect::Fails;
                    *current =
                        Statement::run(if can_fail { current.value.take() } else { Expression::null() });
                }
                current.value.rewrite(&mut |part| part.moved = false);
            }
        }
        statements
            .retain(|statement| statement.variable.is_some() || statement.value.as_constant().is_none());
    }
    deeper(|| code.children_mut().into_iter().for_each(|child| visit(child, updated)));
}

/// The variable that `value` is a part of, if finding that part again costs next to nothing.
fn root_of(value: &Expression) -> Option<Variable> {
    match &value.node {
        Node::Read(variable) => Some(*variable),
        Node::Lazy(Lazy::Coalesce, sides) if sides[1].as_constant().is_some() => root_of(&sides[0]),
        Node::Apply(operation, operands) if operation.is_access() && operands[1..].iter().all(is_simple) => {
            root_of(&operands[0])
        }
        _ => None,
    }
}

fn is_simple(step: &Expression) -> bool {
    match &step.node {
        Node::Apply(Operation::Arithmetic(_) | Operation::Box, operands) => operands.iter().all(is_simple),
        Node::Apply(Operation::Native(native), operands) if !native.is_linear => {
            operands.iter().all(|operand| operand.ty.is_copy() && is_simple(operand))
        }
        _ => step.is_trivial(),
    }
}

/// Replaces the reads of `alias` that lie in no further loop.
fn substitute(code: &mut Expression, alias: Variable, value: &Expression) {
    if matches!(code.node, Node::Read(read) if read == alias) {
        let (is_updated, site, mut value) = (code.moved, code.site, value.clone().typed(code.ty.clone()));
        let root = root_of(&value);
        value.rewrite(&mut |part| {
            if let Node::Read(variable) = part.node {
                (part.moved, part.site) = (is_updated && root == Some(variable), site);
            }
        });
        return *code = value;
    }
    let first = code.first_repeated_child();
    deeper(|| code.children_mut().into_iter().take(first).for_each(|child| substitute(child, alias, value)));
}
