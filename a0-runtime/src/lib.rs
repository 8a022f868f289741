//! Values, standard library, tools and host for A0 programs compiled to Rust.
//!
//! A program comes from the macros of `a0-macros`, or from `a0_transpile::Build`. It takes a [`Host`], which
//! says what it may do, and gives a [`Value`] or an [`Error`].
//!
//! ```
//! use a0_runtime::{Budget, Capability, Host, Value};
//!
//! let host = Host::new().allow(Capability::FsRead).budget(Budget::new().time_ms(50));
//! let order: Value = r#"{ "total": 250 }"#.parse()?;
//! assert_eq!(order["total"].as_i64(), Some(250));
//! # Ok::<(), a0_runtime::Error>(())
//! ```
//!
//! | Feature | Default | Adds |
//! |---|---|---|
//! | `serde` | yes | `to_value`, `from_value`, and `$` and `call` on any `Serialize` value |
//! | `fs`, `sh` | yes | The `fs` tools, `sh.exec` and `proc.run` |
//! | `http` | no | `http.get` and `http.request`, with TLS |
//! | `regex`, `time`, `csv`, `yaml`, `url`, `percent`, `base64`, `hash`, `ip`, `semver` | no | Those functions of the standard library |
//! | `gzip`, `zstd`, `encodings` | no | Compressed input and legacy encodings, for a `main` |
//! | `full` | no | All of the above |
//! | `main`, `mimalloc` | no | What the `main` from `a0 transpile --main` needs, and its allocator |

#![cfg_attr(
    target_os = "unknown",
    allow(dead_code, unused_imports, reason = "WebAssembly has no files or commands")
)]

// The layers, from the lowest. Each imports only from those before it, which `tests/layers.rs` checks.
#[doc(hidden)]
mod core;
mod embed;
#[doc(hidden)]
mod formats;
#[doc(hidden)]
mod groups;
#[cfg(feature = "main")]
#[doc(hidden)]
mod standalone;

// Imports name a module of the core without its layer, as in `crate::value`.
use self::core::context::{self, limits};
use self::core::data::{error, json, secrets, value, warnings};
use self::core::library::{intrinsics, notation, stdlib};
use self::core::running::{files, host, run, tools};
#[cfg(all(feature = "main", target_os = "unknown"))]
use standalone::wasm;

/// Whether this is for a WebAssembly module from `a0 build`. It has no trace, recordings or secrets, and is a
/// fifth smaller without their code.
const IS_MODULE: bool = cfg!(all(feature = "main", target_os = "unknown"));

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

#[cfg(feature = "serde")]
pub use embed::serde::{from_value, to_value};
pub use error::{Code, Error, Span};
pub use host::{Budget, Capability, Host, ToolError};
pub use value::{Kind, Record, Value};
