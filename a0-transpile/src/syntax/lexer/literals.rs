//! Numbers and strings.

use super::{Flaw, length_while, line_length, word_length};
use crate::syntax::token::Kind;

/// The length of the number at the start of `text`.
pub fn number(text: &str) -> Result<usize, Flaw> {
    let digits = |from: usize| length_while(&text[from..], |byte| byte.is_ascii_digit());
    let whole = digits(0);
    let mut length = whole;
    if let [b'.', b'0'..=b'9', ..] = text.as_bytes()[length..] {
        length += 1 + digits(length + 1);
    }
    match text.as_bytes()[length..] {
        [b'e' | b'E', b'0'..=b'9', ..] => length += 1 + digits(length + 1),
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => length += 2 + digits(length + 2),
        _ => {}
    }
    let suffix = &text[length..][..word_length(&text[length..])];
    // Nothing but spaces would separate a number from a keyword, and spaces are optional.
    if !suffix.is_empty() && suffix != "in" && Kind::of_word(suffix) == Kind::Name {
        return Err(misspelt_number(&text[..length + suffix.len()]));
    }
    if whole > 1 && text.starts_with('0') {
        let hint = "remove the leading zeros, or make it a string to keep them";
        return Err(Flaw::new(0..length, "a number cannot start with `0`", hint));
    }
    Ok(length)
}

pub fn misspelt_number(spelling: &str) -> Flaw {
    let hint = "numbers are decimal, with no `_` and no suffix, as in `1000`, `2.5` and `1e6`; \
                a name cannot start with a digit";
    Flaw::new(0..spelling.len(), format!("{} is not a number", crate::diagnostic::quoted(spelling)), hint)
}

/// The length and the content of the string at the start of `text`. It is read to its end even after a flaw.
pub fn string(text: &str) -> (usize, Result<String, Flaw>) {
    let mut content = String::new();
    let mut first_flaw = None;
    let mut offset = 1;
    loop {
        let plain = length_while(&text[offset..], |byte| !matches!(byte, b'"' | b'\\' | ..=8 | 10..=31));
        content.push_str(&text[offset..offset + plain]);
        offset += plain;
        match text.as_bytes().get(offset) {
            Some(b'"') => return (offset + 1, first_flaw.map_or(Ok(content), Err)),
            None | Some(b'\r' | b'\n') => {
                let hint = "close it with `\"` on the same line; a line break inside a string is `\\n`";
                let flaw = Flaw::new(0..offset, "this string is not closed", hint);
                return (offset + broken_remainder(&text[offset..]), Err(flaw));
            }
            Some(b'\\') => {
                if let Some((character, length)) = escape(&text[offset..]) {
                    content.push(character);
                    offset += length;
                } else {
                    first_flaw.get_or_insert_with(|| bad_escape(text, offset));
                    offset += 1;
                }
            }
            Some(control) => {
                let message = format!("a string holds the control character U+{control:04X}");
                let hint = format!("write it as `\\u{control:04x}`");
                first_flaw.get_or_insert(Flaw::new(offset..offset + 1, message, hint));
                offset += 1;
            }
        }
    }
}

/// How far a string runs on past a line break, so that its closing quote is not a second mistake.
fn broken_remainder(text: &str) -> usize {
    let Some(quote) = text.find('"') else { return 0 };
    let line = &text[quote..][..line_length(&text[quote..])];
    if line.matches('"').count() % 2 == 1 { quote + 1 } else { 0 }
}

fn escape(text: &str) -> Option<(char, usize)> {
    let character = match text.as_bytes().get(1)? {
        b'"' => '"',
        b'\\' => '\\',
        b'/' => '/',
        b'b' => '\u{8}',
        b'f' => '\u{c}',
        b'n' => '\n',
        b'r' => '\r',
        b't' => '\t',
        _ => {
            let units = [Some(code_unit(text)?), code_unit(&text[6..])];
            let decoded = char::decode_utf16(units.into_iter().flatten()).next()?;
            let character = decoded.unwrap_or(char::REPLACEMENT_CHARACTER);
            return Some((character, 6 * character.len_utf16()));
        }
    };
    Some((character, 2))
}

fn code_unit(text: &str) -> Option<u16> {
    let digits = text.strip_prefix("\\u")?.get(..4).filter(|digits| !digits.starts_with('+'))?;
    u16::from_str_radix(digits, 16).ok()
}

fn bad_escape(text: &str, offset: usize) -> Flaw {
    let letter = text[offset + 1..].chars().next().filter(|letter| !letter.is_control());
    let range = offset..offset + 1 + letter.map_or(0, char::len_utf8);
    if letter == Some('u') {
        let hint = "write `\\u00e9`, for example; a backslash itself is `\\\\`";
        return Flaw::new(range, "expected four hexadecimal digits after `\\u`", hint);
    }
    let message = format!("`{}` is not an escape", &text[range.clone()]);
    Flaw::new(
        range,
        message,
        r#"a backslash itself is `\\`; the escapes are \" \\ \/ \b \f \n \r \t and \uXXXX"#,
    )
}
