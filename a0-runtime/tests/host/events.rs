//! Evidence, the trace, and the tools of a host.

use crate::support::{ARGUMENTS, CALL, PLAIN, call_with, value};
use a0_runtime::__private::{At, Program, Tool, execute};
use a0_runtime::{Code, Error, Host, Value};
use std::sync::Mutex;

const SPAN: &str = r#"{"file":"test.a0","startLine":2,"startCol":1,"endLine":2,"endCol":30}"#;

#[test]
fn hosts_and_errors_cross_threads() {
    fn shareable<T: Send + Sync>(value: T) -> T {
        value
    }
    let error: Error =
        shareable(call_with(&shareable(Host::new()), &Tool::host("x", false), &value!({})).unwrap_err());
    assert_eq!(error.exit_code(), 3);
}

#[test]
fn failed_evidence_keeps_the_value() {
    let heard = Mutex::new(Vec::new());
    let host = Host::new().on_evidence(|evidence| heard.lock().unwrap().push(evidence.clone()));
    let result = execute(&host, &PLAIN, |run| {
        run.check(true, &value!(5), &value!([1]), CALL)?;
        let error = run.assert(false, &value!("boom"), &value!({ "n": 1 }), CALL).unwrap_err();
        run.catch(error)
    });
    let error = result.unwrap_err();
    assert_eq!((error.code(), error.exit_code()), (Code::Check, 5));
    assert_eq!(error.evidence(), *heard.lock().unwrap());
    assert_eq!(
        error.evidence()[0].to_string(),
        format!(r#"{{"kind":"check","ok":true,"msg":"","span":{SPAN}}}"#)
    );
    let evidence =
        format!(r#"{{"kind":"assert","ok":false,"msg":"boom","span":{SPAN},"details":{{"n":1}}}}"#);
    assert_eq!(
        error.value().unwrap().to_string(),
        format!(
            r#"{{"code":"E_ASSERT","message":"`assert` failed: boom","details":{{"evidence":{evidence}}}}}"#
        )
    );
}

#[test]
fn a_tool_may_fail_with_any_error() {
    let host = Host::new().tool("to.int", |arguments: &Value| {
        Ok(arguments["text"].as_str().ok_or("no text")?.parse::<i64>()?.into())
    });
    let convert = |arguments| call_with(&host, &Tool::host("to.int", false), &arguments);
    assert_eq!(convert(value!({ "text": "7" })).unwrap(), value!(7));
    let error = convert(value!({})).unwrap_err();
    assert_eq!(error.to_string(), "E_TOOL: `to.int` failed: no text at test.a0:2:1");
    assert_eq!(error.details(), Some(&value!({ "tool": "to.int" })));
}

#[test]
fn the_trace_tells_the_whole_run() {
    let events = Mutex::new(Vec::new());
    let host = Host::new()
        .tool("mail.send", |_: &Value| Err("no route".into()))
        .on_trace(|event| events.lock().unwrap().push(event.clone()));
    let program =
        Program { capabilities: &["mail.send"], budget: &[("maxIterations", 0)], has_budget: true, ..PLAIN };
    for _ in 0..2 {
        let result = execute(&host, &program, |run| {
            run.trace("stmt_start", CALL, &Value::NULL)?;
            run.call(&Tool::host("mail.send", true), &value!({ "to": null }), CALL, ARGUMENTS).unwrap_err();
            run.iterate().at([3, 1, 3, 9]).map(Value::from).or_else(|error| run.catch(error))?;
            run.iterate().at([4, 1, 4, 9]).map(Value::from)
        });
        assert_eq!(result.unwrap_err().code(), Code::Budget);
    }
    let events = events.lock().unwrap();
    let summary = |event: &Value| {
        let fields = event["data"].as_record().into_iter().flat_map(a0_runtime::Record::iter);
        let data: Value = fields.filter(|(key, _)| !matches!(*key, "durationMs" | "message")).collect();
        format!("{} {} {data}", event["event"].as_str().unwrap(), event["span"]["startLine"])
    };
    assert_eq!(
        events[..7].iter().map(summary).collect::<Vec<_>>(),
        [
            r#"run_start 1 {"file":"test.a0","capabilities":["mail.send"],"budget":{"maxIterations":0}}"#,
            "stmt_start 2 {}",
            r#"tool_start 2 {"tool":"mail.send","args":{"to":null},"mode":"effect"}"#,
            r#"tool_end 2 {"tool":"mail.send","outcome":"err","error":"`mail.send` failed: no route"}"#,
            r#"budget_exceeded 3 {"budget":"maxIterations","limit":0,"actual":1}"#,
            r#"budget_exceeded 4 {"budget":"maxIterations","limit":0,"actual":2}"#,
            r#"run_end 1 {"error":"E_BUDGET"}"#,
        ]
    );
    assert!(events[1].get("data").is_none());
    let id = events[0]["runId"].as_str().unwrap();
    assert_eq!(id.split('-').map(str::len).collect::<Vec<_>>(), [8, 4, 4, 4, 12]);
    assert_eq!(events[6]["runId"].as_str(), Some(id));
    assert_ne!(events[7]["runId"].as_str(), Some(id));
}
