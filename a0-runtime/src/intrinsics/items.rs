//! `x[i]` on a value of any kind.

use super::arithmetic::{Operand, natural};
use crate::error::{Code, Error, Result};
use crate::stdlib::counted_position;
use crate::value::{Kind, NULL, Value, character_value};

/// `base[index]`.
#[inline]
pub fn at(base: &Value, index: impl Operand) -> Result<&Value> {
    let place = index.float().and_then(natural).and_then(|place| usize::try_from(place).ok());
    match base.as_list().zip(place) {
        Some((items, place)) => Ok(items.get(place).unwrap_or(&NULL)),
        None => at_slowly(base, &index.spilled()),
    }
}

#[inline(never)]
fn at_slowly<'a>(base: &'a Value, index: &Value) -> Result<&'a Value> {
    let place = |length| index.as_number().and_then(|index| counted_position(index, length));
    let found = match base.kind() {
        Kind::Record if index.as_str().is_some() => Some(base.lookup(index)),
        Kind::List => base.as_list().and_then(|items| Some(place(items.len())?.map(|place| &items[place]))),
        Kind::String => place(base.characters()).map(|place| base.character(place?).map(character_value)),
        _ => None,
    };
    found.map(|found| found.unwrap_or(&NULL)).ok_or_else(|| cannot_index(base, index))
}

/// [`at`] for a part that is not read again: it is moved out if `base` is unshared.
#[inline]
pub fn take_at(base: &mut Value, index: impl Operand) -> Result<Value> {
    let index = index.spilled();
    let part = match (base.as_list(), index.as_number()) {
        (Some(items), Some(number)) => counted_position(number, items.len())
            .flatten()
            .and_then(|place| base.unshared_items()?.get_mut(place)),
        _ if index.as_str().is_some() => base.unshared_field(&index),
        _ => None,
    };
    match part {
        Some(part) => Ok(std::mem::take(part)),
        None => at_slowly(base, &index).cloned(),
    }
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
