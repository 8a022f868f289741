//! Sorting.
//!
//! Each item gets one integer: the start of its first key, in a form that keeps the order, and then
//! its index. Items that tie are sorted again by what comes next, so no comparison reads a value.

use super::{Column, build, text_order};
use crate::context::memory::Held;
use crate::context::pace::Pace;
use crate::error::{Error, Result, Site};
use crate::json::{self, Layout};
use crate::stdlib::arguments::list;
use crate::value::{Block, Buffer, Number, Value, View};
use std::ops::Range;
use std::{mem, slice};

/// From the top: 8 bits for the kind, 80 for the value, 8 for a text's length, 32 for the index.
pub type Entry = u128;

/// How many bytes of a text an entry holds. A length above this says that more follow.
const TEXT_BYTES: usize = 10;

/// How many entries are sorted between two looks at the clock.
pub(crate) const SORTED_AT_ONCE: usize = 1 << 19;

/// How many keys are looked at for numbers in strings. Later ones seldom decide.
const CHECKED_KEYS: usize = 4;

/// The kinds in their order.
#[derive(Clone, Copy)]
enum Rank {
    /// A list of keys has ended.
    Absent,
    String,
    Number,
    List,
    False,
    Null,
    True,
    Record,
}

/// Where the keys of the items are.
#[derive(Clone, Copy)]
pub(crate) enum Keys<'a> {
    /// Each item is its own key.
    Items,
    /// In the fields of these names.
    Fields(&'a [Value]),
    /// In these lists, at the item's own position.
    Columns(&'a [&'a Value]),
    /// Each item is what a lambda gave. All lists tie by their first key, and their items are the further ones.
    OfLambda,
}

/// Entries that tie up to the byte `offset` of their key number `key`.
struct Tie {
    entries: Range<usize>,
    key: usize,
    offset: usize,
}

/// `sort`.
pub fn sort(mut items: Value, by: &Value, site: Site) -> Result<Value> {
    let unsorted = list("sort", "in", &items)?;
    let keys = keys(by)?;
    if unsorted.len() < 2 || matches!(keys, Keys::Fields([])) {
        return Ok(items);
    }
    let entries = checked_order(unsorted, keys, site)?;
    arranged(&mut items, &entries)
}

/// `sort` with what a lambda gave for each item.
pub fn step_sort(mut items: Value, keys: &Value, site: Site) -> Result<Value> {
    arranged(&mut items, &order_of(keys, Keys::OfLambda, site)?)
}

pub(crate) fn order_of(values: &Value, keys: Keys<'_>, site: Site) -> Result<Vec<Entry>> {
    checked_order(list("sort", "by", values)?, keys, site)
}

/// [`order`], with a warning if a key is all numbers in strings.
fn checked_order(items: &[Value], keys: Keys<'_>, site: Site) -> Result<Vec<Entry>> {
    let entries = order(items, keys)?;
    let sorted = || entries.iter().map(|&entry| &items[index_in(entry)]);
    match (keys, items.first().and_then(Value::as_list)) {
        (Keys::Fields(names), _) => {
            for mut column in names.iter().take(CHECKED_KEYS).map(Column::new) {
                text_order::check_keys(sorted().map(|item| column.of(item)), site);
            }
        }
        (Keys::Columns(columns), _) => {
            for column in columns.iter().take(CHECKED_KEYS) {
                text_order::check_keys(entries.iter().map(|&entry| &column[index_in(entry)]), site);
            }
        }
        (Keys::OfLambda, Some(first)) => {
            for place in 0..first.len().min(CHECKED_KEYS) {
                text_order::check_keys(sorted().map(|keys| &keys[place]), site);
            }
        }
        _ => text_order::check_keys(sorted(), site),
    }
    Ok(entries)
}

pub(crate) fn order_of_ranks(ranks: &mut dyn ExactSizeIterator<Item = u64>) -> Result<Vec<Entry>> {
    crate::context::memory::reserve(ranks.len().saturating_mul(2 * size_of::<Entry>()))?;
    let mut entries: Vec<Entry> =
        ranks.zip(0..).map(|(rank, index): (u64, Entry)| Entry::from(rank) << 32 | index).collect();
    sort_entries(&mut entries, &mut Pace::default())?;
    Ok(entries)
}

