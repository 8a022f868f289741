//! Types in a file with mistakes. Inference needs a program that passes the checks, so each faulty part
//! gives way to a value of which nothing is known: the token that `a0!` has for a Rust value.

use super::file::File;
use super::guarded;
use super::workspace::Workspace;
use crate::analyse::{Description, variable_types};
use crate::diagnostic::{Code, Diagnostic};
use crate::ir::Site;
use crate::syntax::Span;
use crate::syntax::ast::{Name, Program, Statement, StatementKind};
use crate::syntax::draft::parse_tokens;
use crate::syntax::token::{Gap, Kind, Token};
use crate::{check, lower};
use std::collections::HashMap;
use std::ops::Range;

/// Mending one mistake can show another, as when a header goes and its names with it.
const MOST_ROUNDS: usize = 6;
/// Lowering does not mind these.
const HARMLESS: [Code; 4] =
    [Code::UndeclaredCapability, Code::CallEffect, Code::DuplicateBinding, Code::Module];

/// Tokens, by their numbers, and those that take their place.
type Change = (Range<usize>, Vec<Token>);

/// By the site of each mention of a variable.
#[derive(Default)]
pub struct Types(HashMap<Site, Description>);

impl Types {
    pub fn of(workspace: &Workspace, file: &File) -> Self {
        let infer =
            || Some(variable_types(lower::normalise(lower::lower(&mended(workspace, file)?, false), true)));
        Self(guarded(infer).flatten().unwrap_or_default())
    }

    pub fn at(&self, span: Span) -> Option<&Description> {
        self.0.get(&span.site())
    }
}

fn mended(workspace: &Workspace, file: &File) -> Option<Program> {
    let mut tokens = file.draft().tokens.clone();
    for round in 0..MOST_ROUNDS {
        // As in a macro, spans now count tokens. Their sites stay.
        for (number, token) in tokens.iter_mut().enumerate() {
            token.span = Span::new(token.span.site().map(|each| each as usize), number..number + 1);
        }
        let (program, mut errors) = parse_tokens(tokens.clone());
        let linked = workspace.link(file, program.clone()).map_err(|more| errors.extend(more)).ok();
        errors.extend(linked.iter().flat_map(|linked| check::check(linked, false)));
        errors.retain(|error| !HARMLESS.contains(&error.code));
        if errors.is_empty() && round > 0 {
            return linked;
        }
        let statements = program.all_statements();
        let mut changes = if round == 0 { probes(&statements, &tokens) } else { Vec::new() };
        changes.extend(errors.iter().filter_map(|error| mend(error, &program, &statements, &tokens)));
        tokens = changed(&tokens, changes);
    }
    None
}

/// A read after each binding, at the site of its name, and a call of each function that nothing else calls.
fn probes(statements: &[&Statement], tokens: &[Token]) -> Vec<Change> {
    let last: HashMap<&str, usize> =
        tokens.iter().enumerate().map(|(at, token)| (&*token.text, at)).collect();
    let probe = |statement: &&Statement| {
        let end = statement.span.range().end;
        let copy = |span: Span| tokens[span.range().start].clone();
        let read = |name: &Name| vec![made(Kind::OpenBracket), copy(name.span), made(Kind::CloseBracket)];
        let added = match &statement.kind {
            StatementKind::Let { name, .. } => read(name),
            StatementKind::Expression { target, .. } => read(target.first()?),
            StatementKind::Function { name, parameters, .. } if last[&*name.text] < end => {
                let arguments = parameters.iter().flat_map(|parameter| {
                    [copy(parameter.span), made(Kind::Colon), made(Kind::Embedded), made(Kind::Comma)]
                });
                let call = [copy(name.span), made(Kind::OpenBrace)].into_iter().chain(arguments);
                call.chain([made(Kind::CloseBrace)]).collect()
            }
            _ => return None,
        };
        Some((end..end, added))
    };
    statements.iter().filter_map(probe).collect()
}

fn mend(
    error: &Diagnostic,
    program: &Program,
    statements: &[&Statement],
    tokens: &[Token],
) -> Option<Change> {
    let Range { start, end } = error.span_in_main().range();
    let unknown = || vec![made(Kind::Embedded)];
    if error.code == Code::NoReturn {
        let is_empty_block = end == start + 2 && tokens[start].kind == Kind::OpenBrace;
        let at = end - usize::from(is_empty_block);
        return Some((at..at, vec![made(Kind::Return), made(Kind::Embedded)]));
    }
    if let Some(header) = program.headers.iter().find(|header| header.span.range().contains(&start)) {
        return Some((header.span.range(), Vec::new()));
    }
    let statement = statements.iter().rfind(|statement| statement.span.range().contains(&start))?;
    let whole = statement.span.range();
    Some(match (error.code, &statement.kind) {
        (Code::Unbound, _) => (start..end, unknown()),
        (Code::ReturnNotLast, _) => (start..start + 1, Vec::new()),
        (_, StatementKind::Let { .. }) => (whole.start + 3..whole.end, unknown()),
        (_, StatementKind::Return(_)) => (whole.start + 1..whole.end, unknown()),
        _ => (whole, Vec::new()),
    })
}

/// A change inside another is left out.
fn changed(tokens: &[Token], mut changes: Vec<Change>) -> Vec<Token> {
    changes.sort_by_key(|(range, _)| range.start);
    let (mut result, mut copied) = (Vec::with_capacity(tokens.len()), 0);
    for (range, new) in changes {
        if range.start >= copied {
            result.extend(tokens[copied..range.start].iter().cloned().chain(new));
            copied = range.end;
        }
    }
    result.extend_from_slice(&tokens[copied..]);
    result
}

fn made(kind: Kind) -> Token {
    Token { kind, text: String::new(), span: Span::default(), gap: Gap::LineEnd }
}
