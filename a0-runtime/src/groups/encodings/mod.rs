//! Decodes text whose encoding is named.

mod stream;

pub use stream::FORMAT;

pub use encoding_rs::{Encoding, UTF_8};
use std::borrow::Cow;

/// The text, with U+FFFD for invalid bytes, and whether there were any. A byte-order mark wins
/// over `named`.
#[must_use]
pub fn decode<'a>(named: &'static Encoding, bytes: &'a [u8]) -> (Cow<'a, str>, bool) {
    if !named.is_single_byte() || Encoding::for_bom(bytes).is_some() {
        let (text, _, invalid) = named.decode(bytes);
        return (text, invalid);
    }
    let table = table(named);
    let text: String = bytes.iter().map(|&byte| table[usize::from(byte)]).collect();
    let invalid = text.contains(char::REPLACEMENT_CHARACTER);
    (text.into(), invalid)
}

/// The character of each byte. `a0` builds `encoding_rs` without optimisation, so for the common case it only
/// fills this table.
fn table(single_byte: &'static Encoding) -> Vec<char> {
    let every_byte: Vec<u8> = (0..=u8::MAX).collect();
    single_byte.decode_without_bom_handling(&every_byte).0.chars().collect()
}
