//! The standard library: a file for each family, as in the runtime's `stdlib`, and a declaration for each
//! function. The checks, inference, `a0 help` and the manual all follow from these.

#![allow(clippy::wildcard_imports, reason = "`declaration` is the vocabulary of the families")]

mod declaration;
mod encodings;
mod formats;
mod lists;
mod logic;
mod numbers;
mod patterns;
mod prepared;
mod primitive;
mod records;
mod steps;
mod streams;
mod summaries;
mod text;
mod time;

pub use declaration::{Cost, Failure, Function, Parameter, Returns};
pub use prepared::Prepared;
pub use primitive::Primitive;

/// The families in the manual's order, each under its heading.
pub static FAMILIES: &[(&str, &[Function])] = &[
    ("Logic", logic::FUNCTIONS),
    ("Lists", lists::FUNCTIONS),
    ("Sums and groups", summaries::FUNCTIONS),
    ("Records", records::FUNCTIONS),
    ("Numbers", numbers::FUNCTIONS),
    ("Strings", text::FUNCTIONS),
    ("Regular expressions", patterns::FUNCTIONS),
    ("Time", time::FUNCTIONS),
    ("Formats", formats::FUNCTIONS),
    ("Encodings, addresses and versions", encodings::FUNCTIONS),
];

/// Every function of the standard library.
pub fn functions() -> impl Iterator<Item = &'static Function> + Clone {
    FAMILIES.iter().flat_map(|(_, functions)| *functions)
}

/// The function of this name.
#[must_use]
pub fn function(name: &str) -> Option<&'static Function> {
    functions().find(|function| function.name == name)
}

/// The place of the parameter that a pipe fills, for any function: `in`, or else the first.
#[must_use]
pub fn piped_parameter(parameters: &[&str]) -> Option<usize> {
    parameters.iter().position(|name| *name == "in").or((!parameters.is_empty()).then_some(0))
}

fn all() -> impl Iterator<Item = &'static Function> {
    functions().chain(steps::FUNCTIONS).chain(streams::FUNCTIONS)
}

/// The function or the step of a loop that lowering calls by this name.
pub(crate) fn internal(name: &str) -> Option<&'static Function> {
    all().find(|function| function.name == name)
}

pub(crate) fn declaring(primitive: Primitive) -> Option<&'static Function> {
    all().find(|function| function.primitive == Some(primitive))
}
