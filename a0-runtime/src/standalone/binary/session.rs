//! What the runs of one process share: the host, the inputs, and the forms of output.

use super::input::{self, Origin};
use super::output::{Printer, to_stderr};
use super::sources::Mode;
use super::{Binary, Flags, grants};
use crate::__private::support::json::{self, Layout};
use crate::__private::support::report::{Report, Severity, Style};
use crate::__private::support::{Account, Context, Error, Host, Result, Value, Warnings, context};
use std::io::{self, IsTerminal as _};
use std::sync::Arc;

/// An error keeps details of this length under any memory budget.
const LONG_REPORT: usize = 1 << 20;

pub struct Session<'a> {
    pub binary: &'a Binary,
    pub flags: &'a Flags,
    pub host: Host<'a>,
    /// A value for each declared input. The first is null if it comes from the files.
    pub inputs: Vec<Value>,
    /// The files of the first input.
    pub origins: Vec<Origin<'a>>,
    pub printer: Printer<'a>,
    pub warnings: Arc<Warnings>,
}

impl<'a> Session<'a> {
    pub fn new(binary: &'a Binary, flags: &'a Flags) -> Self {
        let (printer, warnings) = (Printer::new(binary, flags), Arc::<Warnings>::default());
        context::attach(Arc::clone(&warnings));
        Self { binary, flags, host: Host::new(), inputs: Vec::new(), origins: Vec::new(), printer, warnings }
    }

    /// The most memory that the input may take at one time, under `--max-memory`.
    pub fn input_limit(&self) -> Option<u64> {
        /// A batch of ordinary records always fits.
        const LEAST: u64 = 16 << 20;
        let on_disk = self.origins.iter().filter_map(|origin| origin.size).fold(0, u64::saturating_add);
        self.flags.max_memory.map(|limit| limit.max(on_disk.saturating_mul(20)).max(LEAST))
    }

    /// The context in which input is read.
    pub fn input_context(&self) -> Context {
        Context::new(self.host.deadline, self.input_limit().map(|limit| Account::open(limit, None)))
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
            // The run has made sure that it can be written in time, and a slow reader is no fault of the program.
            context::outside(|| self.printer.print(value))?;
            if let Err(error) = result {
                self.note_failed_evidence(error);
            }
            self.show_warnings();
        }
        Ok(match result {
            Ok(_) => 0,
            // A script gets no JSON on stderr beside a value.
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
                let value = Report { message: &message, hint: None, ..report }.to_value();
                // Details may be far longer as text than they are in memory.
                let write =
                    || self.printer.within_budget(LONG_REPORT, || json::to_string(&value, Layout::Compact));
                match context::outside(write) {
                    Ok(text) => text + "\n",
                    Err(_) => format!(
                        "{}\n",
                        Report { message: &message, hint: None, details: None, ..report }.to_value()
                    ),
                }
            }
            style => report.pretty(self.source_of(error), style == Style::Colour),
        }
    }

    /// The text of the file in which `error` arose.
    fn source_of(&self, error: &Error) -> &str {
        let module = |name: &str| self.binary.program.source_of_module(self.flags.source.as_deref(), name);
        error.span().and_then(|span| module(&span.file)).unwrap_or(self.binary.source)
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
