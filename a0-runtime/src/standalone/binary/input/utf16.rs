//! A stream of UTF-16, read as UTF-8.

use std::collections::VecDeque;
use std::io::{self, BufRead, Read};

/// Stands for half a character. It is not UTF-8, so only its own line fails.
const BROKEN: u8 = 0xFF;

pub struct Utf16<R> {
    input: R,
    unit: fn([u8; 2]) -> u16,
    /// Input that may be the start of a character.
    undecoded: Vec<u8>,
    decoded: VecDeque<u8>,
}

impl<R: BufRead> Utf16<R> {
    pub fn new(input: R, unit: fn([u8; 2]) -> u16) -> Self {
        Self { input, unit, undecoded: Vec::new(), decoded: VecDeque::new() }
    }

    fn decode(&mut self) {
        let (mut units, _) = self.undecoded.as_chunks::<2>();
        if let [earlier @ .., last] = units
            && (0xD800..0xDC00).contains(&(self.unit)(*last))
        {
            units = earlier;
        }
        for character in char::decode_utf16(units.iter().copied().map(self.unit)) {
            match character {
                Ok(character) => self.decoded.extend(character.encode_utf8(&mut [0; 4]).bytes()),
                Err(_) => self.decoded.push_back(BROKEN),
            }
        }
        self.undecoded.drain(..units.len() * 2);
    }
}

impl<R: BufRead> Read for Utf16<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.decoded.is_empty() {
            let bytes = self.input.fill_buf()?;
            let count = bytes.len();
            if count == 0 {
                self.decoded.extend(self.undecoded.drain(..).take(1).map(|_| BROKEN));
                break;
            }
            self.undecoded.extend_from_slice(bytes);
            self.input.consume(count);
            self.decode();
        }
        self.decoded.read(buffer)
    }
}

#[cfg(test)]
mod tests {
    use super::Utf16;
    use std::io::{BufReader, Read};

    fn decoded(bytes: &[u8], piece: usize) -> Vec<u8> {
        let mut text = Vec::new();
        Utf16::new(BufReader::with_capacity(piece, bytes), u16::from_be_bytes)
            .read_to_end(&mut text)
            .unwrap();
        text
    }

    #[test]
    fn a_character_may_be_cut_anywhere() {
        let bytes: Vec<u8> = "a😀é\n😀".encode_utf16().flat_map(u16::to_be_bytes).collect();
        for piece in 1..=bytes.len() {
            assert_eq!(decoded(&bytes, piece), "a😀é\n😀".as_bytes());
        }
    }

    #[test]
    fn half_a_character_is_never_dropped() {
        assert_eq!(decoded(&[0xD8, 0, 0, b'a', 0], 3), [0xFF, b'a', 0xFF]);
    }
}