pub(crate) fn arranged(items: &mut Value, entries: &[Entry]) -> Result<Value> {
    match items.unshared_items() {
        Some(own) => build(entries.len(), |place| mem::take(&mut own[index_in(entries[place])])),
        None => build(entries.len(), |place| items[index_in(entries[place])].clone()),
    }
}

/// Whether `sort` would put `left` strictly before `right`.
#[inline]
pub fn step_precedes(left: &Value, right: &Value, site: Site) -> Result<bool> {
    precedes(left, right, Keys::Items, site)
}

/// The same for what a lambda gave, where a list is several keys.
#[inline]
pub fn step_lambda_key_precedes(left: &Value, right: &Value, site: Site) -> Result<bool> {
    precedes(left, right, Keys::OfLambda, site)
}

#[inline]
fn precedes(left: &Value, right: &Value, keys: Keys<'_>, site: Site) -> Result<bool> {
    match (left.as_float().zip(right.as_float()), left.as_str().zip(right.as_str())) {
        (Some((left, right)), _) => Ok(left < right || right.is_nan() && !left.is_nan()),
        (_, Some((left, right))) => {
            text_order::check_pair(left, right, site);
            Ok(left < right)
        }
        _ => precedes_slowly(left, right, keys, site),
    }
}

fn precedes_slowly(left: &Value, right: &Value, keys: Keys<'_>, site: Site) -> Result<bool> {
    if let (Keys::OfLambda, Some((left, right))) = (keys, left.as_list().zip(right.as_list())) {
        let texts = left.iter().zip(right).filter_map(|(left, right)| left.as_str().zip(right.as_str()));
        texts.take(CHECKED_KEYS).for_each(|(left, right)| text_order::check_pair(left, right, site));
    }
    Ok(index_in(order(&[right.clone(), left.clone()], keys)?[0]) == 1)
}

fn keys(by: &Value) -> Result<Keys<'_>> {
    if by.is_null() {
        return Ok(Keys::Items);
    }
    let keys = by.as_list().unwrap_or(slice::from_ref(by));
    match keys.iter().find(|key| key.as_str().is_none()) {
        Some(wrong) => Err(Error::argument("sort", "by", "a string or a list of strings", wrong)),
        None => Ok(Keys::Fields(keys)),
    }
}

#[expect(clippy::cast_possible_truncation, reason = "takes the lowest bits")]
#[inline]
pub(crate) fn index_in(entry: Entry) -> usize {
    entry as u32 as usize
}

fn order(items: &[Value], keys: Keys<'_>) -> Result<Vec<Entry>> {
    // The entries, and the half of them that a merge sets aside.
    let mut held = Held::new(items.len() * (size_of::<Entry>() * 3 / 2))?;
    let mut entries: Vec<Entry> = (0..items.len()).map(|index| index as Entry).collect();
    let mut pending = Buffer::from([Tie { entries: 0..items.len(), key: 0, offset: 0 }]);
    // The JSON of each item's current key, where that is a list or a record, or a large number's digits.
    let mut texts: Vec<String> = Vec::new();
    let mut pace = Pace::default();
    while let Some(Tie { entries: range, key, offset }) = pending.pop() {
        let mut column = if let Keys::Fields(names) = keys { Some(Column::new(&names[key])) } else { None };
        let items = if let Keys::Columns(columns) = keys { list("sort", "by", columns[key])? } else { items };
        let mut start = range.start;
        let tied = &mut entries[range];
        for entry in &mut *tied {
            pace.steps(4)?;
            let index = index_in(*entry);
            let mut value = column.as_mut().map_or(&items[index], |column| column.of(&items[index]));
            if let (Keys::OfLambda, 1..) = (keys, key) {
                let Some(next) = value.as_list().and_then(|keys| keys.get(key - 1)) else {
                    *entry = (Rank::Absent as Entry) << 120 | index as Entry;
                    continue;
                };
                value = next;
            }
            let (rank, bits) = match value.view() {
                View::String(text) => (Rank::String, text_bits(text, offset)),
                View::Number(_) if offset > 0 => {
                    if offset == TEXT_BYTES {
                        keep_text(&mut texts, items.len(), index, value.tie_breaker(), &mut held)?;
                    }
                    (Rank::Number, text_bits(&texts[index], offset - TEXT_BYTES))
                }
                View::Number(number) if value.needs_tie_breaker() => {
                    (Rank::Number, number_bits(Number::Float(number.rounded())) | (TEXT_BYTES + 1) as Entry)
                }
                View::Number(number) => (Rank::Number, number_bits(number)),
                View::Boolean(boolean) => (if boolean { Rank::True } else { Rank::False }, 0),
                View::Null => (Rank::Null, 0),
                View::List(_) if matches!((keys, key), (Keys::OfLambda, 0)) => (Rank::List, 0),
                View::List(_) | View::Record(_) => {
                    if offset == 0 {
                        let text = json::to_string(value, Layout::Compact)?;
                        keep_text(&mut texts, items.len(), index, text, &mut held)?;
                        pace.steps(texts[index].len())?;
                    }
                    (
                        if value.as_list().is_some() { Rank::List } else { Rank::Record },
                        text_bits(&texts[index], offset),
                    )
                }
            };
            *entry = (rank as Entry) << 120 | bits << 32 | index as Entry;
        }
        sort_entries(tied, &mut pace)?;
        let has_next_key = |entry: Entry| match keys {
            Keys::Items => false,
            Keys::Fields(names) => key + 1 < names.len(),
            Keys::Columns(columns) => key + 1 < columns.len(),
            Keys::OfLambda if key == 0 => entry >> 120 == Rank::List as Entry,
            Keys::OfLambda => entry >> 120 != Rank::Absent as Entry,
        };
        for run in tied.chunk_by(|left, right| left >> 32 == right >> 32) {
            let entries = start..start + run.len();
            start = entries.end;
            if run.len() > 1 && usize::from(run[0].to_le_bytes()[4]) > TEXT_BYTES {
                pending.push(Tie { entries, key, offset: offset + TEXT_BYTES });
            } else if run.len() > 1 && has_next_key(run[0]) {
                pending.push(Tie { entries, key: key + 1, offset: 0 });
            }
        }
    }
    Ok(entries)
}

