//! Where a Rust crate meets a program: `$`, serde, and the errors for a missing Cargo feature.

pub mod features;
pub mod in_place;
#[cfg(feature = "serde")]
pub mod serde;
pub mod splice;
