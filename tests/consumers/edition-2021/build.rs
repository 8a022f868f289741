fn main() -> Result<(), a0_transpile::Error> {
    let build = a0_transpile::Build::new().dir("rules").file("single.a0").file("waiting.a0");
    build.runtime_path("crate::runtime").trace(true).asynchronous(true).compile()?;
    let plain = std::path::Path::new(&std::env::var_os("OUT_DIR").unwrap_or_default()).join("plain");
    a0_transpile::Build::new()
        .file("single.a0")
        .runtime_path("engine")
        .optimize(false)
        .out_dir(plain)
        .compile()
}
