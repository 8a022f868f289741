//! Compiles one program with `rustc` alone, which spares it Cargo's start-up.

use super::cache::Cache;
use super::explain;
use super::runtime::Runtime;
use super::toolchain::{self, Toolchain};
use crate::failure::{Failure, Result};
use std::ffi::OsString;
use std::fs;
use std::path::Path;

/// rustc recurses over the syntax of deeply nested programs. Only what it uses becomes memory.
const STACK_BYTES: usize = 256 << 20;

pub struct Job<'a> {
    pub toolchain: &'a Toolchain,
    pub runtime: &'a Runtime,
    pub target: &'a str,
    pub optimise: bool,
}

impl Job<'_> {
    /// Compiles the crate `rust` into the cache's `entry`. The cache must be held.
    pub fn compile(&self, cache: &Cache, rust: &str, entry: &Path) -> Result {
        let scratch = cache.scratch()?;
        let (source, binary) = (scratch.path().join("main.rs"), scratch.path().join("main.out"));
        cache.checked(fs::write(&source, rust))?;

        let mut rustc = self.toolchain.rustc();
        rustc.arg(&source).arg("-o").arg(&binary).args(["--target", self.target]);
        rustc.args([
            "--edition=2024",
            "--cap-lints=allow",
            "--color=never",
            "-Cpanic=abort",
            "-Cstrip=symbols",
        ]);
        rustc.args(["-Cdebug-assertions=off", "-Cembed-bitcode=no"]);
        rustc.arg(if self.optimise { "-Copt-level=3" } else { "-Copt-level=0" });
        // The scratch folder's name would make every binary differ.
        rustc.arg("--remap-path-prefix").arg([scratch.path().as_os_str(), "=".as_ref()].join("".as_ref()));
        if let Some(linker) = toolchain::linker(self.target) {
            rustc.arg(OsString::from_iter(["-Clinker=".as_ref(), linker.as_os_str()]));
        }
        self.runtime.link(&mut rustc);
        let output = rustc.env("RUST_MIN_STACK", STACK_BYTES.to_string()).output();
        let output = output
            .map_err(|error| Failure::toolchain(format!("cannot run rustc: {error}"), "reinstall Rust"))?;
        if !output.status.success() {
            let log = format!("{}\n({})", String::from_utf8_lossy(&output.stderr), output.status);
            return Err(explain::compiler_failure("the program", &log, self.target));
        }
        cache.publish(&binary, entry)
    }
}
