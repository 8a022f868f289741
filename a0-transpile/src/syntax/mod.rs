//! From source text or Rust tokens to a syntax tree.

pub mod ast;
mod span;

pub use span::Span;
