//! Bounds on input and output that may be endless or may never come.

use crate::context::clock::Instant;
use crate::context::{Context, memory};
use crate::error::{Code, Error, Result};
use crate::limits;
use crate::value::{Buffer, Value};
use std::io::{self, ErrorKind, Read};
use std::sync::mpsc;
use std::thread;

/// How much is read or written between two looks at the clock. It also fits a processor's cache.
pub const CHUNK: usize = 256 << 10;

/// Fails once `end` has passed.
pub fn check(end: Option<Instant>) -> io::Result<()> {
    if end.is_some_and(|end| Instant::now() > end) { Err(ErrorKind::TimedOut.into()) } else { Ok(()) }
}

/// Starts a thread that nobody waits for. Taking a box, it is compiled once and not for each closure.
///
/// # Errors
/// If the system refuses.
pub fn spawn(work: Box<dyn FnOnce() + Send>) -> io::Result<()> {
    #[cfg(not(target_os = "unknown"))]
    crate::value::use_atomic_counts();
    thread::Builder::new().name("a0".into()).spawn(work).map(drop)
}

/// Does `work`, but waits for it only until `end`. Nothing can interrupt a blocked system call, so
/// the work has a thread of its own, which is left to finish alone.
pub fn until(
    end: Option<Instant>,
    work: Box<dyn FnOnce() -> Result<Value> + Send>,
) -> io::Result<Result<Value>> {
    let Some(end) = end else { return Ok(work()) };
    let ((done, outcome), mut fork) = (mpsc::channel(), Context::fork());
    spawn(Box::new(move || _ = done.send((fork.enter(work), fork))))?;
    let patience = end.saturating_duration_since(Instant::now());
    let (result, fork) = outcome.recv_timeout(patience).or(Err(ErrorKind::TimedOut))?;
    fork.join();
    Ok(result)
}

/// Reads all of `source`, which probably has `expected` bytes, into what can become a string.
pub fn read_all(
    source: &mut dyn Read,
    expected: usize,
    end: Option<Instant>,
    failure: &dyn Fn(io::Error) -> Error,
) -> Result<Buffer<u8>> {
    let check_size = |size| {
        let too_large = || Error::new(Code::Limit, "a file or an HTTP body may hold at most 1 GiB");
        limits::check_bytes(size).map_err(|_| too_large())
    };
    check_size(expected).and_then(|()| Ok(memory::reserve(expected)?))?;
    // With one byte to spare, finding the end needs no more room.
    let (mut bytes, mut filled) = (Buffer::with_capacity(expected + 1), 0);
    loop {
        if filled == bytes.len() {
            bytes.reserve(if filled == bytes.capacity() { 1024 } else { 0 });
            bytes.pad(bytes.capacity().min(filled + CHUNK), &0);
        }
        match check(end).and_then(|()| source.read(&mut bytes[filled..])) {
            Ok(0) => break,
            Ok(count) => filled += count,
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => return Err(failure(error)),
        }
        check_size(filled)?;
    }
    bytes.truncate(filled);
    Ok(bytes)
}
