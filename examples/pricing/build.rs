//! Compiles each file in `rules` to a module.

fn main() -> Result<(), a0_transpile::Error> {
    a0_transpile::Build::new().dir("rules").compile()
}
