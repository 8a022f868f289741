//! Between byte offsets and the protocol's positions.

use super::protocol::Position;
use serde_json::Value;
use std::ops::Range;

/// What a position counts within its line.
#[derive(Clone, Copy)]
pub enum Encoding {
    Utf8,
    Utf16,
    Utf32,
}

impl Encoding {
    /// The first of those that the editor offers, and else the protocol's default.
    pub fn agreed(offered: &Value) -> Self {
        let known = |name: &Value| {
            [Self::Utf8, Self::Utf16, Self::Utf32].into_iter().find(|each| name == each.name())
        };
        offered.as_array().into_iter().flatten().find_map(known).unwrap_or(Self::Utf16)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Utf8 => "utf-8",
            Self::Utf16 => "utf-16",
            Self::Utf32 => "utf-32",
        }
    }

    fn width(self, character: char) -> usize {
        match self {
            Self::Utf8 => character.len_utf8(),
            Self::Utf16 => character.len_utf16(),
            Self::Utf32 => 1,
        }
    }
}

/// A lone CR ends a line, for the protocol as for A0.
pub struct Lines {
    /// Without their line ends.
    lines: Vec<Range<usize>>,
    /// The end of each character beyond ASCII, and by how much the bytes so far outnumber the units.
    surplus: Vec<(usize, usize)>,
}

impl Lines {
    pub fn of(text: &str, encoding: Encoding) -> Self {
        let (mut lines, mut surplus, mut start, mut total) = (Vec::new(), Vec::new(), 0, 0);
        for (offset, character) in text.char_indices() {
            if character == '\n' && text[..offset].ends_with('\r') {
                start = offset + 1;
            } else if matches!(character, '\r' | '\n') {
                lines.push(start..offset);
                start = offset + 1;
            } else if !character.is_ascii() {
                total += character.len_utf8() - encoding.width(character);
                surplus.push((offset + character.len_utf8(), total));
            }
        }
        lines.push(start..text.len());
        Self { lines, surplus }
    }

    /// The number of the line of `offset`, from 0.
    pub fn number(&self, offset: usize) -> usize {
        self.lines.partition_point(|line| line.start <= offset) - 1
    }

    pub fn line(&self, number: usize) -> Option<Range<usize>> {
        self.lines.get(number).cloned()
    }

    pub fn position(&self, offset: usize) -> Position {
        let units = |offset: usize| {
            let before = self.surplus.partition_point(|(end, _)| *end <= offset);
            offset - self.surplus[..before].last().map_or(0, |(_, total)| *total)
        };
        let narrow = |number| u32::try_from(number).unwrap_or(u32::MAX);
        let number = self.number(offset);
        Position { line: narrow(number), character: narrow(units(offset) - units(self.lines[number].start)) }
    }

    /// A position past the end of its line or of the text means that end, and one inside a character its start.
    pub fn offset(&self, text: &str, position: Position, encoding: Encoding) -> usize {
        let Some(line) = self.line(position.line as usize) else { return text.len() };
        let mut units = 0;
        let reached = text[line.clone()].char_indices().find(|(_, character)| {
            units += encoding.width(*character);
            units > position.character as usize
        });
        reached.map_or(line.end, |(offset, _)| line.start + offset)
    }
}
