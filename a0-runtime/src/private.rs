//! What generated code and the compiler need. It changes with every version.

pub use crate::error::{At, Result, Site};

/// Decoding of files.
pub mod encoding {
    pub use crate::encoding::{Lenient, Malformed, Mark, decode, decode_lenient};
}

/// Rendering of errors and warnings.
pub mod report {
    pub use crate::report::{Report, Severity, Style, span_value};
}
