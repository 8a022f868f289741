//! What a declaration says of a function.
//!
//! Unless it is `lowered`, it describes a function of the runtime's `stdlib`, whose name has `_` for each
//! `.`; with a `feature`, it is in the group of that name. That takes one argument for each parameter: a `&Value`, or a `Value` if it is `updated`. It returns
//! a `Result` unless it is `infallible`, and in it `f64`, `bool` or `Value`, as [`Returns`] says.

pub use super::{Prepared, Primitive};
use crate::builtins::Kinds;
pub use Returns::*;

pub const ANY: Kinds = Kinds::ANY;
pub const NULL: Kinds = Kinds::NULL;
pub const BOOLEAN: Kinds = Kinds::BOOLEAN;
pub const FLOAT: Kinds = Kinds::FLOAT;
pub const NUMBER: Kinds = Kinds::NUMBER;
pub const STRING: Kinds = Kinds::STRING;
pub const LIST: Kinds = Kinds::LIST;
pub const RECORD: Kinds = Kinds::RECORD;

/// A function of the standard library.
#[derive(Debug)]
pub struct Function {
    pub name: &'static str,
    pub parameters: &'static [Parameter],
    pub returns: Returns,
    pub failure: Failure,
    pub cost: Cost,
    /// Set if the optimiser knows more of it than the rest of this declaration says.
    pub primitive: Option<Primitive>,
    /// Not in A0 0.5.2, so a program may define its own function of this name.
    pub extension: bool,
    /// Lowering turns it into operators and loops, so the runtime has at most its steps.
    pub lowered: bool,
    /// It may warn at run time, so its last argument is the site of its call.
    pub warns: bool,
    /// The Cargo feature of the runtime that holds it, if it needs one.
    pub feature: Option<&'static str>,
    /// The manual's description, in Markdown.
    pub summary: &'static str,
    /// An expression or a program that calls it, and the result as compact JSON. The tests run it.
    pub sample: (&'static str, &'static str),
}

impl PartialEq for Function {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Eq for Function {}

impl std::hash::Hash for Function {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.name.hash(state);
    }
}

#[derive(Debug)]
pub struct Parameter {
    pub name: &'static str,
    /// Any other kind is an error. With `null` among them, it may be left out.
    pub accepts: Kinds,
    /// The function takes the value, and reuses its memory when nothing else holds it.
    pub updated: bool,
    /// The function only hands it or its items on, so a reader may skip the fields that nothing else needs.
    pub unread: bool,
    /// It also takes a lambda of this many parameters.
    pub lambda: Option<usize>,
    /// The function takes it as an `impl Prepared` of this type.
    pub prepared: Option<Prepared>,
    /// A number must be whole, and from the first of these to the second.
    pub whole: Option<(f64, f64)>,
}

/// When a function raises an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    Never,
    /// For an argument of the wrong kind, or past a limit.
    OnKinds,
    /// Also for some arguments of the right kinds.
    OnValues,
}

/// How long a call takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cost {
    /// It goes through its arguments, so converting one to a `Value` adds only a share to its time.
    Linear,
    /// It can be quick on a large argument.
    Quick,
    /// It may wait for its batch's turn in a stream, so it stays in its place as a tool does.
    Turn,
}

/// What a function gives. The analyses trust it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Returns {
    /// A Rust `bool`, or inside another type a boolean.
    Boolean,
    /// A Rust `f64`, or inside another type a double.
    Float,
    /// A value of one of these kinds.
    Value(Kinds),
    /// The argument at this place.
    Argument(usize),
    /// An item of the argument at this place.
    ItemOf(usize),
    ListOf(&'static Self),
    /// A record of exactly these fields, in order.
    RecordOf(&'static [(&'static str, Self)]),
    /// The record of the groups of the pattern at this place.
    GroupsOf(usize),
    Either(&'static Self, &'static Self),
    /// That, where it has one of these kinds. A string may have any length.
    Only(&'static Self, Kinds),
}

/// Starts a declaration.
pub const fn function(name: &'static str) -> Function {
    Function {
        name,
        parameters: &[],
        returns: Value(ANY),
        failure: Failure::OnValues,
        cost: Cost::Linear,
        primitive: None,
        extension: false,
        lowered: false,
        warns: false,
        feature: None,
        summary: "",
        sample: ("", ""),
    }
}

pub const fn read(name: &'static str, accepts: Kinds) -> Parameter {
    Parameter { name, accepts, updated: false, unread: false, lambda: None, prepared: None, whole: None }
}

pub const fn updated(name: &'static str, accepts: Kinds) -> Parameter {
    Parameter { updated: true, ..read(name, accepts) }
}

pub const fn prepared(name: &'static str, accepts: Kinds, kind: Prepared) -> Parameter {
    Parameter { prepared: Some(kind), ..read(name, accepts) }
}

impl Parameter {
    pub(super) const fn whole(self) -> Self {
        self.whole_from(f64::NEG_INFINITY)
    }

    pub(super) const fn whole_from(self, least: f64) -> Self {
        self.whole_between(least, f64::INFINITY)
    }

    pub(super) const fn whole_between(self, least: f64, most: f64) -> Self {
        Self { whole: Some((least, most)), ..self }
    }

    pub(super) const fn unread(self) -> Self {
        Self { unread: true, ..self }
    }

    pub(super) const fn or_lambda(self, parameters: usize) -> Self {
        Self { lambda: Some(parameters), ..self }
    }
}

impl Function {
    /// Its name and parameters as the manual shows them, with `?` after each that may be left out.
    #[must_use]
    pub fn heading(&self) -> String {
        let name = |Parameter { name, accepts, lambda, .. }: &Parameter| {
            // One that takes any value is needed all the same, unless it is there for a lambda.
            let is_optional = *name != "in" && accepts.meets(NULL) && (*accepts != ANY || lambda.is_some());
            format!("{name}{}", if is_optional { "?" } else { "" })
        };
        format!("{} {{ {} }}", self.name, self.parameters.iter().map(name).collect::<Vec<_>>().join(", "))
    }

    /// The place of the parameter `name`, if it has one.
    #[must_use]
    pub fn place_of(&self, name: &str) -> Option<usize> {
        self.parameters.iter().position(|parameter| parameter.name == name)
    }

    pub(super) const fn takes(self, parameters: &'static [Parameter]) -> Self {
        Self { parameters, ..self }
    }

    pub(super) const fn gives(self, returns: Returns) -> Self {
        Self { returns, ..self }
    }

    pub(super) const fn infallible(self) -> Self {
        Self { failure: Failure::Never, ..self }
    }

    /// Promises that arguments of the right kinds never fail, which lets the analyses move a call.
    pub(super) const fn total(self) -> Self {
        Self { failure: Failure::OnKinds, ..self }
    }

    pub(super) const fn quick(self) -> Self {
        Self { cost: Cost::Quick, ..self }
    }

    pub(super) const fn primitive(self, primitive: Primitive) -> Self {
        Self { primitive: Some(primitive), ..self }
    }

    pub(super) const fn extension(self) -> Self {
        Self { extension: true, ..self }
    }

    pub(super) const fn feature(self, feature: &'static str) -> Self {
        Self { feature: Some(feature), ..self }
    }

    pub(super) const fn warns(self) -> Self {
        Self { warns: true, ..self }
    }

    pub(super) const fn lowered(self) -> Self {
        Self { lowered: true, ..self }
    }

    pub(super) const fn summary(self, summary: &'static str) -> Self {
        Self { summary, ..self }
    }

    pub(super) const fn sample(self, source: &'static str, result: &'static str) -> Self {
        Self { sample: (source, result), ..self }
    }
}
