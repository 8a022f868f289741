//! Reading and writing at a path such as `users[0].name`.

use super::field_entry;
use crate::context::pace::Pace;
use crate::error::Result;
use crate::limits;
use crate::stdlib::arguments::string;
use crate::value::{Block, NULL, Value, lookup_computed};
use std::mem;

/// One level of a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PathPiece<'a> {
    /// A field of a record.
    Key(&'a str),
    /// An item of a list. Too large a number saturates.
    Index(usize),
}

/// The levels of a path, which is cut at every `.` and every `[digits]`.
pub fn path_pieces(path: &str) -> impl Iterator<Item = PathPiece<'_>> {
    let mut rest = path;
    std::iter::from_fn(move || {
        rest = rest.trim_start_matches('.');
        let bytes = rest.as_bytes();
        if let Some((index, length)) = bracketed(bytes) {
            rest = &rest[length..];
            return Some(PathPiece::Index(index));
        }
        let end = (0..bytes.len()).find(|&at| bytes[at] == b'.' || bracketed(&bytes[at..]).is_some());
        let piece;
        (piece, rest) = rest.split_at(end.unwrap_or(bytes.len()));
        match digits(piece.as_bytes()) {
            _ if piece.is_empty() => None,
            (index, length) if length == piece.len() => Some(PathPiece::Index(index)),
            _ => Some(PathPiece::Key(piece)),
        }
    })
}

/// The number that `bytes` start with, and how many digits it has.
#[inline]
fn digits(bytes: &[u8]) -> (usize, usize) {
    bytes.iter().take_while(|byte| byte.is_ascii_digit()).fold((0, 0), |(number, length), digit| {
        (usize::saturating_mul(number, 10).saturating_add(usize::from(digit - b'0')), length + 1)
    })
}

/// The number of a leading `[digits]`, and the length of that.
#[inline]
fn bracketed(bytes: &[u8]) -> Option<(usize, usize)> {
    let inside = bytes.strip_prefix(b"[")?;
    let (index, length) = digits(inside);
    (length > 0 && inside.get(length) == Some(&b']')).then_some((index, length + 2))
}

/// The index, if the path is nothing but `[digits]` or `digits`.
#[inline]
fn plain_index(path: &str) -> Option<usize> {
    let (index, length) = bracketed(path.as_bytes()).unwrap_or_else(|| digits(path.as_bytes()));
    (length == path.len() && length > 0).then_some(index)
}

/// Whether `path` is a short string that is clearly one key, as when a record is a dictionary.
#[inline]
pub(crate) fn is_plain_key(path: &Value) -> bool {
    path.short_text_words().is_some_and(|words| {
        let (block, first) = (Block::of_words(words), words[0].to_le_bytes()[1]);
        block.find(b'.') | block.find(b'[') == 0 && first != 0 && !first.is_ascii_digit()
    })
}

/// The string value for `key`, which is a piece of `path`. A whole path is not copied.
fn with_key<T>(path: &Value, key: &str, work: impl FnOnce(&Value) -> T) -> T {
    if path.as_str().is_some_and(|whole| whole.len() == key.len()) {
        work(path)
    } else {
        work(&Value::text(key))
    }
}

/// The place of a child among [`children`].
fn slot(level: &Value, piece: PathPiece<'_>, path: &Value) -> Option<usize> {
    match piece {
        PathPiece::Key(key) => {
            let table = level.as_record()?.table();
            with_key(path, key, |key| table.slot(key))
        }
        PathPiece::Index(index) => (index < level.as_list()?.len()).then_some(index),
    }
}

/// The items of a list, or the values of a record.
pub(crate) fn children(level: &Value) -> &[Value] {
    level.as_record().map_or_else(|| level.as_list().unwrap_or_default(), crate::value::Record::value_slice)
}

pub(crate) fn unshared_children(level: &mut Value) -> Option<&mut [Value]> {
    if level.as_list().is_some() { level.unshared_items() } else { level.unshared_values() }
}

