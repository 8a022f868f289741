//! Calls of the standard library, on `Value`s and on typed lists and dictionaries.

use super::Emitter;
use super::code::Code;
use crate::builtins::{Failure, Function, Primitive};
use crate::ir::{Layout, Operand, Operation, Site, Statement};
use heck::ToSnakeCase;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

impl Emitter<'_> {
    pub(super) fn library(&mut self, statement: &Statement) -> Code {
        let (operands, primitive) = (&statement.operands[..], statement.operation.primitive());
        let is_typed =
            self.layout(operands.first().copied().unwrap_or(statement.variable.into())).is_container()
                || self.program.variables[statement.variable].layout.is_container();
        match (&statement.operation, primitive) {
            (Operation::Push, _) => {
                let (list, item) = (self.builder(), self.bare(operands[1]));
                Code::atom(quote!(#list.push(#item)))
            }
            (Operation::SortByColumns, _) | (_, Some(Primitive::SortByKeys)) => self.sort(statement),
            (_, Some(Primitive::WithValues)) => {
                let (keys, values) = (self.reference(operands[0]), self.value(operands[1]));
                self.checked(statement, &quote!(rt::with_values(#keys, #values)))
            }
            (Operation::Builtin(function), _) if !is_typed => self.builtin(statement, function),
            (Operation::Builtin(_), Some(Primitive::Contains | Primitive::IndexOf)) => self.search(statement),
            (operation, _) => self.typed(statement, operation, is_typed),
        }
    }

    fn builtin(&mut self, statement: &Statement, function: &Function) -> Code {
        let module = format_ident!("{}", function.feature.unwrap_or("stdlib"));
        let arguments =
            function.parameters.iter().zip(&statement.operands).map(|(parameter, &operand)| {
                match (parameter.prepared, &self.program.variables[operand.variable].constant) {
                    (Some(prepared), Some(constant)) => {
                        let ty = format_ident!("{}", prepared.type_name());
                        self.constants.prepared(parameter.name, &quote!(rt::#module::#ty), constant)
                    }
                    _ if parameter.updated => self.value(operand),
                    _ => self.reference(operand),
                }
            });
        let arguments: Vec<Code> = arguments.collect();
        let call = self.library_call(function, &arguments, statement.site);
        if function.failure == Failure::Never { Code::atom(call) } else { self.checked(statement, &call) }
    }

    pub(super) fn library_call(
        &mut self,
        function: &Function,
        arguments: &[Code],
        site: Site,
    ) -> TokenStream {
        let name =
            if function.name == "typeof" { "type_of".to_owned() } else { function.name.to_snake_case() };
        let (module, name) =
            (format_ident!("{}", function.feature.unwrap_or("stdlib")), format_ident!("{name}"));
        let place = function.warns.then(|| self.site(site)).into_iter();
        quote!(rt::#module::#name(#(#arguments),* #(, #place)*))
    }

    /// The typed forms have the names of their primitives, and take their operands as those do.
    fn typed(&mut self, statement: &Statement, operation: &Operation, is_typed: bool) -> Code {
        let (operands, primitive) = (&statement.operands[..], operation.primitive());
        let name = format_ident!(
            "{}",
            primitive.map_or_else(|| format!("{operation:?}"), |own| format!("{own:?}")).to_snake_case()
        );
        let module = match self.layout(operands[0]) {
            Layout::Dictionary(_) if primitive != Some(Primitive::Repeat) => quote!(dictionaries::),
            _ if is_typed => quote!(lists::),
            _ => quote!(),
        };
        let first = match primitive {
            Some(Primitive::Repeat) => self.value(operands[0]),
            _ => self.updated(operands, matches!(primitive, Some(Primitive::Append | Primitive::Concat))),
        };
        let argument = |(place, &operand): (usize, &Operand)| match operation {
            Operation::Builtin(function) if !function.parameters[place].updated => self.argument(operand),
            _ if place == 1 && *operation == Operation::Replace => self.argument(operand),
            _ => self.value(operand),
        };
        let count = if primitive == Some(Primitive::Sort) { 1 } else { operands.len() };
        let rest: Vec<_> = operands[..count].iter().enumerate().skip(1).map(argument).collect();
        let call = quote!(rt::#module #name(#first #(, #rest)*));
        if *operation == Operation::Replace { Code::atom(call) } else { self.checked(statement, &call) }
    }

    /// The first operand of an update. A typed list that is still needed goes by reference, and is copied with no clone.
    fn updated(&mut self, operands: &[Operand], adds: bool) -> Code {
        let (list, layout) = (operands[0], self.layout(operands[0]).clone());
        let is_constant = |operand: &Operand| self.program.variables[operand.variable].constant.is_some();
        let is_plain = operands[1..].iter().all(|other| self.is_copy(other.variable) || is_constant(other));
        let is_kept = !list.is_moved && !self.frame.inlined.contains_key(&list.variable)
            || self.program.variables[list.variable].is_borrowed;
        let by_reference = matches!(layout, Layout::List(_)) && is_kept && is_plain;
        let code = if by_reference { self.reference(list) } else { self.value(list) };
        // An item that went into room which a shorter list shares could hold that list, and then never be freed.
        let may_close_cycle = adds && layout.holds(&self.program.structs, &|own| own.is_recursive);
        if may_close_cycle { code.called(&quote!(rt::lists::alone)) } else { code }
    }

    pub(super) fn exchange(&mut self, operands: &[Operand]) -> Code {
        let module = self.layout(operands[0]).is_container().then(|| quote!(lists::));
        let (list, key, item) = (self.lent(operands[0]), self.argument(operands[1]), self.value(operands[2]));
        Code::atom(quote!(rt::#module exchange(#list, #key, #item)))
    }

    fn sort(&mut self, statement: &Statement) -> Code {
        let (list, keys) = (self.value(statement.operands[0]), self.arguments(&statement.operands[1..]));
        let call = if *self.layout(statement.operands[1]) == Layout::Value {
            let site = self.site(statement.site);
            if statement.operation == Operation::SortByColumns {
                quote!(rt::sort_by_columns(#list, &[#(#keys),*], #site))
            } else {
                quote!(rt::sort_by_keys(#list, #(#keys,)* #site))
            }
        } else {
            quote!(rt::sort_by_numbers(#list, #(#keys),*))
        };
        self.checked(statement, &call)
    }

    fn search(&mut self, statement: &Statement) -> Code {
        let [within, value] = [0, 1].map(|place| statement.operands[place]);
        let is_dictionary = matches!(self.layout(within), Layout::Dictionary(_));
        let is_boxed = *self.layout(value) == Layout::Value;
        let (within, value) =
            (self.reference(within), if is_boxed { self.reference(value) } else { self.value(value) });
        let position = match (is_dictionary, is_boxed) {
            (true, _) => return within.dereferenced().dot(&quote!(contains(#value))),
            (_, true) => Code::atom(quote!(rt::lists::position_of_value(#within, #value))),
            _ => Code::atom(quote!(rt::lists::position(#within, #value))),
        };
        if statement.operation.primitive() == Some(Primitive::Contains) {
            position.dot(&quote!(is_some()))
        } else {
            position
        }
    }
}
