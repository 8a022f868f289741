//! Making Cargo rebuild when a file that a macro has read changes.

use crate::syntax::ast::Program;
use proc_macro2::TokenStream;
use quote::quote;
use std::path::Path;

/// An item that includes the file's bytes, which do not reach the binary. The path starts at the crate's root.
pub fn file(path: &str) -> TokenStream {
    let watched = if Path::new(path).is_absolute() {
        quote!(#path)
    } else {
        quote!(::core::concat!(::core::env!("CARGO_MANIFEST_DIR"), "/", #path))
    };
    quote!(
        const _: &[::core::primitive::u8] = ::core::include_bytes!(#watched);
    )
}

pub fn modules(program: &Program) -> TokenStream {
    program.links.modules.iter().map(|module| file(&module.file.name)).collect()
}
