//! Operands, operators and conditionals.

use super::Grammar;
use super::combinators::{
    Rule, Stream, bracketed, dotted, fields, join, name, nested, position, predict, token, when,
};
use super::context::Context;
use super::precedence::{self, Infix, Operand};
use crate::syntax::Span;
use crate::syntax::ast::{ConditionalArm, Entry, Expression, ExpressionKind, Name, PrefixOperator, Record};
use crate::syntax::token::{Kind, KindSet};
use chumsky::prelude::*;

pub fn record<'a>(context: &'a Context, expression: Rule<'a, Expression>) -> Rule<'a, Record> {
    let quoted = name(context, Kind::String).map(|key| {
        context.extension(key.span, "a quoted key", "use a name as the key, or `put`");
        key
    });
    let keyed = |key: Rule<'a, Name>| key.then_ignore(just(Kind::Colon)).map(Some).boxed();
    let key = predict(vec![
        (KindSet::WORD, keyed(dotted(context, KindSet::WORD))),
        (Kind::String.into(), keyed(quoted.boxed())),
        (Kind::Spread.into(), just(Kind::Spread).to(None).boxed()),
    ]);
    let entry = key.then(expression).map_with(|(key, value), extra| Entry {
        key,
        value,
        span: context.span(extra.span()),
    });
    let record = bracketed(Kind::OpenBrace, entry.boxed(), Kind::CloseBrace)
        .map_with(|entries, extra| Record { entries, span: context.span(extra.span()) });
    nested(context, record.boxed())
}

impl<'a> Grammar<'a> {
    pub fn any_expression(&self) -> Rule<'a, Expression> {
        let context = self.context;
        let operand = self.operand();
        let links = custom({
            let operand = operand.clone();
            move |stream: &mut Stream<'a, '_>| {
                let mut links = Vec::new();
                while let Some((infix, span)) = Infix::read(context, stream) {
                    links.push((infix, span, stream.parse(&operand)?));
                }
                Ok(links)
            }
        });
        let operation = operand.then(links).map(|(first, links)| precedence::group(context, first, links));
        let branch = predict(vec![(KindSet::OPERAND, operation.boxed()), (KindSet::FORM, self.form())]);
        self.conditional(branch)
    }

    /// `a ? b : c ? d : e`, read in a loop so that the else side does not nest.
    fn conditional(&self, branch: Rule<'a, Expression>) -> Rule<'a, Expression> {
        let context = self.context;
        let then = token(Kind::Question)
            .then(nested(context, self.expression.clone()))
            .then_ignore(just(Kind::Colon))
            .boxed();
        custom(move |stream: &mut Stream<'a, '_>| {
            let start = position(stream);
            let mut arms = Vec::new();
            loop {
                let is_form = KindSet::FORM.has(context.kind(position(stream)));
                let last = stream.parse(&branch)?;
                if is_form || stream.peek() != Some(Kind::Question) {
                    if arms.is_empty() {
                        return Ok(last);
                    }
                    let kind = ExpressionKind::Conditional { arms, otherwise: Box::new(last) };
                    return Ok(Expression { kind, span: context.span((start..position(stream)).into()) });
                }
                let (question, then) = stream.parse(&then)?;
                context.extension(context.token(question).span, "`? :`", "use `if { cond, then, else }`");
                arms.push(ConditionalArm { condition: last, then });
            }
        })
        .boxed()
    }

    fn operand(&self) -> Rule<'a, Operand> {
        let context = self.context;
        let primary = self.primary().map_with(|expression, extra| (expression, context.span(extra.span())));
        let postfix = primary.then(fields(context)).map(|((base, span), fields)| {
            if let Some(first) = fields.first() {
                context.extension(
                    first.span,
                    "a field of anything but a variable",
                    "bind the value with `let` first",
                );
            }
            let whole = fields.last().map_or(span, |last| span.to(last.span));
            Operand { expression: with_fields(base, span, fields), span: whole }
        });
        recursive(|operand| {
            let operand = operand.boxed();
            // `-(-x)` is how `fmt` writes `--x`, so the operator and its parentheses are one level.
            let inner = predict(vec![
                (Kind::OpenParen.into(), operand.clone()),
                (KindSet::OPERAND, nested(context, operand)),
            ]);
            let prefixed =
                token(KindSet::PREFIX).then(inner).map(|(at, operand)| prefix(context, at, operand));
            let primaries = KindSet::OPERAND.without(KindSet::PREFIX);
            predict(vec![(primaries, postfix.boxed()), (KindSet::PREFIX, prefixed.boxed())])
        })
        .boxed()
    }

    fn primary(&self) -> Rule<'a, Expression> {
        let context = self.context;
        let list = bracketed(Kind::OpenBracket, self.expression.clone(), Kind::CloseBracket);
        let path =
            group((name(context, Kind::Name), fields(context), when(Kind::OpenBrace, self.record.clone())));
        let path_or_call = path.map(|(first, rest, arguments)| match arguments {
            Some(arguments) => {
                let span = first.span.to(arguments.span);
                Expression { kind: ExpressionKind::Call { name: join(first, rest), arguments }, span }
            }
            None => variable(first, rest),
        });
        predict(vec![
            (Kind::Name.into(), path_or_call.boxed()),
            (KindSet::LITERAL, token(KindSet::LITERAL).map(|at| literal(context, at)).boxed()),
            (Kind::OpenBrace.into(), self.spanned(self.record.clone().map(ExpressionKind::Record).boxed())),
            (Kind::OpenBracket.into(), self.spanned(nested(context, list).map(ExpressionKind::List).boxed())),
            (Kind::OpenParen.into(), self.parenthesised()),
        ])
    }

    pub fn parenthesised(&self) -> Rule<'a, Expression> {
        let inner = self.expression.clone().delimited_by(just(Kind::OpenParen), just(Kind::CloseParen));
        nested(self.context, inner.boxed())
    }

    pub fn spanned(&self, rule: Rule<'a, ExpressionKind>) -> Rule<'a, Expression> {
        let context = self.context;
        rule.map_with(|kind, extra| Expression { kind, span: context.span(extra.span()) }).boxed()
    }
}

