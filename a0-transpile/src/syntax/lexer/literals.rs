//! Numbers and strings.

use super::{Dialect, Flaw, length_while, line_length, word_length};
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

#[derive(Clone, Copy)]
pub struct Quoting {
    /// `"`, or inside another string perhaps `\"`.
    pub quote: &'static str,
    pub dialect: Dialect,
    pub stops_at_braces: bool,
}

/// Reads a string from `offset` up to its closing quote, even after a flaw. Gives that place and the content.
pub fn string(text: &str, mut offset: usize, quoting: Quoting) -> (usize, Result<String, Flaw>) {
    let mut content = String::new();
    let mut first_flaw = None;
    let is_rust = quoting.dialect == Dialect::Rust;
    loop {
        let plain = length_while(&text[offset..], |byte| match byte {
            b'"' | b'\\' => false,
            b'{' | b'}' => !quoting.stops_at_braces,
            ..=8 | 10..=31 => is_rust,
            _ => true,
        });
        content.push_str(&text[offset..offset + plain]);
        offset += plain;
        let rest = &text[offset..];
        if rest.starts_with(quoting.quote) || rest.starts_with(['{', '}']) {
            return (offset, first_flaw.map_or(Ok(content), Err));
        }
        match rest.as_bytes().first() {
            None | Some(b'\r' | b'\n' | b'"') => {
                let hint = "close it with `\"` on the same line; a line break inside a string is `\\n`, \
                            and `r\"…\"` may span lines";
                let flaw = Flaw::new(0..offset, "this string is not closed", hint);
                return (offset + broken_remainder(rest), Err(flaw));
            }
            Some(b'\\') if is_rust => {
                let length = rust_escape_length(rest);
                let literal = syn::parse_str::<syn::LitStr>(&format!("\"{}\"", &rest[..length]));
                content.extend(literal.map(|literal| literal.value()));
                offset += length;
            }
            Some(b'\\') => {
                if let Some((character, length)) = escape(rest) {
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

/// The length and the content of the `r"…"` at the start of `text`, which has this many `#`.
pub fn raw_string(text: &str, hashes: usize, quote: &str) -> (usize, Result<String, Flaw>) {
    let (start, closer) = (1 + hashes + quote.len(), quote.to_owned() + &"#".repeat(hashes));
    let Some(length) = text[start..].find(&closer) else {
        let hint = format!("close it with {}", crate::diagnostic::quoted(&closer).replace('\\', ""));
        return (text.len(), Err(Flaw::new(0..start, "this raw string is not closed", hint)));
    };
    // A lone CR is a line end everywhere else in source, so it is one here.
    (start + length + closer.len(), Ok(text[start..start + length].replace("\r\n", "\n").replace('\r', "\n")))
}

/// Rust has checked the escape at the start of `text`, so only its extent is in question.
fn rust_escape_length(text: &str) -> usize {
    match text.as_bytes().get(1) {
        Some(b'x') => text.len().min(4),
        Some(b'u') => text.find('}').map_or(2, |end| end + 1),
        Some(b'\r' | b'\n') => 1 + length_while(&text[1..], |byte| byte.is_ascii_whitespace()),
        Some(_) => 2,
        None => 1,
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
    if matches!(letter, Some('(' | '{' | '}')) {
        let hint = r#"a string with values in it is `$"Hi {name}"`, where `{{` is a brace; a pattern goes in `r"\(\d+\)"`"#;
        return Flaw::new(range, message, hint);
    }
    Flaw::new(
        range,
        message,
        r#"a backslash itself is `\\`, and `r"\d+"` has no escapes; they are \" \\ \/ \b \f \n \r \t and \uXXXX"#,
    )
}
