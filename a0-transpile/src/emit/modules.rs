//! Keeps a long program in pieces. rustc optimises each function and each module as a unit, in a time that grows faster
//! than the unit's size, and on one core.

use super::Emitter;
use crate::ir::{Function, FunctionId, Program, Role};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

const PARTS_IN_A_MODULE: usize = 2;
/// With no more parts than this, they stay beside the other functions.
const FEW_PARTS: usize = 8;

/// The most statements that rustc may put into one function by inlining.
const BULK: usize = 1000;

/// Whether each function must not be inlined. rustc would otherwise inline any that has one call, however large.
pub fn kept_apart(program: &Program) -> Vec<bool> {
    let mut is_apart: Vec<_> = program.functions.iter().map(|function| function.role == Role::Part).collect();
    let mut bulks = vec![0; is_apart.len()];
    for id in program.callees_first() {
        let body = &program.functions[id].body;
        let inlined: Vec<_> = body.callees().into_iter().filter(|&callee| !is_apart[callee]).collect();
        bulks[id] = body.weight() + inlined.iter().map(|&callee| bulks[callee]).sum::<usize>();
        if bulks[id] > BULK {
            bulks[id] = body.weight();
            for callee in inlined {
                is_apart[callee] = true;
            }
        }
    }
    is_apart
}

/// The name of each module, and its functions in order.
pub fn groups(functions: &[Function]) -> Vec<(String, Vec<FunctionId>)> {
    let mut parts: Vec<_> = (0..functions.len())
        .filter(|&id| functions[id].role == Role::Part && functions[id].cycle.is_none())
        .collect();
    if parts.len() <= FEW_PARTS {
        parts.clear();
    }
    parts
        .chunks(PARTS_IN_A_MODULE)
        .zip(1..)
        .map(|(parts, number)| (format!("parts_{number}"), parts.to_vec()))
        .collect()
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
