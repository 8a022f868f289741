//! Compares what a run did with what its case expects.
//!
//! JSON is handled as text, because the order of keys and the spelling of numbers count.

use crate::{Case, Outcome, Sandbox};
use serde::Deserialize;
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;
use std::fmt::{self, Debug};

/// All that went against `case`.
pub fn faults(case: &Case, outcome: &Outcome, sandbox: &Sandbox) -> Vec<String> {
    if outcome.exit != Some(case.exit) {
        return vec![format!(
            "exit: expected {}, got {:?}; stderr: {:.600}",
            case.exit, outcome.exit, outcome.stderr
        )];
    }
    let mut faults = Faults::default();
    faults.of_stdout(case, &outcome.stdout);
    let readable = faults.of_stderr(case, &outcome.stderr).and_then(|()| faults.of_files(case, sandbox));
    if let Err(error) = readable {
        faults.0.push(format!("output of the wrong form ({error}); stderr: {:.600}", outcome.stderr));
    }
    faults.0
}

#[derive(Default)]
struct Faults(Vec<String>);

impl Faults {
    fn differ<T: Debug + PartialEq + ?Sized>(&mut self, what: &str, actual: &T, expected: &T) {
        if actual != expected {
            let (actual, expected) = (format!("{actual:?}"), format!("{expected:?}"));
            self.0.push(format!("{what}: expected {expected:.600}, got {actual:.600}"));
        }
    }

    fn of_stdout(&mut self, case: &Case, stdout: &str) {
        if let Some(value) = &case.value {
            self.differ("value", &compact(stdout), &compact(value));
            self.differ("layout", stdout, &indented(stdout));
        } else {
            self.differ("stdout", stdout, &case.stdout);
        }
    }

    fn of_stderr(&mut self, case: &Case, stderr: &str) -> serde_json::Result<()> {
        if let Some(expected) = &case.error {
            let actual = serde_json::from_str::<Error>(stderr)?.line();
            if !begins(&actual, expected) {
                self.differ("error", &actual, expected);
            }
        }
        if let Some(expected) = &case.diagnostics {
            let actual = diagnostic_lines(&serde_json::from_str::<Vec<Error>>(stderr)?);
            if actual.len() != expected.len() || !actual.iter().zip(expected).all(|(a, b)| begins(a, b)) {
                self.differ("diagnostics", &actual, expected);
            }
        }
        if case.error.is_none() && case.diagnostics.is_none() && case.stderr_has.is_none() {
            let said: String =
                stderr.split_inclusive('\n').filter(|line| !line.starts_with("warning: ")).collect();
            self.differ("stderr", &*said, "");
        }
        let lacking = case.stderr_has.iter().flatten().filter(|text| !stderr.contains(*text));
        self.0.extend(lacking.map(|text| format!("stderr lacks {text:?}: {stderr:.600}")));
        Ok(())
    }

    fn of_files(&mut self, case: &Case, sandbox: &Sandbox) -> serde_json::Result<()> {
        if let Some(expected) = &case.evidence {
            let actual = sandbox.read("evidence.json").unwrap_or_default();
            self.differ("evidence", &compact(&actual), &compact(expected));
        }
        if let Some(expected) = &case.trace {
            let text = sandbox.read("trace.jsonl").unwrap_or_default();
            let lines = text.lines().map(|line| serde_json::from_str(line).map(Event::line));
            let actual: Vec<String> = lines.collect::<Result<_, _>>()?;
            let first = actual.iter().zip(expected).take_while(|(a, b)| a == b).count();
            self.differ(&format!("trace from event {first}"), &actual[first..], &expected[first..]);
        }
        for (name, text) in &case.written {
            self.differ(name, &sandbox.read(name).as_ref(), &Some(text));
        }
        let present = case.absent.iter().filter(|name| sandbox.path(name).exists());
        self.0.extend(present.map(|name| format!("{name} exists")));
        Ok(())
    }
}

