//! A large record in a form that makes it quick to change as a dictionary.
//!
//! It has [layers](super::layers), or gaps where keys were removed one by one, since closing each gap at once would take
//! quadratic time. Either form is a few values: a record, and the number of fields, come first. Only what treats it as
//! a dictionary works on them. Anything else sees a plain copy, which is made on first use.
#![allow(unsafe_code)]

use super::layout::{FLOAT, SPARSE};
use super::{Buffer, Keys, Record, Value};
use crate::context;
use std::mem;
use std::ptr;
use std::sync::atomic::Ordering;

/// Up to this many fields after a gap, closing it is as quick.
const FEW: usize = 64;

impl Value {
    #[inline]
    fn sparse_parts(&self) -> Option<&[Self; 2]> {
        // SAFETY: a sparse record points at two values or more.
        (self.form() == SPARSE).then(|| unsafe { &*self.content() })
    }

    #[inline]
    pub(super) fn count_sparse_fields(&self) -> Option<usize> {
        usize::try_from(self.sparse_parts()?[1].second_word() & u64::from(u32::MAX)).ok()
    }

    #[inline(never)]
    pub(super) fn sparse_lookup(&self, key: &Self) -> Option<&Self> {
        match self.layer() {
            Some(layer) => layer.lookup(key),
            None => self.sparse_parts()?[0].as_dense_record()?.lookup(key),
        }
    }

    /// The first key of a record. One with gaps need not be closed for that, so a queue of keys stays linear.
    pub(crate) fn first_key(&self) -> Option<&Self> {
        let Some([gapped, count]) = self.sparse_parts().filter(|_| self.layer().is_none()) else {
            return self.as_record()?.table().names().first();
        };
        gapped.as_dense_record()?.table().names().get(leading_gaps(count))
    }

    fn with_gaps(gapped: Self, count: usize, known_gaps: usize) -> Self {
        let names = gapped.as_dense_record().map_or(&[][..], |record| record.table().names());
        let gaps = known_gaps + names[known_gaps..].iter().take_while(|key| key.is_null()).count();
        let parts = Buffer::from([gapped, Self::scalar(FLOAT, (gaps as u64) << 32 | count as u64)]);
        // SAFETY: the buffer holds the two values, and there is no copy yet.
        unsafe { parts.into_value(SPARSE, ptr::null_mut()) }
    }

    /// The plain copy of a sparse record, if it has been made. The header keeps it until the value is freed.
    pub(super) fn plain_copy(&self) -> Option<&Self> {
        self.sparse_parts()?;
        // SAFETY: a sparse record is counted. Its `extra` is null or a boxed value, which only its release frees.
        unsafe { self.header().extra.load(Ordering::Acquire).cast::<Self>().as_ref() }
    }

    /// Whether nothing else holds a record, and no plain copy of it would go stale.
    pub(super) fn is_writable(&self) -> bool {
        self.is_sole_owner() && self.plain_copy().is_none()
    }

    /// [`Self::as_record`] of a sparse record.
    #[cold]
    #[inline(never)]
    pub(super) fn as_plain_record(&self) -> Option<Record<'_>> {
        let [gapped, _] = self.sparse_parts()?;
        let copy = || match self.layer() {
            Some(_) => self.clone().flattened().as_record().map_or(Self::NULL, Record::to_value),
            None => closed(gapped),
        };
        if self.plain_copy().is_none() {
            // SAFETY: a sparse record is counted, and a box that is not stored is freed.
            unsafe {
                let made =
                    Box::into_raw(Box::new(if self.is_own() { copy() } else { context::outside(copy) }));
                let slot = &self.header().extra;
                if slot
                    .compare_exchange(ptr::null_mut(), made.cast(), Ordering::AcqRel, Ordering::Acquire)
                    .is_err()
                {
                    drop(Box::from_raw(made));
                }
            }
        }
        self.plain_copy()?.as_dense_record()
    }

    /// The parts of a record with gaps, if they may change. Otherwise it becomes a plain one, which is paid for.
    fn gapped_parts_mut(&mut self) -> Option<&mut [Self; 2]> {
        self.sparse_parts()?;
        if self.layer().is_some() || !self.is_writable() {
            *self = self.as_record()?.to_value();
            return None;
        }
        // SAFETY: it is the only owner of its two values.
        Some(unsafe { &mut *self.content() })
    }

    /// [`Self::entry`] of anything that is, or may become, a sparse record.
    #[inline(never)]
    pub(super) fn sparse_entry(&mut self, key: &Self) -> &mut Self {
        self.prepare_change(key);
        if self.layer_mut().is_some() {
            let Some(layer) = self.layer_mut() else { unreachable!("it was just checked") };
            return layer.entry(key);
        }
        if self.gapped_parts_mut().is_none() {
            return self.plain_entry(key);
        }
        let Some([gapped, count]) = self.gapped_parts_mut() else { unreachable!("it was just checked") };
        if gapped.lookup(key).is_none() {
            *count = Self::scalar(FLOAT, count.second_word() + 1);
        }
        gapped.plain_entry(key)
    }

    /// Takes the field for the string `key` out of a record.
    pub(crate) fn remove(&mut self, key: &Self) -> Option<Self> {
        self.lookup(key)?;
        self.prepare_change(key);
        if let Some(layer) = self.layer_mut() {
            return layer.remove(key);
        }
        let count = self.count_fields()?;
        let (gapped, gaps) = match self.gapped_parts_mut() {
            Some([gapped, count]) => (mem::take(gapped), leading_gaps(count)),
            None => (mem::take(self), 0),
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
        *self = if is_sparse { Self::with_gaps(gapped, count - 1, gaps) } else { closed(&gapped) };
        Some(removed)
    }
}

