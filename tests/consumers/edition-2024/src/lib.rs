//! Runs the Rust samples of the manual, beside the files and the build script that they speak of.

#[cfg(doctest)]
#[doc = include_str!("../../../../docs/async.md")]
mod asynchronous {}

#[cfg(doctest)]
#[doc = include_str!("../../../../docs/embedding.md")]
mod embedding {}

#[cfg(doctest)]
#[doc = include_str!("../../../../README.md")]
mod readme {}
