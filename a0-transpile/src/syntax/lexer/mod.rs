//! From source text to tokens.

mod interpolation;
pub mod literals;
pub mod strays;

use super::Span;
use super::token::{Kind, KindSet, Token};
use crate::diagnostic::{Code, Diagnostic, MOST_SYNTAX_ERRORS};
use crate::source::Source;
use interpolation::Interpolations;
use std::ops::Range;

/// A mistake in a token, placed by byte offsets from the token's start.
pub struct Flaw {
    pub range: Range<usize>,
    pub message: String,
    pub hint: String,
}

impl Flaw {
    pub fn new(range: Range<usize>, message: impl Into<String>, hint: impl Into<String>) -> Self {
        Self { range, message: message.into(), hint: hint.into() }
    }

    pub fn at(self, span: Span) -> Diagnostic {
        Diagnostic::new(Code::Lex, span, self.message).with_hint(self.hint)
    }
}

/// Whose escapes a string has, and whether it may span lines.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    A0,
    Rust,
}

/// The tokens and the comments of a source.
pub fn lex(source: &Source, dialect: Dialect) -> Result<(Vec<Token>, Vec<Span>), Vec<Diagnostic>> {
    let (tokens, comments, errors) = lex_past_errors(source, dialect);
    if errors.is_empty() { Ok((tokens, comments)) } else { Err(errors) }
}

/// The same, and the errors of what is left out.
pub fn lex_past_errors(source: &Source, dialect: Dialect) -> (Vec<Token>, Vec<Span>, Vec<Diagnostic>) {
    if let Some(refusal) = source.refusal() {
        return (Vec::new(), Vec::new(), vec![Diagnostic::refused(refusal)]);
    }
    let (mut tokens, mut comments, mut errors) = (Vec::new(), Vec::new(), Vec::new());
    let mut cursor = Cursor { text: source.text(), offset: 0, line: 1, column: 1 };
    let mut strings = Interpolations::new(dialect);
    while errors.len() < MOST_SYNTAX_ERRORS {
        cursor.advance(length_while(cursor.rest(), |byte| strings.is_space(byte)));
        let rest = cursor.rest();
        if !strings.is_open() {
            if rest.is_empty() {
                break;
            }
            if rest.starts_with('#') {
                comments.push(cursor.advance(line_length(rest)));
                continue;
            }
        }
        let (length, mut scanned) = strings.scan(rest);
        if let Some(offset) = source.first_legacy_byte(cursor.offset..cursor.offset + length)
            && !matches!(scanned, Ok((Kind::ForeignComment, _)))
        {
            scanned = Err(strays::legacy_byte(rest, offset - cursor.offset));
        }
        match scanned {
            Ok((kind, text)) => tokens.push(Token::after(&tokens, kind, text, cursor.advance(length))),
            Err(flaw) => {
                let mut inner = cursor;
                inner.advance(flaw.range.start);
                let span = inner.advance(flaw.range.len());
                errors.push(flaw.at(span));
                cursor.advance(length);
                if strings.is_open() {
                    // Where this string ends is now a guess, and one mistake is one error.
                    strings = Interpolations::new(dialect);
                    let rest = cursor.rest();
                    cursor.advance(if dialect == Dialect::A0 { line_length(rest) } else { rest.len() });
                }
            }
        }
    }
    (tokens, comments, errors)
}

/// The length of a token, and its kind and text.
type Scanned = (usize, Result<(Kind, String), Flaw>);

/// The token at the start of `text`, if it is no string.
fn scan(text: &str) -> Scanned {
    let (length, kind) = match text.as_bytes() {
        [b'0'..=b'9', ..] => match literals::number(text) {
            Ok(length) => (length, Kind::Number),
            Err(flaw) => return (flaw.range.end, Err(flaw)),
        },
        [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => {
            let length = word_length(text);
            (length, Kind::of_word(&text[..length]))
        }
        [b'/', b'/', ..] => return (line_length(text), Ok((Kind::ForeignComment, "//".to_owned()))),
        [b'/', b'*', ..] => {
            let length = text[2..].find("*/").map_or(text.len(), |end| end + 4);
            return (length, Ok((Kind::ForeignComment, "/*".to_owned())));
        }
        _ => {
            if let Some((kind, length)) = Kind::of_symbol(text) {
                return (length, Ok((kind, String::new())));
            }
            let flaw = strays::stray(text);
            return (flaw.range.end, Err(flaw));
        }
    };
    (length, Ok((kind, text[..length].to_owned())))
}

/// Whether source could spell `text` as a path, such as `db.query`.
pub fn is_path(text: &str) -> bool {
    text.split('.').enumerate().all(|(index, word)| {
        let allowed = if index == 0 { Kind::Name.into() } else { KindSet::WORD };
        word.starts_with(|first: char| !first.is_ascii_digit())
            && word_length(word) == word.len()
            && allowed.has(Kind::of_word(word))
    })
}

fn length_while(text: &str, belongs: impl Fn(u8) -> bool) -> usize {
    text.bytes().position(|byte| !belongs(byte)).unwrap_or(text.len())
}

fn word_length(text: &str) -> usize {
    length_while(text, |byte| byte.is_ascii_alphanumeric() || byte == b'_')
}

fn line_length(text: &str) -> usize {
    length_while(text, |byte| !matches!(byte, b'\r' | b'\n'))
}

#[derive(Clone, Copy)]
struct Cursor<'a> {
    text: &'a str,
    offset: usize,
    line: usize,
    column: usize,
}

impl<'a> Cursor<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    /// Moves over `length` bytes, and gives their span.
    fn advance(&mut self, length: usize) -> Span {
        let start = *self;
        let bytes = self.text.as_bytes();
        while self.offset < start.offset + length {
            match bytes[self.offset] {
                b'\r' if bytes.get(self.offset + 1) == Some(&b'\n') => {}
                b'\r' | b'\n' => (self.line, self.column) = (self.line + 1, 1),
                // The later bytes of a character.
                0x80..=0xBF => {}
                _ => self.column += 1,
            }
            self.offset += 1;
        }
        Span::new([start.line, start.column, self.line, self.column], start.offset..self.offset)
    }
}
