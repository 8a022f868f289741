//! Infix operators: which tokens spell them, and how a flat run of them groups.

use super::combinators::{Stream, position};
use super::context::Context;
use crate::syntax::Span;
use crate::syntax::ast::{Expression, ExpressionKind, InRange, Link, NoteKind, Operator, Stage};
use crate::syntax::token::{Kind, KindSet};
use std::iter::Peekable;

/// How tightly an expression holds together, from loosest to tightest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    /// `if`, `for`, `call?` and the other keyword forms.
    Form,
    Conditional,
    Or,
    And,
    Comparison,
    Membership,
    Pipe,
    Coalesce,
    Sum,
    Product,
    Prefix,
    Primary,
}

impl Level {
    pub fn of(operator: Operator) -> Self {
        use Operator as O;
        match operator {
            O::Or | O::EagerOr => Self::Or,
            O::And | O::EagerAnd => Self::And,
            O::Equal | O::NotEqual | O::Less | O::LessOrEqual | O::Greater | O::GreaterOrEqual => {
                Self::Comparison
            }
            O::In | O::NotIn => Self::Membership,
            O::Coalesce => Self::Coalesce,
            O::Add | O::Subtract => Self::Sum,
            O::Multiply | O::Divide | O::Remainder => Self::Product,
        }
    }
}

/// An expression, and its span with any parentheses around it.
pub struct Operand {
    pub expression: Expression,
    pub span: Span,
}

impl Operand {
    pub fn new(kind: ExpressionKind, span: Span) -> Self {
        Self { expression: Expression { kind, span }, span }
    }
}

#[derive(Clone, Copy)]
pub enum Infix {
    Operator(Operator),
    Range { inclusive: bool },
    Pipe,
}

/// An infix with its span, and what follows it.
pub enum Right {
    Operator(Operator, Span, Operand),
    /// Whether it includes its end.
    Range(bool, Span, Operand),
    Stage(Span, Stage),
}

impl Infix {
    pub fn level(self) -> Option<Level> {
        match self {
            Self::Operator(operator) => Some(Level::of(operator)),
            Self::Range { .. } => None,
            Self::Pipe => Some(Level::Pipe),
        }
    }

    /// Takes the operator that comes next, after a complete operand.
    pub fn read(context: &Context, stream: &mut Stream<'_, '_>) -> Option<(Self, Span)> {
        let at = position(stream);
        let infix = Self::at(context, at)?;
        stream.skip();
        if matches!(infix, Self::Operator(Operator::NotIn)) {
            stream.skip();
        }
        let span = context.span((at..position(stream)).into());
        match infix {
            Self::Operator(operator) => note(context, operator, span, context.kind(at + 1)),
            Self::Pipe => context.extension(span, "`|>`", "pass the value as the argument `in`"),
            Self::Range { .. } => {}
        }
        Some((infix, span))
    }

    pub fn at(context: &Context, at: usize) -> Option<Self> {
        let is_in = |at| context.is_name(at, "in") && KindSet::OPERAND.has(context.kind(at + 1));
        Some(Self::Operator(match context.kind(at) {
            Kind::Plus => Operator::Add,
            Kind::Minus => Operator::Subtract,
            Kind::Star => Operator::Multiply,
            Kind::Slash => Operator::Divide,
            Kind::Percent => Operator::Remainder,
            Kind::Equal => Operator::Equal,
            Kind::NotEqual => Operator::NotEqual,
            Kind::Less => Operator::Less,
            Kind::LessOrEqual => Operator::LessOrEqual,
            Kind::Greater => Operator::Greater,
            Kind::GreaterOrEqual => Operator::GreaterOrEqual,
            Kind::Coalesce => Operator::Coalesce,
            Kind::And => Operator::And,
            Kind::Or => Operator::Or,
            Kind::EagerAnd => Operator::EagerAnd,
            Kind::EagerOr => Operator::EagerOr,
            Kind::Name if is_in(at) => Operator::In,
            Kind::Bang if is_in(at + 1) => Operator::NotIn,
            Kind::Pipe => return Some(Self::Pipe),
            Kind::Range => return Some(Self::Range { inclusive: false }),
            Kind::RangeInclusive => return Some(Self::Range { inclusive: true }),
            _ => return None,
        }))
    }
}

fn note(context: &Context, operator: Operator, span: Span, next: Kind) {
    let (what, instead) = match operator {
        Operator::In => ("the operator `in`", "use `contains { in, value }`, or comparisons for a range"),
        Operator::NotIn => ("`!in`", "use `not` and `contains { in, value }`, or comparisons for a range"),
        Operator::Coalesce => ("`??`, also spelt `?:`,", "use `coalesce { in, default }`"),
        Operator::And => ("`&&`", "use `and { a, b }`, or `if` to skip the right side"),
        Operator::Or => ("`||`", "use `or { a, b }`, or `if` to skip the right side"),
        Operator::EagerAnd => ("`&`", "use `and { a, b }`"),
        Operator::EagerOr => ("`|`", "use `or { a, b }`"),
        _ => return,
    };
    context.extension(span, what, instead);
    if operator == Operator::In && matches!(next, Kind::Minus | Kind::OpenBrace) {
        context.note(NoteKind::DoubtfulIn, span);
    }
}

