//! Tests that compile the runtime or the compiler anew, run Clippy or rustdoc, or wait long:
//! `cargo test --workspace --features slow --test slow`.
#![cfg(unix)]

mod asynchronous;
mod commands;
mod first_runs;
mod inputs;
mod lints;
mod memory;
mod rebuilds;
mod shipping;
mod surface;
