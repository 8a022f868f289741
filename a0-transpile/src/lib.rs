//! An ahead-of-time compiler from A0 to Rust.

mod builtins;
mod check;
mod compile;
mod diagnostic;
mod executable;
mod format;
mod options;
mod print;
mod source;
mod stack;
mod syntax;
mod warnings;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;
