//! Decompresses gzip.

use crate::__private::support::records::Bytes;
use flate2::bufread::GzDecoder;
use std::io::{self, BufRead, BufReader, ErrorKind, Read};

/// The content of a file.
pub const FORMAT: fn(Bytes) -> Bytes = |input| decode(input, Trailing::Zeros);

/// What may follow the last member.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Trailing {
    /// Tapes and some archivers pad a file with them.
    Zeros,
    /// Browsers ignore what follows the end in an HTTP body.
    Anything,
}

/// The content of every member of `input`, in order.
#[must_use]
pub fn decode(input: Bytes, trailing: Trailing) -> Bytes {
    Box::new(BufReader::new(Members(Some(GzDecoder::new(input)), trailing)))
}

/// Unlike `MultiGzDecoder`, it allows padding.
struct Members(Option<GzDecoder<Bytes>>, Trailing);

impl Read for Members {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.0 {
            match member.read(buffer)? {
                0 if !buffer.is_empty() => {}
                count => return Ok(count),
            }
            let Some(mut rest) = self.0.take().map(GzDecoder::into_inner) else { break };
            while rest.fill_buf()?.first() == Some(&0) {
                rest.consume(1);
            }
            match rest.fill_buf()?.first() {
                None => {}
                Some(0x1f) => self.0 = Some(GzDecoder::new(rest)),
                Some(_) if self.1 == Trailing::Anything => {}
                Some(_) => return Err(io::Error::new(ErrorKind::InvalidData, "other data follows its end")),
            }
        }
        Ok(0)
    }
}
