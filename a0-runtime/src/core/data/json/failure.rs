//! Why a text could not be read.

use crate::error::{Code, Error};
use crate::limits::{self, Exceeded};
use std::fmt;

/// A mistake in JSON text. It reads as "at line 2, column 6: expected a value, but found `}`".
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Syntax {
    /// The line, from 1.
    pub line: usize,
    /// The column, in characters from 1.
    pub column: usize,
    /// What was expected and found there.
    pub problem: String,
    /// Whether all is well up to the end of the text, so that more text might mend it.
    pub is_at_end: bool,
}

impl fmt::Display for Syntax {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "at line {}, column {}: {}", self.line, self.column, self.problem)
    }
}

/// Why reading ended.
#[derive(Clone, Debug)]
pub enum Failure {
    /// The text is not JSON. Which code that gets depends on where the text came from.
    Syntax(Box<Syntax>),
    /// A limit or the time budget was passed.
    Refused(Error),
}

impl Failure {
    /// The error to raise, which for a mistake in the text is what `describe` makes of it.
    #[cold]
    pub fn into_error(self, describe: impl FnOnce(Syntax) -> Error) -> Error {
        match self {
            Self::Syntax(syntax) => describe(*syntax),
            Self::Refused(error) => error,
        }
    }

    #[cold]
    pub(super) fn too_deep() -> Self {
        Error::new(Code::Limit, format!("JSON may be nested at most {} levels deep", limits::NESTING)).into()
    }

    /// `text` has something else at the byte `at` than what `expected` describes.
    #[cold]
    pub(super) fn expected(text: &str, at: usize, expected: &str) -> Self {
        let (before, rest) = text.split_at(text.floor_char_boundary(at));
        let advice = advice(before, rest).map(|advice| format!(" ({advice})")).unwrap_or_default();
        Self::syntax(text, before.len(), format!("expected {expected}, but found {}{advice}", found(rest)))
    }

    /// `text` has this `problem` at the byte `at`, where a character starts.
    #[cold]
    pub(super) fn syntax(text: &str, at: usize, problem: String) -> Self {
        let before = &text[..at];
        let line_start = before.rfind('\n').map_or(0, |end| end + 1);
        Self::Syntax(Box::new(Syntax {
            line: 1 + memchr::memchr_iter(b'\n', before.as_bytes()).count(),
            column: 1 + before[line_start..].chars().count(),
            problem,
            is_at_end: at == text.len(),
        }))
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Refused(error)
    }
}

impl From<Exceeded> for Failure {
    fn from(exceeded: Exceeded) -> Self {
        Self::Refused(exceeded.into())
    }
}

fn found(rest: &str) -> String {
    match rest.chars().next() {
        None => "the end of the text".into(),
        Some('\n' | '\r') => "a line end".into(),
        Some(first) if first.is_ascii_alphabetic() => {
            format!("`{}`", rest.chars().take_while(char::is_ascii_alphanumeric).take(20).collect::<String>())
        }
        Some(first) if first.is_ascii_graphic() || first.is_alphanumeric() => format!("`{first}`"),
        Some(first) => format!("the character U+{:04X}", u32::from(first)),
    }
}

fn advice(before: &str, rest: &str) -> Option<&'static str> {
    let starts = |options: &[&str]| options.iter().any(|option| rest.starts_with(option));
    if starts(&["]", "}"]) && before.trim_end().ends_with(',') {
        Some("JSON allows no comma after the last item")
    } else if starts(&["'", "“", "‘"]) {
        Some("JSON strings take straight double quotes")
    } else if starts(&["//", "/*", "#"]) {
        Some("JSON has no comments")
    } else if starts(&["True", "False", "None", "NaN", "Infinity", "undefined"]) {
        Some("the only words of JSON are `true`, `false` and `null`")
    } else {
        None
    }
}
