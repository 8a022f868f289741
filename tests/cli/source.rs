//! `check` and `fmt`.

use crate::{assert_has, json};
use a0_tests::{Outcome, Sandbox};

#[test]
fn check_has_three_ways_to_say_yes() {
    let sandbox = Sandbox::with_program("return 1");
    assert_eq!(sandbox.a0(&["check", "main.a0"]).success(), "[]\n");
    assert_eq!(sandbox.a0(&["check", "main.a0", "--pretty"]).success(), "No errors found.\n");
    assert_eq!(sandbox.a0(&["check", "main.a0", "--stable-json"]).success(), "{\"ok\":true,\"errors\":[]}\n");
}

#[test]
fn warnings_are_for_readers_and_keep_the_exit_code() {
    let sandbox = Sandbox::with_program("let unused = 1\nreturn 2");
    assert_eq!(sandbox.a0(&["check", "main.a0"]).success(), "[]\n");
    let pretty = sandbox.a0(&["check", "main.a0", "--pretty"]);
    assert_eq!(pretty.exit, Some(0));
    assert_has(&pretty.stderr, &["warning[W_UNUSED]", "main.a0:1:"]);
}

#[test]
fn source_errors_name_the_file_as_it_was_typed() {
    let sandbox = Sandbox::with_program("let total = 1\nreturn totl");
    for command in ["check", "run", "build", "transpile"] {
        assert_eq!(json(&sandbox.a0(&[command, "./main.a0"]).failure(2))[0]["span"]["file"], "./main.a0");
    }
    let pretty = sandbox.a0(&["run", "main.a0", "--pretty"]).failure(2);
    assert_has(&pretty, &["error[E_UNBOUND]: ", "main.a0:2:8", "return totl", "^^^^", "`total`"]);
    assert!(!pretty.contains('\x1b'));
    let piped = Outcome::of(&mut sandbox.a0_command(&["check", "-"]), "return x").failure(2);
    assert_eq!(json(&piped)[0]["span"]["file"], "-");
}

#[test]
fn debug_parse_lists_tokens() {
    let sandbox = Sandbox::with_program("let x = )");
    for command in ["check", "run"] {
        assert_has(&sandbox.a0(&[command, "main.a0", "--debug-parse"]).failure(2), &["but found: "]);
        assert!(!sandbox.a0(&[command, "main.a0"]).failure(2).contains("but found: "));
    }
}

#[test]
fn fmt_checks_and_writes() {
    let sandbox = Sandbox::with_program("return   [ x ] # why");
    assert_has(&sandbox.a0(&["fmt", "main.a0", "--check"]).failure(1), &["main.a0"]);
    assert_eq!(sandbox.read("main.a0").unwrap(), "return   [ x ] # why");
    assert_eq!(sandbox.a0(&["fmt", "main.a0", "--write"]).success(), "");
    assert_eq!(sandbox.read("main.a0").unwrap(), "return [x] # why\n");
    assert_eq!(sandbox.a0(&["fmt", "main.a0", "--check"]).success(), "");
}

#[test]
fn fmt_leaves_bad_syntax_alone() {
    let sandbox = Sandbox::with_program("return [1");
    assert!(sandbox.a0(&["fmt", "main.a0", "--write"]).failure(2).starts_with("error[E_PARSE]: "));
    assert_eq!(sandbox.read("main.a0").unwrap(), "return [1");
}

