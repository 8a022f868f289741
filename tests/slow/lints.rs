//! Generated Rust must be as clean as the strictest crate that includes it.

use a0_tests::{Case, KERNELS, Program, Wrapping, generate, link_runtime, scratch};
use quote::quote;
use std::fs;
use std::process::Command;

#[test]
fn edition_2021() {
    check("2021");
}

#[test]
fn edition_2024() {
    check("2024");
}

/// Edition 2021 gets each case, and `A0_LINT_SEEDS` generated programs, as a host's module, and in async
/// form if it calls a tool. Edition 2024 gets each case with a `main`, and again traced and without the analyses.
fn check(edition: &str) {
    let cases = Case::all();
    let plain = cases.iter().filter_map(|case| case.program(true));
    let unusual = cases.iter().filter_map(|case| case.program(false)).filter(|_| edition == "2024");
    let seeds = std::env::var("A0_LINT_SEEDS").map_or(100, |count| count.parse().unwrap());
    let generated =
        (0..seeds).chain(KERNELS..KERNELS + seeds / 4).filter(|_| edition == "2021").map(|seed| Program {
            name: format!("seed-{seed}"),
            source: generate(seed),
            optimise: true,
            trace: false,
            ..Program::default()
        });
    let mut programs: Vec<Program> =
        plain.chain(generated).chain(unusual.map(|program| Program { trace: true, ..program })).collect();
    if edition == "2021" {
        programs.extend(programs.iter().filter_map(Program::awaiting).collect::<Vec<_>>());
    }

    let folder = scratch(&format!("lints-{edition}"));
    let mut modules = Vec::new();
    for (index, program) in programs.iter().enumerate() {
        let rust = program
            .to_rust(if edition == "2021" { Wrapping::Hosted } else { Wrapping::Main })
            .unwrap_or_else(|fault| panic!("{}: {fault}", program.name));
        modules.push(program.write_module(&folder, index, &rust));
    }
    let library = quote! {
        #![forbid(unsafe_code, unused_variables)]
        #![deny(warnings, clippy::pedantic)]
        #(#modules)*
    };
    fs::write(folder.join("lib.rs"), library.to_string()).unwrap();
    let mut clippy = Command::new("clippy-driver");
    clippy.args([
        "lib.rs",
        "--crate-type=lib",
        "--emit=metadata",
        "--error-format=short",
        "--edition",
        edition,
    ]);
    let output = link_runtime(clippy.current_dir(&folder)).output().unwrap();
    let complaints = String::from_utf8_lossy(&output.stderr);
    if output.status.success() && complaints.is_empty() {
        return;
    }
    fs::write(folder.join("complaints.txt"), &output.stderr).unwrap();
    let first: Vec<&str> = complaints.lines().take(40).collect();
    panic!("{}\nAll of them: {}", first.join("\n"), folder.join("complaints.txt").display());
}
