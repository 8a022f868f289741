//! Marks the stretches of a program that are worth typing on guesses.
//!
//! Code without effects can be run again from its start, since no value ever changes.
//! So a copy that guesses runs first, and if it fails in any way, the exact copy runs and decides.

use super::long_bodies::{exports, import};
use crate::analyse::facts::reach::Reaches;
use crate::ir::{
    Arithmetic, Expression, Function, Lazy, MAIN, Node, Operation, Program, Role, Statement, Summary,
    call_graph,
};
use crate::source::stack::deeper;
use std::collections::HashMap;

/// Says whether it found any. `updating` says of each function whether it updates an argument.
pub fn outline(program: &mut Program, updating: impl FnOnce(&[Function]) -> Vec<bool>) -> bool {
    let found = outline_statements(program) | outline_between_effects(&mut program.functions, updating);
    call_graph::find_cycles(&mut program.functions);
    found
}

/// The heavy work inside loops and functions that have effects.
fn outline_between_effects(
    functions: &mut Vec<Function>,
    updating: impl FnOnce(&[Function]) -> Vec<bool>,
) -> bool {
    fn visit(code: &mut Expression, reaches: &Reaches, functions: &mut Vec<Function>) {
        let is_loop = |part: &Expression| matches!(part.node, Node::Pipeline(_));
        let is_heavy = |part: &Expression| match part.node {
            Node::Apply(Operation::Call(callee), _) => reaches.of_function(callee).repeats,
            _ => is_loop(part) && part.children()[1..].iter().any(|round| reaches.of_code(round).repeats),
        };
        if is_heavy(code) && !reaches.of_code(code).acts {
            *code = call_of(code.take(), Role::Part, functions);
        } else if !matches!(code.node, Node::Lazy(Lazy::Fallback, _)) {
            deeper(|| code.children_mut().into_iter().for_each(|child| visit(child, reaches, functions)));
        }
    }
    let (reaches, count) = (Reaches::of(functions), functions.len());
    let acting: Vec<_> = (0..count).filter(|&id| reaches.of_function(id).acts).collect();
    for &id in &acting {
        let mut body = functions[id].body.take();
        visit(&mut body, &reaches, functions);
        functions[id].body = body;
    }
    if functions.len() == count {
        return false;
    }
    // The exact copy needs the arguments as they were, so an update of one would copy it at each call.
    let updating = updating(functions);
    for &id in &acting {
        functions[id].body.rewrite(&mut |part| {
            if matches!(part.node, Node::Apply(Operation::Call(callee), _) if callee >= count && !updating[callee]) {
                *part = Expression::lazy(Lazy::Fallback, part.clone(), part.take());
            }
        });
    }
    (count..functions.len()).filter(|&id| !updating[id]).for_each(|id| functions[id].role = Role::Region);
    updating[count..].contains(&false)
}

fn call_of(body: Expression, role: Role, functions: &mut Vec<Function>) -> Expression {
    let free: Vec<_> = Summary::of(&body).free().collect();
    let arguments: Vec<_> = free.iter().copied().map(Expression::read).collect();
    functions.push(Function { role, ..Function::new("compute", free, body) });
    Expression::apply(Operation::Call(functions.len() - 1), arguments)
}

/// Runs of top-level statements.
fn outline_statements(Program { functions, variables, .. }: &mut Program) -> bool {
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
        let call = call_of(Expression::block(piece, result), Role::Region, functions);
        kept.push(Statement { variable, value: Expression::lazy(Lazy::Fallback, call.clone(), call) });
    }
    let result = kept.pop().map_or_else(Expression::null, |last| last.value);
    functions[MAIN].body = Expression::block(kept, result);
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
        Node::Apply(Operation::Builtin(function), _) => {
            matches!(function.name, "set" | "math.floor" | "math.max" | "math.min")
        }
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
