//! Decompresses zstd. It stands on a crate in Rust, so that a binary for any target has it without a C compiler.

use crate::__private::support::records::Bytes;
use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};
use std::io::{self, BufRead, BufReader, ErrorKind, Read};

/// An empty block that ends its frame, and room for a checksum.
const ENDING: [u8; 7] = [1, 0, 0, 0, 0, 0, 0];

/// A frame states its size if its descriptor has one of these bits.
const SIZE_FLAGS: u8 = 0b1110_0000;

/// The most that the `zstd` command accepts unasked.
const LARGEST_WINDOW: u64 = 128 << 20;

/// The content of every frame of `input`, in order.
pub const FORMAT: fn(Bytes) -> Bytes = decode;

fn decode(input: Bytes) -> Bytes {
    let mut frame = FrameDecoder::new();
    frame.set_max_window_size(LARGEST_WINDOW);
    Box::new(BufReader::new(Frames { input, frame, stated_size: None, size: 0, failure: None }))
}

struct Frames {
    input: Bytes,
    frame: FrameDecoder,
    /// The size of its content that the frame states, and how much has been read. The decoder compares neither.
    stated_size: Option<u64>,
    size: u64,
    /// It is told once all that came before it has been read.
    failure: Option<io::Error>,
}

impl Read for Frames {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.frame.can_collect() == 0 {
            if let Some(failure) = self.failure.take() {
                return Err(failure);
            }
            if self.frame.is_finished() {
                if !self.next_frame()? {
                    return Ok(0);
                }
            } else if let Err(error) =
                self.frame.decode_blocks(&mut self.input, BlockDecodingStrategy::UptoBlocks(1))
            {
                self.failure = Some(self.explain(&error));
                // The decoder holds back a window of good data until its frame ends.
                _ = self.frame.decode_blocks(&ENDING[..], BlockDecodingStrategy::All);
            }
        }
        self.frame.read(buffer).inspect(|&count| self.size += count as u64)
    }
}

impl Frames {
    /// False at the end of the input.
    fn next_frame(&mut self) -> io::Result<bool> {
        let stated = self.frame.get_checksum_from_data();
        if stated.is_some() && stated != self.frame.get_calculated_checksum() {
            return Err(io::Error::new(ErrorKind::InvalidData, "its checksum does not match"));
        }
        if let Some(stated) = self.stated_size.filter(|&stated| stated != self.size) {
            let fault = format!("a frame holds {} bytes, but states {stated}", self.size);
            return Err(io::Error::new(ErrorKind::InvalidData, fault));
        }
        while !self.input.fill_buf()?.is_empty() {
            // The decoder gives 0 for a size that is left out, so only the byte after the magic number tells.
            let mut start = [0; 5];
            self.input.read_exact(&mut start)?;
            match self.frame.reset(start.chain(&mut self.input)) {
                Ok(()) => {
                    self.stated_size = (start[4] & SIZE_FLAGS != 0).then(|| self.frame.content_size());
                    self.size = 0;
                    return Ok(true);
                }
                Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame {
                    length,
                    ..
                })) => {
                    if io::copy(&mut (&mut self.input).take(length.into()), &mut io::sink())? < length.into()
                    {
                        return Err(ErrorKind::UnexpectedEof.into());
                    }
                }
                Err(error) => return Err(self.explain(&error)),
            }
        }
        Ok(false)
    }

    /// The decoder reads exactly what it needs, so a failure to read has used the input up.
    fn explain(&mut self, error: &FrameDecoderError) -> io::Error {
        match self.input.fill_buf() {
            Ok([]) => ErrorKind::UnexpectedEof.into(),
            _ => io::Error::new(ErrorKind::InvalidData, error.to_string()),
        }
    }
}
