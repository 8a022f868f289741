//! `--lines`, and files as other programs save them.

use crate::{assert_has, json};
use a0_tests::{Outcome, Sandbox};
use std::fmt::Write as _;
use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

fn sandbox() -> Sandbox {
    Sandbox::with_program(
        "input { event }\nreturn loop { in: event.id, times: event.work ?? 0, as: \"id\" } { return id * 1 }",
    )
}

fn run(input: impl AsRef<[u8]>, jobs: &str) -> Outcome {
    Outcome::of(&mut sandbox().a0_command(&["run", "main.a0", "--lines", "--jobs", jobs]), input)
}

/// The text as Windows, editors and spreadsheets may save it.
fn savings(text: &str) -> Vec<Vec<u8>> {
    let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    vec![
        text.trim_end().into(),
        format!("\n{}", text.replace('\n', "\n \n")).into(),
        windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        windows.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        windows.into(),
    ]
}

#[test]
fn results_keep_the_order_of_lines_that_take_unequal_times() {
    let (mut input, mut expected) = (String::new(), String::new());
    for id in 0..50_000 {
        _ = writeln!(input, r#"{{"id":{id},"work":{}}}"#, if id % 997 == 0 { 500_000 } else { 0 });
        _ = writeln!(expected, "{id}");
    }
    for jobs in ["1", "2", "7"] {
        assert!(run(&input, jobs).success() == expected, "{jobs}");
    }
}

#[test]
fn each_result_comes_before_the_next_line_is_written() {
    let sandbox = sandbox();
    let mut command = sandbox.a0_command(&["run", "main.a0", "--lines", "--jobs", "2"]);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut stdin, stdout) = (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()));
    let (sender, results) = mpsc::channel();
    thread::spawn(move || stdout.lines().try_for_each(|line| sender.send(line.unwrap())));
    for id in 0..40 {
        // The start of the next line must not hold this one back.
        write!(stdin, "{}\"id\":{id}}}\n{{", if id == 0 { "{" } else { "" }).unwrap();
        assert_eq!(results.recv_timeout(Duration::from_mins(15)), Ok(id.to_string()));
    }
    stdin.write_all(b"}").unwrap();
    drop(stdin);
    assert_eq!((results.recv().unwrap().as_str(), child.wait().unwrap().code()), ("null", Some(0)));
}

#[test]
fn a_bad_line_is_numbered_and_no_good_one_is_lost() {
    let outcome =
        run(b"{\"id\":1}\n\n{\"id\":\n7\n{\"id\":\"caf\xe9\"}\n{\"id\":2,\"unread\":[1,]}\n{\"id\":3}", "2");
    assert_eq!((outcome.exit, outcome.stdout.as_str()), (Some(4), "1\n3\n"));
    let errors: Vec<_> = outcome
        .stderr
        .lines()
        .map(json)
        .map(|error| format!("{} {}", error["line"], error["code"]))
        .collect();
    assert_eq!(errors, [r#"3 "E_IO""#, r#"4 "E_PATH""#, r#"5 "E_IO""#, r#"6 "E_IO""#]);
    assert_has(&outcome.stderr, &["not UTF-8"]);
}

#[test]
fn lines_are_read_however_they_were_saved() {
    for input in savings("{\"id\":\"é😀\"}\n{\"id\":2}\n") {
        assert_eq!(run(input, "2").success(), "\"é😀\"\n2\n");
    }
}

#[test]
fn so_are_source_policy_input_and_data() {
    let texts = [
        (
            "main.a0",
            "input { a }\ncap { fs.read: true } # é\nreturn [\"é\", a, parse.json { in: call? fs.read { path: \"data\" } }]\n",
        ),
        (".a0policy.json", "{\n\"allow\": [\"fs.read\"]\n}\n"),
        ("input", "[\n\"😀\"]\n"),
        ("data", "[\n\"ü\"]\n"),
    ];
    for way in 0..savings("").len() {
        let sandbox = Sandbox::default();
        for (name, text) in texts {
            sandbox.write(name, &savings(text)[way]);
        }
        let result = sandbox.a0(&["run", "main.a0", "--input", "input", "--compact"]).success();
        assert_eq!(result, "[\"é\",[\"😀\"],[\"ü\"]]\n");
    }
}

#[test]
fn input_that_is_not_json_lines_gets_a_hint_that_names_the_cause() {
    assert_has(&run("{}\r{}\n", "1").failure(4), &["a CR alone ends no line where others end with LF"]);
    assert_has(&run("[\n]\n", "1").failure(4), &["leave out `--lines`"]);
}
