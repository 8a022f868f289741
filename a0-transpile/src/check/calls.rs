//! Calls of functions and tools.

use super::Checker;
use super::scope::{Namespace, Role};
use super::suggestions::{missing_argument, missing_tool};
use crate::builtins::{self, Function, Kinds, TOOLS};
use crate::diagnostic::{Code, listed, nearest, quoted};
use crate::syntax::Span;
use crate::syntax::ast::{Entry, ExpressionKind, Link, Name, Operator, Record};

/// How far back a stage such as `first.a.b` is searched for a function's name.
const MOST_FIELDS: usize = 8;

enum Callee<'a> {
    /// By the program or one of its modules, with these parameters.
    Declared(&'a [Name]),
    Builtin(&'static Function),
    /// In a module whose `import` is a mistake already.
    Unread,
    Unknown,
}

impl<'a> Checker<'a> {
    /// Checks a call and its arguments. With `is_piped`, a pipe gives one more.
    pub(super) fn call(&mut self, name: &'a Name, arguments: &'a Record, is_piped: bool) {
        let text = name.text.as_str();
        let (parameters, function): (Vec<&str>, _) = match self.callee(text) {
            Callee::Declared(parameters) => {
                (parameters.iter().map(|parameter| parameter.text.as_str()).collect(), None)
            }
            Callee::Builtin(function) => {
                (function.parameters.iter().map(|parameter| parameter.name).collect(), Some(function))
            }
            Callee::Unread => return self.stray_arguments(arguments),
            Callee::Unknown => return self.unknown_function(name, arguments, is_piped),
        };
        self.arguments(text, &parameters, arguments);
        if is_piped {
            self.piped(name, &parameters, arguments);
        }
        if let Some(function) = function {
            if function.extension {
                self.extension(name.span, &quoted(text), "define a function of this name with `fn`");
            }
            self.dotted_key(function, arguments);
            self.misread_literals(text, arguments);
            self.prepared_literals(function, arguments);
            if parameters.contains(&"fn") && (text != "find" || self.find_takes_its_test(arguments)) {
                self.callbacks(arguments);
            }
        }
        for entry in &arguments.entries {
            self.argument(text, function, entry);
        }
    }

    /// Finds a function, and marks it as used.
    fn callee(&mut self, name: &'a str) -> Callee<'a> {
        if let Some(Role::Function(parameters, reach)) = self.scopes.refer(Namespace::Functions, name) {
            self.reach.add(reach);
            return Callee::Declared(parameters);
        }
        match self.qualified(name) {
            Some((Some(module), member)) => {
                module.functions.get(member).map_or(Callee::Unknown, |function| {
                    self.reach.acts |= function.acts;
                    Callee::Declared(&function.parameters)
                })
            }
            Some((None, _)) => Callee::Unread,
            None => builtins::function(name).map_or(Callee::Unknown, Callee::Builtin),
        }
    }

    fn unknown_function(&mut self, Name { text, span }: &'a Name, arguments: &'a Record, is_piped: bool) {
        let mut cuts = text.rmatch_indices('.').take(MOST_FIELDS).map(|(dot, _)| text.split_at(dot));
        if let Some((stage, fields)) = cuts.find(|(stage, _)| {
            is_piped
                && arguments.span.range().is_empty()
                && matches!(self.callee(stage), Callee::Declared(_) | Callee::Builtin(_))
        }) {
            let hint = format!("put the pipe in parentheses: `(… |> {stage}){fields}`");
            self.error(Code::Parse, *span, "`.` cannot follow a stage of a pipe", hint);
        } else {
            let hint = match self.qualified(text) {
                Some((Some(module), member)) => self.for_unexported_function(module, member),
                _ => self.for_function(text, is_piped),
            };
            self.error(
                Code::UnknownFunction,
                *span,
                format!("there is no function {} here", quoted(text)),
                hint,
            );
        }
        self.stray_arguments(arguments);
    }

    /// The arguments of a function that is not known, and so may take a lambda.
    fn stray_arguments(&mut self, arguments: &'a Record) {
        for entry in &arguments.entries {
            match entry.value.as_lambda() {
                Some(lambda) => self.lambda_body(lambda),
                None => self.expression(&entry.value),
            }
        }
    }

    fn piped(&mut self, callee: &Name, parameters: &[&str], arguments: &Record) {
        let Some(piped) = builtins::piped_parameter(parameters).map(|index| parameters[index]) else {
            let message = format!("{} has no parameter for the piped value", quoted(&callee.text));
            return self.error(
                Code::Pipe,
                callee.span,
                message,
                "give the function a parameter, or call it without `|>`",
            );
        };
        for entry in arguments.entries.iter().filter(|entry| entry.is_named(piped)) {
            let message =
                format!("the pipe already gives {} its argument {}", quoted(&callee.text), quoted(piped));
            self.error(
                Code::Pipe,
                entry.span,
                message,
                "remove this argument, or call the function without `|>`",
            );
        }
    }

    /// Warns of `xs | map { … }`, where `|` was meant as a pipe.
    pub(super) fn bar_for_pipe(&mut self, link: &'a Link) {
        if let (Operator::EagerOr, ExpressionKind::Call { name, arguments }) =
            (link.operator, &link.operand.kind)
            && let Callee::Builtin(function) = self.callee(&name.text)
            && function.parameters.iter().any(|parameter| {
                parameter.name == "in" && parameter.accepts.or(Kinds::NULL) != parameter.accepts
            })
            && arguments.entries.iter().all(|entry| entry.name().is_some_and(|key| key.text != "in"))
        {
            let message = format!("{} gets no `in`", quoted(&name.text));
            self.warn(Code::MustFail, link.operand.span, message, "`|` is a logical or; the pipe is `|>`");
        }
    }

    /// Warns of `by: "a.b"`, which is one key, and so most likely `null` for every item.
    fn dotted_key(&mut self, function: &Function, arguments: &Record) {
        let name = if matches!(function.name, "pluck" | "find") { "key" } else { "by" };
        let Some(place) = function.place_of(name) else { return };
        // `unique` ignores a string, which is a warning of its own.
        let takes_string = function.name != "unique";
        let hint = match function.name {
            _ if function.parameters[place].lambda.is_some() => {
                "for a nested field write `by: x => x.a.b`, and for such a name `by: x => x[\"a.b\"]`"
            }
            "pluck" => {
                "for a nested field write `map { fn: x => x.a.b }`, and for such a name `x[\"a.b\"]` there"
            }
            _ => {
                "for a nested field write a test with `fn: x => x.a.b`, and for such a name `x[\"a.b\"]` there"
            }
        };
        for entry in arguments.entries.iter().filter(|entry| takes_string && entry.is_named(name)) {
            if let ExpressionKind::String(key) = &entry.value.kind
                && key.contains('.')
            {
                let message = format!("{} names one field with a dot in its name", quoted(key));
                self.warn(Code::DottedKey, entry.value.span, message, hint);
            }
        }
    }

    /// `find` in A0 0.5.2 has no `fn`, and with a `key` it still ignores that.
    fn find_takes_its_test(&mut self, arguments: &Record) -> bool {
        let is_keyed = arguments.entries.iter().any(|entry| entry.is_named("key"));
        for key in arguments.entries.iter().filter_map(Entry::name).filter(|key| key.text == "fn") {
            if is_keyed {
                self.warn(
                    Code::UnknownArgument,
                    key.span,
                    "`find` ignores `fn` beside `key`",
                    "remove one of them",
                );
            } else {
                self.extension(key.span, "the `fn` of `find`", "use `filter`, and take the first item");
            }
        }
        !is_keyed
    }

    fn callbacks(&mut self, arguments: &'a Record) {
        let may_name = |entry: &&Entry| {
            entry.name().is_none_or(|key| key.text == "fn") && entry.value.as_lambda().is_none()
        };
        for entry in arguments.entries.iter().filter(may_name) {
            let (Some(_), ExpressionKind::String(name)) = (entry.name(), &entry.value.kind) else {
                self.has_computed_callback = true;
                self.reach.any_function = true;
                continue;
            };
            if matches!(self.callee(name), Callee::Builtin(_) | Callee::Unknown) {
                let hint = self.for_callback(name);
                let message = format!("no function {} has been declared here", quoted(name));
                self.error(Code::UnknownFunction, entry.value.span, message, hint);
            }
        }
    }

    pub(super) fn tool(&mut self, with_do: bool, name: &'a Name, arguments: &Record, call: Span) {
        let Name { text, span } = name;
        self.reach.acts = true;
        let (capability, effect) = if let Some(effect) = self.declared.tools.get(text.as_str()) {
            (Some(text.as_str()), *effect)
        } else if let Some(tool) = builtins::tool(text) {
            if tool.extension {
                self.extension(*span, &quoted(text), "use the `fs` tools, `http.get` or `sh.exec`");
            }
            self.arguments(text, tool.arguments, arguments);
            self.misread_literals(text, arguments);
            (tool.capability, tool.effect)
        } else {
            let hint = missing_tool(text).unwrap_or_else(|| self.for_tool(text));
            return self.error(Code::UnknownTool, *span, format!("there is no tool {}", quoted(text)), hint);
        };
        if effect && !with_do {
            let message = format!("{} has effects, and `call?` only reads", quoted(text));
            self.error(Code::CallEffect, call, message, format!("write `do {text} {{ … }}`"));
        }
        if let Some(capability) = capability
            && !self.declared.use_capability(capability)
        {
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
        for Name { text, span } in
            arguments.entries.iter().filter(|entry| entry.value.as_lambda().is_none()).filter_map(Entry::name)
        {
            if parameters.contains(&text.as_str()) {
                continue;
            }
            let hint = match (missing_argument(callee, text), nearest(text, parameters.iter().copied())) {
                (Some(way), _) => way.to_owned(),
                (_, Some(near)) => format!("did you mean `{near}`?"),
                _ => format!("it takes {}", listed(parameters.iter().copied())),
            };
            let message = format!("{} has no argument {}, and ignores it", quoted(callee), quoted(text));
            self.warn(Code::UnknownArgument, *span, message, hint);
        }
    }
}
