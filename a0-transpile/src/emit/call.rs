//! The public `call`, which is `run` for Rust's own types.

use super::code::site;
use super::constants::projection;
use super::names::Names;
use crate::ir::Projection;
use crate::syntax::ast::Program;
use proc_macro2::TokenStream;
use quote::quote;

/// The function for a `program` that `reads` this of its inputs.
pub fn function(program: &Program, reads: &[Projection], asynchronous: bool) -> TokenStream {
    let mut taken = Names::default();
    let inputs: Vec<_> = program.inputs().map(|input| taken.lower(input, None)).collect();
    let input_sites = program.input_names().map(|name| site(name.span.site()));
    let result_site = site(program.statements.last().map_or(program.span, |last| last.span).site());
    let reads = reads.iter().map(|read| projection(read, &quote!(Projection)));
    let lints = super::lints();
    let (asyncness, awaited) = asynchronous.then(|| (quote!(async), quote!(.await))).unzip();
    quote! {
        /// Runs the program on Rust's own types, of which it converts only what the program reads.
        ///
        /// # Errors
        /// Fails as `run` does, or if an input or the result cannot be converted.
        #lints
        pub #asyncness fn call<T: rt::Returned>(host: &Host<'_>, #(#inputs: &(impl rt::Spliceable + ?Sized)),*) -> Result<T> {
            #(let #inputs = rt::located(rt::Spliceable::convert(#inputs, &#reads), host, &PROGRAM, #input_sites)?;)*
            rt::located(T::from_result(run(host, #(&#inputs),*) #awaited?), host, &PROGRAM, #result_site)
        }
    }
}
