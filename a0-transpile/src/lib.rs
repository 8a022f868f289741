//! An ahead-of-time compiler from A0 to Rust.

mod analyse;
mod builtins;
mod check;
mod compile;
mod diagnostic;
mod emit;
mod executable;
mod format;
mod ir;
mod lower;
mod options;
mod print;
mod source;
mod stack;
mod syntax;
mod warnings;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;
