//! `x[i]` on a value of any kind.

use crate::error::{Code, Error, Result};
use crate::stdlib::{counted_position, unshared_children};
use crate::value::Operand;
use crate::value::{Kind, NULL, Value, ascii_value, character_value};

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

/// [`at`] for a part that is to be taken. If `base` is shared, `spare` holds a clone.
#[inline]
pub fn at_mut<'a>(base: &'a mut Value, index: impl Operand, spare: &'a mut Value) -> Result<&'a mut Value> {
    let index = index.spilled();
    if base.count_fields().is_some()
        && base.as_dense_record().is_none()
        && index.as_str().is_some()
        && base.lookup(&index).is_some()
    {
        return Ok(base.entry(&index));
    }
    let slot = match (base.as_list(), base.as_dense_record()) {
        (Some(items), _) => index.as_number().and_then(|index| counted_position(index, items.len())?),
        (_, Some(record)) if index.as_str().is_some() => record.table().slot(&index),
        _ => None,
    };
    match slot {
        Some(slot) if unshared_children(base).is_some() => {
            Ok(&mut unshared_children(base).unwrap_or_default()[slot])
        }
        _ => {
            spare.clone_from(at_slowly(base, &index)?);
            Ok(spare)
        }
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
