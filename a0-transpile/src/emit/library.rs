//! Calls of the standard library.

use super::Emitter;
use super::code::Code;
use crate::builtins::{Failure, Function, Kinds};
use crate::ir::{Expression, Site};
use heck::ToSnakeCase;
use quote::{format_ident, quote};

impl Emitter<'_> {
    pub(super) fn builtin(&mut self, function: &Function, operands: &[Expression], site: Site) -> Code {
        let name =
            if function.name == "typeof" { "type_of".to_owned() } else { function.name.to_snake_case() };
        let (module, name) =
            (format_ident!("{}", function.feature.unwrap_or("stdlib")), format_ident!("{name}"));
        let arguments = function.parameters.iter().zip(operands).map(|(parameter, operand)| {
            match (parameter.prepared, operand.as_constant()) {
                (Some(prepared), Some(constant)) => {
                    let ty = format_ident!("{}", prepared.type_name());
                    self.constants.prepared(parameter.name, &quote!(rt::#module::#ty), constant)
                }
                _ if parameter.updated => self.value(operand),
                _ => self.borrow(operand),
            }
        });
        let arguments: Vec<Code> = arguments.collect();
        let place = function.warns.then(|| self.site(site)).into_iter();
        let call = quote!(rt::#module::#name(#(#arguments),* #(, #place)*));
        if function.failure == Failure::Never {
            return Code::atom(call);
        }
        // An update of a record copies it if it is shared, and is too quick otherwise to ask for memory first.
        let may_copy = function
            .parameters
            .first()
            .is_some_and(|first| first.updated && first.accepts.meets(Kinds::RECORD));
        let check = (may_copy && self.options.polls(&self.analysed.program.headers))
            .then(|| quote!(.and_then(rt::affordable)));
        self.tried_at(&quote!(#call #check), site)
    }
}
