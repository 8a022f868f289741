//! The tuning set in Rust. Run `tuning NAME N`.

mod bounce;
mod calculator;
mod distance;
mod fannkuch;
mod invoices;
mod life;
mod queens;
mod routes;
mod sieve;
mod simplify;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    twins::run(&[
        ("bounce", bounce::run),
        ("calculator", calculator::run),
        ("distance", distance::run),
        ("fannkuch", fannkuch::run),
        ("invoices", invoices::run),
        ("life", life::run),
        ("queens", queens::run),
        ("routes", routes::run),
        ("sieve", sieve::run),
        ("simplify", simplify::run),
    ])
}
