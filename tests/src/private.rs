//! For tests of the cache and the toolchain.

use crate::{Outcome, Sandbox, scratch};
use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;
use std::process::Command;

/// A sandbox with a cache of its own.
#[derive(Default)]
pub struct Private(pub Sandbox);

impl Private {
    /// Starts with the runtimes of the shared cache, which spares compiling one.
    #[must_use]
    pub fn warm() -> Self {
        assert_eq!(Sandbox::with_program("return 1").a0(&["run", "main.a0"]).success(), "1\n");
        let private = Self::default();
        fs::create_dir_all(private.shelf("")).unwrap();
        fs::set_permissions(private.shelf(""), PermissionsExt::from_mode(0o700)).unwrap();
        let mut copy = Command::new("cp");
        copy.arg("-R").arg(scratch("cache").join("a0-store/runtimes")).arg(private.shelf(""));
        assert!(copy.status().unwrap().success());
        private
    }

    /// The path of a folder in the cache.
    #[must_use]
    pub fn shelf(&self, name: &str) -> PathBuf {
        self.0.path("my caché/a0-store").join(name)
    }

    /// What such a folder holds.
    #[must_use]
    pub fn entries(&self, shelf: &str) -> Vec<PathBuf> {
        self.shelf(shelf).read_dir().into_iter().flatten().map(|entry| entry.unwrap().path()).collect()
    }

    /// The real `a0` with `arguments`, ready to run here.
    #[must_use]
    pub fn a0(&self, arguments: &[&str]) -> Command {
        let mut command = self.0.a0_command(arguments);
        command.env("A0_CACHE_DIR", "my caché");
        command
    }

    /// Runs `source` with these variables in the environment.
    #[must_use]
    pub fn run(&self, source: &str, variables: &[(&str, &str)]) -> Outcome {
        Outcome::of(self.a0(&["run", "-"]).envs(variables.iter().copied()), source)
    }

    /// Writes a shell script, and gives its path. Another process does it, or a fork by another test could
    /// hold it open.
    #[must_use]
    pub fn script(&self, name: &str, body: &str) -> String {
        let mut shell = self.0.command("sh");
        shell.args(["-c", r#"mkdir -p bin && cat > "$0" && chmod +x "$0""#, name]);
        assert_eq!(Outcome::of(&mut shell, format!("#!/bin/sh\n{body}\n")).success(), "");
        self.0.path(name).display().to_string()
    }
}

/// The compiler itself, without rustup's proxy in front.
#[must_use]
pub fn real_rustc() -> String {
    let sysroot = Outcome::of(Command::new("rustc").args(["--print", "sysroot"]), "").success();
    format!("{}/bin/rustc", sysroot.trim_end())
}
