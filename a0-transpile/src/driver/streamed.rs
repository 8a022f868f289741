//! The second form of a program, which `--slurp` runs without the list of all records.

use crate::diagnostic::{Code, Diagnostic};
use crate::emit::options::{Compiled, Options};
use crate::lower::streaming::{self, Obstacle, Reason};
use crate::lower::tree;
use crate::source::stack;
use crate::syntax::{Span, ast};
use crate::{check, lower};

/// Compiles a checked program so that it streams its first input, if it has one and can.
#[must_use]
pub fn compile_streamed(program: &ast::Program, options: &Options) -> Option<Compiled> {
    stack::with_room(|| {
        let (lowered, _) = rewritten(program);
        let options = Options { trace: false, hosted: false, ..options.clone() };
        Some(super::compile::finish(lowered.filter(|_| options.optimise)?, &options))
    })
}

/// A warning for each use that makes `--slurp` hold all the items of a list.
#[must_use]
pub fn slurp_warnings(program: &ast::Program) -> Vec<Diagnostic> {
    let describe = |Obstacle { site, reason }| {
        let (cause, hint) = match reason {
            Reason::NeedsAll => {
                ("needs all its items at once", "filter or reduce them before it, if they are many")
            }
            Reason::NeedsResult => (
                "needs the result of another chain",
                "run that chain first, and pass its result with `--argjson`",
            ),
            Reason::NeedsLaterValue => (
                "needs a value that is computed after another step, and `catch` could tell their order",
                "compute that value before the `try`",
            ),
            Reason::Acts => {
                ("has a tool or evidence in it or before it", "move that after it, or use `--lines`")
            }
        };
        let span = match site {
            [0, ..] => program.statements.last().map_or(program.span, |last| last.span),
            site => Span::of_site(site),
        };
        Diagnostic::new(
            Code::WholeList,
            span,
            format!("`--slurp` builds a list here, since this use {cause}"),
        )
        .with_hint(hint)
    };
    check::in_source_order(stack::with_room(|| rewritten(program).1).into_iter().map(describe).collect())
}

fn rewritten(program: &ast::Program) -> (Option<tree::Program>, Vec<Obstacle>) {
    let mut lowered = lower::lower(program, false);
    if lowered.headers.inputs.is_empty() {
        return (None, Vec::new());
    }
    let (gains, obstacles) = streaming::stream_input(&mut lowered);
    (gains.then_some(lowered), obstacles)
}
