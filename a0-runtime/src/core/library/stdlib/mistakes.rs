//! Errors for an argument of the right kind that a function cannot use.

use crate::error::Error;
use crate::secrets::Secrets;
use crate::value::{NumberText, Value, View};
use std::fmt::Display;

/// A user's text for a message: in quotes, and cut short if it is long. Secrets are hidden first, since nothing
/// would find them once they are cut or escaped.
#[cold]
#[must_use]
pub fn quoted(text: &str) -> String {
    let shown = text.floor_char_boundary(60);
    let start =
        Secrets::current().map_or_else(|| text[..shown].into(), |secrets| secrets.hide_parts(text, shown));
    format!("{}{}", Value::text(&start), if shown < text.len() { "…" } else { "" })
}

/// What is wrong with `text`, unless that could show a secret: a parser's words may quote any piece of its input.
#[cold]
#[must_use]
pub fn discreet<'a>(text: &str, problem: &'a dyn Display) -> &'a dyn Display {
    let is_secret = Secrets::current().is_some_and(|secrets| secrets.are_shown_by(text));
    if is_secret { &"[left out, as it could show a secret]" } else { problem }
}

/// `E_FN` for an argument that is not what `expected` describes. It shows a number or a string.
#[cold]
#[must_use]
pub fn unsuitable(function: &str, parameter: &str, expected: &str, found: &Value) -> Error {
    let found = match found.view() {
        View::Number(number) => NumberText::default().format(number).to_owned(),
        View::String(text) => quoted(text),
        _ => found.kind().described(),
    };
    Error::function(function, format_args!("needs {expected} as `{parameter}`, but got {found}"))
}

/// A text that a function is reading.
#[derive(Clone, Copy, Debug)]
pub struct Reading<'a> {
    /// The function's name.
    pub function: &'a str,
    /// What the text should be, such as "a number".
    pub what: &'a str,
    /// All of the text.
    pub text: &'a str,
}

impl Reading<'_> {
    /// `E_FN` for a `problem` that has no single place.
    #[cold]
    #[must_use]
    pub fn mistake(self, problem: &dyn Display) -> Error {
        self.mistake_in("", problem)
    }

    fn mistake_in(self, place: &str, problem: &dyn Display) -> Error {
        let Self { function, what, text } = self;
        let problem = discreet(text, problem);
        Error::function(function, format_args!("cannot read {} as {what}: {place}{problem}", quoted(text)))
    }

    /// `E_FN` for a `problem` at the byte `at`.
    #[cold]
    #[must_use]
    pub fn mistake_at(self, at: usize, problem: &dyn Display) -> Error {
        let before = &self.text[..self.text.floor_char_boundary(at)];
        let column = 1 + before.rsplit('\n').next().unwrap_or_default().chars().count();
        if !self.text.contains('\n') {
            return self.mistake_in(&format!("at column {column}, "), problem);
        }
        let line = 1 + memchr::memchr_iter(b'\n', before.as_bytes()).count();
        self.mistake_in(&format!("at line {line}, column {column}, "), problem)
    }

    /// `E_FN` for something else at the byte `at` than what `expected` describes.
    #[cold]
    #[must_use]
    pub fn expected(self, at: usize, expected: &str) -> Error {
        let found = self.text[self.text.floor_char_boundary(at)..].chars().next();
        let found = found.map_or_else(|| "the end".into(), |found| quoted(found.encode_utf8(&mut [0; 4])));
        self.mistake_at(at, &format_args!("expected {expected}, but found {found}"))
    }
}
