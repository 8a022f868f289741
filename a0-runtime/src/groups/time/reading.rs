//! From text to a time.

use super::layout::Layout;
use super::{EPOCH, Zone, format_pieces};
use crate::__private::notation::{Direction, Prepare, Prepared};
use crate::__private::support::arguments::string;
use crate::__private::support::{Error, Reading, Result, Value};
use jiff::SignedDuration;
use jiff::civil::DateTime;
use jiff::fmt::rfc2822;
use jiff::fmt::strtime::BrokenDownTime;
use jiff::fmt::temporal::{Pieces, TimeZoneAnnotation, TimeZoneAnnotationKind};
use jiff::tz::Offset;

const FUNCTION: &str = "time.parse";

/// The argument `format` of `time.parse`.
#[derive(Default)]
pub struct ReadingFormat {
    layout: Option<Layout>,
    /// What to try in turn. There is none if the argument is left out.
    spellings: Vec<Spelling>,
}

struct Spelling {
    format: String,
    /// Where each directive or character of the format ends.
    ends: Vec<usize>,
    /// Whether it has a word for UTC in place of an offset.
    is_utc: bool,
}

impl Prepare for ReadingFormat {
    fn prepare(function: &str, argument: &Value) -> Result<Self> {
        let Some(pieces) = format_pieces(function, argument, Direction::Reading)? else {
            return Ok(Self::default());
        };
        let is_zone = |piece: &str| piece == "%z" || (piece.starts_with('%') && piece.ends_with('Z'));
        // As in C, `%z` takes any spelling of an offset. Only UTC's abbreviations name one zone.
        let zones: &[&str] = match pieces.iter().find(|piece| is_zone(piece)) {
            None => &["%z"],
            Some(&"%z") => &["%z", "%:::z", "Z"],
            Some(_) => &["UTC", "GMT", "Z"],
        };
        let spelling = |&zone: &&str| {
            let (mut format, mut ends) = (String::new(), Vec::new());
            for piece in &pieces {
                format.push_str(if is_zone(piece) { zone } else { piece });
                ends.push(format.len());
            }
            Spelling { format, ends, is_utc: !zone.starts_with('%') }
        };
        Ok(Self { layout: Layout::of(&pieces), spellings: zones.iter().map(spelling).collect() })
    }

    fn bytes(&self) -> usize {
        self.spellings.iter().map(|spelling| 16 * spelling.format.len()).sum()
    }
}

/// `time.parse`.
#[inline]
pub fn time_parse(
    text: &Value,
    format: impl Prepared<ReadingFormat>,
    zone: impl Prepared<Zone>,
) -> Result<f64> {
    let text = string(FUNCTION, "in", text)?;
    parse(text, &*format.prepared(FUNCTION)?, &*zone.prepared(FUNCTION)?)
}

#[expect(clippy::cast_precision_loss, reason = "ten thousand years of milliseconds are exact")]
fn parse(text: &str, format: &ReadingFormat, zone: &Zone) -> Result<f64> {
    let reading = Reading { function: FUNCTION, what: "a time", text };
    let since_1970 = match text.as_bytes() {
        _ if let Some((local, offset)) = format.layout.as_ref().and_then(|layout| layout.read(text)) => {
            instant(local, offset, zone)
        }
        _ if !format.spellings.is_empty() => by_format(reading, &format.spellings, zone)?,
        [b'A'..=b'Z' | b'a'..=b'z', ..] | [_, b' ', ..] | [_, _, b' ', ..] => {
            let parser = rfc2822::DateTimeParser::new();
            parser.parse_timestamp(text).map_err(|error| reading.mistake(&error))?.as_duration()
        }
        _ => by_rfc_3339(reading, zone)?,
    };
    let microseconds =
        since_1970.as_secs() * 1_000_000 + i64::from(since_1970.subsec_nanos().div_euclid(1000));
    let (whole, rest) = (microseconds.div_euclid(1000), microseconds.rem_euclid(1000));
    Ok(if rest == 0 { whole as f64 } else { microseconds as f64 / 1000.0 })
}

fn instant(local: DateTime, offset: Option<Offset>, zone: &Zone) -> SignedDuration {
    let offset = offset.unwrap_or_else(|| zone.offset_of(local));
    local.duration_since(EPOCH) - SignedDuration::from_secs(offset.seconds().into())
}

/// As [`instant`], for a text that may name a zone of its own.
fn instant_in(
    reading: Reading<'_>,
    local: DateTime,
    (offset, name): (Option<Offset>, Option<&str>),
    zone: &Zone,
) -> Result<SignedDuration> {
    let Some(name) = name.filter(|_| offset.is_none()) else { return Ok(instant(local, offset, zone)) };
    let own = Zone::named(name).ok_or_else(|| {
        reading.mistake_at(reading.text.rfind(name).unwrap_or(0), &"expected a zone such as Europe/Berlin")
    })?;
    Ok(instant(local, None, &own))
}

