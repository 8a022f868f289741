//! `x[i]`, `len` and `set` on a value of any kind.

use crate::error::{Code, Error, Result};
use crate::stdlib::{self, counted_position, unshared_children};
use crate::value::Operand;
use crate::value::{Dictionary, Kind, List, NULL, Value, ascii_value, character_value};
use std::mem;

/// `base[index]`.
#[inline]
pub fn at(base: &Value, index: impl Operand) -> Result<&Value> {
    if let Some((items, place)) = base.as_list().zip(index.position()) {
        return Ok(items.get(place).unwrap_or(&NULL));
    }
    if let Some(&byte) = index.position().and_then(|place| base.ascii().get(place)) {
        return Ok(ascii_value(byte));
    }
    let index = index.spilled();
    Ok(match base.as_dense_record().filter(|_| index.as_str().is_some()) {
        Some(record) => record.read(&index),
        None => at_slowly(base, &index)?,
    })
}

#[inline(never)]
fn at_slowly<'a>(base: &'a Value, index: &Value) -> Result<&'a Value> {
    if let Some((items, back @ ..0)) = base.as_list().zip(index.integer()) {
        let place = usize::try_from(back.unsigned_abs()).ok().and_then(|back| items.len().checked_sub(back));
        return Ok(place.map_or(&NULL, |place| &items[place]));
    }
    if let Some(place) = index.position().filter(|_| base.as_str().is_some()) {
        return Ok(base.character(place).map_or(&NULL, character_value));
    }
    let place = |length| index.as_number().and_then(|index| counted_position(index, length));
    let found = match base.kind() {
        Kind::Record if index.as_str().is_some() => Some(Some(super::lookup_computed(base, index))),
        Kind::List => base.as_list().and_then(|items| Some(place(items.len())?.map(|place| &items[place]))),
        Kind::String => place(base.characters()).map(|place| base.character(place?).map(character_value)),
        _ => None,
    };
    found.map(|found| found.unwrap_or(&NULL)).ok_or_else(|| cannot_index(base, index))
}

/// [`at`] for a part that is not read again: it is moved out if `base` is unshared. What would fail gives `null`.
#[inline]
pub fn take_at(base: &mut Value, index: impl Operand) -> Value {
    match base.unshared_items().zip(index.position()).and_then(|(items, place)| items.get_mut(place)) {
        Some(item) => mem::take(item),
        None => take_at_slowly(base, &index.spilled()),
    }
}

#[inline(never)]
fn take_at_slowly(base: &mut Value, index: &Value) -> Value {
    let slot = match (base.as_list(), base.as_dense_record(), index.as_str()) {
        (Some(items), ..) => index.as_number().and_then(|index| counted_position(index, items.len())?),
        (_, Some(record), Some(_)) => record.table().slot(index),
        // A sparse record is about to be updated, so it may as well be made unshared now.
        (.., Some(_)) if base.lookup(index).is_some() => return mem::take(base.entry(index)),
        _ => None,
    };
    match slot.zip(unshared_children(base)) {
        Some((slot, children)) => mem::take(&mut children[slot]),
        None => at_slowly(base, index).cloned().unwrap_or_default(),
    }
}

/// What `len` can measure.
pub trait Measured {
    fn measure(&self) -> usize;
}

impl<T> Measured for List<T> {
    #[inline]
    fn measure(&self) -> usize {
        self.len()
    }
}

impl<T> Measured for Dictionary<T> {
    #[inline]
    fn measure(&self) -> usize {
        self.values.len()
    }
}

impl Measured for Value {
    #[inline]
    fn measure(&self) -> usize {
        super::proved(stdlib::measure(self))
    }
}

#[inline]
pub(super) fn counted(count: usize) -> i64 {
    (count as u64).cast_signed()
}

/// `len` of a list, a string or a record.
#[inline]
pub fn length(value: &impl Measured) -> i64 {
    counted(value.measure())
}

/// `len`.
#[inline]
pub fn checked_length(value: &Value) -> Result<i64> {
    stdlib::measure(value).map(counted).ok_or_else(|| stdlib::no_length(&value.alias()))
}

/// The place that `index` names among `length` items, counting from the end if it is negative.
#[inline]
pub(super) fn place(index: impl Operand, length: usize) -> Option<usize> {
    #[cold]
    #[inline(never)]
    fn slowly(index: &Value, length: usize) -> Option<usize> {
        counted_position(index.as_number()?, length)?
    }
    match (index.position(), index.integer()) {
        (Some(place), _) if place < length => Some(place),
        (_, Some(back @ ..0)) => usize::try_from(back + counted(length)).ok(),
        _ => slowly(&index.spilled(), length),
    }
}

/// Fails as `set` would, on a list and a number.
#[inline]
pub fn check_position(list: &impl Measured, key: impl Operand) -> Result<()> {
    place(key, list.measure())
        .map(drop)
        .ok_or_else(|| stdlib::no_such_position(list.measure(), &key.spilled()))
}

/// `set` after that check.
#[inline]
pub fn replace(mut list: Value, key: impl Operand, item: Value) -> Value {
    exchange(&mut list, key, item);
    list
}

/// The same in place. It gives what was there.
#[inline]
pub fn exchange(list: &mut Value, key: impl Operand, item: Value) -> Value {
    let place = super::proved(place(key, list.measure()));
    std::mem::replace(&mut super::proved(list.items_mut())[place], item)
}

/// `[item, ...list]`.
#[expect(clippy::needless_pass_by_value, reason = "the typed form takes its list too")]
pub fn prepend(list: Value, item: Value) -> Result<Value> {
    stdlib::concat(super::list([item]), &list)
}

#[cold]
fn cannot_index(base: &Value, index: &Value) -> Error {
    let found = if index.kind() == Kind::Number { index.to_string() } else { index.kind().described() };
    let (message, hint) = match base.kind() {
        Kind::Record => (
            format!("`[…]` on a record needs a string, but got {found}"),
            (index.kind() == Kind::Number).then_some("`r[$\"{n}\"]` takes a number's text as the key"),
        ),
        kind @ (Kind::List | Kind::String) => {
            (format!("`[…]` on a {kind} needs a whole number, but got {found}"), None)
        }
        kind => (
            format!("`[…]` needs a list, a string or a record, but got {}", kind.described()),
            base.is_null().then_some("`?.[…]` gives null where a level is missing"),
        ),
    };
    hint.into_iter().fold(Error::new(Code::Path, message), |error, hint| error.with_hint(hint.into()))
}
