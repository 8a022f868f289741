//! Tests that compile the runtime or the compiler anew: `cargo test --workspace --features slow --test slow`.
#![cfg(unix)]

mod first_runs;
mod rebuilds;
mod shipping;
mod surface;
