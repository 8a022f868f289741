//! Building values from JSON text.

use super::projection::{self, Kept};
use super::shapes::{Cursor, Id, Place, Shapes};
use super::tokens::{Next, Step, Stop, Tokens};
use super::{Failure, Projection};
use crate::value::{Buffer, RecordBuilder, Value};
use std::cell::Cell;

/// A longer list grows in an allocation of its own, which saves copying it at its end.
const STACKED_ITEMS: usize = 256;

/// The most room for unescaping that is kept from one text to the next.
const KEPT_BYTES: usize = 64 << 10;

/// Reads JSON texts. Records with the same keys share one key table, also from text to text.
#[derive(Default)]
pub struct Reader {
    shapes: Shapes,
    /// The children of the lists and records that are still open.
    stack: Vec<Value>,
    unescaped: String,
    is_input: bool,
}

thread_local! {
    // A program may parse a million small texts, such as the lines of a file.
    static SPARE: Cell<Option<Box<Reader>>> = const { Cell::new(None) };
}

/// Reads one JSON text, after an optional byte-order mark.
///
/// # Errors
/// If it is not strict JSON, or passes a limit.
pub fn read(text: &str, projection: &Projection) -> Result<Value, Failure> {
    if let [b'-' | b'0'..=b'9', ..] = text.as_bytes()
        && let Ok((number, end)) = Tokens::new(text).number(0)
        && end == text.len()
    {
        return Ok(number);
    }
    let mut reader = SPARE.try_with(Cell::take).ok().flatten().unwrap_or_default();
    let value = reader.read(text.strip_prefix('\u{feff}').unwrap_or(text), projection);
    if reader.shapes.len() + reader.stack.capacity() < 4096 {
        // A thread that is ending keeps nothing.
        _ = SPARE.try_with(|spare| spare.set(Some(reader)));
    }
    value
}

impl Reader {
    /// A reader that loses no number: an integer of any length keeps its digits, and any other
    /// number that is too large for a double is a mistake.
    #[cfg(feature = "main")]
    #[must_use]
    pub fn for_input() -> Self {
        Self { is_input: true, ..Self::default() }
    }

    /// Reads one JSON text.
    ///
    /// # Errors
    /// If it is not strict JSON, or passes a limit. The projection makes no difference to that.
    pub fn read(&mut self, text: &str, projection: &Projection) -> Result<Value, Failure> {
        if self.shapes.is_full() {
            self.shapes = Shapes::default();
        }
        let mut pass = Pass { tokens: Tokens::new(text), reader: self };
        pass.tokens.is_input = pass.reader.is_input;
        if let Ok(end) = pass.value(0, projection, Id::default())
            && let (_, end) = pass.tokens.peek(end)
            && end < text.len()
        {
            pass.tokens.expected(end, "nothing more after the value");
        }
        let failure = pass.tokens.failure;
        if self.unescaped.capacity() > KEPT_BYTES {
            self.unescaped = String::new();
        }
        match failure {
            None => Ok(self.stack.pop().unwrap_or_default()),
            Some(failure) => {
                self.stack.clear();
                Err(failure)
            }
        }
    }

    /// The record of this shape whose values are on the stack from `base` on.
    #[inline]
    fn finish_record(&mut self, shape: Id, base: usize) -> Value {
        let Some(table) = self.shapes.table(shape) else { return self.first_record(shape, base) };
        let mut values = Buffer::with_capacity(self.stack.len() - base);
        values.move_from(&mut self.stack, base);
        Value::record(table.clone(), values)
    }

    #[inline(never)]
    fn first_record(&mut self, shape: Id, base: usize) -> Value {
        let count = self.stack.len() - base;
        let value = Value::from(self.unstack_fields(shape, base));
        if let Some(record) = value.as_record().filter(|record| record.len() == count) {
            self.shapes.set_table(shape, record.keys());
        }
        value
    }

    fn unstack_fields(&mut self, shape: Id, base: usize) -> RecordBuilder {
        let mut record = RecordBuilder::with_capacity(self.stack.len() - base);
        for (key, value) in self.shapes.kept_keys(shape).into_iter().zip(self.stack.drain(base..)) {
            record.insert(key, value);
        }
        record
    }
}

/// One reading of one text. Each method leaves the value that it has read on the stack. `owner` is
/// the shape whose last key holds that value, and guides the guesses inside it.
struct Pass<'a> {
    tokens: Tokens<'a>,
    reader: &'a mut Reader,
}

