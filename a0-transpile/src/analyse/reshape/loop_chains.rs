//! Moves a list that only feeds the next statement's loop into that loop, where the two can fuse.

use crate::ir::{Expression, Node, Operation, Statement, Variable};

/// The most statements that become one.
const CHAIN: usize = 8;

pub fn feed_loops(body: &mut Expression) {
    let reads = body.reads();
    body.rewrite(&mut |expression| {
        let Node::Block(statements, result) = &mut expression.node else { return };
        let mut kept: Vec<Statement> = Vec::new();
        let mut chain = 0;
        let mut feed = |kept: &mut Vec<Statement>, consumer: &mut Expression| {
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

/// Whether it makes its items one at a time.
fn is_stream(expression: &Expression) -> bool {
    match &expression.node {
        Node::Block(_, result) => is_stream(result),
        Node::Pipeline(_) => true,
        _ => ["range", "str.split", "str.lines", "pluck"]
            .iter()
            .any(|name| expression.as_builtin(name).is_some()),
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