fn by_rfc_3339(reading: Reading<'_>, zone: &Zone) -> Result<SignedDuration> {
    // ISO 8601's form without dashes would let a mere number pass for a date.
    if reading.text.get(1..).is_none_or(|rest| !rest.bytes().take(7).any(|byte| byte == b'-')) {
        return Err(not_rfc_3339(reading, None));
    }
    let pieces = Pieces::parse(reading.text).map_err(|error| not_rfc_3339(reading, Some(&error)))?;
    let own = match pieces.time_zone_annotation().map(TimeZoneAnnotation::kind) {
        Some(TimeZoneAnnotationKind::Named(name)) => (pieces.to_numeric_offset(), Some(name.as_str())),
        Some(&TimeZoneAnnotationKind::Offset(offset)) => (pieces.to_numeric_offset().or(Some(offset)), None),
        _ => (pieces.to_numeric_offset(), None),
    };
    instant_in(reading, pieces.date().to_datetime(pieces.time().unwrap_or_default()), own, zone)
}

/// `jiff` does not say where a mistake is, so this finds the first field that is wrong.
#[cold]
fn not_rfc_3339(reading: Reading<'_>, error: Option<&jiff::Error>) -> Error {
    const FIELDS: [(&str, usize, std::ops::RangeInclusive<u16>, &str); 6] = [
        ("", 4, 0..=9999, "a year of four digits, as in 2024-01-31T23:59:00Z"),
        ("-", 2, 1..=12, "`-` and a month from 01 to 12"),
        ("-", 2, 1..=31, "`-` and a day from 01 to 31"),
        ("Tt ", 2, 0..=23, "`T` and an hour from 00 to 23"),
        (":", 2, 0..=59, "`:` and a minute from 00 to 59"),
        (":", 2, 0..=60, "`:` and a second from 00 to 60"),
    ];
    let mut rest = reading.text;
    for (index, (separators, width, range, expected)) in FIELDS.into_iter().enumerate() {
        let at = reading.text.len() - rest.len();
        if index == 3
            && let Err(error) = reading.text[..at].parse::<jiff::civil::Date>()
        {
            return reading.mistake_at(at - 2, &error);
        }
        let field = if index == 0 { Some(rest) } else { rest.strip_prefix(|next| separators.contains(next)) };
        match field.and_then(|field| field.split_at_checked(width)) {
            Some((digits, after)) if digits.parse().is_ok_and(|number| range.contains(&number)) => {
                rest = after;
            }
            _ if index == 5 && field.is_none() => {}
            _ => {
                return reading.mistake_at(
                    at + usize::from(index > 0 && field.is_some()),
                    &format_args!("expected {expected}"),
                );
            }
        }
    }
    let reason = error.map(|error| format!(" ({error})")).unwrap_or_default();
    let problem = format_args!("expected only a fraction, and `Z` or an offset such as +02:00{reason}");
    reading.mistake_at(reading.text.len() - rest.len(), &problem)
}

fn by_format(reading: Reading<'_>, spellings: &[Spelling], zone: &Zone) -> Result<SignedDuration> {
    for spelling in spellings {
        let Ok(fields) = BrokenDownTime::parse(&spelling.format, reading.text) else { continue };
        if let Some(timestamp) = fields.timestamp() {
            let fraction = SignedDuration::from_nanos(fields.subsec_nanosecond().unwrap_or(0).into());
            return Ok(SignedDuration::from_secs(timestamp.as_second()) + fraction);
        }
        let local = fields.to_datetime().map_err(|error| reading.mistake(&error))?;
        let offset = if spelling.is_utc { Some(Offset::UTC) } else { fields.offset() };
        return instant_in(reading, local, (offset, fields.iana_time_zone()), zone);
    }
    Err(not_in_format(reading, spellings))
}

/// Finds how much of the format fits the text, in the spelling that gets furthest.
#[cold]
fn not_in_format(reading: Reading<'_>, spellings: &[Spelling]) -> Error {
    let progress = |Spelling { format, ends, .. }: &Spelling| {
        let read =
            |end: usize| BrokenDownTime::parse_prefix(&format[..end], reading.text).map(|(_, length)| length);
        let fitting = ends.partition_point(|&end| read(end).is_ok());
        let start = fitting.checked_sub(1).map_or(0, |last| ends[last]);
        let expected = match ends.get(fitting) {
            Some(&end) => format!("`{}` of the format `{format}`", &format[start..end]),
            None => "the end".to_owned(),
        };
        (read(start).unwrap_or(0), expected)
    };
    let (at, expected) = spellings.iter().rev().map(progress).max_by_key(|(at, _)| *at).unwrap_or_default();
    reading.expected(at, &expected)
}
