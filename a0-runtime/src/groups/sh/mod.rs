//! `sh.exec`.

#[cfg(unix)]
mod interrupt;
mod output;
#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(not(unix), path = "windows.rs")]
mod tree;

use crate::__private::support::{Call, Error, Result, Shape, Tool, Value, pace, text_within_limit};
use output::Output;
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

/// `sh.exec`.
pub static SH_EXEC: Tool = Tool {
    required: &[("cmd", Shape::Text)],
    optional: &[("cwd", Shape::Text), ("env", Shape::RecordOfText), ("timeoutMs", Shape::Milliseconds)],
    perform: Some(exec),
    ..Tool::host("sh.exec", true)
};

/// How long a background process may hold the streams open in silence, once the shell has ended.
const LINGER: Duration = Duration::from_secs(2);
/// The longest wait between two looks at the shell, the clock and interrupts.
const TICK: Duration = Duration::from_millis(10);

/// Lets a fatal signal end the commands in progress. Only a binary's `main` may call it.
#[cfg(feature = "main")]
pub fn watch_signals() {
    #[cfg(unix)]
    interrupt::watch();
}

fn exec(call: &Call<'_>) -> Result<Value> {
    let mut command = command(call)?;
    let (start, end) = (Instant::now(), call.end());
    #[cfg(unix)]
    let _running = interrupt::Running::start();
    let mut shell =
        command.spawn().map_err(|error| Error::tool(format!("cannot start the shell: {error}")))?;
    let watched =
        Output::capture(&mut shell).and_then(|output| Ok((watch(&mut shell, &output, end)?, output)));
    if !matches!(watched, Ok((Some(_), _))) {
        tree::end(&mut shell);
    }
    let (status, output) = watched?;
    if status.is_none() {
        pace::check_deadline()?;
        output.drain()?;
    }
    let [stdout, stderr] = output
        .finish()?
        .map(|bytes| bytes.into_text().or_else(|bytes| text_within_limit(&String::from_utf8_lossy(&bytes))));
    let fields = [
        ("exitCode", status.map_or(1, tree::exit_code).into()),
        ("stdout", stdout?),
        ("stderr", stderr?),
        ("durationMs", pace::milliseconds_since(start).into()),
    ];
    Ok(fields.into_iter().chain(status.is_none().then(|| ("timedOut", true.into()))).collect())
}

fn command(call: &Call<'_>) -> Result<Command> {
    let mut command = tree::shell(call.text("cmd"));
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
    command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
    Ok(command)
}

/// Collects output until the command is done, and returns its status; or none, if it must be ended.
fn watch(shell: &mut Child, output: &Output, end: Option<Instant>) -> Result<Option<ExitStatus>> {
    let (mut status, mut last_activity) = (None, Instant::now());
    loop {
        // The shell ends just after its streams do, so the first waits for it are short.
        let patience = if output.is_open() { TICK } else { last_activity.elapsed().min(TICK) };
        let mut active = output.wait(patience)?;
        if status.is_none() {
            status = shell.try_wait().map_err(|error| Error::tool(format!("lost the shell: {error}")))?;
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
        if end.is_some_and(|end| now > end) {
            return Ok(None);
        }
    }
}
