//! What the streamed form of a program calls.
//!
//! It takes the input a batch at a time. A step that needs the items in order keeps its state in a numbered
//! slot, and waits for its batch's turn.
#![allow(clippy::missing_errors_doc, reason = "each fails as the function that it stands for")]

use super::relay::{self, in_turn};
use crate::__private::support::stdlib::{self, Seen};
use crate::__private::support::{Buffer, IntoItems, Result, Value, limits, memory};
use crate::standalone::binary::output::to_stdout;

/// Reads the next batch, and says whether there is one. The last is always empty.
pub fn stream_advance() -> Result<bool> {
    relay::advance()
}

/// Its items.
pub fn stream_batch(_: &Value) -> Result<Value> {
    Ok(relay::take_rows())
}

/// Of all the threads that an error takes out of the pass, lets only the one with the earliest batch go on.
pub fn stream_leave() -> Result<Value> {
    relay::leave();
    Ok(Value::NULL)
}

/// Takes the state that the batch before has left.
pub fn stream_resume(slot: &Value, initial: &Value) -> Result<Value> {
    Ok(in_turn(slot, Option::<Value>::take).unwrap_or_else(|| initial.clone()))
}

/// Leaves it for the next.
pub fn stream_suspend(slot: &Value, state: Value) -> Result<Value> {
    in_turn(slot, |kept| *kept = Some(state));
    Ok(Value::NULL)
}

/// Adds `items` to the list of all of them.
pub fn stream_collect(slot: &Value, items: Value) -> Result<Value> {
    in_turn(slot, |all| gather(all, items)).map(|()| Value::NULL)
}

fn gather(all: &mut Buffer<Value>, items: Value) -> Result<()> {
    let items = IntoItems::new(items);
    limits::check_items(all.len() + items.len())?;
    all.extend(items);
    Ok(())
}

/// That list, after the pass.
pub fn stream_collected(slot: &Value) -> Result<Value> {
    Ok(in_turn(slot, std::mem::take::<Buffer<Value>>).into())
}

/// As [`stream_collect`], for the program's result. If its items are printed one by one, that happens now.
pub fn stream_print(slot: &Value, items: Value) -> Result<Value> {
    let printer = &relay::session().printer;
    if !printer.prints_items() || relay::is_rehearsal() {
        return stream_collect(slot, items);
    }
    if !printer.is_settled() {
        relay::await_turn();
    }
    let mut text = Vec::new();
    let added =
        items.as_list().unwrap_or_default().iter().try_for_each(|item| {
            printer.append(&mut text, item).and_then(|()| Ok(memory::reserve(text.len())?))
        });
    drop(items);
    relay::await_turn();
    match (to_stdout(&|output| output.write_all(&text)), added) {
        (Ok(true), Ok(())) => Ok(Value::NULL),
        (Ok(false), _) => relay::end(Ok(0)),
        (Err(error), _) | (_, Err(error)) => relay::end(Err(error)),
    }
}

/// `enumerate`.
pub fn stream_enumerate(slot: &Value, items: Value) -> Result<Value> {
    let length = items.as_list().map_or(0, <[_]>::len);
    stdlib::enumerate_from(
        in_turn(slot, |passed: &mut usize| std::mem::replace(passed, *passed + length)),
        items,
    )
}

/// `slice`. A negative bound counts from the end, so then all the items wait for the last batch.
pub fn stream_slice(slot: &Value, items: Value, from: &Value, to: &Value) -> Result<Value> {
    let (length, is_last) = (items.as_list().map_or(0, <[_]>::len), relay::is_last());
    let whole = stdlib::slice_bounds(isize::MAX.unsigned_abs(), from, to)?;
    in_turn(slot, |(passed, all): &mut (usize, Buffer<Value>)| {
        if [from, to].iter().any(|bound| bound.as_f64().is_some_and(|bound| bound < 0.0)) {
            gather(all, items)?;
            return stdlib::slice(if is_last { std::mem::take(all) } else { Buffer::new() }.into(), from, to);
        }
        let [from, to] = [whole.start, whole.end].map(|bound| bound.saturating_sub(*passed).min(length));
        *passed += length;
        stdlib::slice(items, &from.into(), &to.into())
    })
}

/// `unique` without keys.
pub fn stream_distinct(slot: &Value, items: Value) -> Result<Value> {
    stream_unique(slot, items.clone(), &{ items })
}

/// `unique` with a key for each item.
pub fn stream_unique(slot: &Value, items: Value, keys: &Value) -> Result<Value> {
    in_turn(slot, |seen: &mut Seen| seen.keep_new(items, keys))
}
