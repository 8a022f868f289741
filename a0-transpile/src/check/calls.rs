//! Calls of functions and tools.

use super::Checker;
use super::scope::{Namespace, Role};
use crate::builtins::{self, TOOLS};
use crate::diagnostic::{Code, listed, nearest, quoted};
use crate::syntax::Span;
use crate::syntax::ast::{ExpressionKind, Name, Record};

impl<'a> Checker<'a> {
    pub(super) fn call(&mut self, name: &'a Name, arguments: &'a Record) {
        let Name { text, span } = name;
        if let Some(Role::Function(parameters)) = self.scopes.refer(Namespace::Functions, text) {
            let parameters: Vec<&str> = parameters.iter().map(|parameter| parameter.text.as_str()).collect();
            return self.arguments(text, &parameters, arguments);
        }
        let Some(function) = builtins::function(text) else {
            let hint = self.for_function(text);
            return self.error(
                Code::UnknownFunction,
                *span,
                format!("there is no function {} here", quoted(text)),
                hint,
            );
        };
        if function.extension {
            self.extension(*span, &quoted(text), "define a function of this name with `fn`");
        }
        let parameters: Vec<&str> = function.parameters.iter().map(|parameter| parameter.name).collect();
        self.arguments(text, &parameters, arguments);
        if parameters.contains(&"fn") {
            self.callbacks(arguments);
        }
    }

    fn callbacks(&mut self, arguments: &'a Record) {
        for entry in
            arguments.entries.iter().filter(|entry| entry.key.as_ref().is_none_or(|key| key.text == "fn"))
        {
            let (Some(_), ExpressionKind::String(name)) = (&entry.key, &entry.value.kind) else {
                self.has_computed_callback = true;
                continue;
            };
            if self.scopes.refer(Namespace::Functions, name).is_none() {
                let hint = self.for_callback(name);
                let message = format!("no function {} has been declared here", quoted(name));
                self.error(Code::UnknownFunction, entry.value.span, message, hint);
            }
        }
    }

    pub(super) fn tool(&mut self, with_do: bool, name: &'a Name, arguments: &Record, call: Span) {
        let Name { text, span } = name;
        let (capability, effect) = if let Some(tool) = builtins::tool(text) {
            self.arguments(text, tool.arguments, arguments);
            (tool.capability, tool.effect)
        } else if let Some(effect) = self.declared.tools.get(text.as_str()) {
            (text.as_str(), *effect)
        } else {
            let hint = self.for_tool(text);
            return self.error(Code::UnknownTool, *span, format!("there is no tool {}", quoted(text)), hint);
        };
        if effect && !with_do {
            let message = format!("{} has effects, and `call?` only reads", quoted(text));
            self.error(Code::CallEffect, call, message, format!("write `do {text} {{ … }}`"));
        }
        if !self.declared.use_capability(capability) {
            let message = format!(
                "{} needs the capability {}, which is not declared",
                quoted(text),
                quoted(capability)
            );
            let hint = format!("add `cap {{ {capability}: true }}` at the top of the program");
            self.error(Code::UndeclaredCapability, *span, message, hint);
        }
    }

    fn for_tool(&self, name: &str) -> String {
        let built_in = TOOLS.iter().map(|tool| tool.name);
        if builtins::function(name).is_some() {
            return format!("it is a function, so call it without `call?` or `do`: `{name} {{ … }}`");
        }
        self.did_you_mean(name, built_in.clone().chain(self.declared.tools.keys().copied())).unwrap_or_else(
            || {
                let declaration = format!("`tools {{ {name}: \"read\" }}`");
                format!(
                    "the built-in tools are {}; declare a Rust host's with {declaration}",
                    listed(built_in)
                )
            },
        )
    }

    /// Warns of each argument that the callee ignores.
    pub(super) fn arguments(&mut self, callee: &str, parameters: &[&str], arguments: &Record) {
        for Name { text, span } in arguments.entries.iter().filter_map(|entry| entry.key.as_ref()) {
            if parameters.contains(&text.as_str()) {
                continue;
            }
            let hint = match nearest(text, parameters.iter().copied()) {
                Some(near) => format!("did you mean `{near}`?"),
                None => format!("it takes {}", listed(parameters.iter().copied())),
            };
            let message = format!("{} has no argument {}, and ignores it", quoted(callee), quoted(text));
            self.warn(Code::UnknownArgument, *span, message, hint);
        }
    }
}
