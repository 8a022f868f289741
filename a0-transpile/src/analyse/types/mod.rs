//! Type inference, which follows the flow and rebuilds each expression for the types that it meets.

mod convert;
mod flow;
mod functions;
mod loops;
mod operators;
mod outcomes;
mod paths;
mod patterns;
mod records;
mod stdlib;

use crate::analyse::facts::effects::{self, Effect};
use crate::builtins::Kinds;
use crate::ir::{Expression, Function, Node, Operation, Program, Site, Statement, Type, Variable, Variables};
use crate::source::stack::deeper;
use a0_runtime::Value;
use functions::Specialisations;
use std::collections::HashMap;

/// Replaces the program's functions by their typed specialisations that `main` can reach.
pub fn infer(program: &mut Program, optimise: bool) {
    let inference = Inference {
        source: &program.functions,

        variables: &mut program.variables,
        optimise,
        worst_effect: effects::worst_effect(&program.functions),
        specialisations: Specialisations::new(program.functions.len()),
        frame: Frame::default(),
    };
    program.functions = inference.run();
}

struct Inference<'a> {
    source: &'a [Function],

    variables: &'a mut Variables,
    optimise: bool,
    worst_effect: Effect,
    specialisations: Specialisations,
    frame: Frame,
}

/// What is known inside the function that is being typed.
#[derive(Default)]
struct Frame {
    types: HashMap<Variable, Type>,
    /// The types that variables had before they were narrowed.
    wider: Vec<(Variable, Type)>,
    /// Where each loop's search for its state's type ended, so that nested loops need not start over.
    states: HashMap<Variable, Type>,
}

