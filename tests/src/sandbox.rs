//! A temporary folder with an empty home, to run a command in.

use crate::workspace;
use std::ffi::OsStr;
use std::io::{Read, Write};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Duration;
use std::{env, fs, thread};
use tempfile::TempDir;
use wait_timeout::ChildExt;

/// Only there to end a hang: the first `a0 run` compiles the runtime, perhaps on a busy machine.
const PATIENCE: Duration = Duration::from_mins(15);

/// A working folder and a home folder, removed when this is dropped.
pub struct Sandbox(TempDir);

impl Default for Sandbox {
    fn default() -> Self {
        let sandbox = Self(TempDir::new().unwrap());
        fs::create_dir(sandbox.path("")).unwrap();
        fs::create_dir(sandbox.home()).unwrap();
        sandbox
    }
}

impl Sandbox {
    /// A sandbox that holds `source` as `main.a0`.
    #[must_use]
    pub fn with_program(source: &str) -> Self {
        let sandbox = Self::default();
        sandbox.write("main.a0", source);
        sandbox
    }

    /// The absolute path of `name` in the working folder.
    #[must_use]
    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join("work").join(name)
    }

    /// The home folder.
    #[must_use]
    pub fn home(&self) -> PathBuf {
        self.0.path().join("home")
    }

    /// Writes a file, and the folders above it.
    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    /// The text of a file, if there is one.
    #[must_use]
    pub fn read(&self, name: &str) -> Option<String> {
        fs::read_to_string(self.path(name)).ok()
    }

    /// A command that runs here. No user policy or `A0_` setting applies, but the toolchain stays, and all tests
    /// share one cache.
    #[must_use]
    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        for (name, _) in env::vars_os().filter(|(name, _)| name.as_encoded_bytes().starts_with(b"A0_")) {
            command.env_remove(name);
        }
        for (name, folder) in [("CARGO_HOME", ".cargo"), ("RUSTUP_HOME", ".rustup")] {
            let real = env::var_os(name).map(PathBuf::from).or_else(|| Some(env::home_dir()?.join(folder)));
            command.envs(real.map(|path| (name, path)));
        }
        command.env("HOME", self.home()).env("USERPROFILE", self.home());
        command.envs((!cfg!(feature = "slow")).then_some(("A0_TEST_QUICK", "1")));
        command.env("A0_CACHE_DIR", workspace::scratch("cache")).current_dir(self.path(""));
        command
    }

    /// The real `a0` with `arguments`, ready to run here.
    #[must_use]
    pub fn a0_command(&self, arguments: &[&str]) -> Command {
        let mut command = self.command(workspace::a0());
        command.args(arguments);
        command
    }

    /// Runs the real `a0` with empty input.
    #[must_use]
    pub fn a0(&self, arguments: &[&str]) -> Outcome {
        Outcome::of(&mut self.a0_command(arguments), "")
    }
}

/// How a command ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome {
    /// The exit code, or `None` after a signal.
    pub exit: Option<i32>,
    /// All that it wrote to stdout.
    pub stdout: String,
    /// All that it wrote to stderr.
    pub stderr: String,
}

impl Outcome {
    /// Runs `command` to its end, with `input` on stdin.
    pub fn of(command: &mut Command, input: impl AsRef<[u8]>) -> Self {
        fn drain(mut stream: impl Read) -> String {
            let mut text = String::new();
            stream.read_to_string(&mut text).unwrap();
            text
        }
        let mut child =
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref());
        let (stdout, stderr) = (child.stdout.take().unwrap(), child.stderr.take().unwrap());
        thread::scope(|scope| {
            // A program need not read its input.
            scope.spawn(move || _ = stdin.write_all(input));
            let (stdout, stderr) = (scope.spawn(|| drain(stdout)), scope.spawn(|| drain(stderr)));
            if child.wait_timeout(PATIENCE).unwrap().is_none() {
                child.kill().unwrap();
            }
            let exit = child.wait().unwrap().code();
            Self { exit, stdout: stdout.join().unwrap(), stderr: stderr.join().unwrap() }
        })
    }

    /// The stdout of a command that must have succeeded with nothing on stderr.
    #[track_caller]
    #[must_use]
    pub fn success(self) -> String {
        assert_eq!((self.exit, self.stderr.as_str()), (Some(0), ""), "stdout: {}", self.stdout);
        self.stdout
    }

    /// The stderr of a command that must have ended with `exit` and nothing on stdout.
    #[track_caller]
    #[must_use]
    pub fn failure(self, exit: i32) -> String {
        assert_eq!((self.exit, self.stdout.as_str()), (Some(exit), ""), "stderr: {}", self.stderr);
        self.stderr
    }
}
