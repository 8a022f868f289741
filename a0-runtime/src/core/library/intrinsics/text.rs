//! `str.concat` and `str.template` whose parts the compiler can see.

use super::Operand;
use crate::error::{Error, Result};
use crate::limits;
use crate::stdlib;
use crate::value::{Number, NumberText, TextBuilder, Value, Word};

/// A piece of a text.
#[derive(Clone, Copy)]
pub enum Part<'a> {
    Text(&'static str),
    Number(f64),
    Integer(i64),
    Value(&'a Value),
}

/// From this many bytes on, a first part is extended and not copied.
const LONG: usize = 256;

#[inline]
pub(super) fn push_part(text: &mut TextBuilder, part: Part<'_>) -> Result<()> {
    match part {
        Part::Text(literal) => text.push(literal),
        Part::Number(number) => text.push(NumberText::default().format(Number::Float(number))),
        Part::Integer(number) => text.push(itoa::Buffer::new().format(number)),
        Part::Value(value) if value.as_str().is_some() => text.push_string(value),
        Part::Value(value) => stdlib::push_text(text, value)?,
    }
    Ok(())
}

pub fn concatenate(parts: &[Part<'_>]) -> Result<Value> {
    if let Some(text) = short(parts) {
        return Ok(text);
    }
    // A loop that adds to one string stays linear.
    if let [Part::Value(first), rest @ ..] = parts
        && first.as_str().is_some_and(|first| first.len() >= LONG)
    {
        return Ok(Value::clone(first).joined(joined(rest)?.as_str().unwrap_or_default())?);
    }
    let is_long = |part: &Part<'_>| matches!(part, Part::Value(text) if text.is_text_worth_keeping());
    parts.iter().position(is_long).map_or_else(|| joined(parts), |place| around(parts, place))
}

/// So does one that adds before the string at `place`.
#[inline(never)]
fn around(parts: &[Part<'_>], place: usize) -> Result<Value> {
    let Part::Value(long) = parts[place] else { return joined(parts) };
    let (before, after) = (joined(&parts[..place])?, joined(&parts[place + 1..])?);
    let start = super::plus(before, long)?;
    Ok(start.joined(after.as_str().unwrap_or_default())?)
}

/// A key such as `"3,14"`, which is put together in registers.
#[inline]
fn short(parts: &[Part<'_>]) -> Option<Value> {
    parts.iter().try_fold(Value::static_text(""), |text, part| match *part {
        Part::Text(literal) => text.joined_if_short(&Value::text_if_short(literal)?),
        Part::Value(value) if value.as_str().is_some() => text.joined_if_short(value),
        Part::Value(number) => text.joined_if_short(&Value::digits_if_few(number.integer()?)?),
        Part::Number(number) => text.joined_if_short(&Value::digits_if_few(number.integer()?)?),
        Part::Integer(number) => text.joined_if_short(&Value::digits_if_few(number)?),
    })
}

fn joined(parts: &[Part<'_>]) -> Result<Value> {
    let mut text = TextBuilder::new();
    for &part in parts {
        push_part(&mut text, part)?;
    }
    Ok(text.finish()?)
}

/// The items of `str.split` with an empty separator.
#[inline]
pub fn characters(text: &Value) -> Result<impl Iterator<Item = Word>> {
    let characters = text.as_str().ok_or_else(|| Error::argument("str.split", "in", "a string", text))?;
    if characters.len() > limits::ITEMS {
        limits::check_items(text.characters())?;
    }
    Ok(characters.chars().map(Word::of_character))
}

/// `text[index]`, for a value that is known to be a string.
#[inline]
pub fn character_at(text: &Value, index: i64) -> Option<Word> {
    #[cold]
    #[inline(never)]
    fn slowly(text: &Value, index: i64) -> Option<char> {
        let position = if index < 0 { index + super::items::counted(text.characters()) } else { index };
        text.character(usize::try_from(position).ok()?)
    }
    let byte = usize::try_from(index.cast_unsigned()).ok().and_then(|position| text.ascii().get(position));
    byte.map_or_else(|| slowly(text, index), |&byte| Some((byte & 0x7f).into())).map(Word::of_character)
}
