//! What generated code and the compiler need. It changes with every version.

pub use crate::error::{At, Result, Site};
pub use crate::features::{require_fs, require_http, require_main, require_sh};
pub use crate::json::Projection;
pub use crate::run::{Program, Run, execute};
pub use crate::tools::Tool;

/// Decoding of files.
pub mod encoding {
    pub use crate::encoding::{Lenient, Malformed, Mark, decode, decode_lenient};
}

/// Rendering of errors and warnings.
pub mod report {
    pub use crate::report::{Report, Severity, Style, span_value};
}

/// The standard library.
pub mod stdlib {
    pub use crate::stdlib::*;
}
