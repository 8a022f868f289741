//! Puts a constant of the top level where it is searched or indexed, in whichever function that is.
//! `c in digits` then becomes a few comparisons.

use crate::ir::{Expression, Function, MAIN, Node, Operation};
use std::collections::HashMap;

/// The most items or bytes that are copied to each use.
const SHORT: usize = 128;

pub fn propagate(functions: &mut [Function]) {
    let Node::Block(statements, _) = &functions[MAIN].body.node else { return };
    let is_short = |value: &a0_runtime::Value| {
        let is_flat = |items: &&[a0_runtime::Value]| {
            items.iter().all(|item| item.as_list().is_none() && item.as_record().is_none())
        };
        value
            .as_str()
            .map(str::len)
            .or(value.as_list().filter(is_flat).map(<[_]>::len))
            .is_some_and(|length| length <= SHORT)
    };
    let constants: HashMap<_, _> = statements
        .iter()
        .filter_map(|statement| {
            Some((
                statement.variable?,
                statement.value.as_constant().filter(|value| is_short(value))?.clone(),
            ))
        })
        .collect();
    for function in functions {
        function.body.rewrite(&mut |part| {
            let (is_search, is_index) =
                (part.as_builtin("contains").is_some(), matches!(part.node, Node::Apply(Operation::At, _)));
            if let Node::Apply(_, operands) = &mut part.node
                && let Some(Node::Read(variable)) = operands.first().map(|first| &first.node)
                && let Some(value) =
                    constants.get(variable).filter(|value| is_search || is_index && value.as_str().is_some())
            {
                operands[0] = Expression::constant(value);
            }
        });
    }
}
