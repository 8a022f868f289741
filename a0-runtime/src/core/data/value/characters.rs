//! Counting and finding the characters of a string without walking over it.
//!
//! A long string knows how many of its bytes continue a character. With none, a position is an offset.
//! Otherwise a cursor remembers the last position that was asked for, so a walk by index is linear.
//! A window has room only to say whether it has any, so the run remembers the counts of the latest few.

use super::Value;
use super::layout::{LONG_TEXT, MARKS, OFFSET};
use crate::context;
use std::hint::select_unpredictable as select;
use std::mem::ManuallyDrop;
use std::sync::OnceLock;

/// How many strings may be walked in turns.
const CURSORS: usize = 4;
/// Up to this position, a walk from the start is as quick.
const NEAR: usize = 32;

/// The bit of each byte that ASCII leaves clear.
const HIGH_BITS: u64 = u64::from_le_bytes([0x80; 8]);

/// The mark of a window that may have continuations.
const MIXED: usize = MARKS ^ OFFSET;

struct Count {
    /// Held, so that no other string can get its address.
    window: Value,
    continuations: usize,
}

struct Cursor {
    /// Held, so that no other string can get its address.
    text: Value,
    position: usize,
    offset: usize,
}

#[inline]
pub(super) fn continuations(bytes: &[u8]) -> usize {
    if bytes.is_ascii() { 0 } else { bytes.iter().filter(|byte| **byte & 0xc0 == 0x80).count() }
}

impl Value {
    /// How many bytes of a string continue a character.
    #[inline]
    pub(super) fn continuations(&self) -> usize {
        match self.short_text_words() {
            Some([first, second]) if (first | second) & HIGH_BITS == 0 => 0,
            None if self.marks() < MARKS && !self.is_window() => self.marks(),
            _ => self.count_continuations(),
        }
    }

    #[inline(never)]
    fn count_continuations(&self) -> usize {
        let count = || continuations(self.as_str().unwrap_or_default().as_bytes());
        if !self.is_window() {
            return count();
        }
        self.continuations_if_known().unwrap_or_else(|| self.remember(count()))
    }

    /// Those of a long string, if they need not be counted.
    pub(super) fn continuations_if_known(&self) -> Option<usize> {
        if !self.is_window() {
            return Some(self.marks()).filter(|marks| *marks < MARKS);
        }
        if self.marks() & MIXED == 0 {
            return Some(0);
        }
        context::with_cache(|counts: &mut Vec<Count>| {
            counts.iter().find(|count| count.window.has_same_words(self)).map(|count| count.continuations)
        })?
    }

    /// Notes those of a long string whose ends have moved.
    pub(super) fn note_continuations(&mut self, count: Option<usize>) {
        if !self.is_window() {
            let count_again = || if self.length() > MARKS { MARKS } else { self.count_continuations() };
            return self.mark(count.unwrap_or_else(count_again));
        }
        self.mark(self.offset() | if count == Some(0) { 0 } else { MIXED });
        if let Some(count @ 1..) = count {
            self.remember(count);
        }
    }

    fn remember(&self, continuations: usize) -> usize {
        context::with_cache(|counts: &mut Vec<Count>| {
            counts.truncate(CURSORS - 1);
            counts.insert(0, Count { window: self.clone(), continuations });
        });
        continuations
    }

    /// Whether a long string is known to have a character for each byte.
    #[inline]
    fn is_marked_ascii(&self) -> bool {
        self.marks() & select(self.is_window(), MIXED, MARKS) == 0
    }

    /// The length of a string.
    #[inline]
    pub(crate) fn characters(&self) -> usize {
        self.as_str().map_or(0, |text| text.len() - self.continuations())
    }

    /// The character of a string at `position`.
    #[inline]
    pub(crate) fn character(&self, position: usize) -> Option<char> {
        self.ascii().get(position).map(|&byte| char::from(byte)).or_else(|| self.character_slowly(position))
    }

    /// The bytes of a string that has one for each character, and none of any other value. It has no branch,
    /// so that the optimiser lifts all of it out of a loop.
    #[inline]
    #[expect(unsafe_code, reason = "`as_str` would bring its branches")]
    #[expect(clippy::needless_bitwise_bool, reason = "so would `&&`")]
    pub(crate) fn ascii(&self) -> &[u8] {
        let [first, second] = self.words();
        let short = select(
            self.is_short_text() & ((first | second) & HIGH_BITS == 0),
            usize::from(self.tag() & 0x0f),
            0,
        );
        let is_long = (self.form() == LONG_TEXT) & self.is_marked_ascii();
        let own = std::ptr::from_ref(self).cast::<u8>().wrapping_add(1);
        // SAFETY: those are the bytes of either form of string, or none at a valid address.
        unsafe {
            std::slice::from_raw_parts(
                select(is_long, self.content::<u8>().cast_const(), own),
                select(is_long, self.length(), short),
            )
        }
    }

