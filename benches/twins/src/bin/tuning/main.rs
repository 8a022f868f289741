//! The tuning set in Rust. Run `tuning NAME N`.

mod bounce;
mod calculator;
mod chains;
mod claims;
mod distance;
mod fannkuch;
mod forests;
mod invoices;
mod layout;
mod life;
mod markup;
mod matches;
mod queens;
mod routes;
mod sieve;
mod simplify;
mod spectral;
mod sudoku;
mod towers;
mod traffic;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    twins::run(&[
        ("bounce", bounce::run),
        ("calculator", calculator::run),
        ("chains", chains::run),
        ("claims", claims::run),
        ("distance", distance::run),
        ("fannkuch", fannkuch::run),
        ("forests", forests::run),
        ("invoices", invoices::run),
        ("layout", layout::run),
        ("life", life::run),
        ("markup", markup::run),
        ("matches", matches::run),
        ("queens", queens::run),
        ("routes", routes::run),
        ("sieve", sieve::run),
        ("simplify", simplify::run),
        ("spectral", spectral::run),
        ("sudoku", sudoku::run),
        ("towers", towers::run),
        ("traffic", traffic::run),
    ])
}
