//! `build` and `transpile`.

use crate::{assert_error, assert_has, json};
use a0_tests::{Outcome, Sandbox, link_runtime, scratch};
use std::collections::BTreeSet;
use std::fs;

const READER: &str = "cap { fs.read: true }\ninput { path }\nreturn call? fs.read { path: path }";

fn build(sandbox: &Sandbox, flags: &[&str]) {
    assert_eq!(sandbox.a0(&[&["build", "main.a0"], flags].concat()).success(), "");
}

/// Runs a binary with an empty environment.
pub fn run_alone(sandbox: &Sandbox, binary: &str, arguments: &[&str]) -> Outcome {
    Outcome::of(sandbox.command(sandbox.path(binary)).env_clear().args(arguments), "")
}

fn holds(sandbox: &Sandbox, binary: &str, text: &str) -> bool {
    fs::read(sandbox.path(binary)).unwrap().windows(text.len()).any(|window| window == text.as_bytes())
}

#[test]
fn a_constant_is_a_small_binary_that_needs_nothing() {
    let sandbox = Sandbox::with_program("return 42");
    build(&sandbox, &[]);
    fs::remove_file(sandbox.path("main.a0")).unwrap();
    assert_eq!(run_alone(&sandbox, "main", &[]).success(), "42\n");
    assert!(sandbox.path("main").metadata().unwrap().len() < 1 << 20);
    assert!(!holds(&sandbox, "main", scratch("cache").to_str().unwrap()));
    assert_has(&run_alone(&sandbox, "main", &["--trace", "t"]).failure(1), &["--traceable"]);
}

#[test]
fn a_baked_policy_replaces_the_files_and_the_flag() {
    let sandbox = Sandbox::with_program(READER);
    sandbox.write("note", "hello");
    build(&sandbox, &["-o", "allowed", "--allow", "fs.read,sh.exec"]);
    build(&sandbox, &["-o", "closed", "--allow", ""]);
    assert_eq!(run_alone(&sandbox, "allowed", &["--arg", "path", "note", "--raw"]).success(), "hello\n");
    assert_has(&run_alone(&sandbox, "allowed", &["--help"]).success(), &["path", "fs.read"]);
    sandbox.write(".a0policy.json", r#"{ "allow": ["fs.read"] }"#);
    let denied = run_alone(&sandbox, "closed", &["--arg", "path", "note", "--unsafe-allow-all"]).failure(3);
    assert_eq!(json(&denied)["code"], "E_CAP_DENIED");
}

#[test]
fn the_command_and_a_binary_list_the_same_run_flags() {
    let flags = |help: String| -> BTreeSet<String> {
        let firsts = help.lines().filter_map(|line| line.split_whitespace().next());
        firsts.filter(|word| word.starts_with("--")).map(Into::into).collect()
    };
    let sandbox = Sandbox::with_program("return 42");
    build(&sandbox, &["--traceable"]);
    let mut of_binary = flags(run_alone(&sandbox, "main", &["--help"]).success());
    of_binary.extend(["--debug-parse".into(), "--no-optimize".into()]);
    assert_eq!(flags(sandbox.a0(&["run", "--help"]).success()), of_binary);
}

#[test]
fn a_traceable_binary_traces_as_run_does() {
    let sandbox = Sandbox::with_program("return for { in: [1, 2], as: \"x\" } { return x }");
    build(&sandbox, &["--traceable"]);
    let built = run_alone(&sandbox, "main", &["--trace", "built.jsonl"]).success();
    assert_eq!(sandbox.a0(&["run", "main.a0", "--trace", "run.jsonl"]).success(), built);
    for trace in ["built.jsonl", "run.jsonl"] {
        assert_eq!(json(&sandbox.a0(&["trace", trace, "--json"]).success())["totalEvents"], 10);
    }
}

#[test]
fn transpile_writes_a_module_and_with_main_a_program() {
    let sandbox = Sandbox::with_program("input { n }\nreturn n * 2");
    let module = sandbox.a0(&["transpile", sandbox.path("main.a0").to_str().unwrap()]).success();
    assert!(module.contains("pub fn run(") && !module.contains("fn main"));
    assert_eq!(module, sandbox.a0(&["transpile", "main.a0"]).success());

    assert_eq!(sandbox.a0(&["transpile", "main.a0", "--main", "-o", "double.rs"]).success(), "");
    let mut rustc = sandbox.command("rustc");
    assert_eq!(Outcome::of(link_runtime(rustc.args(["double.rs", "--edition=2021"])), "").success(), "");
    assert_eq!(run_alone(&sandbox, "double", &["--argjson", "n", "21"]).success(), "42\n");
}

#[test]
fn a_project_never_replaces_another() {
    let sandbox = Sandbox::with_program("return 1");
    sandbox.write("src/main.rs", "mine");
    let stderr = sandbox.a0(&["transpile", "main.a0", "--project", "."]).failure(4);
    assert_error(&stderr, "E_IO", "src/main.rs", "empty folder");
    assert_eq!((sandbox.read("src/main.rs").unwrap(), sandbox.read("Cargo.toml")), ("mine".into(), None));
}
