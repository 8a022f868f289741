//! Modules for the exact copies of code that guesses, and for the parts of a long program. rustc optimises
//! each module as a unit, in a time that grows faster than the unit's size, and on one core.

use super::Emitter;
use crate::ir::{Function, FunctionId, Role};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

const PARTS_IN_A_MODULE: usize = 2;
/// With no more parts than this, they stay beside the other functions.
const FEW_PARTS: usize = 8;

/// The name of each module, and its functions in order.
pub fn groups(functions: &[Function], mut exact: Vec<FunctionId>) -> Vec<(String, Vec<FunctionId>)> {
    let mut parts: Vec<_> = (0..functions.len())
        .filter(|&id| functions[id].role == Role::Part && functions[id].cycle.is_none())
        .collect();
    if parts.len() <= FEW_PARTS {
        parts.clear();
    }
    exact.retain(|id| parts.binary_search(id).is_err());
    let parts = parts
        .chunks(PARTS_IN_A_MODULE)
        .zip(1..)
        .map(|(parts, number)| (format!("parts_{number}"), parts.to_vec()));
    parts.chain((!exact.is_empty()).then(|| ("exact".to_owned(), exact))).collect()
}

impl Emitter<'_> {
    pub(super) fn visibility(&self, function: FunctionId) -> Option<TokenStream> {
        self.modules
            .iter()
            .any(|(_, members)| members.binary_search(&function).is_ok())
            .then(|| quote!(pub(super)))
    }

    /// The items of all functions, given the code of each.
    pub(super) fn arrange(&self, mut functions: Vec<TokenStream>) -> TokenStream {
        let mut modules = TokenStream::new();
        for (name, members) in &self.modules {
            let module = format_ident!("{name}");
            let members = members.iter().map(|&id| std::mem::take(&mut functions[id]));
            modules.extend(quote! {
                #[allow(clippy::wildcard_imports)]
                use #module::*;
                mod #module {
                    #[allow(clippy::wildcard_imports)]
                    use super::*;
                    #(#members)*
                }
            });
        }
        quote!(#(#functions)* #modules)
    }
}