pub fn variable(Name { text, span }: Name, fields: Vec<Name>) -> Expression {
    with_fields(Expression { kind: ExpressionKind::Variable(text), span }, span, fields)
}

/// `base.a.b`, where `start` is the base with its parentheses.
pub fn with_fields(base: Expression, start: Span, fields: Vec<Name>) -> Expression {
    let Some(last) = fields.last() else { return base };
    Expression { span: start.to(last.span), kind: ExpressionKind::Fields { base: Box::new(base), fields } }
}

pub fn literal(context: &Context, at: usize) -> Expression {
    let Name { text, span } = context.name(at);
    let kind = match context.kind(at) {
        Kind::Number => {
            if text.contains(['e', 'E']) && !text.contains('.') {
                context.extension(span, "an exponent without a fraction", "add a fraction, as in `1.0e6`");
            }
            ExpressionKind::Number(text)
        }
        Kind::String => ExpressionKind::String(text),
        Kind::Embedded => ExpressionKind::Embedded(context.embedded_before(at)),
        Kind::Null => ExpressionKind::Null,
        other => ExpressionKind::Boolean(other == Kind::True),
    };
    Expression { kind, span }
}

fn prefix(context: &Context, at: usize, operand: Operand) -> Operand {
    let start = context.token(at).span;
    let operator = match context.kind(at) {
        Kind::Minus => PrefixOperator::Negate,
        Kind::Bang => {
            context.extension(start, "`!`", "use `not { in }`");
            PrefixOperator::Not
        }
        _ => {
            context.extension(start, "prefix `?`", "use `and { a, b: true }`");
            PrefixOperator::Truthy
        }
    };
    let kind = ExpressionKind::Prefix { operator, operand: Box::new(operand.expression) };
    Operand::new(kind, start.to(operand.span))
}
