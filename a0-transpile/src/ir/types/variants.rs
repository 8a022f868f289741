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
        while let Some(record) = records.pop() {
            count += 1;
            for (key, ty) in record.fields.iter().flat_map(|fields| fields.iter()) {
                let (known, holders) = fields.entry(key.clone()).or_insert((Self::NEVER, 0));
                (*known, *holders) = (known.join(&ty.folded(&mut records)), *holders + 1);
            }
            if fields.len() > KEYS {
                return Self::of(Kinds::RECORD);
            }
        }
        let fields = fields
            .into_iter()
            .map(|(key, (ty, holders))| (key, if holders < count { ty.join(&Self::NULL) } else { ty }));
        Self { fields: Some(fields.collect()), shape: Shape::Variants, ..Self::of(Kinds::RECORD) }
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
                Self { item, fields: variants.fields.clone(), shape: Shape::Variants, ..self.clone() }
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
        let kept = old.iter().filter(|(key, _)| new.iter().all(|(other, _)| other != key));
        let fields = kept.map(|(key, _)| (key.clone(), base.field(key))).chain(new.iter().cloned());
        Self::variants(vec![Self { fields: Some(fields.collect()), ..Self::of(Kinds::RECORD) }])
    }
}
