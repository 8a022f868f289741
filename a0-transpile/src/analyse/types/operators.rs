//! Typing arithmetic and comparisons.

use super::convert::{as_boolean, unboxed};
use super::flow::{known_boolean, logical};
use super::{Effect, Inference, after, boolean};
use crate::builtins::Kinds;
use crate::ir::{Arithmetic, Comparison, Expression, Lazy, Node, Operation, Site, Type};

impl Inference<'_> {
    pub(super) fn operator(
        &mut self,
        operation: &Operation,
        mut operands: Vec<Expression>,
        site: Site,
    ) -> Expression {
        match operation {
            Operation::Arithmetic(_) | Operation::Negate => {
                self.arithmetic(operation.clone(), operands, site)
            }
            Operation::Plus => self.plus(operands, site),
            Operation::Compare(comparison) => self.ordered(*comparison, split(operands), site),
            Operation::Equal => self.equal(split(operands)),
            Operation::Not => Expression::negated(as_boolean(operands.remove(0))),
            Operation::Both | Operation::Either => self.eager(operation, split(operands)),
            Operation::HasKind(kinds) => has_kind(operands.remove(0), *kinds),
            Operation::SameKind => self.same_kind(split(operands)),
            Operation::InRange { inclusive } => self.in_range(*inclusive, split(operands)),
            _ => unreachable!("only inference makes {operation:?}"),
        }
    }

    fn plus(&mut self, operands: Vec<Expression>, site: Site) -> Expression {
        let shared = self.shared_kinds(&operands);
        if shared == Kinds::NUMBER {
            return self.arithmetic(Operation::Arithmetic(Arithmetic::Add), operands, site);
        }
        // One text is built where there would be two. Only the place of a limit's error could tell.
        let is_short = |side: &Expression| {
            side.as_text().is_some() || matches!(side.node, Node::Apply(Operation::Concatenate, _))
        };
        if self.frame.guesses && is_short(&operands[0]) && operands[1].ty.is_within(Kinds::STRING) {
            return self.concatenate(operands, site);
        }
        self.on_values(Operation::Plus, operands, Type::of(shared & (Kinds::FLOAT | Kinds::STRING)), site)
    }

    /// Which of number and string both operands may be. They are one of those if the operator succeeds.
    fn shared_kinds(&mut self, operands: &[Expression]) -> Kinds {
        let possible = |kinds: &Kinds| operands.iter().all(|operand| operand.ty.kinds.meets(*kinds));
        let shared = [Kinds::NUMBER, Kinds::STRING].into_iter().filter(possible).fold(Kinds::NONE, Kinds::or);
        for operand in operands {
            self.narrow(operand, shared);
        }
        shared
    }

    fn same_kind(&mut self, operands: [Expression; 2]) -> Expression {
        let all = |kinds| operands.iter().all(|operand: &Expression| operand.ty.is_within(kinds));
        if all(Kinds::NUMBER) || all(Kinds::STRING) {
            return after(operands, boolean(true));
        }
        self.on_values(Operation::SameKind, operands.into(), Type::BOOLEAN, Site::default())
    }

    fn ordered(&mut self, comparison: Comparison, operands: [Expression; 2], site: Site) -> Expression {
        self.shared_kinds(&operands);
        let operands = if operands.iter().all(|operand| operand.ty.is_integer())
            || operands.iter().all(|operand| operand.ty.is_character())
        {
            operands
        } else {
            operands.map(|operand| self.float_or_boxed(operand))
        };
        Expression::apply(Operation::Compare(comparison), operands).typed(Type::BOOLEAN).at(site)
    }

    pub(super) fn equal(&mut self, mut operands: [Expression; 2]) -> Expression {
        // The runtime's fast paths look at the right side, where they fold away for a constant.
        if operands[0].as_constant().is_some() {
            operands.reverse();
        }
        let [left, right] = &mut operands;
        if let (Some(name), Some(_)) = (right.as_text().filter(|_| self.optimise), left.as_builtin("typeof"))
        {
            return has_kind(unboxed(left.children_mut()[0].take()), Kinds::named(name));
        }
        if right.ty.is_within(Kinds::NULL) && right.is_inert() {
            return has_kind(left.take(), Kinds::NULL);
        }
        if !left.ty.kinds.meets(right.ty.kinds) {
            return after(operands, boolean(false));
        }
        if let Some(holds) = known_boolean(right).filter(|_| left.ty.is_boolean()) {
            return if holds { left.take() } else { Expression::negated(left.take()) };
        }
        if left.ty.is_typed_list() && right.as_constant().is_some() && right.ty.is_empty_list() {
            let length = self.length(left.take(), Site::default());
            return self.equal([length, super::integer(0)]);
        }
        // A string of another length than one is no character.
        if left.ty.present().is_character() && right.as_text().is_some() && !right.ty.is_character() {
            return after(operands, boolean(false));
        }
        let common = left.ty.join(&right.ty);
        let is_free = left.ty.layout() == right.ty.layout() || !common.holds_typed_list();
        if !common.is_boxed() && common.is_comparable() && is_free {
            return Expression::apply(
                Operation::Equal,
                operands.map(|operand| self.convert(operand, &common)),
            )
            .typed(Type::BOOLEAN);
        }
        self.on_values(Operation::Equal, operands.into(), Type::BOOLEAN, Site::default())
    }

    fn eager(&mut self, operation: &Operation, operands: [Expression; 2]) -> Expression {
        let [left, right] = operands.map(as_boolean);
        if self.optimise && self.effect(&right) == Effect::None {
            return logical(
                if matches!(operation, Operation::Both) { Lazy::And } else { Lazy::Or },
                left,
                right,
            );
        }
        Expression::apply(operation.clone(), [left, right]).typed(Type::BOOLEAN)
    }

    /// The operands are trivial, and the bounds were checked.
    fn in_range(&mut self, inclusive: bool, operands: [Expression; 3]) -> Expression {
        if !operands.iter().all(|operand| operand.ty.is_number()) {
            return self.on_values(
                Operation::InRange { inclusive },
                operands.into(),
                Type::BOOLEAN,
                Site::default(),
            );
        }
        let [value, from, to] = operands;
        let upper = if inclusive { Comparison::LessOrEqual } else { Comparison::Less };
        let above = self.ordered(Comparison::GreaterOrEqual, [value.clone(), from], Site::default());
        logical(Lazy::And, above, self.ordered(upper, [value, to], Site::default()))
    }
}

/// The operands of an operation that has `N`.
pub fn split<const N: usize>(operands: Vec<Expression>) -> [Expression; N] {
    operands.try_into().expect("lowering gives each operation its operands")
}

pub fn has_kind(value: Expression, kinds: Kinds) -> Expression {
    if value.ty.is_within(kinds) || !value.ty.kinds.meets(kinds) {
        let outcome = value.ty.kinds.meets(kinds);
        return after([value], boolean(outcome));
    }
    if value.ty.is_optional() && kinds != Kinds::NULL {
        return has_kind(value, Kinds::NULL).negated();
    }
    Expression::apply(Operation::HasKind(kinds), [value]).typed(Type::BOOLEAN)
}
