//! The groups that read and write a binary's files, as far as Cargo's features enable them.

use crate::__private::Formats;

/// `a0` compiles each group apart, so there it holds none, and `main` adds those that it was built with.
#[allow(clippy::needless_update, reason = "any feature may be off")]
pub const ENABLED_FORMATS: Formats = Formats {
    #[cfg(feature = "gzip")]
    gzip: Some(super::gzip::FORMAT),
    #[cfg(feature = "zstd")]
    zstd: Some(super::zstd::FORMAT),
    #[cfg(feature = "encodings")]
    encodings: Some(super::encodings::FORMAT),
    #[cfg(feature = "csv")]
    csv: Some(super::csv::FORMAT),
    ..Formats::NONE
};
