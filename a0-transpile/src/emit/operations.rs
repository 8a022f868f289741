//! Operators, literals and calls of the runtime.

use super::Emitter;
use super::code::{Code, Precedence};
use super::constants;
use crate::analyse::is_safe_divisor;
use crate::builtins::Kinds;
use crate::ir::{Arithmetic, Comparison, Expression, Key, Node, Operation, Site, Tool};
use heck::{ToShoutySnakeCase, ToSnakeCase, ToUpperCamelCase};
use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use std::fmt::Debug;

/// The runtime's name for a variant that the compiler shares with it.
fn variant(value: &impl Debug) -> TokenStream {
    format!("{value:?}").parse().expect("a variant prints as Rust")
}

impl Emitter<'_> {
    pub(super) fn operation(
        &mut self,
        expression: &Expression,
        operation: &Operation,
        operands: &[Expression],
    ) -> Code {
        let site = expression.site;
        match operation {
            Operation::Call(function) => self.call(*function, operands, site),
            Operation::Builtin(function) => self.builtin(function, operands, site),
            Operation::Tool(..) | Operation::Evidence { .. } | Operation::Trace(_) => {
                self.effect(operation, operands, site)
            }
            Operation::Native(native) => self.native(*native, operands, site),
            Operation::Rust(reading) => self.reading(*reading, operands, site),
            Operation::Once(loops) => self.once(*loops, &operands[0]),
            Operation::Some => {
                let inner = self.value(&operands[0]);
                Code::atom(quote!(Some(#inner)))
            }
            Operation::List if !expression.ty.is_boxed() => {
                let items = self.values(operands);
                Code::atom(quote!(List::from([#(#items),*])))
            }
            Operation::HasKind(Kinds::NULL) if operands[0].ty.is_optional() => {
                self.receiver(&operands[0]).dot(&quote!(is_none()))
            }
            Operation::Arithmetic(operator) => self.arithmetic(*operator, operands, site),
            Operation::Negate if operands[0].ty.is_number() => {
                Code::prefix(&quote!(-), &self.value(&operands[0]))
            }
            Operation::Compare(comparison) => self.compare(*comparison, operands, site),
            Operation::Equal | Operation::Truthy => self.test(operation, operands, true),
            Operation::Not => match &operands[0].node {
                Node::Apply(operation @ (Operation::Equal | Operation::Truthy), operands) => {
                    self.test(operation, operands, false)
                }
                Node::Apply(Operation::HasKind(Kinds::NULL), operands) if operands[0].ty.is_optional() => {
                    self.receiver(&operands[0]).dot(&quote!(is_some()))
                }
                Node::Apply(Operation::Compare(comparison), sides)
                    if sides[0].ty.is_copy() && !sides[0].ty.is_float() && sides[1].ty.is_copy() =>
                {
                    let opposite = match comparison {
                        Comparison::Less => Comparison::GreaterOrEqual,
                        Comparison::LessOrEqual => Comparison::Greater,
                        Comparison::Greater => Comparison::LessOrEqual,
                        Comparison::GreaterOrEqual => Comparison::Less,
                    };
                    self.compare(opposite, sides, site)
                }
                _ => Code::prefix(&quote!(!), &self.value(&operands[0])),
            },
            Operation::Both => self.infix(operands, &quote!(&), Precedence::BitAnd),
            Operation::Either => self.infix(operands, &quote!(|), Precedence::BitOr),
            Operation::HasKind(Kinds::NULL) => self.receiver(&operands[0]).dot(&quote!(is_null())),
            Operation::Record(keys) => self.record(expression, keys, operands),
            Operation::Box | Operation::Unbox => self.boxing(expression, &operands[0]),
            // Each may copy a large record, and no loop need come between many of them.
            Operation::Merge | Operation::Update(_) if self.options.polls(&self.analysed.program.headers) => {
                let call = self.sure_call(operation, operands);
                self.tried_at(&quote!(rt::affordable(#call)), site)
            }
            Operation::HasKind(_)
            | Operation::SameKind
            | Operation::Filled
            | Operation::HasKey(_)
            | Operation::InRange { .. }
            | Operation::List
            | Operation::Merge
            | Operation::Update(_) => Code::atom(self.sure_call(operation, operands)),
            _ => {
                let call = self.fallible_call(operation, operands);
                self.tried_at(&call, site)
            }
        }
    }

    fn operands(&mut self, operands: &[Expression]) -> Vec<Code> {
        operands.iter().map(|operand| self.operand(operand)).collect()
    }

    pub(super) fn values(&mut self, operands: &[Expression]) -> Vec<Code> {
        operands.iter().map(|operand| self.value(operand)).collect()
    }

    fn sure_call(&mut self, operation: &Operation, operands: &[Expression]) -> TokenStream {
        match operation {
            Operation::List => {
                let items = self.values(operands);
                quote!(rt::list([#(#items),*]))
            }
            Operation::Merge => {
                let (base, other) = (self.value(&operands[0]), self.borrow(&operands[1]));
                quote!(rt::merge(#base, #other))
            }
            Operation::Update(keys) => {
                let (base, values) = (self.value(&operands[0]), self.values(&operands[1..]));
                let fields = keys.iter().map(|key| self.constants.field(key));
                quote!(rt::update(#base, [#((&#fields, #values)),*]))
            }
            Operation::Filled => {
                let value = self.borrow(&operands[0]);
                quote!(rt::is_filled(#value))
            }
            Operation::HasKey(key) => {
                let (record, field) = (self.borrow(&operands[0]), self.constants.field(key));
                quote!(rt::has_field(#record, &#field))
            }
            Operation::HasKind(kinds) => {
                let name = Kinds::NAMED.iter().find(|named| named.0 == *kinds).map_or("", |named| named.1);
                let (value, kind) =
                    (self.borrow(&operands[0]), format_ident!("{}", name.to_upper_camel_case()));
                quote!(rt::has_kind(#value, Kind::#kind))
            }
            Operation::InRange { inclusive } => {
                let operands = self.operands(operands);
                quote!(rt::in_range(#(#operands,)* #inclusive))
            }
            _ => {
                let operands = self.operands(operands);
                quote!(rt::same_kind(#(#operands),*))
            }
        }
    }

    fn fallible_call(&mut self, operation: &Operation, operands: &[Expression]) -> TokenStream {
        let (name, extra) = match operation {
            Operation::Plus => {
                let (left, right) = (self.value(&operands[0]), self.borrow(&operands[1]));
                return quote!(rt::plus(#left, #right));
            }
            Operation::Concatenate => {
                let parts = self.parts(operands);
                return quote!(rt::concatenate(#parts));
            }
            Operation::PutIndex => {
                let last = operands.len() - 1;
                let base = self.value(&operands[0]);
                let (name, indexes) = match &operands[1..last] {
                    [index] if index.ty.is_number() => {
                        (quote!(put_at), self.value(index).into_token_stream())
                    }
                    indexes => (quote!(put_index), self.parts(indexes)),
                };
                let value = self.value(&operands[last]);
                let check = self
                    .options
                    .polls(&self.analysed.program.headers)
                    .then(|| quote!(.and_then(rt::affordable)));
                return quote!(rt::#name(#base, #indexes, #value) #check);
            }
            Operation::Expect(expected) => {
                let expected = variant(expected);
                (quote!(expect), Some(quote!(Expected::#expected)))
            }
            Operation::Fail(fault) => {
                let fault = variant(fault);
                (quote!(fail), Some(quote!(Fault::#fault)))
            }
            Operation::Parse(read) => {
                let projection = constants::projection(read, &quote!(Projection));
                (quote!(stdlib::parse_json_with), Some(quote!(&#projection)))
            }
            Operation::Negate => (quote!(negate), None),
            Operation::Range if operands[0].ty.is_integer() => (quote!(integers), None),
            Operation::Range => (quote!(range), None),
            Operation::Times => (quote!(rounds), None),
            _ => unreachable!("{operation:?} is emitted elsewhere, or replaced by inference"),
        };
        let (operands, extra) = (self.operands(operands), extra.into_iter());
        quote!(rt::#name(#(#operands),* #(, #extra)*))
    }

    fn effect(&mut self, operation: &Operation, operands: &[Expression], site: Site) -> Code {
        let (run, site) = (self.run(), self.site(site));
        // `run` is borrowed from the start of a method call, so arguments that may need it go first.
        let (mut before, mut arguments) = (TokenStream::new(), Vec::new());
        for operand in operands {
            if operand.is_inert() {
                arguments.push(self.operand(operand));
                continue;
            }
            let name = self.temporary(if operand.ty.is_boolean() { "holds" } else { "arguments" });
            let value = if operand.is_borrowable() { self.lend(operand) } else { self.value(operand) };
            before.extend(quote!(let #name = #value;));
            let name = Code::atom(quote!(#name));
            arguments.push(if operand.ty.is_boolean() || operand.is_borrowable() {
                name
            } else {
                name.referenced()
            });
        }
        let call = match operation {
            Operation::Tool(tool, arguments_site) => {
                let (tool, arguments_site) = (tool_path(tool), self.site(*arguments_site));
                let call = quote!(#run.call(&#tool, #(#arguments,)* #site, #arguments_site));
                if self.options.asynchronous { self.awaited(&call) } else { call }
            }
            Operation::Trace(event) => quote!(#run.trace(#event, #site, #(#arguments),*)),
            Operation::Evidence { fatal: true } => quote!(#run.assert(#(#arguments,)* #site)),
            _ => quote!(#run.check(#(#arguments,)* #site)),
        };
        self.tried(call).after(before)
    }

    fn arithmetic(&mut self, operator: Arithmetic, operands: &[Expression], site: Site) -> Code {
        let floats = operands.iter().all(|operand| operand.ty.is_number());
        let native = match operator {
            _ if !floats => None,
            Arithmetic::Add => Some((quote!(+), Precedence::Sum)),
            Arithmetic::Subtract => Some((quote!(-), Precedence::Sum)),
            Arithmetic::Multiply => Some((quote!(*), Precedence::Product)),
            Arithmetic::Divide => is_safe_divisor(&operands[1]).then(|| (quote!(/), Precedence::Product)),
            Arithmetic::Remainder => None,
        };
        if let Some((operator, precedence)) = native {
            return self.infix(operands, &operator, precedence);
        }
        let arguments = self.operands(operands);
        if floats && is_safe_divisor(&operands[1]) {
            return Code::atom(quote!(rt::modulo(#(#arguments),*)));
        }
        let name = format_ident!("{}", format!("{operator:?}").to_snake_case());
        self.tried_at(&quote!(rt::#name(#(#arguments),*)), site)
    }

    fn compare(&mut self, comparison: Comparison, operands: &[Expression], site: Site) -> Code {
        if !operands.iter().all(|operand| operand.ty.is_copy()) {
            let (name, arguments) =
                (format_ident!("{}", format!("{comparison:?}").to_snake_case()), self.operands(operands));
            return self.tried_at(&quote!(rt::#name(#(#arguments),*)), site);
        }
        let operator = match comparison {
            Comparison::Less => quote!(<),
            Comparison::LessOrEqual => quote!(<=),
            Comparison::Greater => quote!(>),
            Comparison::GreaterOrEqual => quote!(>=),
        };
        self.infix(operands, &operator, Precedence::Comparison)
    }

    /// Equality or truthiness, or their opposite unless `holds`.
    pub(super) fn test(&mut self, operation: &Operation, operands: &[Expression], holds: bool) -> Code {
        let equals = |equal: bool| if equal { quote!(==) } else { quote!(!=) };
        let test = match operation {
            Operation::Equal if operands[0].ty.is_copy() => {
                return self.infix(operands, &equals(holds), Precedence::Comparison);
            }
            Operation::Equal if !operands[0].ty.is_boxed() => {
                self.frame.lints.allow(&["op_ref"]);
                return Code::binary(
                    &self.borrow(&operands[0]),
                    &equals(holds),
                    Precedence::Comparison,
                    &self.borrow(&operands[1]),
                );
            }
            Operation::Equal => {
                let operands = self.operands(operands);
                Code::atom(quote!(rt::equal(#(#operands),*)))
            }
            _ if operands[0].ty.is_number() => {
                return Code::binary(
                    &self.value(&operands[0]),
                    &equals(!holds),
                    Precedence::Comparison,
                    &if operands[0].ty.is_float() {
                        constants::float(0.0)
                    } else {
                        super::literals::whole(0, "")
                    },
                );
            }
            _ => self.receiver(&operands[0]).dot(&quote!(is_truthy())),
        };
        if holds { test } else { Code::prefix(&quote!(!), &test) }
    }

    fn infix(&mut self, operands: &[Expression], operator: &TokenStream, precedence: Precedence) -> Code {
        let left = if operands[1].as_constant().is_some() {
            self.value(&operands[0])
        } else {
            self.bare(&operands[0])
        };
        Code::binary(&left, operator, precedence, &self.bare(&operands[1]))
    }

    fn record(&mut self, expression: &Expression, keys: &[Key], operands: &[Expression]) -> Code {
        let values: Vec<_> = operands.iter().map(|operand| self.bare(operand)).collect();
        if expression.ty.is_boxed() {
            let keys = self.constants.keys(keys.iter().map(|key| &**key));
            return Code::atom(quote!(rt::record(&#keys, [#(#values),*])));
        }
        self.structs.literal(&expression.ty.layout(), values)
    }
}

fn tool_path(tool: &Tool) -> TokenStream {
    match tool {
        Tool::Builtin(tool) => {
            let name = format_ident!("{}", tool.name.to_shouty_snake_case());
            let group = format_ident!("{}", tool.feature.unwrap_or("tools"));
            quote!(rt::#group::#name)
        }
        Tool::Host { name, effect } => {
            let name = &**name;
            quote!(rt::Tool::host(#name, #effect))
        }
    }
}
