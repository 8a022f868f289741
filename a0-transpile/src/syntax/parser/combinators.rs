//! Combinators that commit: once the next token has chosen a rule, that rule's failure is final.

use super::context::Context;
use crate::syntax::ast::Name;
use crate::syntax::token::{Kind, KindSet};
use chumsky::DefaultExpected;
use chumsky::error::LabelError;
use chumsky::input::InputRef;
use chumsky::prelude::*;
use chumsky::util::MaybeRef;

/// Boxed, because the types of unboxed rules take minutes to compile.
pub type Rule<'a, T> = Boxed<'a, 'a, &'a [Kind], T, extra::Err<Failure>>;
pub type Stream<'a, 'b> = InputRef<'a, 'b, &'a [Kind], extra::Err<Failure>>;

/// The token that no rule accepts, by its number, and the kinds that would have done.
#[derive(Clone, Copy, Debug)]
pub struct Failure {
    pub at: usize,
    pub expected: KindSet,
}

impl<'a> chumsky::error::Error<'a, &'a [Kind]> for Failure {
    fn merge(self, other: Self) -> Self {
        match self.at.cmp(&other.at) {
            std::cmp::Ordering::Less => other,
            std::cmp::Ordering::Equal => Self { at: self.at, expected: self.expected.with(other.expected) },
            std::cmp::Ordering::Greater => self,
        }
    }
}

impl<'a> LabelError<'a, &'a [Kind], DefaultExpected<'a, Kind>> for Failure {
    fn expected_found<E: IntoIterator<Item = DefaultExpected<'a, Kind>>>(
        expected: E,
        _found: Option<MaybeRef<'a, Kind>>,
        span: SimpleSpan,
    ) -> Self {
        let expected = expected.into_iter().fold(KindSet::default(), |kinds, expected| match expected {
            DefaultExpected::Token(kind) => kinds.with((*kind).into()),
            _ => kinds,
        });
        Self { at: span.start, expected }
    }
}

/// The number of the next token.
pub fn position(stream: &Stream<'_, '_>) -> usize {
    *stream.cursor().inner()
}

/// Any token of these kinds. It gives the token's number.
pub fn token<'a>(kinds: impl Into<KindSet>) -> Rule<'a, usize> {
    let expected = kinds.into();
    custom(move |stream: &mut Stream<'a, '_>| {
        let at = position(stream);
        if stream.next().is_some_and(|kind| expected.has(kind)) {
            Ok(at)
        } else {
            Err(Failure { at, expected })
        }
    })
    .boxed()
}

/// The first rule whose set holds the next token.
pub fn predict<'a, T: 'a>(rules: Vec<(KindSet, Rule<'a, T>)>) -> Rule<'a, T> {
    let expected = rules.iter().fold(KindSet::default(), |kinds, (first, _)| kinds.with(*first));
    custom(move |stream: &mut Stream<'a, '_>| {
        let next = stream.peek().unwrap_or(Kind::End);
        match rules.iter().find(|(first, _)| first.has(next)) {
            Some((_, rule)) => stream.parse(rule),
            None => Err(Failure { at: position(stream), expected }),
        }
    })
    .boxed()
}

/// `rule` if the next token is `first`, and otherwise nothing.
pub fn when<'a, T: 'a>(first: Kind, rule: Rule<'a, T>) -> Rule<'a, Option<T>> {
    custom(
        move |stream: &mut Stream<'a, '_>| {
            if stream.peek() == Some(first) { stream.parse(&rule).map(Some) } else { Ok(None) }
        },
    )
    .boxed()
}

/// `rule` for as long as `applies` holds for the next token's number.
pub fn repeat_while<'a, T: 'a>(applies: impl Fn(usize) -> bool + 'a, rule: Rule<'a, T>) -> Rule<'a, Vec<T>> {
    custom(move |stream: &mut Stream<'a, '_>| {
        let mut items = Vec::new();
        while applies(position(stream)) {
            items.push(stream.parse(&rule)?);
        }
        Ok(items)
    })
    .boxed()
}

/// Items between brackets, with commas between them and perhaps after the last.
pub fn bracketed<'a, T: 'a>(open: Kind, item: Rule<'a, T>, close: Kind) -> Rule<'a, Vec<T>> {
    let separator = token(KindSet::of(&[Kind::Comma, close]));
    let items = custom(move |stream: &mut Stream<'a, '_>| {
        let mut items = Vec::new();
        while stream.peek() != Some(close) {
            let at = position(stream);
            let or_close =
                |failure| chumsky::error::Error::merge(failure, Failure { at, expected: close.into() });
            items.push(stream.parse(&item).map_err(or_close)?);
            if stream.peek() != Some(close) {
                stream.parse(&separator)?;
            }
        }
        Ok(items)
    });
    items.delimited_by(just(open), just(close)).boxed()
}

/// `rule`, counted as one level of nesting.
pub fn nested<'a, T: 'a>(context: &'a Context, rule: Rule<'a, T>) -> Rule<'a, T> {
    custom(move |stream: &mut Stream<'a, '_>| {
        context.descend(position(stream))?;
        let parsed = stream.parse(&rule);
        context.ascend();
        parsed
    })
    .boxed()
}

/// A token of these kinds, with its text.
pub fn name(context: &Context, kinds: impl Into<KindSet>) -> Rule<'_, Name> {
    token(kinds).map(|at| context.name(at)).boxed()
}

/// The words of `.a.b`, if any.
pub fn fields(context: &Context) -> Rule<'_, Vec<Name>> {
    let field = just(Kind::Dot).ignore_then(name(context, KindSet::WORD));
    repeat_while(|at| context.kind(at) == Kind::Dot, field.boxed())
}

/// `a.b.c` as one name, whose first word has one of these kinds.
pub fn dotted(context: &Context, first: impl Into<KindSet>) -> Rule<'_, Name> {
    name(context, first).then(fields(context)).map(|(first, rest)| join(first, rest)).boxed()
}

pub fn join(first: Name, rest: Vec<Name>) -> Name {
    rest.into_iter().fold(first, |Name { text, span }, word| Name {
        text: text + "." + &word.text,
        span: span.to(word.span),
    })
}
