//! Checks on what a command printed.

use serde_json::Value;

/// The value of a text that must be JSON.
#[must_use]
pub fn json(text: &str) -> Value {
    serde_json::from_str(text).unwrap_or_else(|error| panic!("{error}: {text}"))
}

/// Asserts that `text` has each of `parts`.
#[track_caller]
pub fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "{part:?} is not in:\n{text}");
    }
}

/// Asserts that stderr is one line of JSON with `code`, whose message and hint have those parts.
#[track_caller]
pub fn assert_error(stderr: &str, code: &str, message: &str, hint: &str) {
    assert_eq!(stderr.lines().count(), 1, "{stderr}");
    let error = json(stderr);
    assert_eq!(error["code"], code, "{stderr}");
    assert_has(error["message"].as_str().unwrap(), &[message]);
    assert_has(error["hint"].as_str().unwrap_or_default(), &[hint]);
}
