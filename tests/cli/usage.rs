//! Wrong usage, and the commands that need no program.

use crate::{assert_error, assert_has, json};
use a0_tests::{Outcome, Sandbox};

#[test]
fn an_unknown_command_is_named_and_nothing_else() {
    assert_eq!(Sandbox::default().a0(&["chek"]).failure(1), "Unknown command: chek\n");
}

#[test]
fn wrong_usage_exits_with_1_and_says_what_is_wrong() {
    let sandbox = Sandbox::with_program("return 1");
    let mistakes: [(&[&str], &str); 9] = [
        (&[], "Usage"),
        (&["run"], "<FILE>"),
        (&["run", "main.a0", "--compcat"], "--compact"),
        (&["run", "main.a0", "--jobs", "0"], "--jobs"),
        (&["run", "-", "--lines"], "stdin"),
        (&["build", "main.a0", "--allow", "fs.raed"], "fs.read"),
        (&["build", "main.a0", "-o", "./main.a0"], "source file"),
        (&["transpile", "main.a0", "--allow", "fs.read"], "--main"),
        (&["fmt", "-", "--write"], "needs a file"),
    ];
    for (arguments, part) in mistakes {
        assert_has(&sandbox.a0(arguments).failure(1), &[part]);
    }
    assert_eq!(sandbox.read("main.a0").unwrap(), "return 1");
}

#[test]
fn version_help_and_completions() {
    let sandbox = Sandbox::default();
    let version = sandbox.a0(&["--version"]).success();
    assert_eq!(version.trim().split('.').filter(|part| part.parse::<u32>().is_ok()).count(), 3);
    assert_has(&sandbox.a0(&["--help"]).success(), &["run", "build", "transpile", "completions"]);
    assert_has(&sandbox.a0(&["run", "--help"]).success(), &["--argjson <NAME> <JSON>"]);
    for shell in ["bash", "zsh", "fish"] {
        assert_has(&sandbox.a0(&["completions", shell]).success(), &["transpile", "unsafe-allow-all"]);
    }
}

#[test]
fn a_missing_file_is_e_io() {
    let sandbox = Sandbox::with_program("return 1");
    for command in ["run", "build", "transpile", "check"] {
        assert_error(&sandbox.a0(&[command, "main"]).failure(4), "E_IO", "`main`", "main.a0");
    }
    for command in ["fmt", "trace"] {
        assert!(sandbox.a0(&[command, "gone"]).failure(4).starts_with("error[E_IO]: "));
    }
}

#[test]
fn run_flags_may_stand_anywhere_and_look_like_anything() {
    let sandbox = Sandbox::with_program("input { a, b }\nreturn [a, b]");
    let arguments = ["run", "--arg", "a", "--no-optimize", "--compact", "main.a0", "--argjson", "b", "-1"];
    assert_eq!(json(&sandbox.a0(&arguments).success()), json(r#"["--no-optimize",-1]"#));
    let arguments = ["run", "--argjson", "a", "1", "--arg", "a", "main.a0", "--compact", "--", "main.a0"];
    assert_eq!(sandbox.a0(&arguments).success(), "[\"main.a0\",null]\n");
}

#[test]
fn a_closed_stdout_is_quiet_and_a_full_one_is_an_error() {
    let sandbox = Sandbox::with_program("return 1");
    for arguments in [&["help"][..], &["--help"], &["completions", "bash"], &["fmt", "main.a0"]] {
        let ((), closed) = std::io::pipe().map(|(reader, writer)| (drop(reader), writer)).unwrap();
        let output = sandbox.a0_command(arguments).stdout(closed).output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
    }
    if cfg!(target_os = "linux") {
        let mut shell = sandbox.command("sh");
        shell.args(["-c", r#""$0" check main.a0 > /dev/full"#]).arg(a0_tests::a0());
        assert_error(&Outcome::of(&mut shell, "").failure(4), "E_IO", "stdout", "");
    }
}

#[test]
fn a_forgotten_input_is_named() {
    let sandbox = Sandbox::with_program("input { a, event }\nreturn event.ms");
    assert_has(
        &sandbox.a0(&["run", "main.a0", "--arg", "a", "1"]).failure(4),
        &["the input `event` is null"],
    );
    assert!(!sandbox.a0(&["run", "main.a0", "--arg", "event", "1"]).failure(4).contains("the input"));
}
