//! The Clippy lints that a program can make unavoidable.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use std::collections::BTreeSet;

/// The lints that one item allows.
#[derive(Default)]
pub struct Lints(BTreeSet<&'static str>);

impl Lints {
    pub fn allow(&mut self, lints: &[&'static str]) {
        self.0.extend(lints);
    }

    pub fn allow_if(&mut self, condition: bool, lint: &'static str) {
        self.0.extend(condition.then_some(lint));
    }

    /// Allows what a function's variables, and its number of parameters, may set off.
    pub fn allow_for_names(&mut self, names: &[Ident], parameters: usize) {
        let names: Vec<String> = names.iter().map(Ident::to_string).collect();
        let alike = |(index, name): (usize, &String)| {
            name.len() > 2 && names[..index].iter().any(|other| strsim::levenshtein(name, other) == 1)
        };
        self.allow_if(names.len() > 64 || names.iter().enumerate().any(alike), "similar_names");
        self.allow_if(names.iter().filter(|name| name.len() == 1).count() > 4, "many_single_char_names");
        self.allow_if(parameters > 7, "too_many_arguments");
    }

    /// Allows what the shape of `body` may set off.
    pub fn allow_for(&mut self, _body: &crate::ir::Expression) {}

    pub fn attribute(&self) -> Option<TokenStream> {
        let lints = self.0.iter().map(|lint| Ident::new(lint, Span::call_site()));
        (!self.0.is_empty()).then(|| quote!(#[allow(#(clippy::#lints),*)]))
    }
}
