//! The tools that a host supplies.

use crate::value::Value;
use std::fmt;
use std::marker::PhantomData;
use std::pin::Pin;

type Outcome = Result<Value, ToolError>;
pub type ToolFuture<'a> = Pin<Box<dyn Future<Output = Outcome> + Send + 'a>>;

pub enum Supplied<'a> {
    Blocking(Box<dyn Fn(&Value) -> Outcome + Send + Sync + 'a>),
    Async(Box<dyn AsyncTool + 'a>),
}

/// A closure's type would name the host's lifetime in its result, which could then not be shortened.
pub trait AsyncTool: Send + Sync {
    fn start(&self, arguments: Value) -> ToolFuture<'_>;
}

impl<F, R> AsyncTool for (F, PhantomData<fn() -> R>)
where
    F: Fn(Value) -> R + Send + Sync,
    R: Future<Output = Outcome> + Send,
{
    fn start(&self, arguments: Value) -> ToolFuture<'_> {
        Box::pin(self.0(arguments))
    }
}

/// The failure of a host's tool, which the program sees as `E_TOOL`.
///
/// Anything that implements `Display` converts to it, so `?` works on any error and on a string.
/// That is also why it does not implement `Display` itself.
#[derive(Debug)]
pub struct ToolError(String);

impl ToolError {
    /// What went wrong.
    #[must_use]
    pub fn message(&self) -> &str {
        &self.0
    }
}

impl<E: fmt::Display> From<E> for ToolError {
    fn from(error: E) -> Self {
        Self(error.to_string())
    }
}
