//! The Rust name of a record's key, on which `a0!` and `#[derive(Fields)]` must agree.

use proc_macro2::{Ident, Span};
use std::fmt::Write;

/// The key itself where Rust allows that, so that rustc's errors name it. No two keys share a name.
#[must_use]
pub fn field_name(key: &str, span: Span) -> Ident {
    let is_word = key.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
        && key.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_');
    if is_word && !key.starts_with("__") && !["_", "self", "Self", "super", "crate"].contains(&key) {
        // `syn` does not know `gen`, a keyword of edition 2024.
        let is_keyword = key == "gen" || syn::parse_str::<Ident>(key).is_err();
        return if is_keyword { Ident::new_raw(key, span) } else { Ident::new(key, span) };
    }
    let mut name = String::from("__key_");
    for byte in key.bytes() {
        if byte.is_ascii_alphanumeric() {
            name.push(byte.into());
        } else {
            _ = write!(name, "_{byte:02x}");
        }
    }
    Ident::new(&name, span)
}

/// The key as the parameter of `HasField`: its FNV-1a hash.
#[must_use]
pub fn field_number(key: &str) -> u64 {
    key.bytes()
        .fold(0xcbf2_9ce4_8422_2325, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
}
