//! Changing a typed dictionary, and what works on the keys of any record.

use super::lists;
use crate::error::Result;
use crate::stdlib;
use crate::value::{Dictionary, List, Value};

/// `set`.
#[inline]
pub fn set<T: Clone>(mut dictionary: Dictionary<T>, key: &Value, value: T) -> Result<Dictionary<T>> {
    let values = std::mem::take(&mut dictionary.values);
    dictionary.values = if let Some(slot) = dictionary.keys.slot(key) {
        lists::replace_at(values, slot, value)
    } else {
        let values = lists::append(lists::alone(values), value)?;
        dictionary.keys.push(key);
        values
    };
    Ok(dictionary)
}

/// A round of `group_by`.
#[inline]
pub fn group<T: Clone>(groups: Dictionary<List<T>>, key: &Value, item: T) -> Result<Dictionary<List<T>>> {
    if key.as_str().is_some() {
        group_by_text(groups, key, item)
    } else {
        group_by_text(groups, &stdlib::step_key(key)?, item)
    }
}

#[inline]
fn group_by_text<T: Clone>(
    mut groups: Dictionary<List<T>>,
    key: &Value,
    item: T,
) -> Result<Dictionary<List<T>>> {
    let Some(slot) = groups.keys.slot(key) else { return set(groups, key, List::from([item])) };
    groups.values = lists::alone(groups.values);
    if let Some(group) = groups.values.unshared().and_then(|groups| groups.get_mut(slot)) {
        *group = lists::append(lists::alone(std::mem::take(group)), item)?;
    }
    Ok(groups)
}