#[test]
fn fmt_keeps_the_old_file_when_the_new_one_does_not_fit() {
    let source = format!("return   \"{}\"", "x".repeat(100_000));
    let sandbox = Sandbox::with_program(&source);
    let mut shell = sandbox.command("sh");
    shell.args(["-c", r#"trap '' XFSZ; ulimit -f 8; exec "$0" fmt --write main.a0"#]).arg(a0_tests::a0());
    assert!(Outcome::of(&mut shell, "").failure(4).starts_with("error[E_IO]: "));
    assert_eq!(sandbox.read("main.a0").unwrap(), source);
    assert_eq!(sandbox.path("").read_dir().unwrap().count(), 1);
}

/// `CODE FILE` for each item of a JSON list of errors.
fn listed(stderr: &str) -> Vec<String> {
    let text = |value: &serde_json::Value| value.as_str().unwrap().to_owned();
    let errors = json(stderr).as_array().unwrap().clone();
    errors.iter().map(|error| text(&error["code"]) + " " + &text(&error["span"]["file"])).collect()
}

#[test]
fn strict_makes_warnings_errors() {
    let sandbox = Sandbox::with_program("input { xs }\nreturn sort { in: xs, descending: true }");
    for flags in [&[][..], &["--stable-json"]] {
        let stderr = sandbox.a0(&[&["check", "--strict", "main.a0"], flags].concat()).failure(2);
        assert_eq!(listed(&stderr), ["W_UNKNOWN_ARG main.a0"]);
    }
    let pretty = sandbox.a0(&["check", "--strict", "--pretty", "main.a0"]).failure(2);
    assert!(pretty.starts_with("error[W_UNKNOWN_ARG]: "), "{pretty}");
    assert_eq!(Sandbox::with_program("return 1").a0(&["check", "--strict", "main.a0"]).success(), "[]\n");
}

#[test]
fn copies_names_an_update_and_the_later_use_that_makes_it_copy() {
    let program = |next: &str| {
        Sandbox::with_program(&format!(
            "input {{ keys }}\nfn step {{ s, key }} {{\n  let next = put {{ in: s.now, path: key, value: 1 }}\n  \
             return {next}\n}}\nreturn reduce {{ in: keys, fn: \"step\", init: {{ now: {{}}, old: {{}} }} }}"
        ))
    };
    let (copying, check) =
        (program("{ now: next, old: s.now }"), ["check", "--strict", "--copies", "main.a0"]);
    assert_eq!(copying.a0(&["check", "--strict", "main.a0"]).success(), "[]\n");
    let warnings = json(&copying.a0(&check).failure(2));
    let lines: Vec<_> =
        warnings.as_array().unwrap().iter().map(|warning| &warning["span"]["startLine"]).collect();
    assert_eq!(lines, [3, 4]);
    assert_eq!(program("{ now: next, old: s.old }").a0(&check).success(), "[]\n");
}

#[test]
fn values_that_grow_in_a_loop_are_updated_in_place() {
    for name in
        ["alias", "append", "computed", "grid", "groups", "merge", "pair", "put", "refusal", "remove", "swap"]
    {
        let path = format!("{}/../benches/sets/growth/{name}.a0", env!("CARGO_MANIFEST_DIR"));
        assert_eq!(Sandbox::default().a0(&["check", "--strict", "--copies", &path]).success(), "[]\n");
    }
}

fn tree() -> Sandbox {
    let sandbox = Sandbox::with_program("return 1\n");
    for (name, source) in [
        ("rules/a.a0", "return [1"),
        ("rules/deep/b.a0", "return   x"),
        ("rules/unused.a0", "let x = 1\nreturn 2\n"),
        ("rules/.hidden/c.a0", "?"),
        ("rules/notes.txt", "?"),
    ] {
        sandbox.write(name, source);
    }
    std::os::unix::fs::symlink("..", sandbox.path("rules/deep/back")).unwrap();
    sandbox
}

#[test]
fn check_takes_files_and_folders_and_gives_one_list() {
    let sandbox = tree();
    let stderr = sandbox.a0(&["check", "main.a0", "rules/", "rules/a.a0", "--strict"]).failure(2);
    assert_eq!(
        listed(&stderr),
        ["E_PARSE rules/a.a0", "E_UNBOUND rules/deep/b.a0", "W_UNUSED rules/unused.a0"]
    );
    assert_eq!(sandbox.a0(&["check", "main.a0", "rules/unused.a0"]).success(), "[]\n");
    assert_eq!(json(&sandbox.a0(&["check", "main.a0", "missing"]).failure(4))["code"], "E_IO");
}

#[test]
fn fmt_takes_files_and_folders_and_goes_on_past_a_bad_one() {
    let sandbox = tree();
    let stderr = sandbox.a0(&["fmt", "--check", "main.a0", "rules/deep/b.a0"]).failure(1);
    assert!(stderr.contains("b.a0") && !stderr.contains("main.a0"), "{stderr}");
    assert_has(&sandbox.a0(&["fmt", "--write", "rules", "main.a0"]).failure(2), &["rules/a.a0:1:"]);
    assert_eq!(sandbox.read("rules/deep/b.a0").unwrap(), "return x\n");
    assert_eq!(sandbox.a0(&["fmt", "main.a0", "rules/deep/b.a0"]).success(), "return 1\nreturn x\n");
}

#[test]
fn a_script_runs_by_either_form_of_its_first_line() {
    let sandbox = Sandbox::default();
    for (name, line) in [("greet.a0", "a0"), ("greet", "-S a0 run")] {
        sandbox.write("text", format!("#!/usr/bin/env {line}\ninput {{ name }}\nreturn name"));
        let mut shell = sandbox.command("sh");
        shell.args(["-c", r#"install text "$1" && PATH=${0%/*}:$PATH "./$1" --arg name Ada --raw"#]);
        assert_eq!(Outcome::of(shell.arg(a0_tests::a0()).arg(name), "").success(), "Ada\n");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_run_from_the_cache_warns_on_a_terminal_and_nowhere_else() {
    let sandbox = Sandbox::with_program("let unused = 1\nreturn 2");
    assert_eq!(sandbox.a0(&["run", "main.a0"]).success(), "2\n");
    let command = sandbox.a0_command(&["run", "main.a0"]);
    let (printed, shown) = a0_tests::on_terminal(command, |child| child.wait_with_output().unwrap().stdout);
    assert_eq!((&printed[..], shown.matches("W_UNUSED").count()), (&b"2\n"[..], 1));
}
