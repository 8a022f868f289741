//! Operators, literals, checks and conversions.

use super::Emitter;
use super::code::{Code, Precedence};
use super::constants;
use crate::builtins::{Kinds, Primitive};
use crate::ir::{Arithmetic, Check, Comparison, Layout, Operand, Operation, Statement, Tool};
use heck::{ToShoutySnakeCase, ToSnakeCase, ToUpperCamelCase};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use std::fmt::Debug;

/// The runtime's name for a variant that the compiler shares with it.
fn variant(value: &impl Debug) -> TokenStream {
    format!("{value:?}").parse().expect("a variant prints as Rust")
}

/// The runtime's function for such a variant.
fn function(value: &impl Debug) -> Ident {
    format_ident!("{}", format!("{value:?}").to_snake_case())
}

impl Emitter<'_> {
    pub(super) fn operation(&mut self, statement: &Statement) -> Code {
        let (operands, result) =
            (&statement.operands[..], &self.program.variables[statement.variable].layout);
        let layout = operands.first().map_or(Layout::Unit, |&first| self.layout(first).clone());
        let is_unboxed =
            operands.iter().all(|&operand| *self.layout(operand) == layout) && layout != Layout::Value;
        match &statement.operation {
            operation if operation.is_projection() => self.projection(statement),
            Operation::Call(callee) => self.call(*callee, operands, statement.site),
            Operation::Rust(reading) => self.reading(*reading, operands, statement.site),
            Operation::Tool(..) | Operation::Evidence { .. } | Operation::Trace(_) => self.effect(statement),
            Operation::Count | Operation::Poll | Operation::Afford | Operation::Raise { .. } => {
                self.budget(statement)
            }
            Operation::Check(check) => self.check(statement, check),
            Operation::Copy => self.value(operands[0]),
            Operation::Drop => self.value(operands[0]).called(&quote!(drop)),
            Operation::Pending => Code::atom(quote!(rt::Pending::default())),
            Operation::Convert => self.conversion(statement, &layout, result),
            Operation::Outline => self.outline(operands[0]),
            Operation::Not => self.value(operands[0]).negated(),
            Operation::Negate if is_unboxed => Code::prefix(&quote!(-), &self.value(operands[0])),
            Operation::Arithmetic(operator) if is_unboxed && layout == *result => {
                self.arithmetic(statement, *operator)
            }
            Operation::Compare(comparison) if is_unboxed => {
                let operator = match comparison {
                    Comparison::Less => quote!(<),
                    Comparison::LessOrEqual => quote!(<=),
                    Comparison::Greater => quote!(>),
                    Comparison::GreaterOrEqual => quote!(>=),
                };
                self.infix(operands, &operator, Precedence::Comparison)
            }
            Operation::Equal if is_unboxed && !layout.is_container() => {
                self.infix(operands, &quote!(==), Precedence::Comparison)
            }
            Operation::Truthy if layout.is_number() => {
                let zero = if layout == Layout::Float { quote!(0.0) } else { quote!(0) };
                Code::binary(&self.value(operands[0]), &quote!(!=), Precedence::Comparison, &Code::atom(zero))
            }
            Operation::Truthy => self.receiver(operands[0]).dot(&quote!(is_truthy())),
            Operation::HasKind(kinds) => self.has_kind(operands[0], *kinds),
            Operation::HasKey(key) if layout != Layout::Value => {
                let record = self.receiver(operands[0]);
                self.structs.has_key(&layout, &record, key)
            }
            Operation::PutIndex if layout.is_container() => self.library(statement),
            Operation::Exchange => self.exchange(operands),
            Operation::List | Operation::Record(_) | Operation::Reshape(_) | Operation::Update(_) => {
                self.construction(statement)
            }
            Operation::Builtin(_)
            | Operation::SortByColumns
            | Operation::Prepend
            | Operation::Replace
            | Operation::Push => self.library(statement),
            _ => self.runtime_call(statement, is_unboxed),
        }
    }

    /// The value of a call that gives a `Result`, which is `Ok` if the statement cannot fail.
    pub(super) fn checked(&mut self, statement: &Statement, call: &TokenStream) -> Code {
        if self.may_fail(statement) {
            self.tried_at(call, statement.site)
        } else {
            Code::atom(quote!(rt::proved(#call.ok())))
        }
    }

    /// The operations that are one function of the runtime.
    fn runtime_call(&mut self, statement: &Statement, is_unboxed: bool) -> Code {
        let (operands, result) =
            (&statement.operands[..], &self.program.variables[statement.variable].layout);
        let arguments = match statement.operation {
            Operation::Concatenate => vec![Code::atom(self.parts(operands))],
            Operation::Plus | Operation::Merge => vec![self.value(operands[0]), self.reference(operands[1])],
            Operation::PutIndex if self.layout(operands[1]).is_number() => {
                operands.iter().map(|&each| self.value(each)).collect()
            }
            Operation::PutIndex => vec![
                self.value(operands[0]),
                Code::atom(self.parts(&operands[1..2])),
                self.value(operands[2]),
            ],
            Operation::Equal if is_unboxed => {
                operands.iter().map(|&side| self.reference(side).referenced()).collect()
            }
            Operation::Length | Operation::CheckPosition => {
                [self.reference(operands[0])].into_iter().chain(self.arguments(&operands[1..])).collect()
            }
            _ => self.arguments(operands),
        };
        let name = match &statement.operation {
            Operation::Equal if is_unboxed => quote!(same),
            Operation::Equal => quote!(equal),
            Operation::Filled => quote!(is_filled),
            Operation::SameKind => quote!(same_kind),
            Operation::IsPosition => quote!(is_position),
            Operation::FirstKey => quote!(first_key),
            Operation::HasKey(key) => {
                let field = self.constants.field(key);
                return Code::atom(quote!(rt::has_field(#(#arguments,)* &#field)));
            }
            Operation::Merge => {
                return operands[2..].iter().fold(
                    Code::atom(quote!(rt::merge(#(#arguments),*))),
                    |merged, &next| {
                        let next = self.reference(next);
                        Code::atom(quote!(rt::merge(#merged, #next)))
                    },
                );
            }
            Operation::Length if statement.is_total => quote!(length),
            Operation::FloorQuotient if *result == Layout::Integer => quote!(whole::floor_quotient),
            Operation::FloorQuotient => quote!(floor_of_quotient),
            Operation::Extreme { is_max } if is_unboxed => {
                let name = if *is_max { quote!(largest) } else { quote!(smallest) };
                return Code::atom(quote!(rt::#name([#(#arguments),*])));
            }
            Operation::Math(Primitive::Absolute) => quote!(absolute),
            Operation::Math(primitive) => {
                let name = function(primitive);
                if *result == Layout::Integer { quote!(whole::#name) } else { quote!(#name) }
            }
            operation => {
                let call = self.fallible_call(
                    operation,
                    &arguments,
                    operands.get(1).is_some_and(|&key| self.layout(key).is_number()),
                );
                return self.checked(statement, &call);
            }
        };
        Code::atom(quote!(rt::#name(#(#arguments),*)))
    }

    /// A call that gives a `Result`, on arguments in the forms that it takes.
    fn fallible_call(&mut self, operation: &Operation, arguments: &[Code], has_number: bool) -> TokenStream {
        let (name, extra) = match operation {
            Operation::Arithmetic(operator) => (function(operator), None),
            Operation::Compare(comparison) => (function(comparison), None),
            Operation::Expect(expected) => {
                (format_ident!("expect"), Some(variant(expected)).map(|own| quote!(Expected::#own)))
            }
            Operation::Fail(fault) => {
                (format_ident!("fail"), Some(variant(fault)).map(|own| quote!(Fault::#own)))
            }
            Operation::Field(key) => {
                (format_ident!("field"), Some(self.constants.field(key)).map(|field| quote!(&#field)))
            }
            Operation::Extreme { is_max } => return quote!(rt::extreme::<#is_max>(&[#(#arguments),*])),
            Operation::Parse(read) => {
                let projection = constants::projection(read, &quote!(Projection));
                return quote!(rt::stdlib::parse_json_with(#(#arguments,)* &#projection));
            }
            Operation::Times => (format_ident!("rounds"), None),
            Operation::Length => (format_ident!("checked_length"), None),
            Operation::PutIndex if has_number => (format_ident!("put_at"), None),
            _ => (function(operation), None),
        };
        let extra = extra.into_iter();
        quote!(rt::#name(#(#arguments),* #(, #extra)*))
    }

    fn check(&mut self, statement: &Statement, check: &Check) -> Code {
        let outlines: Vec<_> = statement.operands.iter().map(|&operand| self.outline(operand)).collect();
        let blamed = match &check.blamed {
            Operation::Builtin(function) => {
                let pass =
                    |(outline, updated): (Code, bool)| if updated { outline } else { outline.referenced() };
                let arguments = outlines
                    .into_iter()
                    .zip(function.parameters.iter().map(|parameter| parameter.updated))
                    .map(pass);
                self.library_call(function, &arguments.collect::<Vec<_>>(), statement.site)
            }
            blamed => {
                self.fallible_call(blamed, &outlines.iter().map(Code::referenced).collect::<Vec<_>>(), false)
            }
        };
        let doubtful =
            statement.operands.iter().zip(&check.accepts).filter(|(_, kinds)| **kinds != Kinds::ANY);
        let is_hopeless = doubtful.clone().any(|(operand, kinds)| !operand.ty.may_be(*kinds));
        let tests: Vec<_> = doubtful
            .filter(|_| !is_hopeless)
            .map(|(&operand, &kinds)| self.has_kind(operand, Kinds::ANY.without(kinds)))
            .collect();
        let Some(is_wrong) =
            tests.into_iter().reduce(|all, next| Code::binary(&all, &quote!(||), Precedence::Or, &next))
        else {
            let refusal = self.tried_at(&blamed, statement.site);
            return Code::statement(quote!(let _ = #refusal;));
        };
        let site = self.site(statement.site);
        let raise = self.raise(&quote!(rt::refusal(#blamed, #site)));
        Code::new(quote!(if #is_wrong { #raise }), Precedence::Braces)
    }

    fn has_kind(&mut self, operand: Operand, kinds: Kinds) -> Code {
        let (is_optional, value) = (self.layout(operand).is_optional(), self.receiver(operand));
        if kinds == Kinds::NULL || is_optional {
            return value.dot(&if is_optional { quote!(is_none()) } else { quote!(is_null()) });
        }
        let named = |kinds: Kinds| {
            let named = Kinds::NAMED.into_iter().filter(move |named| kinds.meets(named.0));
            named.map(|named| format_ident!("{}", named.1.to_upper_camel_case())).collect::<Vec<_>>()
        };
        let (own, others) = (named(kinds), named(Kinds::ANY.without(kinds)));
        let (kind, is_inverse) = (value.dot(&quote!(kind())), others.len() < own.len() && !others.is_empty());
        let test = match if is_inverse { &others[..] } else { &own[..] } {
            [] => Code::atom(quote!(false)),
            [only] => {
                Code::binary(&kind, &quote!(==), Precedence::Comparison, &Code::atom(quote!(Kind::#only)))
            }
            several => Code::atom(quote!(matches!(#kind, #(Kind::#several)|*))),
        };
        if is_inverse { test.negated() } else { test }
    }

    /// A `Value` of the operand's kind, which is empty if that is a list or a record.
    fn outline(&mut self, operand: Operand) -> Code {
        let layout = self.layout(operand).clone();
        if !layout.is_container() {
            let value = self.value(Operand { is_moved: false, ..operand });
            return if layout == Layout::Value { value } else { value.called(&quote!(rt::value)) };
        }
        let is_list = matches!(layout.present(), Layout::List(_))
            || matches!(layout.present(), Layout::Struct(id) if self.program.structs[*id].is_tuple);
        let (kind, value) =
            (if is_list { quote!(Kind::List) } else { quote!(Kind::Record) }, self.reference(operand));
        Code::atom(if layout.is_optional() {
            quote!(rt::outline(#value, #kind))
        } else {
            quote!(rt::outline(Some(#value), #kind))
        })
    }

    fn conversion(&mut self, statement: &Statement, from: &Layout, to: &Layout) -> Code {
        let operand = statement.operands[0];
        let number = if *to.present() == Layout::Float { quote!(rt::float) } else { quote!(rt::integer) };
        match (from, to) {
            _ if from.is_container() => {
                let value = self.reference(operand);
                self.checked(statement, &quote!(rt::boxed(&#value)))
            }
            (_, Layout::Value) => self.value(operand).called(&quote!(rt::value)),
            (Layout::Value, _) => {
                let ty = self.structs.rust_type(to);
                self.reference(operand).called(&quote!(rt::unboxed::<#ty>))
            }
            (Layout::Option(_), _) => self.value(operand).dot(&quote!(map(#number))),
            _ => self.value(operand).called(&number),
        }
    }

    fn arithmetic(&mut self, statement: &Statement, operator: Arithmetic) -> Code {
        let (operands, is_whole) =
            (&statement.operands[..], *self.layout(statement.operands[0]) == Layout::Integer);
        let name = match operator {
            Arithmetic::Add => return self.infix(operands, &quote!(+), Precedence::Sum),
            Arithmetic::Subtract => return self.infix(operands, &quote!(-), Precedence::Sum),
            Arithmetic::Multiply => return self.infix(operands, &quote!(*), Precedence::Product),
            Arithmetic::Divide if statement.is_total => {
                return self.infix(operands, &quote!(/), Precedence::Product);
            }
            Arithmetic::Divide => quote!(divide),
            Arithmetic::Remainder if !statement.is_total => {
                if is_whole {
                    quote!(whole::remainder)
                } else {
                    quote!(remainder)
                }
            }
            Arithmetic::Remainder if !is_whole => quote!(modulo),
            Arithmetic::Remainder if operands.iter().all(|operand| operand.ty.is_position()) => {
                quote!(whole::natural_modulo)
            }
            Arithmetic::Remainder => quote!(whole::modulo),
        };
        let arguments = self.arguments(operands);
        let call = quote!(rt::#name(#(#arguments),*));
        if statement.is_total { Code::atom(call) } else { self.tried_at(&call, statement.site) }
    }

    fn infix(&mut self, operands: &[Operand], operator: &TokenStream, precedence: Precedence) -> Code {
        let is_constant = self.program.variables[operands[1].variable].constant.is_some();
        let left = if is_constant { self.value(operands[0]) } else { self.bare(operands[0]) };
        Code::binary(&left, operator, precedence, &self.bare(operands[1]))
    }

    fn construction(&mut self, statement: &Statement) -> Code {
        let (operands, layout) =
            (&statement.operands[..], &self.program.variables[statement.variable].layout);
        if let Operation::Reshape(keys) = &statement.operation {
            let (old, record) = (self.layout(operands[0]).clone(), self.receiver(operands[0]));
            let members = operands[1..].iter().map(|&member| self.bare(member)).collect();
            return self.structs.reshaped(layout, (&old, &record), keys, members);
        }
        let is_struct = matches!(layout, Layout::Struct(_));
        let values: Vec<_> =
            operands.iter().map(|&each| if is_struct { self.bare(each) } else { self.value(each) }).collect();
        Code::atom(match (&statement.operation, layout) {
            (Operation::List, Layout::Value) => quote!(rt::list([#(#values),*])),
            (Operation::List, Layout::List(_)) => quote!(List::from([#(#values),*])),
            (Operation::Record(keys), Layout::Value) => {
                let keys = self.constants.keys(keys.iter().map(|key| &**key));
                quote!(rt::record(&#keys, [#(#values),*]))
            }
            (Operation::Update(keys), _) => {
                let (fields, base, values) =
                    (keys.iter().map(|key| self.constants.field(key)), &values[0], &values[1..]);
                quote!(rt::update(#base, [#((&#fields, #values)),*]))
            }
            (operation, _) => {
                let keys = if let Operation::Record(keys) = operation { Some(&keys[..]) } else { None };
                let literal = self.structs.literal(layout, keys, values);
                return self.structs.on_heap(layout, literal);
            }
        })
    }

    /// An `assert` or a `check` that the runtime can note as a whole.
    fn claim(&mut self, statement: &Statement) -> Option<Code> {
        let (Operation::Evidence { fatal }, [holds, message, details]) =
            (&statement.operation, &statement.operands[..])
        else {
            return None;
        };
        let variables = &self.program.variables;
        let message =
            variables.text(message.variable).or(variables.is_null(message.variable).then_some(""))?;
        if !variables.is_null(details.variable) || self.frame.uses.contains_key(&statement.variable) {
            return None;
        }
        let (run, site, holds) = (self.run(), self.site(statement.site), self.value(*holds));
        let claim = quote!(rt::Claim { is_fatal: #fatal, message: #message, site: #site });
        Some(self.tried(quote!(#run.claim(#holds, &#claim))))
    }

    fn effect(&mut self, statement: &Statement) -> Code {
        if let Some(claim) = self.claim(statement) {
            return claim;
        }
        let (run, site, arguments) =
            (self.run(), self.site(statement.site), self.arguments(&statement.operands));
        let call = match &statement.operation {
            Operation::Tool(tool, arguments_site) => {
                let (tool, arguments_site) = (tool_path(tool), self.site(*arguments_site));
                let awaited = self.program.headers.is_async.then(|| quote!(.await));
                quote!(#run.call(&#tool, #(#arguments,)* #site, #arguments_site) #awaited)
            }
            Operation::Trace(event) => {
                let trace = self.tried(quote!(#run.trace(#event, #site, #(#arguments),*)));
                return Code::new(quote!(if #run.is_tracing() { #trace; }), Precedence::Braces);
            }
            Operation::Evidence { fatal: true } => quote!(#run.assert(#(#arguments,)* #site)),
            _ => quote!(#run.check(#(#arguments,)* #site)),
        };
        self.tried(call)
    }

    fn budget(&mut self, statement: &Statement) -> Code {
        let pending = statement.operands.first().map(|&pending| self.receiver(pending));
        let call = match statement.operation {
            Operation::Afford => quote!(rt::affordable(())),
            Operation::Raise { counts: false } => return self.tried(quote!(#pending.raise())),
            Operation::Raise { .. } => {
                let (run, site) = (self.run(), self.site(statement.site));
                return self.tried(quote!(#run.settle(&mut #pending, #site)));
            }
            Operation::Count => self.run().into_iter().chain(quote!(.iterate())).collect(),
            _ => self.run().into_iter().chain(quote!(.poll())).collect(),
        };
        self.tried_at(&call, statement.site)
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
