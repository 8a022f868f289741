//! What running a typed expression may do besides giving its value.

use crate::builtins::{Failure, Kinds, Returns};
use crate::ir::{Arithmetic, Expression, Function, FunctionId, Gives, Native, Node, Operation, Risk};

/// In rising order: each level allows less reordering than the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effect {
    /// Nothing can tell whether it ran.
    None,
    /// It loops or allocates, so it must run, but only a budget or a limit can tell when.
    Work,
    /// It may fail.
    Fails,
    /// It may call a tool, or record evidence or a trace.
    Acts,
}

impl Effect {
    /// Whether anything could show that two loops with these effects took turns. Work counts beside
    /// an action, because it can meet a limit.
    pub fn conflicts_with(self, other: Self) -> bool {
        self.min(other) >= if self.max(other) == Self::Acts { Self::Work } else { Self::Fails }
    }
}

/// The effect of `expression`, given that of each function.
pub fn effect(expression: &Expression, of_function: &impl Fn(FunctionId) -> Effect) -> Effect {
    let mut highest = Effect::None;
    expression.walk(&mut |expression| {
        highest = highest.max(match &expression.node {
            Node::Apply(Operation::Call(function), _) => of_function(*function),
            Node::Apply(operation, operands) => own_effect(operation, operands),
            Node::Pipeline(_) => Effect::Work,
            _ => Effect::None,
        });
    });
    highest
}

/// What a function may do whose body is not yet typed.
pub fn worst_effect(functions: &[Function]) -> Effect {
    let mut worst = Effect::Fails;
    for function in functions {
        function.body.walk(&mut |expression| {
            if matches!(&expression.node, Node::Apply(operation, _) if acts(operation)) {
                worst = Effect::Acts;
            }
        });
    }
    worst
}

pub fn acts(operation: &Operation) -> bool {
    matches!(operation, Operation::Tool(..) | Operation::Evidence { .. } | Operation::Trace(_))
        || matches!(operation, Operation::Builtin(function) if function.name.starts_with("stream."))
}

/// Whether `/` or `%` by this operand is sure to succeed.
pub fn is_safe_divisor(divisor: &Expression) -> bool {
    match &divisor.node {
        Node::Apply(Operation::Native(Native::FLOAT), operands) => {
            operands[0].ty.range.is_some_and(|range| !range.has(0))
        }
        _ => divisor.ty.is_float() && divisor.as_constant().is_some_and(a0_runtime::Value::is_truthy),
    }
}

/// Whether its own time grows with the size of its operands.
pub fn is_costly(expression: &Expression) -> bool {
    match &expression.node {
        Node::Apply(Operation::Builtin(function), operands) => {
            let is_literal =
                operands.first().is_some_and(|first| matches!(first.node, Node::Apply(Operation::List, _)));
            let is_quick = matches!(
                function.name,
                "get" | "put" | "set" | "append" | "len" | "typeof" | "str.starts" | "str.ends"
            );
            let searches_keys = function.name == "contains" && operands[0].ty.is_within(Kinds::RECORD);
            !is_literal
                && !is_quick
                && !searches_keys
                && function
                    .parameters
                    .iter()
                    .any(|parameter| parameter.accepts.meets(Kinds::STRING | Kinds::LIST | Kinds::RECORD))
        }
        Node::Apply(Operation::Native(native), _) => native.is_linear,
        Node::Apply(Operation::Parse(_), _) | Node::Pipeline(_) => true,
        _ => false,
    }
}

fn own_effect(operation: &Operation, operands: &[Expression]) -> Effect {
    let all = |kinds| operands.iter().all(|operand| operand.ty.is_within(kinds));
    let unless = |safe: bool, effect| if safe { effect } else { Effect::Fails };
    match operation {
        _ if acts(operation) => Effect::Acts,
        Operation::Native(native) => match native.risk {
            Risk::None | Risk::Guess => Effect::None,
            Risk::Limit => Effect::Work,
            Risk::Error => Effect::Fails,
        },
        Operation::Builtin(function) if matches!(function.name, "put" | "set") => {
            let is_sure = operands[1].ty.is_within(Kinds::STRING)
                && (function.name == "put" || operands[0].ty.is_within(Kinds::RECORD));
            unless(is_sure, Effect::Work)
        }
        Operation::Rust(reading) => match reading.gives {
            Gives::Nothing => Effect::Fails,
            Gives::Value | Gives::Total => Effect::Work,
            Gives::Outline | Gives::Boolean | Gives::Count => Effect::None,
        },
        Operation::Present => unless(!operands[0].ty.kinds.meets(Kinds::NULL), Effect::None),
        Operation::At => {
            let (base, index) = (&operands[0].ty, &operands[1].ty);
            let is_position = base.is_within(Kinds::LIST | Kinds::STRING) && index.is_integer();
            unless(
                is_position || base.is_within(Kinds::RECORD) && index.is_within(Kinds::STRING),
                Effect::None,
            )
        }
        Operation::Builtin(function) => {
            let accepted = function
                .parameters
                .iter()
                .zip(operands)
                .all(|(parameter, operand)| operand.ty.is_within(parameter.accepts));
            let builds =
                !matches!(function.returns, Returns::Boolean | Returns::Float) && !operation.is_access();
            match function.failure {
                Failure::Never => Effect::None,
                Failure::OnKinds => unless(accepted, if builds { Effect::Work } else { Effect::None }),
                Failure::OnValues => Effect::Fails,
            }
        }
        Operation::Arithmetic(Arithmetic::Divide | Arithmetic::Remainder) => {
            unless(all(Kinds::NUMBER) && is_safe_divisor(&operands[1]), Effect::None)
        }
        Operation::Arithmetic(_) | Operation::Negate => unless(all(Kinds::NUMBER), Effect::None),
        Operation::Compare(_) => unless(all(Kinds::NUMBER) || all(Kinds::STRING), Effect::None),
        Operation::Plus | Operation::Split => unless(all(Kinds::STRING), Effect::Work),

        Operation::Concatenate | Operation::Convert { .. } => Effect::Work,
        Operation::Index if !operands[1..].iter().all(|index| index.ty.is_number()) => Effect::Work,
        Operation::Expect(_)
        | Operation::Fail(_)
        | Operation::Parse(_)
        | Operation::PutIndex
        | Operation::Field(_)
        | Operation::Range
        | Operation::Times => Effect::Fails,
        _ => Effect::None,
    }
}
