//! Grants, limits and recordings on a command line, and `a0 test`.

use crate::{assert_error, assert_has, json};
use a0_tests::{Outcome, Sandbox};

const READER: &str = "input { name }\ncap { fs.read: true }\nreturn call? fs.read { path: name }";

#[test]
fn allow_replaces_the_policy_and_a_wrong_grant_is_wrong_usage() {
    let sandbox = Sandbox::with_program(READER);
    sandbox.write("data/a", "text");
    sandbox.write(".a0policy.json", r#"{ "allow": ["fs.read"] }"#);
    let run = |flags: &[&str]| sandbox.a0(&[&["run", "main.a0", "--arg", "name", "data/a"], flags].concat());
    assert_eq!(run(&["--allow", "time,fs.read:data", "--allow=fs.read:other"]).success(), "\"text\"\n");
    assert_has(
        &run(&["--allow", "fs.read:other", "--unsafe-allow-all"]).failure(3),
        &["grant `fs.read:data/a`"],
    );
    assert_has(&run(&["--allow", "time"]).failure(3), &["--allow time,fs.read"]);
    for flags in
        [["--allow", "sh.exec:git"], ["--allow", "fs.read:"], ["--max-time", "5"], ["--max-memory", "lots"]]
    {
        assert_has(&run(&flags).failure(1), &[flags[0]]);
    }
}

#[test]
fn a_denial_names_the_flag_the_policy_file_and_scopes() {
    let sandbox = Sandbox::with_program(READER);
    let denial = |flags: &[&str]| {
        sandbox.a0(&[&["run", "main.a0", "--pretty", "--arg", "name", "a"], flags].concat()).failure(3)
    };
    assert_has(
        &denial(&[]),
        &["`--allow fs.read`", r#"{ "allow": ["fs.read"] } in `.a0policy.json`"#, "`fs.read:./data`"],
    );
    assert_has(
        &denial(&["--allow", "fs.read:b"]),
        &["grant `fs.read:a` with `--allow` or in the policy file"],
    );
    sandbox.write(".a0policy.json", r#"{ "allow": ["time"], "deny": ["fs.*"] }"#);
    assert_has(
        &denial(&[]),
        &[r#"take it out of "deny" and set "allow": ["time","fs.read"]"#, "with `--allow`"],
    );
}

#[test]
fn policy_shows_its_slips_only_as_text() {
    let sandbox = Sandbox::default();
    sandbox.write(
        ".a0policy.json",
        r#"{ "allow": ["fs.read:data", "sh.exec:git"], "deny": ["fs.wirte"], "alow": [] }"#,
    );
    assert_has(
        &sandbox.a0(&["policy"]).success(),
        &["\"sh.exec:git\" has a scope", "is `fs.write`", "is `allow`"],
    );
    let shown = json(&sandbox.a0(&["policy", "--json"]).success());
    assert_eq!(shown["effectiveAllow"], serde_json::json!(["fs.read:data"]));
}

#[test]
fn one_recording_serves_all_lines() {
    let sandbox = Sandbox::with_program(READER);
    sandbox.write("a", "1");
    sandbox.write("b", "2");
    let run = |flags: &[&str], input| {
        Outcome::of(
            &mut sandbox.a0_command(&[&["run", "main.a0", "--lines", "--raw"], flags].concat()),
            input,
        )
    };
    assert_eq!(run(&["--record", "tape", "--allow", "fs.read"], "\"a\"\n\"b\"").success(), "1\n2\n");
    sandbox.write("a", "changed");
    assert_eq!(run(&["--replay", "tape"], "\"a\"\n\"b\"").success(), "1\n2\n");
    let short = run(&["--replay", "tape"], "\"a\"");
    assert_eq!((short.exit, &json(&short.stderr)["code"]), (Some(4), &"E_REPLAY".into()));
    assert_has(&run(&["--replay", "tape", "--record", "tape"], "").failure(1), &["would overwrite"]);
    assert_has(&run(&["--replay", "tape", "--jobs", "2"], "").failure(1), &["--jobs 1"]);
    assert_error(&run(&["--replay", "missing"], "").failure(4), "E_IO", "`missing`", "");
}

#[test]
fn a_built_binary_keeps_limits_and_its_own_policy() {
    let sandbox = Sandbox::with_program(
        "input { times, item }\nreturn len { in: loop { in: [], times: times, as: \"all\" } {\n\
         return if { cond: item, then: append { in: all, value: [item, all] }, else: all } } }",
    );
    assert_eq!(sandbox.a0(&["build", "main.a0", "--allow", "fs.read:data"]).success(), "");
    let run = |flags: &[&str]| Outcome::of(sandbox.command(sandbox.path("main")).args(flags), "");
    assert_eq!(
        run(&["--argjson", "times", "3", "--arg", "item", "x", "--max-memory", "1M"]).success(),
        "3\n"
    );
    assert_error(
        &run(&["--argjson", "times", "1e15", "--max-time=20ms"]).failure(4),
        "E_BUDGET",
        "timeMs",
        "",
    );
    let hungry = run(&["--argjson", "times", "1e15", "--arg", "item", "x", "--max-memory", "1M"]);
    assert_error(&hungry.failure(4), "E_BUDGET", "maxMemoryBytes", "");
    assert_has(&run(&["--allow", "sh.exec"]).failure(1), &["built in"]);
}

#[test]
fn test_shows_why_each_test_failed() {
    let sandbox = Sandbox::default();
    sandbox.write("helper.a0", "return 1");
    assert_has(&sandbox.a0(&["test"]).failure(1), &["_test.a0"]);
    sandbox.write("a-b_test.a0", "return (");
    sandbox.write(
        "a/sum_test.a0",
        "cap { time: true }\ncall? log.write { message: \"one\\u0007\\u009b\" }\n\
         check { that: false, msg: \"first\", details: { got: call? time.now {} } }\nreturn check { that: 1 > 2 }",
    );
    sandbox.write("a/sum_test.replay.jsonl", r#"{"tool":"time.now","args":{},"result":42}"#);
    let outcome = sandbox.a0(&["test"]);
    assert_eq!((outcome.exit, outcome.stderr.as_str()), (Some(5), ""));
    assert!(outcome.stdout.starts_with("FAILED a-b_test.a0\n    error[E_PARSE]"), "{}", outcome.stdout);
    assert_has(
        &outcome.stdout,
        &[
            "FAILED a/sum_test.a0\n",
            "failed: first",
            r#"details: {"got":42}"#,
            "4 | return check { that: 1 > 2 }",
            r"log: one\u0007\u009b",
            "\n0 passed, 2 failed\n",
        ],
    );
}

#[test]
fn a_memory_limit_spares_the_input_and_binds_each_printed_line() {
    let sandbox = Sandbox::with_program("input { rows }\nreturn rows |> sum { by: row => len { in: row } }");
    sandbox.write("rows", "[[1],[2],[3]]\n".repeat(50_000));
    assert_eq!(
        sandbox.a0(&["run", "main.a0", "--slurp", "rows", "--max-memory", "512K"]).success(),
        "150000\n"
    );

    sandbox.write(
        "main.a0",
        "input { times }\nreturn loop { in: 1, times: times, as: \"x\" } { return [x, x] }",
    );
    let outcome =
        Outcome::of(&mut sandbox.a0_command(&["run", "main.a0", "--lines", "--max-memory", "1M"]), "28\n1");
    assert_eq!(outcome.stdout, "[1,1]\n");
    assert_error(&outcome.stderr, "E_BUDGET", "maxMemoryBytes", "");
}
