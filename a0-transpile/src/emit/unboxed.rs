//! Operations on numbers, characters and typed lists, and their way into and out of a `Value`.

use super::Emitter;
use super::code::Code;
use crate::builtins::Kinds;
use crate::ir::{Expression, Layout, Native, Passing, Risk, Site};
use quote::{format_ident, quote};

impl Emitter<'_> {
    pub(super) fn native(&mut self, native: Native, operands: &[Expression], site: Site) -> Code {
        let arguments = operands.iter().enumerate().map(|(place, operand)| match native.passing.get(place) {
            // A list that is still needed is copied, which takes no clone.
            Some(Passing::Updated)
                if operand.ty.is_typed_list()
                    && operand.is_borrowable()
                    && operand.as_constant().is_none()
                    && !operands.iter().any(|operand| operand.has(&|part| part.moved)) =>
            {
                self.lend(operand)
            }
            Some(Passing::Stored | Passing::Updated) => self.value(operand),
            _ if operand.ty.is_copy()
                && operands.len() > 1
                && operands[0].ty.is_integer()
                && place == 1
                && native.name != "positive_zero"
                && !native.is_linear =>
            {
                self.bare(operand)
            }
            _ => self.operand(operand),
        });
        let (name, arguments) = (format_ident!("{}", native.name), arguments.collect::<Vec<_>>());
        let place = native.warns.then(|| self.site(site)).into_iter();
        let call = quote!(rt::#name(#(#arguments),* #(, #place)*));
        if native.risk == Risk::None { Code::atom(call) } else { self.tried_at(&call, site) }
    }

    pub(super) fn boxing(&mut self, result: &Expression, operand: &Expression) -> Code {
        let unboxed = if result.ty.is_boxed() { &operand.ty } else { &result.ty };
        let name = match unboxed.present().layout() {
            Layout::Float if result.ty.is_boxed() => "number",
            Layout::Float if operand.ty.is_within(Kinds::FLOAT | Kinds::NULL) => "float",
            Layout::Float => "rounded",
            Layout::Integer => "integer",
            Layout::Character => "character",
            _ => "boolean",
        };
        let name = format_ident!("{}{name}", if result.ty.is_boxed() { "" } else { "as_" });
        if unboxed.is_optional() && !result.ty.is_boxed() {
            self.frame.lints.allow(&["manual_is_variant_and", "map_unwrap_or"]);
        }
        let (before, operand) = self.operand(operand).split();
        let call = match (unboxed.is_optional(), result.ty.is_boxed()) {
            (false, _) => quote!(rt::#name(#operand)),
            (true, true) => quote!(rt::or_null(#operand, rt::#name)),
            (true, false) => quote!(rt::present(#operand).map(rt::#name)),
        };
        Code::atom(call).after(before)
    }

    /// `value`, which is kept in a cell ahead of the loops that do not change it.
    pub(super) fn once(&mut self, loops: usize, value: &Expression) -> Code {
        let (cell, known) = (self.lasting_temporary("unchanged"), self.temporary("known"));
        let (ty, computed) =
            (self.structs.rust_type(&value.ty.layout()), self.scoped(|this| this.value(value)));
        let outermost = self.frame.cells.len() - loops;
        self.frame.cells[outermost].extend(quote!(let mut #cell: Option<#ty> = None;));
        self.frame.lints.allow(&["single_match_else"]);
        let code = if value.ty.is_copy() {
            quote!(match #cell { Some(#known) => #known, None => *#cell.insert(#computed) })
        } else {
            quote!(match &#cell { Some(#known) => #known.clone(), None => #cell.insert(#computed).clone() })
        };
        Code::new(code, super::code::Precedence::Braces)
    }
}
