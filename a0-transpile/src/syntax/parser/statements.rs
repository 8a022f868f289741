//! Programs, headers, statements and blocks, and recovery from one statement to the next.

use super::combinators::{
    Rule, Stream, bracketed, fields, name, nested, position, predict, repeat_while, when,
};
use super::context::{Context, DEEPEST_NESTING};
use super::forms::without_spread;
use super::{Grammar, habits};
use crate::syntax::ast::{Block, Expression, Header, HeaderKind, Name, Statement, StatementKind};
use crate::syntax::token::{Kind, KindSet};
use chumsky::prelude::*;

pub type Parts = (Vec<Header>, Vec<Statement>);

impl<'a> Grammar<'a> {
    pub fn program(&self) -> Rule<'a, Parts> {
        let context = self.context;
        let headers = repeat_while(|at| starts_header(context, at), recovering(context, self.header()));
        let statement = statement(context, &self.expression, self.block.clone());
        let statements = repeat_while(|at| context.kind(at) != Kind::End, recovering(context, statement));
        headers.map(recovered).then(statements.map(recovered)).boxed()
    }

    fn header(&self) -> Rule<'a, Header> {
        let context = self.context;
        let word = |text| name(context, Kind::Name).filter(move |name: &Name| name.text == text);
        let record = self.arguments.clone().map(|record| without_spread(context, record, "a header")).boxed();
        let import =
            name(context, KindSet::STRING).then_ignore(just(Kind::As)).then(name(context, Kind::Name));
        choice((
            just(Kind::Cap).ignore_then(record.clone()).map(HeaderKind::Cap),
            just(Kind::Budget).ignore_then(record.clone()).map(HeaderKind::Budget),
            just(Kind::Import).ignore_then(import).map(|(path, alias)| HeaderKind::Import { path, alias }),
            word("input").ignore_then(parameters(context)).map(HeaderKind::Input),
            word("export").ignore_then(parameters(context)).map(HeaderKind::Export),
            word("tools").ignore_then(record.clone()).map(HeaderKind::Tools),
            word("rules").ignore_then(record).map(HeaderKind::Rules),
        ))
        .map_with(|kind, extra| Header { kind, span: context.span(extra.span()) })
        .boxed()
    }
}

fn starts_header(context: &Context, at: usize) -> bool {
    match context.kind(at) {
        Kind::Cap | Kind::Budget | Kind::Import => true,
        Kind::Name => {
            matches!(context.token(at).text.as_str(), "input" | "export" | "tools" | "rules")
                && context.kind(at + 1) == Kind::OpenBrace
                && context.kind(at + 2) != Kind::CloseBrace
        }
        _ => false,
    }
}

pub fn block<'a>(context: &'a Context, expression: &Rule<'a, Expression>) -> Rule<'a, Block> {
    recursive(|block| {
        let statement = recovering(context, statement(context, expression, block.boxed()));
        let statements =
            repeat_while(|at| !matches!(context.kind(at), Kind::CloseBrace | Kind::End), statement)
                .map(recovered)
                .delimited_by(just(Kind::OpenBrace), just(Kind::CloseBrace))
                .map_with(|statements, extra| Block { statements, span: context.span(extra.span()) });
        nested(context, statements.boxed())
    })
    .boxed()
}

fn parameters(context: &Context) -> Rule<'_, Vec<Name>> {
    bracketed(Kind::OpenBrace, name(context, Kind::Name), Kind::CloseBrace)
}

fn statement<'a>(
    context: &'a Context,
    expression: &Rule<'a, Expression>,
    block: Rule<'a, Block>,
) -> Rule<'a, Statement> {
    let function = just(Kind::Fn)
        .ignore_then(group((name(context, Kind::Name), parameters(context), block)))
        .map(|(name, parameters, body)| StatementKind::Function { name, parameters, body });
    let binding = name(context, Kind::Name)
        .delimited_by(just(Kind::Let), just(Kind::Assign))
        .then(expression.clone())
        .map(|(name, value)| StatementKind::Let { name, value });
    let result = just(Kind::Return).ignore_then(expression.clone()).map(StatementKind::Return);
    let target = just(Kind::Arrow).ignore_then(name(context, Kind::Name).then(fields(context))).map(
        |(first, rest)| {
            // Each field is a record around the value.
            if let Some(field) = rest.get(DEEPEST_NESTING) {
                context.too_deep(field.span);
            }
            [first].into_iter().chain(rest).collect()
        },
    );
    let evaluation = expression
        .clone()
        .then(when(Kind::Arrow, target.boxed()))
        .map(|(value, target)| StatementKind::Expression { value, target: target.unwrap_or_default() });
    predict(vec![
        (Kind::Let.into(), binding.boxed()),
        (Kind::Return.into(), result.boxed()),
        (Kind::Fn.into(), function.boxed()),
        (KindSet::EXPRESSION, evaluation.boxed()),
    ])
    .map_with(|kind, extra| {
        let tokens: SimpleSpan = extra.span();
        let span = context.span(tokens);
        habits::statement_start(context, tokens.start);
        if !matches!(kind, StatementKind::Function { .. }) && context.kind(tokens.end) == Kind::OpenBracket {
            habits::list_after_statement(context, tokens.end, &kind);
        }
        Statement { kind, span }
    })
    .boxed()
}

/// `rule`, or after reporting its failure, nothing. Chumsky's own recovery would forget the errors of a
/// block when a statement around it fails too.
fn recovering<'a, T: 'a>(context: &'a Context, rule: Rule<'a, T>) -> Rule<'a, Option<T>> {
    custom(move |stream: &mut Stream<'a, '_>| {
        let (start, checkpoint) = (position(stream), stream.save());
        if !context.is_in_block() {
            context.outermost.set(start);
        }
        let outer = context.statement.replace(start);
        let parsed = stream.parse(&rule);
        context.statement.set(outer);
        let failure = match parsed {
            Ok(parsed) => return Ok(Some(parsed)),
            Err(failure) => failure,
        };
        context.fail(failure, start);
        stream.rewind(checkpoint);
        let resume = resumption(context, start, failure.at);
        if context.kind(resume) == Kind::End {
            context.stop();
        }
        for _ in start..resume {
            stream.skip();
        }
        Ok(None)
    })
    .boxed()
}

fn recovered<T>(items: Vec<Option<T>>) -> Vec<T> {
    items.into_iter().flatten().collect()
}

/// Where parsing goes on after the statement at `start` failed at `failed`: the next sure start of a
/// statement in the same block, or that block's end.
fn resumption(context: &Context, start: usize, failed: usize) -> usize {
    let end = context.kinds.len() - 1;
    if context.is_stopped() {
        return end;
    }
    let mut depth = 0_usize;
    let found = (start..end).find(|&at| {
        let is_candidate = depth == 0 && at > start && at >= failed;
        match context.kind(at) {
            Kind::OpenBrace => depth += 1,
            Kind::CloseBrace if is_candidate => return context.is_in_block(),
            Kind::CloseBrace => depth = depth.saturating_sub(1),
            Kind::Let | Kind::Return | Kind::Fn if is_candidate => {
                return !context.kind_before(at, 1).is_dot()
                    && !matches!(context.kind(at + 1), Kind::Colon | Kind::Assign | Kind::OpenParen);
            }
            _ => {}
        }
        false
    });
    found.unwrap_or(end)
}
