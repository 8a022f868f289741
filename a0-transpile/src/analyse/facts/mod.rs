//! What can be read off a program without changing its shape.

pub mod certain_failures;
pub mod effects;
pub mod fields_read;
pub mod likely;
pub mod reach;
#[cfg(feature = "cli")]
pub mod variable_types;
