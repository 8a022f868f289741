//! What the built-in tools share. Each is a static of its own, so a binary links only those that it calls.

pub mod blocking;
mod env;
mod log;
mod time;
mod tool;

pub use env::ENV_GET;
pub use log::LOG_WRITE;
pub use time::{TIME_NOW, TIME_SLEEP};
pub use tool::{Call, Kept, Role, Shape, Tool, text_within_limit};
