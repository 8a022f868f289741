//! Values, standard library, tools and host for A0 programs compiled to Rust.

#[cfg(feature = "main")]
mod binary;
mod encoding;
mod error;
mod features;
mod host;
mod intrinsics;
mod json;
mod limits;

mod pace;
mod policy;
mod replace;
mod report;
mod run;
#[cfg(feature = "serde")]
mod serde;
mod splice;
mod stdlib;
mod tools;
mod value;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

pub use error::{Code, Error, Span};
pub use host::{Budget, Capability, Host, ToolError};
#[cfg(feature = "serde")]
pub use serde::{from_value, to_value};
pub use value::{Kind, Record, Value};