    #[inline(never)]
    fn character_slowly(&self, position: usize) -> Option<char> {
        self.as_str()?[self.offset_of(position)..].chars().next()
    }

    /// Where the character at `position` starts in a string, or else its end.
    pub(crate) fn offset_of(&self, position: usize) -> usize {
        let text = self.as_str().unwrap_or_default();
        if !self.is_short_text() && self.is_marked_ascii() {
            return position.min(text.len());
        }
        let after =
            |offset: usize, steps: usize| text[offset..].char_indices().nth(steps).map(|(at, _)| offset + at);
        if position <= NEAR || position >= text.len() {
            return after(0, position.min(NEAR)).filter(|_| position <= NEAR).unwrap_or(text.len());
        }
        let walk = |cursors: &mut Vec<Cursor>| {
            // One string may be walked from both ends, so a cursor that is far away is left to that walk.
            let near = cursors.iter().enumerate().filter(|(_, cursor)| cursor.text.has_same_words(self));
            let near =
                near.min_by_key(|(_, cursor)| cursor.position.abs_diff(position)).map(|(place, _)| place);
            let (from, offset) =
                near.map_or((0, 0), |place| (cursors[place].position, cursors[place].offset));
            let offset = match position.checked_sub(from) {
                Some(steps) => after(offset, steps)?,
                None => text[..offset].char_indices().nth_back(from - position - 1)?.0,
            };
            if let Some(place) = near.filter(|_| from.abs_diff(position) <= NEAR) {
                (cursors[place].position, cursors[place].offset) = (position, offset);
            } else {
                cursors.truncate(CURSORS - 1);
                cursors.insert(0, Cursor { text: self.clone(), position, offset });
            }
            Some(offset)
        };
        context::with_cache(walk).unwrap_or_else(|| after(0, position)).unwrap_or(text.len())
    }
}

/// The string of one ASCII character, where a reference is needed.
#[inline]
pub fn ascii_value(byte: u8) -> &'static Value {
    static ALL: [ManuallyDrop<Value>; 128] = {
        let (mut all, mut byte) = ([const { ManuallyDrop::new(Value::NULL) }; 128], 0);
        while byte < 128 {
            all[byte as usize] = ManuallyDrop::new(Value::short_text(byte, 1));
            byte += 1;
        }
        all
    };
    &ALL[usize::from(byte & 0x7f)]
}

type Page = OnceLock<Box<[Value]>>;

/// The same for any character. The others are made 256 at a time, on first use.
pub fn character_value(character: char) -> &'static Value {
    static PAGES: OnceLock<Box<[Page]>> = OnceLock::new();
    if let Ok(byte @ ..0x80) = u8::try_from(character) {
        return ascii_value(byte);
    }
    let (number, place) = (character as usize >> 8, character as usize & 0xff);
    let page = &PAGES.get_or_init(|| (0..=char::MAX as usize >> 8).map(|_| Page::new()).collect())[number];
    let first = u32::from(character) & !0xff;
    &page.get_or_init(|| (first..first + 256).map(|code| char::from_u32(code).into()).collect())[place]
}

#[cfg(test)]
mod tests {
    use super::{OnceLock, Value};

    #[test]
    fn characters_are_found_in_any_order_however_the_string_was_made() {
        static CONSTANTS: [OnceLock<String>; 2] = [const { OnceLock::new() }; 2];
        for (alphabet, constant) in ["abc", "añ😂b"].into_iter().zip(&CONSTANTS) {
            let expected: Vec<char> = alphabet.chars().cycle().take(300).collect();
            let whole = Value::from(expected.iter().collect::<String>());
            let grown = expected.iter().fold(Value::from(""), |mut text, &character| {
                let _shared = (character == 'b').then(|| text.clone());
                if text.push_short_text(&character.into()) {
                    text
                } else {
                    text.joined(&character.to_string()).unwrap()
                }
            });
            let constant = Value::static_text(constant.get_or_init(|| expected.iter().collect()));
            for text in [whole, grown, constant] {
                assert_eq!(text.characters(), 300);
                let mut context = crate::context::Context::default();
                for position in (0..310).chain((0..310).rev()).chain((0..310).map(|step| step * 97 % 1000)) {
                    assert_eq!(
                        context.enter(|| text.character(position)),
                        expected.get(position).copied(),
                        "{position}"
                    );
                }
            }
        }
    }
}
