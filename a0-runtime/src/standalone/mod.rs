//! The entry of a program that has no Rust host.

// `a0` compiles this one as a crate of its own, so it names the core only through `crate::__private`.
#[cfg(not(any(a0_command, target_os = "unknown")))]
pub mod binary;
#[cfg(target_os = "unknown")]
pub mod wasm;
