//! Habits from other languages, and the A0 way for each.

use super::combinators::Failure;
use super::context::Context;
use super::operands::starts_lambda;
use crate::syntax::ast::{NoteKind, StatementKind};
use crate::syntax::token::{Gap, Kind, KindSet, Token};

const CALL: &str = "a call takes a record of named arguments: `f { name: value }`, not `f(value)`";
const METHOD: &str = "there are no methods, and a call takes a record: `xs |> map { fn: x => x + 1 }`, \
                      `str.split { in: text, sep: \",\" }`";
const INDEXED_FORM: &str =
    "put it in parentheses, as in `(call? tool { … })[0]`, or bind it with `let` first";
const EVERY_ITEM: &str =
    "to work on every item, write `xs |> map { fn: x => x.name }`; `[...xs]` spreads them";
/// The hint for Python's `f"…"`.
pub const FORMAT_STRING: &str = "a string with values in it is `$\"Hi {name}\"`";
const LEADING_DOT: &str = "a path starts with a name, not a dot: declare `input { data }` and write `data.name`, \
                           or in a lambda `x => x.name`";
/// The hints for a path that starts with a dot, as in jq.
pub const LEADING_DOT_HINTS: [&str; 2] = [LEADING_DOT, EVERY_ITEM];
const LAMBDA: &str = "a lambda is `x => x + 1` or `(a, b) => a + b`";
const IMPORT: &str = "write `import \"./file.a0\" as name`, and then use `name.export`";
/// What ends an operand.
const COMPLETE: KindSet = KindSet::LITERAL.with(KindSet::CLOSER).with(KindSet::of(&[Kind::Name]));

/// The hint for a parse failure in the statement that starts at token `start`, if a habit explains it.
pub fn hint(context: &Context, failure: Failure, start: usize) -> Option<&'static str> {
    let place = Place { context, at: failure.at, expected: failure.expected, start };
    place
        .in_brackets()
        .or_else(|| place.of_functions())
        .or_else(|| place.of_operators())
        .or_else(|| place.of_statements())
}

struct Place<'a> {
    context: &'a Context,
    at: usize,
    expected: KindSet,
    start: usize,
}

