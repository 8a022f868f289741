//! The `main` of a built binary.

mod flag_table;
mod flags;
mod grants;
mod input;
mod lines;
mod logs;
mod output;
mod parts;
mod session;
mod slurp;
mod sources;
mod threads;
mod units;
mod warnings;

pub use flag_table::{FLAGS, Flag, HELPER, SOURCE};
pub use flags::{Flags, has_limits};
pub use input::explain_compression;
pub use parts::Parts;
pub use slurp::stream::*;
pub use sources::Mode;
pub use warnings::SourceWarning;

use crate::__private::support::json::Projection;
use crate::__private::support::records::Formats;
use crate::__private::support::report::Style;
use crate::__private::support::{Context, Host, Program, Result, Value, keep_more_blocks};
use logs::Logs;
use output::{to_stderr, to_stdout};
use parts::Runner;
use session::Session;
use std::path::Path;
use std::process::ExitCode;

/// A program, as its `main` describes it.
#[derive(Debug)]
pub struct Binary {
    /// What it declares.
    pub program: &'static Program,
    /// Its text, for errors.
    pub source: &'static str,
    /// What the compiler found in it that may change its result.
    pub warnings: &'static [SourceWarning],
    /// The names of its `input` header.
    pub inputs: &'static [&'static str],
    /// What it reads of the first input.
    pub projection: &'static Projection,
    /// The baked-in policy, which replaces the policy files and `--unsafe-allow-all`.
    pub allow: Option<&'static [&'static str]>,
    /// Whether it has the fine-grained trace events.
    pub traceable: bool,
    /// Whether it should start on a large stack.
    pub recursive: bool,
    /// Runs it with a value for each input.
    pub run: fn(&Host<'_>, &[&Value]) -> Result<Value>,
    /// Its form for `--slurp`, if it can do without the list of all records.
    pub streamed: Option<Streamed>,
    /// What it reads and writes, beside JSON and text.
    pub formats: Formats,
    /// Tells the allocator the memory budget.
    pub keep_within: fn(u64),
    /// What it needs of `main`.
    pub parts: Parts,
}

/// A program that takes its first input from the batches of a relay.
#[derive(Clone, Copy, Debug)]
pub struct Streamed {
    /// What it reads of a batch.
    pub projection: &'static Projection,
    /// Runs it with a value for each input, of which it ignores the first.
    pub run: fn(&Host<'_>, &[&Value]) -> Result<Value>,
}

/// Runs `binary` as the command line says.
#[must_use]
pub fn run(binary: &'static Binary) -> ExitCode {
    threads::count_plainly_if_alone(|| Context::default().enter(|| run_command_line(binary)))
}

fn run_command_line(binary: &'static Binary) -> ExitCode {
    let mut words = std::env::args_os();
    let name = words.next().unwrap_or_default();
    let name = Path::new(&name).file_name().unwrap_or_default().to_string_lossy();
    let (flags, runner) = match Flags::parse(words.collect()).and_then(|flags| checked(flags, binary)) {
        Ok(checked) => checked,
        Err(message) => {
            to_stderr(&format!("error: {message}\n\nFor more information, try `--help`.\n"));
            return ExitCode::from(1);
        }
    };
    // Threads may still be waiting for input when the process ends, and freeing a large input takes as long
    // as reading it. So all that runs share lives for good.
    let flags = Box::leak(Box::new(flags));
    let mut session = Session::new(binary, flags);
    if flags.help {
        let printed = to_stdout(&|output| output.write_all(help(binary, &name).as_bytes()));
        return printed.map_or_else(|error| session.fail(&error), |_| 0).into();
    }

    match session.printer.memory_limit {
        Some(limit) => (binary.keep_within)(limit),
        None => keep_more_blocks(),
    }

    // The logs are written whatever fails.
    let prepared = session.prepare();
    let logs = match Logs::create(flags) {
        Ok(logs) => Box::leak(Box::new(logs)),
        Err(error) => return session.fail(&error).into(),
    };
    let session = Box::leak(Box::new(Session { host: logs.listen(session.host), ..session }));
    if prepared.is_err() && session.style() != Style::Json {
        // A slip in the policy may be why it refuses.
        session.show_warnings();
    }
    let outcome = prepared.and_then(|()| runner(session));
    input::progress::finish();
    let outcome = outcome.and_then(|exit| {
        if exit == 0 { grants::check_replayed(&session.host).map(|()| 0) } else { Ok(exit) }
    });
    let mut exit = outcome.unwrap_or_else(|error| session.fail(&error));
    if let Err(error) = logs.finish() {
        exit = exit.max(session.fail(&error));
    }
    exit.into()
}

fn checked(flags: Flags, binary: &Binary) -> std::result::Result<(Flags, Runner), String> {
    if flags.trace.is_some() && !binary.traceable {
        return Err("this binary cannot write a `--trace`: build it with `a0 build --traceable`".into());
    }
    let Formats { csv, encodings, .. } = binary.formats;
    let is_lacking = |group: &&str| if *group == "csv" { csv.is_none() } else { encodings.is_none() };
    if let Some(group) = flags.groups().find(is_lacking) {
        return Err(format!("for that, this binary needs the feature `{group}` of a0-runtime"));
    }
    if let Some((label, transcode)) = flags.encoding.as_ref().zip(encodings)
        && transcode(label, Box::new(std::io::empty())).is_none()
    {
        return Err(format!(
            "`--encoding` takes a label such as windows-1252 or shift_jis, but got `{label}`"
        ));
    }
    if flags.allow.is_some() && binary.allow.is_some() {
        return Err("this binary has its policy built in, and `--allow` cannot change it".into());
    }
    logs::refuse_overwriting(&flags)?;
    flags.check_inputs(binary.inputs)?;
    let runner = binary.parts.runner(flags.mode()).ok_or("this binary was made for another kind of input")?;
    Ok((flags, runner))
}

fn help(binary: &Binary, name: &str) -> String {
    let list = |names: &[&str]| if names.is_empty() { "(none)".into() } else { names.join(", ") };
    let policy = match binary.allow {
        Some(allowed) => format!("built in, allowing {}", list(allowed)),
        None => "from .a0policy.json, or else ~/.a0/policy.json".into(),
    };
    let applies = |flag: &&Flag| match flag.name {
        "trace" => binary.traceable,
        "allow" | "unsafe-allow-all" => binary.allow.is_none(),
        _ => true,
    };
    let line = |flag: &Flag| format!("      {:<25}{}\n", flag.usage(), flag.help);
    let flags = FLAGS.iter().filter(applies).map(line).collect::<String>()
        + "  -h, --help                   Print this help\n";
    format!(
        "Runs the A0 program {}, and prints its result as JSON.\n\nUsage: {name} [OPTIONS] [FILE]...\n\n\
         Inputs:       {}\nCapabilities: {}\nPolicy:       {policy}\n\nOptions:\n{flags}",
        binary.program.file,
        list(binary.inputs),
        list(binary.program.capabilities),
    )
}
