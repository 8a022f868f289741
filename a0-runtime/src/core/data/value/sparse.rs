//! A large record from which keys are removed one by one.
//!
//! Closing each gap at once would take quadratic time. So such a record is held as two values, one with gaps
//! and the number of its fields, and only what treats it as a dictionary works on that form. Anything else
//! sees a copy without gaps, which is made on first use.
#![allow(unsafe_code)]

use super::layout::SPARSE;
use super::{Buffer, Keys, Record, Value};
use crate::context;
use std::mem;
use std::ptr;
use std::sync::atomic::Ordering;

/// Up to this many fields after a gap, closing it is as quick.
const FEW: usize = 64;

impl Value {
    /// The record with gaps, and the number of its fields.
    #[inline]
    pub(super) fn sparse_parts(&self) -> Option<(&Self, usize)> {
        // SAFETY: a sparse record points at two values.
        let [gapped, count] = (self.form() == SPARSE).then(|| unsafe { &*self.content::<[Self; 2]>() })?;
        Some((gapped, count.length_in_words()))
    }

    fn length_in_words(&self) -> usize {
        usize::try_from(self.second_word()).unwrap_or(0)
    }

    fn sparse(gapped: Self, count: usize) -> Self {
        let parts = Buffer::from([gapped, Self::scalar(super::layout::FLOAT, count as u64)]);
        // SAFETY: the buffer holds the two values, and there is no copy yet.
        unsafe { parts.into_value(SPARSE, ptr::null_mut()) }
    }

    /// The copy without gaps. The header keeps it until the value changes or is freed.
    #[cold]
    #[inline(never)]
    pub(super) fn without_gaps(&self) -> Option<Record<'_>> {
        let (gapped, _) = self.sparse_parts()?;
        // SAFETY: a sparse record is counted. Its `extra` is null or a boxed value, which only a sole owner frees.
        unsafe {
            let slot = &self.header().extra;
            if slot.load(Ordering::Acquire).is_null() {
                let copy = if self.is_own() { closed(gapped) } else { context::outside(|| closed(gapped)) };
                let made = Box::into_raw(Box::new(copy)).cast();
                if slot.compare_exchange(ptr::null_mut(), made, Ordering::AcqRel, Ordering::Acquire).is_err()
                {
                    drop(Box::from_raw(made.cast::<Self>()));
                }
            }
            (*slot.load(Ordering::Acquire).cast::<Self>()).as_dense_record()
        }
    }

    /// The parts to change, if nothing else holds them and no copy has been made. Otherwise a sparse record
    /// becomes an ordinary one, which is paid for.
    fn sparse_parts_mut(&mut self) -> Option<&mut [Self; 2]> {
        self.sparse_parts()?;
        // SAFETY: the value is counted.
        if !self.is_unique(SPARSE) || !unsafe { self.header() }.extra.load(Ordering::Acquire).is_null() {
            *self = self.as_record()?.to_value();
            return None;
        }
        // SAFETY: it is the only owner of its two values.
        Some(unsafe { &mut *self.content() })
    }

    /// [`Self::entry`] of a sparse record.
    #[cold]
    pub(super) fn sparse_entry(&mut self, key: &Self) -> &mut Self {
        if self.sparse_parts_mut().is_none() {
            return self.entry(key);
        }
        let Some([gapped, count]) = self.sparse_parts_mut() else { unreachable!("it was just checked") };
        if gapped.lookup(key).is_none() {
            *count = Self::scalar(super::layout::FLOAT, count.second_word() + 1);
        }
        gapped.entry(key)
    }

    /// Takes the field for the string `key` out of a record, in amortised constant time if that is unshared.
    pub(crate) fn remove(&mut self, key: &Self) -> Option<Self> {
        self.lookup(key)?;
        let (gapped, count) = match self.sparse_parts_mut() {
            Some([gapped, count]) => (mem::take(gapped), count.length_in_words()),
            None => (self.clone(), mem::take(self).length()),
        };
        let (mut keys, mut values) = gapped.into_fields(0);
        let slot = keys.slot(key)?;
        let removed = mem::take(&mut values[slot]);
        let is_sparse = count > FEW && count * 2 > values.len();
        if is_sparse {
            keys.erase(slot);
        } else {
            let mut names = keys.names().to_vec();
            names[slot] = Self::NULL;
            keys = Keys::new(names);
        }
        let gapped = Self::record(keys, values);
        *self = if is_sparse { Self::sparse(gapped, count - 1) } else { closed(&gapped) };
        Some(removed)
    }
}

/// A gap has `null` as its key.
fn closed(gapped: &Value) -> Value {
    let fields = gapped
        .as_dense_record()
        .into_iter()
        .flat_map(|record| record.table().names().iter().zip(record.value_slice()));
    let (names, values): (Vec<_>, Buffer<_>) =
        fields.filter(|(key, _)| !key.is_null()).map(|(key, value)| (key.clone(), value.clone())).unzip();
    Value::record(Keys::new(names), values)
}

/// Frees the copy that the header of a sparse record may hold.
///
/// # Safety
/// `extra` is from such a header, which is being freed.
pub(super) unsafe fn release_copy(extra: *mut ()) {
    if !extra.is_null() {
        // SAFETY: it came from a box. The record with gaps still holds every field, so this frees none.
        drop(unsafe { Box::from_raw(extra.cast::<Value>()) });
    }
}

#[cfg(test)]
mod tests {
    use super::Value;
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    #[test]
    fn removing_the_first_key_again_and_again_seldom_moves_the_rest() {
        let mut record: Value = (0..5000).map(|number| (number.to_string(), number)).collect();
        let place = |record: &Value| std::ptr::from_ref(record.lookup(&"4999".into()).unwrap());
        let mut moves = 0;
        for number in 0..4900 {
            let before = place(&record);
            assert_eq!(record.remove(&number.to_string().into()), Some(number.into()));
            moves += usize::from(place(&record) != before);
        }
        assert!(moves < 10, "{moves}");
        assert_eq!(record, (4900..5000).map(|number| (number.to_string(), number)).collect());
    }

    proptest! {
        #![proptest_config(Config { cases: 8, rng_seed: RngSeed::Fixed(1), ..Config::default() })]

        #[test]
        fn a_record_with_gaps_is_like_a_list_of_pairs(steps in prop::collection::vec(any::<(u8, u8)>(), 600)) {
            let mut model: Vec<(String, u8)> = (0..200).map(|number| (format!("a key that is long {number}"), number)).collect();
            let (mut record, mut kept): (Value, _) = (model.iter().cloned().collect(), Vec::new());
            for (action, number) in steps {
                let key = format!("a key that is long {number}");
                let place = model.iter().position(|pair| pair.0 == key);
                match action % 32 {
                    0 => kept.push((record.clone(), model.clone())),
                    1 => prop_assert_eq!(record.as_record().unwrap().len(), model.len()),
                    2..20 => prop_assert_eq!(record.remove(&(&key).into()), place.map(|place| model.remove(place).1.into())),
                    _ => {
                        *record.entry(&(&key).into()) = action.into();
                        if let Some(place) = place { model[place].1 = action } else { model.push((key, action)) }
                    }
                }
                prop_assert_eq!(record.count_fields(), Some(model.len()));
            }
            for (record, model) in kept.into_iter().chain([(record, model)]) {
                prop_assert_eq!(record.to_string(), Value::from_iter(model).to_string());
            }
        }
    }
}
