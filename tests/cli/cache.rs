//! The cache never serves a stale or partial binary.

use crate::{assert_error, json};
use a0_tests::{Outcome, Sandbox, scratch};
use std::fs::{self, File};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::thread;
use std::time::{Duration, SystemTime};

/// A sandbox with a cache of its own.
#[derive(Default)]
pub struct Private(pub Sandbox);

impl Private {
    /// Starts with the runtimes of the shared cache, which spares compiling one.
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

    fn shelf(&self, name: &str) -> PathBuf {
        self.0.path("my caché/a0-store").join(name)
    }

    fn entries(&self, shelf: &str) -> Vec<PathBuf> {
        self.shelf(shelf).read_dir().into_iter().flatten().map(|entry| entry.unwrap().path()).collect()
    }

    pub fn a0(&self, arguments: &[&str]) -> Command {
        let mut command = self.0.a0_command(arguments);
        command.env("A0_CACHE_DIR", "my caché");
        command
    }

    pub fn run(&self, source: &str, variables: &[(&str, &str)]) -> Outcome {
        Outcome::of(self.a0(&["run", "-"]).envs(variables.iter().copied()), source)
    }
}

#[test]
fn an_edit_that_keeps_size_and_time_is_noticed() {
    let sandbox = Sandbox::with_program("return 1");
    let time = sandbox.path("main.a0").metadata().unwrap().modified().unwrap();
    assert_eq!(sandbox.a0(&["run", "main.a0"]).success(), "1\n");
    sandbox.write("main.a0", "return 2");
    File::open(sandbox.path("main.a0")).unwrap().set_modified(time).unwrap();
    assert_eq!(sandbox.a0(&["run", "main.a0"]).success(), "2\n");
}

#[test]
fn one_binary_serves_every_path_and_names_the_one_that_was_run() {
    let private = Private::warm();
    for name in ["a.a0", "my dir/é \"{b}\"\n.a0"] {
        private.0.write(name, "return 1 + \"a\"");
        let stderr = Outcome::of(&mut private.a0(&["run", name]), "").failure(4);
        assert_eq!(json(&stderr)["span"]["file"], name);
    }
    assert_eq!(private.entries("programs").len(), 1);
}

#[test]
fn the_cap_evicts_the_least_recently_used() {
    let private = Private::warm();
    assert_eq!(private.run("return 1", &[]).success(), "1\n");
    let [used] = &private.entries("programs")[..] else { panic!() };
    let unused = private.shelf("programs").join("unused");
    File::create(&unused).unwrap().set_len(2 << 30).unwrap();
    for (path, hours) in [(used, 2), (&unused, 1)] {
        File::open(path).unwrap().set_modified(SystemTime::now() - Duration::from_hours(hours)).unwrap();
    }
    assert_eq!(private.run("return 1", &[]).success(), "1\n");
    assert_eq!(private.run("return 2", &[]).success(), "2\n");
    assert_eq!((used.exists(), unused.exists()), (true, false));

    // What the run itself needs outlasts any cap.
    assert_eq!(private.run("return 3", &[("A0_CACHE_MAX_MIB", "0")]).success(), "3\n");
    assert_eq!((private.entries("programs").len(), private.entries("runtimes").len()), (1, 1));
}

#[test]
fn clean_removes_only_what_a0_made() {
    let private = Private::warm();
    private.0.write("my caché/programs/notes.txt", "mine");
    assert_eq!(private.run("return 1", &[]).success(), "1\n");
    let folder = Outcome::of(&mut private.a0(&["cache", "dir"]), "").success();
    assert_eq!(folder.trim_end(), private.0.path("my caché").canonicalize().unwrap().to_str().unwrap());
    assert_eq!(Outcome::of(&mut private.a0(&["cache", "clean"]), "").success(), "");
    assert_eq!(private.entries(""), [private.shelf("lock")]);
    assert_eq!(private.0.read("my caché/programs/notes.txt").unwrap(), "mine");
}

#[test]
fn a_cache_that_is_unwritable_or_open_to_others_is_refused() {
    let private = Private::default();
    private.0.write("file", "");
    let stderr = private.run("return 1", &[("A0_CACHE_DIR", "file/cache")]).failure(4);
    assert_error(&stderr, "E_IO", "file/cache", "A0_CACHE_DIR");

    fs::create_dir_all(private.shelf("")).unwrap();
    fs::set_permissions(private.shelf(""), PermissionsExt::from_mode(0o777)).unwrap();
    assert_error(&private.run("return 1", &[]).failure(4), "E_IO", "another user", "A0_CACHE_DIR");
}

/// One test, because each cold start compiles the runtime.
#[test]
fn first_runs_survive_a_kill_each_other_and_a_foreign_project() {
    let private = Private::default();
    private.0.write("Cargo.toml", "[workspace]\nmembers = [\"missing\"]");
    private.0.write("rust-toolchain.toml", "[toolchain]\nchannel = \"1.0.0\"");
    private.0.write(
        ".cargo/config.toml",
        "[build]\nrustc-wrapper = \"missing\"\n[patch.crates-io]\nitoa.path = \"x\"",
    );
    let foreign = [
        ("RUSTFLAGS", "--no-such-flag"),
        ("CARGO_BUILD_TARGET", "no-such-target"),
        ("CARGO_TARGET_DIR", "/dev/null/target"),
        ("CARGO_PROFILE_RELEASE_LTO", "fat"),
    ];

    private.0.write("main.a0", "return 0");
    let mut first = private.a0(&["run", "main.a0"]).process_group(0).stdout(Stdio::null()).spawn().unwrap();
    while !private.entries("builds").iter().any(|build| build.join("target/release/deps").exists()) {
        assert_eq!(first.try_wait().unwrap(), None);
        thread::sleep(Duration::from_millis(20));
    }
    assert!(
        Command::new("sh").args(["-c", "kill -9 -$0", &first.id().to_string()]).status().unwrap().success()
    );
    first.wait().unwrap();
    assert_eq!(private.entries("runtimes"), [] as [PathBuf; 0]);

    thread::scope(|scope| {
        for number in [0, 0, 1, 1, 2] {
            let private = &private;
            scope.spawn(move || {
                assert_eq!(
                    private.run(&format!("return {number}"), &foreign).success(),
                    format!("{number}\n")
                );
            });
        }
    });
    assert_eq!(["runtimes", "programs", "scratch"].map(|shelf| private.entries(shelf).len()), [1, 3, 0]);
    assert_eq!(private.0.path("my caché").metadata().unwrap().mode() & 0o777, 0o700);
}
