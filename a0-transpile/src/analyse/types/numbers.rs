//! Typing arithmetic. A whole number is an `i64` for as long as that gives exactly what the double would:
//! where its range proves it, or under guesses, with a check.

use super::convert::{as_float, unboxed};
use super::{Inference, float, give_up, integer};
use crate::builtins::Kinds;
use crate::ir::{Arithmetic, Expression, Native, Node, Operation, Range, Risk, Site, Type};
use a0_runtime::Value;

/// A product with a larger constant is often meant to be rounded, as in a hash, so it is left to doubles.
const LARGE_FACTOR: i64 = 1 << 24;

impl Inference<'_> {
    pub(super) fn arithmetic(
        &mut self,
        operation: Operation,
        mut operands: Vec<Expression>,
        site: Site,
    ) -> Expression {
        for operand in &operands {
            self.narrow(operand, Kinds::NUMBER);
        }
        if self.optimise
            && let Some(whole) = self.signed_arithmetic(&operation, &mut operands)
        {
            return whole;
        }
        let numbers = operands.iter().all(|operand| operand.ty.is_within(Kinds::NUMBER));
        let mut operands: Vec<_> = operands
            .into_iter()
            .map(|operand| if numbers { as_float(operand) } else { self.float_or_boxed(operand) })
            .collect();
        match (&operation, &mut operands[0].node) {
            (Operation::Negate, Node::Constant(number)) if numbers => {
                float(-number.as_f64().unwrap_or_default())
            }
            (Operation::Negate, Node::Apply(Operation::Negate, inner)) if inner[0].ty.is_float() => {
                inner.remove(0)
            }
            _ => Expression::apply(operation, operands).typed(Type::FLOAT).at(site),
        }
    }

    /// Where a result may be negative zero and that can show, the guess is that it is not.
    fn signed_arithmetic(
        &mut self,
        operation: &Operation,
        operands: &mut Vec<Expression>,
    ) -> Option<Expression> {
        let ranges: Option<Vec<Range>> = operands.iter().map(|operand| operand.ty.integer_range()).collect();
        let may_be_negative_zero = match (operation, ranges.as_deref()) {
            (Operation::Negate, Some([number])) => number.has(0),
            (Operation::Arithmetic(Arithmetic::Multiply), Some([left, right])) => {
                left.has(0) && right.low < 0 || right.has(0) && left.low < 0
            }
            (Operation::Arithmetic(Arithmetic::Remainder), Some([dividend, _])) => dividend.low < 0,
            (Operation::Arithmetic(Arithmetic::Divide), Some([_, divisor])) => divisor.low < 0,
            _ => false,
        };
        if !self.tells_zeros || !may_be_negative_zero {
            return self.whole_arithmetic(operation, operands);
        }
        if !self.frame.guesses || matches!(operation, Operation::Arithmetic(Arithmetic::Divide)) {
            return None;
        }
        let (mut statements, originals) = (Vec::new(), operands.clone());
        let mut held: Vec<_> = originals
            .into_iter()
            .map(|operand| self.variables.hoist("operand", operand, &mut statements))
            .collect();
        let signs = [held[0].clone(), held.get(1).cloned().unwrap_or_else(|| integer(-1))];
        let result = self.whole_arithmetic(operation, &mut held)?;
        Some(Expression::block(statements, positive_zero(result, signs)))
    }

    /// `math.floor` or the like of a double, under guesses.
    fn rounded(&mut self, name: &'static str, number: Expression) -> Expression {
        let round =
            |number| Expression::native(Native::new(name, Risk::Guess), [number], Type::integer(Range::FULL));
        if !self.tells_zeros || name == "truncate" {
            return round(number);
        }
        let mut statements = Vec::new();
        let number = self.variables.hoist("number", number, &mut statements);
        Expression::block(statements, positive_zero(round(number.clone()), [number, integer(0)]))
    }

    /// It takes the operands only if it succeeds.
    fn whole_arithmetic(
        &mut self,
        operation: &Operation,
        operands: &mut Vec<Expression>,
    ) -> Option<Expression> {
        if let (Operation::Arithmetic(Arithmetic::Subtract), [number, fraction]) =
            (operation, &mut operands[..])
            && self.frame.guesses
            && number.ty.is_float()
            && self
                .remainder_of(number, fraction)
                .is_some_and(|divisor| divisor.as_constant() == Some(&1.into()))
        {
            return Some(self.rounded("truncate", number.take()));
        }
        let ranges: Vec<Range> =
            operands.iter().map(|operand| operand.ty.integer_range()).collect::<Option<_>>()?;
        let (left, right) = (ranges[0], ranges[ranges.len() - 1]);
        let (checked, calculate): (_, fn(i128, i128) -> i128) = match operation {
            Operation::Arithmetic(Arithmetic::Add) => ("sum", |left, right| left + right),
            Operation::Arithmetic(Arithmetic::Subtract) => ("difference", |left, right| left - right),
            Operation::Arithmetic(Arithmetic::Multiply) => ("product", |left, right| left * right),
            Operation::Arithmetic(Arithmetic::Remainder) => {
                return self.whole_remainder(operands, left, right);
            }
            Operation::Arithmetic(Arithmetic::Divide) => return self.whole_division(operands, left),
            _ => ("negative", |number, _| -number),
        };
        let results = left.true_bounds().corners(right.true_bounds(), calculate);
        let are_constants = operands.iter().all(|operand| operand.as_constant().is_some());
        let plain = |operands: &mut Vec<Expression>, range| {
            Some(Expression::apply(operation.clone(), std::mem::take(operands)).typed(Type::integer(range)))
        };
        let is_step =
            checked != "product" && (operands.len() == 1 || left.magnitude().min(right.magnitude()) <= 2);
        let is_large = |operand: &Expression| {
            operand.as_constant().and_then(Value::as_i64).is_some_and(|factor| factor.abs() > LARGE_FACTOR)
        };
        match Range::around(left.corners(right, calculate)) {
            // As a double, a constant zero keeps its sign.
            Some(Range { low, high }) if are_constants && low == high => {
                (low != 0 || checked == "sum" || checked == "difference").then(|| integer(low))
            }
            Some(_) => plain(operands, Range::FULL.clamp(results)),
            None if are_constants || !self.frame.guesses => None,
            None if is_step && left.join(right).is_within(Range::FULL) => {
                plain(operands, Range::FULL.clamp(results))
            }
            None if let Some(range) = Range::WIDE.part_around(results) => plain(operands, range),
            None if checked == "product" && operands.iter().any(is_large) => None,
            None => Some(Expression::native(
                Native::new(checked, Risk::Guess),
                std::mem::take(operands),
                Type::integer(Range::WIDE.clamp(results)),
            )),
        }
    }

    fn whole_remainder(
        &self,
        operands: &mut Vec<Expression>,
        dividend: Range,
        divisor: Range,
    ) -> Option<Expression> {
        // The dividend's size is left out, so that a loop's state finds its range in one round.
        let largest = i128::from(divisor.true_bounds().magnitude() - 1).max(0);
        let ty = Type::integer(divisor.no_larger([if dividend.low < 0 { -largest } else { 0 }, largest]));
        let native = match (divisor.has(0), dividend.low >= 0 && divisor.low > 0) {
            (true, _) => self.frame.guesses.then_some(Native::new("rest", Risk::Error))?,
            (_, true) => Native::new("natural_rest", Risk::None),
            _ => Native::new("signed_rest", Risk::None),
        };
        Some(Expression::native(native, std::mem::take(operands), ty))
    }

    /// A division is whole where a remainder by the same divisor was taken off, or probably tested.
    fn whole_division(&self, operands: &mut Vec<Expression>, range: Range) -> Option<Expression> {
        if !self.frame.guesses || !self.likelihoods.divides_evenly(self.origin) {
            return None;
        }
        let [dividend, divisor] = &mut operands[..] else { return None };
        let ty = quotient_type(range, divisor);
        if let Node::Apply(
            Operation::Arithmetic(Arithmetic::Subtract)
            | Operation::Native(Native { name: "difference", .. }),
            sides,
        ) = &mut dividend.node
            && self.remainder_of(&sides[0], &sides[1]).is_some_and(|same| same.is_same_as(divisor))
        {
            let ty = quotient_type(sides[0].ty.integer_range()?, divisor);
            return Some(Expression::native(
                Native::new("quotient", Risk::Error),
                [sides[0].take(), divisor.take()],
                ty,
            ));
        }
        Some(Expression::native(Native::new("even_quotient", Risk::Error), std::mem::take(operands), ty))
    }

    /// The divisor, if `remainder` is `dividend % divisor` and neither costs anything.
    fn remainder_of<'a>(
        &'a self,
        dividend: &Expression,
        remainder: &'a Expression,
    ) -> Option<&'a Expression> {
        let remainder = if let Node::Read(variable) = remainder.node {
            self.frame.remainders.get(&variable)?
        } else {
            remainder
        };
        let Node::Apply(_, sides) = &remainder.node else { return None };
        let calls = |part: &Expression| matches!(part.node, Node::Apply(Operation::Call(_), _));
        (is_remainder(remainder) && sides[0].is_same_as(dividend) && !dividend.has(&calls)).then(|| &sides[1])
    }

    /// A function of `math` on unboxed numbers. It takes the operands only if it succeeds.
    pub(super) fn math(&mut self, name: &str, operands: &mut [Expression]) -> Option<Expression> {
        let (guesses, (number, rest)) = (self.frame.guesses, operands.split_first_mut()?);
        let is_plain =
            rest.iter().all(|operand| operand.as_constant().is_some_and(a0_runtime::Value::is_null));
        match (name, number.ty.integer_range()) {
            ("math.floor" | "math.ceil" | "math.round", Some(_)) if is_plain => Some(number.take()),
            ("math.abs", Some(range)) => {
                let range = Range::around([0, range.magnitude().into()]);
                let risk = if range.is_some() { Risk::None } else { guesses.then_some(Risk::Guess)? };
                let name = if range.is_some() { "magnitude" } else { "checked_magnitude" };
                Some(Expression::native(
                    Native::new(name, risk),
                    [number.take()],
                    Type::integer(range.unwrap_or(Range::NATURAL)),
                ))
            }
            ("math.floor", _) if guesses && number.ty.is_float() => Some(
                floor_of_quotient(number, self.tells_zeros)
                    .unwrap_or_else(|| self.rounded("floor", number.take())),
            ),
            ("math.ceil", _) if guesses && number.ty.is_float() => {
                Some(self.rounded("ceiling", number.take()))
            }
            ("math.round", _) if guesses && number.ty.is_float() && is_plain => {
                Some(self.rounded("nearest", number.take()))
            }
            ("math.pow", Some(range))
                if guesses && rest[0].ty.is_integer() && self.likelihoods.is_whole(self.origin) =>
            {
                let range = if range.low < 0 { Range::FULL } else { Range::NATURAL };
                Some(Expression::native(
                    Native::new("power", Risk::Guess),
                    [number.take(), rest[0].take()],
                    Type::integer(range),
                ))
            }
            ("math.max" | "math.min", _) => self.extreme(name == "math.max", number),
            _ => None,
        }
    }

    /// `math.max` or `math.min` of a literal or a loop, without the list.
    fn extreme(&mut self, is_max: bool, list: &mut Expression) -> Option<Expression> {
        let Node::Apply(Operation::List, items) = &mut list.node else {
            return self.extreme_of_loop(is_max, list);
        };
        let fits = |ty: &Type| {
            if self.frame.guesses {
                ty.present().is_number() || ty.is_within(Kinds::NULL)
            } else {
                ty.is_number()
            }
        };
        if items.len() > 8 || !items.iter().all(|item| fits(&item.ty)) {
            return None;
        }
        let items: Vec<_> = std::mem::take(items).into_iter().map(|item| self.sure(item)).collect();
        if items.iter().any(|item| item.ty.is_never()) {
            return Some(give_up(items));
        }
        let are_whole = items.iter().all(|item| item.ty.is_integer());
        let native = Native::new(if is_max { "larger" } else { "smaller" }, Risk::None);
        let pick = |left: i64, right: i64| if is_max { left.max(right) } else { left.min(right) };
        // NaN is skipped, which leaves an infinity if nothing else is there.
        let start = (!are_whole).then(|| float(if is_max { f64::NEG_INFINITY } else { f64::INFINITY }));
        start
            .into_iter()
            .chain(items.into_iter().map(|item| if are_whole { item } else { as_float(item) }))
            .reduce(|left, right| {
                let range = left.ty.range.zip(right.ty.range).map(|(left, right)| Range {
                    low: pick(left.low, right.low),
                    high: pick(left.high, right.high),
                });
                Expression::native(native, [left, right], range.map_or(Type::FLOAT, Type::integer))
            })
    }
}

