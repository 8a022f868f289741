//! Moves a list that only feeds the next statement's loop into that loop, where the two can fuse.

use crate::ir::{Operation, Variable};
use crate::lower::tree::{Expression, Node, Sink, Statement};
use std::collections::HashMap;

/// The most statements that become one.
const CHAIN: usize = 8;
/// The functions whose items a loop can take without a list.
const SOURCES: [&str; 3] = ["range", "str.split", "str.lines"];

pub fn feed_loops(body: &mut Expression) {
    let reads = body.reads();
    body.rewrite(&mut |expression| {
        let Node::Block(statements, result) = &mut expression.node else { return };
        let mut kept: Vec<Statement> = Vec::new();
        let mut chain = 0;
        let mut feed = |kept: &mut Vec<Statement>, consumer: &mut Expression| {
            take_initial_state(kept, consumer, &reads);
            if let Some(Statement { variable: Some(variable), value }) = kept.last_mut()
                && chain < CHAIN
                && reads.get(variable) == Some(&1)
                && is_stream(value)
                && let Some(list) = first_iterated(consumer, *variable)
            {
                *list = value.take();
                kept.pop();
                chain += 1;
            } else {
                chain = 0;
            }
        };
        for mut statement in std::mem::take(statements) {
            feed(&mut kept, &mut statement.value);
            kept.push(statement);
        }
        feed(&mut kept, result);
        *expression = Expression::block(kept, result.take());
    });
}

/// In `reduce`, the initial state is bound between the list and the loop. A loop runs its source and then that
/// state, so both can move into it, if the list has no stages that would have run first.
fn take_initial_state(
    kept: &mut Vec<Statement>,
    consumer: &mut Expression,
    reads: &HashMap<Variable, usize>,
) {
    let is_only_read = |code: &Expression, bound: &Statement| matches!(code.node, Node::Read(read) if Some(read) == bound.variable && reads.get(&read) == Some(&1));
    if let [.., list, state] = &mut kept[..]
        && SOURCES.iter().any(|name| list.value.as_builtin(name).is_some())
        && let Node::Pipeline(pipeline) = &mut consumer.node
        && let Sink::Fold { initial, .. } = &mut pipeline.sink
        && let Node::Apply(Operation::Items(_), operands) = &mut pipeline.source.node
        && is_only_read(&operands[0], list)
        && is_only_read(initial, state)
    {
        (operands[0], *initial) = (list.value.take(), state.value.take());
        kept.truncate(kept.len() - 2);
    }
}

/// Whether it makes its items one at a time.
fn is_stream(expression: &Expression) -> bool {
    match &expression.node {
        Node::Block(_, result) => is_stream(result),
        Node::Pipeline(_) => true,
        _ => SOURCES.iter().chain(&["pluck"]).any(|name| expression.as_builtin(name).is_some()),
    }
}

/// The read of `variable`, if it is iterated or counted before anything else runs.
fn first_iterated(expression: &mut Expression, variable: Variable) -> Option<&mut Expression> {
    let iterates = matches!(expression.node, Node::Apply(Operation::Items(_), _))
        || ["len", "pluck", "math.max", "math.min"].iter().any(|name| expression.as_builtin(name).is_some());
    let skips_inert = matches!(expression.node, Node::Apply(..)) && !iterates;
    // An error inside `try` would be caught.
    if matches!(expression.node, Node::Try(_)) {
        return None;
    }
    let first = expression.children_mut().into_iter().find(|child| !(skips_inert && child.is_inert()))?;
    match first.node {
        Node::Read(read) => (iterates && read == variable).then_some(first),
        _ => first_iterated(first, variable),
    }
}
