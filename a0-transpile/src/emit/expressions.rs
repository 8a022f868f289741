//! Expressions, by value and by reference.

use super::Emitter;
use super::access::shared;
use super::code::{Code, Precedence};
use crate::ir::{Expression, Lazy, Node, Operation, Statement, Try};
use crate::source::stack::deeper;

use proc_macro2::TokenStream;
use quote::quote;

impl Emitter<'_> {
    /// The value of `expression`, owned.
    pub(super) fn value(&mut self, expression: &Expression) -> Code {
        deeper(|| match &expression.node {
            Node::Constant(value) => self.literal(value, &expression.ty),
            Node::Read(_) | Node::Apply(Operation::Member(_), _) => self.place_value(expression),
            Node::Block(..) => {
                let (statements, result) = expression.flattened();
                let statements = statements.into_iter().map(|statement| self.statement(statement)).collect();
                self.value(result).after(statements)
            }
            Node::If(parts) => self.branches(parts, Self::value),
            Node::Lazy(Lazy::Coalesce, sides) => self.coalesce(sides, Self::value),
            Node::Lazy(Lazy::Fallback, sides) => self.fallback(sides),
            Node::Lazy(operator, sides) => {
                let (operator, precedence) = if *operator == Lazy::And {
                    (quote!(&&), Precedence::And)
                } else {
                    (quote!(||), Precedence::Or)
                };
                Code::binary(&self.value(&sides[0]), &operator, precedence, &self.value(&sides[1]))
            }
            Node::Try(attempt) => self.attempt(attempt),
            Node::Pipeline(pipeline) => self.pipeline(pipeline, &expression.ty),
            Node::Apply(operation, operands) if operation.is_access() => {
                self.part_value(expression, operation, operands)
            }
            Node::Apply(operation, operands) => self.operation(expression, operation, operands),
        })
    }

    /// The same where the place has a type, so that a number needs no suffix.
    pub(super) fn bare(&mut self, expression: &Expression) -> Code {
        match expression
            .as_constant()
            .and_then(a0_runtime::Value::as_i64)
            .filter(|_| expression.ty.is_integer())
        {
            Some(number) => super::literals::whole(number, ""),
            None => self.value(expression),
        }
    }

    /// A reference to the value of `expression`, good until the end of the statement.
    pub(super) fn borrow(&mut self, expression: &Expression) -> Code {
        match &expression.node {
            Node::Constant(value)
                if expression.ty.is_boxed()
                    && value.as_list().is_none()
                    && value.as_record().is_none()
                    && !value.is_null() =>
            {
                self.value(expression).referenced()
            }
            Node::Apply(operation, operands)
                if operation.is_access() && !matches!(operation, Operation::Member(_)) =>
            {
                self.part(expression, operation, operands, Self::borrow)
            }
            _ if expression.is_borrowable() => self.lend(expression),
            Node::Apply(Operation::Member(_), _) => shared(&self.receiver(expression), expression),
            _ => shared(&self.value(expression), expression),
        }
    }

    /// A reference that needs no temporary, for an expression that is borrowable.
    pub(super) fn lend(&mut self, expression: &Expression) -> Code {
        deeper(|| match &expression.node {
            Node::Constant(value) if expression.ty.is_boxed() => self.constants.reference(value),
            Node::Constant(value) => self.typed_static(value, &expression.ty),
            Node::Read(variable) if self.usage(*variable).borrowed => self.receiver(expression),
            Node::Read(_) | Node::Apply(Operation::Member(_), _) => {
                shared(&self.receiver(expression), expression)
            }
            Node::Apply(operation, operands) => self.part(expression, operation, operands, Self::lend),
            Node::If(parts) => self.branches(parts, Self::lend),
            Node::Lazy(_, sides) => self.coalesce(sides, Self::lend),
            Node::Block(..) | Node::Try(_) | Node::Pipeline(_) => unreachable!("these are not borrowable"),
        })
    }

    /// What is `Copy` by value, and anything else by reference.
    pub(super) fn operand(&mut self, expression: &Expression) -> Code {
        if expression.ty.is_copy() { self.value(expression) } else { self.borrow(expression) }
    }

    pub(super) fn statement(&mut self, Statement { variable, value }: &Statement) -> TokenStream {
        let Some(variable) = *variable else { return self.discard(value) };
        self.constants.title =
            value.as_constant().map(|_| self.analysed.program.variables.name(variable).clone());
        let emit = if self.usage(variable).borrowed { Self::lend } else { Self::bare };
        let code = self.scoped(|this| emit(this, value));
        self.constants.title = None;
        let pattern = self.pattern(variable);
        let ty = annotation(value);
        quote!(let #pattern #ty = #code;)
    }

    /// A statement that runs `value` for its effects.
    pub(super) fn discard(&mut self, value: &Expression) -> TokenStream {
        if value.moved {
            let value = self.value(value);
            return quote!(drop(#value););
        }
        let (before, code) = if value.is_borrowable() { self.lend(value) } else { self.value(value) }.split();
        let acts = matches!(
            value.node,
            Node::Apply(
                Operation::Trace(_)
                    | Operation::Expect(_)
                    | Operation::Rust(_)
                    | Operation::Tool(..)
                    | Operation::Evidence { .. },
                _
            )
        );
        let statement = if acts { quote!(#code;) } else { quote!(let _ = #code;) };
        match &value.node {
            Node::Apply(Operation::Trace(_), _) => quote!(if run.is_tracing() { #before #statement }),
            _ if before.is_empty() => statement,
            _ => quote!({ #before #statement }),
        }
    }

    fn branches(
        &mut self,
        [condition, then, otherwise]: &[Expression; 3],
        emit: fn(&mut Self, &Expression) -> Code,
    ) -> Code {
        // `if !a { b } else { c }` reads better the other way round.
        let (mut condition, mut then, mut otherwise) = (condition, then, otherwise);
        if let Node::Apply(Operation::Not, operands) = &condition.node {
            (condition, then, otherwise) = (&operands[0], otherwise, then);
        }
        let (before, condition) = match &condition.node {
            Node::Apply(Operation::Truthy, operands) if operands[0].ty.is_number() => {
                (then, otherwise) = (otherwise, then);
                self.test(&Operation::Truthy, operands, false)
            }
            _ => self.value(condition),
        }
        .split();
        let then = self.scoped(|this| emit(this, then)).into_body();
        let (is_chain, otherwise) =
            (matches!(otherwise.flattened().1.node, Node::If(_)), self.scoped(|this| emit(this, otherwise)));
        let otherwise = if is_chain && !otherwise.has_statements() {
            quote!(#otherwise)
        } else {
            let body = otherwise.into_body();
            quote!({ #body })
        };
        Code::new(quote!(if #condition { #then } else #otherwise), Precedence::Braces).after(before)
    }

    fn coalesce(
        &mut self,
        [value, default]: &[Expression; 2],
        emit: fn(&mut Self, &Expression) -> Code,
    ) -> Code {
        let (is_option, is_copy) = (value.ty.is_optional(), value.ty.is_copy());
        let (value, is_constant, default) =
            (emit(self, value), default.as_constant().is_some(), emit(self, default));
        if is_constant && is_copy {
            return value.dot(&quote!(unwrap_or(#default)));
        }
        if is_constant && !is_option {
            return Code::atom(quote!(rt::coalesce(#value, #default)));
        }
        let present = self.temporary("present");
        self.frame.lints.allow(&["manual_unwrap_or", "manual_unwrap_or_default", "single_match_else"]);
        self.frame.lints.allow_if(value.has_statements(), "blocks_in_conditions");
        let value = if is_option { quote!(#value) } else { quote!(rt::present(#value)) };
        Code::new(quote!(match #value { Some(#present) => #present, None => #default }), Precedence::Braces)
    }

    fn fallback(&mut self, [guessed, exact]: &[Expression; 2]) -> Code {
        let was_guessing = std::mem::replace(&mut self.frame.guesses, true);
        let allowed = self.options.hosted.then(|| self.run()).map(|run| quote!(#run.may_guess()?;));
        let guessed = self.scoped(|this| this.value(guessed)).after(quote!(#allowed));
        self.frame.guesses = was_guessing;
        let exact = self.scoped(|this| this.value(exact));
        let [guessed, exact] = [guessed, exact].map(|side| {
            if side.has_statements() {
                let body = side.into_result_body();
                quote!({ #body })
            } else {
                side.into_result_body()
            }
        });
        self.frame.lints.allow(&["redundant_closure"]);
        self.tried(quote!(rt::guess(|| #guessed).or_exactly(|| #exact)))
    }

    fn attempt(&mut self, attempt: &Try) -> Code {
        let awaits = self.frame.awaits;
        let body = self.value(&attempt.body).into_result_body();
        let outcome = if self.frame.awaits == awaits {
            quote!(rt::attempt(|| { #body }))
        } else {
            quote!(rt::later(async { #body }).await)
        };
        let (value, error, run) = (self.temporary("value"), self.temporary("error"), self.run());
        // A guess from before the `try` may have moved into its body.
        let catchable =
            if self.frame.guesses { quote!(rt::unless_misguess(#error)?) } else { quote!(#error) };
        let caught = self.tried(quote!(#run.catch(#catchable)));
        let pattern = self.pattern(attempt.error);
        let handler = self.value(&attempt.handler);
        let handler = if !self.usage(attempt.error).read {
            handler.after(quote!(#caught;))
        } else if handler.is_name(&self.variable(attempt.error)) {
            caught
        } else {
            handler.after(quote!(let #pattern = #caught;))
        };
        let handler = handler.into_body();
        let code = quote! {
            match #outcome {
                Ok(#value) => #value,
                Err(#error) => { #handler }
            }
        };
        Code::new(code, Precedence::Braces)
    }
}

/// Without the type, rustc keeps every later use of a number's literal undecided.
pub(super) fn annotation(value: &Expression) -> Option<TokenStream> {
    value.ty.is_number().then(|| if value.ty.is_float() { quote!(: f64) } else { quote!(: i64) })
}
