//! A reader on a thread of its own, which stays a few blocks ahead. Unlike a read, the wait for it can end in time.

use crate::__private::support::records::Bytes;
use crate::__private::support::{Deadline, blocking, pace};
use std::io::{self, BufRead, ErrorKind, Read};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

/// The bytes of one block, and how many blocks may wait.
const BLOCK: usize = 256 << 10;
const BLOCKS: usize = 8;

/// A block with the number of its bytes that count. Both ways carry this type, so a binary has the code of one channel.
type Block = io::Result<(Vec<u8>, usize)>;

pub struct Ahead {
    full: Receiver<Block>,
    used: Sender<Block>,
    block: Vec<u8>,
    unread: std::ops::Range<usize>,
}

/// What opens the reader. That may block too, as for a named pipe.
pub type Opening = Box<dyn FnOnce() -> io::Result<Box<dyn Read + Send>> + Send>;

impl Ahead {
    pub fn start(open: Opening) -> io::Result<Bytes> {
        let ((filled, full), (used, spare)) = (mpsc::channel(), mpsc::channel::<Block>());
        let read_all = move |filled: &Sender<Block>| {
            let mut input = open()?;
            let blocks = spare.iter().flatten().map(|(block, _)| block);
            for mut block in std::iter::repeat_n(Vec::new(), BLOCKS).chain(blocks) {
                block.resize(BLOCK, 0);
                let count = loop {
                    match input.read(&mut block) {
                        Err(error) if error.kind() == ErrorKind::Interrupted => {}
                        count => break count?,
                    }
                };
                if count == 0 || filled.send(Ok((block, count))).is_err() {
                    break;
                }
            }
            Ok(())
        };
        blocking::spawn(Box::new(move || {
            read_all(&filled).unwrap_or_else(|error| _ = filled.send(Err(error)));
        }))?;
        Ok(Box::new(Self { full, used, block: Vec::new(), unread: 0..0 }))
    }
}

impl BufRead for Ahead {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.unread.is_empty() {
            // A little past the deadline, so that the caller sees that the time is up.
            let left =
                |end: Instant| end.saturating_duration_since(Instant::now()) + Duration::from_millis(1);
            match self.full.recv_timeout(pace::deadline().and_then(Deadline::end).map_or(Duration::MAX, left))
            {
                Ok(block) => {
                    let (block, count) = block?;
                    _ = self.used.send(Ok((std::mem::replace(&mut self.block, block), 0)));
                    self.unread = 0..count;
                }
                Err(RecvTimeoutError::Timeout) => return Err(ErrorKind::TimedOut.into()),
                Err(RecvTimeoutError::Disconnected) => {}
            }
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
