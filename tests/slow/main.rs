//! Tests that compile the runtime or the compiler anew, or run Clippy or rustdoc: `cargo test --workspace --features slow --test slow`.
#![cfg(unix)]

mod asynchronous;
mod first_runs;
mod inputs;
mod lints;
mod memory;
mod rebuilds;
mod shipping;
mod surface;