impl Place<'_> {
    /// The token before the one that was found, and that one.
    fn kinds(&self) -> (Kind, Kind) {
        (self.context.kind_before(self.at, 1), self.context.kind(self.at))
    }

    fn is_word(&self, at: usize, words: &[&str]) -> bool {
        words.iter().any(|word| self.context.is_name(at, word))
    }

    fn wants_operand(&self) -> bool {
        self.expected.includes(KindSet::OPERAND)
    }

    /// The innermost bracket that is open.
    fn opener(&self) -> Option<usize> {
        let is_around = |at: &usize| {
            KindSet::OPENER.has(self.context.kind(*at)) && self.context.brackets.after(*at) > self.at
        };
        (self.start..self.at).rev().find(is_around)
    }

    fn in_brackets(&self) -> Option<&'static str> {
        let (context, open) = (self.context, self.opener()?);
        let before = context.kind_before(open, 1);
        let is_index = context.kind(open) == Kind::OpenBracket
            && (COMPLETE.has(before) || before.is_dot() || context.kind_before(open, 2).is_dot());
        let in_string = context.kind(open) == Kind::OpenBrace
            && matches!(context.kind(context.brackets.after(open)), Kind::Text | Kind::InterpolationEnd);
        Some(match self.kinds() {
            (_, Kind::Colon) if is_index => {
                "a part of a list or string is `slice { in: xs, from: 1, to: 3 }`"
            }
            (Kind::OpenBracket, Kind::CloseBracket) if is_index => EVERY_ITEM,
            (_, Kind::Comma) if is_index => {
                "brackets hold one index: write `xs[0][1]` to go deeper, or `[xs[0], xs[1]]` for both"
            }
            (_, Kind::CloseBrace) if in_string && open + 1 == self.at => {
                "put an expression between the braces, or write `{{}}` for the braces themselves"
            }
            (_, Kind::Colon) if in_string => {
                "the braces hold one expression: `{to_string { in: x, digits: 2 }}` sets the decimals, and `{{` is a brace"
            }
            (_, Kind::For) if self.expected.has(Kind::Comma) => {
                "write a comprehension as `xs |> filter { fn: x => … } |> map { fn: x => … }`"
            }
            (Kind::OpenBracket | Kind::OpenBrace | Kind::Comma, Kind::Star) => {
                "a spread is `[...list]` or `{ ...record }`"
            }
            (_, Kind::Interpolation) if self.expected.includes(KindSet::ENTRY) => {
                "a computed key goes in brackets: `{ [$\"key{n}\"]: value }`"
            }
            (Kind::Return | Kind::Let, _) if before == Kind::Lambda => {
                "a lambda's body is an expression, so write `x => value`; for statements, use `for { in, as } { … }` or a function"
            }
            _ => return None,
        })
    }

    fn of_functions(&self) -> Option<&'static str> {
        let (context, at) = (self.context, self.at);
        let wants_stage = context.kind_before(at, 1) == Kind::Pipe;
        Some(match self.kinds() {
            (_, Kind::Dot) if wants_stage => {
                "a stage is a call; for a field write `(… |> f).name`, or `|> map { fn: x => x.name }` for each item's"
            }
            _ if wants_stage => "a stage is a function, as in `xs |> len` or `xs |> map { fn: x => x + 1 }`",
            (Kind::CloseBrace, Kind::Pipe) => {
                "a form that starts with a keyword needs parentheses before `|>`, as in `(call? fs.read { … }) |> str.lines`"
            }
            (_, Kind::Lambda) if self.expected == Kind::Colon.into() => {
                "a lambda is the value of an argument, as in `map { fn: x => x + 1 }`"
            }
            (_, Kind::Lambda) if context.kind_before(at, 2) == Kind::Pipe => {
                "a stage is a function, as in `xs |> map { fn: x => x + 1 }`"
            }
            (_, Kind::Lambda) => {
                "a lambda's parameters are plain names, as in `x => …` or `(a, b) => …`; the comparison is `>=`"
            }
            (_, Kind::OpenBrace | Kind::OpenBracket)
                if self.opener().is_some_and(|open| starts_lambda(context, open)) =>
            {
                "a lambda's parameters are plain names: write `x => x.name`"
            }
            (Kind::Name, Kind::Name | Kind::OpenParen)
                if self.is_word(at - 1, &["lambda", "function"]) && self.expected.has(Kind::Comma) =>
            {
                LAMBDA
            }
            (Kind::Colon, Kind::EagerOr) => LAMBDA,
            (Kind::Name | Kind::CloseParen, Kind::Arrow) if self.expected.has(Kind::Comma) => LAMBDA,
            (Kind::Name, Kind::OpenParen) if context.kind_before(at, 2) == Kind::Fn => {
                "parameters go in braces: `fn name { a, b } { return … }`"
            }
            (_, Kind::OpenParen)
                if context.kind_before(at, 2).is_dot() && !self.expected.has(Kind::Colon) =>
            {
                METHOD
            }
            (Kind::Name | Kind::Filter, Kind::OpenParen) if !self.expected.has(Kind::Colon) => CALL,
            _ => return None,
        })
    }

    fn of_operators(&self) -> Option<&'static str> {
        let (context, at, expected) = (self.context, self.at, self.expected);
        Some(match self.kinds() {
            (_, Kind::ForeignComment) => {
                "a comment starts with `#`, not `//` or `/*`, and runs to the end of its line"
            }
            (Kind::Equal | Kind::NotEqual, Kind::Assign) => {
                "`==` and `!=` are already strict; remove one `=`"
            }
            (Kind::Plus | Kind::Minus | Kind::Star | Kind::Slash | Kind::Percent, Kind::Assign)
            | (Kind::Plus, Kind::Plus) => {
                "values never change; bind a new name with `let`, or accumulate with `sum`, `reduce` or `loop`"
            }
            (Kind::Star, Kind::Star) => "there is no power operator; write `math.pow { in: x, exponent: 2 }`",
            (Kind::EagerOr, Kind::Dot) => {
                "`|` is a logical or, and the pipe is `|>`: write `x.name`, or `xs |> map { fn: x => x.name }`"
            }
            (Kind::Dot, Kind::OpenBracket) if context.kind(at + 1) == Kind::CloseBracket => EVERY_ITEM,
            (Kind::Dot, Kind::OpenBracket) => "an index needs no dot: `xs[0]`",
            (previous, Kind::Dot) if self.wants_operand() && !COMPLETE.has(previous) => {
                match context.kind(at + 1) {
                    Kind::Number => "a number starts with a digit: `0.5`",
                    Kind::OpenBracket if context.kind(at + 2) == Kind::CloseBracket => EVERY_ITEM,
                    _ => LEADING_DOT,
                }
            }
            (_, Kind::Name) if self.is_word(at, &["and", "or"]) => "the operators are `&&` and `||`",
            (Kind::Name, _) if self.is_word(at - 1, &["not"]) => "the operator is `!`",
            (Kind::CloseBrace, Kind::OpenBracket) if touches_previous(context, at) => INDEXED_FORM,
            (_, Kind::If) if expected.has(Kind::Comma) || expected.has(Kind::CloseParen) => {
                "a conditional is `test ? a : b`"
            }
            (Kind::If, _)
                if context.token(at - 1).gap == Gap::Space
                    && COMPLETE.without(KindSet::CLOSER).has(context.kind_before(at, 2)) =>
            {
                "a conditional is `test ? a : b`"
            }
            _ => return None,
        })
    }

    fn of_statements(&self) -> Option<&'static str> {
        let (context, at, expected, start) = (self.context, self.at, self.expected, self.start);
        let between_statements = expected.includes(KindSet::STATEMENT);
        Some(match self.kinds() {
            (_, Kind::Name) if expected.has(Kind::Else) && self.is_word(at, &["elif", "elsif", "elseif"]) => {
                "write `else if`"
            }
            (Kind::Name, Kind::Assign)
                if between_statements && self.is_word(at.wrapping_sub(2), &["var", "const", "val"]) =>
            {
                "a variable is declared with `let`: `let name = value`"
            }
            (_, Kind::Assign) if between_statements => {
                "there is no assignment; `let name = value` binds a new name, `set { in, key, value }` and `{ ...record, key: value }` make a changed copy, and `==` compares"
            }
            (_, Kind::Assign) if expected.has(Kind::Colon) => "a field is `key: value`",
            (_, Kind::Assign) if expected.has(Kind::CloseParen) || expected.has(Kind::Comma) => {
                "`==` compares"
            }
            (Kind::Name, Kind::Name) if self.is_word(at - 1, &["mut"]) => "values never change; remove `mut`",
            (_, Kind::Import)
                if (2..6).any(|distance| self.is_word(at.wrapping_sub(distance), &["from"])) =>
            {
                IMPORT
            }
            _ if context.kind(start) == Kind::Import && !between_statements => IMPORT,
            _ if context.kind(start) == Kind::OpenBrace
                && (start.saturating_sub(40)..start).any(|word| {
                    (context.kind_before(word, 1), context.kind(word)) == (Kind::Pipe, Kind::Filter)
                        && context.brackets.after(word + 1) == start
                }) =>
            {
                "in a pipe, `filter` takes a lambda and no block: `xs |> filter { fn: x => x > 1 }`"
            }
            _ if self.is_word(start.wrapping_sub(2), &["function", "def", "func"]) => {
                "a function is declared with `fn`: `fn name { a, b } { return … }`"
            }
            _ if (0..8).any(|distance| {
                self.is_word(start.wrapping_sub(distance), &["while"])
                    && context.kind(start - distance + 1) != Kind::Colon
            }) =>
            {
                "write `loop { in: start, as: \"state\", while: state => test } { return … }`"
            }
            (Kind::Name, Kind::String) => return continuation(context, at),
            _ if context.kind(start) == Kind::OpenParen && context.brackets.after(start) > at => {
                return continuation(context, start);
            }
            _ => return None,
        })
    }
}

/// The hint for a token that looks like the rest of the name before it: A0 reads `f(x)` and `f"…"` as two
/// statements each.
fn continuation(context: &Context, at: usize) -> Option<&'static str> {
    match (context.kind_before(at, 1), context.kind(at)) {
        _ if !touches_previous(context, at) => None,
        (_, Kind::OpenParen) if context.kind_before(at, 2).is_dot() => Some(METHOD),
        (Kind::Name, Kind::OpenParen) => Some(CALL),
        (Kind::Name, Kind::String) if context.is_name(at - 1, "f") => Some(FORMAT_STRING),
        _ => None,
    }
}

/// Judges a statement at token `start` that may have been meant as the end of the one before.
pub fn statement_start(context: &Context, start: usize) {
    let Some(hint) = continuation(context, start) else { return };
    let span = context.token(start).span;
    if !starts_lambda(context, start + 1) {
        context.note(NoteKind::Habit(hint), span.before());
    } else if !context.has_error_on_line(span) {
        context.mistake(span, "arguments do not go in parentheses", METHOD);
    }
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
