//! The `a0` command.

mod arguments;
mod commands;
mod failure;
mod native;
mod pack;
mod progress;
mod run_flags;
mod script;
mod streams;
mod translation;
mod wasm;

use a0_runtime::__private::report::Style;
use a0_transpile::__private::nearest;
use arguments::Arguments;
use clap::error::{ContextKind, ErrorKind};
use clap::{CommandFactory, Parser};
use failure::{Failure, Result};
use std::io::IsTerminal;
use std::process::ExitCode;

fn main() -> ExitCode {
    let (style, outcome) = match Arguments::try_parse_from(arguments::words()) {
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
        let advice = if std::io::stderr().is_terminal() { advice(&name.to_string()) } else { String::new() };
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

/// What someone who typed this unknown command probably wants.
fn advice(name: &str) -> String {
    if std::path::Path::new(name).is_file() {
        return format!("To run that file: a0 run {name}");
    }
    let command = Arguments::command();
    nearest(name, command.get_subcommands().map(clap::Command::get_name))
        .map_or("`a0 --help` lists the commands.".into(), |meant| format!("Did you mean `{meant}`?"))
}

#[cfg(test)]
mod tests {
    #[test]
    fn an_unknown_command_gets_the_nearest_one() {
        assert_eq!(super::advice("rn"), "Did you mean `run`?");
        assert_eq!(super::advice("xyzzy"), "`a0 --help` lists the commands.");
    }
}
