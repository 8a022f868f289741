//! Modules for the parts of a long program. rustc optimises each module as a unit, in a time that grows
//! faster than the unit's size, and on one core.

use super::Emitter;
use crate::ir::{Function, FunctionId, Role};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

const PARTS_IN_A_MODULE: usize = 2;
/// With no more parts than this, all functions stay together.
const FEW_PARTS: usize = 8;

/// The functions that go into modules, in order.
pub fn members(functions: &[Function]) -> Vec<FunctionId> {
    let parts: Vec<_> = (0..functions.len()).filter(|&id| functions[id].role == Role::Part).collect();
    if parts.len() > FEW_PARTS { parts } else { Vec::new() }
}

impl Emitter<'_> {
    pub(super) fn visibility(&self, function: FunctionId) -> Option<TokenStream> {
        self.in_modules.binary_search(&function).is_ok().then(|| quote!(pub(super)))
    }

    /// The items of all functions, given the code of each.
    pub(super) fn arrange(&self, mut functions: Vec<TokenStream>) -> TokenStream {
        let mut modules = TokenStream::new();
        for (index, parts) in self.in_modules.chunks(PARTS_IN_A_MODULE).enumerate() {
            let module = format_ident!("parts_{}", index + 1);
            let names = parts.iter().map(|&id| &self.signatures[id].name);
            let parts = parts.iter().map(|&id| std::mem::take(&mut functions[id]));
            modules.extend(quote! {
                use #module::{#(#names),*};
                mod #module {
                    #[allow(clippy::wildcard_imports)]
                    use super::*;
                    #(#parts)*
                }
            });
        }
        quote!(#(#functions)* #modules)
    }
}
