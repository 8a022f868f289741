//! Reads a time in the `format` that the program gives.

use super::layout::Layout;
use super::{NO_BREAK_SPACES, Zone, format_pieces, has_decimals, letter, missing_day};
use crate::__private::notation::{self, Direction, Prepare};
use crate::__private::support::{Error, Reading, Result, Value, discreet};
use jiff::SignedDuration;
use jiff::fmt::strtime::BrokenDownTime;
use jiff::tz::Offset;

/// The seconds since 1970 of the years from -9999 to 9999.
const SECONDS: std::ops::RangeInclusive<i64> = -377_705_116_800..=253_402_300_799;

/// The argument `format` of `time.parse`.
#[derive(Default)]
pub struct ReadingFormat {
    pub(super) layout: Option<Layout>,
    /// What to try in turn. There is none if the argument is left out.
    pub(super) spellings: Vec<Spelling>,
}

/// A format, with one of the ways to write its zone.
#[derive(Default)]
pub struct Spelling {
    format: String,
    /// Where each directive or character of the format ends.
    ends: Vec<usize>,
    /// Whether it has a word for UTC in place of an offset.
    is_utc: bool,
    /// Whether it has a `%s` or a `%Z`.
    needs_fitting: bool,
}

impl Prepare for ReadingFormat {
    fn prepare(function: &str, argument: &Value) -> Result<Self> {
        let Some(pieces) = format_pieces(function, argument, Direction::Reading)? else {
            return Ok(Self::default());
        };
        let pieces: Vec<&str> = pieces
            .into_iter()
            .flat_map(|piece| notation::time_format(piece, Direction::Reading).unwrap_or_default())
            .map(|piece| if piece.starts_with(NO_BREAK_SPACES) { " " } else { piece })
            .collect();
        // Only UTC's abbreviations name one zone, so any other needs an offset beside it.
        let has_offset = pieces.iter().any(|piece| matches!(letter(piece), Some(b'z' | b's')));
        let is_zone = |piece: &str| piece == "%z" || !has_offset && letter(piece) == Some(b'Z');
        let zones: &[&str] = match pieces.iter().find(|piece| is_zone(piece)) {
            None => &["%z"],
            // As in C, `%z` takes any spelling of an offset.
            Some(&"%z") => &["%z", "%:::z", "Z"],
            Some(_) => &["UTC", "GMT", "Z"],
        };
        let spelling = |&zone: &&str| {
            let mut spelling = Spelling { is_utc: !zone.starts_with('%'), ..Spelling::default() };
            for piece in &pieces {
                spelling.push(if is_zone(piece) { zone } else { piece });
            }
            spelling
        };
        Ok(Self { layout: Layout::of(&pieces), spellings: zones.iter().map(spelling).collect() })
    }

    fn bytes(&self) -> usize {
        self.spellings.iter().map(|spelling| 16 * spelling.format.len()).sum()
    }
}

impl Spelling {
    fn push(&mut self, piece: &str) {
        self.format.push_str(piece);
        self.ends.push(self.format.len());
        self.needs_fitting |= matches!(letter(piece), Some(b's' | b'Z'));
    }

    fn pieces(&self) -> Vec<&str> {
        let starts = std::iter::once(&0).chain(&self.ends);
        starts.zip(&self.ends).map(|(&start, &end)| &self.format[start..end]).collect()
    }

    /// How many bytes of `text` the first `count` pieces read, if they fit it.
    fn reach(&self, count: usize, text: &str) -> Option<usize> {
        let end = count.checked_sub(1).map_or(0, |last| self.ends[last]);
        BrokenDownTime::parse_prefix(&self.format[..end], text).ok().map(|(_, length)| length)
    }

    /// `jiff` reads no abbreviation of a zone, and under `%s` neither the sign of `-0.5` nor the last day of
    /// 9999. So this gives the format with the text's own words in their place, and what `%s` read.
    fn fitted(&self, text: &str) -> (Self, Option<Seconds>) {
        let (pieces, mut fitted, mut seconds) = (self.pieces(), Self::default(), None);
        for (index, piece) in pieces.iter().enumerate() {
            let word = |is_part: fn(&char) -> bool| {
                let rest = text.get(fitted.reach(index, text)?..)?;
                let unsigned = rest.trim_ascii_start().trim_start_matches(['+', '-']);
                let after = unsigned.trim_start_matches(|next| is_part(&next));
                (after.len() < unsigned.len()).then(|| &rest[..rest.len() - after.len()])
            };
            let word = match letter(piece) {
                // Zones without an abbreviation have one such as `+03`.
                Some(b'Z') => word(char::is_ascii_alphabetic).or_else(|| word(char::is_ascii_digit)),
                Some(b's') => word(char::is_ascii_digit).filter(|word| {
                    let whole = word.trim_ascii().parse().ok().filter(|whole| SECONDS.contains(whole));
                    let counts_back = word.contains('-') && has_decimals(&pieces[index + 1..]);
                    seconds = whole.map(|whole| Seconds { whole, counts_back });
                    seconds.is_some()
                }),
                _ => None,
            };
            fitted.push(word.unwrap_or(piece));
        }
        (fitted, seconds)
    }

