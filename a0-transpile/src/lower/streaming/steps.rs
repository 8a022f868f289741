//! The steps of a chain, and how each runs on one batch.

use super::{Streamer, folds};
use crate::ir::{Arithmetic, Expected, Operation, Variable};
use crate::lower::tree::{Exit, Expression, Lazy, Node, Sink, Statement, Summary};

#[derive(Clone, Copy)]
pub enum Step {
    /// The same list.
    Alias(Variable),
    /// A test that it is a list.
    Check,
    /// It gives a list, and treats each item alone.
    Stage,
    /// It gives a list, and must know the items before. This function of the runtime does.
    Ordered(&'static str),
    Fold,
    /// It stops at the first item that decides.
    Search,
    Length,
    /// `math.min` or `math.max`.
    Extreme,
}

/// The step that `expression` is, if it takes a stream as its list and names none elsewhere.
pub fn classify(expression: &Expression, is_stream: &impl Fn(Variable) -> bool) -> Option<Step> {
    let mut parts = expression.children();
    let (step, lists) = match &expression.node {
        Node::Read(list) => return is_stream(*list).then_some(Step::Alias(*list)),
        Node::Lazy(Lazy::Coalesce, sides) if let Node::Read(list) = sides[0].node => {
            return is_stream(list).then_some(Step::Alias(list));
        }
        Node::Apply(Operation::Expect(expected), _) if expected.kind() == a0_runtime::Kind::List => {
            (Step::Check, 1)
        }
        Node::Apply(Operation::Builtin(function), _) => match function.name {
            "flat" | "pluck" => (Step::Stage, 1),
            "enumerate" => (Step::Ordered("stream.enumerate"), 1),
            "slice" => (Step::Ordered("stream.slice"), 1),
            "step.distinct" => (Step::Ordered("stream.distinct"), 1),
            "step.unique" => (Step::Ordered("stream.unique"), 2),
            "step.find" => (Step::Search, 1),
            "len" => (Step::Length, 1),
            "math.min" | "math.max" => (Step::Extreme, 1),
            _ => return None,
        },
        Node::Pipeline(pipeline) => {
            let Node::Apply(Operation::Items(_), list) = &pipeline.source.node else { return None };
            parts[0] = &list[0];
            match (&pipeline.sink, pipeline.stage.exit) {
                (Sink::Collect, _) => (Step::Stage, 1),
                (Sink::Fold { .. }, Exit::Never) => (Step::Fold, 1),
                (Sink::Fold { .. }, Exit::WhenKept) => (Step::Search, 1),
                (Sink::Fold { .. }, Exit::WhenDropped) => return None,
            }
        }
        _ => return None,
    };
    let (lists, others) = parts.split_at(lists);
    let takes_streams = lists.iter().all(|list| matches!(list.node, Node::Read(list) if is_stream(list)));
    (takes_streams && !others.iter().any(|other| Summary::of(other).free().any(is_stream))).then_some(step)
}

/// Whether a step keeps all its items or their keys, although it takes them a batch at a time.
pub fn holds_items(step: &Expression) -> bool {
    let is_negative = |bound: &Expression| match &bound.node {
        Node::Constant(number) => number.as_f64().is_some_and(|number| number < 0.0),
        node => matches!(node, Node::Apply(Operation::Negate, _)),
    };
    let Node::Pipeline(pipeline) = &step.node else {
        return step.as_builtin("slice").is_some_and(|operands| operands.iter().any(is_negative));
    };
    let (statements, last) = pipeline.stage.output.flattened();
    let mut found = last.as_builtin("step.group").is_some();
    if let (Node::If(parts), 0..=1) = (&last.node, statements.len()) {
        found |= parts[2].flattened().0.iter().any(|statement| {
            matches!(statement.value.node, Node::Apply(Operation::Expect(Expected::Number("quantile")), _))
        });
    }
    found
}

/// A batch's share of the list that `value` gives.
pub fn stage(streamer: &mut Streamer<'_>, step: Step, value: Expression) -> Expression {
    match (step, value.node) {
        (Step::Ordered(function), Node::Apply(_, mut operands)) => {
            operands.insert(0, streamer.slot());
            Expression::apply(Operation::builtin(function), operands).at(value.site)
        }
        (_, node) => Expression { node, ..value },
    }
}

/// Adds to `body` what takes a batch into the result of `value`, and gives that result as it is after the loop.
pub fn sink(
    streamer: &mut Streamer<'_>,
    step: Step,
    mut value: Expression,
    body: &mut Vec<Statement>,
) -> Expression {
    let (slot, site) = (streamer.slot(), value.site);
    let resumed = |initial: Expression| Expression::builtin("stream.resume", [slot.clone(), initial]);
    let variables = &mut *streamer.variables;
    let (next, result) = match (step, &mut value.node) {
        (Step::Fold, Node::Pipeline(pipeline)) => {
            // A `catch` could tell that all the keys of a batch come before its fold.
            if streamer.first_error.is_none() {
                folds::prepare_items(pipeline, variables, body);
            }
            let Sink::Fold { initial, .. } = &mut pipeline.sink else {
                unreachable!("it was classified as a fold")
            };
            let result = resumed(initial.take());
            *initial = variables.hoist("state", result.clone(), body);
            (value, result)
        }
        // What it finds goes into a list, since that may be `null`.
        (Step::Search, Node::Pipeline(pipeline)) => {
            let Sink::Fold { initial, .. } = &mut pipeline.sink else {
                unreachable!("it was classified as a fold")
            };
            let (output, nothing) = (&mut pipeline.stage.output, Expression::list(vec![initial.take()]));
            *output = Expression::list(vec![output.take()]);
            let found = Expression::lazy(Lazy::Coalesce, resumed(Expression::null()), nothing);
            (
                Expression::lazy(Lazy::Coalesce, resumed(Expression::null()), value),
                Expression::apply(Operation::At, [found, Expression::constant(0)]),
            )
        }
        (Step::Search, _) => (
            Expression::lazy(Lazy::Coalesce, resumed(Expression::null()), value),
            resumed(Expression::null()),
        ),
        (Step::Length, _) => {
            let (length, result) = (variables.hoist("length", value, body), resumed(Expression::constant(0)));
            (Expression::apply(Operation::Arithmetic(Arithmetic::Add), [result.clone(), length]), result)
        }
        // The state is a list of the best so far, so that the function itself refuses an empty input.
        (_, Node::Apply(operation, operands)) => {
            let best = |list| Expression::apply(operation.clone(), [list]).at(site);
            let earlier = resumed(Expression::list(Vec::new()));
            let both = Expression::builtin("concat", [earlier.clone(), operands[0].take()]).at(site);
            let both = variables.hoist("numbers", both, body);
            let is_empty = Expression::apply(Operation::Equal, [both.clone(), Expression::list(Vec::new())]);
            (Expression::choice(is_empty, both.clone(), Expression::list(vec![best(both)])), best(earlier))
        }
        _ => unreachable!("no other step is a sink"),
    };
    body.push(Statement::run(Expression::builtin("stream.suspend", [slot, next])));
    result
}
