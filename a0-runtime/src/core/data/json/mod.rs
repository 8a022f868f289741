//! JSON: a strict reader straight into values, and a writer straight out of them.

mod failure;
mod numbers;
pub(crate) mod projection;
mod reader;
mod repetition;
mod shapes;
mod strings;
mod tokens;
mod traits;
mod writer;

pub use failure::Failure;
pub use projection::Projection;
pub use reader::{Reader, read};
pub use repetition::check_writable;
pub use writer::{Layout, append, push, to_string};
#[cfg(feature = "main")]
pub use {failure::Syntax, strings::plain_end, tokens::first_value, writer::write};

#[cfg(test)]
mod tests;
