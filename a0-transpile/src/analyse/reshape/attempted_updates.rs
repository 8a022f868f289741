//! A step that either updates the state or refuses leaves its caller needing the old state, for a refusal.
//! With the caller's test moved into each branch of the step, the branches that update are its last use.

use super::inlining::rebind;
use crate::ir::{Expression, Key, Node, Operation, Passing, Statement, Summary, Variables};
use crate::source::stack::deeper;
use std::collections::HashSet;

/// The most nodes that the copies of the test may add.
const GROWTH: usize = 400;
/// How many statements before a step are searched for its state.
const NEAR: usize = 16;

/// Whether it updates something on one path, and gives `null`, `{ err }` or a record with a `false` on another.
pub fn may_refuse(code: &Expression) -> bool {
    let refuses = |end: &Expression| match &end.node {
        Node::Constant(value) => value.is_null() || value.get("err").is_some(),
        Node::Apply(Operation::Record(keys), _) => keys.iter().any(|key| &**key == "err"),
        _ => false,
    } || flags(end).iter().any(|(_, flag)| !flag);
    let updates = |part: &Expression| {
        matches!(&part.node, Node::Apply(operation @ (Operation::Builtin(_) | Operation::Merge), operands)
            if !operands.is_empty() && operation.passing(0, operands.len()) == Passing::Updated)
    };
    let ends = ends(code);
    ends.len() > 1 && ends.into_iter().any(refuses) && code.has(&updates)
}

/// The fields of a record's literal that are `true` or `false`.
fn flags(end: &Expression) -> Vec<(Key, bool)> {
    match &end.node {
        Node::Apply(Operation::Record(keys), values) => keys
            .iter()
            .zip(values)
            .filter_map(|(key, value)| Some((key.clone(), value.as_constant()?.as_bool()?)))
            .collect(),
        Node::Constant(value) => {
            let fields = value.as_record().into_iter().flat_map(a0_runtime::Record::iter);
            fields.filter_map(|(key, value)| Some((key.into(), value.as_bool()?))).collect()
        }
        _ => Vec::new(),
    }
}

fn ends(code: &Expression) -> Vec<&Expression> {
    match &code.tail().node {
        Node::If(parts) => deeper(|| parts[1..].iter().flat_map(ends).collect()),
        _ => vec![code.tail()],
    }
}

pub fn test_in_branches(body: &mut Expression, variables: &mut Variables) {
    let mut allowance = GROWTH;
    body.rewrite(&mut |code| {
        let Node::Block(statements, result) = &mut code.node else { return };
        let Some(place) = statements
            .iter()
            .rposition(|statement| statement.variable.is_some() && may_refuse(&statement.value))
        else {
            return;
        };
        let rest = Expression::block(statements.split_off(place + 1), result.take());
        let attempt = &statements[place].value;
        // The state may have come by way of a `let`, as an argument does.
        let mut sources: HashSet<_> = Summary::of(attempt).free().collect();
        for Statement { variable, value } in statements[..place].iter().rev().take(NEAR) {
            if variable.is_some_and(|variable| sources.contains(&variable)) {
                sources.extend(Summary::of(value).free());
            }
        }
        let is_shared = rest.reads().keys().any(|variable| sources.contains(variable));
        let Some(left) =
            allowance.checked_sub(rest.weight() * (ends(attempt).len() - 1)).filter(|_| is_shared)
        else {
            return *code = Expression::block(std::mem::take(statements), rest);
        };
        allowance = left;
        let Statement { variable, mut value } = statements.remove(place);
        continue_ends(&mut value, &mut |end| {
            let (flags, mut rest) = (flags(&end), rest.clone());
            rest.rewrite(&mut |part| {
                if let Node::Apply(Operation::Field(key), record) = &part.node
                    && matches!(record[0].node, Node::Read(read) if Some(read) == variable)
                    && let Some((_, flag)) = flags.iter().find(|(own, _)| own == key)
                {
                    *part = Expression::constant(*flag);
                }
            });
            let mut copy = Expression::block(vec![Statement { variable, value: end }], rest);
            rebind(&mut copy, variables);
            copy
        });
        *code = Expression::block(std::mem::take(statements), value);
    });
}

fn continue_ends(code: &mut Expression, go_on: &mut impl FnMut(Expression) -> Expression) {
    deeper(|| match &mut code.node {
        Node::Block(_, result) => continue_ends(result, go_on),
        Node::If(parts) => parts[1..].iter_mut().for_each(|branch| continue_ends(branch, go_on)),
        _ => *code = go_on(code.take()),
    });
}