/// An expectation may stop after the code, or after the span.
fn begins(actual: &str, expected: &str) -> bool {
    actual.strip_prefix(expected).is_some_and(|rest| rest.is_empty() || rest.starts_with(' '))
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Span {
    start_line: u32,
    start_col: u32,
    end_line: u32,
    end_col: u32,
}

fn place(span: Option<&Span>) -> String {
    span.map_or("-".into(), |span| {
        format!("{}:{}-{}:{}", span.start_line, span.start_col, span.end_line, span.end_col)
    })
}

#[derive(Deserialize)]
struct Error {
    code: String,
    span: Option<Span>,
    details: Option<Box<RawValue>>,
}

impl Error {
    /// `CODE SPAN DETAILS`.
    fn line(&self) -> String {
        let details = self.details.as_ref().map(|details| format!(" {}", compact(details.get())));
        format!("{} {}{}", self.code, place(self.span.as_ref()), details.unwrap_or_default())
    }
}

/// `CODE LINE:COL`, sorted. For bad syntax, only the first one's code and line.
fn diagnostic_lines(errors: &[Error]) -> Vec<String> {
    if let [Error { code, span: Some(span), .. }, ..] = errors
        && matches!(code.as_str(), "E_LEX" | "E_PARSE")
    {
        return vec![format!("{code} {}", span.start_line)];
    }
    let line = |error: &Error| match &error.span {
        Some(span) => format!("{} {}:{}", error.code, span.start_line, span.start_col),
        None => error.code.clone(),
    };
    let mut lines: Vec<String> = errors.iter().map(line).collect();
    lines.sort();
    lines
}

#[derive(Deserialize)]
struct Event {
    #[serde(rename = "event")]
    name: String,
    span: Option<Span>,
    #[serde(default)]
    data: Fields,
}

impl Event {
    /// `EVENT SPAN DATA`, without times and wording.
    fn line(self) -> String {
        let varies = |key: &str| {
            matches!(key, "durationMs" | "message") || (key, &*self.name) == ("error", "tool_end")
        };
        let kept = self.data.0.iter().filter(|(key, _)| !varies(key));
        let fields: Vec<String> =
            kept.map(|(key, value)| format!("{key:?}:{}", compact(value.get()))).collect();
        let data = if fields.is_empty() { String::new() } else { format!(" {{{}}}", fields.join(",")) };
        format!("{} {}{data}", self.name, place(self.span.as_ref()))
    }
}

/// The fields of an object, in order.
#[derive(Default)]
struct Fields(Vec<(String, Box<RawValue>)>);

impl<'de> Deserialize<'de> for Fields {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

impl<'de> Visitor<'de> for Fields {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(field) = map.next_entry()? {
            self.0.push(field);
        }
        Ok(self)
    }
}

/// Each character of JSON text, and whether it is outside every string.
fn scan(json: &str) -> impl Iterator<Item = (char, bool)> {
    let (mut in_string, mut escaped) = (false, false);
    json.chars().map(move |character| {
        in_string ^= character == '"' && !escaped;
        escaped = in_string && character == '\\' && !escaped;
        (character, !in_string)
    })
}

/// JSON text without its white space.
#[must_use]
pub fn compact(json: &str) -> String {
    let kept = scan(json).filter(|(character, outside)| !(*outside && character.is_whitespace()));
    kept.map(|(character, _)| character).collect()
}

/// JSON text as `a0 run` prints it.
pub fn indented(json: &str) -> String {
    let (json, mut text, mut depth) = (compact(json), String::new(), 0_usize);
    let line = |depth| format!("\n{}", "  ".repeat(depth));
    let mut characters = scan(&json).peekable();
    while let Some((character, outside)) = characters.next() {
        if outside && matches!(character, ']' | '}') {
            depth = depth.saturating_sub(1);
            text += &line(depth);
        }
        text.push(character);
        match character {
            _ if !outside => {}
            '[' | '{' => {
                if let Some((closer, _)) = characters.next_if(|(next, _)| matches!(next, ']' | '}')) {
                    text.push(closer);
                } else {
                    depth += 1;
                    text += &line(depth);
                }
            }
            ',' => text += &line(depth),
            ':' => text.push(' '),
            _ => {}
        }
    }
    text + "\n"
}

#[cfg(test)]
mod tests {
    use super::*;

    fn count(case: &str, exit: i32, stdout: &str, stderr: &str) -> usize {
        let outcome = Outcome { exit: Some(exit), stdout: stdout.into(), stderr: stderr.into() };
        faults(&toml::from_str(case).unwrap(), &outcome, &Sandbox::with_program("x")).len()
    }

    #[test]
    fn a_value_must_match_in_order_spelling_and_layout() {
        let case = r#"value = '{"a \"[":[],"b":1}'"#;
        assert_eq!(count(case, 0, "{\n  \"a \\\"[\": [],\n  \"b\": 1\n}\n", ""), 0);
        assert_eq!(count(case, 0, "{\n  \"b\": 1,\n  \"a \\\"[\": []\n}\n", ""), 1);
        assert_eq!(count(case, 0, "{\n  \"a \\\"[\": [],\n  \"b\": 1.0\n}\n", ""), 1);
        assert_eq!(count(case, 0, "{\"a \\\"[\":[],\"b\":1}\n", ""), 1);
    }

    #[test]
    fn every_other_field_can_fail() {
        let error = r#"{"code":"E_FN","span":{"startLine":1,"startCol":2,"endLine":3,"endCol":45}}"#;
        assert_eq!(count("error = 'E_FN 1:2-3:45'", 0, "", error), 0);
        assert_eq!(count("error = 'E_FN 1:2-3:4'", 0, "", error), 1);
        assert_eq!(count("diagnostics = ['E_FN 1:2']", 0, "", &format!("[{error}]")), 0);
        assert_eq!(count("diagnostics = ['E_FN 1:3']", 0, "", &format!("[{error}]")), 1);
        assert_eq!(count("", 0, "", "noise"), 1);
        for case in [
            "exit = 4",
            "stderr_has = ['x']",
            "evidence = '[]'",
            "trace = ['x']",
            "written.a = ''",
            "absent = ['main.a0']",
        ] {
            assert_eq!(count(case, 0, "", ""), 1, "{case}");
        }
    }
}
