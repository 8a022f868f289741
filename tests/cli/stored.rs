//! Files that a release wrote or read. Every later one must treat them alike.

use crate::json;
use a0_tests::{Outcome, Sandbox, compact};
use serde_json::{Value, json};

const TRACE: &str = include_str!("stored/trace.jsonl");

#[test]
fn stored_source_and_policy_give_the_stored_evidence_and_trace() {
    let sandbox = Sandbox::default();
    sandbox.write("source.a0", include_str!("stored/source.a0"));
    sandbox.write(".a0policy.json", include_str!("stored/policy.json"));
    let result = sandbox.a0(&["run", "source.a0", "--evidence", "evidence", "--trace", "trace"]).success();
    assert_eq!(compact(&result), r#"{"greeting":"hi!","empty":true}"#);
    assert_eq!(sandbox.read("evidence").unwrap(), include_str!("stored/evidence.json"));
    assert_eq!(timeless(&sandbox.read("trace").unwrap()), timeless(TRACE));
    assert_eq!(json(&sandbox.a0(&["policy", "--json"]).success())["effectiveAllow"], json!(["fs.read"]));
}

#[test]
fn a_stored_trace_is_summarised() {
    let sandbox = Sandbox::default();
    sandbox.write("trace", TRACE);
    let summary = json(&sandbox.a0(&["trace", "trace", "--json"]).success());
    assert_eq!(summary["totalEvents"], TRACE.lines().count());
    assert_eq!((&summary["toolsByName"], &summary["evidenceCount"]), (&json!({ "fs.exists": 1 }), &json!(1)));
}

#[test]
fn a_stored_recording_is_replayed_and_written_alike() {
    const RECORDING: &str = include_str!("stored/recording.jsonl");
    let sandbox = Sandbox::with_program(include_str!("stored/recorded.a0"));
    sandbox.write("stored", RECORDING);
    let expected = r#"["hé","E_CAP_DENIED",null]"#;
    assert_eq!(compact(&sandbox.a0(&["run", "main.a0", "--replay", "stored"]).success()), expected);
    let mut command = sandbox.a0_command(&[
        "run",
        "main.a0",
        "--record",
        "new",
        "--allow",
        "env.get:TOKEN,http.request,time",
    ]);
    assert_eq!(compact(&Outcome::of(command.env("TOKEN", "a long secret"), "").success()), expected);
    assert_eq!(sandbox.read("new").unwrap(), RECORDING);
}

/// The events, with what differs from run to run blanked.
fn timeless(trace: &str) -> Vec<Value> {
    let blank = |mut event: Value| {
        for pointer in ["/ts", "/runId", "/data/durationMs"] {
            event.pointer_mut(pointer).map(Value::take);
        }
        event
    };
    trace.lines().map(json).map(blank).collect()
}
