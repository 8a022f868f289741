//! Records, operators, pipes and conditionals.

use super::Grammar;
use super::combinators::{Rule, Stream, bracketed, dotted, name, nested, position, predict, token, when};
use super::context::Context;
use super::operands::{starts_lambda, starts_step};
use super::precedence::{self, Infix, Level, Operand, Right};
use crate::syntax::ast::{
    ConditionalArm, Entry, Expression, ExpressionKind, Key, PrefixOperator, Record, Stage,
};
use crate::syntax::token::{Gap, Kind, KindSet};
use chumsky::prelude::*;

pub fn record<'a>(context: &'a Context, expression: Rule<'a, Expression>) -> Rule<'a, Record> {
    let quoted = name(context, KindSet::STRING).map(|key| {
        context.extension(key.span, "a quoted key", "use a name as the key, or `put`");
        Key::Name(key)
    });
    let computed = expression.clone().delimited_by(just(Kind::OpenBracket), just(Kind::CloseBracket));
    let computed = computed.map_with(|key, extra| {
        context.extension(context.span(extra.span()), "a computed key", "use `put { in, path, value }`");
        Key::Computed(Box::new(key))
    });
    let keyed = |key: Rule<'a, Key>| key.then_ignore(just(Kind::Colon)).boxed();
    let key = predict(vec![
        (KindSet::WORD, keyed(dotted(context, KindSet::WORD).map(Key::Name).boxed())),
        (KindSet::STRING, keyed(quoted.boxed())),
        (Kind::OpenBracket.into(), keyed(computed.boxed())),
        (Kind::Spread.into(), just(Kind::Spread).to(Key::Spread).boxed()),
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
            let (operand, stage) = (operand.clone(), self.stage());
            move |stream: &mut Stream<'a, '_>| {
                let mut links = Vec::new();
                while let Some((infix, span)) = Infix::read(context, stream) {
                    links.push(match infix {
                        Infix::Operator(operator) => Right::Operator(operator, span, stream.parse(&operand)?),
                        Infix::Range { inclusive } => Right::Range(inclusive, span, stream.parse(&operand)?),
                        Infix::Pipe => Right::Stage(span, stream.parse(&stage)?),
                    });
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
        let lambda = self.lambda();
        let then = token(Kind::Question)
            .then(nested(context, self.expression.clone()))
            .then_ignore(just(Kind::Colon))
            .boxed();
        custom(move |stream: &mut Stream<'a, '_>| {
            let start = position(stream);
            let mut arms = Vec::new();
            loop {
                let is_lambda = starts_lambda(context, position(stream));
                let is_form = is_lambda || KindSet::FORM.has(context.kind(position(stream)));
                let last = stream.parse(if is_lambda { &lambda } else { &branch })?;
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
        let postfix = self.access();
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
            predict(vec![(primaries, postfix), (KindSet::PREFIX, prefixed.boxed())])
        })
        .boxed()
    }

    /// The call after `|>`.
    fn stage(&self) -> Rule<'a, Stage> {
        let (context, step) = (self.context, self.step());
        let call = dotted(context, KindSet::of(&[Kind::Name, Kind::Filter]))
            .then(when(Kind::OpenBrace, self.arguments.clone()));
        custom(move |stream: &mut Stream<'a, '_>| {
            let (name, arguments) = stream.parse(&call)?;
            let arguments = arguments.unwrap_or(Record { entries: Vec::new(), span: name.span.after() });
            let at = position(stream);
            // Without positions, a `[` here is far more likely to begin a line than to be this mistake.
            let is_step = |at| {
                starts_step(context, at, true)
                    && (context.kind(at).is_dot() || context.token(at).gap != Gap::Unknown)
            };
            if is_step(at) || Infix::at(context, at).is_some_and(|infix| infix.level() > Some(Level::Pipe)) {
                let operator = context.kind(at).describe();
                let rest = match context.kind(at) {
                    Kind::OpenBracket => "[…]".to_owned(),
                    kind if kind.is_dot() => format!("{}name", operator.trim_matches('`')),
                    _ => format!(" {} …", operator.trim_matches('`')),
                };
                let braces = if arguments.entries.is_empty() { "" } else { " { … }" };
                let hint = format!("put the pipe in parentheses: `(… |> {}{braces}){rest}`", name.text);
                context.mistake(
                    context.token(at).span,
                    format!("{operator} cannot follow a stage of a pipe"),
                    hint,
                );
                while is_step(position(stream)) {
                    stream.parse(&step)?;
                }
            }
            Ok(Stage { span: name.span.to(arguments.span), name, arguments })
        })
        .boxed()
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

/// Reports the computed keys of a record that names arguments or settings.
pub fn without_computed_keys(context: &Context, record: Record) -> Record {
    for entry in record.entries.iter().filter(|entry| matches!(entry.key, Key::Computed(_))) {
        let hint = "write the name out; among a call's arguments, `...{ [key]: value }` also works";
        context.mistake(entry.span, "a key cannot be computed here", hint);
    }
    record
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
