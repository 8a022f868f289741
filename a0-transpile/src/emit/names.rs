//! Rust names for A0's, which may be Rust's keywords or, in `as` and keys, any text at all.

use heck::{ToShoutySnakeCase, ToSnakeCase, ToUpperCamelCase};
use proc_macro2::{Ident, Span};
use std::collections::HashMap;

/// Besides Rust's keywords: what generated code uses or defines for any way in.
const RESERVED: &[&str] = &[
    "a0_interface",
    "a0_reserve",
    "a0_run",
    "call",
    "drop",
    "gen",
    "host",
    "in_place",
    "main",
    "nesting",
    "rt",
    "run",
];

/// The statics that generated code defines for any way in.
const STATICS: &[&str] = &["ALLOCATOR", "BINARY", "PROGRAM", "RULE"];

/// The types and traits that generated code names without a path.
const TYPES: &[&str] = &[
    "At",
    "Boxed",
    "Buffer",
    "Clone",
    "Copy",
    "Default",
    "Dictionary",
    "Err",
    "Expected",
    "Fault",
    "Fn",
    "Host",
    "Kind",
    "List",
    "ListBuilder",
    "None",
    "Ok",
    "Option",
    "Part",
    "Projection",
    "Result",
    "Run",
    "Same",
    "Self",
    "Shared",
    "Site",
    "Sized",
    "Some",
    "Value",
    "Word",
];
/// The longest name that is kept whole.
const LENGTH: usize = 48;

/// Hands out names that differ from each other.
#[derive(Default)]
pub struct Names {
    /// Each name in use, with the last suffix that was tried on it.
    taken: HashMap<String, usize>,
    /// The names that are still in use, in order, each with the name that it was made from.
    in_use: Vec<(String, String)>,
}

fn ascii(text: &str) -> String {
    text.chars()
        .map(|character| if character.is_ascii_alphanumeric() { character } else { '_' })
        .take(LENGTH)
        .collect()
}

impl Names {
    /// A name for a function, a variable or a field, which is not among `outer` either.
    pub fn lower(&mut self, text: &str, outer: Option<&Self>) -> Ident {
        let mut name = ascii(text).to_snake_case();
        if !name.starts_with(|first: char| first.is_ascii_alphabetic()) {
            name.insert_str(0, "value");
        }
        if RESERVED.contains(&name.as_str()) || syn::parse_str::<Ident>(&name).is_err() {
            name.push('_');
        }
        self.unique(&name, "_", outer)
    }

    pub fn is_free(&self, name: &str) -> bool {
        !self.taken.contains_key(name)
    }

    pub fn mark(&self) -> usize {
        self.in_use.len()
    }

    /// Frees the names that were handed out since `mark`, as their scope has ended.
    pub fn release(&mut self, mark: usize) {
        for (name, base) in self.in_use.drain(mark..) {
            self.taken.remove(&name);
            self.taken.entry(base).and_modify(|suffix| *suffix = suffix.saturating_sub(1).max(1));
        }
    }

    /// A name for a static: `prefix`, then `text`.
    pub fn upper(&mut self, prefix: &str, text: &str) -> Ident {
        let mut name = format!("{prefix}_{}", ascii(text)).to_shouty_snake_case();
        if !name.starts_with(|first: char| first.is_ascii_alphabetic()) || STATICS.contains(&name.as_str()) {
            name = format!("CONSTANT_{name}");
        }
        self.unique(&name, "_", None)
    }

    /// A name for a struct, from that of a variable or else from its keys.
    pub fn structure(&mut self, text: &str) -> Ident {
        let mut name =
            ascii(text).trim_start_matches(|first: char| !first.is_ascii_alphabetic()).to_upper_camel_case();
        if name.chars().filter(char::is_ascii_lowercase).count() == 0 || TYPES.contains(&name.as_str()) {
            name.push_str("Record");
        }
        self.unique(&name, "", None)
    }

    fn unique(&mut self, base: &str, separator: &str, outer: Option<&Self>) -> Ident {
        let mut name = base.to_owned();
        let mut suffix = self.taken.get(base).copied().unwrap_or(1);
        while self.taken.contains_key(&name) || outer.is_some_and(|outer| outer.taken.contains_key(&name)) {
            suffix += 1;
            name = format!("{}{separator}{suffix}", base.trim_end_matches('_'));
        }
        self.taken.insert(base.to_owned(), suffix);
        self.taken.entry(name.clone()).or_insert(1);
        self.in_use.push((name.clone(), base.to_owned()));
        Ident::new(&name, Span::call_site())
    }
}
