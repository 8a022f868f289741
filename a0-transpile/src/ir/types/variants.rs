//! Records of several shapes, such as the nodes of a tree or the tokens of a parser.
//!
//! Their type lists every key that any of them has. The records inside them count as further shapes of the
//! same type, so it is finite however deep they go, and a field is as well known at the leaves as at the root.

use super::{Key, Shape, Type};
use crate::builtins::Kinds;
use std::collections::BTreeMap;
use std::rc::Rc;

/// More keys than this are forgotten.
const KEYS: usize = 40;

impl Type {
    /// The type of all of `records`, which are boxed and have known fields, and of the records inside them.
    pub(super) fn variants(mut records: Vec<Self>) -> Self {
        let (mut fields, mut count) = (BTreeMap::<Key, (Self, usize)>::new(), 0);
        let mut common: Option<Vec<Key>> = None;
        while let Some(record) = records.pop() {
            count += 1;
            let own = record.common_keys();
            common = Some(match common {
                Some(common) => {
                    own.zip(&common).take_while(|(own, key)| own == key).map(|keys| keys.0.clone()).collect()
                }
                None => own.cloned().collect(),
            });
            for (key, ty) in record.fields.iter().flat_map(|fields| fields.iter()) {
                let (known, holders) = fields.entry(key.clone()).or_insert((Self::NEVER, 0));
                (*known, *holders) = (known.join(&ty.folded(&mut records)), *holders + 1);
            }
            if fields.len() > KEYS {
                return Self::of(Kinds::RECORD);
            }
        }
        let common = common.unwrap_or_default();
        let first: Vec<_> = common.iter().filter_map(|key| fields.remove_entry(key)).collect();
        // Ranges are forgotten, or each new node would make another type.
        let fields = first.into_iter().chain(fields).map(|(key, (ty, holders))| {
            (key, if holders < count { ty.join(&Self::NULL) } else { ty }.generalised(true, false))
        });
        Self {
            fields: Some(fields.collect()),
            shape: Shape::Variants(common.len()),
            ..Self::of(Kinds::RECORD)
        }
    }

    /// The keys with which each of its records starts.
    fn common_keys(&self) -> impl Iterator<Item = &Key> {
        let count = if let Shape::Variants(count) = self.shape { count } else { usize::MAX };
        self.fields.iter().flat_map(move |fields| fields.iter().take(count).map(|(key, _)| key))
    }

    /// The place at which each of its records has `key`, if it is a `Value`.
    pub fn common_place(&self, key: &str) -> Option<usize> {
        self.common_keys().position(|own| **own == *key).filter(|_| self.is_boxed())
    }

    /// Whether this struct holds more of its own kind: a record of the same keys, or variants with its keys or its tag.
    pub(super) fn is_recursive(&self) -> bool {
        fn tag(record: &Type) -> Option<&Key> {
            record.common_keys().next().filter(|key| record.field(key).kinds == Kinds::STRING)
        }
        fn holds(record: &Type, part: &Type) -> bool {
            let has =
                |key: &Key| part.fields.iter().flat_map(|fields| fields.iter()).any(|field| field.0 == *key);
            let is_kin = match part.shape {
                Shape::Variants(_) => {
                    record.common_keys().all(has) || tag(record).is_some_and(|own| tag(part) == Some(own))
                }
                _ => record.common_keys().eq(part.common_keys()),
            };
            is_kin || part.parts().any(|inner| holds(record, inner))
        }
        self.parts().count() > 1 && self.parts().any(|part| holds(self, part))
    }

    /// This type, with any record of known fields in it moved to `records`.
    fn folded(&self, records: &mut Vec<Self>) -> Self {
        let item = self.item.as_ref().map(|item| Rc::new(item.folded(records)));
        records.extend(self.fields.is_some().then(|| self.clone()));
        let shape = if self.fields.is_some() { Shape::Enclosing } else { self.shape };
        Self { item, fields: None, shape, ..self.clone() }
    }

    /// The reverse, for a field of `variants`.
    pub(super) fn unfolded(&self, variants: &Self) -> Self {
        let item = self.item.as_ref().map(|item| Rc::new(item.unfolded(variants)));
        match self.shape {
            Shape::Enclosing => {
                Self { item, fields: variants.fields.clone(), shape: variants.shape, ..self.clone() }
            }
            _ => Self { item, ..self.clone() },
        }
    }

    /// A `Value` of this type, whose records are variants.
    pub(super) fn as_variants(&self) -> Self {
        let boxed = self.boxed();
        if boxed.fields.is_none() {
            return Self::of(self.kinds);
        }
        boxed.narrowed(Kinds::ANY.without(Kinds::RECORD)).join(&Self::variants(vec![boxed]))
    }

    /// A `Value` that is this record with the fields of `piece` set.
    pub fn overlaid(&self, piece: &Self) -> Self {
        let (base, piece) = (self.boxed(), piece.boxed());
        let (Some(old), Some(new), Kinds::RECORD) = (&base.fields, piece.fields(), base.kinds) else {
            return Self::of(Kinds::RECORD);
        };
        let has = |fields: &[(Key, Self)], key: &Key| fields.iter().any(|field| field.0 == *key);
        let keys = old.iter().chain(new.iter().filter(|(key, _)| !has(old, key))).map(|(key, _)| key);
        let fields =
            keys.map(|key| (key.clone(), if has(new, key) { piece.field(key) } else { base.field(key) }));
        let shape = Shape::Variants(base.common_keys().count());
        Self::variants(vec![Self { fields: Some(fields.collect()), shape, ..Self::of(Kinds::RECORD) }])
    }
}
