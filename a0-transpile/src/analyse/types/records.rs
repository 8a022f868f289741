//! Typing records and their fields. A record whose fields are known is a struct.

use super::convert::unboxed;
use super::{Inference, after, boolean, null, outcomes};
use crate::builtins::Kinds;
use crate::ir::{Expression, Key, Node, Operation, Site, Type};

impl Inference<'_> {
    pub(super) fn record(&mut self, fields: Vec<(Key, Expression)>) -> Expression {
        let ty = Type::record(fields.iter().map(|(key, value)| (key.clone(), value.ty.clone())).collect());
        self.record_as(fields, ty)
    }

    /// The fields of all `pieces`, which are records.
    pub(super) fn merge(&mut self, pieces: Vec<Expression>) -> Expression {
        let pieces: Vec<_> = pieces.into_iter().map(unboxed).collect();
        if !pieces.iter().all(|piece| piece.ty.fields().is_some()) {
            return pieces.into_iter().reduce(|base, piece| self.update(base, piece)).unwrap_or_else(null);
        }
        let (mut statements, mut fields) = (Vec::new(), Vec::<(Key, Expression)>::new());
        for piece in pieces {
            for (key, value) in self.fields_of(piece, &mut statements) {
                let value =
                    if value.is_inert() { value } else { self.variables.hoist(&key, value, &mut statements) };
                match fields.iter_mut().find(|field| field.0 == key) {
                    Some(field) => field.1 = value,
                    None => fields.push((key, value)),
                }
            }
        }
        Expression::block(statements, self.record(fields))
    }

    /// `base` with the fields of the record `piece` set. Anything but a record is replaced by one.
    pub(super) fn update(&mut self, base: Expression, piece: Expression) -> Expression {
        let ty = base.ty.overlaid(&piece.ty);
        match piece.node {
            Node::Apply(Operation::Record(keys), values) if !piece.ty.is_outcome() => self.on_values(
                Operation::Update(keys),
                std::iter::once(base).chain(values).collect(),
                ty,
                Site::default(),
            ),
            _ => self.on_values(Operation::Merge, vec![base, piece], ty, Site::default()),
        }
    }

    pub(super) fn field(&mut self, base: Expression, key: &Key, site: Site) -> Expression {
        if base.ty.is_within(Kinds::RECORD) {
            return self.lookup(base, key);
        }
        if base.ty.is_optional() && base.ty.kinds.meets(Kinds::RECORD) {
            let fail = |this: &mut Self| {
                this.on_values(Operation::Field(key.clone()), vec![null()], Type::NEVER, site)
            };
            return self.unless_null(base, fail, |this, record| this.lookup(record, key));
        }
        self.narrow(&base, Kinds::RECORD);
        let ty = base.ty.field(key).boxed();
        self.on_values(Operation::Field(key.clone()), vec![base], ty, site)
    }

    pub(super) fn lookup(&mut self, base: Expression, key: &Key) -> Expression {
        if base.ty.is_outcome() {
            return self.each_arm(base, |_, name, value| if name == &**key { value } else { null() });
        }
        if base.ty.is_optional() {
            let absent = Expression::null().typed(Type::NEVER.or_null(base.ty.may_be_missing()));
            return self.unless_null(base, |_| absent, |this, record| this.lookup(record, key));
        }
        let ty = base.ty.field(key);
        let Some(fields) = base.ty.fields() else {
            if ty.is_never() {
                return after([base], null());
            }
            let ty = if base.ty.is_within(Kinds::RECORD) { ty } else { ty.join(&Type::NULL) };
            let operation = match base.ty.common_place(key) {
                Some(place) => Operation::Slot(place, key.clone()),
                None => Operation::Lookup(key.clone()),
            };
            return unboxed(Expression::apply(operation, [base]).typed(ty));
        };
        let Some(index) = fields.iter().position(|field| field.0 == *key) else {
            return after([base], null());
        };
        if let Some(value) = base.as_constant().and_then(|record| record.get(key)) {
            let ty = if base.ty.is_boxed() { Type::of_constant(value) } else { ty };
            return unboxed(Expression::constant(value).typed(ty));
        }
        let operation =
            if base.ty.is_boxed() { Operation::Slot(index, key.clone()) } else { Operation::Member(index) };
        unboxed(Expression::apply(operation, [base]).typed(ty))
    }

    pub(super) fn has_key(&mut self, base: Expression, key: &Key) -> Expression {
        if base.ty.is_outcome() {
            return outcomes::has_key(base, key);
        }
        match base.ty.fields().map(|fields| fields.iter().any(|field| field.0 == *key)) {
            Some(present) => after([base], boolean(present)),
            None => {
                self.on_values(Operation::HasKey(key.clone()), vec![base], Type::BOOLEAN, Site::default())
            }
        }
    }

    pub(super) fn verdict(&mut self, result: Expression) -> Expression {
        match result.ty.fields().map(|fields| fields.first().map(|field| field.0.clone())) {
            Some(Some(first)) => self.lookup(result, &first),
            Some(None) => after([result], null()),
            None if result.ty.is_outcome() => self.each_arm(result, |_, _, value| value),
            None if result.ty.kinds.meets(Kinds::RECORD) => {
                Expression::apply(Operation::Verdict, [self.boxed(result)])
            }
            None => result,
        }
    }
}
