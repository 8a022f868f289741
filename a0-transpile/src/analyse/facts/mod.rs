//! What follows from the types for others than the optimiser.

pub mod certain_failures;
pub mod fields_read;
#[cfg(feature = "cli")]
pub mod variable_types;
