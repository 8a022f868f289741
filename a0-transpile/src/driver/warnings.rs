//! All the warnings: those of the checks, and those that only the analyses can find.

use crate::analyse::Copying;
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
                Diagnostic::new(Code::MustFail, Span::of_site(failure.site), failure.message)
                    .with_hint("this raises an error whenever it is reached")
            }),
    );
    check::in_source_order(warnings)
}

/// Those warnings that tell of a result which is probably not the one meant. A binary carries them, also those
/// of its modules.
#[must_use]
pub fn run_warnings(program: &ast::Program) -> Vec<Diagnostic> {
    let codes = [Code::UnknownArgument, Code::DottedKey, Code::SplitStatement, Code::Discarded];
    let files = [program].into_iter().chain(program.links.modules.iter().map(|module| &module.program));
    check::in_source_order(files.flat_map(check::lints).filter(|each| codes.contains(&each.code)).collect())
}

/// A warning for each update in a loop that may copy what it updates, and one for the use that causes it.
#[must_use]
pub fn copy_warnings(program: &ast::Program) -> Vec<Diagnostic> {
    let warn = |site: [u32; 4], message: String, hint| {
        (site[0] <= LINES_OF_MAIN)
            .then(|| Diagnostic::new(Code::Copies, Span::of_site(site), message).with_hint(hint))
    };
    let copies = compile::copies(program).into_iter().flat_map(|Copying { update, later }| match later {
        Some(later) => [
            warn(
                update,
                format!(
                    "this update may copy the whole value, which is used again at {}:{}",
                    later[0], later[1]
                ),
                "in a loop, that takes quadratic time",
            ),
            warn(
                later,
                format!("this use keeps the value that is updated at {}:{}", update[0], update[1]),
                "read what you need before the update, or use the updated value",
            ),
        ],
        None => [
            warn(
                update,
                "this update copies the whole value, which the next round uses again".into(),
                "to keep each round's change, make the value a part of the loop's state",
            ),
            None,
        ],
    });
    copies.flatten().collect()
}
