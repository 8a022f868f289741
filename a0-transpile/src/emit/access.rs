//! Reading, cloning and moving variables and their parts.

use super::Emitter;
use super::code::{self, Code};
use crate::ir::{Expression, Node, Operation};
use proc_macro2::TokenStream;
use quote::quote;

impl Emitter<'_> {
    /// `expression` before a dot, where Rust takes a value and a reference alike.
    pub(super) fn receiver(&mut self, expression: &Expression) -> Code {
        match &expression.node {
            Node::Read(variable) => {
                let name = self.variable(*variable);
                Code::atom(quote!(#name))
            }
            Node::Apply(Operation::Member(index), operands) => {
                let member = self.structs.get(&operands[0].ty.layout()).members[*index].clone();
                self.receiver(&operands[0]).dot(&quote!(#member))
            }
            Node::Constant(_) => self.value(expression),
            Node::Apply(operation, _) if operation.is_access() => self.borrow(expression),
            _ if expression.is_borrowable() => self.lend(expression),
            _ => self.value(expression),
        }
    }

    /// The value of a variable or of a struct's field.
    pub(super) fn place_value(&mut self, expression: &Expression) -> Code {
        let place = self.receiver(expression);
        if expression.moved || !expression.is_borrowable() { place } else { place.dot(&quote!(clone())) }
    }

    /// The value of a part of a `Value`.
    pub(super) fn part_value(
        &mut self,
        expression: &Expression,
        operation: &Operation,
        operands: &[Expression],
    ) -> Code {
        if !expression.moved {
            return self.part(expression, operation, operands, Self::borrow).dot(&quote!(clone()));
        }
        let base = self.borrow_mutably(&operands[0]);
        let call = match operation {
            Operation::Lookup(key) | Operation::Slot(_, key) => {
                let field = self.constants.field(key);
                return Code::atom(quote!(rt::take_lookup(#base, &#field)));
            }
            Operation::Field(key) => {
                let field = self.constants.field(key);
                quote!(rt::take_field(#base, &#field))
            }
            Operation::At => {
                let index = self.operand(&operands[1]);
                quote!(rt::take_at(#base, #index))
            }
            Operation::Index => {
                let indexes = self.parts(&operands[1..]);
                quote!(rt::take_index(#base, #indexes))
            }
            _ => {
                let path = self.borrow(&operands[1]);
                quote!(rt::stdlib::take(#base, #path))
            }
        };
        self.tried_at(&call, expression.site)
    }

    /// A reference through which a part of `place` can be taken.
    fn borrow_mutably(&mut self, place: &Expression) -> Code {
        let exclusive = |code: &Code| Code::prefix(&quote!(&mut), code);
        let (operation, key, record) = match &place.node {
            _ if place.moved => return exclusive(&self.value(place)),
            Node::Apply(
                operation @ (Operation::Field(key) | Operation::Lookup(key) | Operation::Slot(_, key)),
                operands,
            ) => (operation, key, &operands[0]),
            _ => return exclusive(&self.receiver(place)),
        };
        let (record, field) = (self.borrow_mutably(record), self.constants.field(key));
        let arguments = quote!(#record, &#field, &mut Value::default());
        match operation {
            Operation::Field(_) => self.tried_at(&quote!(rt::field_mut(#arguments)), place.site),
            _ => Code::atom(quote!(rt::lookup_mut(#arguments))),
        }
    }

    /// A reference to a part of the `Value` that `refer` refers to.
    pub(super) fn part(
        &mut self,
        expression: &Expression,
        operation: &Operation,
        operands: &[Expression],
        refer: fn(&mut Self, &Expression) -> Code,
    ) -> Code {
        let base = refer(self, &operands[0]);
        let call = match operation {
            Operation::Field(key) => {
                let field = self.constants.field(key);
                quote!(rt::field(#base, &#field))
            }
            Operation::Index
                if let [_, index] = operands
                    && index.ty.is_float() =>
            {
                let index = self.value(index);
                return Code::atom(quote!(rt::item(#base, #index)));
            }
            Operation::Index => {
                let indexes = self.parts(&operands[1..]);
                quote!(rt::index(#base, #indexes))
            }
            Operation::At => {
                let index = self.operand(&operands[1]);
                quote!(rt::at(#base, #index))
            }
            Operation::Builtin(_) => {
                let path = self.borrow(&operands[1]);
                quote!(rt::stdlib::get(#base, #path))
            }
            _ => return Code::atom(self.sure_part(operation, &base, operands)),
        };
        self.tried_at(&call, expression.site)
    }

    fn sure_part(&mut self, operation: &Operation, base: &Code, operands: &[Expression]) -> TokenStream {
        match operation {
            Operation::Lookup(key) => {
                let field = self.constants.field(key);
                quote!(rt::lookup(#base, &#field))
            }
            Operation::Slot(index, _) => {
                let index = code::count(*index);
                quote!(rt::slot(#base, #index))
            }
            Operation::LookupComputed => {
                let key = self.borrow(&operands[1]);
                quote!(rt::lookup_computed(#base, #key))
            }
            _ => quote!(rt::verdict(#base)),
        }
    }

    /// The pieces of a text or of a path, as a slice.
    pub(super) fn parts(&mut self, operands: &[Expression]) -> TokenStream {
        let parts = operands.iter().map(|operand| {
            if let Some(text) = operand.as_text() {
                return quote!(Part::Text(#text));
            }
            let code = self.operand(operand);
            if operand.ty.is_float() { quote!(Part::Number(#code)) } else { quote!(Part::Value(#code)) }
        });
        quote!(&[#(#parts),*])
    }
}
