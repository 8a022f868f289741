//! `a0 run` and `a0 eval`: hand the process over to the program's binary.

use crate::arguments::{Eval, Run, RunFlags};
use crate::failure::{Failure, Result};
use crate::native::{self, Order, Purpose};
use crate::run_flags::{self, parsed};
use crate::script::Script;
use crate::streams;
use crate::translation::{Polling, Recipe, Slurps};
use a0_runtime::__private::main::{Flags, HELPER, Mode, SOURCE};
use a0_runtime::__private::report::Style;
use a0_transpile::__private::{OneLiner, Reading};
use std::convert::Infallible;
use std::ffi::OsString;
use std::io;
use std::path::Path;
use std::process::Command;

pub fn run(arguments: &Run, style: Style) -> Result {
    let words = passed_on(&arguments.flags);
    let flags = parsed(&words)?;
    if flags.paths().into_iter().any(streams::is_stdin) && streams::is_stdin(&arguments.program.file) {
        let text = "error: stdin cannot hold both the source and the input; name a file for one of them";
        return Err(Failure::Usage(text.into()));
    }
    start(&Script::of(&arguments.program, style)?, &arguments.flags, &flags, &words)
}

pub fn eval(arguments: &Eval, style: Style) -> Result {
    // A text may start with a minus, so clap takes a flag that it does not know for one.
    if let [b'-', b'-', b'a'..=b'z', ..] | [b'-', b'a'..=b'z'] = arguments.text.as_encoded_bytes() {
        let flag = arguments.text.display();
        let hint = match arguments.text.as_encoded_bytes() {
            b"-c" => "write `--compact`",
            b"-r" => "write `--raw`",
            b"-s" => "write `--slurp`",
            _ => "`a0 eval --help` lists the flags",
        };
        return Err(Failure::Usage(format!("error: unexpected argument '{flag}'; {hint}")));
    }
    // `it.json` may be a file and a program, so only a text that is no program is taken for a file.
    one_liner(arguments, style).map_err(|failure| match failure {
        Failure::Invalid(_) if Path::new(&arguments.text).is_file() => Failure::Usage(format!(
            "error: `{}` is a file; `a0 eval` takes the program's text first, and `a0 run` a program's file",
            arguments.text.display()
        )),
        other => other,
    })
}

fn one_liner(arguments: &Eval, style: Style) -> Result {
    let mut words = passed_on(&arguments.flags);
    let flags = parsed(&words)?;
    let names: Vec<_> = flags.arguments.iter().map(|(name, _)| name.clone()).collect();
    if let Some(name) = names.iter().find(|name| !is_name(name)) {
        return Err(Failure::Usage(format!(
            "error: `{name}` cannot name an input: use letters, digits and `_`"
        )));
    }
    let script =
        Script::typed(&arguments.text, OneLiner { names, has_input: flags.mode() != Mode::Unset }, style);
    if flags.mode() == Mode::Unset && script.declares_it()? {
        words.push("-".into());
    }
    start(&script, &arguments.flags, &flags, &words)
}

fn is_name(text: &str) -> bool {
    text.starts_with(|first: char| !first.is_ascii_digit())
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}

fn start(script: &Script<'_>, arguments: &RunFlags, flags: &Flags, words: &[OsString]) -> Result {
    let order = Order {
        recipe: Recipe {
            optimise: !arguments.no_optimize,
            trace: flags.trace.is_some(),
            groups: flags.groups().collect(),
            polling: if flags.max_time.or(flags.max_memory).is_some() {
                Polling::Always
            } else {
                Polling::Never
            },
            // The streamed form leaves no trace of its loops.
            slurps: if flags.mode() == Mode::Slurp && flags.trace.is_none() {
                Slurps::Always
            } else {
                Slurps::Never
            },
            reading: match flags.mode() {
                Mode::Unset | Mode::Document => Reading::Document,
                Mode::Lines => Reading::Lines,
                Mode::Slurp => Reading::Slurp,
            },
            ..Recipe::default()
        },
        purpose: if matches!(flags.mode(), Mode::Lines | Mode::Slurp) {
            Purpose::Lines
        } else {
            Purpose::Run
        },
        target: None,
    };
    let mut is_retry = false;
    loop {
        let binary = native::binary(script, &order)?;
        let mut command = Command::new(&binary);
        if let Ok(own) = std::env::current_exe() {
            command.arg(format!("--{}", HELPER.name)).arg(own);
        }
        command.arg(format!("--{}", SOURCE.name)).arg(script.name()).args(words);
        let Err(error) = hand_over(&mut command);
        // Another a0 may have evicted the binary just now.
        if error.kind() != io::ErrorKind::NotFound || std::mem::replace(&mut is_retry, true) {
            let hint = "run `a0 cache clean`, or set A0_CACHE_DIR to a folder from which programs may run";
            return Err(Failure::io("start", &binary, error).with_hint(hint));
        }
    }
}

/// The flags after the command in their order, without those that are for `a0` alone, and then the files.
fn passed_on(arguments: &RunFlags) -> Vec<OsString> {
    let mut flags = run_flags::words(|_| true);
    flags.push("--".into());
    flags.extend(arguments.files.iter().map(Into::into));
    flags
}

#[cfg(unix)]
fn hand_over(command: &mut Command) -> io::Result<Infallible> {
    Err(std::os::unix::process::CommandExt::exec(command))
}

#[cfg(not(unix))]
fn hand_over(command: &mut Command) -> io::Result<Infallible> {
    std::process::exit(command.status()?.code().unwrap_or(4))
}
