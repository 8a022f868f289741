//! Reading and writing the formats of data.

mod json;
mod logfmt;

pub use json::*;
pub use logfmt::*;
