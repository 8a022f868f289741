//! Primaries, and the fields and indexes after them.

use super::Grammar;
use super::brackets::is_index;
use super::combinators::{
    Rule, Stream, bracketed, fields, join, name, nested, position, predict, repeat_while, token, when,
};
use super::context::Context;
use super::precedence::Operand;
use crate::syntax::Span;
use crate::syntax::ast::{Expression, ExpressionKind, Lambda, ListItem, Name, Piece, Selector, Step};
use crate::syntax::token::{Kind, KindSet};
use chumsky::prelude::*;

impl<'a> Grammar<'a> {
    /// A primary with its steps.
    pub fn access(&self) -> Rule<'a, Operand> {
        let (context, primary, step, lambda) = (self.context, self.primary(), self.step(), self.lambda());
        custom(move |stream: &mut Stream<'a, '_>| {
            let start = position(stream);
            let base = stream.parse(if starts_lambda(context, start) { &lambda } else { &primary })?;
            let span = context.span((start..position(stream)).into());
            let is_named = context.kind(start) == Kind::Name;
            let is_call = is_named && matches!(base.kind, ExpressionKind::Call { .. });
            let (base, mut steps) = match base.kind {
                ExpressionKind::Access { base, steps } if is_named => (*base, steps),
                _ => (base, Vec::new()),
            };
            while starts_step(context, position(stream), is_call && steps.is_empty()) {
                let next = stream.parse(&step)?;
                if let Some(field) = next.field().filter(|_| steps.is_empty()) {
                    let what = "a field of anything but a variable";
                    context.extension(field.span, what, "bind the value with `let` first");
                }
                steps.push(next);
            }
            let whole = context.span((start..position(stream)).into());
            Ok(Operand { expression: with_steps(base, span, steps), span: whole })
        })
        .boxed()
    }

    /// `.name`, `[index]`, `?.name` or `?.[index]`.
    pub fn step(&self) -> Rule<'a, Step> {
        let context = self.context;
        let field = name(context, KindSet::WORD).map(Selector::Field).boxed();
        let index = self.expression.clone().delimited_by(just(Kind::OpenBracket), just(Kind::CloseBracket));
        let index = nested(context, index.map(Selector::Index).boxed());
        let either = predict(vec![(KindSet::WORD, field.clone()), (Kind::OpenBracket.into(), index.clone())]);
        predict(vec![
            (Kind::Dot.into(), just(Kind::Dot).ignore_then(field).boxed()),
            (Kind::OptionalDot.into(), just(Kind::OptionalDot).ignore_then(either).boxed()),
            (Kind::OpenBracket.into(), index),
        ])
        .map_with(|selector, extra| {
            let tokens: SimpleSpan = extra.span();
            let (first, span) = (context.token(tokens.start), context.span(tokens));
            match first.kind {
                Kind::OptionalDot => context.extension(first.span, "`?.`", "use `get { in, path }`"),
                Kind::OpenBracket => context.extension(span, "an index", "use `get { in, path: \"[0]\" }`"),
                _ => {}
            }
            Step { is_optional: first.kind == Kind::OptionalDot, selector, span }
        })
        .boxed()
    }

    /// It is read wherever an operand may stand, so that the checks can say where it belongs.
    pub fn lambda(&self) -> Rule<'a, Expression> {
        let context = self.context;
        let parameters = predict(vec![
            (Kind::Name.into(), name(context, Kind::Name).map(|name| vec![name]).boxed()),
            (Kind::OpenParen.into(), bracketed(Kind::OpenParen, name(context, Kind::Name), Kind::CloseParen)),
        ]);
        let lambda = group((parameters, token(Kind::Lambda), nested(context, self.expression.clone())));
        let lambda = lambda.map(|(parameters, arrow, body)| {
            let instead = "declare a function with `fn` and pass its name, or use `for`";
            context.extension(context.token(arrow).span, "a lambda", instead);
            ExpressionKind::Lambda(Box::new(Lambda { parameters, body }))
        });
        self.spanned(lambda.boxed())
    }

    fn primary(&self) -> Rule<'a, Expression> {
        let context = self.context;
        let path = group((
            name(context, Kind::Name),
            fields(context),
            when(Kind::OpenBrace, self.arguments.clone()),
        ));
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
            (Kind::OpenBracket.into(), self.spanned(nested(context, self.list()))),
            (Kind::OpenParen.into(), self.parenthesised()),
            (Kind::Interpolation.into(), self.spanned(nested(context, self.interpolation()))),
        ])
    }

    fn list(&self) -> Rule<'a, ExpressionKind> {
        let context = self.context;
        let item = when(Kind::Spread, token(Kind::Spread)).then(self.expression.clone());
        let item = item.map_with(|(spread, value), extra| {
            if let Some(at) = spread {
                context.extension(context.token(at).span, "`...` in a list", "use `concat { a, b }`");
            }
            ListItem { is_spread: spread.is_some(), value, span: context.span(extra.span()) }
        });
        bracketed(Kind::OpenBracket, item.boxed(), Kind::CloseBracket).map(ExpressionKind::List).boxed()
    }

    fn interpolation(&self) -> Rule<'a, ExpressionKind> {
        let context = self.context;
        let text = repeat_while(|at| context.kind(at) == Kind::Text, token(Kind::Text))
            .map(|run| Piece::Text(run.into_iter().map(|at| context.token(at).text.as_str()).collect()));
        let value = self.expression.clone().delimited_by(just(Kind::OpenBrace), just(Kind::CloseBrace));
        let piece = predict(vec![
            (Kind::Text.into(), text.boxed()),
            (Kind::OpenBrace.into(), value.map(Piece::Value).boxed()),
        ]);
        repeat_while(|at| context.kind(at) != Kind::InterpolationEnd, piece)
            .delimited_by(just(Kind::Interpolation), just(Kind::InterpolationEnd))
            .map_with(|pieces, extra| {
                context.extension(context.span(extra.span()), "`$\"…\"`", "use `str.concat { parts }`");
                ExpressionKind::Interpolation(pieces)
            })
            .boxed()
    }
}

pub fn starts_lambda(context: &Context, at: usize) -> bool {
    matches!(context.kind(at), Kind::Name | Kind::OpenParen)
        && context.kind(context.brackets.after(at)) == Kind::Lambda
}

pub fn starts_step(context: &Context, at: usize, follows_call: bool) -> bool {
    context.kind(at).is_dot() || context.kind(at) == Kind::OpenBracket && is_index(context, at, follows_call)
}

fn variable(Name { text, span }: Name, fields: Vec<Name>) -> Expression {
    let step = |field: Name| Step { is_optional: false, span: field.span, selector: Selector::Field(field) };
    with_steps(
        Expression { kind: ExpressionKind::Variable(text), span },
        span,
        fields.into_iter().map(step).collect(),
    )
}

/// `base.a[i]`, where `start` is the base with its parentheses.
pub fn with_steps(base: Expression, start: Span, steps: Vec<Step>) -> Expression {
    let Some(last) = steps.last() else { return base };
    Expression { span: start.to(last.span), kind: ExpressionKind::Access { base: Box::new(base), steps } }
}

/// The value of a token that is one on its own.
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
        Kind::RawString => {
            context.extension(span, "a raw string", "write a plain string, with `\\\\` for each backslash");
            ExpressionKind::String(text)
        }
        Kind::Name => ExpressionKind::Variable(text),
        Kind::Embedded => ExpressionKind::Embedded(context.embedded_before(at)),
        Kind::Null => ExpressionKind::Null,
        other => ExpressionKind::Boolean(other == Kind::True),
    };
    Expression { kind, span }
}