pub fn is_remainder(code: &Expression) -> bool {
    matches!(
        code.node,
        Node::Apply(
            Operation::Arithmetic(Arithmetic::Remainder)
                | Operation::Native(Native { name: "rest" | "natural_rest" | "signed_rest", .. }),
            _
        )
    )
}

fn quotient_type(dividend: Range, divisor: &Expression) -> Type {
    let least = divisor.ty.range.map_or(0, |range| range.low);
    let largest = i128::from(dividend.true_bounds().magnitude() / least.max(1));
    Type::integer(
        dividend.no_larger([if dividend.low >= 0 && least >= 0 { 0 } else { -largest - 1 }, largest]),
    )
}

/// The floor of a quotient of integers needs no double.
fn floor_of_quotient(number: &Expression, tells_zeros: bool) -> Option<Expression> {
    let as_integer = |side: &Expression| match &side.node {
        Node::Apply(Operation::Native(Native::FLOAT), operands) => Some(operands[0].clone()),
        Node::Constant(value) => Some(unboxed(Expression::constant(value).typed(Type::of_constant(value))))
            .filter(|constant| constant.ty.is_integer()),
        _ => None,
    };
    if let Node::Apply(Operation::Arithmetic(Arithmetic::Divide), sides) = &number.node
        && let (Some(dividend), Some(divisor)) = (as_integer(&sides[0]), as_integer(&sides[1]))
        && (!tells_zeros || divisor.ty.range?.low >= 0)
    {
        let ty = quotient_type(dividend.ty.range.unwrap_or(Range::FULL), &divisor);
        return Some(Expression::native(Native::new("floor_quotient", Risk::Error), [dividend, divisor], ty));
    }
    None
}

/// `result`, on the guess that it is not zero while one of `signs` is negative.
fn positive_zero(result: Expression, [first, second]: [Expression; 2]) -> Expression {
    let ty = result.ty.clone();
    Expression::native(Native::new("positive_zero", Risk::Guess), [result, first, second], ty)
}

/// Inside A0, only a negative power shows the sign of a zero.
pub fn tells_zeros(source: &Expression) -> bool {
    source.as_builtin("math.pow").is_some_and(|operands| {
        operands[1].as_constant().and_then(a0_runtime::Value::as_f64).is_none_or(|exponent| exponent < 0.0)
    })
}
