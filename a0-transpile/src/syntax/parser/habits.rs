//! Habits from other languages, and the A0 way for each.

use super::combinators::Failure;
use super::context::Context;
use crate::syntax::ast::{NoteKind, StatementKind};
use crate::syntax::token::{Gap, Kind, KindSet, Token};

const CALL: &str = "a call takes a record of named arguments: `f { name: value }`, not `f(value)`";
const INDEXED_FORM: &str =
    "put it in parentheses, as in `(call? tool { … })[0]`, or bind it with `let` first";

/// The hint for a parse failure in the statement that starts at token `start`, if a habit explains it.
pub fn hint(context: &Context, Failure { at, expected }: Failure, start: usize) -> Option<&'static str> {
    let (previous, next) = (context.kind_before(at, 1), context.kind(at + 1));
    let between_statements = expected.includes(KindSet::STATEMENT);
    let is_word = |at, words: &[&str]| words.iter().any(|word| context.is_name(at, word));
    Some(match (previous, context.kind(at)) {
        (_, Kind::ForeignComment) => {
            "a comment starts with `#`, not `//` or `/*`, and runs to the end of its line"
        }
        (Kind::Else, Kind::If) => {
            "there is no `else if`; write `else { return if (…) { … } else { … } }`, or `a ? x : b ? y : z`"
        }
        (_, Kind::Name) if expected.has(Kind::Else) && is_word(at, &["elif", "elsif", "elseif"]) => {
            "write `else { return if (…) { … } else { … } }`, or `a ? x : b ? y : z`"
        }
        (Kind::Equal | Kind::NotEqual, Kind::Assign) => "`==` and `!=` are already strict; remove one `=`",
        (_, Kind::Assign) if next == Kind::Greater => {
            "functions are not values; declare `fn name { x } { … }` and pass `fn: \"name\"`"
        }
        (Kind::Plus | Kind::Minus | Kind::Star | Kind::Slash | Kind::Percent, Kind::Assign)
        | (Kind::Plus, Kind::Plus) => {
            "values never change; bind a new name with `let`, or accumulate with `loop` or `reduce`"
        }
        (Kind::EagerOr, Kind::Dot) => {
            "`|` is a logical or, not a pipe; write `x.name`, and name each step with `let`"
        }
        (Kind::OpenBrace | Kind::Comma, Kind::OpenBracket) if expected.includes(KindSet::ENTRY) => {
            "a key cannot be computed here; `a0 help examples` sets one with `put` or `patch`"
        }
        (Kind::Star, Kind::Star) => "there is no power operator; multiply, or use `loop`",
        (Kind::Name, Kind::Assign)
            if between_statements && is_word(at.wrapping_sub(2), &["var", "const", "val"]) =>
        {
            "a variable is declared with `let`: `let name = value`"
        }
        (_, Kind::Assign) if between_statements => {
            "there is no assignment; `let name = value` binds a new name, `put` makes a changed copy, and `==` compares"
        }
        (_, Kind::Assign) if expected.has(Kind::Colon) => "a field is `key: value`",
        (_, Kind::Assign) if expected.has(Kind::CloseParen) || expected.has(Kind::Comma) => "`==` compares",
        (Kind::Name, Kind::Name) if is_word(at - 1, &["mut"]) => "values never change; remove `mut`",
        (Kind::Question, Kind::Dot) => {
            "there is no `?.`; write `x && x.name`, or `get { in: x, path: \"a.b\" }`"
        }
        (_, Kind::Name) if is_word(at, &["and", "or"]) => "the operators are `&&` and `||`",
        (Kind::Name, _) if is_word(at - 1, &["not"]) => "the operator is `!`",
        (Kind::Name, Kind::OpenParen) if context.kind_before(at, 2) == Kind::Fn => {
            "parameters go in braces: `fn name { a, b } { return … }`"
        }
        (Kind::Name, Kind::OpenParen) if !expected.has(Kind::Colon) => CALL,
        (Kind::CloseBrace, Kind::OpenBracket) if touches_previous(context, at) => INDEXED_FORM,
        _ if is_word(start.wrapping_sub(2), &["function", "def", "func"]) => {
            "a function is declared with `fn`: `fn name { a, b } { return … }`"
        }
        _ if (0..8).any(|distance| is_word(start.wrapping_sub(distance), &["while"])) => {
            "there is no `while`; use `loop { in: start, times: count, as: \"value\" } { … }`, or recursion"
        }
        _ if context.kind(start) == Kind::OpenParen && is_first_group(context, start, at) => {
            return continuation(context, start);
        }
        _ => return None,
    })
}

/// The hint for a statement at token `start` that looks like the end of the one before: A0 reads `f(x)`
/// as two statements.
pub fn continuation(context: &Context, start: usize) -> Option<&'static str> {
    let is_call = (context.kind_before(start, 1), context.kind(start)) == (Kind::Name, Kind::OpenParen);
    (is_call && touches_previous(context, start)).then_some(CALL)
}

/// Judges the `[` at `at`, which the statement before it did not take as an index.
pub fn list_after_statement(context: &Context, at: usize, before: &StatementKind) {
    let Token { span, gap, .. } = *context.token(at);
    match (gap, before) {
        (Gap::Nothing, StatementKind::Expression { target, .. }) if !target.is_empty() => {
            let hint = "`->` binds a new name; `set { in, key, value }` makes a changed copy";
            context.mistake(span, "the target of `->` cannot have an index", hint);
        }
        (Gap::Nothing, _) => context.mistake(span, "a keyword form cannot take an index", INDEXED_FORM),
        (Gap::Space, _) => {
            let hint = "start a new line for a list; an index touches its value, as in `xs[0]` and `(call? tool { … })[0]`";
            context.note(NoteKind::Habit(hint), span.before());
        }
        (Gap::LineEnd | Gap::Unknown, _) => {}
    }
}

fn touches_previous(context: &Context, at: usize) -> bool {
    context.token(at).gap == Gap::Nothing
}

fn is_first_group(context: &Context, start: usize, at: usize) -> bool {
    (start..at).all(|inner| context.kind(inner) != Kind::CloseParen)
}
