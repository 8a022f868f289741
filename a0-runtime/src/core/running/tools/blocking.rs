//! Bounds on input and output that may be endless or may never come.

use crate::context::clock::Instant;
use crate::context::memory::{self, Account};
use crate::error::{Code, Error, Result};
use crate::limits;
use crate::run::stack;
use crate::value::{Buffer, Value};
use std::io::{self, ErrorKind, Read};
use std::sync::{Arc, Condvar, Mutex, PoisonError};

/// How much is read or written between two looks at the clock. It also fits a processor's cache.
pub const CHUNK: usize = 256 << 10;

/// Fails once `end` has passed.
pub fn check(end: Option<Instant>) -> io::Result<()> {
    if end.is_some_and(|end| Instant::now() > end) { Err(ErrorKind::TimedOut.into()) } else { Ok(()) }
}

/// Does `work`, but waits for it only until `end`. Nothing can interrupt a blocked system call, so
/// the work has a thread of its own, which is left to finish alone.
pub fn until(
    end: Option<Instant>,
    work: Box<dyn FnOnce() -> Result<Value> + Send>,
) -> io::Result<Result<Value>> {
    let Some(end) = end else { return Ok(work()) };
    // A channel would do, but adds much code to every first build.
    let slot = Arc::new((Mutex::new(None), Condvar::new()));
    let shared = Arc::clone(&slot);
    let mut account = Account::current();
    stack::spawn(Box::new(move || {
        let result = (account.spend(work), account);
        *shared.0.lock().unwrap_or_else(PoisonError::into_inner) = Some(result);
        shared.1.notify_one();
    }))?;
    let result = slot.0.lock().unwrap_or_else(PoisonError::into_inner);
    let waited = slot
        .1
        .wait_timeout_while(result, end.saturating_duration_since(Instant::now()), |result| result.is_none());
    let (result, account) =
        waited.unwrap_or_else(PoisonError::into_inner).0.take().ok_or(ErrorKind::TimedOut)?;
    account.settle();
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
    check_size(expected).and_then(|()| memory::reserve(expected))?;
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
