//! Selects the unboxed forms of arithmetic and of tests.

use super::selection::{Selector, Use};
use crate::builtins::{Kinds, Primitive};
use crate::ir::{Arithmetic, Layout, Operand, Operation, Type};

impl Selector<'_> {
    pub(super) fn operator(&mut self, own: &Use) -> Option<Operand> {
        let first = *own.operands.first()?;
        Some(match &own.operation {
            Operation::Copy => first,
            Operation::Check(_) => {
                self.check(own);
                self.constant(())
            }
            Operation::Expect(_) if self.held(first) != Layout::Value => {
                self.check(own);
                self.constant(())
            }
            Operation::FloorQuotient => self.calculate(own),
            Operation::Arithmetic(_) | Operation::Negate if self.can_unbox(own, Kinds::NUMBER) => {
                self.calculate(own)
            }
            Operation::Compare(_) | Operation::Extreme { .. } if self.can_unbox(own, Kinds::FLOAT) => {
                self.calculate(own)
            }
            Operation::Compare(_)
                if own.operands.iter().all(|side| self.layout_of(side.ty) == Layout::Word) =>
            {
                self.check(own);
                let sides = own.operands.iter().map(|&side| self.convert(side, &Layout::Word)).collect();
                self.finish(own, sides, Layout::Boolean)
            }
            Operation::Equal => self.equal(own, first, own.operands[1]),
            Operation::Truthy if self.held(first) == Layout::Boolean.or_null() => {
                let holds = self.constant(true);
                let sides = [first, holds].map(|side| self.convert(side, &Layout::Boolean.or_null()));
                self.write(Operation::Equal, sides.into(), (Layout::Boolean, own.ty), true)
            }
            Operation::Truthy => {
                self.unless_null(first, (false.into(), Type::BOOLEAN), |this, value| match this.held(value) {
                    Layout::Boolean => value,
                    layout if layout.is_container() => this.constant(true),
                    _ => this.finish(own, vec![value], Layout::Boolean),
                })
            }
            Operation::HasKind(kinds) if self.held(first).is_optional() => {
                let result = (Layout::Boolean, Type::BOOLEAN);
                let is_null = self.write(Operation::HasKind(Kinds::NULL), vec![first], result.clone(), false);
                if kinds.meets(Kinds::NULL) {
                    is_null
                } else {
                    self.write(Operation::Not, vec![is_null], result, false)
                }
            }
            operation => return self.function(own, operation.primitive()?, first),
        })
    }

    /// Whether each operand is of these kinds, or will be after a check that needs no `Value`.
    fn can_unbox(&self, own: &Use, kinds: Kinds) -> bool {
        let fits = |(accepted, given): (&Operand, &Operand)| {
            accepted.ty.is_within(kinds)
                && (self.held(*given) != Layout::Value
                    || given.ty.is_within(kinds | Kinds::NULL)
                    || own.is_total)
        };
        own.operands.iter().zip(&own.given).all(fits)
    }

    /// Whole numbers are `i64`s where the ranges prove that this gives what the doubles would.
    fn calculate(&mut self, own: &Use) -> Operand {
        self.check(own);
        let is_test = matches!(own.operation, Operation::Compare(_));
        let is_whole = own.operands.iter().all(|operand| operand.ty.is_integer())
            && (is_test || own.ty.is_integer() && own.operation != Operation::Arithmetic(Arithmetic::Divide));
        let layout = if is_whole { Layout::Integer } else { Layout::Float };
        let operands = own.operands.iter().map(|&operand| self.convert(operand, &layout)).collect();
        self.finish(own, operands, if is_test { Layout::Boolean } else { layout })
    }

    fn equal(&mut self, own: &Use, left: Operand, right: Operand) -> Operand {
        let common = self.layout_of(left.ty.join(right.ty));
        // Unboxing a string or a boolean would cost more than comparing it as it is.
        let is_boxed =
            [left, right].iter().any(|&side| self.held(side) == Layout::Value) && !common.is_number();
        let sides = [(left, right), (right, left)].map(|(side, other)| match self.held(side) {
            held if held.is_container() && !side.ty.present().may_be(other.ty.kinds) => self.outline(side),
            _ if is_boxed || common == Layout::Value => self.boxed(side),
            _ => self.convert(side, &common),
        });
        let are_alike = self.variables[sides[0].variable].layout == self.variables[sides[1].variable].layout;
        let sides = sides.map(|side| if are_alike { side } else { self.boxed(side) });
        self.finish(own, sides.into(), Layout::Boolean)
    }

    fn function(&mut self, own: &Use, primitive: Primitive, first: Operand) -> Option<Operand> {
        let rounds = matches!(primitive, Primitive::Floor | Primitive::Ceiling | Primitive::Round);
        let is_math = rounds || matches!(primitive, Primitive::Absolute | Primitive::SquareRoot);
        let is_plain = own.operands[1..].iter().all(|digits| digits.ty.is_within(Kinds::NULL));
        Some(match primitive {
            _ if is_math && is_plain && self.can_unbox(own, Kinds::FLOAT | Kinds::NULL) => {
                self.check(own);
                let is_whole = first.ty.is_integer() && primitive != Primitive::SquareRoot;
                let number = self.convert(first, if is_whole { &Layout::Integer } else { &Layout::Float });
                let layout =
                    if is_whole || rounds && own.ty.is_integer() { Layout::Integer } else { Layout::Float };
                if is_whole && rounds {
                    number
                } else {
                    self.write(Operation::Math(primitive), vec![number], (layout, own.ty), true)
                }
            }
            Primitive::Key | Primitive::ComputedKey if own.given[0].ty.is_within(Kinds::STRING) => first,
            Primitive::TypeOf => {
                let outline = self.outline(first);
                self.finish(own, vec![outline], Layout::Value)
            }
            _ => return None,
        })
    }
}
