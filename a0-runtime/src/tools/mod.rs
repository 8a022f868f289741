//! The built-in tools. Each is a static of its own, so a binary links only those that it calls.

mod tool;

pub use tool::{Call, Tool};