impl Inference<'_> {
    fn expression(&mut self, source: &Expression) -> Expression {
        let typed = deeper(|| self.node(source));
        if self.optimise { convert::unboxed(typed) } else { self.boxed(typed).typed(Type::ANY) }
    }

    fn node(&mut self, source: &Expression) -> Expression {
        match &source.node {
            Node::Constant(value) => self.constant(value),
            Node::Read(variable) => Expression::read(*variable).typed(self.frame.types[variable].clone()),
            Node::Block(statements, result) => self.block(statements, result),
            Node::If(parts) => {
                let condition = self.boolean(&parts[0]);
                self.branch(condition, |this| this.expression(&parts[1]), |this| this.expression(&parts[2]))
            }
            Node::Lazy(operator, sides) => self.lazy(*operator, sides),
            Node::Try(attempt) => self.attempt(attempt),
            Node::Pipeline(pipeline) => self.pipeline(pipeline),
            Node::Apply(Operation::Truthy, operands) => self.condition(&operands[0]),
            Node::Apply(operation, operands) => match self.operands(operands) {
                Ok(operands) => self.apply(operation, operands, source.site),
                Err(dead_end) => *dead_end,
            },
        }
    }

    /// The typed operands, or what is left to run if one of them never gives a value.
    fn operands(&mut self, source: &[Expression]) -> Result<Vec<Expression>, Box<Expression>> {
        let mut operands = Vec::new();
        for operand in source {
            let operand = self.expression(operand);
            if operand.ty.is_never() {
                return Err(Box::new(after(operands, operand)));
            }
            operands.push(operand);
        }
        Ok(operands)
    }

    fn block(&mut self, source: &[Statement], result: &Expression) -> Expression {
        let mut statements = Vec::new();
        for statement in source {
            let value = self.expression(&statement.value);
            if value.ty.is_never() {
                return Expression::block(statements, value);
            }
            self.frame.types.extend(statement.variable.map(|variable| (variable, value.ty.clone())));
            statements.push(Statement { variable: statement.variable, value });
        }
        Expression::block(statements, self.expression(result))
    }

    fn constant(&mut self, value: &Value) -> Expression {
        let constant = Expression::constant(value).typed(Type::of_constant(value));
        match value
            .as_record()
            .filter(|record| self.optimise && !record.is_empty() && constant.ty.fields().is_some())
        {
            Some(record) => {
                let fields = record
                    .iter()
                    .map(|(key, value)| (key.into(), convert::unboxed(self.constant(value))))
                    .collect();
                self.record(fields)
            }
            None => constant,
        }
    }

    fn apply(&mut self, operation: &Operation, mut operands: Vec<Expression>, site: Site) -> Expression {
        match operation {
            Operation::Call(function) => self.call(*function, operands, site),
            Operation::Builtin(function) => self.builtin(function, operands, site),
            Operation::Evidence { .. } => {
                let holds = convert::as_boolean(operands.remove(0));
                let operands: Vec<_> = std::iter::once(holds)
                    .chain(operands.into_iter().map(|operand| self.boxed(operand)))
                    .collect();
                Expression::apply(operation.clone(), operands).typed(Type::of(Kinds::RECORD)).at(site)
            }
            Operation::Trace(_) | Operation::Times => {
                self.on_values(operation.clone(), operands, Type::NULL, site)
            }
            // A host may replace a built-in tool by one that gives anything.
            Operation::Tool(..) | Operation::Parse(_) | Operation::LookupComputed => {
                self.on_values(operation.clone(), operands, Type::ANY, site)
            }
            Operation::Fail(_) => self.on_values(operation.clone(), operands, Type::NEVER, site),
            Operation::Expect(expected) => self.expect(*expected, operands.remove(0), site),
            Operation::Box => self.boxed(operands.remove(0)),
            Operation::List => self.list(operands),
            Operation::Record(keys) => self.record(keys.iter().cloned().zip(operands).collect()),
            Operation::Exports(keys) => {
                let ty = Type::structure(
                    keys.iter().cloned().zip(operands.iter().map(|operand| operand.ty.clone())).collect(),
                );
                Expression::apply(Operation::Record(keys.clone()), operands).typed(ty)
            }
            Operation::Merge => self.merge(operands),
            Operation::Field(key) => self.field(operands.remove(0), key, site),
            Operation::HasKey(key) => self.has_key(operands.remove(0), key),
            Operation::HasErr if operands[0].ty.is_outcome() => after(operands, boolean(true)),
            Operation::HasErr => self.has_key(operands.remove(0), &"err".into()),
            Operation::Arm(key) if operands[0].ty.is_outcome() => outcomes::arm(operands.remove(0), key),
            Operation::Lookup(key) | Operation::Arm(key) => self.lookup(operands.remove(0), key),
            Operation::Filled => self.filled(operands.remove(0)),
            Operation::At => {
                let [base, index] = operators::split(operands);
                Expression::apply(Operation::At, [self.boxed(base), self.float_or_boxed(index)]).at(site)
            }
            Operation::Verdict => self.verdict(operands.remove(0)),
            _ => self.operator(operation, operands, site),
        }
    }

    /// An operation of the runtime that takes every operand as a `Value`.
    fn on_values(
        &mut self,
        operation: Operation,
        operands: Vec<Expression>,
        ty: Type,
        site: Site,
    ) -> Expression {
        let operands: Vec<_> = operands.into_iter().map(|operand| self.boxed(operand)).collect();
        Expression::apply(operation, operands).typed(ty).at(site)
    }

    fn effect(&self, expression: &Expression) -> Effect {
        effects::effect(expression, &|function| self.specialisations.effect(function))
    }
}

/// Runs `discarded` for any effects, then gives `result`.
fn after(discarded: impl IntoIterator<Item = Expression>, result: Expression) -> Expression {
    Expression::block(
        discarded.into_iter().filter(|value| !value.is_inert()).map(Statement::run).collect(),
        result,
    )
}

fn boolean(value: bool) -> Expression {
    Expression::constant(value).typed(Type::BOOLEAN)
}

fn float(value: f64) -> Expression {
    Expression::constant(value).typed(Type::FLOAT)
}

fn text(value: &str) -> Expression {
    Expression::constant(value).typed(Type::of(Kinds::STRING))
}

fn null() -> Expression {
    Expression::null().typed(Type::NULL)
}
