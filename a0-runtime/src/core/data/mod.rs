//! Values, then errors, which hold values, and then JSON.

pub mod error;
pub mod json;
pub mod value;
