//! A tree for any text, as an editor needs it while the text is being written.

use super::Span;
use super::ast::Program;
use super::lexer::{self, Dialect};
use super::parser::{self, repair};
use super::token::{self, Token};
use crate::diagnostic::Diagnostic;
use crate::source::Source;

pub use parser::parse_past_errors as parse_tokens;

pub struct Draft {
    /// With what was missing, as empty tokens, and without what stood in the way.
    pub tokens: Vec<Token>,
    pub comments: Vec<Span>,
    pub program: Program,
    /// Those that [`super::parse`] reports.
    pub errors: Vec<Diagnostic>,
}

impl Draft {
    /// Leaves out each statement that has a mistake.
    pub fn read(source: &Source) -> Self {
        let (tokens, comments, misspelt) = lexer::lex_past_errors(source, Dialect::A0);
        let tokens = token::pair_question_marks(tokens);
        let (program, errors) = parse_tokens(tokens.clone());
        Self { tokens, comments, program, errors: if misspelt.is_empty() { errors } else { misspelt } }
    }

    /// Keeps as much of those statements as it can.
    pub fn repaired(&self) -> Self {
        let tokens = repair::repaired(&self.tokens);
        let (program, _) = parse_tokens(tokens.clone());
        Self { tokens, comments: self.comments.clone(), program, errors: self.errors.clone() }
    }

    /// The number of the token that holds the byte at `offset`.
    pub fn token_at(&self, offset: usize) -> Option<usize> {
        let at = self.tokens.partition_point(|token| token.span.range().end <= offset);
        self.tokens.get(at).filter(|token| token.span.range().contains(&offset)).map(|_| at)
    }
}
