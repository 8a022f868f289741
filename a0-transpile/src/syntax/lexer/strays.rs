//! Characters that start no token, and what their writer probably meant.

use super::{Flaw, line_length};

const CURLY_QUOTES: [char; 6] = ['“', '”', '„', '‘', '’', '‚'];
const STRAIGHT_QUOTES: &str = "strings take straight double quotes: \"text\"";

/// The flaw at the start of `text`. It covers a whole quotation or word, so that one mistake is one error.
pub fn stray(text: &str) -> Flaw {
    let character = text.chars().next().unwrap_or_default();
    let width = character.len_utf8();
    let quotation = |closers: &[char]| {
        let line = &text[width..line_length(text).max(width)];
        let closer = line.match_indices(closers).next();
        0..width + closer.map_or(0, |(offset, closer)| offset + closer.len())
    };
    let (found, hint) = match character {
        '\'' => return Flaw::new(quotation(&['\'']), "unexpected single quote", STRAIGHT_QUOTES),
        '`' => {
            let hint = format!("{STRAIGHT_QUOTES}; `$\"Hi {{name}}\"` fills in values");
            return Flaw::new(quotation(&['`']), "unexpected backtick", hint);
        }
        _ if CURLY_QUOTES.contains(&character) => {
            let closers = [CURLY_QUOTES.as_slice(), &['"']].concat();
            return Flaw::new(quotation(&closers), "unexpected curly quote", STRAIGHT_QUOTES);
        }
        '\0' => {
            let hint = "the file may be UTF-16 without a byte-order mark, or not text; save it as UTF-8";
            return Flaw::new(0..text.len(), "unexpected NUL character", hint);
        }
        _ if character.is_alphanumeric() => {
            let length = text.find(|next: char| !next.is_alphanumeric() && next != '_').unwrap_or(text.len());
            let hint = "a name has only ASCII letters, digits and `_`; other text goes in double quotes";
            return Flaw::new(0..length, format!("unexpected `{character}` outside a string"), hint);
        }
        ';' => ("`;`".to_owned(), "remove the `;`: statements need no semicolon"),
        '$' => {
            ("`$`".to_owned(), "a variable needs no `$`, and a string with values in it is `$\"Hi {name}\"`")
        }
        '\u{a0}' | '\u{202f}' => {
            ("no-break space".to_owned(), "replace the no-break space with a plain space")
        }
        '–' | '—' | '−' => (format!("dash `{character}`"), "a minus sign is the ASCII `-`"),
        _ if character.escape_debug().len() > 2 || character.is_whitespace() => {
            (format!("invisible character U+{:04X}", u32::from(character)), "remove it")
        }
        _ => (format!("`{character}`"), "remove it, or put it in a string"),
    };
    Flaw::new(0..width, format!("unexpected {found}"), hint)
}

/// The flaw of a byte that is not UTF-8, which decoding left at `offset` as the character of that number.
pub fn legacy_byte(text: &str, offset: usize) -> Flaw {
    let character = text[offset..].chars().next().unwrap_or_default();
    let message = format!("the byte 0x{:02X} is not valid UTF-8", u32::from(character));
    Flaw::new(offset..offset + character.len_utf8(), message, "save the file as UTF-8")
}
