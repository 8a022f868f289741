//! The library's benchmarks in Rust, on the same crates. Run `library NAME N` in the folder of the inputs.

mod access_log;
mod grouping;
mod table;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    twins::run(&[("access-log", access_log::run), ("grouping", grouping::run), ("table", table::run)])
}
