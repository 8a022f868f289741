//! From a time to text.

use super::{EPOCH, Zone, format_pieces, has_decimals, letter};
use crate::__private::notation::{self, Direction, Prepare, Prepared};
use crate::__private::support::arguments::number;
use crate::__private::support::{Error, Result, TextBuilder, Value, unsuitable};
use jiff::civil::DateTime;
use jiff::fmt::strtime::BrokenDownTime;
use jiff::fmt::temporal::DateTimePrinter;
use jiff::tz::Offset;
use jiff::{SignedDuration, Timestamp, ZonedDateTime};

const FUNCTION: &str = "time.format";

/// The argument `format` of `time.format`.
pub struct WritingFormat(Option<String>);

impl Prepare for WritingFormat {
    fn prepare(function: &str, argument: &Value) -> Result<Self> {
        Ok(Self(format_pieces(function, argument, Direction::Writing)?.map(|pieces| pieces.concat())))
    }

    fn bytes(&self) -> usize {
        self.0.as_ref().map_or(0, |format| 2 * format.len())
    }
}

/// `time.format`.
#[inline]
pub fn time_format(
    time: &Value,
    format: impl Prepared<WritingFormat>,
    zone: impl Prepared<Zone>,
) -> Result<Value> {
    number(FUNCTION, "in", time)?;
    write(time, &*format.prepared(FUNCTION)?, &*zone.prepared(FUNCTION)?)
}

struct Output(TextBuilder);

impl jiff::fmt::Write for Output {
    fn write_str(&mut self, text: &str) -> std::result::Result<(), jiff::Error> {
        self.0.push(text);
        Ok(())
    }
}

fn write(time: &Value, format: &WritingFormat, zone: &Zone) -> Result<Value> {
    let out_of_range = || unsuitable(FUNCTION, "in", "the milliseconds of a year from -9999 to 9999", time);
    let since_1970 = time.as_f64().and_then(duration).ok_or_else(out_of_range)?;
    let local = |offset: Offset| {
        EPOCH
            .checked_add(since_1970 + SignedDuration::from_secs(offset.seconds().into()))
            .map_err(|_| out_of_range())
    };
    let exact = Timestamp::from_duration(since_1970).ok();
    let nearest = exact.unwrap_or(if since_1970.is_negative() { Timestamp::MIN } else { Timestamp::MAX });
    let mut output = Output(TextBuilder::new());
    let written = match (&format.0, exact) {
        (Some(format), Some(exact)) if !(since_1970.is_negative() && format.contains('s')) => {
            BrokenDownTime::from(&exact.to_zoned_datetime(zone.rules.clone())).format(format, &mut output)
        }
        (Some(format), _) => {
            let local = local(zone.rules.to_offset(nearest))?;
            at_the_edges(
                format,
                since_1970,
                local,
                &nearest.to_zoned_datetime(zone.rules.clone()),
                &mut output,
            )
        }
        (None, _) => {
            // RFC 3339 has no seconds in an offset, which zones had before about 1900.
            let minutes = zone.rules.to_offset(nearest).seconds() / 60;
            let offset = Offset::from_seconds(minutes * 60).unwrap_or(Offset::UTC);
            rfc_3339(local(offset)?, (!zone.is_utc).then_some(minutes), &mut output)
        }
    };
    written.map_err(|error| Error::function(FUNCTION, format_args!("cannot write {time}: {error}")))?;
    Ok(output.0.finish()?)
}

/// Writes piece by piece what `jiff` cannot: a time that its timestamps do not reach, in the zone of the
/// `nearest` that they do, and seconds before 1970 as one decimal number.
#[cold]
fn at_the_edges(
    format: &str,
    since_1970: SignedDuration,
    local: DateTime,
    nearest: &ZonedDateTime,
    output: &mut Output,
) -> std::result::Result<(), jiff::Error> {
    let pieces = notation::time_format(format, Direction::Writing).unwrap_or_else(|_| vec![format]);
    let (clock, zoned) = (BrokenDownTime::from(local), BrokenDownTime::from(nearest));
    let mut decimals = BrokenDownTime::default();
    decimals.set_subsec_nanosecond(Some(since_1970.subsec_nanos().abs()))?;
    let mut is_in_number = false;
    for (index, piece) in pieces.iter().enumerate() {
        match letter(piece) {
            Some(b's') if has_decimals(&pieces[index + 1..]) => {
                let sign = if since_1970.is_negative() { "-" } else { "" };
                output.0.push(&format!("{sign}{}", since_1970.as_secs().abs()));
                is_in_number = true;
            }
            Some(b's') if nearest.timestamp().as_duration() != since_1970 => {
                output.0.push(&since_1970.as_secs().to_string());
            }
            Some(b'f' | b'N') if std::mem::take(&mut is_in_number) => decimals.format(piece, &mut *output)?,
            Some(b's' | b'z' | b'Z' | b'Q') => zoned.format(piece, &mut *output)?,
            _ => clock.format(piece, &mut *output)?,
        }
    }
    Ok(())
}

/// To the nearest microsecond.
#[expect(clippy::cast_possible_truncation, reason = "the size is checked")]
fn duration(milliseconds: f64) -> Option<SignedDuration> {
    let whole = (milliseconds.abs() < 1e15).then_some(milliseconds as i64)?;
    #[expect(clippy::cast_precision_loss, reason = "the size is checked")]
    let fraction = milliseconds - whole as f64;
    Some(SignedDuration::from_micros(whole * 1000 + (fraction * 1000.0).round() as i64))
}

fn rfc_3339(
    local: DateTime,
    minutes: Option<i32>,
    output: &mut Output,
) -> std::result::Result<(), jiff::Error> {
    let decimals = match local.subsec_nanosecond() {
        0 => 0,
        nanoseconds if nanoseconds % 1_000_000 == 0 => 3,
        _ => 6,
    };
    DateTimePrinter::new().precision(Some(decimals)).print_datetime(&local, &mut *output)?;
    match minutes.map(|minutes| (if minutes < 0 { '-' } else { '+' }, minutes.abs())) {
        Some((sign, minutes)) => output.0.push(&format!("{sign}{:02}:{:02}", minutes / 60, minutes % 60)),
        None => output.0.push("Z"),
    }
    Ok(())
}
