//! `Build` and `include_a0!` under Cargo.

use a0_tests::{Outcome, Sandbox, assert_has, cargo, root};
use std::fs;

const MAIN: &str = r#"
mod rules { include!(concat!(env!("OUT_DIR"), "/a0.rs")); }
a0_macros::include_a0!(mod single = "single.a0");

fn main() {
    let host = a0_runtime::Host::new();
    let results = [rules::a::x::run(&host), rules::b::x::run(&host), single::run(&host)];
    let modules = include_str!(concat!(env!("OUT_DIR"), "/a0.rs")).lines().filter_map(|line| line.strip_prefix("pub mod "));
    print!("{} {}", a0_runtime::Value::from(results.map(Result::unwrap)), modules.collect::<String>().replace(" {", ";"));
}
"#;

/// The tests share a target folder, so each needs a `name` of its own, or it could run another's binary.
fn project(name: &str) -> Sandbox {
    let sandbox = Sandbox::default();
    let path = |name: &str| toml::Value::from(root().join(name).display().to_string());
    // What Cargo watches does not depend on optimisation, and the wait does.
    let manifest = format!(
        "[package]\nname = '{name}'\nedition = '2024'\n\
         [dependencies]\na0-macros.path = {}\na0-runtime.path = {}\n\
         [build-dependencies]\na0-transpile = {{ path = {}, default-features = false }}\n\
         [profile]\ndev.debug = false\nrelease.opt-level = 0\n",
        path("a0-macros"),
        path("a0-runtime"),
        path("a0-transpile"),
    );
    sandbox.write("Cargo.toml", manifest);
    sandbox.write("Cargo.lock", fs::read(root().join("Cargo.lock")).unwrap());
    sandbox.write("build.rs", r#"fn main() -> Result<(), a0_transpile::Error> { a0_transpile::Build::new().dir("rules").compile() }"#);
    sandbox.write("src/main.rs", MAIN);
    for (file, number) in [("rules/a/x.a0", 1), ("rules/b/x.a0", 2), ("single.a0", 3)] {
        sandbox.write(file, format!("return {number}"));
    }
    sandbox
}

#[test]
fn a_change_to_a_program_rebuilds_and_no_other_does() {
    for profile in ["dev", "release"] {
        let sandbox = project("rebuilds");
        let run =
            || Outcome::of(cargo(&sandbox.path("")).args(["run", "--offline", "--profile", profile]), "");
        let expect = |printed: &str, rebuilt: bool| {
            let Outcome { stdout, stderr, .. } = run();
            assert_eq!((&*stdout, stderr.contains("Compiling rebuilds")), (printed, rebuilt), "{stderr}");
        };
        expect("[1,2,3] a;b;", true);
        sandbox.write("notes.txt", "");
        expect("[1,2,3] a;b;", false);
        sandbox.write("rules/b/x.a0", "return 4");
        expect("[1,4,3] a;b;", true);
        sandbox.write("single.a0", "return 5");
        expect("[1,4,5] a;b;", true);
        sandbox.write("rules/new.a0", "return 6");
        expect("[1,4,5] a;b;new;", true);
        fs::rename(sandbox.path("rules/new.a0"), sandbox.path("rules/old.a0")).unwrap();
        expect("[1,4,5] a;b;old;", true);
        fs::remove_file(sandbox.path("rules/old.a0")).unwrap();
        expect("[1,4,5] a;b;", true);

        let module = |file, number: u32| sandbox.write(file, format!("export {{ n }} let n = {number}"));
        module("lib/built.a0", 7);
        module("lib/included.a0", 8);
        sandbox.write("rules/a/x.a0", "import \"../../lib/built.a0\" as m return m.n");
        sandbox.write("single.a0", "import \"./lib/included.a0\" as m return m.n");
        expect("[7,4,8] a;b;", true);
        module("lib/unused.a0", 0);
        expect("[7,4,8] a;b;", false);
        module("lib/built.a0", 9);
        expect("[9,4,8] a;b;", true);
        module("lib/included.a0", 10);
        expect("[9,4,10] a;b;", true);

        sandbox.write("rules/a/x.a0", "let total = 1\nreturn totl");
        let stderr = run().failure(101);
        assert!(
            ["E_UNBOUND", "rules/a/x.a0:2:8", "return totl", "`total`"]
                .iter()
                .all(|part| stderr.contains(part)),
            "{stderr}"
        );
    }
}

#[test]
fn cargo_shows_the_warnings_of_a_folder_and_of_a_file() {
    let sandbox = project("warnings");
    sandbox.write("rules/a/x.a0", "let first = 1\nreturn 1");
    sandbox.write("single.a0", "let second = 1\nreturn 3");
    let Outcome { stdout, stderr, .. } = Outcome::of(cargo(&sandbox.path("")).args(["run", "--offline"]), "");
    assert!(stdout.starts_with("[1,2,3]"), "{stderr}");
    assert_has(&stderr, &["rules/a/x.a0:1:5: W_UNUSED: `first`", "W_UNUSED`: `second`", "single.a0:1:5"]);
}

#[test]
fn a_file_name_never_becomes_code_or_a_directive() {
    let sandbox = project("odd-names");
    let folder = "odd\ncargo::warning=heard \"*\\ }\u{202e}";
    let build = format!(
        r#"fn main() {{ a0_transpile::Build::new().dir("rules").dir({folder:?}).compile().unwrap() }}"#
    );
    sandbox.write("build.rs", build);
    sandbox.write(&format!("{folder}/\"); panic!(\".a0"), "return null.a");
    let main = "fn main() { print!(\"{}\", rules::panic::run(&a0_runtime::Host::new()).unwrap_err().span().unwrap().file) }";
    sandbox.write("src/main.rs", format!("{}\n{main}", MAIN.lines().nth(1).unwrap()));
    let outcome = Outcome::of(cargo(&sandbox.path("")).args(["run", "--offline"]), "");
    assert_eq!(outcome.stdout, format!("{folder}/\"); panic!(\".a0"), "{}", outcome.stderr);
    // The program's own warning names its file, on one line.
    let heard: Vec<&str> = outcome.stderr.lines().filter(|line| line.contains("heard")).collect();
    let is_text = |line: &str| line.contains(": odd cargo::warning=heard") && line.contains("W_MUST_FAIL");
    assert!(matches!(heard[..], [line] if is_text(line)), "{}", outcome.stderr);
}
