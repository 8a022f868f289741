//! What the streamed form of a program calls.
//!
//! It takes the input a batch at a time. A consumer that needs all the rows keeps its state in a numbered slot.

use super::relay::{self, Batches, in_turn};
use crate::binary::output::to_stdout;
use crate::error::Result;
use crate::limits;
use crate::value::{Buffer, Value};

/// The input, as lists of rows. It can be read once.
#[must_use]
pub fn batches() -> Batches {
    Batches::new()
}

/// Adds `items` to the list of all of them.
///
/// # Errors
/// Past the limit on lists.
pub fn collect(slot: usize, mut items: Value) -> Result<()> {
    in_turn(slot, |all: &mut Buffer<Value>| {
        limits::check_items(all.len() + items.as_list().map_or(0, <[_]>::len))?;
        match items.unshared_items() {
            Some(own) => all.extend(own.iter_mut().map(std::mem::take)),
            None => all.extend(items.as_list().unwrap_or_default().iter().cloned()),
        }
        Ok(())
    })
}

/// That list, after the pass.
#[must_use]
pub fn collected(slot: usize) -> Value {
    in_turn(slot, |all: &mut Buffer<Value>| std::mem::take(all).into())
}

/// As [`collect`], for items of the program's result. If they are to be printed one by one, that happens now.
///
/// # Errors
/// As [`collect`].
pub fn print(slot: usize, items: Value) -> Result<()> {
    let printer = &relay::session().printer;
    if !printer.prints_items() {
        return collect(slot, items);
    }
    let await_turn = || in_turn(slot, |_: &mut Buffer<Value>| ());
    if !printer.is_settled() {
        await_turn();
    }
    let mut text = Vec::new();
    let added =
        items.as_list().unwrap_or_default().iter().try_for_each(|item| printer.append(&mut text, item));
    await_turn();
    match to_stdout(&|output| output.write_all(&text)) {
        Ok(true) => added.or_else(|error| relay::end(Err(error))),
        closed => relay::end(closed.map(|_| 0)),
    }
}
