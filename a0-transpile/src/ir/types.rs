//! What is known of a value, and how generated code holds it.

use super::Key;
use crate::builtins::Kinds;
use a0_runtime::__private::is_float;
use a0_runtime::{Kind, Value};
use std::rc::Rc;

/// Larger and deeper types are forgotten, which bounds the analyses and the size of structs.
const WIDTH: usize = 16;
const SIZE: usize = 48;
const DEPTH: usize = 4;

pub type Fields = Rc<[(Key, Type)]>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Type {
    pub kinds: Kinds,
    /// If it is a list, the type of every item.
    item: Option<Rc<Type>>,
    /// If it is a record, exactly its fields, in order.
    fields: Option<Fields>,
    held: Held,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Held {
    Boxed,
    /// As an `f64`, a `bool` or a struct.
    Unboxed,
    /// `{ ok }` or `{ err }`, as a struct of `is_ok`, `ok` and `err`, which `fields` describes.
    Outcome,
}

/// A Rust type.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Layout {
    Value,
    Float,
    Boolean,
    Struct(Vec<(Key, Layout)>),
}

impl Type {
    pub const ANY: Self = Self::of(Kinds::ANY);
    /// Of an expression that never gives a value.
    pub const NEVER: Self = Self::of(Kinds::NONE);
    pub const NULL: Self = Self::of(Kinds::NULL);
    pub const FLOAT: Self = Self { kinds: Kinds::FLOAT, item: None, fields: None, held: Held::Unboxed };
    pub const BOOLEAN: Self = Self { kinds: Kinds::BOOLEAN, item: None, fields: None, held: Held::Unboxed };

    /// A `Value` of one of these kinds.
    pub const fn of(kinds: Kinds) -> Self {
        Self { kinds, item: None, fields: None, held: Held::Boxed }
    }

    pub fn list(item: &Self) -> Self {
        let item = item.boxed().cut(DEPTH - 1);
        Self { item: (item != Self::ANY).then(|| Rc::new(item)), ..Self::of(Kinds::LIST) }
    }

    /// A struct if the fields are few and small enough, and a `Value` otherwise.
    pub fn record(fields: Vec<(Key, Self)>) -> Self {
        let mut record = Self::structure(fields).cut(DEPTH);
        let width = record.fields().map_or(0, |fields| fields.len());
        if record.size() > SIZE {
            record = record.cut(1);
        }
        match width {
            0 => record.boxed(),
            1..=WIDTH => record,
            _ => Self::of(Kinds::RECORD),
        }
    }

    /// A struct of any size.
    pub fn structure(fields: Vec<(Key, Self)>) -> Self {
        Self { kinds: Kinds::RECORD, item: None, fields: Some(fields.into()), held: Held::Unboxed }
    }

    /// The type of a constant that is held as a `Value`.
    pub fn of_constant(value: &Value) -> Self {
        if let Some(items) = value.as_list() {
            return Self::list(
                &items.iter().fold(Self::NEVER, |all, item| all.join(&Self::of_constant(item))),
            );
        }
        if let Some(record) = value.as_record() {
            return Self::record(
                record.iter().map(|(key, value)| (key.into(), Self::of_constant(value))).collect(),
            )
            .boxed();
        }
        Self::of(if is_float(value) { Kinds::FLOAT } else { Self::kinds_of(value.kind()) })
    }

    pub fn kinds_of(kind: Kind) -> Kinds {
        Kinds::named(kind.as_str())
    }

    pub fn is_never(&self) -> bool {
        self.kinds == Kinds::NONE
    }

    pub fn is_boxed(&self) -> bool {
        self.held == Held::Boxed
    }

    /// Whether it is `{ ok }` or `{ err }`, held as a struct with the members `is_ok`, `ok` and `err`.
    pub fn is_outcome(&self) -> bool {
        self.held == Held::Outcome
    }

    /// The types of `ok` and `err`, if it is an unboxed record of one of those keys alone.
    fn arms(&self) -> Option<[Self; 2]> {
        match &**self.members()? {
            [_, ok, err] if self.is_outcome() => Some([ok.1.clone(), err.1.clone()]),
            [(key, ty)] if &**key == "ok" => Some([ty.clone(), Self::NEVER]),
            [(key, ty)] if &**key == "err" => Some([Self::NEVER, ty.clone()]),
            _ => None,
        }
    }

    pub fn is_within(&self, kinds: Kinds) -> bool {
        self.kinds.is_within(kinds)
    }

    pub fn is_float(&self) -> bool {
        !self.is_boxed() && self.kinds == Kinds::FLOAT
    }

    pub fn is_boolean(&self) -> bool {
        !self.is_boxed() && self.kinds == Kinds::BOOLEAN
    }

    /// Whether the Rust type is `Copy`.
    pub fn is_copy(&self) -> bool {
        !self.is_boxed()
            && self.fields.iter().flat_map(|fields| fields.iter()).all(|(_, field)| field.is_copy())
    }

    /// The type of the items, if it is a list.
    pub fn item(&self) -> Self {
        match &self.item {
            Some(item) => Self::clone(item),
            None if self.kinds.meets(Kinds::LIST) => Self::ANY,
            None => Self::NEVER,
        }
    }

    /// The fields, if it is surely a record that has exactly those.
    pub fn fields(&self) -> Option<&Fields> {
        self.fields.as_ref().filter(|_| self.kinds == Kinds::RECORD && !self.is_outcome())
    }

