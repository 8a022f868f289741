//! A large record that is updated again and again while it is shared.
//!
//! A copy for each update would take quadratic time. So the changes go into a layer over the shared record, and only
//! that is copied. A layer is merged into the one below when it has an eighth of its size, or is its last owner. An
//! update then takes amortised logarithmic time. It is one of the two forms of [`super::sparse`].
#![allow(unsafe_code)]

use super::layout::{FLOAT, RECORD, SPARSE};
use super::{Buffer, Value};
use std::{mem, ptr};

/// A record of fewer fields is as quick to copy.
pub(super) const LARGE: usize = 256;
/// Layers slow each read a little, so a record gets one only after it has been copied this often.
const COPIES: usize = 8;
/// A shared layer of up to this many changes is copied. A larger one gets another on top.
const THIN: usize = 16;
/// How many times larger a layer is than the one above it.
const RATIO: usize = 8;

/// The four values of a layered record.
#[repr(C)]
pub(super) struct Layer {
    /// The fields that were set. One that can be seen below keeps its place there, and the others follow.
    set: Value,
    count: Value,
    below: Value,
    /// Its keys are those that cannot be seen below.
    hidden: Value,
}

impl Layer {
    fn changes(&self) -> usize {
        self.set.count_fields().unwrap_or(0) + self.hidden.count_fields().unwrap_or(0)
    }

    fn seen_below(&self, key: &Value) -> Option<&Value> {
        if self.hidden.lookup(key).is_some() { None } else { self.below.lookup(key) }
    }

    pub fn lookup(&self, key: &Value) -> Option<&Value> {
        self.set.lookup(key).or_else(|| self.seen_below(key))
    }

    pub fn entry(&mut self, key: &Value) -> &mut Value {
        if self.set.lookup(key).is_some() {
            return self.set.entry(key);
        }
        let old = self.seen_below(key).cloned();
        self.count = Value::scalar(FLOAT, self.count.second_word() + u64::from(old.is_none()));
        let entry = self.set.entry(key);
        *entry = old.unwrap_or_default();
        entry
    }

    /// The record must have the field.
    pub fn remove(&mut self, key: &Value) -> Option<Value> {
        self.count = Value::scalar(FLOAT, self.count.second_word() - 1);
        let old = self.seen_below(key).cloned();
        if old.is_some() {
            self.hidden.entry(key);
        }
        self.set.remove(key).or(old)
    }

    fn into_value(self) -> Value {
        let parts = Buffer::from([self.set, self.count, self.below, self.hidden]);
        // SAFETY: the buffer holds the four values, and there is no plain copy yet.
        unsafe { parts.into_value(SPARSE, ptr::null_mut()) }
    }
}

impl Value {
    pub(super) fn layer(&self) -> Option<&Layer> {
        // SAFETY: such a record points at the values of a layer.
        (self.form() == SPARSE && self.length() == 4).then(|| unsafe { &*self.content() })
    }

    /// The top layer, after [`Self::prepare_change`].
    pub(super) fn layer_mut(&mut self) -> Option<&mut Layer> {
        let is_writable = self.layer().is_some() && self.is_writable();
        // SAFETY: nothing else holds the layer.
        is_writable.then(|| unsafe { &mut *self.content() })
    }

    /// Chooses the form in which the field for `key` is about to change. If that has layers, the top one is unshared.
    ///
    /// A plain record counts in its marks how often it has been copied, and a layer how often it has been written.
    pub(super) fn prepare_change(&mut self, key: &Self) {
        if let Some(plain) = self.plain_copy() {
            *self = plain.clone();
        }
        let (count, is_shared) = (self.count_fields().unwrap_or(0), !self.is_sole_owner());
        let wants_layer = is_shared && count >= LARGE && (self.form() == SPARSE || self.marks() >= COPIES);
        if self.layer().is_none() && !wants_layer {
            return;
        }
        if !self.lookup(key).is_none_or(Self::may_stay_unseen) {
            *self = mem::take(self).flattened();
            return;
        }
        let Some(layer) = self.layer() else { return self.add_layer(count) };
        let work = if is_shared { layer.changes() } else { layer.changes().max(self.marks()) };
        let size_below =
            layer.below.layer().map_or_else(|| layer.below.count_fields().unwrap_or(0), Layer::changes);
        if (!is_shared && layer.below.is_sole_owner()) || (work > THIN && work * RATIO > size_below) {
            *self = mem::take(self).merged_down();
        } else if !is_shared {
            self.mark(self.marks() + 1);
        } else if work > THIN {
            self.add_layer(count);
        } else {
            *self = mem::take(self).with_own_top();
        }
    }

    fn add_layer(&mut self, count: usize) {
        let (set, hidden) = (Self::empty_record(), Self::empty_record());
        let count = Self::scalar(FLOAT, count as u64);
        *self = Layer { set, count, below: mem::take(self), hidden }.into_value();
    }

    /// The same record, of which the top layer is copied if it is shared.
    fn with_own_top(self) -> Self {
        let copy = |record: &Self| {
            let (keys, values) = record.clone().into_fields(1);
            Self::record(keys, values)
        };
        match self.layer() {
            _ if self.is_writable() => self,
            Some(Layer { set, count, below, hidden }) => {
                Layer { set: copy(set), count: count.clone(), below: below.clone(), hidden: copy(hidden) }
                    .into_value()
            }
            None => copy(&self),
        }
    }

    /// The same record with at least one layer less, and unshared at its top.
    fn merged_down(self) -> Self {
        let Some(layer) = self.layer() else { return self };
        let (set, below, hidden) = (layer.set.clone(), layer.below.clone(), layer.hidden.clone());
        drop(self);
        let mut merged = below.with_own_top();
        for key in hidden.as_record().iter().flat_map(|hidden| hidden.table().names()) {
            merged.remove(key);
        }
        if let Some(set) = set.as_record() {
            for (key, value) in set.table().names().iter().zip(set.value_slice()) {
                *merged.entry(key) = value.clone();
            }
        }
        if merged.form() == RECORD {
            merged.mark(COPIES);
        }
        merged
    }

    /// The same record with no layers. It starts its count of copies again.
    pub(super) fn flattened(mut self) -> Self {
        while self.layer().is_some() {
            self = self.merged_down();
        }
        self = self.with_own_top();
        self.mark(0);
        self
    }
}
