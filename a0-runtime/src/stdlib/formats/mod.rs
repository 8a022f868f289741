//! Reading and writing the formats of data.

mod json;

pub use json::*;
