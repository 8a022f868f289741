//! Reading, cloning and moving variables and their parts.

use super::Emitter;
use super::code::{self, Code};
use crate::builtins::Kinds;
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
                let member = self.member(&operands[0], *index);
                self.receiver(&operands[0]).dot(&member)
            }
            _ if expression.ty.is_copy()
                || expression.ty.is_boxed() && expression.as_constant().is_some() =>
            {
                self.value(expression)
            }
            Node::Constant(value) if expression.ty.is_typed_list() => {
                self.typed_static(value, &expression.ty)
            }
            Node::Apply(operation, _) if operation.is_access() => self.borrow(expression),
            _ if expression.is_borrowable() => self.lend(expression),
            _ => self.value(expression),
        }
    }

    fn member(&mut self, structure: &Expression, index: usize) -> TokenStream {
        let member = &self.structs.get(&structure.ty.layout()).members[index];
        quote!(#member)
    }

    /// The value of a variable or of a struct's field.
    pub(super) fn place_value(&mut self, expression: &Expression) -> Code {
        let mut root = expression;
        while let Node::Apply(Operation::Member(_), operands) = &root.node {
            root = &operands[0];
        }
        let is_part = matches!(&root.node, Node::Apply(operation, _) if operation.is_access());
        match root.node {
            _ if expression.ty.is_copy() => self.receiver(expression),
            _ if expression.moved && is_part => self.taken(expression),
            _ if expression.moved || !is_part && !root.is_borrowable() => self.receiver(expression),
            Node::Read(_) if expression.ty.is_optional() && self.is_reference(expression) => {
                self.receiver(expression).dot(&quote!(cloned()))
            }
            _ => self.receiver(expression).dot(&quote!(clone())),
        }
    }

    /// Whether it is a variable that holds a reference. That of an option is an `Option<&T>`.
    pub(super) fn is_reference(&self, expression: &Expression) -> bool {
        matches!(expression.node, Node::Read(variable) if self.usage(variable).borrowed)
    }

    /// The value of a part of a list, a record or an option.
    pub(super) fn part_value(
        &mut self,
        expression: &Expression,
        operation: &Operation,
        operands: &[Expression],
    ) -> Code {
        let is_part =
            |base: &Expression| matches!(&base.node, Node::Apply(operation, _) if operation.is_access());
        let call = match operation {
            Operation::Present if expression.ty.is_copy() && !operands[0].ty.kinds.meets(Kinds::NULL) => {
                return self.value(&operands[0]).dot(&quote!(unwrap_or_default()));
            }
            Operation::Present
                if expression.ty.is_copy() || !operands[0].is_borrowable() && !is_part(&operands[0]) =>
            {
                let option = self.value(&operands[0]);
                quote!(rt::sure(#option))
            }
            _ if !expression.moved => {
                let part = self.part(expression, operation, operands, Self::borrow);
                return match (expression.ty.is_optional(), expression.ty.is_copy()) {
                    (false, _) => part.dot(&quote!(clone())),
                    (true, false) => part.dot(&quote!(cloned())),
                    (true, true) if operands[0].ty.item().is_optional() => {
                        part.dot(&quote!(copied().flatten()))
                    }
                    (true, true) => part.dot(&quote!(copied())),
                };
            }
            Operation::Index => {
                let (base, indexes) = (self.borrow_mutably(&operands[0]), self.parts(&operands[1..]));
                quote!(rt::take_index(#base, #indexes))
            }
            Operation::Builtin(_) => {
                let (base, path) = (self.borrow_mutably(&operands[0]), self.borrow(&operands[1]));
                quote!(rt::stdlib::take(#base, #path))
            }
            _ => return self.taken(expression),
        };
        self.tried_at(&call, expression.site)
    }

    /// Moves a part out of the value that holds it, if that is unshared.
    fn taken(&mut self, part: &Expression) -> Code {
        let place = self.reach(part);
        if part.ty.is_optional() {
            place.dot(&quote!(map(rt::take)))
        } else {
            Code::atom(quote!(rt::take(#place)))
        }
    }

    /// A reference through which a part of `place` can be taken.
    fn borrow_mutably(&mut self, place: &Expression) -> Code {
        if place.moved { exclusive(&self.value(place), place) } else { self.reach(place) }
    }

    /// The same for a place itself. Where a level is shared, a temporary gets a clone of its part.
    fn reach(&mut self, place: &Expression) -> Code {
        let Node::Apply(operation, operands) = &place.node else {
            return exclusive(&self.receiver(place), place);
        };
        if let Operation::Member(_) = operation {
            return exclusive(&self.mutable_receiver(place), place);
        }
        let spare = quote!(&mut rt::spare());
        let call = match operation {
            Operation::Element { from_end } => {
                let list = if operands[0].ty.is_optional() {
                    self.reach(&operands[0])
                } else {
                    self.mutable_receiver(&operands[0])
                };
                let index = self.bare(&operands[1]);
                if operands[0].ty.is_optional() {
                    return Code::atom(quote!(rt::inner_item_mut(#list, #index, #spare)));
                }
                let method = if *from_end { quote!(counted_item_mut) } else { quote!(item_mut) };
                return list.dot(&quote!(#method(#index, #spare)));
            }
            Operation::Field(key) | Operation::Lookup(key) | Operation::Slot(_, key) => {
                let (record, field) = (self.borrow_mutably(&operands[0]), self.constants.field(key));
                if !matches!(operation, Operation::Field(_)) {
                    return Code::atom(quote!(rt::lookup_mut(#record, &#field, #spare)));
                }
                quote!(rt::field_mut(#record, &#field, #spare))
            }
            Operation::At => {
                let (base, index) = (self.borrow_mutably(&operands[0]), self.operand(&operands[1]));
                quote!(rt::at_mut(#base, #index, #spare))
            }
            _ => {
                let option = self.borrow_mutably(&operands[0]);
                quote!(rt::sure(#option))
            }
        };
        self.tried_at(&call, place.site)
    }

    fn mutable_receiver(&mut self, place: &Expression) -> Code {
        match &place.node {
            Node::Read(_) => self.receiver(place),
            Node::Apply(Operation::Member(index), operands) => {
                let member = self.member(&operands[0], *index);
                self.mutable_receiver(&operands[0]).dot(&member)
            }
            _ => self.borrow_mutably(place),
        }
    }

    /// A reference to a part of what `refer` refers to.
    pub(super) fn part(
        &mut self,
        expression: &Expression,
        operation: &Operation,
        operands: &[Expression],
        refer: fn(&mut Self, &Expression) -> Code,
    ) -> Code {
        if let Operation::Element { from_end } = operation {
            let is_plain = matches!(
                operands[0].node,
                Node::Constant(_) | Node::Read(_) | Node::Apply(Operation::Member(_), _)
            ) && !operands[0].ty.is_optional();
            let list = if is_plain || !operands[0].ty.is_optional() && !operands[0].is_borrowable() {
                self.receiver(&operands[0])
            } else {
                refer(self, &operands[0])
            };
            let index = self.bare(&operands[1]);
            return list.dot(&if *from_end { quote!(counted_item(#index)) } else { quote!(item(#index)) });
        }
        let base = refer(self, &operands[0]);
        let call = match operation {
            Operation::Present => quote!(rt::sure(#base)),
            Operation::Field(key) => {
                let field = self.constants.field(key);
                quote!(rt::field(#base, &#field))
            }
            Operation::Index
                if let [_, index] = operands
                    && index.ty.is_number() =>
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
            let code = if operand.ty.is_copy() { self.bare(operand) } else { self.borrow(operand) };
            if operand.ty.is_integer() {
                quote!(Part::Integer(#code))
            } else if operand.ty.is_float() {
                quote!(Part::Number(#code))
            } else {
                quote!(Part::Value(#code))
            }
        });
        quote!(&[#(#parts),*])
    }
}

fn exclusive(code: &Code, place: &Expression) -> Code {
    if place.ty.is_optional() { code.dot(&quote!(as_mut())) } else { Code::prefix(&quote!(&mut), code) }
}

/// A reference to the value that `code` gives or names.
pub(super) fn shared(code: &Code, place: &Expression) -> Code {
    if place.ty.is_optional() { code.dot(&quote!(as_ref())) } else { code.referenced() }
}
