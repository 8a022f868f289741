//! Binaries and projects, with the runtime optimised as users have it.

use a0_tests::{Outcome, Private, Sandbox, root, scratch};
use std::fs;

#[test]
fn a_warm_cache_has_every_group_and_a_binary_only_what_it_can_use() {
    assert_eq!(Sandbox::default().a0(&["cache", "warm"]).success(), "");
    let private = Private::warm();
    for group in fs::read_dir(root().join("a0-runtime/src/groups")).unwrap().map(|entry| entry.unwrap()) {
        let library = format!("liba0_group_{}.rlib", group.file_name().display());
        let is_compiled = private.entries("runtimes").iter().any(|runtime| runtime.join(&library).exists());
        assert_eq!(is_compiled, group.path().is_dir(), "{library}");
    }

    let build = |name, allow, source| {
        let mut command = private.a0(&["build", "-", "-o", name, "--allow", allow]);
        assert_eq!(Outcome::of(&mut command, source).success(), "");
        fs::read(private.0.path(name)).unwrap()
    };
    let binaries = [
        build(
            "fetcher",
            "http.get",
            "cap { http.get: true }\nreturn (call? http.get { url: \"data:,hi\" }).body",
        ),
        build(
            "reader",
            "fs.read",
            "cap { fs.read: true }\ninput { path }\nreturn call? fs.read { path: path }",
        ),
        build("constant", "", "return 1"),
    ];
    assert_eq!(
        Outcome::of(private.0.command(private.0.path("fetcher")).env_clear(), "").success(),
        "\"hi\"\n"
    );
    for (sign, expected) in [
        ("getaddrinfo", [true, false, false]),
        ("rustls", [true, false, false]),
        ("is compressed with bzip2", [false, true, false]),
        ("this binary has its policy built in; build", [true, true, false]),
    ] {
        let holds = |binary: &Vec<u8>| binary.windows(sign.len()).any(|window| window == sign.as_bytes());
        assert_eq!(binaries.each_ref().map(holds), expected, "{sign}");
    }
    assert!(private.entries("builds").is_empty(), "Cargo ran again");
}

#[test]
fn a_project_builds_with_cargo_alone() {
    let sandbox = Sandbox::with_program("return 1");
    let export = || sandbox.a0(&["transpile", "main.a0", "--project", "my project"]).success();
    assert_eq!(export(), "");
    sandbox.write("main.a0", "return [6 * 7]");
    assert_eq!(export(), "");
    let mut cargo = sandbox.command(env!("CARGO"));
    cargo.args(["run", "--quiet", "--", "--compact"]).current_dir(sandbox.path("my project"));
    assert_eq!(Outcome::of(cargo.env("CARGO_TARGET_DIR", scratch("project")), "").stdout, "[42]\n");
}