    /// The fields, if it is held as a struct.
    pub fn members(&self) -> Option<&Fields> {
        self.fields.as_ref().filter(|_| !self.is_boxed())
    }

    /// The type of the field `key`, if it is a record.
    pub fn field(&self, key: &str) -> Self {
        match &self.fields {
            Some(_) if self.is_outcome() => Self::ANY,
            Some(fields) => {
                fields.iter().find(|(name, _)| **name == *key).map_or(Self::NULL, |(_, ty)| ty.clone())
            }
            None if self.kinds.meets(Kinds::RECORD) => Self::ANY,
            None => Self::NEVER,
        }
    }

    pub fn layout(&self) -> Layout {
        match self.members() {
            Some(members) => {
                Layout::Struct(members.iter().map(|(key, ty)| (key.clone(), ty.layout())).collect())
            }
            None if self.is_float() => Layout::Float,
            None if self.is_boolean() => Layout::Boolean,
            None => Layout::Value,
        }
    }

    /// The same knowledge, of a `Value`.
    pub fn boxed(&self) -> Self {
        let fields = match self.members() {
            Some(_) if self.is_outcome() => None,
            Some(members) => Some(members.iter().map(|(key, ty)| (key.clone(), ty.boxed())).collect()),
            None => self.fields.clone(),
        };
        Self { kinds: self.kinds, item: self.item.clone(), fields, held: Held::Boxed }
    }

    /// This type, once a `Value` has proved to be of one of `kinds`.
    pub fn narrowed(&self, kinds: Kinds) -> Self {
        if !self.is_boxed() {
            return self.clone();
        }
        let kinds = self.kinds & kinds;
        Self {
            kinds,
            item: self.item.clone().filter(|_| kinds.meets(Kinds::LIST)),
            fields: self.fields.clone().filter(|_| kinds.meets(Kinds::RECORD)),
            held: Held::Boxed,
        }
    }

    /// The least type that holds both. It is unboxed only if both are, in the same way.
    pub fn join(&self, other: &Self) -> Self {
        if self.is_never() || self == other {
            return other.clone();
        }
        if other.is_never() {
            return self.clone();
        }
        if let (Some(left), Some(right)) = (self.arms(), other.arms()) {
            let [ok, err] = [0, 1].map(|arm| left[arm].join(&right[arm]));
            if !ok.is_never() && !err.is_never() {
                let members = vec![("is_ok".into(), Self::BOOLEAN), ("ok".into(), ok), ("err".into(), err)];
                return Self { held: Held::Outcome, ..Self::structure(members) };
            }
        }
        if self.is_outcome() || other.is_outcome() {
            return self.boxed().join(&other.boxed());
        }
        let kinds = self.kinds | other.kinds;
        let item = self.item().join(&other.item());
        let fields = match (&self.fields, &other.fields) {
            (Some(left), Some(right))
                if left.iter().map(|field| &field.0).eq(right.iter().map(|field| &field.0)) =>
            {
                Some(
                    left.iter()
                        .zip(right.iter())
                        .map(|((key, left), (_, right))| (key.clone(), left.join(right)))
                        .collect(),
                )
            }
            (Some(fields), None) if !other.kinds.meets(Kinds::RECORD) => Some(fields.clone()),
            (None, Some(fields)) if !self.kinds.meets(Kinds::RECORD) => Some(fields.clone()),
            _ => None,
        };
        let unboxed = !self.is_boxed() && !other.is_boxed() && kinds == Kinds::RECORD && fields.is_some();
        let item = (kinds.meets(Kinds::LIST) && item != Self::ANY).then(|| Rc::new(item));
        let joined = Self { kinds, item, fields, held: Held::Unboxed };
        if unboxed { joined } else { joined.boxed() }
    }

    /// Forgets the fields of records that may be something else. That is how a recursive structure
    /// ends, so inference need not unroll one.
    pub fn widened(&self) -> Self {
        let fields = self.fields.as_ref().filter(|_| self.kinds == Kinds::RECORD);
        let fields =
            fields.map(|fields| fields.iter().map(|(key, ty)| (key.clone(), ty.widened())).collect());
        let item = self.item.as_ref().map(|item| item.widened()).filter(|item| *item != Self::ANY);
        Self { kinds: self.kinds, item: item.map(Rc::new), fields, held: self.held }
    }

    /// Forgets what lies more than `depth` lists and records down.
    fn cut(&self, depth: usize) -> Self {
        if self.item.is_none() && self.fields.is_none() {
            return self.clone();
        }
        if depth == 0 {
            return Self::of(self.kinds);
        }
        let fields = self
            .fields
            .as_ref()
            .map(|fields| fields.iter().map(|(key, ty)| (key.clone(), ty.cut(depth - 1))).collect());
        let item = self.item.as_ref().map(|item| item.cut(depth - 1)).filter(|item| *item != Self::ANY);
        Self { kinds: self.kinds, item: item.map(Rc::new), fields, held: self.held }
    }

    fn size(&self) -> usize {
        let fields = self.fields.iter().flat_map(|fields| fields.iter());
        1 + self.item.as_ref().map_or(0, |item| item.size()) + fields.map(|(_, ty)| ty.size()).sum::<usize>()
    }
}

impl Layout {
    pub fn is_copy(&self) -> bool {
        match self {
            Self::Value => false,
            Self::Float | Self::Boolean => true,
            Self::Struct(members) => members.iter().all(|(_, member)| member.is_copy()),
        }
    }
}
