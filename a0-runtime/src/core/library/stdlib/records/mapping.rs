//! The steps of `map_values`, `map_keys` and `walk`.

use super::{children, field_entry, too_deep};
use crate::context::pace::Pace;
use crate::error::Result;
use crate::limits;
use crate::stdlib::arguments::{self, list, weight};
use crate::value::{ListBuilder, Value};

/// The record's values under these keys. Of a repeated key, the last value counts.
pub fn step_with_keys(fields: &Value, keys: &Value) -> Result<Value> {
    let (mut renamed, mut pace) = (Value::empty_record(), Pace::default());
    for (key, value) in list("map_keys", "fn", keys)?.iter().zip(children(fields)) {
        pace.steps(weight(key))?;
        let name = arguments::key("map_keys", key)?;
        *field_entry(&mut renamed, &name)? = value.clone();
    }
    Ok(renamed)
}

/// Every value inside `root`, and `root`, each after its own contents.
pub fn step_leaves_first(root: &Value) -> Result<Value> {
    let (mut nodes, mut pace) = (ListBuilder::new(), Pace::default());
    let mut open = vec![(root, children(root).iter())];
    while let Some((node, rest)) = open.last_mut() {
        pace.step()?;
        if let Some(child) = rest.next() {
            if open.len() > limits::NESTING {
                return Err(too_deep("walk"));
            }
            open.push((child, children(child).iter()));
        } else {
            limits::check_items(nodes.len() + 1)?;
            nodes.push(Value::clone(node));
            open.pop();
        }
    }
    Ok(nodes.into())
}

/// `node` with new contents: the results at the end of `done`.
pub fn step_rebuilt(node: &Value, done: &Value) -> Result<Value> {
    let (count, done) = (children(node).len(), list("walk", "in", done)?);
    let contents: ListBuilder = done[done.len() - count..].iter().cloned().collect();
    Ok(match node.as_record() {
        _ if count == 0 => node.clone(),
        Some(record) => Value::record(record.keys(), contents),
        None => contents.into(),
    })
}

/// `done` with the result for `node` in place of those for its contents.
pub fn step_finished(done: Value, node: &Value, result: Value) -> Result<Value> {
    let mut done = done.into_items();
    done.truncate(done.len() - children(node).len());
    Ok(Value::from(done).appended(result)?)
}
