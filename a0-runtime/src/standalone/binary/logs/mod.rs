//! The lines of `log.write` and the files of `--trace`, `--evidence` and `--record`, which are written as the run goes.

mod clashes;
mod file;

pub use clashes::refuse_overwriting;

use super::Flags;
use super::lines::CurrentRecord;
use super::output::write_escaped;
use crate::__private::support::json::{self, Layout};
use crate::__private::support::{Host, Result, Value, context};
use file::Log;
use std::io::{self, BufWriter, Write};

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
            recording: flags.record.as_deref().map(|path| Log::create("recording", path)).transpose()?,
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
                let evidence = self.with_place(evidence.clone());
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
    fn with_place(&self, mut evidence: Value) -> Value {
        if let Some((file, line)) = context::attached::<CurrentRecord>().map(|record| record.place()) {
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
        write_escaped(output, text)?;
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
