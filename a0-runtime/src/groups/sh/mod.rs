//! `sh.exec` and `proc.run`.

#[cfg(unix)]
mod interrupt;
mod output;
mod program;
#[cfg(unix)]
mod reaping;
#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(not(unix), path = "windows.rs")]
mod tree;

pub use program::PROC_RUN;

use crate::__private::support::{
    Call, Error, Leash, Result, Shape, TextBuilder, Tool, Value, Wait, blocking, pace, warn,
};
use output::Output;
use std::io::{self, ErrorKind, Write as _};
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// `sh.exec`.
pub static SH_EXEC: Tool = Tool {
    required: &[("cmd", Shape::Text)],
    optional: &[("cwd", Shape::Text), ("env", Shape::RecordOfText), ("timeoutMs", Shape::Milliseconds)],
    perform: Some(|call| run(tree::shell(call.text("cmd")), call, None, "the shell")),
    wait: Wait::System,
    ..Tool::host("sh.exec", true)
};

/// How long a background process may hold the streams open in silence, once the command has ended.
const LINGER: Duration = Duration::from_secs(2);
/// The longest wait between two looks at the command, the clock and interrupts.
const TICK: Duration = Duration::from_millis(10);

/// Lets a fatal signal end the commands in progress. Only a binary's `main` may call it.
#[cfg(feature = "main")]
pub fn watch_signals() {
    #[cfg(unix)]
    interrupt::watch();
}

/// Runs `command`, which messages call `name`, with the `cwd`, `env` and `timeoutMs` of `call`.
fn run(mut command: Command, call: &Call<'_>, input: Option<&Value>, name: &str) -> Result<Value> {
    prepare(&mut command, call)?;
    command.stdin(input.map_or_else(Stdio::null, |_| Stdio::piped()));
    let (start, end) = (Instant::now(), call.end());
    #[cfg(unix)]
    let _guards = (interrupt::Running::start(), reaping::StatusKept::start());
    let child = spawn(&mut command, call.leash).map_err(|error| cannot_start(name, &error))?;
    let fed = feed(&mut lock(&child), input);
    let output = fed.and_then(|()| Output::capture(&mut lock(&child)));
    let watched = output.and_then(|output| Ok((watch(&child, &output, end, call.leash)?, output)));
    let is_cancelled = call.leash.is_pulled();
    if matches!(watched, Ok((Some(_), _))) {
        call.leash.detach();
    } else {
        call.leash.pull();
    }
    let (status, output) = watched?;
    if status.is_none() {
        pace::check_deadline()?;
        output.drain()?;
        if call.arguments.get("timeoutMs").is_none() && !is_cancelled {
            let message = "the command was killed after the default of 30 s; `timeoutMs` sets another limit, and 0 none";
            warn("W_TIMED_OUT", call.site, &message);
        }
    }
    let [stdout, stderr] = output.finish()?.map(|bytes| bytes.into_text().or_else(|bytes| lossy(&bytes)));
    let fields = [
        ("exitCode", status.map_or(1, tree::exit_code).into()),
        ("stdout", stdout?),
        ("stderr", stderr?),
        ("durationMs", pace::milliseconds_since(start).into()),
    ];
    Ok(fields.into_iter().chain(status.is_none().then(|| ("timedOut", true.into()))).collect())
}

/// Starts the command, which a pull of `leash` then ends with all that it started.
fn spawn(command: &mut Command, leash: &Leash) -> io::Result<Arc<Mutex<Child>>> {
    let started = leash.attach(|| {
        let child = Arc::new(Mutex::new(command.spawn()?));
        io::Result::Ok((Arc::clone(&child), Box::new(move || tree::end(&mut lock(&child))) as _))
    });
    started?.ok_or_else(|| ErrorKind::Interrupted.into())
}

fn lock(child: &Mutex<Child>) -> MutexGuard<'_, Child> {
    child.lock().unwrap_or_else(PoisonError::into_inner)
}

fn lossy(bytes: &[u8]) -> Result<Value> {
    let (mut text, mut pace) = (TextBuilder::new(), pace::Pace::default());
    for chunk in bytes.utf8_chunks() {
        text.push(chunk.valid());
        text.push(if chunk.invalid().is_empty() { "" } else { "\u{fffd}" });
        pace.steps(1 + chunk.valid().len() / 64)?;
    }
    Ok(text.finish()?)
}

fn cannot_start(name: &str, error: &io::Error) -> Error {
    if error.kind() != ErrorKind::ArgumentListTooLong {
        return Error::tool(format!("cannot start {name}: {error}"));
    }
    Error::tool(format!(
        "cannot start {name}: the system limits the size of a command, its arguments and `env` (Linux takes less \
         than 128 KiB for each, and about 2 MiB in all). Pass large data in a file, or as `stdin` of `proc.run`"
    ))
}

/// Writes the input on a thread of its own, since the command may answer before it has read it all.
fn feed(child: &mut Child, input: Option<&Value>) -> Result<()> {
    let (Some(mut pipe), Some(input)) = (child.stdin.take(), input.cloned()) else { return Ok(()) };
    // A command need not read its input.
    let write = move || _ = pipe.write_all(input.as_str().unwrap_or_default().as_bytes());
    blocking::spawn(Box::new(write))
        .map_err(|error| Error::tool(format!("cannot write the command's input: {error}")))
}

fn prepare(command: &mut Command, call: &Call<'_>) -> Result<()> {
    match call.text("cwd") {
        "" => {}
        folder if Path::new(folder).is_dir() => _ = command.current_dir(folder),
        folder => return Err(Error::tool(format!("`cwd` must be a folder, and `{folder}` is not one"))),
    }
    for (name, value) in call.pairs("env") {
        if name.is_empty() || name.contains('=') {
            return Err(Error::tool(format!("{name:?} in `env` cannot be the name of a variable")));
        }
        command.env(name, value);
    }
    tree::lead(command.stdout(Stdio::piped()).stderr(Stdio::piped()));
    Ok(())
}

/// Collects output until the command is done, and returns its status; or none, if it must be ended.
fn watch(
    child: &Mutex<Child>,
    output: &Output,
    end: Option<Instant>,
    leash: &Leash,
) -> Result<Option<ExitStatus>> {
    let (mut status, mut last_activity) = (None, Instant::now());
    loop {
        // A command ends just after its streams do, so the first waits for it are short.
        let patience = if output.is_open() { TICK } else { last_activity.elapsed().min(TICK) };
        let mut active = output.wait(patience)?;
        if status.is_none() {
            status =
                lock(child).try_wait().map_err(|error| Error::tool(format!("lost the command: {error}")))?;
            active |= status.is_some();
        }
        #[cfg(unix)]
        if interrupt::is_pending() {
            return Ok(None);
        }
        let now = Instant::now();
        if active {
            last_activity = now;
        }
        if status.is_some() && (!output.is_open() || now - last_activity > LINGER) {
            return Ok(status);
        }
        if leash.is_pulled() || end.is_some_and(|end| now > end) {
            return Ok(None);
        }
    }
}
