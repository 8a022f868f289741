//! An ahead-of-time compiler from A0, a small scripting language over JSON values, to Rust.
//!
//! [`Build`] compiles `.a0` files from a build script. [`check()`], [`format()`] and [`transpile`] work on a
//! string. The generated code needs the crate `a0-runtime`; the macros are in `a0-macros`.
//!
//! The default feature `cli` builds the `a0` command. A build script compiles sooner without it.

mod analyse;
mod build;
mod builtins;
mod check;
mod compile;
mod diagnostic;
mod emit;
mod error;
mod executable;
mod format;
mod ir;
mod library;
mod lower;
mod macros;
mod module;
mod options;
mod print;
mod source;
mod stack;
mod syntax;
mod warnings;

pub use build::Build;
pub use diagnostic::Diagnostic;
pub use error::Error;
pub use library::{check, format, transpile};

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;
