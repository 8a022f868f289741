//! One module for each subcommand.

mod build;
mod check;
mod decompress;
mod fmt;
mod help;
mod policy;
mod run;
mod test;
mod trace;
mod transpile;

use crate::arguments::{Arguments, Build, CacheAction, Check, Command, Run, Test, Transpile};
use crate::failure::{Failure, Result};
use crate::native::{self, Cache};
use crate::streams;
use a0_runtime::__private::report::Style;
use a0_transpile::__private::serve;
use clap::CommandFactory;

/// How `command` writes its errors.
pub fn style(command: &Command) -> Style {
    match command {
        Command::Run(Run { program, .. })
        | Command::Build(Build { program, .. })
        | Command::Transpile(Transpile { program, .. })
        | Command::Check(Check { program, stable_json: false, .. }) => {
            Style::for_stderr(program.pretty, program.json)
        }
        Command::Check(_) => Style::Json,
        Command::Eval(eval) => Style::for_stderr(eval.pretty, eval.json),
        Command::Fmt(_) => Style::for_stderr(true, false),
        Command::Trace { json, .. } => Style::for_stderr(true, *json),
        Command::Policy { json } | Command::Test(Test { json, .. }) => Style::for_stderr(false, *json),
        Command::Help { .. }
        | Command::Lsp { .. }
        | Command::Cache(_)
        | Command::Completions { .. }
        | Command::Decompress { .. } => Style::for_stderr(false, false),
    }
}

pub fn execute(command: Command) -> Result {
    let style = style(&command);
    match command {
        Command::Run(arguments) => run::run(&arguments, style),
        Command::Eval(arguments) => run::eval(&arguments, style),
        Command::Decompress { compression } => decompress::decompress(compression),
        Command::Build(arguments) => build::build(&arguments, style),
        Command::Transpile(arguments) => transpile::transpile(&arguments, style),
        Command::Check(arguments) => check::check(&arguments, style),
        Command::Fmt(arguments) => fmt::fmt(&arguments, style),
        Command::Trace { file, json, all } => trace::trace(&file, json, all),
        Command::Test(arguments) => test::test(&arguments),
        Command::Lsp { .. } => serve().then_some(()).ok_or(Failure::Exit(1)),
        Command::Policy { json } => policy::policy(json),
        Command::Help { topic, index } => help::help(topic.as_deref(), index),
        Command::Cache(CacheAction::Dir) => streams::print(&format!("{}\n", Cache::folder()?.display())),
        Command::Cache(CacheAction::Warm { target }) => native::warm(target.as_deref()),
        Command::Cache(CacheAction::Clean) => native::clean(&Cache::open()?),
        Command::Completions { shell } => {
            // The generator panics if a write fails, so it does not get stdout.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "a0", &mut script);
            streams::print(&String::from_utf8_lossy(&script))
        }
    }
}
