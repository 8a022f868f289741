//! `a0 run`: hands the process over to the program's binary.

use crate::arguments::Run;
use crate::failure::{Failure, Result};
use crate::native::{self, Order, Purpose};
use crate::script::{Recipe, Script};
use crate::streams;
use a0_runtime::__private::SOURCE_FLAG;
use a0_runtime::__private::report::Style;
use clap::Args as _;
use std::convert::Infallible;
use std::ffi::OsString;
use std::io;
use std::process::Command;

pub fn run(arguments: &Run, style: Style) -> Result {
    let input_is_stdin = arguments.input.as_deref().map_or(arguments.lines, streams::is_stdin);
    if input_is_stdin && streams::is_stdin(&arguments.program.file) {
        let text = "error: stdin cannot hold both the source and the input; name a file for one of them";
        return Err(Failure::Usage(text.into()));
    }
    let script = Script::of(&arguments.program, style)?;
    let order = Order {
        recipe: Recipe {
            optimise: !arguments.no_optimize,
            trace: arguments.trace.is_some(),
            ..Recipe::default()
        },
        purpose: if arguments.lines { Purpose::Lines } else { Purpose::Run },
        target: None,
    };
    let mut is_retry = false;
    loop {
        let binary = native::binary(&script, &order)?;
        let mut command = Command::new(&binary);
        command.arg(SOURCE_FLAG).arg(&arguments.program.file).args(run_flags());
        let Err(error) = hand_over(&mut command);
        // Another a0 may have evicted the binary just now.
        if error.kind() != io::ErrorKind::NotFound || std::mem::replace(&mut is_retry, true) {
            let hint = "run `a0 cache clean`, or set A0_CACHE_DIR to a folder from which programs may run";
            return Err(Failure::io("start", &binary, error).with_hint(hint));
        }
    }
}

/// The words after `a0 run`, in their order, without the file and the flags that are for `a0` alone.
fn run_flags() -> Vec<OsString> {
    let command = Run::augment_args(clap::Command::new("run"));
    let value_count = |name: &[u8]| {
        let mut flags = command.get_arguments().filter(|flag| flag.get_action().takes_values());
        let flag = flags.find(|flag| flag.get_long().is_some_and(|long| long.as_bytes() == name));
        flag.and_then(clap::Arg::get_value_names).map_or(0, <[_]>::len)
    };
    let (mut words, mut flags) = (std::env::args_os().skip(2), Vec::new());
    while let Some(word) = words.next() {
        let values = match word.as_encoded_bytes() {
            b"--" => break,
            b"--no-optimize" | b"--debug-parse" => continue,
            [b'-', b'-', name @ ..] => value_count(name),
            _ => continue,
        };
        flags.push(word);
        flags.extend(words.by_ref().take(values));
    }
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
