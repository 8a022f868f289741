//! Gives a sum over a Rust list a copy that the macro writes for the list's own types.
//!
//! There, integers are added as integers. The copy gives `null` wherever it cannot be sure of the program's
//! result, and the loop itself then runs. As it is only arithmetic and tests, nothing can tell that it ran.

use super::{Plan, Read, Use};
use super::{inlining, loop_chains};
use crate::ir::FunctionId;
use crate::ir::{Arithmetic, Gives, MAIN, Operation, Variable, Variables};
use crate::lower::tree::{
    Exit, Expression, Function, Lazy, Node, Pipeline, Program, Sink, Statement, Summary,
};
use std::collections::HashMap;

/// The most nodes of a term, each of which is compiled many times.
const LARGEST: usize = 150;

pub struct Total {
    pub start: u32,
    /// What an item adds. Each read in it that takes an index is of that item.
    pub term: Expression,
    /// The variables from around the loop, which must be numbers.
    pub numbers: Vec<Variable>,
}

pub fn add(Program { functions, variables, .. }: &mut Program, plan: &mut Plan) {
    let mut body = functions[MAIN].body.take();
    let templates = inlining::templates(functions);
    loop_chains::feed_loops(&mut body);
    body.rewrite(&mut |code| {
        let mut before = Vec::new();
        let Some((list, index, start, mut term)) = sum(code, &mut before, &templates, variables) else {
            return *code = Expression::block(before, code.take());
        };
        let list = plan.reads[list].place;
        if plan.places.lists(list).next().is_none() && is_simple(&mut term, index) {
            let numbers: Vec<_> = Summary::of(&term).free().collect();
            let operands: Vec<_> = numbers.iter().copied().map(Expression::read).collect();
            let read = Read { place: list, what: Use::Total(Box::new(Total { start, term, numbers })) };
            let total =
                Expression::apply(Operation::Rust(read.reading(plan.reads.len(), &plan.places)), operands);
            plan.reads.push(read);
            *code = Expression::lazy(Lazy::Coalesce, total, code.take());
        }
        *code = Expression::block(before, code.take());
    });
    functions[MAIN].body = body;
}

/// For a sum or a count: the read that counts its list, the variable of the index, the start and the term.
fn sum(
    code: &mut Expression,
    before: &mut Vec<Statement>,
    functions: &HashMap<FunctionId, Function>,
    variables: &mut Variables,
) -> Option<(usize, Variable, u32, Expression)> {
    let is_count = code.as_builtin("len").is_some();
    let last = if is_count { without_statements(code.children_mut().pop()?, before) } else { code };
    let Node::Pipeline(pipeline) = &mut last.node else { return None };
    let mut output = pipeline.stage.output.clone();
    let (start, term) = match &pipeline.sink {
        Sink::Collect if is_count => {
            (0, Expression::block(vec![Statement::run(output)], Expression::constant(1)))
        }
        Sink::Collect => return None,
        Sink::Fold { state, initial } => {
            let start =
                initial.as_constant().filter(|start| start.as_f64().is_some_and(f64::is_sign_positive))?;
            inline_calls(&mut output, functions, variables);
            (u32::try_from(start.as_u64()?).ok()?, addend(output, *state)?)
        }
    };
    let (count, index, mut term) = behind_stages(pipeline, term, before)?;
    inline_calls(&mut term, functions, variables);
    Some((count, index, start, term))
}

