//! What only async code has: the way into a function that needs a frame of its own.

use super::Emitter;
use crate::ir::FunctionId;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

impl Emitter<'_> {
    /// The function `nested`, which runs the one being emitted in a frame. A frame owns its arguments. The
    /// result's type is named, since rustc cannot prove that a future which holds itself is `Send`.
    pub(super) fn nested(
        &mut self,
        id: FunctionId,
        nested: &Ident,
        name: &Ident,
        result: &TokenStream,
    ) -> TokenStream {
        let function = &self.program.functions[id];
        let (mut parameters, mut copies, mut arguments) = (Vec::new(), Vec::new(), Vec::new());
        for &parameter in &function.body.parameters {
            let (variable, ty) = (self.variable(parameter), self.parameter_type(parameter));
            parameters.push(quote!(#variable: #ty));
            let (copy, argument) = match (
                self.program.variables[parameter].is_borrowed,
                self.program.variables[parameter].layout.is_optional(),
            ) {
                (false, _) => (None, quote!(#variable)),
                (true, false) => (Some(quote!(clone)), quote!(&#variable)),
                (true, true) => (Some(quote!(cloned)), quote!(#variable.as_ref())),
            };
            copies.extend(copy.map(|copy| quote!(let #variable = #variable.#copy();)));
            arguments.push(argument);
        }
        let depth = if function.cycle.is_some() {
            parameters.push(quote!(nesting: u32));
            arguments.push(quote!(nesting));
            quote!(nesting)
        } else {
            quote!(0)
        };
        let (lints, visibility) = (super::lints(), self.visibility(id));
        quote! {
            #lints
            #visibility fn #nested<'run>(#(#parameters,)* run: &'run mut rt::AsyncRun<'_>) -> rt::Later<'run, #result> {
                #(#copies)*
                run.nest(#depth, move |run| rt::later(async move { #name(#(#arguments,)* run).await }))
            }
        }
    }
}
