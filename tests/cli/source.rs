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
