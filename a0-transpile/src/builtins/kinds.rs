//! Sets of the kinds of value.

use std::ops::{BitAnd, BitOr};

/// The kinds that a value may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Kinds(u8);

impl Kinds {
    pub const NONE: Self = Self(0);
    pub const NULL: Self = Self(1);
    pub const BOOLEAN: Self = Self(2);
    /// A number that is a double.
    pub const FLOAT: Self = Self(4);
    /// A double, or a 64-bit integer that no double stands for.
    pub const NUMBER: Self = Self(4 | 8);
    pub const STRING: Self = Self(16);
    pub const LIST: Self = Self(32);
    pub const RECORD: Self = Self(64);
    pub const ANY: Self = Self(127);

    /// Each kind that `typeof` tells apart, with its name.
    pub const NAMED: [(Self, &'static str); 6] = [
        (Self::NULL, "null"),
        (Self::BOOLEAN, "boolean"),
        (Self::NUMBER, "number"),
        (Self::STRING, "string"),
        (Self::LIST, "list"),
        (Self::RECORD, "record"),
    ];

    #[must_use]
    pub fn of(kind: a0_runtime::Kind) -> Self {
        Self::named(kind.as_str())
    }

    /// The kinds that `typeof` calls `name`, or none.
    #[must_use]
    pub fn named(name: &str) -> Self {
        Self::NAMED.iter().find(|named| named.1 == name).map_or(Self::NONE, |named| named.0)
    }

    #[must_use]
    pub const fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    #[must_use]
    pub const fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    #[must_use]
    pub fn is_within(self, other: Self) -> bool {
        self.without(other) == Self::NONE
    }

    #[must_use]
    pub fn meets(self, other: Self) -> bool {
        self & other != Self::NONE
    }

    /// The set in words, such as "a list or a string".
    #[must_use]
    pub fn describe(self) -> String {
        if self == Self::ANY {
            return "any value".to_owned();
        }
        let named = Self::NAMED.iter().filter(|(kinds, _)| self.meets(*kinds));
        let words = named.map(|&(kinds, name)| match kinds {
            Self::NULL => name.to_owned(),
            _ => format!("a {name}"),
        });
        words.collect::<Vec<_>>().join(" or ")
    }
}

impl BitOr for Kinds {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        self.or(other)
    }
}

impl BitAnd for Kinds {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}
