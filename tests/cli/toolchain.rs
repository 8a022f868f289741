//! Finding Rust, and the errors when that fails.

use crate::assert_error;
use a0_tests::{Outcome, Private, Sandbox, real_rustc};
use std::process::Command;

#[test]
fn a_hit_starts_no_toolchain_and_a_changed_one_is_a_miss() {
    let private = Private::warm();
    let log = private.0.path("log").display().to_string();
    let rustc = private.script("bin/rustc", &format!("echo >> '{log}'; exec '{}' \"$@\"", real_rustc()));
    assert_eq!(private.run("return 1", &[("RUSTC", &rustc)]).success(), "1\n");
    std::fs::remove_file(&log).unwrap();
    assert_eq!(private.run("return 1", &[("RUSTC", &rustc)]).success(), "1\n");
    assert_eq!(private.0.read("log"), None);
    assert_eq!(private.run("return 1", &[("PATH", "")]).success(), "1\n");

    // This one cannot compile, so a result could only come from the old one's binary.
    let newer =
        "case $* in -vV) printf 'host: new-host\\nrelease: 9.0.0';; *sysroot) echo /;; *) exit 1;; esac";
    _ = private.script("bin/rustc", newer);
    assert_error(&private.run("return 1", &[("RUSTC", &rustc)]).failure(4), "E_TOOLCHAIN", "new-host", "");
}

#[test]
fn missing_old_or_broken_rust() {
    let private = Private::default();
    let failure = |variable| private.run("return 1", &[variable]).failure(4);
    assert_error(&failure(("PATH", "")), "E_TOOLCHAIN", "`rustc` was not found", "rustup.rs");
    let old = private.script("old", "printf 'host: any\\nrelease: 1.70.0'");
    assert_error(&failure(("RUSTC", &old)), "E_TOOLCHAIN", "1.70.0", "rustup update");
    let broken = private.script("broken", "echo 'no default toolchain' >&2; exit 1");
    assert_error(&failure(("RUSTC", &broken)), "E_TOOLCHAIN", "no default toolchain", "install Rust");
    assert!(private.run("return x", &[("PATH", "")]).failure(2).contains("E_UNBOUND"));
}

#[test]
fn a_missing_or_unknown_target() {
    let sandbox = Sandbox::with_program("return 1");
    let failure = |target| sandbox.a0(&["build", "main.a0", "--target", target]).failure(4);
    let rare = "sparcv9-sun-solaris";
    assert_error(&failure(rare), "E_TOOLCHAIN", "not installed", &format!("rustup target add {rare}"));
    assert_error(&failure("linux"), "E_TOOLCHAIN", "no target named `linux`", "target-list");
    assert!(!sandbox.path("main").exists());
}

#[test]
fn no_network_on_the_first_run() {
    let private = Private::default();
    let stderr =
        private.run("return 1", &[("CARGO_HOME", "empty"), ("CARGO_NET_OFFLINE", "true")]).failure(4);
    assert_error(&stderr, "E_TOOLCHAIN", "cannot download", "network");
}

#[test]
fn another_linker_is_a_miss_and_a_missing_one_is_named() {
    let private = Private::warm();
    assert_eq!(private.run("return 1", &[]).success(), "1\n");
    let host = Outcome::of(Command::new("rustc").args(["--print", "host-tuple"]), "").success();
    private.0.write("cargo/config.toml", format!("target.{}.linker = \"no-such-cc\"", host.trim()));
    let stderr = private.run("return 1", &[("CARGO_HOME", "cargo")]).failure(4);
    assert_error(&stderr, "E_TOOLCHAIN", "no-such-cc", "needs a linker");
}

/// Runs `source` after the shell command `setup`.
fn run_after(private: &Private, setup: &str, source: &str) -> Outcome {
    let mut shell = private.0.command("sh");
    shell.args(["-c", &format!("{setup}; exec \"$0\" run -")]).arg(a0_tests::a0());
    Outcome::of(shell.env("A0_CACHE_DIR", private.shelf("").parent().unwrap()), source)
}

#[test]
#[cfg(target_os = "linux")]
fn a_short_program_compiles_under_a_limit_on_address_space() {
    assert_eq!(run_after(&Private::warm(), "ulimit -v 2000000", "return 6 * 7").success(), "42\n");
}

