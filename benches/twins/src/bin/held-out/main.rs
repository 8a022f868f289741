//! The held-out set in Rust. Run `held-out NAME N`.

mod huffman;
mod knapsack;
mod loans;
mod molecules;
mod nucleotides;
mod numerals;
mod sandpile;
mod staffing;
mod storage;
mod vans;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    twins::run(&[
        ("huffman", huffman::run),
        ("knapsack", knapsack::run),
        ("loans", loans::run),
        ("molecules", molecules::run),
        ("nucleotides", nucleotides::run),
        ("numerals", numerals::run),
        ("sandpile", sandpile::run),
        ("staffing", staffing::run),
        ("storage", storage::run),
        ("vans", vans::run),
    ])
}
