fn main() -> Result<(), a0_transpile::Error> {
    a0_transpile::Build::new().dir("../sets/programs").compile()
}