fn follow<'a, 'p>(
    from: &'a Value,
    mut pieces: impl Iterator<Item = PathPiece<'p>>,
    path: &Value,
) -> &'a Value {
    let child = |level: &'a Value, piece| match piece {
        PathPiece::Key(key) => with_key(path, key, |key| Some(lookup_computed(level, key))),
        PathPiece::Index(index) => level.as_list()?.get(index),
    };
    pieces.try_fold(from, child).unwrap_or(&NULL)
}

/// `get`.
#[inline]
pub fn get<'a>(from: &'a Value, path: &Value) -> Result<&'a Value> {
    if is_plain_key(path) {
        return Ok(lookup_computed(from, path));
    }
    get_slowly(from, path)
}

#[inline(never)]
fn get_slowly<'a>(from: &'a Value, path: &Value) -> Result<&'a Value> {
    let text = string("get", "path", path)?;
    Ok(plain_index(text).map_or_else(|| follow(from, path_pieces(text), path), |index| &from[index]))
}

/// `get`, for a value that is not read at that path again. The result is moved out, leaving `null`,
/// unless a level above it is shared.
pub fn take(from: &mut Value, path: &Value) -> Result<Value> {
    if !is_plain_key(path) {
        return take_slowly(from, path);
    }
    let Some(slot) = from.as_dense_record().and_then(|record| record.table().slot(path)) else {
        // A sparse record is about to be updated, so it may as well be made unshared now.
        return Ok(if from.lookup(path).is_some() { mem::take(from.entry(path)) } else { Value::NULL });
    };
    Ok(match from.unshared_values() {
        Some(values) => mem::take(&mut values[slot]),
        None => children(from)[slot].clone(),
    })
}

#[inline(never)]
fn take_slowly(mut level: &mut Value, path: &Value) -> Result<Value> {
    let mut pieces = path_pieces(string("get", "path", path)?);
    while let Some(piece) = pieces.next() {
        if unshared_children(level).is_none() {
            return Ok(follow(level, std::iter::once(piece).chain(pieces), path).clone());
        }
        let Some(slot) = slot(level, piece, path) else { return Ok(Value::NULL) };
        level = &mut unshared_children(level).unwrap_or_default()[slot];
    }
    Ok(mem::take(level))
}

/// `put`.
#[inline]
pub fn put(mut into: Value, path: &Value, value: Value) -> Result<Value> {
    if is_plain_key(path) {
        *field_entry(&mut into, path)? = value;
    } else {
        put_slowly(&mut into, path, value)?;
    }
    Ok(into)
}

#[inline(never)]
fn put_slowly(mut level: &mut Value, path: &Value, value: Value) -> Result<()> {
    let (text, mut pace) = (string("put", "path", path)?, Pace::default());
    if let Some(index) = plain_index(text) {
        if level.as_list().is_some_and(|items| items.len() == index) {
            // This is quick even if the list is shared.
            *level = mem::take(level).appended(value)?;
        } else {
            *item_entry(level, index, &mut pace)? = value;
        }
        return Ok(());
    }
    for piece in path_pieces(text) {
        pace.steps(8)?;
        level = match piece {
            PathPiece::Key(key) => with_key(path, key, |key| field_entry(level, key))?,
            PathPiece::Index(index) => item_entry(level, index, &mut pace)?,
        };
    }
    *level = value;
    Ok(())
}

/// The item at `index`, after padding the list with `null`. Anything but a list becomes one first.
fn item_entry<'a>(level: &'a mut Value, index: usize, pace: &mut Pace) -> Result<&'a mut Value> {
    if level.as_list().is_none_or(|items| index >= items.len()) {
        limits::check_items(index.saturating_add(1))?;
        let mut items = mem::take(level).into_items();
        crate::context::memory::reserve_for::<Value>((index + 1).saturating_sub(items.capacity()))?;
        items.reserve(index + 1 - items.len());
        while items.len() <= index {
            let added = (index + 1 - items.len()).min(1 << 16);
            pace.steps(added)?;
            items.pad(items.len() + added, &NULL);
        }
        *level = items.into();
    }
    Ok(&mut level.items_mut().unwrap_or_default()[index])
}
