fn main() -> Result<(), a0_transpile::Error> {
    let build = a0_transpile::Build::new().dir("rules").file("single.a0");
    build.runtime_path("crate::runtime").trace(true).compile()
}
