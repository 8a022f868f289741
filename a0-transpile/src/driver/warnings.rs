//! All the warnings: those of the checks, and those that only the analyses can find.

use crate::check;
use crate::diagnostic::{Code, Diagnostic};
use crate::driver::compile;
use crate::syntax::links::LINES_OF_MAIN;
use crate::syntax::{Span, ast};
use std::collections::HashSet;

/// What is probably wrong with a program that has passed the checks, in source order.
#[must_use]
pub fn warnings(program: &ast::Program) -> Vec<Diagnostic> {
    let mut warnings = check::lints(program);
    let explained: HashSet<_> =
        warnings.iter().filter(|each| each.code == Code::MustFail).map(|each| each.span.site()).collect();
    // A module's warnings show when the module itself is checked.
    let failures = compile::certain_failures(program).into_iter();
    warnings.extend(
        failures
            .filter(|failure| failure.site[0] <= LINES_OF_MAIN && !explained.contains(&failure.site))
            .map(|failure| {
                let span = Span::new(failure.site.map(|number| number as usize), 0..0);
                Diagnostic::new(Code::MustFail, span, failure.message)
                    .with_hint("this raises an error whenever it is reached")
            }),
    );
    check::in_source_order(warnings)
}
