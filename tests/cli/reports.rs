//! `trace` and `policy`.

use crate::{assert_error, assert_has, json};
use a0_tests::Sandbox;
use serde_json::json;
use std::fs;

fn with_trace(events: &[(&str, &str, &str)]) -> Sandbox {
    let line = |&(ts, event, data): &(&str, &str, &str)| {
        format!("{}\r\n", json!({ "ts": ts, "runId": "r", "event": event, "data": json(data) }))
    };
    let sandbox = Sandbox::default();
    sandbox
        .write("t.jsonl", format!("\u{feff}{}not json\n\n[1]", events.iter().map(line).collect::<String>()));
    sandbox
}

#[test]
fn a_trace_is_summarised() {
    let sandbox = with_trace(&[
        ("2024-02-28T23:59:59.995Z", "run_start", "{}"),
        ("", "tool_start", r#"{"tool":"fs.read"}"#),
        ("", "tool_end", r#"{"outcome":"err"}"#),
        ("", "tool_start", r#"{"tool":"fs.read"}"#),
        ("", "tool_end", r#"{"outcome":"ok"}"#),
        ("", "evidence", r#"{"ok":false}"#),
        ("", "loop_start", "{}"),
        ("", "unheard_of", "{}"),
        ("", "budget_exceeded", "{}"),
        ("2024-02-29T00:00:00.005Z", "run_end", r#"{"error":"E_BUDGET"}"#),
    ]);
    let expected = json!({
        "runId": "r", "totalEvents": 9, "toolInvocations": 2, "toolsByName": { "fs.read": 2 },
        "evidenceCount": 1, "failures": 2, "budgetExceeded": 1, "startTime": "2024-02-28T23:59:59.995Z",
        "endTime": "2024-02-29T00:00:00.005Z", "durationMs": 10,
    });
    assert_eq!(json(&sandbox.a0(&["trace", "t.jsonl", "--json"]).success()), expected);
    let text = sandbox.a0(&["trace", "t.jsonl"]).success();
    assert_eq!(
        text.split_whitespace().collect::<Vec<_>>().join(" "),
        "Trace Summary Run ID: r Total events: 9 Tool invocations: 2 Tools used: fs.read: 2 \
         Evidence events: 1 Failures: 2 Budget exceeded: 1 Duration: 10ms Skipped lines: 3 (not trace events)"
    );
}

#[test]
fn a_run_that_ends_in_an_error_is_one_failure() {
    let sandbox = with_trace(&[("soon", "run_end", r#"{"error":"E_TYPE"}"#)]);
    let summary = json(&sandbox.a0(&["trace", "t.jsonl", "--json"]).success());
    assert_eq!((&summary["failures"], summary.get("durationMs")), (&json!(1), None));
}

#[test]
fn a_trace_holds_one_run() {
    let sandbox = with_trace(&[]);
    assert!(sandbox.a0(&["trace", "t.jsonl"]).failure(4).starts_with("error[E_TRACE]: "));
    let line = |run| json!({ "ts": "", "runId": run, "event": "run_start" });
    sandbox.write("t.jsonl", format!("{}\n{}", line("a"), line("b")));
    assert_error(&sandbox.a0(&["trace", "t.jsonl", "--json"]).failure(4), "E_TRACE", "multiple run IDs", "");
}

#[test]
fn the_first_policy_file_counts() {
    let sandbox = Sandbox::default();
    let shown = || json(&sandbox.a0(&["policy", "--json"]).success());
    let nothing = json!({ "version": 1, "allow": [], "deny": [], "limits": {} });
    assert_eq!(
        shown(),
        json!({ "source": "default", "path": null, "policy": nothing, "effectiveAllow": [] })
    );
    assert_eq!(sandbox.a0(&["policy"]).success().matches("(none)").count(), 5);

    fs::create_dir(sandbox.home().join(".a0")).unwrap();
    fs::write(sandbox.home().join(".a0/policy.json"), r#"{ "allow": ["http.get"] }"#).unwrap();
    assert_eq!((&shown()["source"], &shown()["effectiveAllow"]), (&json!("user"), &json!(["http.get"])));

    sandbox.write(
        ".a0policy.json",
        r#"{ "allow": ["sh.exec", "fs.read"], "deny": ["sh.exec"], "limits": { "n": 1 } }"#,
    );
    let rows = [
        "Effective A0 policy\n",
        "project\n",
        "fs.read, sh.exec\n",
        "Effective allow: fs.read\n",
        r#"{"n":1}"#,
    ];
    assert_has(&sandbox.a0(&["policy"]).success(), &rows);

    sandbox.write(".a0policy.json", "{");
    assert_error(&sandbox.a0(&["policy"]).failure(3), "E_POLICY", ".a0policy.json", "");
}
