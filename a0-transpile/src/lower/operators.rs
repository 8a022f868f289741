//! Lowering operators, and truthiness under the program's `rules`.

use super::Lowering;
use crate::builtins::Kinds;
use crate::ir::{Arithmetic, Comparison, Expected, Operation, Site};
use crate::lower::tree::{Expression, Lazy};
use crate::syntax::ast::{self, Operator};

impl Lowering {
    pub(super) fn condition(&mut self, source: &ast::Expression) -> Expression {
        let value = self.expression(source);
        self.test(value, source.span.site())
    }

    /// The truthiness of `value`, which is at `site`, as a boolean.
    pub(super) fn test(&mut self, value: Expression, site: Site) -> Expression {
        let operation = if self.headers.empty_is_falsy { Operation::Filled } else { Operation::Truthy };
        let truthy = |value| Expression::apply(operation.clone(), [value]);
        let Some(judge) = self.judge else { return truthy(value) };
        let mut statements = Vec::new();
        let value = self.variables.hoist("tested", value, &mut statements);
        let is_record = Expression::apply(Operation::HasKind(Kinds::RECORD), [value.clone()]);
        let call = Expression::apply(Operation::Call(judge), [value.clone()]).at(site);
        let verdict = self.traced_call(judge, call, site);
        Expression::block(statements, Expression::choice(is_record, truthy(verdict), truthy(value)))
    }

    pub(super) fn chain(&mut self, first: &ast::Expression, rest: &[ast::Link], site: Site) -> Expression {
        let mut left = self.expression(first);
        let mut left_site = first.span.site();
        for link in rest {
            let right = self.expression(&link.operand);
            let right_site = link.operand.span.site();
            left = self.binary(link.operator, [(left, left_site), (right, right_site)], site);
            left_site = [site[0], site[1], right_site[2], right_site[3]];
        }
        left
    }

    fn binary(&mut self, operator: Operator, operands: [(Expression, Site); 2], site: Site) -> Expression {
        let operation = match operator {
            Operator::Add => Operation::Plus,
            Operator::Subtract => Operation::Arithmetic(Arithmetic::Subtract),
            Operator::Multiply => Operation::Arithmetic(Arithmetic::Multiply),
            Operator::Divide => Operation::Arithmetic(Arithmetic::Divide),
            Operator::Remainder => Operation::Arithmetic(Arithmetic::Remainder),
            Operator::Equal => Operation::Equal,
            Operator::Less => Operation::Compare(Comparison::Less),
            Operator::LessOrEqual => Operation::Compare(Comparison::LessOrEqual),
            Operator::Greater => Operation::Compare(Comparison::Greater),
            Operator::GreaterOrEqual => Operation::Compare(Comparison::GreaterOrEqual),
            Operator::NotEqual => {
                return Expression::apply(Operation::Not, [self.binary(Operator::Equal, operands, site)]);
            }
            Operator::NotIn => {
                return Expression::apply(Operation::Not, [self.binary(Operator::In, operands, site)]);
            }
            Operator::In => return self.membership(operands.map(|operand| operand.0), site),
            Operator::EagerAnd => return self.eager(Lazy::And, operands),
            Operator::EagerOr => return self.eager(Lazy::Or, operands),
            Operator::And => return self.lazy(Lazy::And, operands),
            Operator::Or => return self.lazy(Lazy::Or, operands),
            // It groups to the right, but either grouping gives the first side that is not `null`.
            Operator::Coalesce => return self.lazy(Lazy::Coalesce, operands),
        };
        let mut operands = operands.map(|operand| operand.0);
        if !self.headers.lenient_compare || !matches!(operation, Operation::Compare(_)) {
            return Expression::apply(operation, operands).at(site);
        }
        let mut statements = Vec::new();
        operands = operands.map(|operand| self.variables.hoist("operand", operand, &mut statements));
        let same_kind = Expression::apply(Operation::SameKind, operands.clone());
        Expression::block(
            statements,
            Expression::lazy(Lazy::And, same_kind, Expression::apply(operation, operands).at(site)),
        )
    }

    fn membership(&mut self, [mut value, collection]: [Expression; 2], site: Site) -> Expression {
        let mut statements = Vec::new();
        if !collection.is_inert() {
            value = self.variables.hoist("value", value, &mut statements);
        }
        Expression::block(
            statements,
            Expression::apply(Operation::builtin("contains"), [collection, value]).at(site),
        )
    }

    /// Runs both operands, and only then tests them.
    pub(super) fn eager(&mut self, operator: Lazy, mut operands: [(Expression, Site); 2]) -> Expression {
        let mut statements = Vec::new();
        if self.judge.is_some() {
            operands =
                operands.map(|(value, site)| (self.variables.hoist("operand", value, &mut statements), site));
        }
        let [left, right] = operands.map(|(value, site)| {
            let test = self.test(value, site);
            self.variables.hoist("holds", test, &mut statements)
        });
        Expression::block(statements, Expression::lazy(operator, left, right))
    }

    fn lazy(&mut self, operator: Lazy, [(left, site), (right, _)]: [(Expression, Site); 2]) -> Expression {
        if self.judge.is_none() && !self.headers.empty_is_falsy || operator == Lazy::Coalesce {
            return Expression::lazy(operator, left, right);
        }
        let mut statements = Vec::new();
        let left = self.variables.hoist("left", left, &mut statements);
        let test = self.test(left.clone(), site);
        let [then, otherwise] = if operator == Lazy::And { [right, left] } else { [left, right] };
        Expression::block(statements, Expression::choice(test, then, otherwise))
    }

    pub(super) fn in_range(&mut self, range: &ast::InRange, site: Site) -> Expression {
        let mut statements = Vec::new();
        let operands =
            [("value", &range.value), ("from", &range.from), ("to", &range.to)].map(|(name, source)| {
                let value = self.expression(source);
                self.variables.hoist(name, value, &mut statements)
            });
        for bound in &operands[1..] {
            self.expect("bound", bound.clone(), Expected::RangeBound, site, &mut statements);
        }
        let [value, from, to] = operands;
        let compared =
            |comparison, bound| Expression::apply(Operation::Compare(comparison), [value.clone(), bound]);
        let upper = if range.inclusive { Comparison::LessOrEqual } else { Comparison::Less };
        let between =
            Expression::lazy(Lazy::And, compared(Comparison::GreaterOrEqual, from), compared(upper, to));
        let is_number = Expression::apply(Operation::HasKind(Kinds::NUMBER), [value.clone()]);
        let inside = Expression::apply(Operation::Truthy, [Expression::lazy(Lazy::And, is_number, between)]);
        Expression::block(
            statements,
            if range.negated { Expression::apply(Operation::Not, [inside]) } else { inside },
        )
    }
}
