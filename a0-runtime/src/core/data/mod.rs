//! Values, then errors, which hold values, and then JSON, secrets and warnings.

pub mod error;
pub mod json;
pub mod secrets;
pub mod value;
pub mod warnings;
