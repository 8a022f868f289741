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
mod diagnostic;
mod driver;
mod emit;
mod format;
mod ir;
mod lower;
#[cfg(feature = "cli")]
mod lsp;
mod macros;
mod source;
mod syntax;

pub use build::Build;
pub use diagnostic::Diagnostic;
pub use diagnostic::error::Error;
pub use driver::strings::{check, format, transpile};

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;
