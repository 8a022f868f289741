//! Runs that end badly: nothing is lost in silence, and nothing is left behind.

use crate::{assert_error, json};
use a0_tests::{Outcome, Sandbox};
use std::io::{BufRead, BufReader, Read};
use std::os::unix::process::ExitStatusExt;
use std::process::Stdio;

const FAILING: &str = "input { n }\ncheck { that: true, msg: \"first\" }\nreturn 1 / (n ?? 1)";

#[test]
fn the_trace_and_the_evidence_are_whole_after_a_failed_run() {
    let sandbox = Sandbox::with_program(FAILING);
    let flags = ["run", "main.a0", "--argjson", "n", "0", "--trace", "trace", "--evidence", "evidence"];
    assert_error(&sandbox.a0(&flags).failure(4), "E_TYPE", "zero", "");
    assert_eq!(json(&sandbox.read("evidence").unwrap())[0]["msg"], "first");
    let last = json(sandbox.read("trace").unwrap().lines().last().unwrap());
    assert_eq!([&last["event"], &last["data"]["error"]], ["run_end", "E_TYPE"]);
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error_for_the_result_the_trace_and_the_evidence() {
    let sandbox = Sandbox::with_program(FAILING);
    for (words, what) in [
        (">/dev/full", "result"),
        ("--lines >/dev/full", "result"),
        ("--trace /dev/full >/dev/null", "trace"),
        ("--evidence /dev/full >/dev/null", "evidence"),
        ("--evidence main.a0/evidence", "evidence"),
    ] {
        let mut shell = sandbox.command("sh");
        shell.args(["-c", &format!(r#""$0" run main.a0 {words}"#)]).arg(a0_tests::a0());
        assert_error(&Outcome::of(&mut shell, "1\n").failure(4), "E_IO", what, "");
    }
}

#[test]
fn a_closed_stdout_ends_even_an_endless_stream_quietly() {
    let sandbox = Sandbox::with_program(FAILING);
    let mut shell = sandbox.command("sh");
    shell.args([
        "-c",
        r#"yes 4 2>/dev/null | { "$0" run main.a0 --lines; echo "exit $?" >status; } | head -n 1"#,
    ]);
    assert_eq!(Outcome::of(shell.arg(a0_tests::a0()), "").success(), "0.25\n");
    assert_eq!(sandbox.read("status").unwrap(), "exit 0\n");
}

#[test]
#[cfg(target_os = "linux")]
fn an_interrupt_ends_the_commands_whole_tree() {
    // The grandchild holds a pipe open, so the pipe's end shows that it has gone.
    let sandbox = Sandbox::with_program(
        r#"cap { sh.exec: true } return do sh.exec { cmd: "(echo started; exec sleep 3000) >pipe & wait", timeoutMs: 3000000 }"#,
    );
    assert!(sandbox.command("mkfifo").arg("pipe").status().unwrap().success());
    assert_eq!(sandbox.a0(&["build", "main.a0", "--allow", "sh.exec", "-o", "binary"]).success(), "");
    for (name, number) in [("INT", 2), ("TERM", 15)] {
        // A shell starts its background jobs, such as a test run, with interrupts ignored.
        let mut command = sandbox.command("env");
        let mut child = command.args(["--default-signal", "./binary"]).stdout(Stdio::null()).spawn().unwrap();
        let mut pipe = BufReader::new(std::fs::File::open(sandbox.path("pipe")).unwrap());
        assert_eq!(pipe.read_line(&mut String::new()).unwrap(), "started\n".len());
        let kill = format!("kill -{name} {}", child.id());
        assert!(sandbox.command("sh").args(["-c", &kill]).status().unwrap().success());
        assert_eq!(child.wait().unwrap().signal(), Some(number));
        let (sender, ended) = std::sync::mpsc::channel();
        std::thread::spawn(move || sender.send(pipe.read(&mut [0]).unwrap()));
        assert_eq!(ended.recv_timeout(std::time::Duration::from_mins(1)), Ok(0));
    }
}

#[test]
fn endless_recursion_is_refused_under_a_cap_on_memory() {
    let sandbox = Sandbox::with_program(
        "input { n }\nfn down { n } { return n == 0 ? 0 : 1 + down { n: n - 1 } }\nreturn down { n: n }",
    );
    assert_eq!(sandbox.a0(&["build", "main.a0", "-o", "binary"]).success(), "");
    let run = |depth: &str| {
        let script = r#"ulimit -d 2097152; ulimit -s 2048; ulimit -t 60; exec ./binary --argjson n "$0""#;
        Outcome::of(sandbox.command("sh").args(["-c", script, depth]), "")
    };
    assert_eq!(run("100000").success(), "100000\n");
    assert_error(&run("0.5").failure(4), "E_LIMIT", "recursion", "");
}

#[test]
fn a_log_never_overwrites_the_source_the_input_or_the_other_log() {
    let sandbox = Sandbox::with_program(FAILING);
    sandbox.write("data", "4\n");
    for (words, victim) in [
        ("--evidence ./main.a0", "the source"),
        ("--input data --evidence data", "the input"),
        ("--lines --input data --trace data", "the input"),
        #[cfg(target_os = "linux")]
        ("--lines --evidence data <data", "the input"),
        ("--trace log --evidence ./log", "--trace"),
    ] {
        let mut shell = sandbox.command("sh");
        shell.args(["-c", &format!(r#""$0" run main.a0 {words}"#)]).arg(a0_tests::a0());
        let message = Outcome::of(&mut shell, "").failure(1);
        assert!(message.contains(&format!("would overwrite the file of {victim}")), "{words}: {message}");
    }
    assert_eq!([sandbox.read("main.a0").unwrap(), sandbox.read("data").unwrap()], [FAILING, "4\n"]);
    assert_eq!(
        sandbox.a0(&["run", "main.a0", "--trace", "/dev/null", "--evidence", "/dev/null"]).success(),
        "1\n"
    );
}

#[test]
fn an_input_above_the_limit_is_refused_unread() {
    let sandbox = Sandbox::with_program(FAILING);
    std::fs::File::create(sandbox.path("data")).unwrap().set_len((1 << 30) + 1).unwrap();
    assert_error(&sandbox.a0(&["run", "main.a0", "--input", "data"]).failure(4), "E_LIMIT", "1 GiB", "");
}
