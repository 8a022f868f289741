//! Changing how a value is held.

use super::{Inference, after, boolean, float};
use crate::builtins::Kinds;
use crate::ir::{Expression, Key, Node, Operation, Statement, Type};

/// The same value as an `f64` or `bool`, if it is known to be one.
pub fn unboxed(value: Expression) -> Expression {
    match value.ty.kinds {
        Kinds::FLOAT => as_float(value),
        Kinds::BOOLEAN => as_boolean(value),
        _ => value,
    }
}

/// The `f64` that arithmetic uses for a value that is a number.
pub fn as_float(value: Expression) -> Expression {
    match value.as_constant().and_then(a0_runtime::Value::as_f64) {
        Some(number) => float(number),
        None => unbox(value, Type::FLOAT),
    }
}

/// The `bool` in a value that is a boolean.
pub fn as_boolean(value: Expression) -> Expression {
    unbox(value, Type::BOOLEAN)
}

fn unbox(value: Expression, ty: Type) -> Expression {
    match value.node {
        _ if value.ty == ty => value,
        Node::Constant(_) => value.typed(ty),
        Node::Apply(Operation::Box, mut operands) => operands.remove(0),
        Node::Block(statements, result) => Expression::block(statements, unbox(*result, ty)),
        _ => Expression::apply(Operation::Unbox, [value]).typed(ty),
    }
}

/// Some value of type `ty`, for code that is never reached or a member that is never read.
pub fn placeholder(ty: &Type) -> Expression {
    match ty.members() {
        Some(members) => {
            let (keys, values): (Vec<_>, Vec<_>) =
                members.iter().map(|(key, ty)| (key.clone(), placeholder(ty))).unzip();
            Expression::apply(Operation::Record(keys.into()), values).typed(ty.clone())
        }
        None if ty.is_float() => float(0.0),
        None if ty.is_boolean() => boolean(false),
        None => Expression::null().typed(ty.clone()),
    }
}

impl Inference<'_> {
    pub(super) fn boxed(&mut self, value: Expression) -> Expression {
        let ty = value.ty.boxed();
        self.convert(value, &ty)
    }

    /// A number as an `f64` if it is held as one, and anything else as a `Value`.
    pub(super) fn float_or_boxed(&mut self, value: Expression) -> Expression {
        let value = if self.optimise { unboxed(value) } else { value };
        if value.ty.is_float() { value } else { self.boxed(value) }
    }

    /// `value` held as `target` is, which must include its type.
    pub(super) fn convert(&mut self, value: Expression, target: &Type) -> Expression {
        if value.ty.layout() == target.layout() {
            return value;
        }
        if value.ty.is_never() {
            return after([value], placeholder(target));
        }
        let ty = if target.is_boxed() { value.ty.boxed() } else { target.clone() };
        let converted = match value.node {
            Node::Block(statements, result) => Expression::block(statements, self.convert(*result, target)),
            Node::If(parts) => {
                let [condition, then, otherwise] = *parts;
                Expression::choice(condition, self.convert(then, target), self.convert(otherwise, target))
            }
            _ if value.ty.is_outcome() || target.is_outcome() => self.convert_outcome(value, &ty),
            _ if value.ty.members().is_some() => {
                let mut statements = Vec::new();
                let fields = self.fields_of(value, &mut statements);
                Expression::block(statements, self.record_as(fields, ty.clone()))
            }
            Node::Constant(_) => value,
            // Unboxing rounds a 64-bit integer, so only that of a double or a boolean can be undone.
            Node::Apply(Operation::Unbox, mut operands) if operands[0].ty.kinds == value.ty.kinds => {
                operands.remove(0)
            }
            _ => Expression::apply(Operation::Box, [value]),
        };
        converted.typed(ty)
    }

    /// A record of `fields`, held as `ty` is.
    pub(super) fn record_as(&mut self, fields: Vec<(Key, Expression)>, ty: Type) -> Expression {
        let Some(members) = ty.members().cloned() else {
            return Expression::record(
                fields.into_iter().map(|(key, value)| (key, self.boxed(value))).collect(),
            )
            .typed(ty);
        };
        let values: Vec<_> = fields
            .into_iter()
            .zip(members.iter())
            .map(|((_, value), (_, member))| self.convert(value, member))
            .collect();
        Expression::apply(Operation::Record(members.iter().map(|(key, _)| key.clone()).collect()), values)
            .typed(ty)
    }

    /// Each field of a record whose fields are known. They must run in order, after `statements`.
    pub(super) fn fields_of(
        &mut self,
        record: Expression,
        statements: &mut Vec<Statement>,
    ) -> Vec<(Key, Expression)> {
        if let Node::Apply(Operation::Record(keys), values) = record.node {
            return keys.iter().cloned().zip(values.into_iter().map(unboxed)).collect();
        }
        let keys: Vec<Key> = record
            .ty
            .fields()
            .into_iter()
            .flat_map(|fields| fields.iter().map(|(key, _)| key.clone()))
            .collect();
        let record = self.variables.hoist("record", record, statements);
        keys.into_iter().map(|key| (key.clone(), self.lookup(record.clone(), &key))).collect()
    }
}
