//! The held-out set in Rust. Run `held-out NAME N`.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    twins::run(&[])
}
