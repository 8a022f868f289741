//! The lines of `log.write` and the files of `--trace`, `--evidence` and `--record`, which are written as the run goes.

use super::Flags;
use crate::error::{Code, Error, Result};
use crate::files::replace;
use crate::host::Host;
use crate::json::{self, Layout};
use crate::run::stack::Subject;
use crate::value::Value;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::sync::{Mutex, PoisonError};

/// Refuses a log that would destroy the source, the input or another log.
pub fn refuse_overwriting(flags: &Flags) -> std::result::Result<(), String> {
    let inputs =
        flags.paths().into_iter().map(|path| if path == "-" { Path::new("/dev/stdin") } else { path });
    let mut files = vec![("the source", flags.source.as_deref().map(Path::new))];
    files.extend(inputs.map(|path| ("the input", Some(path))));
    files.push(("--replay", flags.sandbox.replay.as_deref()));
    let read = files.len();
    files.extend([
        ("--record", flags.sandbox.record.as_deref()),
        ("--trace", flags.trace.as_deref()),
        ("--evidence", flags.evidence.as_deref()),
    ]);
    for (index, (flag, log)) in files.iter().enumerate().skip(read) {
        let Some(log) = log else { continue };
        if let Some((other, _)) =
            files[..index].iter().find(|(_, path)| path.is_some_and(|path| is_same_file(log, path)))
        {
            return Err(format!(
                "`{flag} {}` would overwrite the file of {other}: name another",
                log.display()
            ));
        }
    }
    Ok(())
}

/// Whether both name one regular file, now or once it is created. The process's own streams are shared.
fn is_same_file(log: &Path, other: &Path) -> bool {
    match (log.canonicalize(), other.canonicalize()) {
        _ if log == "/dev/stdout" || log == "/dev/stderr" => false,
        (Ok(log), Ok(other)) => log == other && log.is_file(),
        _ => std::path::absolute(log).ok() == std::path::absolute(other).ok(),
    }
}

pub struct Logs<'a> {
    trace: Option<Log<'a>>,
    evidence: Option<Log<'a>>,
    flags: &'a Flags,
    recording: Option<Log<'a>>,
}

impl<'a> Logs<'a> {
    /// Creates the files, so that a bad path stops the run before it has had any effect.
    pub fn create(flags: &'a Flags) -> Result<Self> {
        Ok(Self {
            trace: flags.trace.as_deref().map(|path| Log::create("trace", path)).transpose()?,
            evidence: flags.evidence.as_deref().map(|path| Log::create("evidence", path)).transpose()?,
            flags,
            recording: flags
                .sandbox
                .record
                .as_deref()
                .map(|path| Log::create("recording", path))
                .transpose()?,
        })
    }

    pub fn listen(&'a self, mut host: Host<'a>) -> Host<'a> {
        if let Some(log) = &self.trace {
            host = host.on_trace(|event: &Value| {
                // A process that is killed while it waits for a tool still leaves a trace that says so.
                let flush = matches!(event["event"].as_str(), Some("run_start" | "tool_start" | "run_end"));
                log.write(["", ""], &|file| write_line(file, event), flush);
            });
        }
        if let Some(log) = &self.evidence {
            host = host.on_evidence(|evidence: &Value| {
                let evidence = self.with_subject(evidence.clone());
                log.write(
                    ["[\n  ", ",\n  "],
                    &|file| json::write(&mut Indenting(file), &evidence, Layout::Indented),
                    false,
                );
            });
        }
        if let Some(log) = &self.recording {
            host = host.on_record(|call: &Value| log.write(["", ""], &|file| write_line(file, call), true));
        }
        // There is nowhere to report a failure of stderr itself.
        host.on_log(|entry: &Value| _ = write_log(&mut BufWriter::new(io::stderr().lock()), entry))
    }

    /// Adds the `line`, and any `file`, of the record that the run is for.
    fn with_subject(&self, mut evidence: Value) -> Value {
        if let Some(Subject { file, line }) = Subject::get() {
            *evidence.entry(&"line".into()) = line.into();
            if let Some(path) = self.flags.files.get(file).filter(|path| *path != "-") {
                *evidence.entry(&"file".into()) = path.to_string_lossy().into();
            }
        }
        evidence
    }

    /// Completes the files, and reports the first write that failed.
    pub fn finish(&self) -> Result<()> {
        let files =
            [(&self.trace, ["", ""]), (&self.evidence, ["[]\n", "\n]\n"]), (&self.recording, ["", ""])];
        files.map(|(log, ends)| log.as_ref().map_or(Ok(()), |log| log.finish(ends))).into_iter().collect()
    }
}

