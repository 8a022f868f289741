//! The held-out set in Rust. Run `held-out NAME N`.

mod balanced;
mod coins;
mod interpreter;
mod knights;
mod mandelbrot;
mod palindromes;
mod payroll;
mod projects;
mod warehouse;
mod wildcards;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    twins::run(&[
        ("balanced", balanced::run),
        ("coins", coins::run),
        ("interpreter", interpreter::run),
        ("knights", knights::run),
        ("mandelbrot", mandelbrot::run),
        ("palindromes", palindromes::run),
        ("payroll", payroll::run),
        ("projects", projects::run),
        ("warehouse", warehouse::run),
        ("wildcards", wildcards::run),
    ])
}
