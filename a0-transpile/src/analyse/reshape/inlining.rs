//! Puts the bodies of small functions in place of their calls. Ownership then sees the reads and updates
//! inside them, an item can be borrowed where a function would return a clone, and ranges carry through.

use super::attempted_updates::may_refuse;
use super::index_paths::holes;
use crate::analyse::facts::effects::is_costly;
use crate::ir::{
    Arithmetic, Expression, Function, MAIN, Node, Operation, Program, Role, Sink, Statement, Summary,
    Variable, Variables, call_graph,
};
use std::collections::HashMap;

/// So small a function often serves callers of different types, which would then be taken for alike.
const TINY: usize = 6;
/// The most nodes that are copied to each call.
const SMALL: usize = 60;
/// The most nodes that move to a function's only call.
const LARGE: usize = 300;

pub fn inline(Program { functions, variables, .. }: &mut Program) {
    let mut calls = vec![0; functions.len()];
    for function in functions.iter() {
        function.body.walk(&mut |part| {
            if let Node::Apply(Operation::Call(callee), _) = part.node {
                calls[callee] += 1;
            }
        });
    }
    let mut templates: Vec<Option<Function>> = vec![None; functions.len()];
    for id in call_graph::callees_first(functions).into_iter().flatten() {
        functions[id].body.rewrite(&mut |expression| {
            if let Node::Apply(Operation::Call(callee), arguments) = &mut expression.node
                && let Some(template) = &templates[*callee]
            {
                *expression = instance(template, std::mem::take(arguments), variables);
            }
        });
        let function = &functions[id];
        let is_wanted = match function.body.weight() {
            ..=TINY if !function.body.has(&is_loop) => true,
            ..=SMALL if function.body.has(&gains_from_its_caller) && !function.body.has(&is_loop) => true,
            ..=LARGE => {
                calls[id] == 1
                    && (has_invariant_work(function) || function.repeats && may_refuse(&function.body))
            }
            _ => false,
        };
        if is_wanted && id != MAIN && function.role == Role::Source && function.cycle.is_none() {
            templates[id] = Some(function.clone());
        }
    }
    call_graph::find_cycles(functions);
}

fn is_loop(part: &Expression) -> bool {
    matches!(part.node, Node::Pipeline(_))
}

fn gains_from_its_caller(part: &Expression) -> bool {
    match &part.node {
        Node::Apply(Operation::At | Operation::Arithmetic(Arithmetic::Remainder), _) => true,
        _ if holes(part).is_some() => true,
        Node::Apply(Operation::Builtin(function), _) => {
            matches!(function.name, "get" | "len" | "contains")
                || function.parameters.iter().any(|parameter| parameter.updated)
        }
        _ => false,
    }
}

/// Whether it does costly work on captured variables alone, which can be lifted out of the caller's loop.
fn has_invariant_work(function: &Function) -> bool {
    let is_captured = |variable| {
        function.parameters.iter().any(|parameter| parameter.variable == variable && parameter.captured)
    };
    function.repeats
        && function.body.has(&|part| {
            (is_costly(part) || matches!(part.node, Node::Apply(Operation::Call(_), _))) && {
                let summary = Summary::of(part);
                summary.free().next().is_some() && summary.free().all(is_captured)
            }
        })
}

/// A copy of the body with variables of its own, after the arguments.
pub fn instance(function: &Function, arguments: Vec<Expression>, variables: &mut Variables) -> Expression {
    let (mut body, mut statements, mut values) = (function.body.clone(), Vec::new(), HashMap::new());
    for (parameter, argument) in function.parameters.iter().zip(arguments) {
        let name = variables.name(parameter.variable).clone();
        values.insert(parameter.variable, variables.hoist(&name, argument, &mut statements));
    }
    rebind(&mut body, variables);
    body.rewrite(&mut |expression| {
        if let Node::Read(variable) = expression.node
            && let Some(value) = values.get(&variable)
        {
            let site = if matches!(value.node, Node::Read(_)) { expression.site } else { value.site };
            *expression = value.clone().at(site);
        }
    });
    Expression::block(statements, body)
}

/// Gives a copy of some code new variables for all that it binds.
pub fn rebind(code: &mut Expression, variables: &mut Variables) {
    let mut names = HashMap::new();
    let mut renew = |variable: &mut Variable| {
        let renewed = variables.add(&variables.name(*variable).clone());
        names.insert(std::mem::replace(variable, renewed), renewed);
    };
    code.rewrite(&mut |expression| match &mut expression.node {
        Node::Block(statements, _) => {
            statements.iter_mut().filter_map(|statement| statement.variable.as_mut()).for_each(&mut renew);
        }
        Node::Try(attempt) => renew(&mut attempt.error),
        Node::Pipeline(pipeline) => {
            pipeline.stages.iter_mut().for_each(|stage| renew(&mut stage.item));
            if let Sink::Fold { state, .. } = &mut pipeline.sink {
                renew(state);
            }
        }
        _ => {}
    });
    code.rename(&names);
}

/// Moves the statements of each block that is an operand, a condition or the value of a `let` out in front
/// of its user. Operands that ran before them are bound first.
pub fn flatten(body: &mut Expression, variables: &mut Variables) {
    let is_block = |operand: &Expression| matches!(operand.node, Node::Block(..));
    body.rewrite(&mut |expression| {
        let mut statements = Vec::new();
        let operands = match &mut expression.node {
            Node::Block(own, result) => {
                for Statement { variable, value } in std::mem::take(own) {
                    let (before, value) = value.into_block();
                    statements.extend(before.into_iter().chain([Statement { variable, value }]));
                }
                return *expression = Expression::block(statements, result.take());
            }
            Node::If(parts) => &mut parts[..1],
            Node::Lazy(operator, sides) if *operator != crate::ir::Lazy::Fallback => &mut sides[..1],
            // A loop's source stays where it is, and so does a list that it could be joined with.
            Node::Apply(Operation::Items(_) | Operation::Times, _) => return,
            Node::Apply(_, operands) if operands.len() <= 32 => operands,
            _ => return,
        };
        let Some(last) = operands.iter().rposition(is_block) else { return };
        for (place, operand) in operands[..=last].iter_mut().enumerate() {
            let (before, value) = operand.take().into_block();
            statements.extend(before);
            *operand = if place == last || is_simple(&value) {
                value
            } else {
                variables.hoist("value", value, &mut statements)
            };
        }
        *expression = Expression::block(statements, expression.take());
    });
}

/// Whether nothing can tell when it runs.
fn is_simple(value: &Expression) -> bool {
    value.is_inert() || holes(value).is_some_and(|holes| holes.into_iter().all(Expression::is_inert))
}
