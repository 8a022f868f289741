//! The TCP layer of a connection, below any TLS.
//!
//! A server may refuse a request before it has read the body, and then close or stop reading. The client's own
//! socket would fail or block in its write, and never see that answer. This one keeps what it could not send,
//! so that [`Connection`](super::connection::Connection) can read first.

use std::io::{self, ErrorKind, Read as _, Write as _};
use std::net::TcpStream;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use ureq::unversioned::transport::{Buffers, ConnectionDetails, LazyBuffers, NextTimeout, Transport};
use ureq::{Error, Timeout};

/// How long a write may block before we look for an answer.
const STALL: Duration = Duration::from_millis(50);

/// The sending half of a socket, which the layers below and above TLS share.
#[derive(Debug, Default)]
pub struct Sender(Mutex<Backlog>);

#[derive(Debug, Default)]
struct Backlog {
    stream: Option<Arc<TcpStream>>,
    bytes: Vec<u8>,
    failure: Option<io::Error>,
    is_abandoned: bool,
}

impl Sender {
    fn backlog(&self) -> MutexGuard<'_, Backlog> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Sends `bytes` after the backlog, until all is sent or a write stalls or fails.
    pub fn send(&self, bytes: &[u8]) {
        let backlog = &mut *self.backlog();
        let Some(mut stream) = backlog.stream.as_deref().filter(|_| !backlog.is_abandoned) else { return };
        backlog.bytes.extend_from_slice(bytes);
        while !backlog.bytes.is_empty() && backlog.failure.is_none() {
            match stream.write(&backlog.bytes) {
                Ok(count) => _ = backlog.bytes.drain(..count),
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) if is_timeout(&error) => return,
                Err(error) => backlog.failure = Some(error),
            }
        }
    }

    pub fn has_backlog(&self) -> bool {
        !self.backlog().bytes.is_empty()
    }

    /// The error of the last write, if it failed.
    pub fn take_failure(&self) -> Option<io::Error> {
        self.backlog().failure.take()
    }

    /// Drops the backlog, and all that is sent from now on.
    pub fn abandon(&self) {
        *self.backlog() = Backlog { is_abandoned: true, ..Backlog::default() };
    }

    pub fn is_abandoned(&self) -> bool {
        self.backlog().is_abandoned
    }
}

#[derive(Debug)]
pub struct Socket {
    stream: Arc<TcpStream>,
    sender: Arc<Sender>,
    buffers: LazyBuffers,
}

impl Socket {
    pub fn open(details: &ConnectionDetails<'_>, sender: Arc<Sender>) -> Result<Self, Error> {
        let stream = Arc::new(connect(details)?);
        stream.set_nodelay(true)?;
        stream.set_write_timeout(Some(STALL))?;
        sender.backlog().stream = Some(Arc::clone(&stream));
        let buffers =
            LazyBuffers::new(details.config.input_buffer_size(), details.config.output_buffer_size());
        Ok(Self { stream, sender, buffers })
    }
}

/// Tries each address in turn. All but the last get half of the time that is left.
fn connect(details: &ConnectionDetails<'_>) -> Result<TcpStream, Error> {
    let (end, mut failure) = (end_of(details.timeout), Error::ConnectionFailed);
    for (tried, address) in (1..).zip(details.addrs.iter()) {
        let share = if tried < details.addrs.len() { 2 } else { 1 };
        let connected = match time_until(end)? {
            Some(left) => TcpStream::connect_timeout(address, left / share),
            None => TcpStream::connect(address),
        };
        match connected {
            Ok(stream) => return Ok(stream),
            Err(error) => failure = error.into(),
        }
    }
    Err(failure)
}

impl Transport for Socket {
    fn buffers(&mut self) -> &mut dyn Buffers {
        &mut self.buffers
    }

    fn transmit_output(&mut self, amount: usize, _: NextTimeout) -> Result<(), Error> {
        self.sender.send(&self.buffers.output()[..amount]);
        Ok(())
    }

    fn await_input(&mut self, timeout: NextTimeout) -> Result<bool, Error> {
        let end = end_of(timeout);
        loop {
            // Some systems refuse this once the peer has reset the connection, and a read then does not block.
            _ = self.stream.set_read_timeout(time_until(end)?);
            match (&*self.stream).read(self.buffers.input_append_buf()) {
                Ok(count) => {
                    self.buffers.input_appended(count);
                    return Ok(count > 0);
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) if is_timeout(&error) => return Err(Error::Timeout(timeout.reason)),
                Err(error) => return Err(error.into()),
            }
        }
    }

    /// An idle connection has nothing to read, not even its end.
    fn is_open(&mut self) -> bool {
        !self.sender.is_abandoned()
            && self.stream.set_nonblocking(true).is_ok()
            && self.stream.peek(&mut [0]).is_err_and(|error| error.kind() == ErrorKind::WouldBlock)
            && self.stream.set_nonblocking(false).is_ok()
    }
}

fn is_timeout(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::TimedOut)
}

pub fn end_of(timeout: NextTimeout) -> Option<Instant> {
    Instant::now().checked_add(*timeout.not_zero()?)
}

/// Fails once `end` has passed.
pub fn time_until(end: Option<Instant>) -> Result<Option<Duration>, Error> {
    match end.map(|end| end.saturating_duration_since(Instant::now())) {
        Some(Duration::ZERO) => Err(Error::Timeout(Timeout::Global)),
        left => Ok(left),
    }
}
