//! A value that shares its parts can be far longer as text than it is in memory, so that writing it would never end.

use super::Layout;
use super::writer::in_pieces;
use crate::context::{memory, pace};
use crate::error::Result;
use crate::limits;
use crate::value::{Record, Value};
use foldhash::HashSet;

/// So much text is written in a moment.
const HARMLESS: usize = 16 << 20;

/// Refuses a value that repeats its parts so often that its text does not fit the current run's budgets.
///
/// # Errors
/// `E_BUDGET` if writing it takes longer than the run has left, or if the text is 20 times the memory budget and 1 GiB.
pub fn check_writable(value: &Value) -> Result<()> {
    let mut seen = HashSet::default();
    // Most values are short, and need no set.
    if !repeats_much(value, &mut |_| true) || !repeats_much(value, &mut |part| !seen.insert(part.words())) {
        return Ok(());
    }
    drop(seen);
    let longest = memory::limit().map(|limit| limit.saturating_mul(20).max(limits::BYTES));
    let mut length = 0_usize;
    Ok(in_pieces(value, Layout::Indented, |piece| {
        length = length.saturating_add(piece.len());
        if longest.is_some_and(|longest| length > longest) {
            memory::reserve(length)
        } else {
            pace::check_deadline()
        }
    })?)
}

/// Whether the parts that `is_repeat` names, with all that is inside them, would make more than a harmless text.
fn repeats_much(value: &Value, is_repeat: &mut dyn FnMut(&Value) -> bool) -> bool {
    let (mut bytes, mut outer) = (0, Vec::new());
    let (mut siblings, mut is_in_repeat) = (std::slice::from_ref(value).iter(), false);
    while bytes <= HARMLESS {
        let Some(part) = siblings.next() else {
            let Some(parent) = outer.pop() else { return false };
            (siblings, is_in_repeat) = parent;
            continue;
        };
        let record = part.as_record();
        let children = record.map(Record::value_slice).or(part.as_list());
        let text = part.as_str().or(part.as_digits()).map_or(0, str::len);
        let counts = is_in_repeat || (children.is_some() || text > 64) && is_repeat(part);
        if counts {
            let keys = record.map_or(0, |record| record.iter().map(|(key, _)| key.len()).sum());
            bytes += 8 + 2 * outer.len().min(limits::NESTING) + text + keys;
        }
        if let Some(children) = children {
            outer.push((siblings, is_in_repeat));
            (siblings, is_in_repeat) = (children.iter(), counts);
        }
    }
    true
}