/// The upper half of the count says how many gaps come before the first key.
fn leading_gaps(count: &Value) -> usize {
    (count.second_word() >> 32) as usize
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
        // SAFETY: it came from a box. The sparse record still holds every field, so this frees none.
        drop(unsafe { Box::from_raw(extra.cast::<Value>()) });
    }
}

#[cfg(test)]
mod tests {
    use super::Value;
    use crate::context::{Account, Context, memory};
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

    #[test]
    fn a_record_that_is_shared_at_every_update_is_seldom_copied() {
        let mut record: Value = (0..3000).map(|number| (number.to_string(), number)).collect();
        let place = |record: &Value| std::ptr::from_ref(record.lookup(&"2999".into()).unwrap());
        let mut copies = 0;
        for number in 0..2000 {
            let earlier = record.clone();
            *record.entry(&(3000 + number).to_string().into()) = (3000 + number).into();
            assert_eq!(record.remove(&number.to_string().into()), Some(number.into()));
            copies += usize::from(place(&record) != place(&earlier));
        }
        assert!(copies < 30, "{copies}");
        assert_eq!(record, (2000..5000).map(|number| (number.to_string(), number)).collect());
    }

    #[test]
    fn under_a_budget_a_large_field_is_not_kept_after_its_update() {
        Context::new(None, Some(Account::open(1 << 30, None))).enter(|| {
            let mut record: Value = (0..300).map(|number| (number.to_string(), number)).collect();
            *record.entry(&"page".into()) = "p".repeat(1 << 20).into();
            for key in ["0"; 20].into_iter().chain(["page"]) {
                let _earlier = record.clone();
                *record.entry(&key.into()) = true.into();
            }
            assert!(memory::held() < 100_000, "{}", memory::held());
        });
    }

    proptest! {
        #![proptest_config(Config { cases: 8, rng_seed: RngSeed::Fixed(1), ..Config::default() })]

        #[test]
        fn a_sparse_record_is_like_a_list_of_pairs(
            steps in prop::collection::vec(any::<(u8, u16)>(), 1200),
            size in prop::sample::select(&[200_u16, 600, 2500][..]),
            sharing in 0..=4_u8,
        ) {
            let name = |number| format!("a key that is long {number}");
            let mut model: Vec<(String, u16)> = (0..size).map(|number| (name(number), number)).collect();
            let (mut record, mut kept): (Value, _) = (model.iter().cloned().collect(), Vec::new());
            for (action, number) in steps {
                let _earlier = (action % 4 < sharing).then(|| record.clone());
                let key = name(number % if action % 3 == 0 { 8 } else { size + 50 });
                let place = model.iter().position(|pair| pair.0 == key);
                prop_assert_eq!(record.lookup(&(&key).into()).cloned(), place.map(|place| model[place].1.into()));
                match action {
                    0..4 => kept.push((record.clone(), model.clone())),
                    4 => (record, model) = kept.pop().unwrap_or((record, model)),
                    5 => prop_assert_eq!(record.as_record().unwrap().len(), model.len()),
                    6..128 => prop_assert_eq!(record.remove(&(&key).into()), place.map(|place| model.remove(place).1.into())),
                    _ => {
                        let old = std::mem::replace(record.entry(&(&key).into()), number.into());
                        prop_assert_eq!(old, place.map_or(Value::NULL, |place| model[place].1.into()));
                        if let Some(place) = place { model[place].1 = number } else { model.push((key, number)) }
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
