//! What generated code and the compiler need. It changes with every version.

pub use crate::error::{At, Result, Site};
