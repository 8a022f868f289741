//! The least type that holds two others, and the widening that makes a search for one end.

use super::{Fields, Held, Range, Shape, Type};
use crate::builtins::Kinds;
use std::rc::Rc;

impl Type {
    /// It is unboxed only if both are, in ways that fit together.
    pub fn join(&self, other: &Self) -> Self {
        if self.is_never() {
            return other.clone();
        }
        if other.is_never() || self == other {
            return self.clone();
        }
        let joined = self.present().join_present(&other.present());
        let nulls = || [self, other].into_iter().filter(|ty| ty.kinds.meets(Kinds::NULL));
        if nulls().next().is_none() { joined } else { joined.or_null(nulls().all(|ty| ty.missing)) }
    }

    fn join_present(&self, other: &Self) -> Self {
        if self.is_never() || self.can_become(other) {
            return other.clone();
        }
        if other.is_never() || self == other || other.can_become(self) {
            return self.clone();
        }
        if let (Some(left), Some(right)) = (self.arms(), other.arms()) {
            let [ok, err] = [0, 1].map(|arm| left[arm].join(&right[arm]));
            if !ok.is_never() && !err.is_never() {
                let members = vec![("is_ok".into(), Self::BOOLEAN), ("ok".into(), ok), ("err".into(), err)];
                return Self { held: Held::Outcome, ..Self::structure(members) };
            }
        }
        let alike = self.held == Held::Unboxed && other.held == Held::Unboxed && self.kinds == other.kinds;
        match (&self.fields, &other.fields) {
            (Some(left), Some(right)) if alike && let Some(members) = joined_fields(left, right) => {
                return Self { fields: Some(members), ..self.clone() };
            }
            (None, None) if alike && self.kinds == Kinds::LIST => {
                return self.with_item(&self.item().join(&other.item()));
            }
            (None, None) if alike => return Self { range: self.joined_range(other), ..self.clone() },
            _ => {}
        }
        let (left, right) = (self.boxed(), other.boxed());
        let Self { fields, shape, .. } = left.joined_records(&right);
        let (kinds, item) = (left.kinds | right.kinds, left.item().join(&right.item()));
        let is_character = |ty: &Self| ty.character || !ty.kinds.meets(Kinds::STRING);
        Self {
            item: (kinds.meets(Kinds::LIST) && item != Self::ANY).then(|| Rc::new(item)),
            fields,
            shape,
            range: left.joined_range(&right),
            character: kinds.meets(Kinds::STRING) && is_character(&left) && is_character(&right),
            ..Self::of(kinds)
        }
    }

    fn can_become(&self, list: &Self) -> bool {
        self.is_hollow()
            && list.is_typed_list()
            && (self.is_empty_list() || self.item().can_become(&list.item()))
    }

    /// A type with the fields of the records in two boxed ones.
    fn joined_records(&self, other: &Self) -> Self {
        let are = |shape| self.shape == shape && other.shape == shape;
        match (&self.fields, &other.fields) {
            _ if !self.kinds.meets(Kinds::RECORD) => other.clone(),
            _ if !other.kinds.meets(Kinds::RECORD) || are(Shape::Enclosing) => self.clone(),
            (Some(left), Some(right)) => {
                match are(Shape::Exact).then(|| joined_fields(left, right)).flatten() {
                    None => Self::variants(vec![self.clone(), other.clone()]),
                    fields => Self { fields, ..self.clone() },
                }
            }
            _ => Self::ANY,
        }
    }

    fn joined_range(&self, other: &Self) -> Option<Range> {
        match (self.range, other.range) {
            (Some(left), Some(right)) => Some(left.join(right)),
            (range, None) if !other.kinds.meets(Kinds::NUMBER) => range,
            (None, range) if !self.kinds.meets(Kinds::NUMBER) => range,
            _ => None,
        }
    }

    /// This type, which has grown from `earlier` in the given round of a search, made to stop growing.
    pub fn widened(&self, earlier: &Self, round: usize) -> Self {
        let widened = if round > 1 { self.with_wider_ranges(earlier) } else { self.clone() };
        if round > 2 && self.depth() > earlier.depth() { widened.without_recursion() } else { widened }
    }

    fn with_wider_ranges(&self, earlier: &Self) -> Self {
        let range = self.range.map(|range| earlier.range.map_or(range, |earlier| range.widened(earlier)));
        let earlier_field =
            |key: &str| earlier.fields.iter().flat_map(|fields| fields.iter()).find(|field| *field.0 == *key);
        Self { range, ..self.clone() }.map_parts(|key, part| {
            match key.map_or(earlier.item.as_deref(), |key| earlier_field(key).map(|field| &field.1)) {
                Some(earlier) => part.with_wider_ranges(earlier),
                None => part.clone(),
            }
        })
    }

    /// Makes variants of records that may be something else, or that lie in a list. That is how a
    /// recursive structure ends, so inference need not unroll one.
    fn without_recursion(&self) -> Self {
        if self.fields.is_some() && self.kinds != Kinds::RECORD {
            return self.as_variants();
        }
        self.map_parts(|key, part| {
            if key.is_none() && part.depth() > 1 { part.as_variants() } else { part.without_recursion() }
        })
    }

    /// The type that a function is copied for. Ranges are forgotten, or each call would get a copy.
    pub fn generalised(&self, keeps_integers: bool, keeps_signs: bool) -> Self {
        let range = self.range.filter(|_| keeps_integers);
        let range =
            range.map(|range| if keeps_signs && range.low >= 0 { Range::NATURAL } else { Range::FULL });
        Self { range, ..self.clone() }.map_parts(|key, part| {
            part.generalised(keeps_integers || key.is_none() || self.is_boxed(), keeps_signs)
        })
    }
}

fn joined_fields(left: &Fields, right: &Fields) -> Option<Fields> {
    let same_keys = left.iter().map(|field| &field.0).eq(right.iter().map(|field| &field.0));
    same_keys.then(|| {
        left.iter()
            .zip(right.iter())
            .map(|((key, left), (_, right))| (key.clone(), left.join(right)))
            .collect()
    })
}
