//! Runs that compile the runtime.

use a0_tests::{Outcome, Private, real_rustc};
use std::fs;
use std::os::unix::fs::MetadataExt;
use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::thread;
use std::time::Duration;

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
        ("CFLAGS", "--no-such-flag"),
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
    assert_eq!(parts(&private), ["a0_group_mimalloc", "a0_main", "a0_runtime"]);
    assert_eq!(private.0.path("my caché").metadata().unwrap().mode() & 0o777, 0o700);
}

/// The runtime's own crates in the cache.
fn parts(private: &Private) -> Vec<String> {
    let files = private.entries("runtimes").into_iter().flat_map(|runtime| runtime.read_dir().unwrap());
    let names = files.map(|file| file.unwrap().file_name().into_string().unwrap());
    let own =
        names.filter_map(|name| Some(format!("a0_{}", name.strip_prefix("liba0_")?.strip_suffix(".rlib")?)));
    let mut own: Vec<String> = own.collect();
    own.sort();
    own
}

#[test]
fn a_group_and_an_allocator_that_failed_are_added_without_the_core_again() {
    let private = Private::default();
    let (log, broken) = (private.0.path("log"), private.0.path("broken"));
    let rustc = format!("echo \"$*\" >> '{}'; exec '{}' \"$@\"", log.display(), real_rustc());
    let cc = format!("[ ! -e '{}' ] && exec cc \"$@\"", broken.display());
    let (rustc, cc) = (private.script("rustc", &rustc), private.script("cc", &cc));
    let tools = [("RUSTC", &*rustc), ("CC", &*cc)];
    let ships_mimalloc = || {
        assert_eq!(
            Outcome::of(private.a0(&["build", "-", "-o", "out"]).envs(tools), "return 1").success(),
            ""
        );
        fs::read(private.0.path("out")).unwrap().windows(8).any(|window| window == b"mimalloc")
    };

    fs::write(&broken, "").unwrap();
    assert!(!ships_mimalloc());
    let makeshift = parts(&private);
    assert!(makeshift.contains(&"a0_runtime".into()) && !makeshift.contains(&"a0_group_mimalloc".into()));
    fs::remove_file(broken).unwrap();
    fs::remove_file(&log).unwrap();
    assert!(ships_mimalloc());

    let source = "cap { fs.read: true }\nreturn call? fs.exists { path: \"out\" }";
    let mut run = private.a0(&["run", "-", "--unsafe-allow-all"]);
    assert_eq!(Outcome::of(run.envs(tools), source).success(), "true\n");
    let added: Vec<String> = parts(&private).into_iter().filter(|part| !makeshift.contains(part)).collect();
    assert_eq!(added, ["a0_group_encodings", "a0_group_fs", "a0_group_mimalloc"]);
    let log = fs::read_to_string(log).unwrap();
    let compiled = |name| log.matches(&format!("--crate-name {name} ")).count();
    assert_eq!(["a0_runtime", "ryu_js", "encoding_rs", "a0_group_fs"].map(compiled), [0, 0, 1, 1]);
}

/// The second build has its own copies of the crates that the first one had.
#[test]
fn a_group_joins_a_core_that_was_compiled_in_another_folder() {
    let private = Private::warm();
    for runtime in private.entries("runtimes") {
        _ = fs::remove_file(runtime.join("liba0_group_sh.rlib"));
    }
    let source = "cap { sh.exec: true }\nreturn (do sh.exec { cmd: \"printf hi\" }).stdout";
    assert_eq!(
        Outcome::of(&mut private.a0(&["run", "-", "--unsafe-allow-all"]), source).success(),
        "\"hi\"\n"
    );
}

#[test]
fn a_build_folder_of_the_users_is_left_alone() {
    let private = Private::default();
    let real = std::env::var_os("CARGO_HOME")
        .map_or_else(|| std::env::home_dir().unwrap().join(".cargo"), Into::into);
    let (home, elsewhere) = (private.0.path("cargo"), private.0.path("elsewhere"));
    // Any mirror of the registry must stay.
    let settings = std::fs::read_to_string(real.join("config.toml")).unwrap_or_default();
    let mut settings: toml::Table = settings.parse().unwrap();
    settings.insert(
        "build".into(),
        toml::Table::from_iter([("build-dir".into(), elsewhere.to_str().unwrap().into())]).into(),
    );
    private.0.write("cargo/config.toml", settings.to_string());
    std::os::unix::fs::symlink(real.join("registry"), home.join("registry")).unwrap();
    assert_eq!(private.run("return 1", &[("CARGO_HOME", home.to_str().unwrap())]).success(), "1\n");
    assert!(!elsewhere.exists());
}
