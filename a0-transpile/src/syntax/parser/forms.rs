//! The expressions that start with a keyword.

use super::Grammar;
use super::combinators::{Rule, Stream, dotted, name, predict, repeat_while, token, when};
use super::context::Context;
use super::operands::{literal, with_steps};
use crate::diagnostic::{nearest, quoted};
use crate::syntax::Span;
use crate::syntax::ast::{
    Arm, Block, Branch, Expression, ExpressionKind, FieldLayout, IfRecord, Iteration, Key, Name, Record,
};
use crate::syntax::token::{Kind, KindSet};
use chumsky::prelude::*;

/// What stands in the tree for a form whose mistake has been reported.
const MISTAKEN: ExpressionKind = ExpressionKind::Null;

impl<'a> Grammar<'a> {
    pub fn form(&self) -> Rule<'a, Expression> {
        let context = self.context;
        let (record, block) = (|| self.arguments.clone(), || self.block.clone());
        let after = |keyword: Kind, rule: Rule<'a, ExpressionKind>| {
            (KindSet::from(keyword), just(keyword).ignore_then(rule).boxed())
        };
        let tool = |effect| {
            let call = dotted(context, Kind::Name).then(record());
            call.map(move |(name, arguments)| ExpressionKind::Tool { effect, name, arguments }).boxed()
        };
        let evidence =
            |fatal| record().map(move |arguments| ExpressionKind::Evidence { fatal, arguments }).boxed();
        let each = record().then(block()).map(|(record, body)| {
            iteration(context, "for", record, body).map_or(MISTAKEN, ExpressionKind::For)
        });
        let repetition = record()
            .then(block())
            .map(|(record, body)| repetition(context, record, body).unwrap_or(MISTAKEN));
        let filter = group((name(context, Kind::Filter), record(), when(Kind::OpenBrace, block())));
        let filter = filter.map(|(name, arguments, body)| match body {
            Some(body) => {
                iteration(context, "filter", arguments, body).map_or(MISTAKEN, ExpressionKind::Filter)
            }
            None => ExpressionKind::Call { name, arguments },
        });
        let attempt = block().then(self.arm(Kind::Catch));
        let attempt = attempt.map(|(body, (_, catch))| ExpressionKind::Try { body, catch });
        self.spanned(predict(vec![
            after(Kind::If, self.branches()),
            after(Kind::For, each.boxed()),
            (Kind::Filter.into(), filter.boxed()),
            after(Kind::Loop, repetition.boxed()),
            after(Kind::Match, self.arms()),
            after(Kind::Try, attempt.boxed()),
            after(Kind::Call, tool(false)),
            after(Kind::Do, tool(true)),
            after(Kind::Assert, evidence(true)),
            after(Kind::Check, evidence(false)),
        ]))
    }

    fn branches(&self) -> Rule<'a, ExpressionKind> {
        let context = self.context;
        let block = self.block.clone();
        let branch = self.parenthesised().then(block.clone()).then(token(Kind::Else));
        let blocks = custom(move |stream: &mut Stream<'a, '_>| {
            let mut branches = Vec::new();
            loop {
                let ((condition, body), word) = stream.parse(&branch)?;
                branches.push(Branch { condition, body });
                if stream.peek() != Some(Kind::If) {
                    return Ok(ExpressionKind::IfBlock { branches, otherwise: stream.parse(&block)? });
                }
                stream.skip();
                let instead = "write `else { return if (…) { … } else { … } }`";
                context.extension(context.span((word..word + 2).into()), "`else if`", instead);
            }
        });
        let record = self.arguments.clone().map(|record| {
            let fields = required(context, "if", ["cond", "then", "else"], record);
            fields.map_or(MISTAKEN, |([condition, then, otherwise], layout)| {
                ExpressionKind::IfRecord(Box::new(IfRecord { condition, then, otherwise, layout }))
            })
        });
        predict(vec![(Kind::OpenParen.into(), blocks.boxed()), (Kind::OpenBrace.into(), record.boxed())])
    }

    /// `word { name } block`, where the word has this kind.
    fn arm(&self, word: Kind) -> Rule<'a, (Name, Box<Arm>)> {
        let binding =
            name(self.context, Kind::Name).delimited_by(just(Kind::OpenBrace), just(Kind::CloseBrace));
        group((name(self.context, word), binding, self.block.clone()))
            .map(|(word, binding, body)| {
                let span = word.span.to(body.span);
                (word, Box::new(Arm { binding, body, span }))
            })
            .boxed()
    }

    fn arms(&self) -> Rule<'a, ExpressionKind> {
        let context = self.context;
        let (bases, steps) = (
            KindSet::of(&[Kind::Name, Kind::Embedded]),
            KindSet::of(&[Kind::Dot, Kind::OptionalDot, Kind::OpenBracket]),
        );
        let path = token(bases)
            .then(repeat_while(move |at| steps.has(context.kind(at)), self.step()))
            .map(|(at, steps)| with_steps(literal(context, at), context.token(at).span, steps));
        let subject = predict(vec![(bases, path.boxed()), (Kind::OpenParen.into(), self.parenthesised())]);
        let arms = repeat_while(|at| context.kind(at) == Kind::Name, self.arm(Kind::Name));
        group((subject.then_ignore(just(Kind::OpenBrace)), arms, token(Kind::CloseBrace)))
            .map(|(subject, arms, close)| {
                let arms = ok_and_err(context, arms, context.token(close).span);
                arms.map_or(MISTAKEN, |[ok, err]| ExpressionKind::Match {
                    subject: Box::new(subject),
                    ok,
                    err,
                })
            })
            .boxed()
    }
}