/// Puts `term` behind the test of `pipeline`, and behind all the loops that feed it.
fn behind_stages(
    Pipeline { source, stage, .. }: &mut Pipeline,
    mut term: Expression,
    before: &mut Vec<Statement>,
) -> Option<(usize, Variable, Expression)> {
    let Node::Apply(Operation::Items(_), operands) = &mut source.node else {
        return None;
    };
    if stage.exit != Exit::Never {
        return None;
    }
    if let Some(keep) = &stage.keep {
        term = Expression::choice(keep.clone(), term, Expression::constant(0));
    }
    let list = without_statements(&mut operands[0], before);
    if let Some([from, to]) = list.as_builtin("range")
        && let Node::Apply(Operation::Rust(reading), _) = &to.node
        && reading.gives == Gives::Count
        && from.as_constant() == Some(&0.into())
    {
        return Some((reading.index, stage.item, term));
    }
    let Node::Pipeline(earlier) = &mut list.node else { return None };
    let (mut statements, output) = earlier.stage.output.clone().into_block();
    match output.node {
        Node::Read(same) => term.rename(&HashMap::from([(stage.item, same)])),
        _ => statements.push(Statement::bind(stage.item, output)),
    }
    matches!(earlier.sink, Sink::Collect)
        .then(|| behind_stages(earlier, Expression::block(statements, term), before))?
}

/// Moves the statements of `code`, which is the first thing to run, to `before`.
fn without_statements<'a>(code: &'a mut Expression, before: &mut Vec<Statement>) -> &'a mut Expression {
    let (statements, result) = code.take().into_block();
    before.extend(statements);
    *code = result;
    code
}

fn inline_calls(code: &mut Expression, functions: &HashMap<FunctionId, Function>, variables: &mut Variables) {
    code.rewrite(&mut |call| {
        if let Node::Apply(Operation::Call(id), arguments) = &mut call.node
            && let Some(function) = functions.get(id)
            && function.body.weight() <= LARGEST
        {
            *call = inlining::instance(function, std::mem::take(arguments), variables);
        }
    });
}

/// What `output` adds to `state`, if that is all it does with it.
fn addend(output: Expression, state: Variable) -> Option<Expression> {
    let is_state = |code: &Expression| matches!(code.node, Node::Read(read) if read == state);
    let term = match output.node {
        Node::Read(read) if read == state => Expression::constant(0),
        Node::Apply(Operation::Plus | Operation::Arithmetic(Arithmetic::Add), mut sides) => {
            sides.swap_remove(1 - sides.iter().position(is_state)?)
        }
        Node::Block(statements, result) => Expression::block(statements, addend(*result, state)?),
        Node::If(parts) => {
            let [condition, then, otherwise] = *parts;
            Expression::choice(condition, addend(then, state)?, addend(otherwise, state)?)
        }
        _ => return None,
    };
    (!term.mentions(state)).then_some(term)
}

/// Whether the macro can write all of `term`. It drops `index` from the reads, and nothing else may use it.
fn is_simple(term: &mut Expression, index: Variable) -> bool {
    let mut fits = term.weight() <= LARGEST;
    term.rewrite(&mut |part| {
        fits &= match &mut part.node {
            Node::Constant(value) => {
                value.is_null() || value.as_bool().is_some() || a0_runtime::__private::is_float(value)
            }
            Node::Read(_) | Node::If(_) | Node::Lazy(..) => true,
            Node::Block(statements, _) => {
                statements.retain(|statement| statement.variable.is_some() || !statement.value.is_trivial());
                true
            }
            Node::Try(_) | Node::Pipeline(_) => false,
            Node::Apply(Operation::Rust(reading), indexes) => {
                indexes.pop_if(|own| matches!(own.node, Node::Read(read) if read == index));
                indexes.is_empty() && reading.gives != Gives::Total
            }
            Node::Apply(operation, _) => matches!(
                operation,
                Operation::Plus
                    | Operation::Arithmetic(
                        Arithmetic::Add | Arithmetic::Subtract | Arithmetic::Multiply | Arithmetic::Divide
                    )
                    | Operation::Compare(_)
                    | Operation::Equal
                    | Operation::Truthy
                    | Operation::Not
                    | Operation::Verdict
                    | Operation::HasKind(_)
                    | Operation::Expect(_)
            ),
        };
    });
    fits && !term.mentions(index)
}
