//! JSON: a strict reader straight into values, and a writer straight out of them.

mod failure;
mod numbers;
mod projection;
mod reader;
mod shapes;
mod strings;
mod tokens;
mod traits;
mod writer;

pub use failure::{Failure, Syntax};
pub use projection::Projection;
pub use reader::{Reader, read};
pub use writer::{Layout, append, push, to_string, write};

#[cfg(test)]
mod tests;
