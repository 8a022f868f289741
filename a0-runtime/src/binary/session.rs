//! What the runs of one process share: the host, the inputs, and the forms of output.

use super::{Binary, Flags, grants};
use crate::error::report::{Report, Style};
use crate::error::{Code, Error, Result};
use crate::files::encoding;
use crate::host::Host;
use crate::json::{self, Layout};
use crate::limits;
use crate::value::Value;
use std::fs::File;
use std::io::{self, ErrorKind, Read, Write};
use std::path::Path;

pub struct Session<'a> {
    pub binary: &'a Binary,
    pub flags: &'a Flags,
    pub host: Host<'a>,
    /// A value for each declared input. Under `--lines`, the first is null.
    pub inputs: Vec<Value>,
}

impl Session<'_> {
    /// Applies the policy, and then reads the inputs.
    pub fn prepare(&mut self) -> Result<()> {
        self.host = grants::host(self.binary, self.flags)?;
        let given = |name: &&str| self.flags.arguments.iter().rfind(|(given, _)| given == name);
        self.inputs =
            self.binary.inputs.iter().map(|name| given(name).map(|(_, value)| value).into()).collect();
        if self.flags.input.is_some() && !self.flags.lines {
            self.inputs[0] = self.read_document()?;
        }
        Ok(())
    }

    /// The file of `--input`, or stdin.
    pub fn open_input(&self) -> Result<Box<dyn Read + Send>> {
        match self.input_path() {
            Some(path) => Ok(Box::new(File::open(path).map_err(|error| self.unreadable(&error))?)),
            None => Ok(Box::new(io::stdin())),
        }
    }

    fn input_path(&self) -> Option<&Path> {
        self.flags.input.as_deref().filter(|path| *path != Path::new("-"))
    }

    /// `E_IO`, with a message that names the input and goes on with `fault`.
    pub fn input_error(&self, fault: &str) -> Error {
        let name = self.input_path().map_or("on stdin".into(), |path| format!("`{}`", path.display()));
        Error::new(Code::Io, format!("the input {name} {fault}"))
    }

    pub fn unreadable(&self, error: &io::Error) -> Error {
        self.input_error(&format!("cannot be read: {error}"))
    }

    fn read_document(&self) -> Result<Value> {
        let mut bytes = Vec::new();
        let mut input = self.open_input()?.take(limits::BYTES as u64 + 1);
        // Knowing the size spares a large file its copies.
        let size = self.input_path().and_then(|path| path.metadata().ok()).map_or(0, |file| file.len());
        if size <= limits::BYTES as u64 {
            bytes.reserve_exact(usize::try_from(size).unwrap_or(0) + 1);
            input.read_to_end(&mut bytes).map_err(|error| self.unreadable(&error))?;
        }
        if size.max(bytes.len() as u64) > limits::BYTES as u64 {
            let error = Error::new(Code::Limit, "the input may hold at most 1 GiB");
            return Err(error.with_hint("write it as JSON Lines, and add `--lines`".into()));
        }
        let text = encoding::decode(&bytes)
            .map_err(|fault| self.input_error(&format!("{fault}. Save it as UTF-8")))?;
        json::Reader::for_input().read(text.trim_start_matches('\u{feff}'), self.binary.projection).map_err(
            |failure| {
                failure.into_error(|syntax| {
                    let error = self.input_error(&format!("is not valid JSON {syntax}"));
                    let first_line = text.trim_start().lines().next().unwrap_or_default();
                    if json::read(first_line, self.binary.projection).is_ok() {
                        return error.with_hint("if it has one value a line, add `--lines`".into());
                    }
                    error
                })
            },
        )
    }

    /// Writes a result and its line end, as `--raw` and `--compact` say.
    pub fn print(&self, output: &mut dyn Write, value: &Value) -> io::Result<()> {
        match value.as_str() {
            Some(text) if self.flags.raw => output.write_all(text.as_bytes())?,
            _ if self.flags.compact => json::write(output, value, Layout::Compact)?,
            _ => json::write(output, value, Layout::Indented)?,
        }
        output.write_all(b"\n")
    }

    pub fn style(&self) -> Style {
        Style::for_stderr(self.flags.pretty, self.flags.json)
    }

    /// An error as stderr shows it, with its line end. `line` is that of the input, under `--lines`.
    pub fn describe(&self, error: &Error, line: Option<u64>) -> String {
        let unset = self.unset_input(error);
        let report = Report { line, hint: error.hint().or(unset.as_deref()), ..Report::from(error) };
        match self.style() {
            // The JSON form of a run's error has no field for a hint.
            Style::Json => {
                let message =
                    report.hint.map_or(report.message.into(), |hint| format!("{}: {hint}", report.message));
                format!("{}\n", Report { message: &message, hint: None, ..report }.to_value())
            }
            style => report.pretty(self.source_of(error), style == Style::Colour),
        }
    }

    /// The text of the file in which `error` arose.
    fn source_of(&self, error: &Error) -> &str {
        let files = self.binary.program.files(self.flags.source.as_deref());
        let is_meant = |module: &&_| error.span().is_some_and(|span| span.file == files.name(module));
        files.program.modules.iter().find(is_meant).map_or(self.binary.source, |module| module.source)
    }

    /// The likely cause of an error about `null`: an input that the command line left out.
    fn unset_input(&self, error: &Error) -> Option<String> {
        let streamed = usize::from(self.flags.input.is_some() || self.flags.lines);
        let is_unset = |name: &&&str| self.flags.arguments.iter().all(|(given, _)| given != *name);
        let name = self.binary.inputs.iter().skip(streamed).find(is_unset)?;
        let hint = format!(
            "the input `{name}` is null, because no `--arg`, `--argjson`, `--input` or `--lines` sets it"
        );
        error.message().contains("null").then_some(hint)
    }

    /// Reports `error`, and gives its exit code.
    pub fn fail(&self, error: &Error) -> u8 {
        to_stderr(&self.describe(error, None));
        error.exit_code()
    }
}

/// Writes to stdout and flushes it. A reader that has gone away is no failure.
pub fn to_stdout(write: &dyn Fn(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut output = io::stdout().lock();
    write(&mut output).and_then(|()| output.flush()).or_else(stdout_failure)
}

/// What a failed write to stdout means for the run.
#[expect(clippy::needless_pass_by_value, reason = "it is passed to `or_else`")]
pub fn stdout_failure(error: io::Error) -> Result<()> {
    match error.kind() {
        ErrorKind::BrokenPipe => Ok(()),
        _ => Err(Error::new(Code::Io, format!("cannot write the result: {error}"))),
    }
}

/// There is nowhere to report a failure of stderr itself.
pub fn to_stderr(text: &str) {
    _ = io::stderr().write_all(text.as_bytes());
}
