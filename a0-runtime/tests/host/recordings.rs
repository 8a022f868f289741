//! Secrets, the log, and recording and replaying calls.

use crate::support::{ARGUMENTS, CALL, PLAIN, assert_fails, call_with, open_host, value};
use a0_runtime::__private::tools::{ENV_GET, LOG_WRITE, TIME_SLEEP};
use a0_runtime::__private::{Program, Result, Run, Tool, execute};
use a0_runtime::{Code, Host, Value};
use std::sync::Mutex;

const SECRET: &str = "s3cr\"et-token";
const SEND: Tool = Tool::host("mail.send", true);
const PROGRAM: Program =
    Program { capabilities: &["env.get", "mail.send"], host_tools: &["mail.send"], ..PLAIN };

fn world<'a>() -> Host<'a> {
    let variables = value!({ "TOKEN": SECRET, "LONGER": format!("{SECRET}-2"), "SHORT": "1234567", "OPEN": "no secret at all" });
    open_host()
        .tool("env.get", move |call: &Value| Ok(variables[call["name"].as_str().unwrap()].clone()))
        .tool("mail.send", |call: &Value| Err(format!("refused {}", call["text"].as_str().unwrap()).into()))
}

/// Reads four variables, and passes them to all that a run reports.
fn tell(run: &mut Run<'_>) -> Result<Value> {
    let mut words = Vec::new();
    for name in ["TOKEN", "LONGER", "SHORT", "OPEN"] {
        let word =
            run.call(&ENV_GET, &value!({ "name": name, "secret": name != "OPEN" }), CALL, ARGUMENTS)?;
        words.push(word.as_str().unwrap().to_owned());
    }
    let text = words.join("/");
    let record = value!({ "text": text, &words[0]: [[&words[0]]], "headers": { "COOKIE": format!("id={}", text.len()) } });
    run.call(&LOG_WRITE, &value!({ "message": text }), CALL, ARGUMENTS)?;
    run.check(true, &text.as_str().into(), &record, CALL)?;
    let error = run.call(&SEND, &record, CALL, ARGUMENTS).unwrap_err();
    run.catch(error)?;
    run.call(&SEND, &record, CALL, ARGUMENTS)
}

const HIDDEN: &str = "[env:TOKEN]/[env:LONGER]/1234567/no secret at all";

