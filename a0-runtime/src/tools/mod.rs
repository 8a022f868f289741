//! What the built-in tools share. Each is a static of its own, so a binary links only those that it calls.

pub mod blocking;
mod tool;

pub use tool::{Call, Shape, Tool, text_within_limit};
