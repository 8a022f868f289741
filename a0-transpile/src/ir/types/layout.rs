//! The Rust type that holds a value.

use super::{Key, Type};
use crate::builtins::Kinds;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Layout {
    Value,
    Float,
    Integer,
    Boolean,
    Character,
    Struct(Vec<(Key, Layout)>),
    List(Box<Layout>),
    Option(Box<Layout>),
}

impl Layout {
    pub fn is_copy(&self) -> bool {
        match self {
            Self::Value | Self::List(_) => false,
            Self::Float | Self::Integer | Self::Boolean | Self::Character => true,
            Self::Struct(members) => members.iter().all(|(_, member)| member.is_copy()),
            Self::Option(inner) => inner.is_copy(),
        }
    }
}

impl Type {
    pub fn layout(&self) -> Layout {
        match (self.members(), self.kinds) {
            _ if self.is_boxed() => Layout::Value,
            _ if self.optional => Layout::Option(Box::new(self.present().layout())),
            (Some(members), _) => {
                Layout::Struct(members.iter().map(|(key, ty)| (key.clone(), ty.layout())).collect())
            }
            (_, Kinds::LIST) => Layout::List(Box::new(self.item().layout())),
            (_, Kinds::BOOLEAN) => Layout::Boolean,
            (_, Kinds::STRING) => Layout::Character,
            _ if self.range.is_some() => Layout::Integer,
            _ => Layout::Float,
        }
    }

    /// Whether the Rust type is `Copy`.
    pub fn is_copy(&self) -> bool {
        match &self.fields {
            _ if self.is_boxed() => false,
            Some(members) => members.iter().all(|(_, member)| member.is_copy()),
            None => !self.kinds.meets(Kinds::LIST),
        }
    }

    /// Whether it is a number, a boolean or a character that is not held as a `Value`, or an option of one.
    pub fn is_scalar(&self) -> bool {
        !self.is_boxed() && !self.kinds.meets(Kinds::LIST | Kinds::RECORD)
    }

    /// Whether Rust's `==` on two of this layout is A0's, and takes no longer than they are large.
    pub fn is_comparable(&self) -> bool {
        if self.is_boxed() {
            return !self.kinds.meets(Kinds::LIST | Kinds::RECORD);
        }
        // Inner lists may be shared many times over, and only the runtime can stop for a budget.
        !self.is_outcome() && self.parts().all(|part| part.is_comparable() && !part.holds_typed_list())
    }

    /// Whether a typed list lies anywhere in it, so that a conversion takes more than constant time.
    pub fn holds_typed_list(&self) -> bool {
        match &self.fields {
            _ if self.is_boxed() => false,
            Some(members) => members.iter().any(|(_, member)| member.holds_typed_list()),
            None => self.kinds.meets(Kinds::LIST),
        }
    }
}