impl Pass<'_> {
    // Without optimisation, inlining would only enlarge the frames of the recursion.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn value(&mut self, at: usize, projection: &Projection, owner: Id) -> Step {
        match self.tokens.peek(at) {
            (b'"', at) => self.string(at),
            (b'{', at) => self.record(at, projection, owner),
            (b'[', at) => self.list(at, projection, owner),
            (byte, at) => self.scalar(byte, at),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scalar(&mut self, first: u8, at: usize) -> Step {
        let (value, end) = match first {
            b't' => (Value::boolean(true), self.tokens.word(at, *b"true")?),
            b'f' => (Value::boolean(false), self.tokens.word(at, *b"false")?),
            b'n' => (Value::NULL, self.tokens.word(at, *b"null")?),
            _ => self.tokens.number(at)?,
        };
        self.reader.stack.push(value);
        Ok(end)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn string(&mut self, at: usize) -> Step {
        if let Some(end) = self.tokens.plain_string(at) {
            self.reader.stack.push(Value::text_within(self.tokens.text, at + 1, end));
            return Ok(end + 1);
        }
        let end = self.tokens.unescape(at, Some(&mut self.reader.unescaped))?;
        self.reader.stack.push(self.reader.unescaped.as_str().into());
        Ok(end)
    }

    fn list(&mut self, at: usize, projection: &Projection, owner: Id) -> Step {
        let projection = if let Projection::Items(inner) = projection { inner } else { &Projection::All };
        let (base, mut items, mut count) = (self.reader.stack.len(), Buffer::new(), 0);
        let mut next = self.tokens.open(at, b']')?;
        let end = loop {
            let at = match next {
                Next::More(at) => at,
                Next::End(end) => break end,
            };
            self.tokens.count(&mut count)?;
            let at = self.value(at, projection, owner)?;
            next = self.tokens.separator(at, b']')?;
            if count.is_multiple_of(STACKED_ITEMS) {
                items.move_from(&mut self.reader.stack, base);
            }
        };
        if count < STACKED_ITEMS {
            items = Buffer::with_capacity(count);
        }
        items.move_from(&mut self.reader.stack, base);
        self.reader.stack.push(items.into());
        Ok(end)
    }

    fn record(&mut self, at: usize, projection: &Projection, owner: Id) -> Step {
        let kept = if let Projection::Fields(kept) = projection { Some(*kept) } else { None };
        let (base, root) = (self.reader.stack.len(), self.reader.shapes.root(kept));
        let mut cursor = match self.tokens.open(at, b'}')? {
            Next::More(at) => Cursor { place: Place::inside(owner), shape: root, at },
            Next::End(end) => {
                self.reader.stack.push(Value::empty_record());
                return Ok(end);
            }
        };
        loop {
            let bytes = self.tokens.text.as_bytes();
            let guess = if self.tokens.byte(cursor.at) == b'}' {
                None
            } else {
                self.reader.shapes.follow(&mut cursor, bytes)
            };
            let (shape, value) = if let Some(guess) = guess {
                guess
            } else {
                let Cursor { place, shape, at } = cursor;
                let key =
                    match if shape == root { Next::More(at) } else { self.tokens.separator(at, b'}')? } {
                        Next::More(key) => key,
                        Next::End(end) => {
                            self.tokens.spend(self.reader.shapes.length(shape))?;
                            let record = self.reader.finish_record(shape, base);
                            self.reader.stack.push(record);
                            return Ok(end);
                        }
                    };
                let Some((longer, value)) = self.unexpected_key(key, shape, kept)? else {
                    let record = self.reader.unstack_fields(shape, base);
                    return self.dictionary(key, record, self.reader.shapes.length(shape), kept, shape);
                };
                self.reader.shapes.learn(place, longer, &bytes[at..value]);
                (longer, value)
            };
            let end = match self.reader.shapes.projection(shape) {
                Some(projection) => self.value(value, projection, shape)?,
                None => self.tokens.skip(value)?,
            };
            cursor = Cursor::after(shape, end);
        }
    }

    /// The shape that the key at `at` makes of `shape`, and the offset of its value.
    #[inline(never)]
    fn unexpected_key(
        &mut self,
        at: usize,
        shape: Id,
        kept: Option<Kept>,
    ) -> Result<Option<(Id, usize)>, Stop> {
        let (key, value) = key(&mut self.tokens, at, &mut self.reader.unescaped)?;
        Ok(self.reader.shapes.extend(shape, key, kept).map(|longer| (longer, value)))
    }

    /// Reads the rest of a record whose keys are not worth remembering, from the key at `at`.
    #[inline(never)]
    fn dictionary(
        &mut self,
        mut at: usize,
        mut record: RecordBuilder,
        mut count: usize,
        kept: Option<Kept>,
        owner: Id,
    ) -> Step {
        loop {
            let (name, value) = key(&mut self.tokens, at, &mut self.reader.unescaped)?;
            self.tokens.count(&mut count)?;
            if let Some(projection) = projection::of_field(kept, name) {
                let name = Value::text(name);
                at = self.value(value, projection, owner)?;
                record.insert(&name, self.reader.stack.pop().unwrap_or_default());
            } else {
                at = self.tokens.skip(value)?;
            }
            at = match self.tokens.separator(at, b'}')? {
                Next::More(at) => at,
                Next::End(end) => {
                    self.reader.stack.push(record.into());
                    return Ok(end);
                }
            };
        }
    }
}

/// Reads a key and its colon, and gives the offset of the value.
fn key<'a, 'text: 'a>(
    tokens: &mut Tokens<'text>,
    at: usize,
    unescaped: &'a mut String,
) -> Result<(&'a str, usize), Stop> {
    let at = tokens.key_start(at)?;
    let (key, end) = if let Some(end) = tokens.plain_string(at) {
        (&tokens.text[at + 1..end], end + 1)
    } else {
        let end = tokens.unescape(at, Some(unescaped))?;
        (unescaped.as_str(), end)
    };
    let after = tokens.colon(end)?;
    Ok((key, tokens.peek(after).1))
}

#[cfg(test)]
mod tests {
    use super::{KEPT_BYTES, Projection, Reader};

    #[test]
    fn a_reader_keeps_nothing_of_a_large_key() {
        let (mut reader, key) = (Reader::default(), "k\\n".repeat(KEPT_BYTES));
        reader.read(&format!(r#"{{"{key}":1}}"#), &Projection::All).unwrap();
        assert_eq!((reader.unescaped.capacity(), reader.shapes.len(), reader.stack.len()), (0, 1, 0));
    }
}
