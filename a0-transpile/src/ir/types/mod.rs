//! What is known of a value, and how generated code holds it.

mod join;
mod layout;
mod range;
mod variants;

pub use layout::Layout;
pub use range::Range;

use super::Key;
use crate::builtins::Kinds;
use a0_runtime::__private::is_float;
use a0_runtime::{Kind, Value};
use std::hash::{Hash, Hasher};
use std::rc::Rc;

/// Larger and deeper types are forgotten, which bounds the analyses and the size of structs.
const WIDTH: usize = 20;
const SIZE: usize = 96;
const DEPTH: usize = 6;
/// The members of a short list that is held as a struct.
pub const PLACES: [&str; 4] = ["first", "second", "third", "fourth"];

pub type Fields = Rc<[(Key, Type)]>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Type {
    pub kinds: Kinds,
    /// If it is a number, it is whole and within this.
    pub range: Option<Range>,
    /// If it is a string, it is one character.
    character: bool,
    /// If it is `null`, that is only because an index found nothing.
    missing: bool,
    /// If it is a list, the type of every item.
    item: Option<Rc<Type>>,
    /// If it is a record, its fields. For a list that is held as a struct, its items.
    fields: Option<Fields>,
    shape: Shape,
    held: Held,
    /// What `held` says is inside an `Option`.
    optional: bool,
    pub flow: Flow,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Held {
    Boxed,
    /// As an `f64`, an `i64`, a `bool`, a `char`, a struct or a typed list.
    Unboxed,
    /// `{ ok }` or `{ err }`, as a struct of `is_ok`, `ok` and `err`, which `fields` describes.
    Outcome,
}

/// What `fields` says of a record.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Shape {
    /// It has exactly those, in that order.
    Exact,
    /// It has some of those. So many always come first, in that order.
    Variants(usize),
    /// Nothing: it is one of the variants that this type is a part of.
    Enclosing,
}

/// Names the flow of values that an unboxed list belongs to. Types that differ only in it are equal.
#[derive(Clone, Copy, Debug, Eq)]
pub struct Flow(pub usize);

impl PartialEq for Flow {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Hash for Flow {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

impl Type {
    pub const ANY: Self = Self::of(Kinds::ANY);
    /// Of an expression that never gives a value.
    pub const NEVER: Self = Self::of(Kinds::NONE);
    pub const NULL: Self = Self::of(Kinds::NULL);
    pub const FLOAT: Self = Self::held_as(Kinds::FLOAT, Held::Unboxed);
    pub const BOOLEAN: Self = Self::held_as(Kinds::BOOLEAN, Held::Unboxed);

    /// A `Value` of one of these kinds.
    pub const fn of(kinds: Kinds) -> Self {
        Self::held_as(kinds, Held::Boxed)
    }

    const fn held_as(kinds: Kinds, held: Held) -> Self {
        Self {
            kinds,
            range: None,
            character: false,
            missing: false,
            item: None,
            fields: None,
            shape: Shape::Exact,
            held,
            optional: false,
            flow: Flow(0),
        }
    }

    pub fn integer(range: Range) -> Self {
        Self { range: Some(range), ..Self::FLOAT }
    }

    pub fn character() -> Self {
        Self { character: true, ..Self::held_as(Kinds::STRING, Held::Unboxed) }
    }

    /// A list that is held as a `Value`.
    pub fn list(item: &Self) -> Self {
        let item = item.boxed().cut(DEPTH - 1);
        Self { item: (item != Self::ANY).then(|| Rc::new(item)), ..Self::of(Kinds::LIST) }
    }

    /// A list of unboxed items, if they can be. One of `null`s counts, since others may yet join them.
    pub fn typed_list(item: &Self, flow: Flow) -> Self {
        let item = item.cut(DEPTH - 1);
        if item.is_boxed() && item.kinds != Kinds::NULL
            || item.optional && !item.is_copy()
            || item.is_outcome()
        {
            return Self::list(&item);
        }
        Self { item: Some(Rc::new(item)), flow, ..Self::held_as(Kinds::LIST, Held::Unboxed) }
    }

    /// A list of few items, as a struct.
    pub fn tuple(items: impl Iterator<Item = Self>, flow: Flow) -> Self {
        let members = PLACES.into_iter().map(Key::from).zip(items).collect();
        Self { kinds: Kinds::LIST, flow, ..Self::structure(members) }.cut(DEPTH)
    }