/// Sets the text at `index`, of `count` in all.
fn keep_text(
    texts: &mut Vec<String>,
    count: usize,
    index: usize,
    text: String,
    held: &mut Held,
) -> Result<()> {
    held.grow((count - texts.len()) * size_of::<String>() + text.capacity())?;
    texts.resize(count, String::new());
    texts[index] = text;
    Ok(())
}

/// UTF-8 sorts by code point. The length puts a text before itself followed by zero bytes.
fn text_bits(text: &str, offset: usize) -> Entry {
    let bytes = Entry::from_be_bytes(Block::at(text.as_bytes(), offset).0) >> (128 - 8 * TEXT_BYTES);
    bytes << 8 | (text.len() - offset).min(TEXT_BYTES + 1) as Entry
}

/// The nearest double, and then how far an exact integer lies from it.
#[expect(clippy::cast_possible_truncation, reason = "the double is whole, and within 2^10 of the integer")]
fn number_bits(number: Number) -> Entry {
    let float = number.rounded();
    let remainder = match number {
        Number::Float(_) => 0,
        Number::Negative(integer) => i128::from(integer) - float as i128,
        Number::Positive(integer) => i128::from(integer) - float as i128,
    };
    (Entry::from(float_rank(float)) << 16 | (remainder + (1 << 15)).cast_unsigned()) << 8
}

#[inline]
pub(crate) fn float_rank(float: f64) -> u64 {
    // Adding zero turns negative zero into zero.
    match (float + 0.0).to_bits() {
        _ if float.is_nan() => u64::MAX,
        bits if float < 0.0 => !bits,
        bits => bits | 1 << 63,
    }
}

/// The indexes come in rising order. Leaving them out of the comparison lets the sort exploit ties.
fn sort_entries(entries: &mut [Entry], pace: &mut Pace) -> Result<()> {
    if entries.len() <= SORTED_AT_ONCE {
        entries.sort_by_key(|entry| entry >> 32);
        return Ok(pace.steps(entries.len())?);
    }
    let middle = entries.len() / 2;
    sort_entries(&mut entries[..middle], pace)?;
    sort_entries(&mut entries[middle..], pace)?;
    let first_half = entries[..middle].to_vec();
    let (mut left, mut right) = (0, middle);
    while left < middle && right < entries.len() {
        pace.step()?;
        let is_left = first_half[left] < entries[right];
        entries[left + right - middle] = first_half[left].min(entries[right]);
        left += usize::from(is_left);
        right += usize::from(!is_left);
    }
    entries[left + right - middle..right].copy_from_slice(&first_half[left..]);
    Ok(())
}
