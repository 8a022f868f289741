//! The built-in tools. Each is a static of its own, so a binary links only those that it calls.

#[cfg(any(feature = "fs", feature = "http"))]
mod blocking;
#[cfg(any(feature = "fs", feature = "http"))]
mod charset;
#[cfg(feature = "fs")]
pub mod fs;
#[cfg(feature = "http")]
pub mod http;
#[cfg(feature = "sh")]
pub mod sh;
mod tool;

pub use tool::{Call, Tool};
