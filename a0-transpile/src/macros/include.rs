//! `include_a0!(mod name = "path")`, and the same with `async mod`.

use super::{errors, warnings, watch};
use crate::driver::imports::Origin;
use crate::driver::module;
use crate::emit::options::Options;
use crate::source::stack;
use crate::syntax;
use proc_macro2::TokenStream;
use quote::quote;
use std::path::Path;
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Ident, LitStr, Token, Visibility};

struct Include {
    attributes: Vec<Attribute>,
    visibility: Visibility,
    asynchronous: bool,
    name: Ident,
    path: LitStr,
}

impl Parse for Include {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let (attributes, visibility) = (input.call(Attribute::parse_outer)?, input.parse()?);
        let asynchronous = input.parse::<Option<Token![async]>>()?.is_some();
        input.parse::<Token![mod]>()?;
        let name = input.parse()?;
        input.parse::<Token![=]>()?;
        let path = input.parse()?;
        input.parse::<Option<Token![;]>>()?;
        Ok(Self { attributes, visibility, asynchronous, name, path })
    }
}

/// The module for a file, whose path starts at `root`. `runtime` is the path of the runtime crate.
#[must_use]
pub fn expand_include(input: TokenStream, runtime: TokenStream, root: &Path) -> TokenStream {
    let Include { attributes, visibility, asynchronous, name, path } = match syn::parse2(input) {
        Ok(include) => include,
        Err(error) => {
            let message = format!("{error}\nhint: write `include_a0!(mod name = \"path/to/file.a0\");`");
            return errors::error([error.span(); 2], &message);
        }
    };
    let items = stack::with_room(|| items(&path, asynchronous, runtime, root)).unwrap_or_else(|errors| {
        let mut errors = errors.into_iter();
        let first = errors.next();
        // With an error in its type, `run` may be called in any way.
        quote! {
            #[allow(non_upper_case_globals)]
            pub const run: [(); #first] = [];
            pub use self::run as call;
            #(#errors)*
        }
    });
    quote! { #(#attributes)* #visibility mod #name { #items } }
}

fn items(
    literal: &LitStr,
    asynchronous: bool,
    runtime: TokenStream,
    root: &Path,
) -> Result<TokenStream, Vec<TokenStream>> {
    let file = literal.value();
    let path = root.join(&file);
    let source = module::read(&path).map_err(|error| {
        let message = format!("E_IO: cannot read `{file}`: {error}\nhint: the path starts at the folder of this crate's Cargo.toml");
        vec![errors::error([literal.span(); 2], &message)]
    })?;
    let program = syntax::parse(&source)
        .and_then(|program| module::checked(program, Origin::File { path: &path, name: &file }))
        .and_then(module::runnable)
        .map_err(|diagnostics| errors::in_text(literal.span(), &file, &source, &diagnostics))?;
    let items =
        module::callable_items(&program, &file, &Options { asynchronous, ..module::hosted(runtime, &file) });
    let warnings = warnings::in_text(literal.span(), &file, &source, &program);
    Ok([warnings, watch::file(&file), watch::modules(&program), items].into_iter().collect())
}