    /// A list like this one, with other items.
    pub fn with_item(&self, item: &Self) -> Self {
        if self.is_typed_list() { Self::typed_list(item, self.flow) } else { Self::list(item) }
    }

    /// A struct if the fields are few and small enough, and a `Value` otherwise.
    pub fn record(fields: Vec<(Key, Self)>) -> Self {
        let record = Self::structure(fields);
        if record.is_recursive() {
            return record.as_variants();
        }
        let mut record = record.cut(DEPTH);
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
        Self { fields: Some(fields.into()), ..Self::held_as(Kinds::RECORD, Held::Unboxed) }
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
        let is_negative_zero =
            value.as_f64().is_some_and(|number| number == 0.0 && number.is_sign_negative());
        Self {
            range: value
                .as_i64()
                .filter(|_| !is_negative_zero)
                .and_then(|number| Range::around([number.into()])),
            character: value.as_str().is_some_and(|text| text.len() <= 4 && text.chars().count() == 1),
            ..Self::of(if is_float(value) { Kinds::FLOAT } else { Self::kinds_of(value.kind()) })
        }
    }

    pub fn kinds_of(kind: Kind) -> Kinds {
        Kinds::named(kind.as_str())
    }

    pub fn is_never(&self) -> bool {
        self.kinds == Kinds::NONE && self.is_boxed()
    }

    pub fn is_boxed(&self) -> bool {
        self.held == Held::Boxed
    }

    /// Whether it is held as an `Option`. Then none of the questions below looks inside.
    pub fn is_optional(&self) -> bool {
        self.optional
    }

