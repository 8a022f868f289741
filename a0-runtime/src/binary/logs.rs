//! The files of `--trace` and `--evidence`, which are written as the run goes.

use super::Flags;
use crate::error::{Code, Error, Result};
use crate::files::replace;
use crate::host::Host;
use crate::run::stack::Subject;
use crate::value::Value;
use std::fs::File;
use std::io::{self, BufWriter, Write as _};
use std::path::Path;
use std::sync::{Mutex, PoisonError};

/// Refuses a log that would destroy the source, the input or the other log.
pub fn refuse_overwriting(flags: &Flags) -> std::result::Result<(), String> {
    let inputs =
        flags.paths().into_iter().map(|path| if path == "-" { Path::new("/dev/stdin") } else { path });
    let mut files = vec![("the source", flags.source.as_deref().map(Path::new))];
    files.extend(inputs.map(|path| ("the input", Some(path))));
    let read = files.len();
    files.extend([("--trace", flags.trace.as_deref()), ("--evidence", flags.evidence.as_deref())]);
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
}

impl<'a> Logs<'a> {
    /// Creates the files, so that a bad path stops the run before it has had any effect.
    pub fn create(flags: &'a Flags) -> Result<Self> {
        Ok(Self {
            trace: flags.trace.as_deref().map(|path| Log::create("trace", path)).transpose()?,
            evidence: flags.evidence.as_deref().map(|path| Log::create("evidence", path)).transpose()?,
            flags,
        })
    }

    pub fn listen(&'a self, mut host: Host<'a>) -> Host<'a> {
        if let Some(log) = &self.trace {
            host = host.on_trace(|event: &Value| {
                // A process that is killed while it waits for a tool still leaves a trace that says so.
                let flush = matches!(event["event"].as_str(), Some("run_start" | "tool_start" | "run_end"));
                log.write(["", ""], &format!("{event}\n"), flush);
            });
        }
        if let Some(log) = &self.evidence {
            host = host.on_evidence(|evidence: &Value| {
                let evidence = self.with_subject(evidence.clone());
                log.write(["[\n  ", ",\n  "], &format!("{evidence:#}").replace('\n', "\n  "), false);
            });
        }
        host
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

    /// Completes both files, and reports the first write that failed.
    pub fn finish(&self) -> Result<()> {
        let trace = self.trace.as_ref().map_or(Ok(()), |log| log.finish(["", ""]));
        trace.and(self.evidence.as_ref().map_or(Ok(()), |log| log.finish(["[]\n", "\n]\n"])))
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
    fn write(&self, leads: [&str; 2], text: &str, flush: bool) {
        let state = &mut *self.state.lock().unwrap_or_else(PoisonError::into_inner);
        let Ok(file) = &mut state.file else { return };
        let lead = leads[usize::from(std::mem::replace(&mut state.begun, true))];
        let written = [lead, text].iter().try_for_each(|piece| file.write_all(piece.as_bytes()));
        if let Err(error) = written.and_then(|()| if flush { file.flush() } else { Ok(()) }) {
            state.file = Err(error);
        }
    }

    fn finish(&self, ends: [&str; 2]) -> Result<()> {
        self.write(ends, "", true);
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
