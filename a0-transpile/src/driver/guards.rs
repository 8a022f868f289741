//! Turns a runtime that does not fit generated code into one compile error that names the fix.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use std::collections::BTreeSet;

/// Items that name each of `features` that the runtime lacks.
#[must_use]
pub fn requirements(features: &BTreeSet<&str>, runtime: &TokenStream) -> TokenStream {
    let macros = features.iter().map(|feature| format_ident!("require_{feature}"));
    quote!(#(#runtime::__private::#macros!();)*)
}

/// The text of a file of `items`, which rustc sees only if the runtime at that path is of this version. If
/// there is none, its one error quotes the first line.
#[must_use]
pub fn guarded(items: &str, runtime: &str) -> String {
    const VERSION: &str = env!("CARGO_PKG_VERSION");
    format!(
        "{runtime}::__private::written_by! {{ \"{VERSION}\" // Needs a0-runtime in Cargo.toml.\n\n{items}\n}}\n"
    )
}
