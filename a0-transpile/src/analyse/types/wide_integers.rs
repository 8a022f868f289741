//! Under guesses, a calculation may use all the integers that doubles hold. Only a result that is stored or passed
//! on is held to a narrower range, so an index, a comparison or a remainder needs no check.

use super::Inference;
use super::convert::as_float;
use crate::ir::{Arithmetic, Expression, Native, Node, Operation, Range, Type};

impl Inference<'_> {
    /// Every typed expression goes through here, and a user that can do without calls [`unbounded`].
    pub(super) fn bounded(&self, value: Expression) -> Expression {
        match value.ty.integer_range().filter(|range| !range.is_within(Range::FULL)) {
            None => value,
            // The body of a `try` reads such a variable, and must not fail for it.
            Some(_) if !self.frame.guesses => as_float(value),
            Some(range) => {
                let ty = Type::integer(Range::FULL.clamp([range.low.into(), range.high.into()]));
                let (statements, value) = value.into_block();
                Expression::block(statements, Expression::native(Native::BOUNDED, [value], ty))
            }
        }
    }
}

pub fn takes_wide(operation: &Operation) -> bool {
    matches!(
        operation,
        Operation::Arithmetic(_)
            | Operation::Plus
            | Operation::Negate
            | Operation::Compare(_)
            | Operation::Equal
            | Operation::At
    )
}

pub fn unbounded(value: Expression) -> Expression {
    match value.node {
        Node::Apply(Operation::Native(Native::BOUNDED), mut operands) => operands.remove(0),
        Node::Block(statements, result) if value.ty.is_integer() => {
            Expression::block(statements, unbounded(*result))
        }
        _ => value,
    }
}

/// Leaves out the check of a result that is then bounded anyway.
pub fn check_once(code: &mut Expression) {
    let Node::Apply(Operation::Native(Native::BOUNDED), operands) = &mut code.node else { return };
    let Node::Apply(operation @ Operation::Native(_), sides) = &mut operands[0].node else { return };
    match operation {
        Operation::Native(Native { name: "sum", .. }) => *operation = Operation::Arithmetic(Arithmetic::Add),
        Operation::Native(Native { name: "difference", .. }) => {
            *operation = Operation::Arithmetic(Arithmetic::Subtract);
        }
        Operation::Native(native @ Native { name: "product", .. }) => {
            code.node = Node::Apply(
                Operation::Native(Native { name: "bounded_product", ..*native }),
                std::mem::take(sides),
            );
        }
        _ => {}
    }
}