/// Builds the tree of `first` and the operators and operands after it.
pub fn group(context: &Context, first: Operand, links: Vec<Right>) -> Expression {
    if links.is_empty() {
        return first.expression;
    }
    let mut run = Run { context, links: links.into_iter().peekable() };
    let grouped = run.above(Level::Conditional, first);
    if let Some(Right::Range(_, span, _)) = run.links.next() {
        let hint = "a range stands only after `in`, as in `x in 1..5`; `range { from: 1, to: 5 }` makes a list, and `slice { in, from, to }` takes a part of one";
        context.mistake(span, "a range is not a value", hint);
    }
    grouped.expression
}

struct Run<'a> {
    context: &'a Context,
    links: Peekable<std::vec::IntoIter<Right>>,
}

impl Run<'_> {
    fn next_operator(&mut self, wanted: impl Fn(Level) -> bool) -> Option<(Operator, Span, Operand)> {
        let is_wanted =
            |link: &Right| matches!(link, Right::Operator(operator, ..) if wanted(Level::of(*operator)));
        let Right::Operator(operator, span, operand) = self.links.next_if(is_wanted)? else { return None };
        Some((operator, span, operand))
    }

    fn next_stage(&mut self) -> Option<(Span, Stage)> {
        let Right::Stage(span, stage) = self.links.next_if(|link| matches!(link, Right::Stage(..)))? else {
            return None;
        };
        Some((span, stage))
    }

    /// Extends `left` by every operator that is tighter than `floor`.
    fn above(&mut self, floor: Level, mut left: Operand) -> Operand {
        loop {
            if floor < Level::Pipe {
                left = self.pipe(left);
            }
            let Some(link) = self.next_operator(|level| level > floor) else { return left };
            left = match Level::of(link.0) {
                Level::Membership => self.membership(left, link),
                _ => self.chain(left, link),
            };
        }
    }

    fn pipe(&mut self, source: Operand) -> Operand {
        let stages: Vec<Stage> = std::iter::from_fn(|| Some(self.next_stage()?.1)).collect();
        let Some(span) = stages.last().map(|last| source.span.to(last.span)) else { return source };
        Operand::new(ExpressionKind::Pipe { source: Box::new(source.expression), stages }, span)
    }

    fn chain(&mut self, first: Operand, link: (Operator, Span, Operand)) -> Operand {
        let level = Level::of(link.0);
        let (mut rest, mut span, mut next) = (Vec::new(), first.span, Some(link));
        while let Some((operator, operator_span, operand)) = next {
            if rest.len() == 1 && level == Level::Comparison {
                self.context.mistake(operator_span, "comparisons do not chain", "write `a < b && b < c`");
            }
            let operand = self.above(level, operand);
            span = span.to(operand.span);
            rest.push(Link { operator, operator_span, operand: operand.expression });
            next = self.next_operator(|next| next == level);
        }
        Operand::new(ExpressionKind::Chain { first: Box::new(first.expression), rest }, span)
    }

    fn membership(
        &mut self,
        value: Operand,
        (operator, operator_span, right): (Operator, Span, Operand),
    ) -> Operand {
        let from = self.above(Level::Coalesce, right);
        let range = self.links.next_if(|link| matches!(link, Right::Range(..)));
        let test = if let Some(Right::Range(inclusive, _, to)) = range {
            let to = self.above(Level::Coalesce, to);
            let span = value.span.to(to.span);
            let (value, from, to) = (value.expression, from.expression, to.expression);
            let negated = operator == Operator::NotIn;
            let test = InRange { value, negated, operator_span, from, to, inclusive };
            Operand::new(ExpressionKind::InRange(Box::new(test)), span)
        } else {
            let right = self.above(Level::Membership, from);
            let span = value.span.to(right.span);
            let rest = vec![Link { operator, operator_span, operand: right.expression }];
            Operand::new(ExpressionKind::Chain { first: Box::new(value.expression), rest }, span)
        };
        let operator = self.next_operator(|level| level >= Level::Membership).map(|(_, span, _)| span);
        if let Some(span) = operator.or_else(|| Some(self.next_stage()?.0)) {
            let message = "this operator cannot follow an `in` test";
            self.context.mistake(span, message, "add parentheses to show what belongs together");
            self.links.by_ref().for_each(drop);
        }
        test
    }
}
