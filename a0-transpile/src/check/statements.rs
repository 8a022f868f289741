//! Returns, bindings and variables.

use super::Checker;
use super::modules::Reach;
use super::scope::{Namespace, Role};
use crate::builtins;
use crate::diagnostic::{Code, Diagnostic, quoted};
use crate::syntax::ast::{Expression, ExpressionKind, Name, NoteKind, Statement, StatementKind, Step};
use crate::syntax::{Child, FORMAT_STRING, Span};
use std::collections::HashSet;

impl<'a> Checker<'a> {
    /// Checks a body. A missing `return` is reported at `whole`, or without one at the last statement.
    pub(super) fn statements(&mut self, statements: &'a [Statement], whole: Option<Span>) {
        let is_return = |statement: &Statement| matches!(statement.kind, StatementKind::Return(_));
        for (index, statement) in statements.iter().enumerate() {
            self.statement(statement);
            let Some(next) = statements.get(index + 1) else { break };
            let habit = match self.notes.get(&next.span.before()) {
                Some(NoteKind::Habit(hint)) => Some(*hint),
                _ => None,
            };
            if habit.is_some() && self.errors.last().and_then(Diagnostic::hint) == habit {
                // The name before it has been reported, with this fix.
            } else if is_return(statement) {
                let hint = habit.or_else(|| super::suggestions::after_return(next));
                let message = if hint.is_some() {
                    "the value of this `return` ends here, and the rest is another statement"
                } else {
                    "a statement follows this `return`"
                };
                let hint = hint.unwrap_or(
                    "`return` is the last statement of its block; remove what follows, or move it up",
                );
                self.error(Code::ReturnNotLast, statement.span, message, hint);
            } else if let Some(hint) = habit {
                self.warn(
                    Code::SplitStatement,
                    next.span,
                    "this is a statement of its own, not part of the one before",
                    hint,
                );
            } else if looks_like_early_return(statement) {
                let hint =
                    "a `return` leaves only its own block: write `return if (…) { … } else { the rest }`";
                self.warn(Code::Discarded, statement.span, "the value of this `if` is not used", hint);
            }
        }
        if !statements.iter().any(is_return)
            && let Some(span) = whole.or(statements.last().map(|last| last.span))
        {
            let hint = match statements.last().map(|last| &last.kind) {
                Some(StatementKind::Expression { target, .. }) if target.is_empty() => {
                    "write `return` before the last expression"
                }
                _ => "end it with `return` and a value; `return null` if there is nothing to give",
            };
            let body = if self.scopes.is_top_level() { "the program" } else { "this block" };
            self.error(Code::NoReturn, span, format!("{body} has no `return`"), hint);
        }
    }

    pub(super) fn statement(&mut self, statement: &'a Statement) {
        if let StatementKind::Function { name, parameters, .. } = &statement.kind {
            self.function(name, parameters, statement.span);
            let outer = std::mem::take(&mut self.reach);
            self.child(statement.child());
            let reach = std::mem::replace(&mut self.reach, outer);
            self.has_acting_function |= reach.acts;
            return self.scopes.set_reach(&name.text, reach);
        }
        self.child(statement.child());
        match &statement.kind {
            StatementKind::Let { name, .. } => self.variable(name, statement.span),
            StatementKind::Expression { target, .. } => {
                if let (Some(first), Some(last)) = (target.first(), target.last()) {
                    self.variable(first, first.span.to(last.span));
                }
            }
            StatementKind::Function { .. } | StatementKind::Return(_) => {}
        }
    }

    pub(super) fn variable(&mut self, name: &'a Name, span: Span) {
        self.bind_once(name, Role::Variable, span);
    }

    pub(super) fn bind_once(&mut self, name: &'a Name, role: Role<'a>, span: Span) {
        if let Some(earlier) = self.scopes.find_here(&name.text) {
            let message = format!(
                "{} is already bound in this scope, on line {}",
                quoted(&name.text),
                line(earlier.name)
            );
            self.error(
                Code::DuplicateBinding,
                span,
                message,
                "a name is bound once and never changes; choose another",
            );
        }
        self.bind(name, role);
    }

    pub(super) fn bind(&mut self, name: &'a Name, role: Role<'a>) {
        #[cfg(feature = "cli")]
        self.index_binding(name, role);
        self.scopes.bind(name, role);
    }

    fn function(&mut self, name: &'a Name, parameters: &'a [Name], span: Span) {
        let earlier =
            self.scopes.find(Namespace::Functions, &name.text).or_else(|| self.scopes.find_here(&name.text));
        let clash = match (earlier, builtins::function(&name.text)) {
            (Some(earlier), _) => Some(format!("is already defined, on line {}", line(earlier.name))),
            (None, Some(function)) if !function.extension => {
                Some("is a standard library function".to_owned())
            }
            (None, _) => None,
        };
        if let Some(clash) = clash {
            let message = format!("{} {clash}", quoted(&name.text));
            self.error(Code::DuplicateFunction, span, message, "choose another name for this function");
        }
        let mut seen = HashSet::new();
        for repeated in parameters.iter().filter(|parameter| !seen.insert(&parameter.text)) {
            let message = format!("the parameter {} appears twice", quoted(&repeated.text));
            self.error(Code::DuplicateBinding, span, message, "give each parameter its own name");
        }
        self.bind(name, Role::Function(parameters, Reach::default()));
    }

