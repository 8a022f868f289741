//! The optional parts of the runtime. Each is a folder here, behind the Cargo feature of its name.
//!
//! The `a0` command compiles a group as a crate of its own, on top of the core, when a program first needs
//! it. So the core never names a group, and a group names the core, and any group that its feature
//! enables, only through `crate::__private`.

#[cfg(feature = "base64")]
pub mod base64;
#[cfg(feature = "csv")]
pub mod csv;
#[cfg(feature = "encodings")]
pub mod encodings;
#[cfg(all(feature = "fs", not(target_os = "unknown")))]
pub mod fs;
#[cfg(feature = "gzip")]
pub mod gzip;
#[cfg(feature = "hash")]
pub mod hash;
#[cfg(all(feature = "http", not(target_os = "unknown")))]
pub mod http;
#[cfg(feature = "ip")]
pub mod ip;
#[cfg(feature = "mimalloc")]
pub mod mimalloc;
#[cfg(feature = "patterns")]
pub mod patterns;
#[cfg(feature = "percent")]
pub mod percent;
#[cfg(feature = "regex")]
pub mod regex;
#[cfg(feature = "semver")]
pub mod semver;
#[cfg(all(feature = "sh", not(target_os = "unknown")))]
pub mod sh;
#[cfg(feature = "time")]
pub mod time;
#[cfg(feature = "url")]
pub mod url;
#[cfg(feature = "yaml")]
pub mod yaml;
#[cfg(feature = "zstd")]
pub mod zstd;

mod formats;
pub use formats::ENABLED_FORMATS;
