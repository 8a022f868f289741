//! The steps from source to the items of a Rust module, which every way in shares.

use crate::diagnostic::Diagnostic;
use crate::driver::compile;
use crate::emit::options::{Compiled, Options};
use crate::source::{LARGEST_SOURCE, Source};
use crate::syntax::ast::Program;
use crate::{check, syntax};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

/// Reads a file, but no further than shows that it is too large.
pub fn read(path: &Path) -> io::Result<Source> {
    let mut bytes = Vec::new();
    File::open(path)?.take(LARGEST_SOURCE as u64 + 1).read_to_end(&mut bytes)?;
    Ok(Source::decode(bytes))
}

pub fn parse_and_check(source: &Source) -> Result<Program, Vec<Diagnostic>> {
    checked(syntax::parse(source)?)
}

pub fn checked(program: Program) -> Result<Program, Vec<Diagnostic>> {
    let errors = check::check(&program, false);
    if errors.is_empty() { Ok(program) } else { Err(errors) }
}

/// The options for code that runs under a Rust host, and whose errors name `file`.
pub fn hosted(runtime: TokenStream, file: &str) -> Options {
    Options { optimise: true, trace: false, hosted: true, limited: false, runtime, file: quote!(#file) }
}

/// The items of a checked program's module. They name any feature that the runtime lacks.
#[must_use]
pub fn module_items(program: &Program, options: &Options) -> TokenStream {
    let Compiled { items, features, .. } = compile::compile(program, options);
    let runtime = &options.runtime;
    let requirements = features.iter().map(|feature| format_ident!("require_{feature}"));
    quote! {
        #items
        #(#runtime::__private::#requirements!();)*
    }
}
