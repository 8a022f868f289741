//! What only async code has: `.await`, and the way into a function that needs a frame of its own.

use super::Emitter;
use super::lints::Lints;
use crate::ir::FunctionId;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

impl Emitter<'_> {
    pub(super) fn awaited(&mut self, call: &TokenStream) -> TokenStream {
        self.frame.awaits += 1;
        quote!(#call.await)
    }

    /// The function `nested`, which runs the one being emitted in a frame. A frame owns its arguments. The
    /// result's type is named, since rustc cannot prove that a future which holds itself is `Send`.
    pub(super) fn nested(
        &mut self,
        id: FunctionId,
        nested: &Ident,
        name: &Ident,
        result: &TokenStream,
    ) -> TokenStream {
        let function = &self.analysed.program.functions[id];
        let (mut parameters, mut copies, mut arguments) = (Vec::new(), Vec::new(), Vec::new());
        for parameter in &function.parameters {
            let (variable, ty) = (self.variable(parameter.variable), self.parameter_type(parameter));
            parameters.push(quote!(#variable: #ty));
            let (copy, argument) = match (self.usage(parameter.variable).borrowed, parameter.ty.is_optional())
            {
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
        let (lints, visibility) = (self.lints_of_parameters(id).attribute(), self.visibility(id));
        quote! {
            #lints
            #visibility fn #nested<'run>(#(#parameters,)* run: &'run mut rt::AsyncRun<'_>) -> rt::Later<'run, #result> {
                #(#copies)*
                run.nest(#depth, move |run| rt::later(async move { #name(#(#arguments,)* run).await }))
            }
        }
    }

    fn lints_of_parameters(&mut self, id: FunctionId) -> Lints {
        let (mut lints, parameters) = (Lints::default(), &self.analysed.program.functions[id].parameters);
        let names: Vec<String> =
            parameters.iter().map(|parameter| self.variable(parameter.variable).to_string()).collect();
        lints.allow_for_names(&names.iter().map(String::as_str).collect::<Vec<_>>(), names.len() + 2);
        let booleans = parameters.iter().filter(|parameter| parameter.ty.is_boolean()).count();
        lints.allow_if(booleans > 3, "fn_params_excessive_bools");
        lints
    }
}
