//! The `a0` command.

mod arguments;
mod commands;
mod failure;
mod native;
mod pack;
mod progress;
mod script;
mod streams;

use a0_runtime::__private::report::Style;
use arguments::Arguments;
use clap::Parser;
use clap::error::{ContextKind, ContextValue, ErrorKind};
use failure::{Failure, Result};
use std::io::IsTerminal;
use std::process::ExitCode;

fn main() -> ExitCode {
    let (style, outcome) = match Arguments::try_parse() {
        Ok(Arguments { command }) => (commands::style(&command), commands::execute(command)),
        Err(error) => (Style::for_stderr(false, false), answer(&error)),
    };
    outcome.map_or_else(|failure| failure.report(style).into(), |()| ExitCode::SUCCESS)
}

/// Deals with a command line that names no work: wrong usage, `--help` or `--version`.
fn answer(error: &clap::Error) -> Result {
    if error.kind() == ErrorKind::InvalidSubcommand
        && let Some(name) = error.get(ContextKind::InvalidSubcommand)
    {
        let advice = match error.get(ContextKind::SuggestedSubcommand) {
            _ if !std::io::stderr().is_terminal() => String::new(),
            _ if std::path::Path::new(&name.to_string()).is_file() => {
                format!("To run that file: a0 run {name}")
            }
            Some(ContextValue::Strings(names)) => format!("Did you mean `{}`?", names.join("` or `")),
            _ => "`a0 --help` lists the commands.".into(),
        };
        return Err(Failure::Usage(format!("Unknown command: {name}\n{advice}")));
    }
    if error.use_stderr() {
        _ = error.print();
        return Err(Failure::Exit(1));
    }
    if error.kind() == ErrorKind::DisplayVersion {
        // Scripts read the bare number, as the reference prints it.
        return streams::print(concat!(env!("CARGO_PKG_VERSION"), "\n"));
    }
    error.print().map_err(|error| streams::stdout_failure(&error))
}
