//! Reads a time that comes without a `format`: RFC 3339 or RFC 2822.

use super::format::no_time;
use super::{Zone, missing_day};
use crate::__private::support::{Error, Reading, Result};
use jiff::SignedDuration;
use jiff::fmt::rfc2822;
use jiff::fmt::strtime::BrokenDownTime;
use jiff::fmt::temporal::{Pieces, TimeZoneAnnotation, TimeZoneAnnotationKind};

/// The names that RFC 2822 defines beside single letters, and `UTC`. `jiff` takes any other for UTC.
const ZONES: [&str; 11] = ["GMT", "UTC", "UT", "EST", "EDT", "CST", "CDT", "MST", "MDT", "PST", "PDT"];

/// After so long the calendar repeats, with its weekdays.
const FOUR_CENTURIES: SignedDuration = SignedDuration::from_hours(146_097 * 24);

pub fn by_standard(reading: Reading<'_>, zone: &Zone) -> Result<SignedDuration> {
    match reading.text.as_bytes() {
        [b'A'..=b'Z' | b'a'..=b'z', ..] | [_, b' ', ..] | [_, _, b' ', ..] => by_rfc_2822(reading),
        _ => by_rfc_3339(reading, zone),
    }
}

#[cold]
fn other_spelling(reading: Reading<'_>, at: usize, expected: &str) -> Error {
    let advice = "a time that is not in RFC 3339 or RFC 2822 needs a `format`, such as \"%d/%m/%Y %H:%M\"";
    reading.mistake_at(at, &format_args!("expected {expected}; {advice}"))
}

fn by_rfc_2822(reading: Reading<'_>) -> Result<SignedDuration> {
    let read = |text: &str| {
        rfc2822::DateTimeParser::new().parse_timestamp(text).ok().map(jiff::Timestamp::as_duration)
    };
    let since_1970 = read(reading.text)
        .or_else(|| Some(read(&reading.text.replacen("9999", "9599", 1))? + FOUR_CENTURIES))
        .ok_or_else(|| not_rfc_2822(reading))?;
    let before_comment = reading.text.split('(').next().unwrap_or_default().trim_ascii_end();
    let at = before_comment.trim_end_matches(|last: char| last.is_ascii_alphabetic()).len();
    let name = &before_comment[at..];
    if name.len() > 1 && !ZONES.iter().any(|known| known.eq_ignore_ascii_case(name)) {
        let problem = format_args!(
            "expected an offset such as +0200, since RFC 2822 does not define `{name}`; \
             give a `format` that ends in `{name}`, and the `zone` that it stands for"
        );
        return Err(reading.mistake_at(at, &problem));
    }
    Ok(since_1970)
}

/// `jiff` does not say where a mistake is, so this finds the first field that is wrong.
#[cold]
fn not_rfc_2822(reading: Reading<'_>) -> Error {
    const FIELDS: [(&str, &str); 5] = [
        ("%a, ", "a weekday and a comma, as in Wed, 31 Jan 2024 23:59:00 +0200"),
        ("%d ", "a day from 1 to 31"),
        ("%b ", "a month such as Jan"),
        ("%Y ", "a year"),
        ("%H:%M", "a time of day such as 23:59"),
    ];
    let has_weekday = reading.text.starts_with(|first: char| first.is_ascii_alphabetic());
    let (mut format, mut at, mut fields) = (String::new(), 0, BrokenDownTime::default());
    for (directives, expected) in &FIELDS[usize::from(!has_weekday)..] {
        format.push_str(directives);
        match BrokenDownTime::parse_prefix(&format, reading.text) {
            Ok(read) => (fields, at) = read,
            Err(_) => return other_spelling(reading, at, expected),
        }
    }
    if fields.to_date().is_err() && fields.year() >= Some(1000) {
        return reading.mistake(&no_time(&fields));
    }
    other_spelling(reading, at, "only the seconds, and an offset such as +0200")
}

fn by_rfc_3339(reading: Reading<'_>, zone: &Zone) -> Result<SignedDuration> {
    // ISO 8601's form without dashes would let a mere number pass for a date.
    if reading.text.get(1..).is_none_or(|rest| !rest.bytes().take(7).any(|byte| byte == b'-')) {
        return Err(not_rfc_3339(reading));
    }
    let pieces = Pieces::parse(reading.text).map_err(|_| not_rfc_3339(reading))?;
    let own = match pieces.time_zone_annotation().map(TimeZoneAnnotation::kind) {
        Some(TimeZoneAnnotationKind::Named(name)) => (pieces.to_numeric_offset(), Some(name.as_str())),
        Some(&TimeZoneAnnotationKind::Offset(offset)) => (pieces.to_numeric_offset().or(Some(offset)), None),
        _ => (pieces.to_numeric_offset(), None),
    };
    zone.instant_in(reading, pieces.date().to_datetime(pieces.time().unwrap_or_default()), own)
}

/// `jiff` does not say where a mistake is, so this finds the first field that is wrong.
#[cold]
fn not_rfc_3339(reading: Reading<'_>) -> Error {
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
            && reading.text[..at].parse::<jiff::civil::Date>().is_err()
            && let (Ok(year), Ok(month)) = (reading.text[..4].parse(), reading.text[5..7].parse())
        {
            return reading.mistake_at(at - 2, &missing_day(year, month));
        }
        let field = if index == 0 { Some(rest) } else { rest.strip_prefix(|next| separators.contains(next)) };
        match field.and_then(|field| field.split_at_checked(width)) {
            Some((digits, after)) if digits.parse().is_ok_and(|number| range.contains(&number)) => {
                rest = after;
            }
            _ if index == 5 && field.is_none() => {}
            _ => return other_spelling(reading, at + usize::from(index > 0 && field.is_some()), expected),
        }
    }
    let expected = "only a fraction, and `Z` or an offset such as +02:00";
    other_spelling(reading, reading.text.len() - rest.len(), expected)
}
