//! Building a record whose keys are not known beforehand.

use super::{Buffer, Keys, Value};

/// A record that is being built, with a key table of its own. `Value::from` finishes it.
pub struct RecordBuilder {
    keys: Keys,
    values: Buffer<Value>,
}

impl RecordBuilder {
    /// A builder with room for this many fields.
    #[must_use]
    pub fn with_capacity(fields: usize) -> Self {
        Self { keys: Keys::new(Vec::with_capacity(fields)), values: Buffer::with_capacity(fields) }
    }

    /// For one of many small records: those with the same keys come to share a table.
    #[inline]
    #[must_use]
    pub fn sharing_keys(fields: usize) -> Self {
        Self { keys: Keys::default(), values: Buffer::with_capacity(fields) }
    }

    /// The place of the string `key`, if it has been set.
    #[inline]
    #[must_use]
    pub fn slot(&self, key: &Value) -> Option<usize> {
        self.keys.slot(key)
    }

    /// The value at a place that [`Self::slot`] gave.
    #[inline]
    pub fn value_mut(&mut self, slot: usize) -> &mut Value {
        &mut self.values[slot]
    }

    /// Sets the field for the string `key`. A repeated key keeps its first place.
    pub fn insert(&mut self, key: &Value, value: Value) {
        if let Some(slot) = self.keys.slot(key) {
            self.values[slot] = value;
        } else {
            self.keys.push(key);
            self.values.push(value);
        }
    }
}

impl From<RecordBuilder> for Value {
    fn from(record: RecordBuilder) -> Self {
        Self::record(record.keys, record.values)
    }
}
