//! The usual formats of logs, compiled to steps over fields of a fixed width. A text that does not fit
//! exactly is left to `jiff`, which reads its format anew each time.

use jiff::civil::DateTime;
use jiff::tz::Offset;

const MONTHS: [&[u8; 3]; 12] =
    [b"Jan", b"Feb", b"Mar", b"Apr", b"May", b"Jun", b"Jul", b"Aug", b"Sep", b"Oct", b"Nov", b"Dec"];

#[derive(Clone, Copy, PartialEq)]
enum Step {
    Byte(u8),
    Year,
    /// The month, day, hour, minute or second, by its place among these.
    TwoDigits(usize),
    MonthName,
    Fraction,
    Offset,
}

pub struct Layout(Vec<Step>);

impl Layout {
    /// The layout of a format that has a whole date and no rarer directive.
    pub fn of(pieces: &[&str]) -> Option<Self> {
        use Step::{Byte, TwoDigits};
        let mut steps = Vec::new();
        for piece in pieces {
            steps.extend_from_slice(&match piece.as_bytes() {
                b"%Y" => vec![Step::Year],
                b"%b" => vec![Step::MonthName],
                b"%z" => vec![Step::Offset],
                b"%.f" if steps.last() == Some(&TwoDigits(4)) => vec![Step::Fraction],
                b"%F" => vec![Step::Year, Byte(b'-'), TwoDigits(0), Byte(b'-'), TwoDigits(1)],
                b"%T" => vec![TwoDigits(2), Byte(b':'), TwoDigits(3), Byte(b':'), TwoDigits(4)],
                [b'%', letter] => vec![TwoDigits(b"mdHMS".iter().position(|known| known == letter)?)],
                &[byte] => vec![Byte(byte)],
                _ => return None,
            });
        }
        // A missing month or day stays zero, which is no date.
        let clock = [2, 3, 4].map(|field| !steps.contains(&TwoDigits(field)));
        (steps.contains(&Step::Year) && clock.is_sorted()).then_some(Self(steps))
    }

    /// The local time in `text`, and its offset if it has one.
    pub fn read(&self, text: &str) -> Option<(DateTime, Option<Offset>)> {
        let (mut year, mut fields, mut nanoseconds, mut offset) = (0, [0; 5], 0, None);
        let rest = &mut text.as_bytes();
        for step in &self.0 {
            match *step {
                Step::Byte(byte) => *rest = rest.strip_prefix(&[byte])?,
                Step::Year => year = i16::from(two_digits(rest)?) * 100 + i16::from(two_digits(rest)?),
                Step::TwoDigits(field) => fields[field] = two_digits(rest)?,
                Step::MonthName => {
                    let name;
                    (name, *rest) = rest.split_first_chunk()?;
                    fields[0] = (1..).zip(MONTHS).find(|(_, month)| *month == name)?.0;
                }
                Step::Fraction => nanoseconds = fraction(rest)?,
                Step::Offset => offset = Some(utc_offset(rest)?),
            }
        }
        let [month, day, hour, minute, second] = fields;
        let local = DateTime::new(year, month, day, hour, minute, second, nanoseconds).ok()?;
        rest.is_empty().then_some((local, offset))
    }
}

fn two_digits(rest: &mut &[u8]) -> Option<i8> {
    let [tens @ b'0'..=b'9', ones @ b'0'..=b'9', after @ ..] = *rest else { return None };
    *rest = after;
    Some(((tens - b'0') * 10 + (ones - b'0')).cast_signed())
}

fn fraction(rest: &mut &[u8]) -> Option<i32> {
    let Some(after) = rest.strip_prefix(b".") else { return Some(0) };
    let digits;
    (digits, *rest) = after.split_at(after.iter().take_while(|byte| byte.is_ascii_digit()).count());
    let digit = |place| digits.get(place).map_or(0, |digit| i32::from(digit - b'0'));
    (1..=9).contains(&digits.len()).then(|| (0..9).fold(0, |number, place| number * 10 + digit(place)))
}

fn utc_offset(rest: &mut &[u8]) -> Option<Offset> {
    let sign = match rest.split_off_first()? {
        b'Z' => return Some(Offset::UTC),
        b'+' => 1,
        b'-' => -1,
        _ => return None,
    };
    let hours = two_digits(rest)?;
    *rest = rest.strip_prefix(b":").unwrap_or(rest);
    let minutes = two_digits(rest).filter(|&minutes| minutes < 60)?;
    if matches!(rest.first(), Some(b'0'..=b':')) {
        // Those may be its seconds.
        return None;
    }
    Offset::from_seconds(sign * (i32::from(hours) * 3600 + i32::from(minutes) * 60)).ok()
}
