//! Support for the tests that cross the crates.
//!
//! A [`Batch`] holds many A0 programs in one binary, so that a test waits for rustc once. A
//! [`Sandbox`] is a folder to run one of them in, or the real [`a0`]. A [`Case`] says what to expect.
//! An [`Evaluator`] runs a [`Snapshot`] of a program between two passes of the optimiser.
#![allow(clippy::missing_panics_doc, clippy::missing_errors_doc, reason = "a panic is how a test fails")]

mod assertions;
mod batch;
mod case;
mod engine;
mod evaluator;
mod expectation;
mod foreign;
mod foreign_cases;
mod generator;
mod passes;
#[cfg(unix)]
mod private;
mod sandbox;
#[cfg(target_os = "linux")]
mod terminal;
mod verifier;
mod workspace;

pub use assertions::{assert_error, assert_has, json};
pub use batch::{Batch, Program, Wrapping};
pub use case::Case;
pub use evaluator::{Ending, Evaluator, project};
pub use expectation::compact;
pub use foreign::Foreign;
pub use generator::{CALLS, KERNELS, callee_count, generate, inputs};
pub use passes::{Pass, Snapshot, default_options, reads, snapshots, stands_alone};
#[cfg(unix)]
pub use private::{Private, real_rustc};
pub use sandbox::{Outcome, Sandbox};
#[cfg(target_os = "linux")]
pub use terminal::on_terminal;
pub use verifier::verify;
pub use workspace::{a0, cargo, link_macros, link_runtime, root, scratch};
