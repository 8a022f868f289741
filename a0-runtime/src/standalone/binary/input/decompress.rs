//! Decompresses an input beside the threads that read its records.

use super::readers::{buffered, erased};
use super::{refusal, unreadable};
use crate::binary::channel::Channel;
use crate::binary::session::Session;
use crate::formats::records::{Bytes, Flaw};
use crate::run::stack;
use std::io::{self, BufRead, ErrorKind, Read};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::{Arc, OnceLock};

/// The bytes of one block, and how many blocks may wait.
const BLOCK: usize = 256 << 10;
const BLOCKS: usize = 8;

/// Gives the content of an input whose compression has this name.
pub type Decompressor = fn(&Session<'_>, &'static str, Bytes) -> Result<Bytes, Flaw>;

/// That of a binary with decoders of its own.
pub fn with_decoder(session: &Session<'_>, name: &'static str, input: Bytes) -> Result<Bytes, Flaw> {
    let formats = &session.binary.formats;
    let decode = if name == "gzip" { formats.gzip } else { formats.zstd };
    Ahead::start(name, decode.ok_or_else(|| lacking(name))?, input).map_err(|error| unreadable(&error))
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

/// A decoder on a thread of its own, which stays a few blocks ahead.
struct Ahead {
    /// Each block with the number of its bytes that count.
    full: Channel<io::Result<(Vec<u8>, usize)>>,
    used: Channel<Vec<u8>>,
    block: Vec<u8>,
    unread: std::ops::Range<usize>,
}

impl Ahead {
    fn start(name: &'static str, decode: fn(Bytes) -> Bytes, input: Bytes) -> io::Result<Bytes> {
        let ((send, full), (used, spare)) =
            (Channel::open(Vec::new()), Channel::open(vec![Vec::new(); BLOCKS]));
        stack::spawn(Box::new(move || {
            let mut input = decode(input);
            while let Some(mut block) = spare.receive() {
                block.resize(BLOCK, 0);
                let read = match input.read(&mut block) {
                    Ok(0) => return,
                    Ok(count) => Ok((block, count)),
                    Err(error) => Err(io::Error::other(explain(name, &error))),
                };
                let is_last = read.is_err();
                send.send(read);
                if is_last {
                    return;
                }
            }
        }))?;
        Ok(Box::new(Self { full, used, block: Vec::new(), unread: 0..0 }))
    }
}

impl BufRead for Ahead {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.unread.is_empty()
            && let Some((block, count)) = self.full.receive().transpose()?
        {
            self.used.send(std::mem::replace(&mut self.block, block));
            self.unread = 0..count;
        }
        Ok(&self.block[self.unread.clone()])
    }

    fn consume(&mut self, count: usize) {
        self.unread.start += count;
    }
}

impl Read for Ahead {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.fill_buf()?.read(buffer).inspect(|&count| self.consume(count))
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
        stack::spawn(Box::new(move || match io::copy(&mut input, &mut pipe) {
            Err(error) if error.kind() != ErrorKind::BrokenPipe => _ = report.set(error.to_string()),
            _ => {}
        }))?;
        Ok(buffered(erased(Self { child, output, failure })))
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
