//! Compiles one part of the runtime with Cargo.

use super::cache::Cache;
use super::groups::{ALLOCATOR, Part};
use super::key::key;
use super::setup::Setup;
use super::{explain, package, toolchain};
use crate::failure::{Failure, Result};
use crate::progress::Progress;
use a0_runtime::Value;
use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::Stdio;

pub struct Job<'a> {
    pub cache: &'a Cache,
    pub setup: &'a Setup<'a>,
    pub part: Part,
    /// The arguments with which `rustc` finds the parts that this one stands on.
    pub foundations: Vec<OsString>,
    /// A folder that no other job is using.
    pub work: PathBuf,
    pub progress: &'a Progress,
}

/// What Cargo made.
#[derive(Default)]
pub struct Artifacts {
    pub libraries: Vec<PathBuf>,
    pub native_paths: Vec<String>,
}

/// What Cargo said when it failed.
struct Complaint(String);

impl Job<'_> {
    /// Goes to the network only if a crate has yet to be downloaded.
    pub fn run(&self) -> Result<Artifacts> {
        self.cache.checked(self.unpack())?;
        let mut outcome = self.cargo(true)?;
        if outcome.as_ref().is_err_and(|complaint| !complaint.is_about_compiling()) {
            self.progress.detail("downloading crates".into());
            outcome = self.cargo(false)?;
        }
        outcome.map_err(|complaint| complaint.explain(self.part, self.setup.target))
    }

    fn profile(&self) -> toml::Table {
        let mut profile = self.setup.profile();
        // Every binary reads CSV. What all of them link stays optimised, so that tests see a binary's real size.
        if self.setup.is_quick && !matches!(self.part, Part::Core | Part::Main | Part::Group("csv")) {
            profile.insert("opt-level".into(), 0.into());
        }
        profile
    }

    /// New files have new times, so Cargo never takes another version's library for this one's.
    fn unpack(&self) -> io::Result<()> {
        let source = self.work.join("source");
        if source.exists() {
            fs::remove_dir_all(&source)?;
        }
        let (name, profile) = (self.part.crate_name(), self.profile());
        let mut manifest = package::manifest().clone();
        manifest.extend(toml::toml! { workspace = {} lib = { name = name } profile = { release = profile } });
        if self.part == Part::Allocator {
            // It is compiled beside the core, and must not compile the core's dependencies again.
            manifest["features"]
                .as_table_mut()
                .into_iter()
                .for_each(|all| all.retain(|name, _| name == ALLOCATOR));
            if let Some(dependencies) = manifest["dependencies"].as_table_mut() {
                dependencies.retain(|_, entry| entry.get("optional").is_some());
            }
        }
        package::unpack(&source, &manifest)?;
        if let Some(root) = self.part.root() {
            fs::write(source.join("src/lib.rs"), root)?;
        }
        package::pin_versions(&source)
    }

    fn cargo(&self, offline: bool) -> Result<std::result::Result<Artifacts, Complaint>> {
        let (log, output, target) = (self.work.join("log"), self.work.join("target"), self.setup.target);
        let mut cargo = self.setup.toolchain.cargo()?;
        cargo.args([
            "rustc",
            "--release",
            "--lib",
            "--no-default-features",
            "--features",
            &self.part.features(),
        ]);
        cargo.args(["--message-format=json-render-diagnostics", "--color=never", "--quiet"]);
        cargo.args(["--target", target]).args(offline.then_some("--offline"));
        cargo.arg("--manifest-path").arg(self.work.join("source/Cargo.toml"));
        cargo.arg("--target-dir").arg(&output);
        // The libraries must lie in `output`, whatever the Cargo home says. Cargo reads braces there as a template.
        if output.to_string_lossy().contains(['{', '}']) {
            cargo.env_remove("CARGO_BUILD_BUILD_DIR");
        } else {
            cargo.env("CARGO_BUILD_BUILD_DIR", &output);
        }
        // On the command line, the profile outranks the environment and the Cargo home.
        for (setting, value) in self.profile().iter().filter(|(_, value)| !value.is_table()) {
            cargo.arg("--config").arg(format!("profile.release.{setting}={value}"));
        }
        cargo.args(["--", "--cap-lints=allow"]).args(&self.foundations);
        // A crate that is compiled from other folders differs, and rustc links two copies only if this does too.
        let origin = key(&(&self.work, toolchain::cargo_home(), toolchain::cargo_settings()));
        let metadata = format!("-Cmetadata={origin}");
        let flags: Vec<&str> =
            [&*metadata, "--cfg=a0_command"].into_iter().chain(self.setup.unwind_flag()).collect();
        cargo.env("CARGO_ENCODED_RUSTFLAGS", flags.join("\x1f"));
        // The same for the parts in C.
        cargo.envs(self.setup.unwind_flag().map(|_| ("CFLAGS", "-fno-asynchronous-unwind-tables")));
        cargo.stdout(Stdio::piped()).stderr(self.cache.checked(File::create(&log))?);

        let broken = |error| Failure::toolchain(format!("cannot run cargo: {error}"), "reinstall Rust");
        let mut child = cargo.spawn().map_err(broken)?;
        let mut artifacts = Artifacts::default();
        for line in child.stdout.take().into_iter().flat_map(|stdout| BufReader::new(stdout).lines()) {
            let message: Value = line.map_err(broken)?.parse().unwrap_or_default();
            if let Some(name) = artifacts.record(&message, &output.join(target)) {
                self.progress.detail(format!("finished {name}"));
            }
        }
        let status = child.wait().map_err(broken)?;
        if status.success() {
            return Ok(Ok(artifacts));
        }
        Ok(Err(Complaint(explain::log(&self.cache.checked(fs::read(log))?, status))))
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
}

impl Complaint {
    fn is_about_c(&self) -> bool {
        self.0.contains("failed to run custom build command")
    }

    fn is_about_compiling(&self) -> bool {
        self.is_about_c() || self.0.contains("could not compile") || explain::exhausted(&self.0).is_some()
    }

    fn explain(&self, part: Part, target: &str) -> Failure {
        let (said, part) = (explain::excerpt(&self.0), part.described());
        if self.is_about_c() && explain::exhausted(&self.0).is_none() {
            let variable = format!("CC_{}", target.replace('-', "_"));
            let remedy = format!("install a C compiler for {target}, and name it in the variable {variable}");
            Failure::toolchain(format!("{part} needs a C compiler: {said}"), remedy)
        } else if self.is_about_compiling() {
            explain::compiler_failure(&part, &self.0, target)
        } else {
            let remedy = "the first use downloads a few crates: connect to the network and run again, \
                or set up a registry mirror in Cargo's config.toml";
            Failure::toolchain(format!("cannot download the crates that {part} needs: {said}"), remedy)
        }
    }
}
