//! The term of a sum, as Rust over the runtime's `Scalar`. Each `?` leaves the sum to the program's own loop.

use super::{Values, local, searched, tested, variable};
use crate::builtins::Kinds;
use crate::ir::{Arithmetic, Comparison, Operation, Variable};
use crate::lower::rust_values::{Read, Step, Total, Use};
use crate::lower::tree::{Expression, Lazy, Node};
use a0_runtime::{Kind, Value};
use heck::ToUpperCamelCase;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

impl Values<'_> {
    /// The function that adds up `list`.
    pub(super) fn total(&self, list: &TokenStream, Total { start, term, numbers }: &Total) -> TokenStream {
        let mut terms = Terms { values: self, variables: numbers.clone() };
        let (item, term) = (local("item", 0), terms.term(term));
        let numbers: Vec<_> = numbers.iter().map(|number| terms.name(*number)).collect();
        quote! {
            move |#(#numbers: ::core::option::Option<::core::primitive::f64>),*| {
                #(let #numbers = a0::Scalar::Float(#numbers?);)*
                #list.total(#start, #[inline(always)] move |#item| {
                    let #item = #term;
                    ::core::option::Option::Some(#item)
                })
            }
        }
    }
}

struct Terms<'a> {
    values: &'a Values<'a>,
    variables: Vec<Variable>,
}

impl Terms<'_> {
    fn name(&mut self, variable: Variable) -> Ident {
        let known = self.variables.iter().position(|known| *known == variable);
        self.variables.extend(known.is_none().then_some(variable));
        local("scalar", known.unwrap_or(self.variables.len() - 1))
    }

    fn term(&mut self, term: &Expression) -> TokenStream {
        let parts: Vec<_> = term.children().into_iter().map(|part| self.term(part)).collect();
        match (&term.node, &parts[..]) {
            (Node::Constant(value), _) => constant(value),
            (Node::Read(variable), _) => {
                let name = self.name(*variable);
                quote!(#name)
            }
            (Node::Block(statements, _), [values @ .., result]) => {
                let patterns = statements.iter().map(|statement| {
                    statement
                        .variable
                        .map(|variable| self.name(variable))
                        .map_or(quote!(_), |name| quote!(#name))
                });
                quote!(({ #(let #patterns = #values;)* #result }))
            }
            (Node::If(_), [condition, then, otherwise]) => {
                quote!((if #condition.is_truthy() { #then } else { #otherwise }))
            }
            (Node::Lazy(operator, _), [first, second]) => {
                let left = local("left", 0);
                let decides = match operator {
                    Lazy::And => quote!(!#left.is_truthy()),
                    Lazy::Or => quote!(#left.is_truthy()),
                    Lazy::Coalesce => quote!(#left.kind() != a0::Kind::Null),
                };
                quote!(({ let #left = #first; if #decides { #left } else { #second } }))
            }
            (Node::Apply(Operation::Rust(reading), _), _) => {
                self.read(&self.values.plan.reads[reading.index])
            }
            (Node::Apply(operation, _), [operand]) => unary(operation, operand),
            (Node::Apply(operation, _), [left, right]) => binary(operation, left, right),
            _ => unreachable!("a total holds only simple terms"),
        }
    }

    fn read(&self, read @ Read { place, what }: &Read) -> TokenStream {
        let (values, item) = (self.values, local("item", 0));
        let known = |known| match values.plan.places[known].way {
            Some((_, Step::Item)) => Some(quote!(#item)),
            _ => values.is_outside_lists(known).then(|| variable(known)),
        };
        let end = values.end(&values.path(*place, &known, &|_| quote!()), read);
        match what {
            Use::Check(_) => expected(&quote!(#end.scalar()), Kind::Record),
            Use::Text(test) => boolean(&tested(&quote!(#end.scalar()), test)),
            Use::Search(text) => boolean(&searched(&end, text)),
            Use::Count => quote!(a0::Scalar::Signed(#end.count())),
            Use::Outline | Use::Value { .. } | Use::Total(_) => quote!(#end.scalar()),
        }
    }
}

fn constant(value: &Value) -> TokenStream {
    match (value.as_bool(), value.as_f64(), value.as_u64().and_then(|whole| u32::try_from(whole).ok())) {
        (Some(holds), ..) => boolean(&quote!(#holds)),
        (.., Some(small)) => quote!(a0::Scalar::Small(#small)),
        (_, Some(float), _) => {
            let bits = float.to_bits();
            quote!(a0::Scalar::Float(::core::primitive::f64::from_bits(#bits)))
        }
        _ => quote!(a0::Scalar::Null),
    }
}

fn boolean(test: &TokenStream) -> TokenStream {
    quote!(a0::Scalar::Boolean(#test))
}

fn expected(operand: &TokenStream, kind: Kind) -> TokenStream {
    let kind = format_ident!("{kind:?}");
    quote!(#operand.of_kind(a0::Kind::#kind)?)
}

fn unary(operation: &Operation, operand: &TokenStream) -> TokenStream {
    match operation {
        Operation::Truthy => boolean(&quote!(#operand.is_truthy())),
        Operation::Not => boolean(&quote!(!#operand.is_truthy())),
        Operation::Expect(expectation) => expected(operand, expectation.kind()),
        Operation::HasKind(kinds) => {
            let named = Kinds::NAMED.iter().filter(|named| named.0 == *kinds);
            let kinds = named.map(|named| format_ident!("{}", named.1.to_upper_camel_case()));
            boolean(&quote!(#(#operand.kind() == a0::Kind::#kinds)*))
        }
        Operation::Verdict => quote!(#operand.verdict()?),
        _ => unreachable!("a total holds only simple terms"),
    }
}

fn binary(operation: &Operation, left: &TokenStream, right: &TokenStream) -> TokenStream {
    let method = match operation {
        Operation::Plus | Operation::Arithmetic(Arithmetic::Add) => quote!(plus),
        Operation::Arithmetic(Arithmetic::Subtract) => quote!(minus),
        Operation::Arithmetic(Arithmetic::Multiply) => quote!(times),
        Operation::Arithmetic(Arithmetic::Divide) => quote!(over),
        Operation::Equal => quote!(equals),
        Operation::Compare(comparison) => {
            let test = match comparison {
                Comparison::Less => quote!(::core::cmp::PartialOrd::lt),
                Comparison::LessOrEqual => quote!(::core::cmp::PartialOrd::le),
                Comparison::Greater => quote!(::core::cmp::PartialOrd::gt),
                Comparison::GreaterOrEqual => quote!(::core::cmp::PartialOrd::ge),
            };
            return quote!(#left.compare(#right, #test, #test)?);
        }
        _ => unreachable!("a total holds only simple terms"),
    };
    quote!(#left.#method(#right)?)
}
