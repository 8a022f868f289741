//! The wording of a parse error: what was expected, what was found, and the fix.

use super::combinators::Failure;
use super::context::Context;
use super::forms::MATCH_SHAPE;
use super::habits;
use super::precedence::Infix;
use crate::diagnostic::{Code, Diagnostic, quoted};
use crate::syntax::token::{Kind, KindSet, Token};

/// Only a macro can hold a Rust value, and a raw string goes wherever a string does.
const UNLISTED: KindSet = KindSet::of(&[Kind::Embedded, Kind::RawString]);

/// Explains the failure of the statement that starts at token `start`.
pub fn failure(context: &Context, failure: Failure, start: usize) -> Diagnostic {
    let token = context.token(failure.at);
    let listed = failure.expected.without(UNLISTED);
    let tokens: Vec<_> = listed.kinds().map(Kind::describe).collect();
    let found = found(token);
    let message = format!("expected {}, found {found}", expected(failure.expected));
    let hint =
        habits::hint(context, failure, start).map_or_else(|| hint(context, failure, start), str::to_owned);
    let mut error = Diagnostic::new(Code::Parse, token.span, message).with_hint(hint);
    error.token_list = Some(format!("expected one of: {}; but found: {found}", tokens.join(", ")));
    error
}

fn expected(mut kinds: KindSet) -> String {
    let mut words = Vec::new();
    for (group, word) in [
        (KindSet::STATEMENT, "a statement"),
        (KindSet::EXPRESSION, "an expression"),
        (KindSet::OPERAND, "an operand"),
        (KindSet::ENTRY, "a key"),
        (KindSet::WORD, "a field name"),
    ] {
        if kinds.includes(group) {
            words.push(word);
            kinds = kinds.without(group);
        }
    }
    words.extend(kinds.without(UNLISTED).kinds().map(Kind::describe));
    words.join(" or ")
}

fn found(token: &Token) -> String {
    match token.kind {
        Kind::Name | Kind::Number | Kind::ForeignComment => quoted(&token.text),
        kind if kind.is_keyword() => format!("the keyword {}", kind.describe()),
        kind => kind.describe().to_owned(),
    }
}

fn hint(context: &Context, Failure { at, expected }: Failure, start: usize) -> String {
    let (found, previous) = (context.kind(at), context.kind_before(at, 1));
    let is_only = |kind: Kind| expected == kind.into();
    let closer =
        [Kind::CloseParen, Kind::CloseBracket, Kind::CloseBrace].into_iter().find(|kind| expected.has(*kind));
    let hint = match found {
        _ if expected.includes(KindSet::STATEMENT) => between_statements(context, at),
        _ if expected == KindSet::OPERAND && KindSet::FORM.has(found) => {
            return format!("as an operand, {} needs parentheses around it", found.describe());
        }
        Kind::True | Kind::False | Kind::Null | Kind::Number if expected.includes(KindSet::ENTRY) => {
            return format!("put this key in quotes: `\"{}\"`", context.token(at).text);
        }
        _ if expected.includes(KindSet::ENTRY) => {
            "a record holds `key: value` pairs, with commas between them"
        }
        _ if previous.is_dot() => {
            "a name follows `.`; write `xs[0]` for a list item, and `record[\"any key\"]` for other keys"
        }
        _ if found.is_keyword() && expected.has(Kind::Name) && !expected.includes(KindSet::OPERAND) => {
            return format!("{} is reserved; choose another name", found.describe());
        }
        _ if is_only(Kind::Else) => {
            "`if` gives a value, so it ends with an `else { … }`, if only `else { return null }`. To leave early, write `return if (…) { … } else { the rest }`"
        }
        _ if is_only(Kind::Catch) => "write `try { … } catch { error } { … }`",
        _ if is_only(Kind::Assign) => "write `let name = value`",
        Kind::Comma | Kind::CloseBrace if is_only(Kind::Colon) && starts_entry(context, at - 1) => {
            return format!("a field needs a value: `{0}: {0}`", context.token(at - 1).text);
        }
        _ if is_only(Kind::Colon) && starts_entry(context, at - 1) => match previous {
            Kind::Let | Kind::Return => "this is inside a record; check the braces and keywords before it",
            _ => "write `key: value`; a key that is not a plain name goes in quotes",
        },
        _ if is_only(Kind::Colon) => "a field is `key: value`, and a conditional is `test ? a : b`",
        _ if expected.has(Kind::Comma)
            && KindSet::EXPRESSION.with(KindSet::ENTRY).has(found)
            && !starts_statement(found) =>
        {
            "put a `,` between the items"
        }
        _ if expected.includes(KindSet::OPERAND) && found != Kind::End && closer.is_none() => {
            return format!("a value must follow {}", previous.describe());
        }
        _ => return shape(context, at, start, closer),
    };
    hint.to_owned()
}