#[test]
fn rustc_gets_a_larger_stack_only_after_an_overflow() {
    let private = Private::warm();
    let (log, real) = (private.0.path("log").display().to_string(), real_rustc());
    let overflow =
        format!("echo \"[$RUST_MIN_STACK]\" >> '{log}'; [ -n \"$RUST_MIN_STACK\" ] || kill -SEGV $$");
    let rustc =
        private.script("wrapper", &format!("case $1 in *main.rs) {overflow};; esac\nexec '{real}' \"$@\""));
    let setup = format!("ulimit -c 0; unset RUST_MIN_STACK; export RUSTC='{rustc}'");
    assert_eq!(run_after(&private, &setup, "return 1").success(), "1\n");
    assert_eq!(private.0.read("log").unwrap(), "[]\n[67108864]\n");
}

#[test]
fn a_limit_on_cpu_time_is_named() {
    let private = Private::warm();
    let body = format!("case $1 in *main.rs) while :; do :; done;; esac\nexec '{}' \"$@\"", real_rustc());
    let rustc = private.script("wrapper", &body);
    for limit in ["ulimit -t 2", "ulimit -S -t 2"] {
        let stderr =
            run_after(&private, &format!("ulimit -c 0; {limit}; export RUSTC='{rustc}'"), "return 1")
                .failure(4);
        assert_error(&stderr, "E_TOOLCHAIN", "2 s of CPU time", "ulimit -t");
    }
}

/// The compiler, but for the version and the host that it claims while the file `changed` exists.
fn wrapper(private: &Private) -> String {
    let (changed, real) = (private.0.path("changed"), real_rustc());
    let claim = "printf 'host: new-host\\nrelease: 9.0.0'";
    let body =
        format!("[ \"$1\" = -vV ] && [ -e '{}' ] && exec {claim}\nexec '{real}' \"$@\"", changed.display());
    private.script("wrapper", &body)
}

#[test]
fn a_change_behind_a_wrapper_is_seen_before_the_next_compilation() {
    let private = Private::warm();
    let rustc = wrapper(&private);
    assert_eq!(private.run("return 1", &[("RUSTC", &rustc)]).success(), "1\n");
    private.0.write("changed", "");
    // Only a new runtime needs to know whether the target exists.
    let stderr = private.run("return 2", &[("RUSTC", &rustc)]).failure(4);
    assert_error(&stderr, "E_TOOLCHAIN", "no target named `new-host`", "");
}

#[test]
fn without_rust_a_binary_of_any_toolchain_serves() {
    let private = Private::warm();
    assert_eq!(private.run("return 1", &[]).success(), "1\n");
    private.0.write("changed", "");
    _ = private.run("return 1", &[("RUSTC", &wrapper(&private))]).failure(4);
    assert_eq!(private.run("return 1", &[]).success(), "1\n");
    assert_eq!(private.run("return 1", &[("PATH", "")]).success(), "1\n");
    assert_error(
        &private.run("return 2", &[("PATH", "")]).failure(4),
        "E_TOOLCHAIN",
        "not found",
        "rustup.rs",
    );
}

#[test]
fn webassembly_refuses_what_needs_a_system_before_it_compiles() {
    let sandbox = Sandbox::with_program(
        "cap { time: true }\nimport \"./files.a0\" as files\ncap { fs.read: true }\nreturn files.read { path: call? time.now {} }",
    );
    sandbox.write(
        "files.a0",
        "cap { fs.read: true }\nexport { read }\nfn read { path } { return call? fs.read { path: path } }",
    );
    let build = ["build", "main.a0", "--target", "wasm32-unknown-unknown"];
    let errors = a0_tests::json(&sandbox.a0(&build).failure(2));
    let found = errors
        .as_array()
        .unwrap()
        .iter()
        .map(|error| format!("{} {}", error["code"], error["span"]["startLine"]));
    assert_eq!(found.collect::<Vec<_>>(), ["\"E_TARGET\" 1", "\"E_TARGET\" 3"]);
    for flag in ["--traceable", "--allow=time"] {
        assert!(sandbox.a0(&[&build[..], &[flag]].concat()).failure(1).contains("no policy and no trace"));
    }
}