#[test]
fn a_secret_is_hidden_in_all_that_a_run_reports() {
    let heard: [Mutex<String>; 4] = Default::default();
    let note = |index: usize| {
        let heard = &heard[index];
        move |entry: &Value| *heard.lock().unwrap() += &entry.to_string()
    };
    let host = world().on_trace(note(0)).on_record(note(1)).on_evidence(note(2)).on_log(note(3));
    let error = execute(&host, &PROGRAM, tell).unwrap_err();
    let texts = heard.each_ref().map(|text| text.lock().unwrap().clone());
    for text in texts.iter().chain([&format!("{error:?}")]) {
        assert!(text.contains(HIDDEN) && !text.contains("s3cr"), "{text}");
    }
    assert!(texts[..2].iter().all(|text| text.contains(r#""COOKIE":"[masked]""#)));
    assert!(!texts[1].contains("log.write"));
}

#[test]
fn the_trace_of_a_program_without_secrets_keeps_its_headers() {
    let trace = Mutex::new(String::new());
    let host = world().on_trace(|event: &Value| *trace.lock().unwrap() += &event.to_string());
    call_with(&host, &SEND, &value!({ "text": "", "headers": { "Authorization": "as given" } })).unwrap_err();
    assert!(trace.lock().unwrap().contains("as given"));
}

#[test]
fn a_recording_replays_without_grants_tools_or_secrets() {
    let (recording, log) = (Mutex::new(String::new()), Mutex::new(Vec::new()));
    let host =
        world().on_record(|call: &Value| recording.lock().unwrap().extend([&call.to_string(), "\r\n\r\n"]));
    let first = execute(&host, &PROGRAM, tell).unwrap_err();
    let host = Host::new()
        .replay(&recording.lock().unwrap())
        .unwrap()
        .on_log(|entry: &Value| log.lock().unwrap().push(entry.clone()));
    for _ in 0..2 {
        assert_eq!(format!("{:?}", execute(&host, &PROGRAM, tell).unwrap_err()), format!("{first:?}"));
    }
    assert_eq!(*log.lock().unwrap(), [value!({ "message": HIDDEN }), value!({ "message": HIDDEN })]);
}

#[test]
fn a_replay_shows_the_difference_and_cannot_be_caught() {
    let host =
        Host::new().replay(r#"{"tool":"mail.send","args":{"to":["a","b"],"n":null},"result":1}"#).unwrap();
    let send = |arguments: Value| {
        execute(&host, &PLAIN, |run| {
            run.call(&SEND, &arguments, CALL, ARGUMENTS).or_else(|error| run.catch(error))
        })
    };
    assert_eq!(
        send(Value::from_iter([("n", f64::NAN.into()), ("to", value!(["a", "b"]))])).unwrap(),
        value!(1)
    );
    assert_fails(
        send(value!({ "to": ["a", "c"], "n": null })),
        Code::Replay,
        r#"`args.to[1]` is "c", and was "b""#,
    );
    assert_fails(send(value!({ "to": ["a", "b"] })), Code::Replay, "`args.n` is absent, and was null");
    assert_fails(
        call_with(&host, &TIME_SLEEP, &value!({ "ms": 1 })),
        Code::Replay,
        "the recording calls `mail.send`",
    );
    assert_fails(execute(&host, &PLAIN, |_| Ok(Value::NULL)), Code::Replay, "has 1 more");
    assert_fails(
        call_with(&Host::new().replay("").unwrap(), &SEND, &value!({})),
        Code::Replay,
        "no more calls",
    );
}

#[test]
fn a_replay_does_not_sleep_and_raises_what_was_written_down() {
    let replay = |line: &str| call_with(&Host::new().replay(line)?, &TIME_SLEEP, &value!({ "ms": 1e12 }));
    let start = r#"{"tool":"time.sleep","args":{"ms":1e12}"#;
    assert_eq!(replay(&format!(r#"{start},"result":null}}"#)).unwrap(), Value::NULL);
    assert_fails(replay(&format!(r#"{start},"error":"woken"}}"#)), Code::Tool, "woken");
    assert_fails(
        replay(&format!(r#"{start},"error":{{"code":"E_CAP_DENIED","message":"no"}}}}"#)),
        Code::CapabilityDenied,
        "no",
    );
    for line in [&format!("\n{start}"), &format!("\n{start}}}"), "\n[]"] {
        assert_fails(replay(line), Code::Replay, "line 2 of the recording");
    }
}

#[test]
fn a_name_in_the_tools_header_stays_the_hosts() {
    const OWN: Tool = Tool::host("env.get", false);
    let program = Program { capabilities: &["env.get"], host_tools: &["env.get"], ..PLAIN };
    let run = |host: &Host<'_>| {
        execute(host, &program, |run| run.call(&OWN, &value!({ "key": 1 }), CALL, ARGUMENTS))
    };
    assert_eq!(run(&Host::new().tool("env.get", |call: &Value| Ok(call["key"].clone()))).unwrap(), value!(1));
    assert_eq!(run(&open_host()).unwrap_err().span().unwrap().start_line, 1);
    let host = Host::new().tool("env.get", |_: &Value| Ok(Value::NULL));
    assert_fails(call_with(&host, &ENV_GET, &value!({ "name": "A" })), Code::CapabilityDenied, "env.get");
}

#[test]
fn a_recording_masks_the_cookies_that_a_server_sets() {
    let recording = Mutex::new(String::new());
    let host = Host::new()
        .tool("mail.send", |_: &Value| Ok(value!({ "headers": { "Set-Cookie": "id=7f3a", "age": "1" } })))
        .on_record(|line: &Value| *recording.lock().unwrap() += &line.to_string());
    assert_eq!(call_with(&host, &SEND, &value!({})).unwrap()["headers"]["Set-Cookie"], value!("id=7f3a"));
    assert!(recording.lock().unwrap().contains(r#"{"Set-Cookie":"[masked]","age":"1"}"#));
}
