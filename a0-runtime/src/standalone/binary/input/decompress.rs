//! Decompresses an input beside the threads that read its records.

use super::ahead::Ahead;
use super::readers::{buffered, erased, from_fn};
use super::{refusal, unreadable};
use crate::__private::support::records::{Bytes, Flaw};
use crate::__private::support::{blocking, pace};
use crate::standalone::binary::session::Session;
use std::io::{self, ErrorKind, Read};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::{Arc, OnceLock};

/// Gives the content of an input whose compression has this name.
pub type Decompressor = fn(&Session<'_>, &'static str, Bytes) -> Result<Bytes, Flaw>;

/// That of a binary with decoders of its own.
pub fn with_decoder(session: &Session<'_>, name: &'static str, input: Bytes) -> Result<Bytes, Flaw> {
    let formats = &session.binary.formats;
    let decode = if name == "gzip" { formats.gzip } else { formats.zstd };
    let decode = decode.ok_or_else(|| lacking(name))?;
    let open = move || {
        let mut input = decode(input);
        Ok(from_fn(move |buffer| input.read(buffer).map_err(|error| io::Error::other(explain(name, &error)))))
    };
    Ahead::start(Box::new(open)).map_err(|error| unreadable(&error))
}

/// That of any other.
pub fn with_helper(session: &Session<'_>, name: &'static str, input: Bytes) -> Result<Bytes, Flaw> {
    let helper = session.flags.helper.as_ref().ok_or_else(|| lacking(name))?;
    Helper::start(helper, name, input).map_err(|error| unreadable(&error))
}

fn lacking(name: &str) -> Flaw {
    refusal(format!("is compressed with {name}, which this binary lacks"))
        .with_hint(&format!("build it with the feature `{name}` of a0-runtime"))
}

/// What is wrong with a stream whose compression is called `name`, as the end of a sentence.
#[must_use]
pub fn explain(name: &str, error: &io::Error) -> String {
    match error.kind() {
        ErrorKind::UnexpectedEof => format!("its {name} stream is cut off"),
        _ => format!("its {name} stream is damaged: {error}"),
    }
}

/// `a0` itself as the decoder. Nobody can know beforehand what a pipe will bring, and in this way a script
/// never waits for a decoder to be compiled.
struct Helper {
    child: Child,
    output: ChildStdout,
    /// Why its input could not be read.
    failure: Arc<OnceLock<String>>,
}

impl Helper {
    fn start(helper: &Path, name: &str, mut input: Bytes) -> io::Result<Bytes> {
        let mut command = Command::new(helper);
        command
            .args(["decompress", name])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        let mut child = command.spawn()?;
        let (mut pipe, output) = child.stdin.take().zip(child.stdout.take()).ok_or(ErrorKind::BrokenPipe)?;
        let failure = Arc::new(OnceLock::new());
        let report = Arc::clone(&failure);
        blocking::spawn(Box::new(move || match io::copy(&mut input, &mut pipe) {
            Err(error) if error.kind() != ErrorKind::BrokenPipe => _ = report.set(error.to_string()),
            _ => {}
        }))?;
        let output = erased(Self { child, output, failure });
        if pace::has_deadline() { Ahead::start(Box::new(|| Ok(output))) } else { Ok(buffered(output)) }
    }
}

impl Read for Helper {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.output.read(buffer)?;
        if count > 0 || buffer.is_empty() {
            return Ok(count);
        }
        let complaint = self.child.stderr.take().map(io::read_to_string).transpose()?.unwrap_or_default();
        match (self.failure.get(), self.child.wait()) {
            (Some(failure), _) => Err(io::Error::other(failure.as_str())),
            _ if !complaint.is_empty() => Err(io::Error::other(complaint.trim_end())),
            (_, Ok(status)) if !status.success() => {
                Err(io::Error::other(format!("its decoder ended with {status}")))
            }
            _ => Ok(0),
        }
    }
}

impl Drop for Helper {
    fn drop(&mut self) {
        if self.child.stderr.is_some() {
            _ = self.child.kill();
            _ = self.child.wait();
        }
    }
}
