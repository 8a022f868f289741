//! Lambdas, and the few places that take one.

use super::Checker;
use super::scope::Role;
use crate::builtins::Function;
use crate::diagnostic::{Code, listed, quoted};
use crate::syntax::ast::{Entry, Expression, FieldLayout, Iteration, Lambda};
use crate::syntax::{Child, Span};
use std::collections::HashSet;

impl<'a> Checker<'a> {
    /// Checks the value of an argument. `function` is absent if the callee is the program's own.
    pub(super) fn argument(&mut self, callee: &str, function: Option<&Function>, entry: &'a Entry) {
        let Some(lambda) = entry.value.as_lambda() else {
            if function.is_some()
                && callee == "unique"
                && let Some(key) = entry.name().filter(|key| key.text == "by")
            {
                let message = "`unique` ignores a `by` that is no lambda";
                self.warn(Code::UnknownArgument, key.span, message, "write `by: item => item.name`");
            }
            return self.expression(&entry.value);
        };
        let parameters = function.map_or(&[][..], |function| function.parameters).iter();
        let takers = parameters.filter_map(|parameter| Some((parameter.name, parameter.lambda?)));
        if let Some((name, count)) = takers.clone().find(|(name, _)| entry.is_named(name)) {
            return self.lambda(lambda, entry.value.span, callee, name, count);
        }
        let hint = match (function, takers.clone().next()) {
            (None, _) => {
                "functions are not values, so a program's own function takes no lambda; pass data".to_owned()
            }
            (_, None) => format!("{} takes none; `map` the items first", quoted(callee)),
            _ => format!("{} takes one only as {}", quoted(callee), listed(takers.map(|(name, _)| name))),
        };
        self.misplaced_lambda(lambda, entry.value.span, Some(hint));
    }

    pub(super) fn repetition(
        &mut self,
        iteration: &'a Iteration,
        times: Option<&'a Expression>,
        test: Option<&'a Expression>,
    ) {
        self.ignored_fields("loop", &iteration.layout);
        self.expression(&iteration.input);
        if let Some(times) = times {
            self.expression(times);
        }
        if let Some(test) = test
            && let Some(lambda) = test.as_lambda()
        {
            self.lambda(lambda, test.span, "loop", "while", 1);
        }
        self.child(Child::Block(&iteration.body, std::slice::from_ref(&iteration.binding)));
    }

    /// The fields of a keyword form that never run. A lambda among them was surely meant to.
    pub(super) fn ignored_fields(&mut self, keyword: &str, layout: &'a FieldLayout) {
        for entry in &layout.ignored {
            if let Some(lambda) = entry.value.as_lambda() {
                let hint = "of the keyword forms only `loop` takes a lambda, once, as `while`".to_owned();
                self.misplaced_lambda(lambda, entry.value.span, Some(hint));
            } else if let Some(key) = entry.name().filter(|key| keyword == "loop" && key.text == "while") {
                let hint = "write `while: state => test`";
                self.warn(
                    Code::UnknownArgument,
                    key.span,
                    "`loop` ignores a `while` that is no lambda",
                    hint,
                );
            }
        }
    }

    pub(super) fn misplaced_lambda(&mut self, lambda: &'a Lambda, span: Span, hint: Option<String>) {
        let hint = hint.unwrap_or_else(|| {
            "functions are not values: pass it where it is used, as in `map { in: xs, fn: x => … }`, \
             or declare `fn name { x } { return … }`"
                .to_owned()
        });
        self.error(Code::Lambda, span, "a lambda cannot stand here", hint);
        self.lambda_body(lambda);
    }

    fn lambda(&mut self, lambda: &'a Lambda, span: Span, callee: &str, argument: &str, count: usize) {
        if lambda.parameters.len() != count {
            let (number, shape) =
                if count == 1 { ("one parameter", "x") } else { ("two parameters", "(total, x)") };
            let message = format!("the `{argument}` of `{callee}` takes a lambda of {number}");
            let more = match argument {
                "by" => ", which gives an item's key",
                "fn" if lambda.parameters.len() > count => "; `enumerate` gives each item its index",
                _ => "",
            };
            self.error(Code::Lambda, span, message, format!("write `{argument}: {shape} => …`{more}"));
        }
        self.lambda_body(lambda);
    }

    pub(super) fn lambda_body(&mut self, lambda: &'a Lambda) {
        self.scopes.open();
        let mut seen = HashSet::new();
        for parameter in &lambda.parameters {
            if !seen.insert(&parameter.text) {
                let message = format!("the parameter {} appears twice", quoted(&parameter.text));
                self.error(
                    Code::DuplicateBinding,
                    parameter.span,
                    message,
                    "give each parameter its own name",
                );
            }
            self.bind(parameter, Role::Parameter);
        }
        self.expression(&lambda.body);
        self.close_scope();
    }
}
