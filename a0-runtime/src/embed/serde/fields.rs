//! Gathering the fields of a struct or map into a record.

use super::mistake::Outcome;
use crate::json::{self, Projection};
use crate::limits;
use crate::value::{Buffer, Keys, RecordBuilder, Value};
use std::cell::RefCell;
use std::hash::BuildHasher;

/// With its feature `arbitrary_precision`, `serde_json` passes a number as a map of this key and
/// the number's text.
pub const NUMBER: &str = "$serde_json::private::Number";
/// It passes a `RawValue` as a struct of this name, in the same way.
const RAW: &str = "$serde_json::private::RawValue";

/// Larger records are likely to be dictionaries, whose keys do not come again.
const MOST_SHARED: usize = 128;

thread_local! {
    // The keys of recent records, so that the instances of one type share a table.
    static RECENT: RefCell<[Option<Keys>; 256]> = const { RefCell::new([const { None }; 256]) };
}

pub struct Fields {
    /// The name of the struct, if it is one, or [`NUMBER`] for a map that may be a number.
    pub name: &'static str,
    announced: usize,
    count: usize,
    /// This record's place among the recent ones.
    place: usize,
    /// The keys of a recent record, for as long as this one follows them.
    expected: Option<Keys>,
    values: Buffer<Value>,
    /// Takes over at the first other key.
    own: Option<RecordBuilder>,
}

impl Fields {
    pub fn new(name: &'static str, announced: Option<usize>) -> Self {
        let announced = announced.unwrap_or(0).min(4096);
        Self { name, announced, count: 0, place: 0, expected: None, values: Buffer::new(), own: None }
    }

    /// Whether `serde_json` passes some other value as a struct of this name.
    #[inline]
    pub fn is_disguise(name: &str) -> bool {
        name == NUMBER || name == RAW
    }

    pub fn insert(&mut self, key: &Value, value: Value) -> Outcome<()> {
        if self.count == 0 {
            let hash =
                foldhash::fast::FixedState::default().hash_one((self.name, self.announced, key.as_str()));
            self.place = hash.to_le_bytes()[0].into();
            self.expected = RECENT.try_with(|recent| recent.borrow()[self.place].clone()).ok().flatten();
            self.values = Buffer::with_capacity(self.expected_names().len());
        }
        if self.expected_names().get(self.count).is_some_and(|name| name.is_same_text(key)) {
            self.values.push(value);
        } else {
            limits::check_items(self.count + 1)?;
            self.own().insert(key, value);
        }
        self.count += 1;
        Ok(())
    }

    fn expected_names(&self) -> &[Value] {
        self.expected.as_ref().map_or(&[], |keys| keys.names())
    }

    fn own(&mut self) -> &mut RecordBuilder {
        self.own.get_or_insert_with(|| {
            let mut record = RecordBuilder::with_capacity(self.announced);
            let keys = self.expected.take().unwrap_or_default();
            for (key, value) in keys.names().iter().zip(&mut *self.values) {
                record.insert(key, std::mem::take(value));
            }
            record
        })
    }

    pub fn finish(&mut self) -> Value {
        let record = match self.expected.take_if(|keys| keys.names().len() == self.count) {
            Some(keys) => Value::record(keys, std::mem::take(&mut self.values)),
            None if self.count == 0 => Value::empty_record(),
            None => self.finish_own(),
        };
        if self.count == 1 { self.disguised(&record).unwrap_or(record) } else { record }
    }

    fn finish_own(&mut self) -> Value {
        self.own();
        let value = self.own.take().map_or(Value::NULL, Value::from);
        if let Some(record) = value.as_record().filter(|record| record.len() <= MOST_SHARED) {
            // A thread that is ending keeps nothing.
            _ = RECENT.try_with(|recent| recent.borrow_mut()[self.place] = Some(record.keys()));
        }
        value
    }

    /// The value that `serde_json` means by this record, if it is one of its disguises.
    fn disguised(&self, record: &Value) -> Option<Value> {
        let text = record.get(self.name).filter(|_| Self::is_disguise(self.name))?.as_str()?;
        json::read(text, &Projection::All)
            .ok()
            .filter(|value| self.name == RAW || value.as_number().is_some())
    }
}
