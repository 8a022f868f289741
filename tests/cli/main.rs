//! The real `a0` command, as a user runs it.
#![cfg(unix)]

mod cache;
mod endings;
mod examples;
mod limits;
mod lines;
mod manual;
mod reports;
mod shipping;
mod source;
mod stored;
mod toolchain;
mod usage;

use serde_json::Value;

fn json(text: &str) -> Value {
    serde_json::from_str(text).unwrap_or_else(|error| panic!("{error}: {text}"))
}

/// Asserts that `text` has each of `parts`.
#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "{part:?} is not in:\n{text}");
    }
}

/// Asserts that stderr is one line of JSON with `code`, whose message and hint have those parts.
#[track_caller]
fn assert_error(stderr: &str, code: &str, message: &str, hint: &str) {
    assert_eq!(stderr.lines().count(), 1, "{stderr}");
    let error = json(stderr);
    assert_eq!(error["code"], code, "{stderr}");
    assert_has(error["message"].as_str().unwrap(), &[message]);
    assert_has(error["hint"].as_str().unwrap_or_default(), &[hint]);
}
