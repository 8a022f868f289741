//! The string form of `a0!`, whose run-time errors point into the Rust file.

use super::{errors, warnings};
use crate::driver::imports::Origin;
use crate::driver::module;
use crate::source::{Source, Span};
use crate::syntax;
use crate::syntax::ast::Program;
use proc_macro2::TokenStream;
use syn::LitStr;

/// The string, if it is the whole body.
pub fn literal(body: &TokenStream) -> Option<LitStr> {
    // Counted first, because `syn` would recurse into a body of any depth.
    let is_single = body.clone().into_iter().nth(1).is_none();
    is_single
        .then(|| syn::parse2(body.clone()).ok())
        .flatten()
        .filter(|literal: &LitStr| literal.suffix().is_empty())
}

/// The program, and items for its warnings.
pub fn read(literal: &LitStr, origin: Origin<'_>) -> Result<(Program, TokenStream), Vec<TokenStream>> {
    let source = Source::new(literal.value());
    let fail = |diagnostics: Vec<_>| errors::in_text(literal.span(), "<string>", &source, &diagnostics);
    let checked = syntax::parse(&source).and_then(|program| module::checked(program, origin));
    let checked = checked.and_then(module::runnable).map_err(fail)?;
    let warnings = warnings::in_text(literal.span(), "<string>", &source, &checked);
    let places = places(literal);
    let place = |offset: usize| places.get(offset).or(places.last()).copied().unwrap_or_default();
    let placed = syntax::parse_within(&source, |span| {
        let ((line, column), (end_line, end_column)) = (place(span.range().start), place(span.range().end));
        Span::new([line, column, end_line, end_column], span.range())
    });
    Ok((Program { links: checked.links, ..placed.map_err(fail)? }, warnings))
}

/// The line and column in the Rust file of each byte of the literal's value, and of its closing quote.
fn places(literal: &LitStr) -> Vec<(usize, usize)> {
    let (spelling, start) = (literal.token().to_string(), literal.span().start());
    let has_escapes = spelling.starts_with('"');
    let mut next = (start.line, start.column + 1);
    let placed = spelling.chars().map(|letter| {
        let place = next;
        next = if letter == '\n' { (place.0 + 1, 1) } else { (place.0, place.1 + 1) };
        (letter, place)
    });
    let mut rest = placed.skip_while(|(letter, _)| *letter != '"').skip(1).peekable();
    let mut places = Vec::new();
    for character in literal.value().chars().chain(['"']) {
        while let Some((letter, place)) = rest.next() {
            match (has_escapes && letter == '\\').then(|| rest.next()).flatten() {
                Some(('\n', _)) => {
                    while rest.next_if(|(letter, _)| letter.is_ascii_whitespace()).is_some() {}
                    continue;
                }
                Some(('x', _)) => _ = rest.nth(1),
                Some(('u', _)) => _ = rest.find(|(letter, _)| *letter == '}'),
                _ => {}
            }
            places.extend(std::iter::repeat_n(place, character.len_utf8()));
            break;
        }
    }
    places
}