pub const MATCH_SHAPE: &str = "write `match result { ok { value } { … } err { error } { … } }`";

fn ok_and_err(context: &Context, arms: Vec<(Name, Box<Arm>)>, close: Span) -> Option<[Box<Arm>; 2]> {
    let (mut ok, mut err) = (None, None);
    for (word, arm) in arms {
        let message = match word.text.as_str() {
            "ok" if ok.is_none() => {
                ok = Some(arm);
                continue;
            }
            "err" if err.is_none() => {
                err = Some(arm);
                continue;
            }
            "ok" | "err" => format!("this `match` already has an `{}` arm", word.text),
            other => format!("expected `ok` or `err`, found {}", quoted(other)),
        };
        context.mistake(word.span, message, MATCH_SHAPE);
        return None;
    }
    if ok.is_none() || err.is_none() {
        let missing = if ok.is_none() { "ok" } else { "err" };
        context.mistake(close, format!("this `match` has no `{missing}` arm"), MATCH_SHAPE);
    }
    Some([ok?, err?])
}

fn iteration(context: &Context, keyword: &str, record: Record, body: Block) -> Option<Box<Iteration>> {
    let ([input, name], layout) = required(context, keyword, ["in", "as"], record)?;
    Some(Box::new(Iteration { input, binding: binding(context, name)?, body, layout }))
}

fn repetition(context: &Context, record: Record, body: Block) -> Option<ExpressionKind> {
    let last = |key| record.entries.iter().rfind(|entry| entry.is_named(key));
    let (input, times, name, test, layout) = match (last("times"), last("while")) {
        (Some(_), Some(test)) if test.value.as_lambda().is_some() => {
            let ([input, times, name, test], layout) =
                required(context, "loop", ["in", "times", "as", "while"], record)?;
            (input, Some(times), name, Some(test), layout)
        }
        (None, Some(test)) if test.value.as_lambda().is_some() => {
            let ([input, name, test], layout) = required(context, "loop", ["in", "as", "while"], record)?;
            (input, None, name, Some(test), layout)
        }
        (None, Some(test)) => {
            context.mistake(test.value.span, "`while` takes a lambda", "write `while: state => test`");
            return None;
        }
        _ => {
            let ([input, times, name], layout) = required(context, "loop", ["in", "times", "as"], record)?;
            (input, Some(times), name, None, layout)
        }
    };
    let iteration = Box::new(Iteration { input, binding: binding(context, name)?, body, layout });
    Some(ExpressionKind::Loop { iteration, times: times.map(Box::new), test: test.map(Box::new) })
}

fn binding(context: &Context, Expression { kind, span }: Expression) -> Option<Name> {
    let example = match kind {
        ExpressionKind::String(text) if !text.is_empty() => return Some(Name { text, span }),
        ExpressionKind::Variable(name) => name,
        _ => "item".to_owned(),
    };
    let hint = format!("write the name in quotes: `as: \"{example}\"`");
    context.mistake(span, "`as` takes a string literal that is not empty", hint);
    None
}

/// The values of the fields that `keyword` needs. The last of a repeated field counts.
fn required<const N: usize>(
    context: &Context,
    keyword: &str,
    keys: [&str; N],
    record: Record,
) -> Option<([Expression; N], FieldLayout)> {
    let count = record.entries.len();
    let Record { mut entries, span } =
        without_spread(context, record, &format!("the record after `{keyword}`"));
    if entries.len() < count || entries.iter().any(|entry| matches!(entry.key, Key::Computed(_))) {
        return None;
    }
    let (mut values, mut used) = (Vec::new(), Vec::new());
    for key in keys {
        let found = entries.iter().rposition(|entry| entry.is_named(key));
        let Some(entry) = found.map(|index| entries.remove(index)) else {
            let written = entries.iter().filter_map(|entry| Some(entry.name()?.text.as_str()));
            let hint = match nearest(key, written.filter(|written| !keys.contains(written))) {
                Some(near) => format!("did you mean `{key}` where it says {}?", quoted(near)),
                None => format!("write `{keyword} {{ {}: … }}`", keys.join(": …, ")),
            };
            context.mistake(span, format!("`{keyword}` needs the field `{key}`"), hint);
            return None;
        };
        used.push((entry.name()?.clone(), entry.span));
        values.push(entry.value);
    }
    Some((values.try_into().ok()?, FieldLayout { used, ignored: entries, span }))
}

pub fn without_spread(context: &Context, mut record: Record, place: &str) -> Record {
    for spread in record.entries.extract_if(.., |entry| matches!(entry.key, Key::Spread)) {
        context.mistake(spread.span, format!("`...` is not allowed in {place}"), "write each field out");
    }
    record
}
