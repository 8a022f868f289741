//! An ahead-of-time compiler from A0 to Rust.

mod builtins;
mod compile;
mod options;
mod syntax;
