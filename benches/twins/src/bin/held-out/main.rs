//! The held-out set in Rust. Run `held-out NAME N`.

mod chains;
mod claims;
mod forests;
mod layout;
mod markup;
mod matches;
mod spectral;
mod sudoku;
mod towers;
mod traffic;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    twins::run(&[
        ("chains", chains::run),
        ("claims", claims::run),
        ("forests", forests::run),
        ("layout", layout::run),
        ("markup", markup::run),
        ("matches", matches::run),
        ("spectral", spectral::run),
        ("sudoku", sudoku::run),
        ("towers", towers::run),
        ("traffic", traffic::run),
    ])
}
