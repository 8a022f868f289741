//! Changing how a value is held.

use super::{Inference, after, boolean, float};
use crate::builtins::Kinds;
use crate::ir::{Expression, Key, Native, Node, Operation, Sink, Statement, Type};
use a0_runtime::Value;

/// The same value without its `Value` or its `Option`, if it is known to need none.
pub fn unboxed(value: Expression) -> Expression {
    match value.ty.unboxed() {
        Some(ty) => unbox(value, ty),
        None if value.ty.is_optional() && !value.ty.kinds.meets(Kinds::NULL) => present(value),
        None => value,
    }
}

/// The `f64` that arithmetic uses for a value that is a number.
pub fn as_float(value: Expression) -> Expression {
    match value.as_constant().and_then(Value::as_f64) {
        Some(number) => float(number),
        None if value.ty.is_optional() => as_float(present(value)),
        None if value.ty.is_integer() => match value.node {
            Node::Apply(Operation::Unbox, mut operands) => unbox(operands.remove(0), Type::FLOAT),
            _ => Expression::native(Native::FLOAT, [value], Type::FLOAT),
        },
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
        Node::Apply(Operation::Box, mut operands) if operands[0].ty.layout() == ty.layout() => {
            operands.remove(0)
        }
        Node::Block(statements, result) => Expression::block(statements, unbox(*result, ty)),
        _ => Expression::apply(Operation::Unbox, [value]).typed(ty),
    }
}

/// What is in an option.
pub fn present(value: Expression) -> Expression {
    let ty = value.ty.present();
    match value.node {
        Node::Apply(Operation::Some, mut operands) => operands.remove(0),
        Node::Block(statements, result) => Expression::block(statements, present(*result)),
        _ => Expression::apply(Operation::Present, [value]).typed(ty),
    }
}

/// Some value of type `ty`, for code that is never reached or a member that is never read.
pub fn placeholder(ty: &Type) -> Expression {
    let value = match ty.members() {
        Some(members) => {
            let (keys, values): (Vec<_>, Vec<_>) =
                members.iter().map(|(key, ty)| (key.clone(), placeholder(ty))).unzip();
            Expression::apply(Operation::Record(keys.into()), values)
        }
        None if ty.is_number() => {
            Expression::constant(ty.range.map_or(0, |range| 0.clamp(range.low, range.high)))
        }
        None if ty.is_boolean() => boolean(false),
        None if ty.is_character() => Expression::constant(" "),
        None if ty.is_typed_list() => Expression::list(Vec::new()),
        None => Expression::null(),
    };
    value.typed(ty.clone())
}

impl Inference<'_> {
    pub(super) fn boxed(&mut self, value: Expression) -> Expression {
        let ty = value.ty.boxed();
        self.convert(value, &ty)
    }

    /// A number as an `f64` or an `i64` if it is held as one, and anything else as a `Value`.
    pub(super) fn number_or_boxed(&mut self, value: Expression) -> Expression {
        let value = if self.optimise { unboxed(value) } else { value };
        if value.ty.is_number() { value } else { self.boxed(value) }
    }

    /// The same, with an `f64` for an `i64`.
    pub(super) fn float_or_boxed(&mut self, value: Expression) -> Expression {
        let value = self.number_or_boxed(value);
        if value.ty.is_number() { as_float(value) } else { value }
    }

    /// `value` held as `target` is, which must include its type. Under guesses it may leave out a missing item.
    pub(super) fn convert(&mut self, value: Expression, target: &Type) -> Expression {
        if value.ty.kinds == Kinds::NULL && !target.kinds.meets(Kinds::NULL) {
            return after([super::give_up([value])], placeholder(target));
        }
        self.flows.unite(&value.ty, target);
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
            Node::Constant(ref constant) if !target.is_optional() || constant.is_null() => value,
            _ if value.ty.is_scalar() && target.is_boxed() => match value.node {
                // Unboxing rounds a 64-bit integer, so only that of any other value can be undone.
                Node::Apply(Operation::Unbox, mut operands) if operands[0].ty.kinds == value.ty.kinds => {
                    operands.remove(0)
                }
                _ => Expression::apply(Operation::Box, [value]),
            },
            _ if value.ty.is_optional() || target.is_optional() => self.convert_option(value, target),
            _ if value.ty.is_outcome() || target.is_outcome() => self.convert_outcome(value, &ty),
            _ if value.ty.kinds == Kinds::LIST => self.convert_list(value, &ty),
            _ if value.ty.kinds == Kinds::RECORD => {
                let mut statements = Vec::new();
                let fields = self.fields_of(value, &mut statements);
                Expression::block(statements, self.record_as(fields, ty.clone()))
            }
            _ if target.is_float() => as_float(value),
            _ => unbox(value, ty.clone()),
        };
        converted.typed(ty)
    }

    fn convert_option(&mut self, value: Expression, target: &Type) -> Expression {
        let null = |ty: &Type| Expression::null().typed(if ty.is_boxed() { Type::NULL } else { ty.clone() });
        if value.ty.is_within(Kinds::NULL) {
            return after([value], null(target));
        }
        if value.ty.is_boxed() && value.ty.unboxed().is_some_and(|ty| ty.is_optional()) {
            return self.convert(unboxed(value), target);
        }
        if !value.ty.kinds.meets(Kinds::NULL) || !target.is_boxed() && !target.is_optional() {
            let value = if value.ty.is_optional() { present(value) } else { value };
            let value = self.convert(value, &target.present());
            return if target.is_optional() {
                Expression::apply(Operation::Some, [value]).typed(target.clone())
            } else {
                value
            };
        }
        let mut statements = Vec::new();
        let value = self.variables.hoist("option", value, &mut statements);
        let is_null =
            Expression::apply(Operation::HasKind(Kinds::NULL), [value.clone()]).typed(Type::BOOLEAN);
        let inner = self.convert(known_present(value), target);
        Expression::block(statements, Expression::choice(is_null, null(target), inner))
    }

    /// A literal or a loop can make its list in any form. Any other list is copied.
    fn convert_list(&mut self, list: Expression, target: &Type) -> Expression {
        match &list.node {
            Node::Apply(Operation::List, _) => list,
            Node::Pipeline(pipeline) if matches!(pipeline.sink, Sink::Collect) && !target.is_tuple() => list,
            _ if list.ty.is_empty_list() => after([list], placeholder(target)),
            _ if list.ty.is_tuple() && target.is_tuple() => {
                let mut statements = Vec::new();
                let tuple = self.variables.hoist("items", list, &mut statements);
                let items: Vec<_> =
                    (0..target.parts().count()).map(|place| member(tuple.clone(), place)).collect();
                Expression::block(statements, Expression::apply(Operation::List, items).typed(target.clone()))
            }
            _ => Expression::apply(Operation::Convert { is_repaid: false }, [list]),
        }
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

/// A value that a test has shown not to be `null`.
pub fn known_present(value: Expression) -> Expression {
    let ty = value.ty.narrowed(Kinds::ANY.without(Kinds::NULL));
    unboxed(value.typed(ty))
}

/// The member of a struct at this place.
pub fn member(structure: Expression, index: usize) -> Expression {
    let ty = structure.ty.members().map_or(Type::NEVER, |members| members[index].1.clone());
    let constant = structure.as_constant().and_then(|list| list.as_list()?.get(index).cloned());
    unboxed(
        constant
            .map_or_else(|| Expression::apply(Operation::Member(index), [structure]), Expression::constant)
            .typed(ty),
    )
}
