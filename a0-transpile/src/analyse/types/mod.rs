//! Type inference, which follows the flow and rebuilds each expression for the types that it meets.

mod convert;
mod finish;
mod flow;
mod flows;
mod functions;
mod guesses;
mod indexes;
mod joined_lists;
mod lists;
mod loops;
mod numbers;
mod operators;
mod outcomes;
mod paths;
mod patterns;
mod records;
mod stdlib;
mod wide_integers;

use crate::analyse::facts::effects::{self, Effect};
use crate::analyse::facts::likely::{Likelihoods, address};
use crate::analyse::facts::reach::Reaches;
use crate::builtins::Kinds;
use crate::ir::{
    Expression, Function, Lazy, Native, Node, Operation, Program, Risk, Site, Statement, Type, Variable,
    Variables,
};
use crate::source::stack::deeper;
use a0_runtime::Value;
use flows::Flows;
use functions::Specialisations;
use std::collections::HashMap;

/// After this many rounds, the flows stop learning, and every list is a `Value`.
const ROUNDS: usize = 10;

/// The typed specialisations of the program's functions that `main` can reach.
pub fn infer(Program { functions, variables, headers }: &mut Program, optimise: bool) -> Vec<Function> {
    let (likelihoods, worst_effect) =
        (Likelihoods::of(functions, headers.is_hosted), effects::worst_effect(functions));
    let has_tuples =
        optimise && functions.iter().any(|function| function.body.has(&indexes::has_constant_place));
    let tells_zeros =
        headers.is_hosted || functions.iter().any(|function| function.body.has(&numbers::tells_zeros));
    let (reaches, mut flows) = (Reaches::of(functions), Flows::default());
    for round in 1.. {
        flows.are_boxed = round > ROUNDS;
        let inference = Inference {
            source: functions,
            variables,
            likelihoods: &likelihoods,
            reaches: &reaches,
            flows: &mut flows,
            optimise,
            has_tuples,
            tells_zeros,
            worst_effect,
            specialisations: Specialisations::new(functions.len()),
            frame: Frame::default(),
            origin: 0,
        };
        let typed = inference.run();
        if !flows.learn() {
            return typed;
        }
    }
    unreachable!("a round without unboxed lists teaches nothing")
}

struct Inference<'a> {
    source: &'a [Function],
    variables: &'a mut Variables,
    likelihoods: &'a Likelihoods,
    reaches: &'a Reaches,
    flows: &'a mut Flows,
    optimise: bool,
    /// Whether the program reads any item at a constant place, so that a short list may gain from being a struct.
    has_tuples: bool,
    /// Whether anything can tell negative zero, which an `i64` lacks, from zero.
    tells_zeros: bool,
    worst_effect: Effect,
    specialisations: Specialisations,
    frame: Frame,
    /// The address of the source of the operation that is being typed.
    origin: usize,
}

/// What is known inside the function that is being typed.
#[derive(Default)]
struct Frame {
    /// Whether the code may guess: that numbers are whole and stay exact, and that an item which is used is there.
    /// A wrong guess is an error, after which the exact code runs. So which error comes first does not matter.
    guesses: bool,
    /// Whether the code may run more than once in a run.
    repeats: bool,
    /// The function's group of functions that call each other.
    cycle: Option<usize>,
    types: HashMap<Variable, Type>,
    /// The variables that hold a remainder, with its expression.
    remainders: HashMap<Variable, Expression>,
    /// The types that variables had before they were narrowed.
    wider: Vec<(Variable, Type)>,
    /// Where each loop's search for its state's type ended, so that nested loops need not start over.
    states: HashMap<Variable, Type>,
}

