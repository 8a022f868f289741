//! Compiles one program with `rustc` alone, which spares it Cargo's start-up.

use super::explain;
use super::groups::{self, Part};
use super::runtime::Runtime;
use crate::failure::{Failure, Result};
use std::ffi::OsString;
use std::fs;
use std::path::Path;

/// rustc recurses over the syntax of deeply nested programs. Every one of its threads reserves a stack of
/// this many MiB, which a limit on address space may not allow, so each size is tried only after an overflow.
const LARGER_STACKS: [usize; 2] = [64, 256];

/// The stack leaves each of 1,000 recursive calls 7 KiB.
const WASM_FLAGS: &[&str] = &[
    "--crate-type=cdylib",
    "-Copt-level=s",
    "-Clto",
    "-Ccodegen-units=1",
    "-Clink-arg=--compress-relocations",
    "-Clink-arg=-zstack-size=8388608",
];

pub struct Job<'a> {
    pub runtime: &'a Runtime<'a>,
    /// Those that the program needs, which the runtime has.
    pub parts: &'a [Part],
    pub optimise: bool,
}

impl Job<'_> {
    /// Compiles the crate `rust` into the cache's `entry`. The cache must be held.
    pub fn compile(&self, rust: &str, entry: &Path) -> Result {
        let Runtime { cache, setup, .. } = *self.runtime;
        let scratch = cache.scratch()?;
        let (source, binary) = (scratch.path().join("main.rs"), scratch.path().join("main.out"));
        cache.checked(fs::write(&source, [rust, &groups::joined(self.parts)].concat()))?;

        let mut rustc = setup.toolchain.rustc();
        rustc.arg(&source).arg("-o").arg(&binary).args(["--target", setup.target]);
        rustc.args([
            "--edition=2024",
            "--cap-lints=allow",
            "--color=never",
            "-Cpanic=abort",
            "-Cstrip=symbols",
        ]);
        rustc.args(["-Cdebug-assertions=off"]).args(setup.unwind_flag());
        rustc.args(match (setup.is_wasm(), self.optimise) {
            (true, _) => WASM_FLAGS,
            (_, true) => &["-Cembed-bitcode=no", "-Copt-level=3"],
            _ => &["-Cembed-bitcode=no", "-Copt-level=0"],
        });
        // The scratch folder's name would make every binary differ.
        rustc.arg("--remap-path-prefix").arg([scratch.path().as_os_str(), "=".as_ref()].join("".as_ref()));
        if let Some(linker) = &setup.linker {
            rustc.arg(OsString::from_iter(["-Clinker=".as_ref(), linker.as_os_str()]));
        }
        rustc.args(self.runtime.arguments(self.parts));
        let mut larger_stacks = LARGER_STACKS.into_iter();
        loop {
            let output = rustc.output().map_err(|error| {
                Failure::toolchain(format!("cannot run rustc: {error}"), "reinstall Rust")
            })?;
            if output.status.success() {
                return cache.publish(&binary, entry);
            }
            let log = explain::log(&output.stderr, output.status);
            match larger_stacks.next().filter(|_| explain::is_stack_overflow(&log)) {
                Some(size) => rustc.env("RUST_MIN_STACK", (size << 20).to_string()),
                None => return Err(explain::compiler_failure("the program", &log, setup.target)),
            };
        }
    }
}
