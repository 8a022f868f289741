//! A stream in a named encoding, read as UTF-8.

use crate::__private::support::records::Bytes;
use encoding_rs::{Decoder, DecoderResult, Encoding};
use std::io::{self, BufRead, BufReader, Cursor, Read};

/// Stands for bytes that the encoding does not have. It is not UTF-8, so only its own record fails.
const BROKEN: u8 = 0xFF;

/// `input` as UTF-8, if `label` names an encoding.
pub const FORMAT: fn(&str, Bytes) -> Option<Bytes> = transcode;

fn transcode(label: &str, input: Bytes) -> Option<Bytes> {
    let encoding = Encoding::for_label_no_replacement(label.as_bytes())?;
    let decoder = Some(encoding.new_decoder_without_bom_handling());
    let table = encoding.is_single_byte().then(|| super::table(encoding));
    Some(Box::new(BufReader::new(Transcoder { input, decoder, table, decoded: Cursor::default() })))
}

struct Transcoder {
    input: Bytes,
    /// Until the input ends.
    decoder: Option<Decoder>,
    table: Option<Vec<char>>,
    decoded: Cursor<Vec<u8>>,
}

impl Read for Transcoder {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.decoded.fill_buf()?.is_empty()
            && let Some(decoder) = &mut self.decoder
        {
            let bytes = self.input.fill_buf()?;
            self.decoded.set_position(0);
            let output = self.decoded.get_mut();
            output.clear();
            match &self.table {
                Some(table) => look_up(table, bytes, output),
                None => decode(decoder, bytes, output),
            }
            let count = bytes.len();
            self.input.consume(count);
            self.decoder.take_if(|_| count == 0);
        }
        self.decoded.read(buffer)
    }
}

fn look_up(table: &[char], bytes: &[u8], output: &mut Vec<u8>) {
    for &byte in bytes {
        match table[usize::from(byte)] {
            _ if byte.is_ascii() => output.push(byte),
            char::REPLACEMENT_CHARACTER => output.push(BROKEN),
            character => output.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes()),
        }
    }
}

/// No bytes mean the end.
fn decode(decoder: &mut Decoder, mut bytes: &[u8], output: &mut Vec<u8>) {
    let (is_last, mut room) = (bytes.is_empty(), [0; 4096]);
    loop {
        let (result, read, written) = decoder.decode_to_utf8_without_replacement(bytes, &mut room, is_last);
        output.extend_from_slice(&room[..written]);
        bytes = &bytes[read..];
        match result {
            DecoderResult::InputEmpty => return,
            DecoderResult::OutputFull => {}
            DecoderResult::Malformed(..) => output.push(BROKEN),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::io::{BufReader, Read};

    #[test]
    fn a_character_may_be_cut_anywhere_and_half_of_one_is_marked() {
        for piece in 1..8 {
            let input = BufReader::with_capacity(piece, &b"a\x93\xfa\x96\x7b\n\x93"[..]);
            let mut text = Vec::new();
            super::transcode("shift_jis", Box::new(input)).unwrap().read_to_end(&mut text).unwrap();
            assert_eq!(text, ["a日本\n".as_bytes(), &[0xFF]].concat());
        }
    }
}
