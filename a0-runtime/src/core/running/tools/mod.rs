//! What the built-in tools share. Each is a static of its own, so a binary links only those that it calls.

pub mod blocking;
#[cfg(not(target_os = "unknown"))]
mod env;
mod leash;
mod log;
#[cfg(not(target_os = "unknown"))]
mod time;
mod tool;

#[cfg(not(target_os = "unknown"))]
pub use env::ENV_GET;
pub use leash::Leash;
pub use log::LOG_WRITE;
#[cfg(not(target_os = "unknown"))]
pub use time::{TIME_NOW, TIME_SLEEP};
pub use tool::{Call, Kept, Role, Shape, Tool, Wait, text_within_limit};
