//! `--from jsonl` and `--from text`: a record is a line.

use super::{RECORD_SEPARATOR, count_lines, invalid_json};
use crate::__private::support::json::{self, Failure, Projection, Reader};
use crate::__private::support::records::{Cutter, Flaw, Parser, Piece, Taker, as_text};
use crate::__private::support::{Value, limits};

/// JSON that is valid for so many bytes and lines, and still not whole, is taken for one long value.
const LOOK_AHEAD: (usize, u64) = (1 << 20, 4);

pub struct Lines {
    is_json: bool,
    line: u64,
    /// How many bytes are known to hold no line feed, or to have been looked at for the opening.
    searched: usize,
    opening: Option<Opening>,
}

/// The search for a value of several lines at the start of the input.
#[derive(Default)]
struct Opening {
    /// The lines of it so far.
    lines: u64,
    start: usize,
}

impl Lines {
    pub fn new(is_json: bool) -> Self {
        Self { is_json, line: 1, searched: 0, opening: is_json.then(Opening::default) }
    }

    /// Whether it is clear that the input starts with no value of several lines.
    fn check_opening(&mut self, text: &[u8], has_ended: bool) -> Result<bool, Flaw> {
        while let Some(Opening { lines, start }) = &mut self.opening {
            let found = memchr::memchr(b'\n', &text[self.searched..]).map(|end| self.searched + end + 1);
            self.searched = found.unwrap_or(text.len());
            if found.is_none() && !has_ended {
                return Ok(false);
            }
            if *lines == 0 && found.is_some() && text[*start..self.searched].trim_ascii().is_empty() {
                *start = self.searched;
                continue;
            }
            *lines += 1;
            // Each look starts from the beginning, so they grow rarer.
            if *lines > 64 && !lines.is_power_of_two() && found.is_some() {
                continue;
            }
            let content = String::from_utf8_lossy(&text[*start..self.searched]);
            let content = content.trim_start_matches(RECORD_SEPARATOR);
            let is_long = self.searched > LOOK_AHEAD.0 && *lines >= LOOK_AHEAD.1;
            let spans_lines = match json::first_value(content) {
                Ok(end) => content[..end].trim_ascii_start().contains('\n'),
                Err(Failure::Syntax(syntax)) if syntax.is_at_end && found.is_some() && !is_long => continue,
                Err(Failure::Syntax(syntax)) => syntax.is_at_end && is_long,
                Err(Failure::Refused(_)) => false,
            };
            if spans_lines {
                let line = 1 + count_lines(&text[..*start]);
                return Err(Flaw::new(line, "is not JSON Lines: its first value takes several lines".into())
                    .with_hint(
                        "add `--from json` for each value, or `--from array` for each item of a list; \
                     if the input is one JSON value, leave out `--lines` or `--slurp`",
                    ));
            }
            (self.opening, self.searched) = (None, 0);
        }
        Ok(true)
    }
}

impl Cutter for Lines {
    fn cut(&mut self, text: &[u8], has_ended: bool) -> Result<Option<Piece>, Flaw> {
        if !self.check_opening(text, has_ended)? {
            return Ok(None);
        }
        let last = memchr::memrchr(b'\n', &text[self.searched..]).map_or(0, |end| self.searched + end + 1);
        let length = if has_ended { text.len() } else { last };
        self.searched = text.len() - length;
        if length == 0 {
            return Ok(None);
        }
        let parser: Box<dyn Parser> =
            if self.is_json { Box::new(Json(self.line)) } else { Box::new(Text(self.line)) };
        self.line += count_lines(&text[..length]);
        Ok(Some(Piece { length, parser }))
    }

    fn line(&self) -> u64 {
        self.line
    }

    fn skip_line(&mut self) -> bool {
        // Lines that wait for the opening to be judged would be lost with it.
        let is_alone = self.opening.take().is_none_or(|opening| opening.lines == 0 && opening.start == 0);
        (self.searched, self.line) = (0, self.line + 1);
        is_alone
    }
}

/// The start and end of each line, without its line feed.
fn spans(text: &[u8]) -> impl Iterator<Item = (usize, usize)> {
    let last = (!text.ends_with(b"\n")).then_some(text.len());
    memchr::memchr_iter(b'\n', text)
        .chain(last)
        .scan(0, |start, end| Some((std::mem::replace(start, end + 1), end)))
}

/// Lines of JSON, from this one on.
struct Json(u64);

impl Parser for Json {
    fn parse(&self, text: &[u8], wanted: &Projection, reader: &mut Reader, take: &mut Taker<'_>) {
        let whole = as_text(text);
        for ((start, end), number) in spans(text).zip(self.0..) {
            let bytes = &text[start..end];
            let record = match whole.map_or_else(|| str::from_utf8(bytes), |whole| Ok(&whole[start..end])) {
                Ok(line) => {
                    // Files that were joined leave a byte-order mark at the start of any line.
                    let line = if line.starts_with('{') {
                        line
                    } else {
                        line.trim_start_matches(['\u{feff}', RECORD_SEPARATOR])
                    };
                    if line.trim_ascii_start().is_empty() {
                        continue;
                    }
                    limits::check_bytes(line.len())
                        .map_err(Failure::from)
                        .and_then(|()| reader.read(line, wanted))
                        .map_err(|failure| invalid_line(failure, line, number))
                }
                Err(error) => Err(Flaw::not_utf8(number, bytes, error.valid_up_to())),
            };
            if !take(record.map(|record| (record, number))) {
                return;
            }
        }
    }
}

#[cold]
fn invalid_line(failure: Failure, line: &str, number: u64) -> Flaw {
    let has_more = json::first_value(line).is_ok();
    let flaw = invalid_json(failure, number, 0);
    flaw.clone().with_hint(match line.trim_ascii() {
        "[" | "{" => "if its values take several lines, add `--from json`",
        text if text.contains('\r') => {
            "a CR alone ends no line where others end with LF: use one kind of line end, or add `--from json`"
        }
        text if has_more && text.starts_with(['{', '[']) => "for several values on a line, add `--from json`",
        text if number == 1 && !text.starts_with(['{', '[']) => {
            "if it is not JSON Lines, add `--from csv` or `--from text`"
        }
        _ => return flaw,
    })
}

/// Lines of text, from this one on.
struct Text(u64);

impl Parser for Text {
    fn parse(&self, text: &[u8], _: &Projection, _: &mut Reader, take: &mut Taker<'_>) {
        let whole = as_text(text);
        for ((start, end), number) in spans(text).zip(self.0..) {
            let end = end - usize::from(end < text.len() && text[start..end].ends_with(b"\r"));
            let line = if let Some(whole) = whole {
                limits::check_bytes(end - start).map(|()| Value::text_within(whole, start, end))
            } else {
                let line = String::from_utf8_lossy(&text[start..end]);
                limits::check_bytes(line.len()).map(|()| line.into())
            };
            let flaw =
                |error: limits::Exceeded| Flaw { error: error.into(), line: Some(number), ends_input: false };
            if !take(line.map(|line| (line, number)).map_err(flaw)) {
                return;
            }
        }
    }
}