impl Inference<'_> {
    fn expression(&mut self, source: &Expression) -> Expression {
        let typed = deeper(|| self.node(source));
        if !self.optimise {
            return self.boxed(typed).typed(Type::ANY);
        }
        let typed = self.as_likely(convert::unboxed(typed), source);
        self.bounded(typed)
    }

    fn node(&mut self, source: &Expression) -> Expression {
        self.origin = address(source);
        match &source.node {
            Node::Constant(value) => self.constant(value),
            Node::Read(variable) => {
                Expression::read(*variable).typed(self.frame.types[variable].clone()).at(source.site)
            }
            Node::Block(statements, result) => self.block(statements, result),
            Node::If(parts) => {
                let condition = self.boolean(&parts[0]);
                self.branch(condition, |this| this.expression(&parts[1]), |this| this.expression(&parts[2]))
            }
            Node::Lazy(Lazy::Fallback, sides) => self.fallback(sides),
            Node::Lazy(operator, sides) => self.lazy(*operator, sides),
            Node::Try(attempt) => self.attempt(attempt),
            Node::Pipeline(pipeline) => self.pipeline(pipeline, address(source)),
            Node::Apply(Operation::Truthy, operands) => self.condition(&operands[0]),
            Node::Apply(operation, operands) => match self.operands(operation, operands) {
                Ok(operands) => {
                    self.origin = address(source);
                    self.apply(operation, operands, source.site)
                }
                Err(dead_end) => *dead_end,
            },
        }
    }

    /// The typed operands, or what is left to run if one of them never gives a value.
    fn operands(
        &mut self,
        operation: &Operation,
        source: &[Expression],
    ) -> Result<Vec<Expression>, Box<Expression>> {
        let mut operands = Vec::new();
        for (index, operand) in source.iter().enumerate() {
            let mut operand = self.expression(operand);
            if refuses_null(operation, index) {
                operand = self.sure(operand);
            }
            if wide_integers::takes_wide(operation) {
                operand = wide_integers::unbounded(operand);
            }
            if operand.ty.is_never() {
                return Err(Box::new(after(operands, operand)));
            }
            operands.push(operand);
        }
        Ok(operands)
    }

    /// Under guesses, `value` is not `null`, or else the code gives up.
    fn sure(&mut self, value: Expression) -> Expression {
        if !self.frame.guesses || !value.ty.kinds.meets(Kinds::NULL) {
            return value;
        }
        if value.ty.is_within(Kinds::NULL) {
            return give_up([value]);
        }
        if value.ty.present().is_hollow() {
            let ty = value.ty.present();
            return Expression::native(Native::new("not_null", Risk::Error), [value], ty);
        }
        if !value.ty.is_optional() {
            return value;
        }
        self.narrow(&value, Kinds::ANY.without(Kinds::NULL));
        convert::present(value)
    }

    fn block(&mut self, source: &[Statement], result: &Expression) -> Expression {
        let mut statements = Vec::new();
        for statement in source {
            let value = wide_integers::unbounded(self.expression(&statement.value));
            if value.ty.is_never() {
                return Expression::block(statements, value);
            }
            self.frame.remainders.extend(
                statement
                    .variable
                    .filter(|_| numbers::is_remainder(&value))
                    .map(|variable| (variable, value.clone())),
            );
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
            None if self.optimise && value.as_list().is_some() => {
                constant.typed(self.constant_type(value, 0))
            }
            None => constant,
        }
    }

    fn apply(&mut self, operation: &Operation, mut operands: Vec<Expression>, site: Site) -> Expression {
        match operation {
            Operation::Call(function) => self.call(*function, operands, site),
            Operation::Builtin(function) => self.builtin(function, operands, site),
            Operation::Rust(reading) => {
                let operands: Vec<_> =
                    operands.into_iter().map(|operand| self.number_or_boxed(operand)).collect();
                Expression::apply(operation.clone(), operands).typed(reading.gives.ty()).at(site)
            }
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
            Operation::Whole if !operands[0].ty.kinds.meets(Kinds::RECORD) => operands.remove(0),
            Operation::Box | Operation::Whole => self.boxed(operands.remove(0)),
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
            Operation::At => self.at(operators::split(operands), site),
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

    /// Whether it may run for longer than anyone waits. A recursion's calls of itself are left out: their depth
    /// is limited, so they do end, and a search that backtracks would pay for the answer at every call.
    fn may_not_end(&self, expression: &Expression) -> bool {
        expression.has(&|part| match part.node {
            Node::Apply(Operation::Call(copy), _) => {
                let callee = self.specialisations.source(copy);
                let reach = self.reaches.of_function(callee);
                let is_own = self.frame.cycle.is_some() && self.frame.cycle == self.source[callee].cycle;
                if is_own { reach.has_open_loop } else { reach.may_not_end() }
            }
            _ => matches!(part.node, Node::Apply(Operation::Times, _)),
        })
    }
}

/// Whether `null` as this operand is an error.
fn refuses_null(operation: &Operation, index: usize) -> bool {
    match operation {
        Operation::Builtin(function) => !function.parameters[index].accepts.meets(Kinds::NULL),
        Operation::Arithmetic(_)
        | Operation::Plus
        | Operation::Negate
        | Operation::Compare(_)
        | Operation::Field(_)
        | Operation::At
        | Operation::Expect(_) => true,
        _ => false,
    }
}

/// A dead end in code that guesses. The exact code will say what is wrong.
fn give_up(operands: impl IntoIterator<Item = Expression>) -> Expression {
    after(operands, Expression::native(Native::new("give_up", Risk::Error), [], Type::NEVER))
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

fn integer(value: i64) -> Expression {
    convert::unboxed(Expression::constant(value).typed(Type::of_constant(&value.into())))
}

fn text(value: &str) -> Expression {
    Expression::constant(value).typed(Type::of(Kinds::STRING))
}

fn null() -> Expression {
    Expression::null().typed(Type::NULL)
}
