//! Marks the stretches of a program that are worth typing on guesses.
//!
//! Top-level statements without effects can be run again from their start, since no value ever changes.
//! So a copy that guesses runs first, and if it fails in any way, the exact copy runs and decides.

use super::long_bodies::{exports, import};
use crate::analyse::facts::reach::Reaches;
use crate::ir::{
    Arithmetic, Expression, Function, Lazy, MAIN, Node, Operation, Program, Role, Statement, Summary,
    call_graph,
};
use std::collections::HashMap;

/// Says whether it found any.
pub fn outline(Program { functions, variables, .. }: &mut Program) -> bool {
    let reaches = Reaches::of(functions);
    let (mut statements, result) = functions[MAIN].body.take().into_block();
    statements.push(Statement::run(result));

    let is_pure: Vec<bool> =
        statements.iter().map(|statement| !reaches.of_code(&statement.value).acts).collect();
    let is_loop: Vec<bool> =
        statements.iter().map(|statement| reaches.of_code(&statement.value).repeats).collect();
    let parses = |statement: &Statement| {
        statement.value.has(&|part| {
            matches!(part.node, Node::Apply(Operation::Parse(_), _))
                || part.as_builtin("parse.json").is_some()
        })
    };
    let (mut regions, mut start) = (Vec::new(), 0);
    for run in is_pure.chunk_by(|left, right| left == right) {
        let end = start + run.len();
        if let Some(first_loop) = (start..end).find(|&place| is_loop[place]).filter(|_| run[0]) {
            // Data is parsed once, ahead of both copies.
            regions.push(
                (start..first_loop)
                    .rfind(|&place| parses(&statements[place]))
                    .map_or(start, |place| place + 1)..end,
            );
        }
        start = end;
    }

    let (count, found) = (statements.len(), !regions.is_empty());
    let mut last_use = HashMap::new();
    for (index, statement) in statements.iter().enumerate() {
        last_use.extend(statement.value.reads().into_keys().map(|variable| (variable, index)));
    }
    let (mut rest, mut kept, mut exported, mut done) =
        (statements.into_iter(), Vec::new(), HashMap::new(), 0);
    for region in regions.into_iter().chain(std::iter::once(count..count)) {
        let mut take = |count| -> Vec<Statement> {
            let mut piece: Vec<Statement> = rest.by_ref().take(count).collect();
            for statement in &mut piece {
                import(&mut statement.value, &exported);
            }
            piece
        };
        kept.extend(take(region.start - done));
        let mut piece = take(region.len());
        done = region.end;
        if piece.is_empty() {
            break;
        }
        let variable = (region.end < count).then(|| variables.add("results"));
        let result = match variable {
            Some(variable) => exports(&piece, variable, variables, &mut exported, |read| {
                last_use.get(&read).is_some_and(|&last| last >= region.end)
            }),
            None => Expression::apply(
                Operation::Box,
                [piece.pop().map_or_else(Expression::null, |last| last.value)],
            ),
        };
        let body = Expression::block(piece, result);
        let free: Vec<_> = Summary::of(&body).free().collect();
        let call = Expression::apply(
            Operation::Call(functions.len()),
            free.iter().copied().map(Expression::read).collect::<Vec<_>>(),
        );
        functions.push(Function { role: Role::Region, ..Function::new("compute", free, body) });
        kept.push(Statement { variable, value: Expression::lazy(Lazy::Fallback, call.clone(), call) });
    }
    let result = kept.pop().map_or_else(Expression::null, |last| last.value);
    functions[MAIN].body = Expression::block(kept, result);
    call_graph::find_cycles(functions);
    found
}

/// Whether the guesses of a typed program buy enough to be worth a second copy of its code.
pub fn pay_off(functions: &[Function]) -> bool {
    let (mut has_typed_lists, mut slow) = (false, [0, 0]);
    for function in functions {
        function.body.walk_loops(function.repeats, &mut |part, repeats| {
            has_typed_lists |= part.ty.is_typed_list() && part.as_constant().is_none();
            slow[usize::from(function.guesses)] += usize::from(repeats && is_slow(part) || keeps_items(part));
        });
    }
    has_typed_lists || slow[1] < slow[0]
}

/// Whether guesses have something quicker for it.
fn is_slow(part: &Expression) -> bool {
    match &part.node {
        Node::Apply(Operation::Arithmetic(Arithmetic::Remainder) | Operation::PutIndex, _) => true,
        Node::Apply(Operation::At | Operation::Index, operands) => {
            !operands[1].ty.is_integer() && !operands[1].ty.is_within(crate::builtins::Kinds::STRING)
        }
        _ if let Some(path) = super::index_paths::path_operand(part) => {
            matches!(path.tail().node, Node::Apply(Operation::Concatenate | Operation::Plus, _))
        }
        Node::Apply(Operation::Builtin(function), _) => matches!(function.name, "set" | "math.floor"),
        _ => false,
    }
}

/// Whether a loop keeps what one stage has made for the next.
fn keeps_items(part: &Expression) -> bool {
    let Node::Pipeline(pipeline) = &part.node else { return false };
    let Some(waiting) = pipeline.stages.iter().rposition(|stage| stage.waits) else { return false };
    !matches!(pipeline.source.node, Node::Apply(Operation::Items(_), _))
        || pipeline.stages[..waiting].iter().any(|stage| !matches!(stage.output.node, Node::Read(_)))
}
