//! The body of a function: early returns, and a loop in place of calls of itself that come last.

use super::Emitter;
use super::code::Code;
use crate::ir::{Expression, Function, FunctionId, Node, Operation, Variable};
use crate::source::stack::deeper;
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::BTreeSet;

/// A body, before it is known whether its function returns a `Result`.
pub enum Body {
    Plain(Code),
    /// Statements that give the parameters their next values.
    Again(TokenStream),
    /// All up to the braces of an `if`, what leaves from inside them, and the rest.
    Guarded(TokenStream, Box<[Body; 2]>),
}

impl Body {
    /// One that is not `last` in its block must leave it by a statement.
    pub fn into_tokens(self, is_fallible: bool, in_loop: bool, is_last: bool) -> TokenStream {
        match self {
            Self::Plain(code) => {
                let (before, tail) = code.split();
                let tail = if is_fallible { tail.into_result_body() } else { tail.into_body() };
                if in_loop || !is_last { quote!(#before return #tail;) } else { quote!(#before #tail) }
            }
            Self::Again(statements) if is_last => statements,
            Self::Again(statements) => quote!(#statements continue;),
            Self::Guarded(test, branches) => {
                let [then, rest] = *branches;
                let (then, rest) = (
                    then.into_tokens(is_fallible, in_loop, false),
                    rest.into_tokens(is_fallible, in_loop, is_last),
                );
                quote!(#test { #then } #rest)
            }
        }
    }
}

impl Emitter<'_> {
    /// Whether the function becomes a loop. Only code that guesses does, since the error for too deep a
    /// recursion then has no call to point at. A reference must not point into the round that ends.
    pub(super) fn is_loop(&self, id: FunctionId) -> bool {
        let Function { parameters, body, guesses, .. } = &self.analysed.program.functions[id];
        let is_lent = |variable: Variable| {
            parameters.iter().any(|parameter| parameter.variable == variable) && self.usage(variable).borrowed
        };
        let outlives = |mut argument: &Expression| {
            while let Node::Apply(operation, operands) = &argument.node
                && operation.is_access()
            {
                argument = &operands[0];
            }
            matches!(argument.node, Node::Read(variable) if is_lent(variable))
        };

        let calls = body.tail_calls(id);
        let fits = |arguments: &&[Expression]| {
            parameters.iter().zip(*arguments).all(|(parameter, argument)| {
                !is_lent(parameter.variable) || argument.is_borrowable() && outlives(argument)
            })
        };
        *guesses && !calls.is_empty() && calls.iter().all(fits)
    }

    /// The places of the parameters that a round of that loop changes.
    pub(super) fn changed(&self, id: FunctionId, arguments: &[Expression]) -> Vec<usize> {
        let parameters = &self.analysed.program.functions[id].parameters;
        let is_kept = |place: usize| {
            matches!(arguments[place].node, Node::Read(variable) if variable == parameters[place].variable)
                && (arguments[place].moved
                    || arguments[place].ty.is_copy()
                    || self.usage(parameters[place].variable).borrowed)
        };
        (0..parameters.len()).filter(|&place| !is_kept(place)).collect()
    }

    /// Declares anew the references among those, since one parameter's lifetime need not suit another.
    pub(super) fn changing_references(&mut self, id: FunctionId) -> TokenStream {
        let Function { parameters, body, .. } = &self.analysed.program.functions[id];
        let changed: BTreeSet<_> =
            body.tail_calls(id).into_iter().flat_map(|arguments| self.changed(id, arguments)).collect();
        let mut lent: Vec<_> = changed.into_iter().map(|place| parameters[place].variable).collect();
        lent.retain(|variable| self.usage(*variable).borrowed);
        let names = lent.into_iter().map(|variable| self.variable(variable));
        names.map(|name| quote!(let mut #name = #name;)).collect()
    }

    /// `looped` is the function, if it becomes a loop.
    pub(super) fn body(&mut self, expression: &Expression, looped: Option<FunctionId>) -> Body {
        let (statements, result) = expression.flattened();
        let before: TokenStream = statements.into_iter().map(|statement| self.statement(statement)).collect();
        let goes_on = looped.filter(|&id| !result.tail_calls(id).is_empty());
        match (&result.node, goes_on) {
            (Node::If(parts), _)
                if goes_on.is_some() || matches!(parts[2].node, Node::Block(..) | Node::If(_)) =>
            {
                let (first, condition) = self.value(&parts[0]).split();
                let then = self.scoped(|this| deeper(|| this.body(&parts[1], looped)));
                Body::Guarded(
                    quote!(#before #first if #condition),
                    Box::new([then, deeper(|| self.body(&parts[2], looped))]),
                )
            }
            (Node::Apply(Operation::Call(_), arguments), Some(id)) => {
                let parameters = &self.analysed.program.functions[id].parameters;
                let (names, values): (Vec<_>, Vec<_>) = self
                    .changed(id, arguments)
                    .into_iter()
                    .map(|place| {
                        let variable = parameters[place].variable;
                        let value = if self.usage(variable).borrowed {
                            self.lend(&arguments[place])
                        } else {
                            self.bare(&arguments[place])
                        };
                        (self.variable(variable), value)
                    })
                    .unzip();
                Body::Again(quote!(#before (#(#names,)* nesting,) = (#(#values,)* nesting + 1,);))
            }
            _ => Body::Plain(self.value(result).after(before)),
        }
    }
}
