//! Another system than the one that the tests run on. `.ci/systems` and `.ci/webassembly` describe it in variables.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

/// What batches are compiled for.
pub struct Foreign {
    /// Its triple.
    pub target: String,
    rustc: PathBuf,
    /// Cargo's target folder, which holds a debug build of the runtime for it.
    build: PathBuf,
    /// The features of that runtime, with commas.
    features: String,
}

impl Foreign {
    /// The one in `A0_TEST_TARGET`, if any.
    #[must_use]
    pub fn get() -> Option<&'static Self> {
        static FOREIGN: LazyLock<Option<Foreign>> = LazyLock::new(|| {
            let (target, path) =
                (env::var("A0_TEST_TARGET").ok()?, |name| env::var(name).expect(name).into());
            Some(Foreign {
                target,
                rustc: path("A0_TEST_RUSTC"),
                build: path("A0_TEST_BUILD"),
                features: env::var("A0_TEST_FEATURES").unwrap(),
            })
        });
        FOREIGN.as_ref()
    }

    /// Whether it runs modules, and not binaries.
    #[must_use]
    pub fn is_wasm(&self) -> bool {
        self.target.starts_with("wasm")
    }

    pub(crate) fn has(&self, group: &str) -> bool {
        self.features.split(',').any(|feature| feature == group || feature == "full")
    }

    pub(crate) fn runtime(&self) -> PathBuf {
        self.build.join(&self.target).join("debug/liba0_runtime.rlib")
    }

    /// A compiler for it, which can use the crate `a0_runtime`.
    pub(crate) fn rustc(&self) -> Command {
        let mut rustc = Command::new(&self.rustc);
        rustc
            .args(["--target", &self.target])
            .args(self.setting("LINKER").map(|linker| format!("-Clinker={linker}")));
        rustc.arg(format!("--extern=a0_runtime={}", self.runtime().display()));
        for folder in [self.build.join(&self.target), self.build.clone()] {
            rustc.arg(format!("-Ldependency={}", folder.join("debug/deps").display()));
        }
        if self.is_wasm() {
            rustc.args(["--crate-type=cdylib", "-Clink-arg=-zstack-size=8388608"]);
        }
        rustc.env("RUST_MIN_STACK", (256 << 20).to_string());
        rustc
    }

    /// The words of the command that runs `binary`.
    pub(crate) fn launch(&self, binary: &Path) -> Vec<PathBuf> {
        let runner = self.setting("RUNNER").unwrap_or_default();
        runner.split_whitespace().map(PathBuf::from).chain([binary.into()]).collect()
    }

    /// An emulator cannot tell its program that another has failed to start.
    pub(crate) fn is_emulated(&self) -> bool {
        self.setting("RUNNER").is_some_and(|runner| runner.starts_with("qemu"))
    }

    /// Wine 8 fails about one process in 3,000, as it starts or ends, and may show that by any exit code or by a signal.
    pub(crate) fn is_unsteady(&self) -> bool {
        self.setting("RUNNER").is_some_and(|runner| runner == "wine")
    }

    fn setting(&self, name: &str) -> Option<String> {
        env::var(format!("CARGO_TARGET_{}_{name}", self.target.to_uppercase().replace('-', "_"))).ok()
    }
}
