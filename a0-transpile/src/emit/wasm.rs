//! Describes a compiled program to the entry of a WebAssembly module.

use crate::emit::options::{Compiled, Options};
use proc_macro2::TokenStream;
use quote::quote;

/// The items of `compiled`, and a `RULE` for the runtime's `export_rule!`.
#[must_use]
pub fn rule_items(compiled: Compiled, options: &Options) -> TokenStream {
    let (Compiled { items, inputs, .. }, runtime) = (compiled, &options.runtime);
    let positions = (0..inputs.len()).map(syn::Index::from);
    let values = if inputs.is_empty() { quote!(_) } else { quote!(inputs) };
    quote! {
        #items

        pub static RULE: #runtime::__private::wasm::Rule = #runtime::__private::wasm::Rule {
            program: &PROGRAM,
            inputs: &[#(#inputs),*],
            run: |host, #values| run(host, #(inputs[#positions]),*),
        };
    }
}
