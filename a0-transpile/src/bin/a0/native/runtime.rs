//! Compiles the runtime with Cargo, once for each toolchain, target and set of tools.

use super::cache::{self, Cache, Shelf};
use super::key::key;
use super::toolchain::Toolchain;
use super::{explain, package};
use crate::failure::{Failure, Result};
use crate::progress::Progress;
use a0_runtime::Value;
use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// The feature that holds the allocator, which is written in C.
pub const ALLOCATOR: &str = "mimalloc";
const LIBRARY: &str = "liba0_runtime.rlib";
/// A file that lists the folders of native libraries, one a line.
const NATIVE_PATHS: &str = "native-paths";

/// A compiled runtime: a folder with its library and those of its dependencies.
pub struct Runtime {
    pub folder: PathBuf,
}

impl Runtime {
    /// The runtime for a program whose tools need the features `needed`. The cache must be held.
    pub fn obtain(
        cache: &Cache,
        toolchain: &Toolchain,
        target: &str,
        needed: &BTreeSet<&str>,
    ) -> Result<Self> {
        // Three sets in place of eight save waits; the linker drops the tools that are not called.
        let features = match needed {
            _ if needed.contains("http") => "main,fs,sh,http",
            _ if needed.is_empty() => "main",
            _ => "main,fs,sh",
        };
        let name =
            key(&(env!("A0_RUNTIME_ID"), &toolchain.id, target, features, package::profile().to_string()));
        let runtime = Self { folder: cache.shelf(Shelf::Runtimes).join(name) };
        if cache::touch(&runtime.folder) {
            return Ok(runtime);
        }
        toolchain.require_target(target)?;
        let progress = Progress::start("Compiling the A0 runtime (only this once)");
        let work = cache.shelf(Shelf::Builds).join(key(&(&toolchain.id, target)));
        cache.checked(fs::create_dir_all(&work))?;
        let turn = cache.checked(File::create(work.join("lock")))?;
        progress.detail("waiting for another a0".into());
        cache.checked(turn.lock())?;
        if !runtime.folder.exists() {
            progress.detail(String::new());
            Job { cache, toolchain, target, work, progress }.run(features, &runtime.folder)?;
        }
        Ok(runtime)
    }

    /// Adds the arguments with which `rustc` finds the runtime.
    pub fn link(&self, rustc: &mut Command) {
        let assign = |name: &str, path: &Path| [name.as_ref(), path.as_os_str()].join("=".as_ref());
        rustc.arg("--extern").arg(assign("a0_runtime", &self.folder.join(LIBRARY)));
        rustc.arg("-L").arg(assign("dependency", &self.folder));
        for path in fs::read_to_string(self.folder.join(NATIVE_PATHS)).unwrap_or_default().lines() {
            rustc.args(["-L", path]);
        }
    }
}

struct Job<'a> {
    cache: &'a Cache,
    toolchain: &'a Toolchain,
    target: &'a str,
    work: PathBuf,
    progress: Progress,
}

/// What Cargo made.
#[derive(Default)]
struct Artifacts {
    libraries: Vec<PathBuf>,
    native_paths: Vec<String>,
}

/// What Cargo said when it failed.
struct Complaint(String);

