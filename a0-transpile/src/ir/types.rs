//! What is known of a value.

use super::{ClassId, Range};
use crate::builtins::Kinds;
use a0_runtime::Value;

/// The values that a variable may have. Each member says nothing unless its kind is among `kinds`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Type {
    pub kinds: Kinds,
    /// Whether it may be `false`, and whether it may be `true`.
    pub booleans: [bool; 2],
    /// An exact integer counts as its nearest double.
    pub range: Range,
    /// The most bytes of a string, or [`Self::LONG`].
    pub bytes: u8,
    /// Before inference there is none.
    pub list: Option<ClassId>,
    pub record: Option<ClassId>,
    /// It is the builder of a list.
    pub is_builder: bool,
}

impl Type {
    /// The most bytes of a string that a machine word holds.
    pub const WORD: u8 = 7;
    pub const LONG: u8 = u8::MAX;

    pub const NEVER: Self = Self {
        kinds: Kinds::NONE,
        booleans: [false; 2],
        range: Range::EMPTY,
        bytes: 0,
        list: None,
        record: None,
        is_builder: false,
    };
    pub const NULL: Self = Self { kinds: Kinds::NULL, ..Self::NEVER };
    pub const BOOLEAN: Self = Self { kinds: Kinds::BOOLEAN, booleans: [true; 2], ..Self::NEVER };
    pub const STRING: Self = Self { kinds: Kinds::STRING, bytes: Self::LONG, ..Self::NEVER };
    pub const CHARACTER: Self = Self { bytes: 4, ..Self::STRING };
    pub const ANY: Self = Self { kinds: Kinds::ANY, booleans: [true; 2], range: Range::ALL, ..Self::STRING };

    pub fn double(range: Range) -> Self {
        Self { kinds: Kinds::FLOAT, range, ..Self::NEVER }.tidied()
    }

    pub fn boolean(booleans: [bool; 2]) -> Self {
        Self { booleans, ..Self::BOOLEAN }.tidied()
    }

    pub fn text(bytes: usize) -> Self {
        let bytes = u8::try_from(bytes).ok().filter(|bytes| *bytes <= Self::WORD);
        Self { bytes: bytes.unwrap_or(Self::LONG), ..Self::STRING }
    }

    pub fn list(class: ClassId) -> Self {
        Self { kinds: Kinds::LIST, list: Some(class), ..Self::NEVER }
    }

    pub fn record(class: ClassId) -> Self {
        Self { kinds: Kinds::RECORD, record: Some(class), ..Self::NEVER }
    }

    /// That of a constant. A list or a record has no class yet.
    pub fn of(value: &Value) -> Self {
        match (value.as_bool(), value.as_f64(), value.as_str()) {
            (Some(holds), ..) => Self::boolean([!holds, holds]),
            (_, Some(number), _) if a0_runtime::__private::is_float(value) => Self::double(Range::of(number)),
            (.., Some(text)) => Self::text(text.len()),
            _ => Self::ANY.narrowed(Kinds::of(value.kind())),
        }
    }

    pub fn is_never(self) -> bool {
        self.kinds == Kinds::NONE
    }

    pub fn is_within(self, kinds: Kinds) -> bool {
        self.kinds.is_within(kinds)
    }

    pub fn may_be(self, kinds: Kinds) -> bool {
        self.kinds.meets(kinds)
    }

    pub fn is_integer(self) -> bool {
        self.is_within(Kinds::FLOAT) && self.range.is_integer()
    }

    /// Whether each number that it may be is a position in a path.
    pub fn is_position(self) -> bool {
        self.is_integer() && self.range.low >= 0.0
    }

    pub fn classes(self) -> impl Iterator<Item = ClassId> {
        self.list.into_iter().chain(self.record)
    }

    pub fn or_null(self) -> Self {
        Self { kinds: self.kinds | Kinds::NULL, ..self }
    }

    pub fn present(self) -> Self {
        self.narrowed(Kinds::ANY.without(Kinds::NULL))
    }

    pub fn narrowed(self, kinds: Kinds) -> Self {
        Self { kinds: self.kinds & kinds, ..self }.tidied()
    }

    pub fn with_range(self, range: Range) -> Self {
        Self { range, ..self }.tidied()
    }

    /// The values of both. Where both have a class of lists or of records, those must be unified.
    pub fn join(self, other: Self) -> Self {
        Self {
            kinds: self.kinds | other.kinds,
            booleans: [0, 1].map(|place| self.booleans[place] || other.booleans[place]),
            range: self.range.join(other.range),
            bytes: self.bytes.max(other.bytes),
            list: self.list.or(other.list),
            record: self.record.or(other.record),
            is_builder: self.is_builder || other.is_builder,
        }
    }

    /// Those of its values that `other` allows too.
    pub fn meet(self, other: Self) -> Self {
        let booleans = [0, 1].map(|place| self.booleans[place] && other.booleans[place]);
        Self { kinds: self.kinds & other.kinds, booleans, range: self.range.meet(other.range), ..self }
            .tidied()
    }

    /// Those of its values that are truthy, or else those that are falsy.
    pub fn with_truth(self, holds: bool) -> Self {
        let booleans = [self.booleans[0] && !holds, self.booleans[1] && holds];
        if holds {
            return Self { booleans, range: self.range.without(0.0), ..self }.present();
        }
        let range = self.range.meet(Range { has_negative_zero: true, ..Range::of(0.0) });
        Self { booleans, range, ..self }.narrowed(Kinds::ANY.without(Kinds::LIST | Kinds::RECORD))
    }

    /// Its only value, if that is `null`, a boolean or an integer.
    #[expect(clippy::float_cmp, reason = "both bounds are whole")]
    pub fn constant(self) -> Option<Value> {
        match self.kinds {
            Kinds::NULL => Some(Value::NULL),
            Kinds::BOOLEAN if self.booleans != [true; 2] => Some(self.booleans[1].into()),
            Kinds::FLOAT if self.is_integer() && self.range.low == self.range.high => {
                Some(self.range.low.into())
            }
            _ => None,
        }
    }

    /// Takes out the kinds of which no value is left, and what is said of the kinds that are out.
    fn tidied(self) -> Self {
        let gone = [
            (self.booleans == [false; 2], Kinds::BOOLEAN),
            (self.range.is_empty(), Kinds::NUMBER),
            (self.range.magnitude() < Range::EXACT.high, Kinds::NUMBER.without(Kinds::FLOAT)),
        ];
        let kinds =
            gone.into_iter().filter(|gone| gone.0).fold(self.kinds, |kinds, gone| kinds.without(gone.1));
        let of = |kind| if kinds.meets(kind) { self } else { Self::NEVER };
        Self {
            kinds,
            booleans: of(Kinds::BOOLEAN).booleans,
            range: of(Kinds::NUMBER).range,
            bytes: of(Kinds::STRING).bytes,
            list: of(Kinds::LIST).list,
            record: of(Kinds::RECORD).record,
            is_builder: of(Kinds::LIST).is_builder,
        }
    }
}
