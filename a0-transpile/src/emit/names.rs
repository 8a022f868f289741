//! Rust names for A0's, which may be Rust's keywords or, in `as` and keys, any text at all.

use heck::{ToShoutySnakeCase, ToSnakeCase, ToUpperCamelCase};
use proc_macro2::{Ident, Span};
use std::collections::HashMap;

/// Besides Rust's keywords: what generated code itself uses, and what Clippy takes for placeholders.
const RESERVED: [&str; 10] = ["run", "drop", "host", "nesting", "main", "rt", "gen", "foo", "baz", "quux"];

/// The longest name that is kept whole.
const LENGTH: usize = 48;

/// Hands out names that differ from each other.
#[derive(Default)]
pub struct Names {
    /// Each name in use, with the last suffix that was tried on it.
    taken: HashMap<String, usize>,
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

    /// Every name that was handed out.
    pub fn all(&self) -> Vec<&str> {
        self.taken.keys().map(String::as_str).collect()
    }

    /// A name for a static: `prefix`, then `text`.
    pub fn upper(&mut self, prefix: &str, text: &str) -> Ident {
        self.unique(&format!("{prefix}_{}", ascii(text)).to_shouty_snake_case(), "_", None)
    }

    /// A name for a struct with these keys.
    pub fn structure<'a>(&mut self, keys: impl Iterator<Item = &'a str>) -> Ident {
        let words: String = keys.take(3).map(|key| ascii(key).to_upper_camel_case()).collect();
        self.unique(
            &format!("{}Fields", words.trim_start_matches(|first: char| first.is_ascii_digit()))
                .to_upper_camel_case(),
            "",
            None,
        )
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
        Ident::new(&name, Span::call_site())
    }
}
