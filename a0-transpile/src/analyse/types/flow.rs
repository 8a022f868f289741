//! Branches, and what passing a test or a check teaches about a variable.

use super::operators::has_kind;
use super::{Inference, after, boolean, convert, null};
use crate::builtins::Kinds;
use crate::ir::{Expected, Expression, Lazy, Native, Node, Operation, Site, Try, Type};

impl Inference<'_> {
    /// Notes that `value`, if it is a variable, is of one of `kinds` from here on.
    pub(super) fn narrow(&mut self, value: &Expression, kinds: Kinds) {
        match &value.node {
            Node::Apply(Operation::Unbox, operands) => return self.narrow(&operands[0], kinds),
            Node::Apply(Operation::Native(native), operands) if Native::UNBOXING.contains(&native.name) => {
                return self.narrow(&operands[0], kinds);
            }
            _ => {}
        }
        if let Node::Read(variable) = value.node
            && self.optimise
            && let Some(ty) = self.frame.types.get_mut(&variable)
        {
            let narrowed = ty.narrowed(kinds);
            self.frame.wider.push((variable, std::mem::replace(ty, narrowed)));
        }
    }

    /// Types code that may not run, and forgets what it taught.
    pub(super) fn maybe<T>(&mut self, code: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.frame.wider.len();
        let typed = code(self);
        self.forget_since(mark);
        typed
    }

    /// Applies a rule that may turn out not to apply. Its checks are then gone, and so is what they taught.
    pub(super) fn tentatively<T>(&mut self, rule: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mark = self.frame.wider.len();
        let typed = rule(self);
        if typed.is_none() {
            self.forget_since(mark);
        }
        typed
    }

    fn forget_since(&mut self, mark: usize) {
        self.frame.types.extend(self.frame.wider.drain(mark..).rev());
    }

    /// Notes what follows from the typed `condition` having this `outcome`.
    pub(super) fn assume(&mut self, condition: &Expression, outcome: bool) {
        match &condition.node {
            Node::Apply(Operation::Equal, sides) if outcome && !sides[1].ty.kinds.meets(Kinds::NULL) => {
                self.narrow(&sides[0], Kinds::ANY.without(Kinds::NULL));
            }
            Node::Apply(Operation::Not, operands) => self.assume(&operands[0], !outcome),
            Node::Apply(Operation::Truthy | Operation::Filled, operands) if outcome => {
                self.narrow(&operands[0], Kinds::ANY.without(Kinds::NULL));
            }
            Node::Apply(Operation::HasKind(kinds), operands) => {
                self.narrow(&operands[0], if outcome { *kinds } else { Kinds::ANY.without(*kinds) });
            }
            Node::Lazy(operator, sides) if *operator == if outcome { Lazy::And } else { Lazy::Or } => {
                sides.iter().for_each(|side| self.assume(side, outcome));
            }
            _ => {}
        }
    }

    /// Types an expression that lowering made a boolean.
    pub(super) fn boolean(&mut self, source: &Expression) -> Expression {
        convert::as_boolean(self.expression(source))
    }

    /// The truthiness of `source`. That of `&&` and `||` needs no value in between.
    pub(super) fn condition(&mut self, source: &Expression) -> Expression {
        match &source.node {
            Node::Lazy(operator @ (Lazy::And | Lazy::Or), sides) if self.optimise => {
                let left = self.condition(&sides[0]);
                let right = self.assuming(&left, *operator == Lazy::And, |this| this.condition(&sides[1]));
                logical(*operator, left, right)
            }
            _ => {
                let value = self.expression(source);
                self.truthy(value)
            }
        }
    }

    pub(super) fn truthy(&mut self, value: Expression) -> Expression {
        if value.ty.is_optional() && !value.ty.present().is_boolean() {
            return self.unless_null(value, |_| boolean(false), Self::truthy);
        }
        if value.ty.is_optional() {
            return self.equal([value, boolean(true)]);
        }
        let ty = &value.ty;
        let collection = ty.is_within(Kinds::LIST | Kinds::RECORD);
        let known = match value.as_constant() {
            _ if !self.optimise => None,
            _ if ty.is_boolean() || ty.is_never() => return convert::as_boolean(value),

            Some(constant) => Some(constant.is_truthy()),
            None if ty.is_character() => Some(true),
            None => (collection || ty.is_within(Kinds::NULL)).then_some(collection),
        };
        match known {
            Some(outcome) => after([value], boolean(outcome)),
            None => Expression::apply(Operation::Truthy, [self.number_or_boxed(value)]).typed(Type::BOOLEAN),
        }
    }

    /// Branches on whether an option is empty. `otherwise` gets what is in it.
    pub(super) fn unless_null(
        &mut self,
        option: Expression,
        then: impl FnOnce(&mut Self) -> Expression,
        otherwise: impl FnOnce(&mut Self, Expression) -> Expression,
    ) -> Expression {
        let mut statements = Vec::new();
        let option = self.variables.hoist("option", option, &mut statements);
        let result = self.branch(has_kind(option.clone(), Kinds::NULL), then, |this| {
            otherwise(this, convert::known_present(option))
        });
        Expression::block(statements, result)
    }

    pub(super) fn filled(&mut self, value: Expression) -> Expression {
        match value.ty.fields().map(|fields| !fields.is_empty()) {
            Some(outcome) => after([value], boolean(outcome)),
            None if !value.ty.kinds.meets(Kinds::LIST | Kinds::RECORD) => self.truthy(value),
            None => self.on_values(Operation::Filled, vec![value], Type::BOOLEAN, Site::default()),
        }
    }

    fn assuming(
        &mut self,
        condition: &Expression,
        outcome: bool,
        code: impl FnOnce(&mut Self) -> Expression,
    ) -> Expression {
        self.maybe(|this| {
            this.assume(condition, outcome);
            code(this)
        })
    }

    pub(super) fn branch(
        &mut self,
        condition: Expression,
        then: impl FnOnce(&mut Self) -> Expression,
        otherwise: impl FnOnce(&mut Self) -> Expression,
    ) -> Expression {
        if let Node::Block(statements, condition) = condition.node {
            return Expression::block(statements, self.branch(*condition, then, otherwise));
        }
        match condition.as_constant().filter(|_| self.optimise).map(a0_runtime::Value::is_truthy) {
            Some(true) => then(self),
            Some(false) => otherwise(self),
            None => {
                let branches =
                    [self.assuming(&condition, true, then), self.assuming(&condition, false, otherwise)];
                let (ty, [then, otherwise]) = self.unite(branches);
                match [&then, &otherwise].map(known_boolean).map(|known| known.filter(|_| ty.is_boolean())) {
                    [Some(true), Some(false)] => condition,
                    [Some(false), Some(true)] => Expression::negated(condition),
                    [Some(_), Some(_)] => after([condition], then),
                    _ => Expression::choice(condition, then, otherwise).typed(ty),
                }
            }
        }
    }

    /// Holds both values in the same way.
    fn unite(&mut self, values: [Expression; 2]) -> (Type, [Expression; 2]) {
        let ty = values[0].ty.join(&values[1].ty);
        let values = values.map(|value| self.convert(value, &ty));
        (ty, values)
    }

    pub(super) fn lazy(&mut self, operator: Lazy, [left, right]: &[Expression; 2]) -> Expression {
        let left = self.expression(left);
        if left.ty.is_never() {
            return left;
        }
        if operator == Lazy::Coalesce {
            return self.coalesce(left, |this| this.expression(right));
        }
        let goes_on = operator == Lazy::And;
        if left.ty.is_boolean() {
            let right = self.assuming(&left, goes_on, |this| this.expression(right));
            if right.ty.is_boolean() {
                return logical(operator, left, right);
            }
            return self.either_way(left, goes_on, |_| right, |_| boolean(!goes_on));
        }
        let mut statements = Vec::new();
        let left = self.variables.hoist("left", left, &mut statements);
        let condition = self.truthy(left.clone());
        // A truthy value is not `null`.
        let ty = if goes_on || !self.optimise {
            left.ty.clone()
        } else {
            left.ty.narrowed(Kinds::ANY.without(Kinds::NULL))
        };
        let result = self.either_way(
            condition,
            goes_on,
            |this| this.expression(right),
            |_| convert::unboxed(left.typed(ty)),
        );
        Expression::block(statements, result)
    }

    /// `matched` if the condition has this outcome, and `other` if not.
    fn either_way(
        &mut self,
        condition: Expression,
        outcome: bool,
        matched: impl FnOnce(&mut Self) -> Expression,
        other: impl FnOnce(&mut Self) -> Expression,
    ) -> Expression {
        if outcome { self.branch(condition, matched, other) } else { self.branch(condition, other, matched) }
    }

    pub(super) fn coalesce(
        &mut self,
        value: Expression,
        default: impl FnOnce(&mut Self) -> Expression,
    ) -> Expression {
        if !value.ty.kinds.meets(Kinds::NULL) {
            return value;
        }
        if value.ty.is_within(Kinds::NULL) {
            return after([value], default(self));
        }
        let default = self.maybe(default);
        let ty = value.ty.present().join(&default.ty);
        if value.ty.is_optional() && ty.is_optional() {
            return self.unless_null(value, |_| default, |_, present| present);
        }
        if value.ty.is_optional() && !ty.is_boxed() && !ty.is_outcome() {
            let (value, default) = (self.convert(value, &ty.or_null(false)), self.convert(default, &ty));
            return Expression::lazy(Lazy::Coalesce, value, default).typed(ty);
        }
        let (value, default) = (self.boxed(value), self.boxed(default));
        let ty = value.ty.narrowed(Kinds::ANY.without(Kinds::NULL)).join(&default.ty);
        convert::unboxed(Expression::lazy(Lazy::Coalesce, value, default).typed(ty))
    }

    fn with_guesses(&mut self, guesses: bool, source: &Expression) -> Expression {
        let outer = std::mem::replace(&mut self.frame.guesses, guesses);
        let typed = self.maybe(|this| this.expression(source));
        self.frame.guesses = outer;
        typed
    }

    pub(super) fn fallback(&mut self, [guessed, exact]: &[Expression; 2]) -> Expression {
        let sides = [self.with_guesses(true, guessed), self.with_guesses(false, exact)];
        let (ty, [guessed, exact]) = self.unite(sides);
        Expression::lazy(Lazy::Fallback, guessed, exact).typed(ty)
    }

    pub(super) fn attempt(&mut self, source: &Try) -> Expression {
        // Which error a `try` meets is part of the result, so its body never guesses.
        let body = self.with_guesses(false, &source.body);
        self.frame
            .types
            .insert(source.error, if self.optimise { Type::of(Kinds::RECORD) } else { Type::ANY });
        let handler = self.maybe(|this| this.expression(&source.handler));
        let (ty, [body, handler]) = self.unite([body, handler]);
        Expression::new(Node::Try(Box::new(Try { body, error: source.error, handler }))).typed(ty)
    }

    pub(super) fn expect(&mut self, expected: Expected, value: Expression, site: Site) -> Expression {
        let kinds = Type::kinds_of(expected.kind());
        if value.ty.is_within(kinds) {
            return after([value], null());
        }
        self.narrow(&value, kinds);
        self.on_values(Operation::Expect(expected), vec![value], Type::NULL, site)
    }
}

pub fn known_boolean(value: &Expression) -> Option<bool> {
    value.as_constant()?.as_bool()
}

/// `&&` or `||` of two booleans.
pub fn logical(operator: Lazy, left: Expression, right: Expression) -> Expression {
    let neutral = operator == Lazy::And;
    match (known_boolean(&left), known_boolean(&right)) {
        (Some(outcome), _) if outcome == neutral => right,
        (Some(_), _) => left,
        (_, Some(outcome)) if outcome == neutral => left,
        (_, Some(_)) => after([left], right),
        _ => Expression::lazy(operator, left, right).typed(Type::BOOLEAN),
    }
}
