//! Reads both streams of a command at once, so that neither can fill up and stall it.

use crate::error::{Code, Error, Result};
use crate::limits;
use crate::value::Buffer;
use std::io::{self, ErrorKind, Read};
use std::process::Child;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::thread;
use std::time::{Duration, Instant};

/// Which stream, and some of its bytes.
type Piece = (usize, Vec<u8>);

pub struct Output {
    /// All of stdout and stderr so far.
    pub streams: [Buffer<u8>; 2],
    /// Gone once both have ended.
    pieces: Option<Receiver<Piece>>,
}

impl Output {
    pub fn capture(shell: &mut Child) -> Result<Self> {
        let (sender, receiver) = mpsc::sync_channel(16);
        let stdout = shell.stdout.take().map(|stream| forward(0, Box::new(stream), sender.clone()));
        let stderr = shell.stderr.take().map(|stream| forward(1, Box::new(stream), sender));
        for started in [stdout, stderr].into_iter().flatten() {
            started.map_err(|error| Error::tool(format!("cannot read the command's output: {error}")))?;
        }
        Ok(Self { streams: Default::default(), pieces: Some(receiver) })
    }

    pub fn is_open(&self) -> bool {
        self.pieces.is_some()
    }

    /// Waits up to `patience` for output or its end, and says whether either came.
    pub fn receive(&mut self, patience: Duration) -> Result<bool> {
        let Some(pieces) = &self.pieces else {
            thread::sleep(patience);
            return Ok(false);
        };
        match pieces.recv_timeout(patience) {
            Ok((index, piece)) => {
                limits::check_bytes(self.streams[index].len() + piece.len()).map_err(|_| {
                    Error::new(Code::Limit, "a command may write at most 1 GiB to each stream")
                })?;
                self.streams[index].extend_from_slice(&piece);
            }
            Err(RecvTimeoutError::Disconnected) => self.pieces = None,
            Err(RecvTimeoutError::Timeout) => return Ok(false),
        }
        Ok(true)
    }

    /// Takes what an ended command left in the pipes. A daemon may keep them open.
    pub fn drain(&mut self) -> Result<()> {
        let start = Instant::now();
        while self.is_open() && start.elapsed() < Duration::from_millis(250) {
            crate::pace::check_deadline()?;
            self.receive(super::TICK)?;
        }
        Ok(())
    }
}

/// The thread reads on when nobody listens any more, since a closed pipe would kill a background
/// process that the command meant to leave running.
fn forward(index: usize, mut stream: Box<dyn Read + Send>, sender: SyncSender<Piece>) -> io::Result<()> {
    let read = move || {
        let mut buffer = vec![0; 64 << 10];
        loop {
            match stream.read(&mut buffer) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Ok(0) | Err(_) => break,
                Ok(count) => _ = sender.send((index, buffer[..count].to_vec())),
            }
        }
    };
    thread::Builder::new().spawn(read).map(drop)
}