    /// The fields of `text`, and its `%s`, where `jiff` alone does not read them right.
    #[inline(never)]
    fn read_fitted(&self, text: &str) -> Option<(BrokenDownTime, Option<Seconds>)> {
        let (fitted, seconds) = self.fitted(text);
        Some((BrokenDownTime::parse(&fitted.format, text).ok()?, seconds))
    }

    /// The error for a year that lacks its century, which `jiff` would put in the first one.
    #[cold]
    fn short_year(&self, reading: Reading<'_>) -> Option<Error> {
        let (fitted, _) = self.fitted(reading.text);
        self.pieces().into_iter().enumerate().find_map(|(index, piece)| {
            // With a flag, as in `%-Y`, the format says that a year may be short.
            let instead = match piece {
                "%Y" => "%y",
                "%F" => "%y-%m-%d",
                "%G" => "%g",
                _ => return None,
            };
            let rest = reading.text.get(fitted.reach(index, reading.text)?..)?.trim_ascii_start();
            let width = rest
                .bytes()
                .enumerate()
                .take_while(|&(at, byte)| byte.is_ascii_digit() || at == 0 && b"+-".contains(&byte))
                .count();
            (1..4).contains(&width).then(|| {
                let problem =
                    format_args!("expected four digits for the year of `{piece}`; `{instead}` reads two");
                reading.mistake_at(reading.text.len() - rest.len(), &problem)
            })
        })
    }
}

/// What `%s` read.
#[derive(Clone, Copy)]
struct Seconds {
    whole: i64,
    /// Whether the fraction has a minus sign too, as in `-1.25`.
    counts_back: bool,
}

pub fn by_format(reading: Reading<'_>, spellings: &[Spelling], zone: &Zone) -> Result<SignedDuration> {
    for spelling in spellings {
        let plain = BrokenDownTime::parse(&spelling.format, reading.text);
        let fitted;
        let (fields, seconds) = match &plain {
            Ok(fields) if fields.timestamp().is_none_or(|timestamp| timestamp.as_second() > 0) => (
                fields,
                fields
                    .timestamp()
                    .map(|timestamp| Seconds { whole: timestamp.as_second(), counts_back: false }),
            ),
            _ if spelling.needs_fitting => {
                fitted = spelling.read_fitted(reading.text);
                let Some((fields, seconds)) = &fitted else { continue };
                (fields, *seconds)
            }
            _ => continue,
        };
        if let Some(Seconds { whole, counts_back }) = seconds {
            let fraction = SignedDuration::from_nanos(fields.subsec_nanosecond().unwrap_or(0).into());
            return Ok(SignedDuration::from_secs(whole) + if counts_back { -fraction } else { fraction });
        }
        if fields.year().or(fields.iso_week_year()).is_some_and(|year| year < 1000)
            && let Some(error) = spelling.short_year(reading)
        {
            return Err(error);
        }
        let local = fields.to_datetime().map_err(|_| reading.mistake(&no_time(fields)))?;
        let offset = if spelling.is_utc { Some(Offset::UTC) } else { fields.offset() };
        return zone.instant_in(reading, local, (offset, fields.iana_time_zone()));
    }
    Err(not_in_format(reading, spellings))
}

/// Why `fields`, each of which is in range, make no time.
#[cold]
pub fn no_time(fields: &BrokenDownTime) -> String {
    if fields.to_date().is_ok() {
        return "the `format` needs the hour for a minute, and the minute for a second".into();
    }
    match (fields.year(), fields.month(), fields.day()) {
        (Some(year), Some(month), Some(day)) => match jiff::civil::Date::new(year, month, day) {
            Ok(date) => format!("expected the weekday of that date, which is {}", date.strftime("%A")),
            Err(_) => missing_day(year, month),
        },
        _ => {
            "expected a whole date that exists: the `format` needs a year, a month and a day, or `%s`".into()
        }
    }
}

/// Finds how much of the format fits the text, in the spelling that gets furthest.
#[cold]
fn not_in_format(reading: Reading<'_>, spellings: &[Spelling]) -> Error {
    let progress = |spelling: &Spelling| {
        let (pieces, (fitted, _)) = (spelling.pieces(), spelling.fitted(reading.text));
        let fits = |&end: &usize| BrokenDownTime::parse_prefix(&fitted.format[..end], reading.text).is_ok();
        let fitting = fitted.ends.partition_point(fits);
        let expected = match pieces.get(fitting) {
            Some(piece) => {
                discreet(&spelling.format, &format_args!("`{piece}` of the format `{}`", spelling.format))
                    .to_string()
            }
            None => "the end".to_owned(),
        };
        (fitted.reach(fitting, reading.text).unwrap_or(0), expected)
    };
    // Where no separator follows it, a short year takes the digits of the next field.
    let fits_short_year = |spelling: &Spelling| {
        let format = spelling.format.replace("%Y", "%y").replace("%F", "%y-%m-%d");
        BrokenDownTime::parse(format, reading.text).is_ok()
    };
    if spellings.iter().any(fits_short_year) {
        return reading.mistake(&"expected four digits for the year; `%y` reads two");
    }
    let (at, expected) = spellings.iter().rev().map(progress).max_by_key(|(at, _)| *at).unwrap_or_default();
    reading.expected(at, &expected)
}
