//! What the runs of one process share: the host, the inputs, and the forms of output.

use super::file_flags::Mode;
use super::input::{self, Origin};
use super::output::{Printer, to_stderr};
use super::{Binary, Flags, grants};
use crate::error::{Error, Result};
use crate::formats::report::{Report, Severity, Style};
use crate::host::Host;
use crate::value::Value;
use std::io::{self, IsTerminal as _};

pub struct Session<'a> {
    pub binary: &'a Binary,
    pub flags: &'a Flags,
    pub host: Host<'a>,
    /// A value for each declared input. The first is null if it comes from the files.
    pub inputs: Vec<Value>,
    /// The files of the first input.
    pub origins: Vec<Origin<'a>>,
    pub printer: Printer<'a>,
}

impl<'a> Session<'a> {
    pub fn new(binary: &'a Binary, flags: &'a Flags) -> Self {
        let printer = Printer::new(binary, flags);
        Self { binary, flags, host: Host::new(), inputs: Vec::new(), origins: Vec::new(), printer }
    }

    /// Applies the policy, and then finds the inputs.
    pub fn prepare(&mut self) -> Result<()> {
        self.host = (self.binary.parts.host)(self.binary, self.flags)?;
        let given = |name: &&str| self.flags.arguments.iter().rfind(|(given, _)| given == name);
        self.inputs =
            self.binary.inputs.iter().map(|name| given(name).map(|(_, value)| value).into()).collect();
        self.origins = Origin::all(self.flags)?;
        input::progress::start(&self.origins);
        if self.flags.mode() == Mode::Unset {
            self.warn_of_unread_stdin();
        }
        Ok(())
    }

    /// The inputs of a run whose `first` has come from the files.
    pub fn inputs_with<'v>(&'v self, first: &'v Value) -> Vec<&'v Value> {
        [first].into_iter().chain(&self.inputs[1..]).collect()
    }

    /// Whoever pipes data to a program, as to jq, expects it to be read.
    fn warn_of_unread_stdin(&self) {
        if let Some(name) = self.unset_inputs().next().filter(|name| self.binary.inputs.first() == Some(name))
            && self.style() != Style::Json
            && io::stderr().is_terminal()
            && !io::stdin().is_terminal()
        {
            let report = Report {
                severity: Severity::Warning,
                code: "W_UNSET_INPUT",
                message: &format!("the input `{name}` was not given, so it is null"),
                hint: Some("`--input -` reads it from stdin"),
                ..Report::default()
            };
            to_stderr(&report.pretty("", self.style() == Style::Colour));
        }
    }

    /// Prints the result of the only run, and gives the exit code.
    pub fn conclude(&self, result: &Result<Value>) -> Result<u8> {
        if let Some(value) = result.as_ref().map_or_else(Error::value, Some) {
            self.printer.print(value)?;
        }
        Ok(match result {
            Ok(_) => 0,
            // Scripts expect failed evidence to show in the exit code alone.
            Err(error) if error.value().is_some() && self.style() == Style::Json => error.exit_code(),
            Err(error) => self.fail(error),
        })
    }

    pub fn style(&self) -> Style {
        Style::for_stderr(self.flags.pretty, self.flags.json)
    }

    /// An error as stderr shows it, with its line end. `file` and `line` are those of the record that it is about.
    pub fn describe(&self, error: &Error, file: Option<&str>, line: Option<u64>) -> String {
        let (scope, unset) = (grants::remedy_for_scope(error, self.binary), self.unset_input(error));
        let report = Report {
            line,
            file,
            hint: scope.as_deref().or(error.hint()).or(unset.as_deref()),
            ..Report::from(error)
        };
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
        let name = self.unset_inputs().next()?;
        let hint = format!(
            "the input `{name}` is null, because no `--arg`, `--argjson`, `--input` or `--lines` sets it"
        );
        error.message().contains("null").then_some(hint)
    }

    fn unset_inputs(&self) -> impl Iterator<Item = &'static str> {
        let from_files = usize::from(self.flags.mode() != Mode::Unset);
        let is_unset = |name: &&str| self.flags.arguments.iter().all(|(given, _)| given != name);
        self.binary.inputs.iter().copied().skip(from_files).filter(is_unset)
    }

    /// Reports `error`, and gives its exit code.
    pub fn fail(&self, error: &Error) -> u8 {
        self.fail_at(error, None, None)
    }

    /// The same, for an error about a record.
    pub fn fail_at(&self, error: &Error, file: Option<&str>, line: Option<u64>) -> u8 {
        to_stderr(&self.describe(error, file, line));
        error.exit_code()
    }
}
