//! `strftime`'s formats.

use super::Mistake;

/// What a format is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// `time.parse`.
    Reading,
    /// `time.format`.
    Writing,
}

const LONGEST: usize = 4096;

/// The directives and the other characters of a format, one by one.
#[inline]
pub fn time_format(text: &str, direction: Direction) -> Result<Vec<&str>, Mistake> {
    if text.len() > LONGEST {
        return Err(Mistake { at: None, problem: format!("a time format may hold at most {LONGEST} bytes") });
    }
    let (mut pieces, mut at) = (Vec::new(), 0);
    while let Some(next) = text[at..].chars().next() {
        let length = if next == '%' {
            directive(&text[at..], direction).map_err(|problem| Mistake::at(at, problem))?
        } else {
            next.len_utf8()
        };
        pieces.push(&text[at..at + length]);
        at += length;
    }
    Ok(pieces)
}

/// The length of the directive at the start of `text`: `%`, a flag, a width, colons and a letter.
#[inline]
fn directive(text: &str, direction: Direction) -> Result<usize, &'static str> {
    fn without_width(rest: &str) -> Result<&str, &'static str> {
        let (width, rest) = rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count());
        if width.is_empty() || width.parse::<u8>().is_ok() {
            Ok(rest)
        } else {
            Err("expected a width below 256")
        }
    }
    let rest = &text[1..];
    let rest = without_width(rest.strip_prefix(['_', '-', '0', '^', '#']).unwrap_or(rest))?;
    let (letters, rest) = match rest.as_bytes() {
        [b'.', ..] => ("f", without_width(&rest[1..])?),
        [b':', b':', b':', ..] => ("z", &rest[3..]),
        [b':', b':', ..] => ("z", &rest[2..]),
        [b':', ..] => ("zQ", &rest[1..]),
        _ => ("%AaBbCcDdeFfGgHhIjklMmNnPpQqRrSsTtUuVWwXxYyZz", rest),
    };
    let length = text.len() - rest.len() + 1;
    match rest.chars().next().filter(|&letter| letters.contains(letter)) {
        Some('q') if direction == Direction::Reading => Err("a quarter, `%q`, cannot be read"),
        Some(_) => Ok(length),
        None => Err("expected a directive such as `%Y`, or `%%` for a percent sign"),
    }
}
