//! The entry of a program that has no Rust host.

#[cfg(not(target_os = "unknown"))]
pub mod binary;
#[cfg(target_os = "unknown")]
pub mod wasm;
