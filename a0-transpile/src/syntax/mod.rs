//! From source text or Rust tokens to a syntax tree.

pub mod ast;
#[cfg(feature = "cli")]
pub mod draft;
mod headers;
mod lexer;
pub mod links;
mod parser;
mod rust_tokens;
pub mod token;
mod walk;

pub use crate::source::Span;
pub use lexer::is_path;
pub use parser::habits::{FORMAT_STRING, LEADING_DOT_HINTS};
pub use parser::precedence::Level;
pub use rust_tokens::RustTokens;
pub use token::tool_keyword;
pub use walk::Child;

use crate::diagnostic::Diagnostic;
use crate::source::Source;
use lexer::Dialect;

/// Reads a program.
///
/// # Errors
///
/// The mistakes of spelling or, if there are none, those of grammar, in source order.
pub fn parse(source: &Source) -> Result<ast::Program, Vec<Diagnostic>> {
    let (tokens, comments) = lexer::lex(source, Dialect::A0)?;
    Ok(ast::Program { comments, ..parser::parse(tokens)? })
}

/// Reads a program that stands inside another file. `place` gives each token's span there.
pub fn parse_within(source: &Source, place: impl Fn(Span) -> Span) -> Result<ast::Program, Vec<Diagnostic>> {
    let (mut tokens, _) = lexer::lex(source, Dialect::A0)?;
    for token in &mut tokens {
        token.span = place(token.span);
    }
    parser::parse(tokens)
}