    /// Whether it can be `null`, but only because an index found nothing.
    pub fn may_be_missing(&self) -> bool {
        self.missing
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

    fn is_plain(&self, kinds: Kinds) -> bool {
        !self.is_boxed() && !self.optional && self.kinds == kinds
    }

    pub fn is_float(&self) -> bool {
        self.is_plain(Kinds::FLOAT) && self.range.is_none()
    }

    /// The bounds, if it is held as an `i64`.
    pub fn integer_range(&self) -> Option<Range> {
        self.range.filter(|_| self.is_plain(Kinds::FLOAT))
    }

    pub fn is_integer(&self) -> bool {
        self.integer_range().is_some()
    }

    /// Whether it is held as an `f64` or an `i64`.
    pub fn is_number(&self) -> bool {
        self.is_plain(Kinds::FLOAT)
    }

    pub fn is_boolean(&self) -> bool {
        self.is_plain(Kinds::BOOLEAN)
    }

    pub fn is_character(&self) -> bool {
        self.is_plain(Kinds::STRING)
    }

    pub fn is_typed_list(&self) -> bool {
        self.is_plain(Kinds::LIST) && self.fields.is_none()
    }

    pub fn is_tuple(&self) -> bool {
        self.is_plain(Kinds::LIST) && self.fields.is_some()
    }

    pub fn is_empty_list(&self) -> bool {
        self.kinds == Kinds::LIST && self.item.as_ref().is_some_and(|item| item.is_never())
    }

    /// Whether it is a list with nothing but empty lists in it, which can become a typed list of that depth.
    pub fn is_hollow(&self) -> bool {
        self.is_boxed() && self.kinds == Kinds::LIST && (self.is_empty_list() || self.item().is_hollow())
    }

    /// The type of the items, if it is a list.
    pub fn item(&self) -> Self {
        match (&self.item, &self.fields) {
            (Some(item), _) => Self::clone(item),
            _ if !self.kinds.meets(Kinds::LIST) => Self::NEVER,
            (_, Some(members)) if !self.is_boxed() => {
                members.iter().fold(Self::NEVER, |all, (_, ty)| all.join(ty))
            }
            _ => Self::ANY,
        }
    }

    /// The fields, if it is surely a record that has exactly those.
    pub fn fields(&self) -> Option<&Fields> {
        let is_exact = self.shape == Shape::Exact && !self.is_outcome() && !self.optional;
        self.fields.as_ref().filter(|_| self.kinds == Kinds::RECORD && is_exact)
    }

    /// The fields or items, if it is held as a struct.
    pub fn members(&self) -> Option<&Fields> {
        self.fields.as_ref().filter(|_| !self.is_boxed() && !self.optional)
    }

    /// The type of the field `key`, if it is a record.
    pub fn field(&self, key: &str) -> Self {
        match &self.fields {
            _ if !self.kinds.meets(Kinds::RECORD) => Self::NEVER,
            Some(fields) if !self.is_outcome() => {
                fields.iter().find(|(name, _)| **name == *key).map_or(Self::NULL, |(_, ty)| {
                    if matches!(self.shape, Shape::Variants(_)) { ty.unfolded(self) } else { ty.clone() }
                })
            }
            _ => Self::ANY,
        }
    }

    /// The same knowledge, of a `Value`.
    pub fn boxed(&self) -> Self {
        if self.is_boxed() {
            return self.clone();
        }
        let mut boxed = Self { held: Held::Boxed, optional: false, flow: Flow(0), ..self.clone() };
        if self.fields.is_some() && self.kinds.meets(Kinds::LIST) {
            (boxed.fields, boxed.item) = (None, Self::list(&self.item()).item);
        }
        boxed.fields.take_if(|_| self.is_outcome());
        boxed.map_parts(|_, part| part.boxed())
    }

    /// The same knowledge of a number, a boolean or a character, or of `null` besides, without the `Value`.
    pub fn unboxed(&self) -> Option<Self> {
        let is_scalar = match self.kinds.without(Kinds::NULL) {
            Kinds::FLOAT | Kinds::BOOLEAN => true,
            kinds => kinds == Kinds::STRING && self.character,
        };
        (self.is_boxed() && is_scalar).then(|| Self {
            held: Held::Unboxed,
            optional: self.kinds.meets(Kinds::NULL),
            ..self.clone()
        })
    }

    /// What it is when it is not `null`.
    pub fn present(&self) -> Self {
        Self { kinds: self.kinds.without(Kinds::NULL), missing: false, optional: false, ..self.clone() }
    }

    /// This type, which has no `null`, or else `null`. That is `missing` if only an index gives it.
    pub fn or_null(&self, missing: bool) -> Self {
        let inner = if self.is_outcome() { self.boxed() } else { self.clone() };
        Self { kinds: self.kinds | Kinds::NULL, missing, optional: !inner.is_boxed(), ..inner }
    }

    /// This type, once a value has proved to be of one of `kinds`. It is held as before.
    pub fn narrowed(&self, kinds: Kinds) -> Self {
        let kinds = match self.held {
            Held::Boxed => self.kinds & kinds,
            _ => self.kinds & (kinds | self.kinds.without(Kinds::NULL)),
        };
        Self {
            kinds,
            range: self.range.filter(|_| kinds.meets(Kinds::NUMBER)),
            character: self.character && kinds.meets(Kinds::STRING),
            missing: self.missing && kinds.meets(Kinds::NULL),
            item: self.item.clone().filter(|_| kinds.meets(Kinds::LIST)),
            fields: self.fields.clone().filter(|_| !self.is_boxed() || kinds.meets(Kinds::RECORD)),
            shape: if kinds.meets(Kinds::RECORD) { self.shape } else { Shape::Exact },
            ..self.clone()
        }
    }

    /// The types directly inside this one.
    pub fn parts(&self) -> impl Iterator<Item = &Self> {
        self.item
            .as_deref()
            .into_iter()
            .chain(self.fields.iter().flat_map(|fields| fields.iter().map(|field| &field.1)))
    }

    /// Replaces each of those. `change` also gets the key, of which an item has none.
    fn map_parts(&self, change: impl Fn(Option<&str>, &Self) -> Self) -> Self {
        let item = self.item.as_ref().map(|item| change(None, item));
        let fields = self
            .fields
            .as_ref()
            .map(|fields| fields.iter().map(|(key, ty)| (key.clone(), change(Some(key), ty))).collect());
        match item {
            Some(item) if !self.is_boxed() && item.is_boxed() && item.kinds != Kinds::NULL => {
                Self { missing: self.missing, kinds: self.kinds, ..Self::list(&item) }
            }
            _ => Self { item: item.filter(|item| *item != Self::ANY).map(Rc::new), fields, ..self.clone() },
        }
    }

    /// Forgets what lies more than `depth` lists and records down.
    fn cut(&self, depth: usize) -> Self {
        match depth {
            _ if self.depth() <= depth => self.clone(),
            0 => Self::of(self.kinds),
            _ => self.map_parts(|_, part| part.cut(depth - 1)),
        }
    }

    fn depth(&self) -> usize {
        self.parts().map(|part| 1 + part.depth()).max().unwrap_or(usize::from(self.fields.is_some()))
    }

    fn size(&self) -> usize {
        1 + self.parts().map(Self::size).sum::<usize>()
    }
}
