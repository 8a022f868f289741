//! The text of `a0 eval`, which may leave out its header and its `return`.

use crate::check;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Source;
use crate::source::stack::{self, deeper};
use crate::syntax::Child;
use crate::syntax::LEADING_DOT_HINTS;
use crate::syntax::ast::{
    Expression, ExpressionKind, Header, HeaderKind, Name, Program, Statement, StatementKind,
};
use std::collections::HashSet;

/// The name of the input that needs no header.
pub const IT: &str = "it";

/// What the command line says of a one-liner's inputs.
#[derive(Clone, Debug, Default, Hash)]
pub struct OneLiner {
    /// Those that `--arg` and `--argjson` set.
    pub names: Vec<String>,
    /// Whether a flag or a file gives it a first input.
    pub has_input: bool,
}

impl OneLiner {
    /// Makes a whole program of `program`, and says whether that declared `it`.
    pub fn complete(&self, program: &mut Program) -> bool {
        if let Some(last) = program.statements.last_mut()
            && let StatementKind::Expression { value, target } = &mut last.kind
            && target.is_empty()
        {
            let nothing = Expression { kind: ExpressionKind::Null, span: value.span };
            last.kind = StatementKind::Return(std::mem::replace(value, nothing));
        }
        let is_input = |header: &Header| matches!(header.kind, HeaderKind::Input(_));
        let needs_it = !program.headers.iter().any(is_input)
            && !self.names.iter().any(|name| name == IT)
            && (self.has_input || reads_it(program));
        let span = program.span;
        for text in needs_it.then_some(IT).into_iter().chain(self.names.iter().map(String::as_str)) {
            if !program.headers.iter().any(is_input) {
                program.headers.push(Header { kind: HeaderKind::Input(Vec::new()), span });
            }
            if let Some(Header { kind: HeaderKind::Input(names), .. }) =
                program.headers.iter_mut().find(|header| is_input(header))
                && names.iter().all(|name| name.text != text)
            {
                names.push(Name { text: text.into(), span });
            }
        }
        needs_it
    }

    /// Where `error` is about a path of jq's, such as `.[0]`, gives it a hint with the same path from `it`.
    pub fn explain(error: &mut Diagnostic, source: &Source) {
        let rest = source.text().get(error.span.range().start..).and_then(|rest| rest.strip_prefix('.'));
        let Some(rest) = rest.filter(|_| error.hint().is_some_and(|hint| LEADING_DOT_HINTS.contains(&hint)))
        else {
            return;
        };
        let is_in_path = |next: char| next.is_alphanumeric() || "_.[]-:\"".contains(next);
        let steps = rest.split(|next| !is_in_path(next)).next().unwrap_or(rest).replace(".[", "[");
        let path = |steps: &str| match steps.chars().next() {
            None | Some('[') => format!("{IT}{steps}"),
            Some('"') => format!("{IT}[{steps}]"),
            _ => format!("{IT}.{steps}"),
        };
        let way = match steps.split_once("[]") {
            Some((list, "")) => format!("write `{}`, with `--each` to print each item", path(list)),
            Some((list, item)) => format!("write `{} |> map {{ fn: x => x{item} }}`", path(list)),
            None if steps.contains(':') => {
                format!("write `{IT} |> slice {{ from: 1, to: 3 }}` for a part of it")
            }
            // A key with a space or a symbol in it has ended the path early.
            None if steps.matches('"').count() % 2 == 1 => format!("write `{IT}[\"some key\"]`"),
            None => format!("write `{}`", path(&steps)),
        };
        *error = error.clone().with_hint(format!("the input is `{IT}`: {way}"));
    }
}

/// A lambda or a `let` may have an `it` of its own, so the checks are asked.
fn reads_it(program: &Program) -> bool {
    let errors = check::check(program, false);
    errors.iter().any(|error| error.code == Code::Unbound && error.message().contains("`it`"))
}

/// The statements whose value is dropped and that have no effect. One is often a habit from jq, such as `.a []`.
#[must_use]
pub fn discarded_statements(program: &Program) -> Vec<Diagnostic> {
    stack::with_room(|| {
        let statements = program.all_statements();
        let mut effects = Effects { names: program.imports().map(|(_, _, alias)| &*alias.text).collect() };
        // Each round finds the functions that call one of the round before.
        while statements.iter().filter(|statement| effects.learn(statement)).count() > 0 {}
        let is_idle = |statement: &&&Statement| {
            matches!(&statement.kind, StatementKind::Expression { target, .. } if target.is_empty())
                && !effects.are_in(statement.child())
        };
        let report = |statement: &&Statement| {
            Diagnostic::new(
                Code::Discarded,
                statement.span,
                "this is a statement of its own, and its value is not used",
            )
            .with_hint(
                "`x |> f` passes a value on, `x[i]` takes no space, and `--each` prints a list's items",
            )
        };
        statements.iter().filter(is_idle).map(report).collect()
    })
}

struct Effects<'a> {
    /// The functions that may have one, and the modules.
    names: HashSet<&'a str>,
}

impl<'a> Effects<'a> {
    /// Whether `statement` is a function that is only now known to have an effect.
    fn learn(&mut self, statement: &'a Statement) -> bool {
        matches!(&statement.kind, StatementKind::Function { name, .. }
            if self.are_in(statement.child()) && self.names.insert(&name.text))
    }

    fn are_in(&self, child: Child<'_>) -> bool {
        let names = |name: &str| self.names.contains(name.split('.').next().unwrap_or(name));
        let is_one = matches!(child, Child::Expression(expression) if match &expression.kind {
            ExpressionKind::Tool { .. } | ExpressionKind::Evidence { .. } => true,
            ExpressionKind::Call { name, .. } => names(&name.text),
            ExpressionKind::Pipe { stages, .. } => stages.iter().any(|stage| names(&stage.name.text)),
            // It may name a callback.
            ExpressionKind::String(text) => names(text),
            _ => false,
        });
        is_one || deeper(|| child.children().into_iter().any(|inner| self.are_in(inner)))
    }
}