    pub(super) fn child(&mut self, child: Child<'a>) {
        match child {
            Child::Expression(expression) => self.expression(expression),
            Child::Block(block, names) => {
                self.scopes.open();
                for name in names {
                    self.bind(name, Role::Parameter);
                }
                self.statements(&block.statements, block.statements.is_empty().then_some(block.span));
                self.close_scope();
            }
        }
    }

    pub(super) fn close_scope(&mut self) {
        for binding in self.scopes.close() {
            let Name { text, span } = binding.name;
            let warnings = match binding.role {
                _ if binding.is_used || text.starts_with('_') => continue,
                Role::Parameter => continue,
                Role::Variable | Role::Module(_) => &mut self.warnings,
                Role::Function(..) => &mut self.unused_functions,
            };
            let warning =
                Diagnostic::new(Code::UnusedBinding, *span, format!("{} is never used", quoted(text)));
            warnings.push(warning.with_hint("remove it, or start its name with `_` to keep it"));
        }
    }

    pub(super) fn expression(&mut self, expression: &'a Expression) {
        #[cfg(feature = "cli")]
        self.index_expression(expression);
        let span = expression.span;
        match &expression.kind {
            ExpressionKind::Variable(name) => self.read(name, &[], span),
            ExpressionKind::Access { base, steps } => {
                if let ExpressionKind::Variable(name) = &base.kind {
                    let last_field = steps.iter().map_while(Step::field).last();
                    self.read(name, steps, last_field.map_or(base.span, |field| span.to(field.span)));
                    return expression.children().into_iter().skip(1).for_each(|index| self.child(index));
                }
            }
            ExpressionKind::Call { name, arguments } => return self.call(name, arguments, false),
            ExpressionKind::Pipe { source, stages } => {
                self.expression(source);
                return stages.iter().for_each(|stage| self.call(&stage.name, &stage.arguments, true));
            }
            ExpressionKind::Lambda(lambda) => return self.misplaced_lambda(lambda, span, None),
            ExpressionKind::IfRecord(form) => self.ignored_fields("if", &form.layout),
            ExpressionKind::For(iteration) => self.ignored_fields("for", &iteration.layout),
            ExpressionKind::Filter(iteration) => self.ignored_fields("filter", &iteration.layout),
            ExpressionKind::Loop { iteration, times, test } => {
                return self.repetition(iteration, times.as_deref(), test.as_deref());
            }
            ExpressionKind::Tool { effect, name, arguments } => self.tool(*effect, name, arguments, span),
            ExpressionKind::Evidence { fatal, arguments } => {
                self.reach.acts = true;
                self.arguments(
                    if *fatal { "assert" } else { "check" },
                    &builtins::EVIDENCE_ARGUMENTS,
                    arguments,
                );
            }
            ExpressionKind::Chain { rest, .. } => {
                self.membership(rest[0].operator_span);
                for link in rest {
                    self.bar_for_pipe(link);
                }
            }
            ExpressionKind::InRange(test) => self.membership(test.operator_span),
            _ => {}
        }
        for child in expression.children() {
            self.child(child);
        }
    }

    fn read(&mut self, name: &'a str, steps: &[Step], span: Span) {
        match self.scopes.refer(Namespace::Variables, name) {
            Some(Role::Module(Some(module))) => self.imported_variable(module, name, steps, span),
            Some(_) => {}
            None => {
                let hint = match self.notes.get(&span.after()) {
                    Some(NoteKind::Habit(hint)) if *hint == FORMAT_STRING => (*hint).to_owned(),
                    _ => self.for_variable(name, steps.first().and_then(Step::field)),
                };
                self.error(Code::Unbound, span, format!("there is no variable {} here", quoted(name)), hint);
            }
        }
    }

    fn membership(&mut self, operator: Span) {
        let is_visible = |namespace| self.scopes.find(namespace, "in").is_some();
        if (is_visible(Namespace::Variables) || is_visible(Namespace::Functions))
            && self.notes.get(&operator) == Some(&NoteKind::DoubtfulIn)
        {
            let hint = "add parentheses: `x in (…)` for the operator, or `(in …)` for the name";
            self.error(Code::Parse, operator, "this `in` could be the operator or the name `in`", hint);
        }
    }
}

/// Whether it is an `if` that can only be there for the value that it drops.
fn looks_like_early_return(statement: &Statement) -> bool {
    matches!(&statement.kind, StatementKind::Expression { value, target }
        if target.is_empty() && matches!(value.kind, ExpressionKind::IfBlock { .. }))
        && !may_act(statement.child())
}

fn may_act(node: Child<'_>) -> bool {
    let may_call_back =
        |name: &Name| builtins::function(&name.text).is_none_or(|function| function.place_of("fn").is_some());
    let acts = |expression: &Expression| match &expression.kind {
        ExpressionKind::Tool { .. } | ExpressionKind::Evidence { .. } => true,
        ExpressionKind::Call { name, .. } => may_call_back(name),
        ExpressionKind::Pipe { stages, .. } => stages.iter().any(|stage| may_call_back(&stage.name)),
        _ => false,
    };
    matches!(node, Child::Expression(expression) if acts(expression))
        || node.children().into_iter().any(may_act)
}

fn line(name: &Name) -> u32 {
    name.span.site()[0]
}