impl Job<'_> {
    fn run(&self, features: &str, entry: &Path) -> Result {
        self.cache.checked(self.unpack())?;
        let mut outcome = self.build(&format!("{features},{ALLOCATOR}"))?;
        // Without a C compiler for the target, the system's allocator will do.
        if outcome.as_ref().is_err_and(Complaint::is_about_c) {
            outcome = self.build(features)?;
        }
        let artifacts = outcome.map_err(|complaint| complaint.explain(self.target))?;
        let scratch = self.cache.scratch()?;
        let made = scratch.path().join("runtime");
        self.cache.checked(artifacts.collect(&made))?;
        self.cache.publish(&made, entry)
    }

    /// New files have new times, so Cargo never takes another version's library for this one's.
    fn unpack(&self) -> io::Result<()> {
        let source = self.work.join("source");
        if source.exists() {
            fs::remove_dir_all(&source)?;
        }
        let profile = package::profile();
        package::unpack(&source, toml::toml! { workspace = {} profile = { release = profile } })?;
        package::pin_versions(&source)
    }

    /// Goes to the network only if a crate has yet to be downloaded.
    fn build(&self, features: &str) -> Result<std::result::Result<Artifacts, Complaint>> {
        match self.cargo(features, true)? {
            Err(complaint) if !complaint.is_about_compiling() => {
                self.progress.detail("downloading crates".into());
                self.cargo(features, false)
            }
            outcome => Ok(outcome),
        }
    }

    fn cargo(&self, features: &str, offline: bool) -> Result<std::result::Result<Artifacts, Complaint>> {
        let (log, output) = (self.work.join("log"), self.work.join("target"));
        let mut cargo = self.toolchain.cargo()?;
        cargo.args(["build", "--release", "--lib", "--no-default-features", "--features", features]);
        cargo.args(["--message-format=json-render-diagnostics", "--color=never", "--quiet"]);
        cargo.args(["--target", self.target]).args(offline.then_some("--offline"));
        cargo.arg("--manifest-path").arg(self.work.join("source/Cargo.toml"));
        cargo.arg("--target-dir").arg(&output).env_remove("CARGO_BUILD_BUILD_DIR");
        // On the command line, the profile outranks the environment and the Cargo home.
        for (setting, value) in package::profile().iter().filter(|(_, value)| !value.is_table()) {
            cargo.arg("--config").arg(format!("profile.release.{setting}={value}"));
        }
        cargo.stdout(Stdio::piped()).stderr(self.cache.checked(File::create(&log))?);

        let broken = |error| Failure::toolchain(format!("cannot run cargo: {error}"), "reinstall Rust");
        let mut child = cargo.spawn().map_err(broken)?;
        let mut artifacts = Artifacts::default();
        for line in child.stdout.take().into_iter().flat_map(|stdout| BufReader::new(stdout).lines()) {
            let message: Value = line.map_err(broken)?.parse().unwrap_or_default();
            if let Some(name) = artifacts.record(&message, &output.join(self.target)) {
                self.progress.detail(format!("finished {name}"));
            }
        }
        if child.wait().map_err(broken)?.success() {
            return Ok(Ok(artifacts));
        }
        Ok(Err(Complaint(String::from_utf8_lossy(&self.cache.checked(fs::read(log))?).into())))
    }
}

impl Artifacts {
    /// Notes one of Cargo's messages, and gives the name of the library that it reports.
    fn record<'a>(&mut self, message: &'a Value, linked: &Path) -> Option<&'a str> {
        let texts = |key: &str| message[key].as_list().into_iter().flatten().filter_map(Value::as_str);
        self.native_paths.extend(texts("linked_paths").map(String::from));
        // What only build scripts use lies outside the folder `linked`.
        let is_macro = message["target"]["kind"][0].as_str() == Some("proc-macro");
        let is_library = |path: &PathBuf| {
            is_macro || (path.starts_with(linked) && path.extension() == Some("rlib".as_ref()))
        };
        self.libraries.extend(texts("filenames").map(PathBuf::from).filter(is_library));
        message["target"]["name"].as_str()
    }

    fn collect(&self, folder: &Path) -> io::Result<()> {
        fs::create_dir(folder)?;
        for library in &self.libraries {
            fs::copy(library, folder.join(library.file_name().unwrap_or_default()))?;
        }
        fs::write(folder.join(NATIVE_PATHS), self.native_paths.join("\n"))
    }
}

impl Complaint {
    fn is_about_c(&self) -> bool {
        self.0.contains("failed to run custom build command")
    }

    fn is_about_compiling(&self) -> bool {
        self.is_about_c() || self.0.contains("could not compile")
    }

    fn explain(&self, target: &str) -> Failure {
        let said = explain::excerpt(&self.0);
        if self.is_about_c() {
            let variable = format!("CC_{}", target.replace('-', "_"));
            let remedy = format!("install a C compiler for {target}, and name it in the variable {variable}");
            Failure::toolchain(format!("a part of the A0 runtime needs a C compiler: {said}"), remedy)
        } else if self.is_about_compiling() {
            explain::compiler_failure("the A0 runtime", &self.0, target)
        } else {
            let remedy = "the first run downloads a few crates: connect to the network and run again, \
                or set up a registry mirror in Cargo's config.toml";
            Failure::toolchain(
                format!("cannot download the crates that the A0 runtime needs: {said}"),
                remedy,
            )
        }
    }
}
