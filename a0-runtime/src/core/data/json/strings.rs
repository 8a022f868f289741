//! Reading strings.

use super::tokens::{Step, Stop, Tokens};
use crate::value::Block;

/// The offset of the first byte from `at` on that a JSON string must escape, or the length.
#[inline]
#[must_use]
pub fn plain_end(bytes: &[u8], mut at: usize) -> usize {
    loop {
        // The zeros that pad the last block count as control characters, which ends the search.
        let found = Block::at(bytes, at).escaped();
        if found != 0 {
            return at + found.trailing_zeros() as usize;
        }
        at += 16;
    }
}

impl Tokens<'_> {
    /// The offset of the closing quote of the string that opens at `at`, if it has no escapes.
    #[inline]
    pub fn plain_string(&self, at: usize) -> Option<usize> {
        let end = plain_end(self.text.as_bytes(), at + 1);
        (self.byte(end) == b'"').then_some(end)
    }

    #[inline]
    pub fn skip_string(&mut self, at: usize) -> Step {
        match self.plain_string(at) {
            Some(end) => Ok(end + 1),
            None => self.unescape(at, None),
        }
    }

    /// Reads the string that opens at `at`, and leaves its text in `output`.
    #[inline(never)]
    pub fn unescape(&mut self, mut at: usize, mut output: Option<&mut String>) -> Step {
        at += 1;
        if let Some(output) = &mut output {
            output.clear();
        }
        loop {
            let end = plain_end(self.text.as_bytes(), at);
            if let Some(output) = &mut output {
                output.push_str(&self.text[at..end]);
            }
            let character;
            (character, at) = match self.text.as_bytes().get(end) {
                Some(b'"') => return Ok(end + 1),
                Some(b'\\') => self.escape(end + 1)?,
                Some(_) => return Err(self.expected(end, "a closing `\"`, or an escape such as `\\n`")),
                None => return Err(self.expected(end, "a closing `\"`")),
            };
            if let Some(output) = &mut output {
                output.push(character);
            }
            self.spend(1)?;
        }
    }

    /// Reads what follows a backslash.
    fn escape(&mut self, at: usize) -> Result<(char, usize), Stop> {
        let character = match self.byte(at) {
            byte @ (b'"' | b'\\' | b'/') => byte.into(),
            b'b' => '\u{8}',
            b'f' => '\u{c}',
            b'n' => '\n',
            b'r' => '\r',
            b't' => '\t',
            b'u' => return self.code_point(at + 1),
            _ => return Err(self.expected(at, "one of `\" \\ / b f n r t u` after a backslash")),
        };
        Ok((character, at + 1))
    }

    /// A surrogate without its partner becomes U+FFFD.
    fn code_point(&mut self, at: usize) -> Result<(char, usize), Stop> {
        let unit = self.code_unit(at)?;
        if (0xd800..0xdc00).contains(&unit)
            && self.text.as_bytes()[at + 4..].starts_with(b"\\u")
            && let low @ 0xdc00..0xe000 = self.code_unit(at + 6)?
            && let Some(character) = char::from_u32(0x1_0000 + ((unit & 0x3ff) << 10 | low & 0x3ff))
        {
            return Ok((character, at + 10));
        }
        Ok((char::from_u32(unit).unwrap_or(char::REPLACEMENT_CHARACTER), at + 4))
    }

    fn code_unit(&mut self, at: usize) -> Result<u32, Stop> {
        (at..at + 4).try_fold(0, |unit, at| match char::from(self.byte(at)).to_digit(16) {
            Some(digit) => Ok(unit << 4 | digit),
            None => Err(self.expected(at, "four hexadecimal digits after `\\u`")),
        })
    }
}
