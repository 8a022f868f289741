//! How generated code holds a value.

use super::{Key, Shape};
use std::rc::Rc;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Layout {
    Value,
    /// `()`, for what is always `null`.
    Unit,
    Boolean,
    Integer,
    Float,
    /// A string of up to seven bytes in a machine word, which serves for characters and tags.
    Word,
    /// Any of the others but `Value`, or `null`.
    Option(Rc<Layout>),
    List(Rc<Layout>),
    Builder(Rc<Layout>),
    /// A record of any keys.
    Dictionary(Rc<Layout>),
    /// An index into [`Program::structs`](super::Program::structs).
    Struct(usize),
    /// What [`Operation::Pending`](super::Operation::Pending) gives.
    Pending,
}

/// A record whose keys are known, or a tuple.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
#[expect(clippy::struct_excessive_bools, reason = "each is a fact of its own")]
pub struct Struct {
    /// A member that a shape lacks is `null`.
    pub members: Vec<(Key, Layout)>,
    /// If there are several, each value holds the number of its own.
    pub shapes: Vec<Shape>,
    pub is_tuple: bool,
    /// It is on the heap, with a count.
    pub is_shared: bool,
    pub is_recursive: bool,
    pub is_copy: bool,
}

impl Struct {
    pub fn place_of(&self, key: &str) -> Option<usize> {
        self.members.iter().position(|(own, _)| **own == *key)
    }
}

impl Layout {
    /// The layout for the same values and `null`.
    pub fn or_null(self) -> Self {
        if matches!(self, Self::Value | Self::Unit | Self::Option(_)) {
            self
        } else {
            Self::Option(self.into())
        }
    }

    pub fn is_optional(&self) -> bool {
        matches!(self, Self::Option(_))
    }

    /// What an option holds. Anything else is itself.
    pub fn present(&self) -> &Self {
        if let Self::Option(inner) = self { inner } else { self }
    }

    pub fn item(&self) -> Option<&Self> {
        match self {
            Self::List(item) | Self::Builder(item) | Self::Dictionary(item) => Some(item),
            _ => None,
        }
    }

    /// Whether it is a list or a record that is no `Value`, or an option of one.
    pub fn is_container(&self) -> bool {
        matches!(self.present(), Self::List(_) | Self::Dictionary(_) | Self::Struct(_))
    }

    pub fn is_number(&self) -> bool {
        matches!(self, Self::Integer | Self::Float)
    }

    pub fn is_copy(&self, structs: &[Struct]) -> bool {
        match self.present() {
            Self::Unit | Self::Boolean | Self::Integer | Self::Float | Self::Word => true,
            Self::Struct(id) => structs[*id].is_copy,
            _ => false,
        }
    }

    /// Whether `test` holds for it, or for a struct at any depth inside it.
    pub fn holds(&self, structs: &[Struct], test: &impl Fn(&Struct) -> bool) -> bool {
        match self.present() {
            Self::Struct(id) => {
                let own = &structs[*id];
                test(own)
                    || !own.is_recursive && own.members.iter().any(|(_, member)| member.holds(structs, test))
            }
            other => other.item().is_some_and(|item| item.holds(structs, test)),
        }
    }
}
