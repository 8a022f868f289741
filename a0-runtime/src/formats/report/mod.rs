//! The one renderer for errors and warnings, about source and about runs.

mod excerpt;

use crate::error::{Error, Site, span_value};
use crate::value::Value;
use std::fmt::Write as _;
use std::io::IsTerminal as _;

/// Whether a report stops the program.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Severity {
    /// It does.
    #[default]
    Error,
    /// It does not.
    Warning,
}

/// How reports are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// One line of JSON.
    Json,
    /// For a reader, without escape sequences.
    Plain,
    /// For a reader at a terminal.
    Colour,
}

impl Style {
    /// The style for stderr, given the flags `--pretty` and `--json`.
    #[must_use]
    pub fn for_stderr(pretty: bool, json: bool) -> Self {
        let terminal = std::io::stderr().is_terminal();
        let variable = |name| std::env::var_os(name).unwrap_or_default();
        if json || !(pretty || terminal) {
            Self::Json
        } else if terminal && variable("NO_COLOR").is_empty() && variable("TERM") != "dumb" {
            Self::Colour
        } else {
            Self::Plain
        }
    }
}

/// An error or a warning, ready to be written.
#[derive(Clone, Copy, Debug, Default)]
pub struct Report<'a> {
    /// An error by default.
    pub severity: Severity,
    /// Such as `E_PARSE`.
    pub code: &'a str,
    /// What is wrong.
    pub message: &'a str,
    /// The file as it was typed, and the stretch of it.
    pub span: Option<(&'a str, Site)>,
    /// The fix.
    pub hint: Option<&'a str>,
    /// The record that `catch` sees.
    pub details: Option<&'a Value>,
    /// The line of input that the run was for, under `--lines`.
    pub line: Option<u64>,
    /// The file of that line.
    pub file: Option<&'a str>,
}

impl<'a> From<&'a Error> for Report<'a> {
    fn from(error: &'a Error) -> Self {
        Self {
            code: error.code().as_str(),
            message: error.message(),
            span: error.span().map(|span| (span.file.as_str(), span.site())),
            hint: error.hint(),
            details: error.details(),
            ..Self::default()
        }
    }
}

impl Report<'_> {
    /// `{ code, message, span?, hint?, details?, line?, file? }`, which prints as one line. Source errors
    /// are a list of these.
    #[must_use]
    pub fn to_value(&self) -> Value {
        let fields = [
            ("code", Some(self.code.into())),
            ("message", Some(self.message.into())),
            ("span", self.span.map(|(file, site)| span_value(file, site))),
            ("hint", self.hint.map(Value::from)),
            ("details", self.details.cloned()),
            ("line", self.line.map(Value::from)),
            ("file", self.file.map(Value::from)),
        ];
        fields.into_iter().filter_map(|(key, value)| Some((key, value?))).collect()
    }

    /// The report for a reader, ending with a line end. `source` is the text that the span points
    /// into; without it, or if it is too short, no line is shown.
    #[must_use]
    pub fn pretty(&self, source: &str, colour: bool) -> String {
        let (word, accent) = match self.severity {
            Severity::Error => ("error", "\x1b[1;31m"),
            Severity::Warning => ("warning", "\x1b[1;33m"),
        };
        let [accent, frame, bold, end] =
            if colour { [accent, "\x1b[1;34m", "\x1b[1m", "\x1b[0m"] } else { [""; 4] };
        let rows = self.span.map(|(_, site)| excerpt::rows(source, site)).unwrap_or_default();
        let width = rows.last().map_or(1, |row| row.number.to_string().len());
        let gutter = " ".repeat(width);

        let mut out =
            format!("{accent}{word}[{}]{end}{bold}: {}{end}\n", self.code, prose(self.message, "  "));
        if let Some((file, [line, column, ..])) = self.span {
            let file: String = file.chars().map(visible).collect();
            _ = writeln!(out, "{gutter}{frame}-->{end} {file}:{line}:{column}");
        }
        let mut previous = None;
        for row in rows {
            match previous.replace(row.number) {
                None => _ = writeln!(out, "{gutter} {frame}|{end}"),
                Some(number) if number + 1 < row.number => _ = writeln!(out, "{frame}...{end}"),
                Some(_) => {}
            }
            let text = format!(" {}", row.text);
            _ = writeln!(out, "{frame}{:>width$} |{end}{}", row.number, text.trim_end());
            if row.marked > 0 {
                let (indent, marks) = (" ".repeat(row.indent), "^".repeat(row.marked));
                _ = writeln!(out, "{gutter} {frame}|{end} {indent}{accent}{marks}{end}");
            }
        }
        if let Some(line) = self.line {
            let file = self.file.map(|file| prose(&format!(" of {file}"), "")).unwrap_or_default();
            _ = writeln!(out, "{gutter} {frame}={end} {bold}input{end}: line {line}{file}");
        }
        if let Some(hint) = self.hint {
            let hint = prose(hint, &" ".repeat(width + " = hint: ".len()));
            _ = writeln!(out, "{gutter} {frame}={end} {bold}hint{end}: {hint}");
        }
        out
    }
}

/// Text that may quote a program's data, made safe for a terminal.
fn prose(text: &str, indent: &str) -> String {
    let lines: Vec<String> = text.lines().map(|line| line.chars().map(visible).collect()).collect();
    lines.join(&format!("\n{indent}"))
}

/// A stand-in for a character that would move the cursor or reorder the line.
fn visible(character: char) -> char {
    match character {
        '\0'..='\x1f' => char::from_u32(0x2400 + u32::from(character)).unwrap_or(character),
        '\x7f'..='\u{9f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{200e}' | '\u{200f}' => {
            char::REPLACEMENT_CHARACTER
        }
        _ => character,
    }
}
