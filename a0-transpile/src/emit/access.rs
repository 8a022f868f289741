//! Reading, cloning and moving variables and their parts.

use super::Emitter;
use super::code::{Code, Precedence};
use crate::ir::{Layout, Operand, Operation, Statement, Variable};
use proc_macro2::TokenStream;
use quote::quote;

impl Emitter<'_> {
    pub(super) fn layout(&self, operand: Operand) -> &Layout {
        &self.program.variables[operand.variable].layout
    }

    pub(super) fn is_copy(&self, variable: Variable) -> bool {
        self.program.variables[variable].layout.is_copy(&self.program.structs)
    }

    /// Whether it needs a Rust variable. All the builders of one list are a single one.
    pub(super) fn has_value(&self, variable: Variable) -> bool {
        !matches!(self.program.variables[variable].layout, Layout::Unit | Layout::Builder(_))
    }

    /// The operand as it is held: before a dot, Rust takes a value and a reference alike.
    pub(super) fn receiver(&mut self, operand: Operand) -> Code {
        let definition = &self.program.variables[operand.variable];
        match (&definition.constant, &definition.layout) {
            (Some(_), Layout::Value) => self.literal(operand.variable, true),
            (Some(_), _) if self.is_copy(operand.variable) => self.literal(operand.variable, true),
            (Some(_), _) => self.static_reference(operand.variable),
            (_, Layout::Unit) => Code::atom(quote!(())),
            (_, Layout::Builder(_)) => {
                Code::atom(self.frame.builder.iter().map(|(name, _)| quote!(#name)).collect())
            }
            _ => self.frame.inlined.remove(&operand.variable).unwrap_or_else(|| {
                let name = self.variable(operand.variable);
                Code::atom(quote!(#name))
            }),
        }
    }

    /// A value of its own.
    pub(super) fn value(&mut self, operand: Operand) -> Code {
        let definition = &self.program.variables[operand.variable];
        if definition.constant.is_some() {
            return self.literal(operand.variable, true);
        }
        let is_temporary = self.frame.inlined.contains_key(&operand.variable);
        let code = self.receiver(operand);
        match definition.is_borrowed {
            true => cloned(&code, &definition.layout),
            false if operand.is_moved || is_temporary || self.is_copy(operand.variable) => code,
            false => code.dot(&quote!(clone())),
        }
    }

    /// The same where the place has a type, so that a number needs no suffix.
    pub(super) fn bare(&mut self, operand: Operand) -> Code {
        let is_constant = self.program.variables[operand.variable].constant.is_some();
        if is_constant { self.literal(operand.variable, false) } else { self.value(operand) }
    }

    /// A reference that is good until the end of the statement. That of an option is an `Option<&T>`.
    pub(super) fn reference(&mut self, operand: Operand) -> Code {
        let definition = &self.program.variables[operand.variable];
        match &definition.constant {
            Some(value)
                if definition.layout == Layout::Value
                    && (value.is_null() || value.as_list().is_some() || value.as_record().is_some()) =>
            {
                self.static_reference(operand.variable)
            }
            Some(_) if definition.layout == Layout::Value => self.receiver(operand).referenced(),
            _ => self.lasting_reference(operand),
        }
    }

    /// A reference that needs no temporary.
    pub(super) fn lasting_reference(&mut self, operand: Operand) -> Code {
        let definition = &self.program.variables[operand.variable];
        match (&definition.constant, definition.is_borrowed) {
            (Some(_), _) => {
                let reference = self.static_reference(operand.variable);
                if definition.layout.is_optional() { reference.dot(&quote!(as_ref())) } else { reference }
            }
            (None, true) if definition.is_lent => Code::prefix(&quote!(&*), &self.receiver(operand)),
            (None, true) => self.receiver(operand),
            (None, false) => shared(&self.receiver(operand), &definition.layout),
        }
    }

    /// A list that a callee may change for a while.
    pub(super) fn lent(&mut self, operand: Operand) -> Code {
        if self.program.variables[operand.variable].is_lent {
            return self.receiver(operand);
        }
        // The braces make a temporary of a variable, which then need not be `mut`.
        let value = self.value(operand).into_body();
        Code::prefix(&quote!(&mut), &Code::atom(quote!({ #value })))
    }

    /// What is `Copy` by value, and anything else by reference.
    pub(super) fn argument(&mut self, operand: Operand) -> Code {
        if self.is_copy(operand.variable) { self.value(operand) } else { self.reference(operand) }
    }

    pub(super) fn arguments(&mut self, operands: &[Operand]) -> Vec<Code> {
        operands.iter().map(|&operand| self.argument(operand)).collect()
    }

    /// Whether a projection is a plain move in Rust, which needs no `mut`.
    pub(super) fn is_free_move(&self, statement: &Statement) -> bool {
        let is_whole = matches!(statement.operation, Operation::Present | Operation::Some);
        let is_inline = matches!(self.layout(statement.operands[0]), Layout::Struct(id) if !self.program.structs[*id].is_shared);
        statement.operands[0].is_moved && (is_whole || is_inline)
    }

    /// A part of the first operand: a reference, a copy, a clone, or the part itself.
    pub(super) fn projection(&mut self, statement: &Statement) -> Code {
        let (base, result) = (statement.operands[0], &self.program.variables[statement.variable]);
        let is_copy = self.is_copy(statement.variable);
        match &statement.operation {
            Operation::Present | Operation::Some => {
                let inner = if result.is_borrowed { self.lasting_reference(base) } else { self.value(base) };
                return inner.called(&if statement.operation == Operation::Some {
                    quote!(Some)
                } else {
                    quote!(rt::proved)
                });
            }
            Operation::Member(place) => return self.member(statement, *place),
            Operation::At
                if result.layout.present() == &Layout::Word && *self.layout(base) == Layout::Value =>
            {
                let arguments = self.arguments(&statement.operands);
                return Code::atom(quote!(rt::character_at(#(#arguments),*)));
            }
            _ if base.is_moved => return self.taken(statement),
            _ => {}
        }
        let (reference, is_option) = self.part(statement);
        let holds_option = self.layout(base).item().is_some_and(Layout::is_optional)
            && statement.operation != Operation::KeyAt;
        let reference = match (holds_option, is_option) {
            (false, _) => reference,
            (true, true) => reference.dot(&quote!(and_then(Option::as_ref))),
            (true, false) => reference.dot(&quote!(as_ref())),
        };
        match (is_copy, result.layout.is_optional()) {
            (true, true) => reference.dot(&quote!(copied())),
            (true, false) => Code::prefix(&quote!(*), &reference),
            _ if result.is_borrowed => reference,
            _ => cloned(&reference, &result.layout),
        }
    }

    fn member(&mut self, statement: &Statement, place: usize) -> Code {
        let (base, result) = (statement.operands[0], &self.program.variables[statement.variable]);
        let (name, record) = (self.structs.member(&self.layout(base).clone(), place), self.receiver(base));
        let member = record.dot(&quote!(#name));
        match (result.is_borrowed, base.is_moved) {
            (true, _) => shared(&member, &result.layout),
            _ if self.is_copy(statement.variable) || self.is_free_move(statement) => member,
            (_, false) => member.dot(&quote!(clone())),
            (_, true) => Code::new(
                quote!(match Shared::unshared(&mut #record) { Some(own) => rt::take(&mut own.#name), None => #member.clone() }),
                Precedence::Braces,
            ),
        }
    }

    /// A reference to the part, and whether that is in an option, because the part may be missing.
    fn part(&mut self, statement: &Statement) -> (Code, bool) {
        let (base, key) = (statement.operands[0], statement.operands.get(1).copied());
        if *self.layout(base) == Layout::Value {
            return (self.part_of_value(statement), false);
        }
        let is_integer = key.is_some_and(|key| *self.layout(key) == Layout::Integer);
        let is_natural = key.is_some_and(|key| key.ty.is_position());
        let (base, key) = (self.receiver(base), key.map(|key| self.argument(key)));
        match statement.operation {
            Operation::Element => (base.dot(&quote!(item(#key))).called(&quote!(rt::proved)), false),
            Operation::KeyAt => (base.dot(&quote!(key_at(#key))), false),
            Operation::ValueAt => (base.dot(&quote!(value_at(#key))), false),
            Operation::LookupComputed => (base.dot(&quote!(get(#key))), true),
            Operation::At if is_integer && !is_natural => (base.dot(&quote!(counted_item(#key))), true),
            _ if is_integer => (base.dot(&quote!(item(#key))), true),
            Operation::Index => (base.dot(&quote!(item_in_path(#key))), true),
            _ => (self.checked(statement, &base.dot(&quote!(at(#key))).into_body()), true),
        }
    }

    fn part_of_value(&mut self, statement: &Statement) -> Code {
        let base = self.lasting_reference(statement.operands[0]);
        let name = match &statement.operation {
            Operation::Field(key) | Operation::Lookup(key) | Operation::Arm(key) => {
                let field = self.constants.field(key);
                let is_sure = !matches!(statement.operation, Operation::Field(_));
                return if is_sure {
                    Code::atom(quote!(rt::lookup(#base, &#field)))
                } else {
                    self.checked(statement, &quote!(rt::field(#base, &#field)))
                };
            }
            Operation::Index if !self.layout(statement.operands[1]).is_number() => {
                let indexes = self.parts(&statement.operands[1..]);
                return self.checked(statement, &quote!(rt::index(#base, #indexes)));
            }
            Operation::Index | Operation::Element => quote!(item),
            Operation::LookupComputed => quote!(lookup_computed),
            Operation::KeyAt => quote!(key_at),
            Operation::ValueAt => quote!(value_at),
            Operation::Verdict => quote!(verdict),
            operation => {
                let (name, key) = (
                    if *operation == Operation::At { quote!(at) } else { quote!(stdlib::get) },
                    self.argument(statement.operands[1]),
                );
                return self.checked(statement, &quote!(rt::#name(#base, #key)));
            }
        };
        let rest = self.arguments(&statement.operands[1..]);
        Code::atom(quote!(rt::#name(#base #(, #rest)*)))
    }

    /// Moves a part out of the value that holds it if that is unshared, and otherwise clones it.
    fn taken(&mut self, statement: &Statement) -> Code {
        let (layout, base) =
            (self.layout(statement.operands[0]).clone(), self.receiver(statement.operands[0]));
        if let Operation::Field(key) | Operation::Lookup(key) | Operation::Arm(key) = &statement.operation {
            let field = self.constants.field(key);
            return Code::atom(quote!(rt::take_field(&mut #base, &#field)));
        }
        if statement.operation == Operation::Index && layout == Layout::Value {
            let indexes = self.parts(&statement.operands[1..]);
            return self.checked(statement, &quote!(rt::take_index(&mut #base, #indexes)));
        }
        let key = self.argument(statement.operands[1]);
        let taken = match (&statement.operation, &layout) {
            (Operation::Builtin(_), _) => {
                return self.checked(statement, &quote!(rt::stdlib::take(&mut #base, #key)));
            }
            (_, Layout::Value) => return Code::atom(quote!(rt::take_at(&mut #base, #key))),
            (Operation::Index, _) => base.dot(&quote!(take_in_path(#key))),
            _ => base.dot(&quote!(take(#key))),
        };
        if layout.item().is_some_and(Layout::is_optional) { taken.dot(&quote!(flatten())) } else { taken }
    }

    /// The pieces of a text or of a path, as a slice.
    pub(super) fn parts(&mut self, operands: &[Operand]) -> TokenStream {
        let parts = operands.iter().map(|&operand| {
            if let Some(text) = self.program.variables.text(operand.variable) {
                return quote!(Part::Text(#text));
            }
            let variant = match self.layout(operand) {
                Layout::Integer => quote!(Integer),
                Layout::Float => quote!(Number),
                _ => quote!(Value),
            };
            let code = self.argument(operand);
            quote!(Part::#variant(#code))
        });
        quote!(&[#(#parts),*])
    }
}

/// A reference to the value that `code` gives or names.
fn shared(code: &Code, layout: &Layout) -> Code {
    if layout.is_optional() { code.dot(&quote!(as_ref())) } else { code.referenced() }
}

fn cloned(reference: &Code, layout: &Layout) -> Code {
    if layout.is_optional() {
        reference.dot(&quote!(cloned()))
    } else {
        reference.dereferenced().dot(&quote!(clone()))
    }
}