fn starts_statement(kind: Kind) -> bool {
    matches!(kind, Kind::Let | Kind::Return)
}

fn starts_entry(context: &Context, at: usize) -> bool {
    matches!(context.kind_before(at, 1), Kind::OpenBrace | Kind::Comma) || starts_statement(context.kind(at))
}

fn between_statements(context: &Context, at: usize) -> &'static str {
    match context.kind(at) {
        Kind::Cap | Kind::Budget | Kind::Import => "headers come before the first statement",
        Kind::CloseBrace | Kind::CloseBracket | Kind::CloseParen => "this closes nothing; remove it",
        Kind::Arrow => {
            "`->` cannot follow `let` or `return`; and a name before `{` is a call, even across lines"
        }
        Kind::Comma => "statements need no separator, and a list needs brackets: `[a, b]`",
        Kind::Colon => "this is a block of statements, not a record; write `return { key: value }`",
        Kind::Else => "`else` belongs right after the block of `if (condition) { … }`",
        kind if matches!(kind, Kind::Dot | Kind::Question) || Infix::at(context, at).is_some() => {
            "an operator needs an operand before it; `if`, `for`, `call?` and their like need parentheses to be one"
        }
        _ => "a statement is `let name = value`, `return value`, `fn name { … } { … }` or an expression",
    }
}

/// The bracket that is still open, or else the shape of the form that was begun last.
fn shape(context: &Context, at: usize, start: usize, closer: Option<Kind>) -> String {
    let mut depth = 0_usize;
    for token in (start..at).rev().map(|before| context.token(before)) {
        let shape = match (token.kind, closer) {
            (Kind::CloseBrace | Kind::CloseBracket | Kind::CloseParen, _) => {
                depth += 1;
                continue;
            }
            (Kind::OpenBrace | Kind::OpenBracket | Kind::OpenParen, Some(closer)) if depth == 0 => {
                let (opener, line) = (token.kind.describe(), token.span.site()[0]);
                return format!("the {opener} on line {line} needs its {}", closer.describe());
            }
            (Kind::OpenBrace | Kind::OpenBracket | Kind::OpenParen, _) => {
                depth = depth.saturating_sub(1);
                continue;
            }
            _ if depth > 0 || closer.is_some() => continue,
            (Kind::If | Kind::Else, _) => {
                "write `if (condition) { … } else { … }` or `if { cond: …, then: …, else: … }`"
            }
            (Kind::For, _) => "write `for { in: list, as: \"item\" } { return … }`",
            (Kind::Filter, _) => "write `filter { in: list, as: \"item\" } { return … }`",
            (Kind::Loop, _) => {
                "write `loop { in: start, times: count, as: \"value\" } { return … }`; `while: value => test` may replace `times`"
            }
            (Kind::Match, _) => MATCH_SHAPE,
            (Kind::Try | Kind::Catch, _) => "write `try { … } catch { error } { … }`",
            (Kind::Fn, _) => "write `fn name { a, b } { return … }`",
            (Kind::Do, _) => "write `do tool.name { argument: value }`",
            (Kind::Assert | Kind::Check, _) => "it takes a record: `{ that: condition, msg: \"text\" }`",
            (Kind::Cap, _) => "write `cap { fs.read: true }`",
            (Kind::Budget, _) => "write `budget { timeMs: 1000 }`",
            (Kind::Let, _) => "write `let name = value`",
            (Kind::Return, _) => "write `return value`; `return null` if there is nothing to give",
            (Kind::Arrow, _) => "write `value -> name`",
            _ => continue,
        };
        return shape.to_owned();
    }
    "`a0 help syntax` shows the grammar".to_owned()
}