/// Values are written in pieces: one that shares its parts can be far longer as text than it is in memory.
fn write_line(output: &mut dyn Write, value: &Value) -> io::Result<()> {
    json::write(output, value, Layout::Compact).and_then(|()| output.write_all(b"\n"))
}

/// The line of `log.write`.
fn write_log(output: &mut dyn Write, entry: &Value) -> io::Result<()> {
    output.write_all(b"log: ")?;
    let message = &entry["message"];
    if let Some(text) = message.as_str() {
        for piece in text.split_inclusive(char::is_control) {
            let plain = piece.trim_end_matches(char::is_control);
            output.write_all(plain.as_bytes())?;
            match piece[plain.len()..].chars().next() {
                Some(control @ ..' ') => output
                    .write_all(Value::from(control.to_string()).to_string().trim_matches('"').as_bytes())?,
                Some(control) => write!(output, "\\u{:04x}", u32::from(control))?,
                None => {}
            }
        }
    } else {
        json::write(output, message, Layout::Compact)?;
    }
    match entry.get("data") {
        Some(data) => output.write_all(b" ").and_then(|()| write_line(output, data)),
        None => output.write_all(b"\n"),
    }
}

/// Moves each line after the first two spaces to the right.
struct Indenting<'a>(&'a mut dyn Write);

impl Write for Indenting<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        for line in bytes.split_inclusive(|&byte| byte == b'\n') {
            self.0.write_all(line)?;
            self.0.write_all(if line.ends_with(b"\n") { b"  " } else { b"" })?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

struct Log<'a> {
    contents: &'static str,
    path: &'a Path,
    state: Mutex<State>,
}

struct State {
    /// The file, or why it could not be written.
    file: io::Result<BufWriter<File>>,
    begun: bool,
}

impl<'a> Log<'a> {
    fn create(contents: &'static str, path: &'a Path) -> Result<Self> {
        let file = replace::create(path).map(BufWriter::new);
        let log = Self { contents, path, state: Mutex::new(State { file, begun: false }) };
        log.status().map(|()| log)
    }

    /// Writes the first of `leads` if the file is empty and the second if not, and then `text`.
    fn write(&self, leads: [&str; 2], text: &dyn Fn(&mut dyn Write) -> io::Result<()>, flush: bool) {
        let state = &mut *self.state.lock().unwrap_or_else(PoisonError::into_inner);
        let Ok(file) = &mut state.file else { return };
        let lead = leads[usize::from(std::mem::replace(&mut state.begun, true))];
        let written = file.write_all(lead.as_bytes()).and_then(|()| text(file));
        if let Err(error) = written.and_then(|()| if flush { file.flush() } else { Ok(()) }) {
            state.file = Err(error);
        }
    }

    fn finish(&self, ends: [&str; 2]) -> Result<()> {
        self.write(ends, &|_| Ok(()), true);
        self.status()
    }

    fn status(&self) -> Result<()> {
        let Err(error) = &self.state.lock().unwrap_or_else(PoisonError::into_inner).file else {
            return Ok(());
        };
        Err(Error::new(
            Code::Io,
            format!("cannot write the {} to `{}`: {error}", self.contents, self.path.display()),
        ))
    }
}
