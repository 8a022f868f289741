//! Takes out of a fold what needs no state, since batches are folded one after another but prepared side by side.

use crate::ir::{Operation, Variable, Variables};
use crate::lower::tree::{Exit, Expression, Node, Pipeline, Sink, Stage, Statement, Summary};
use std::collections::{HashMap, HashSet};

/// Adds to `body` a loop that tests each item and finds its key, and makes `fold` take the list of that.
pub fn prepare_items(fold: &mut Pipeline, variables: &mut Variables, body: &mut Vec<Statement>) {
    let (Sink::Fold { state, .. }, stage) = (&fold.sink, &mut fold.stage) else { return };
    if stage.keep.as_ref().is_some_and(|keep| keep.mentions(*state)) {
        return;
    }
    let (item, [prepared, key]) = (stage.item, ["prepared", "key"].map(|name| variables.add(name)));
    let mut unknown = Summary::of(&stage.output).bound;
    unknown.insert(*state);
    let mut output = stage.output.clone();
    let found =
        first_key(&mut output, item, &unknown).map(|found| std::mem::replace(found, Expression::read(key)));
    let (made, parts) = match found {
        _ if !stage.output.mentions(item) => (Expression::null(), Vec::new()),
        Some(found) if !output.mentions(item) => (found, vec![(key, Expression::read(prepared))]),
        // Pairing the item with its key pays only if the key takes work.
        Some(found) if calls(&found) => {
            let part = |index: usize| {
                Expression::apply(Operation::At, [Expression::read(prepared), Expression::constant(index)])
            };
            let same = variables.add("item");
            output.rename(&HashMap::from([(item, same)]));
            (Expression::list(vec![found, Expression::read(item)]), vec![(key, part(0)), (same, part(1))])
        }
        _ => return,
    };
    let parts = parts.into_iter().map(|(variable, value)| Statement::bind(variable, value)).collect();
    let second =
        Stage { counted: false, ..Stage::new(prepared, Expression::block(parts, output), stage.site) };
    let first = Stage { output: made, exit: Exit::Never, ..std::mem::replace(stage, second) };
    let list =
        variables.hoist("prepared", Expression::pipeline(fold.source.clone(), first, Sink::Collect), body);
    if let Node::Apply(_, operands) = &mut fold.source.node {
        operands[0] = list;
    }
}

/// The first part of `expression` that always runs, and needs `item` but nothing `unknown`.
fn first_key<'a>(
    expression: &'a mut Expression,
    item: Variable,
    unknown: &HashSet<Variable>,
) -> Option<&'a mut Expression> {
    if !expression.mentions(item)
        || matches!(expression.node, Node::Read(_) | Node::Apply(Operation::Expect(_), _))
    {
        return None;
    }
    if !Summary::of(expression).free().any(|free| unknown.contains(&free)) {
        return Some(expression);
    }
    let certain = match expression.node {
        Node::Block(..) | Node::Apply(..) => usize::MAX,
        Node::If(_) | Node::Lazy(..) => 1,
        _ => 0,
    };
    let mut parts = expression.children_mut().into_iter().take(certain);
    parts.find_map(|part| crate::source::stack::deeper(|| first_key(part, item, unknown)))
}

fn calls(expression: &Expression) -> bool {
    let mut found = false;
    expression.walk(&mut |part| {
        found |= match &part.node {
            Node::Apply(Operation::Builtin(function), _) => !function.name.starts_with("step."),
            node => matches!(node, Node::Apply(Operation::Call(_), _) | Node::Pipeline(_)),
        };
    });
    found
}
