//! The tuning set in Rust. Run `tuning NAME N`.

mod balanced;
mod bounce;
mod calculator;
mod chains;
mod claims;
mod coins;
mod distance;
mod fannkuch;
mod forests;
mod interpreter;
mod invoices;
mod knights;
mod layout;
mod life;
mod mandelbrot;
mod markup;
mod matches;
mod palindromes;
mod payroll;
mod projects;
mod queens;
mod routes;
mod sieve;
mod simplify;
mod spectral;
mod sudoku;
mod towers;
mod traffic;
mod warehouse;
mod wildcards;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    twins::run(&[
        ("balanced", balanced::run),
        ("bounce", bounce::run),
        ("calculator", calculator::run),
        ("chains", chains::run),
        ("claims", claims::run),
        ("coins", coins::run),
        ("distance", distance::run),
        ("fannkuch", fannkuch::run),
        ("forests", forests::run),
        ("interpreter", interpreter::run),
        ("invoices", invoices::run),
        ("knights", knights::run),
        ("layout", layout::run),
        ("life", life::run),
        ("mandelbrot", mandelbrot::run),
        ("markup", markup::run),
        ("matches", matches::run),
        ("palindromes", palindromes::run),
        ("payroll", payroll::run),
        ("projects", projects::run),
        ("queens", queens::run),
        ("routes", routes::run),
        ("sieve", sieve::run),
        ("simplify", simplify::run),
        ("spectral", spectral::run),
        ("sudoku", sudoku::run),
        ("towers", towers::run),
        ("traffic", traffic::run),
        ("warehouse", warehouse::run),
        ("wildcards", wildcards::run),
    ])
}
