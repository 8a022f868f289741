//! Strings of every kind, and the code in the braces of `$"…"`. That code is read in place, so its spans are exact.

use super::literals::{self, Quoting};
use super::{Dialect, Flaw, Scanned};
use crate::syntax::token::Kind;

/// The `$"` strings around the next token.
pub struct Interpolations {
    dialect: Dialect,
    open: Vec<Open>,
}

struct Open {
    quote: &'static str,
    /// How many braces are open in it. With none, the next token is text.
    braces: usize,
}

impl Interpolations {
    pub fn new(dialect: Dialect) -> Self {
        Self { dialect, open: Vec::new() }
    }

    pub fn is_open(&self) -> bool {
        !self.open.is_empty()
    }

    pub fn is_space(&self, byte: u8) -> bool {
        match (byte, self.open.last()) {
            (_, Some(Open { braces: 0, .. })) => false,
            (b'\r' | b'\n', Some(_)) => self.dialect == Dialect::Rust,
            _ => matches!(byte, b' ' | b'\t' | b'\r' | b'\n'),
        }
    }

    pub fn scan(&mut self, text: &str) -> Scanned {
        let scanned = match self.open.last() {
            Some(&Open { quote, braces: 0 }) => self.text(text, quote),
            Some(_) if text.is_empty() || text.starts_with(['\r', '\n']) => (0, Err(self.unclosed(0))),
            Some(_) if text.starts_with("//") || text.starts_with('#') => {
                let hint = "close the braces with `}`, and put any comment after the string";
                (1, Err(Flaw::new(0..1, "a comment cannot stand in the braces of a string", hint)))
            }
            Some(_) if text.starts_with(":.") => {
                let hint = "write `{to_string { in: x, digits: 2 }}` to set the decimals";
                (2, Err(Flaw::new(0..2, "the braces of a string take no format", hint)))
            }
            _ => self.code(text),
        };
        match (&scanned.1, self.open.last_mut()) {
            (Ok((Kind::OpenBrace, _)), Some(open)) => open.braces += 1,
            (Ok((Kind::CloseBrace, _)), Some(open)) => open.braces -= 1,
            (Ok((Kind::InterpolationEnd, _)), _) => drop(self.open.pop()),
            _ => {}
        }
        scanned
    }

    fn text(&self, text: &str, quote: &'static str) -> Scanned {
        if text.starts_with(quote) {
            return (quote.len(), Ok((Kind::InterpolationEnd, String::new())));
        }
        match text.as_bytes() {
            [b'{', b'{', ..] | [b'}', b'}', ..] => (2, Ok((Kind::Text, text[..1].to_owned()))),
            [b'{', ..] => (1, Ok((Kind::OpenBrace, String::new()))),
            [b'}', ..] => {
                (1, Err(Flaw::new(0..1, "this `}` closes nothing", "write `}}` for a brace in `$\"…\"`")))
            }
            _ => {
                let (length, content) = literals::string(
                    text,
                    0,
                    Quoting { quote, dialect: self.dialect, stops_at_braces: true },
                );
                (length, content.map(|content| (Kind::Text, content)))
            }
        }
    }

    fn code(&mut self, text: &str) -> Scanned {
        if let Some(quote) = text.strip_prefix('$').and_then(|rest| self.quote(rest)) {
            self.open.push(Open { quote, braces: 0 });
            return (1 + quote.len(), Ok((Kind::Interpolation, String::new())));
        }
        if self.dialect == Dialect::Rust && text.starts_with('$') {
            let hint = "bind it first, as in `let name = $name`, and write `{name}`";
            return (1, Err(Flaw::new(0..1, "a string cannot hold a Rust value", hint)));
        }
        if let Some(hashes) =
            text.strip_prefix('r').map(|rest| rest.len() - rest.trim_start_matches('#').len())
            && let Some(quote) = self.quote(&text[1 + hashes..])
        {
            let (length, content) = literals::raw_string(text, hashes, quote);
            return (length, content.map(|content| (Kind::RawString, content)));
        }
        let Some(quote) = self.quote(text) else { return super::scan(text) };
        let quoting = Quoting { quote, dialect: self.dialect, stops_at_braces: false };
        match literals::string(text, quote.len(), quoting) {
            (length, Ok(content)) => (length + quote.len(), Ok((Kind::String, content))),
            (_, Err(flaw)) if flaw.range.start == 0 && !self.open.is_empty() => {
                (quote.len(), Err(self.unclosed(quote.len())))
            }
            (length, Err(flaw)) if flaw.range.start == 0 => (length, Err(flaw)),
            (length, Err(flaw)) => (length + quote.len(), Err(flaw)),
        }
    }

    /// The quote that starts `text`. Inside a string it may be escaped.
    fn quote(&self, text: &str) -> Option<&'static str> {
        let quotes: &[_] = if self.open.is_empty() { &["\""] } else { &["\"", "\\\""] };
        quotes.iter().copied().find(|quote| text.starts_with(quote))
    }

    fn unclosed(&self, length: usize) -> Flaw {
        let hint = match self.dialect {
            Dialect::A0 => "close it with `}` on the same line, or write `{{` for a brace",
            Dialect::Rust => {
                "close it with `}`, or write `{{` for a brace; in `a0!{ }` a quote between the braces is `\\\"`"
            }
        };
        Flaw::new(0..length, "a `{` in this string is not closed", hint)
    }
}
