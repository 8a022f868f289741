//! `--max-time` and `--max-memory` over the reading of input and the writing of results.

use crate::json;
use a0_tests::{Outcome, Sandbox};

/// Runs a command of the shell, in which `$0` is `a0`.
fn shell(sandbox: &Sandbox, command: &str) -> Outcome {
    Outcome::of(sandbox.command("sh").args(["-c", command]).arg(a0_tests::a0()), "")
}

#[track_caller]
fn assert_exceeds(outcome: Outcome, budget: &str) {
    let error = json(&outcome.failure(4));
    assert_eq!(
        (error["code"].as_str(), error["details"]["budget"].as_str()),
        (Some("E_BUDGET"), Some(budget)),
        "{error}"
    );
}

const STREAMED: &str = "input { rows }\nreturn len { in: rows }";
const WHOLE: &str = "input { rows }\nreturn len { in: reverse { in: rows } }";

#[test]
fn time_ends_an_input_that_stalls_or_never_ends() {
    for (source, flags) in [(STREAMED, "--slurp"), (WHOLE, "--slurp"), (WHOLE, "--input -")] {
        let sandbox = Sandbox::with_program(source);
        let run = format!(r#""$0" run main.a0 {flags} --max-time 200ms"#);
        // The shell holds the pipe open, and never writes to it.
        assert_exceeds(shell(&sandbox, &format!("mkfifo pipe; exec 3<>pipe; {run} <pipe")), "timeMs");
        let blank_lines = "while echo; do sleep 0.01; done 2>/dev/null";
        assert_exceeds(shell(&sandbox, &format!("{blank_lines} | {run}")), "timeMs");
    }
    let sandbox = Sandbox::with_program(STREAMED);
    assert_exceeds(
        shell(&sandbox, r#"mkfifo pipe; "$0" run main.a0 --slurp --max-time 200ms pipe"#),
        "timeMs",
    );
}

#[test]
fn memory_ends_an_input_that_inflates_and_spares_one_that_streams() {
    let (whole, streamed) = (Sandbox::with_program(WHOLE), Sandbox::with_program(STREAMED));
    let rows = r#"yes "\"$(printf '%01000d' 0)\"" | head -n 40000 | gzip >rows.gz"#;
    let one_row = r#"{ printf '"'; head -c 40000000 /dev/zero | tr '\0' x; echo '"'; } | gzip >row.gz"#;
    let run = |sandbox, make, flags| {
        shell(sandbox, &format!(r#"{make}; "$0" run main.a0 --max-memory 1M {flags}"#))
    };
    assert_exceeds(run(&whole, rows, "--slurp rows.gz"), "maxMemoryBytes");
    assert_eq!(run(&streamed, rows, "--slurp rows.gz").success(), "40000\n");
    assert_exceeds(run(&streamed, one_row, "--slurp row.gz"), "maxMemoryBytes");
    assert_exceeds(run(&whole, one_row, "--input row.gz"), "maxMemoryBytes");
    // A file may take twenty times its size.
    assert_eq!(run(&whole, "gunzip rows.gz", "--slurp rows").success(), "40000\n");
}

#[test]
fn either_budget_ends_a_value_that_could_never_be_printed() {
    let source = r#"input { way }
let v = loop { in: [1], times: 60, as: "s" } { return [s, s] }
return if (way == "log") { call? log.write { message: "m", data: v }  return 1 }
  else if (way == "details") { assert { that: false, details: { v: v } }  return 1 }
  else { return v }"#;
    let sandbox = Sandbox::with_program(source);
    for way in ["result", "log", "details"] {
        let run = |budget, limit| sandbox.a0(&["run", "main.a0", "--arg", "way", way, budget, limit]);
        assert_exceeds(run("--max-time", "200ms"), "timeMs");
        assert_exceeds(run("--max-memory", "1M"), "maxMemoryBytes");
    }
}
