//! `--from json` and `--from array`: values that are laid out in any way.
//!
//! Cutting only matches brackets and quotes. All else is checked when a value is read.

use super::{RECORD_SEPARATOR, count_lines, invalid_json};
use crate::__private::support::json::{self, Projection, Reader};
use crate::__private::support::records::{Cutter, Flaw, Parser, Piece, Taker, as_text};
use std::ops::Range;

pub struct Values {
    expected: Expected,
    /// Where the text after the last piece starts.
    place: Place,
    searched: usize,
    open: Option<Open>,
}

/// What may come between two values.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Expected {
    AnyValue,
    List,
    FirstItem,
    Item,
    Comma,
    Nothing,
}

/// A value whose end has not been found.
struct Open {
    start: usize,
    depth: usize,
    in_string: bool,
}

#[derive(Clone, Copy)]
struct Place {
    line: u64,
    /// The characters before it on its line.
    indent: usize,
}

impl Place {
    fn after(self, text: &[u8]) -> Self {
        let characters = |text: &[u8]| text.iter().filter(|&&byte| byte & 0xC0 != 0x80).count();
        match memchr::memrchr(b'\n', text) {
            Some(end) => Self { line: self.line + count_lines(text), indent: characters(&text[end + 1..]) },
            None => Self { indent: self.indent.saturating_add(characters(text)), ..self },
        }
    }
}

impl Values {
    pub fn new(are_items: bool) -> Self {
        let expected = if are_items { Expected::List } else { Expected::AnyValue };
        Self { expected, place: Place { line: 1, indent: 0 }, searched: 0, open: None }
    }

    /// Moves to the start of the next value. False if the text ends first, or has something else there.
    fn seek(&mut self, text: &[u8]) -> bool {
        while let Some(&byte) = text.get(self.searched) {
            self.expected = match (self.expected, byte) {
                (same, b' ' | b'\t' | b'\r' | b'\n') => same,
                (Expected::AnyValue, _) if char::from(byte) == RECORD_SEPARATOR => Expected::AnyValue,
                (Expected::List, b'[') => Expected::FirstItem,
                (Expected::FirstItem | Expected::Comma, b']') => Expected::Nothing,
                (Expected::Comma, b',') => Expected::Item,
                (Expected::List | Expected::Comma | Expected::Nothing, _) | (Expected::Item, b']') => {
                    return false;
                }
                (before, _) => {
                    let depth = usize::from(matches!(byte, b'[' | b'{'));
                    self.open = Some(Open { start: self.searched, depth, in_string: byte == b'"' });
                    self.searched += 1;
                    self.expected = if before == Expected::AnyValue { before } else { Expected::Comma };
                    return true;
                }
            };
            self.searched += 1;
        }
        false
    }

    #[cold]
    fn misplaced(&self, has_ended: bool) -> Flaw {
        let (expected, hint) = match self.expected {
            Expected::List => ("`[`", "for values that are not in a list, use `--from json`"),
            Expected::Nothing => {
                ("nothing more after `]`", "to take each list as a record, use `--from json`")
            }
            _ if has_ended => ("`]`, but the text ends", "the file may have been cut off"),
            Expected::Comma => ("`,` or `]`", "a comma stands between two items"),
            _ => ("a value", "JSON allows no comma after the last item"),
        };
        let Place { line, indent } = self.place;
        let fault =
            format!("is not one JSON list: at line {line}, column {}, expected {expected}", indent + 1);
        Flaw::new(line, fault).with_hint(hint)
    }
}

impl Open {
    /// Moves `at` to the end of the value, and says whether `text` has it.
    fn close(&mut self, text: &[u8], at: &mut usize) -> bool {
        if self.depth == 0 && !self.in_string {
            *at += text[*at..].iter().take_while(|&&byte| byte > b' ' && !b",[]{}\"".contains(&byte)).count();
            return *at < text.len();
        }
        while self.depth > 0 || self.in_string {
            if self.in_string && *at < text.len() {
                *at = json::plain_end(text, *at);
            }
            let Some(&byte) = text.get(*at) else { return false };
            *at += 1;
            match (self.in_string, byte) {
                (_, b'"') => self.in_string = !self.in_string,
                (true, b'\\') => *at += 1,
                // No string holds a line end, so the mistake is shown without reading on.
                (true, _) => break,
                (false, b'[' | b'{') => self.depth += 1,
                (false, b']' | b'}') => self.depth -= 1,
                (false, _) => {}
            }
        }
        true
    }
}

impl Cutter for Values {
    fn cut(&mut self, text: &[u8], has_ended: bool) -> Result<Option<Piece>, Flaw> {
        let mut spans = Vec::new();
        while (self.open.is_some() || self.seek(text))
            && let Some(open) = self.open.take_if(|open| open.close(text, &mut self.searched) || has_ended)
        {
            self.searched = self.searched.min(text.len());
            spans.push(open.start..self.searched);
        }
        let length = self.open.as_mut().map_or(self.searched, |open| std::mem::take(&mut open.start));
        if length > 0 {
            let parser = Box::new(Spans { spans, place: self.place });
            (self.place, self.searched) = (self.place.after(&text[..length]), self.searched - length);
            return Ok(Some(Piece { length, parser }));
        }
        let may_end = matches!(self.expected, Expected::AnyValue | Expected::Nothing);
        if self.open.is_none() && (!text.is_empty() || has_ended && !may_end) {
            return Err(self.misplaced(text.is_empty()));
        }
        Ok(None)
    }

    fn line(&self) -> u64 {
        self.place.line
    }
}

struct Spans {
    spans: Vec<Range<usize>>,
    place: Place,
}

impl Parser for Spans {
    fn parse(&self, text: &[u8], wanted: &Projection, reader: &mut Reader, take: &mut Taker<'_>) {
        let (whole, mut line, mut counted) = (as_text(text), self.place.line, 0);
        for span in &self.spans {
            line += count_lines(&text[std::mem::replace(&mut counted, span.start)..span.start]);
            let bytes = &text[span.clone()];
            let record = match whole
                .and_then(|whole| whole.get(span.clone()))
                .map_or_else(|| str::from_utf8(bytes), Ok)
            {
                // After a mistake, the brackets may no longer show where a value begins.
                Ok(value) => reader.read(value, wanted).map_err(|failure| {
                    invalid_json(failure, line, self.place.after(&text[..span.start]).indent).ending_input()
                }),
                Err(error) => Err(Flaw::not_utf8(line, bytes, error.valid_up_to())),
            };
            if !take(record.map(|record| (record, line))) {
                return;
            }
        }
    }
}
