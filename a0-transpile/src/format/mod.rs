//! The canonical layout. Each node becomes text without indentation, which its parent then indents.

mod expressions;
mod forms;
mod lines;
mod statements;

use crate::diagnostic::Diagnostic;
use crate::source::{Source, Span, stack};
use crate::syntax::ast::{Name, NoteKind, Program, Statement, StatementKind};
use crate::syntax::{self, Child};
use std::collections::{BTreeMap, HashSet};

/// Stands for a line end inside a raw string until the layout is done, so that nothing indents it.
const LITERAL_LINE_END: char = '\r';

/// The source in canonical layout, with its comments and single blank lines.
///
/// # Errors
///
/// The mistakes of syntax. The static checks are not made.
pub fn format_source(source: &Source) -> Result<String, Vec<Diagnostic>> {
    stack::with_room(|| {
        let program = syntax::parse(source)?;
        let doubtful = program.notes.iter().filter(|note| note.kind == NoteKind::DoubtfulIn);
        let mut formatter = Formatter {
            source: source.text(),
            comments: program.comments.iter().map(|span| (span.range().start, *span)).collect(),
            binds_in: binds_in(&program),
            doubtful: doubtful.map(|note| note.span).collect(),
        };
        Ok(formatter.program(&program).replace(LITERAL_LINE_END, "\n"))
    })
}

struct Formatter<'a> {
    source: &'a str,
    /// The comments that are not yet placed, by offset.
    comments: BTreeMap<usize, Span>,
    /// Whether `in` is a name anywhere, so that parentheses after the operator may be needed.
    binds_in: bool,
    /// The `in` operators that had no such parentheses.
    doubtful: HashSet<Span>,
}

impl<'a> Formatter<'a> {
    fn spelling(&self, span: Span) -> &'a str {
        &self.source[span.range()]
    }

    fn literal(&self, span: Span) -> String {
        self.spelling(span).replace("\r\n", "\n").replace('\n', &LITERAL_LINE_END.to_string())
    }
}

fn binds_in(program: &Program) -> bool {
    fn among(names: &[Name]) -> bool {
        names.iter().any(|name| name.text == "in")
    }
    fn by(statement: &Statement) -> bool {
        let is_bound = match &statement.kind {
            StatementKind::Function { name, .. } | StatementKind::Let { name, .. } => name.text == "in",
            StatementKind::Expression { target, .. } => target.get(..1).is_some_and(among),
            StatementKind::Return(_) => false,
        };
        is_bound || inside(statement.child())
    }
    fn inside(node: Child<'_>) -> bool {
        match node {
            Child::Block(block, names) => among(names) || block.statements.iter().any(by),
            Child::Expression(expression) => {
                expression.as_lambda().is_some_and(|lambda| among(&lambda.parameters))
                    || node.children().into_iter().any(inside)
            }
        }
    }
    program.inputs().any(|name| name == "in") || program.statements.iter().any(by)
}
