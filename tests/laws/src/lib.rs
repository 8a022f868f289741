//! What must hold for any input. Each function panics if its law is broken.
#![allow(clippy::missing_panics_doc, reason = "a panic is how a law fails")]

mod json;
mod model;
mod source;
mod tree;
mod updates;

pub use json::json;
pub use source::{compiling, formatting};
pub use tree::tree;
pub use updates::updates;
