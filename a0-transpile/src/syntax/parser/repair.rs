//! Makes half-written tokens fit the grammar. The parser says what it missed, and that is put in.

use super::combinators::Failure;
use super::context::Context;
use crate::source::stack;
use crate::syntax::token::{Gap, Kind, KindSet, Token};

/// Each repair reads the tokens again, so a long file gets fewer.
const MOST_TOKENS_READ: usize = 1_000_000;
const MOST_REPAIRS: usize = 200;
/// More than any unfinished line lacks.
const MOST_IN_A_ROW: usize = 40;

const BRACKETS: [(Kind, Kind); 4] = [
    (Kind::OpenBrace, Kind::CloseBrace),
    (Kind::OpenParen, Kind::CloseParen),
    (Kind::OpenBracket, Kind::CloseBracket),
    (Kind::Interpolation, Kind::InterpolationEnd),
];
const STARTS: KindSet = KindSet::of(&[Kind::Let, Kind::Return, Kind::Fn]);

pub fn repaired(written: &[Token]) -> Vec<Token> {
    let mut tokens: Vec<Token> = Vec::with_capacity(written.len());
    for token in written.iter().filter(|token| token.kind != Kind::ForeignComment) {
        // The first word of the next line is not the field that is still to be typed.
        if token.gap == Gap::LineEnd && tokens.last().is_some_and(|last| last.kind.is_dot()) {
            let end = tokens.len();
            insert(&mut tokens, end, Kind::Name);
        }
        tokens.push(token.clone());
    }
    let mut sound = 0;
    for _ in 0..(MOST_TOKENS_READ / (tokens.len() + 1)).min(MOST_REPAIRS) {
        let context = Context::new(tokens[sound..].to_vec());
        context.stop();
        stack::with_room(|| super::run(&context));
        let Some((Failure { at, expected }, statement)) = context.first_failure.get() else { break };
        let at = tokens.len().min(sound + at);
        match missing(&tokens, at, expected) {
            Some((at, kind)) => insert(&mut tokens, at, kind),
            None if at < tokens.len() => drop(tokens.remove(at)),
            None => break,
        }
        sound = tokens.len().min(sound + statement);
    }
    tokens
}

/// What to put in, and where, if the token at `at` is not itself the mistake.
fn missing(tokens: &[Token], at: usize, expected: KindSet) -> Option<(usize, Kind)> {
    let found = tokens.get(at).map_or(Kind::End, |token| token.kind);
    let previous = tokens[..at].last()?;
    let in_a_row = tokens[..at].iter().rev().take_while(|token| token.span.range().is_empty()).count();
    let count = |kind| tokens.iter().filter(|token| token.kind == kind).count();
    let is_surplus = BRACKETS.iter().any(|&(open, close)| found == close && count(close) > count(open));
    if is_surplus || in_a_row > MOST_IN_A_ROW {
        return None;
    }
    // A keyword can be a key, so an open record swallows the start of the next statement.
    if expected.has(Kind::Colon) && STARTS.has(previous.kind) && previous.gap == Gap::LineEnd {
        return Some((at - 1, Kind::CloseBrace));
    }
    // A key without its value takes the next key for that.
    if found == Kind::Colon && previous.kind == Kind::Name && at > 1 && tokens[at - 2].kind == Kind::Colon {
        return Some((at - 1, Kind::Name));
    }
    if expected.has(Kind::Text) {
        return Some((at, Kind::InterpolationEnd));
    }
    let is_key = tokens.get(at + 1).is_some_and(|next| next.kind == Kind::Colon) && KindSet::WORD.has(found);
    let is_ending = !is_key && KindSet::CLOSER.with(STARTS).with(Kind::End.into()).has(found);
    let closers = BRACKETS.iter().filter(|_| is_ending).map(|(_, close)| *close);
    let comma = (is_key || KindSet::EXPRESSION.has(found)).then_some(Kind::Comma);
    // A stray operator would otherwise get one empty statement after another.
    let name = (!expected.has(Kind::Return)).then_some(Kind::Name);
    let others =
        [Kind::Colon, Kind::Assign, Kind::OpenBrace, Kind::Else, Kind::Catch, Kind::As, Kind::String];
    let sole = expected.kinds().next().filter(|kind| expected == KindSet::from(*kind) && *kind != Kind::End);
    let mut candidates = closers.chain(comma).chain(name).chain(others).chain(sole);
    let kind = candidates.find(|kind| expected.has(*kind))?;
    (name.is_some() || KindSet::CLOSER.has(kind)).then_some((at, kind))
}

fn insert(tokens: &mut Vec<Token>, at: usize, kind: Kind) {
    let span = tokens[at.saturating_sub(1)].span.after();
    tokens.insert(at, Token { kind, text: String::new(), span, gap: Gap::Space });
}
