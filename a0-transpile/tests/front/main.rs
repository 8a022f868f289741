//! The front end, through the functions that the command and the macros call.

mod cases;
mod format;
mod hints;
mod limits;
mod misreadings;
mod syntax;

use a0_transpile::__private::{Diagnostic, Source, check, parse};

/// The syntax errors of a source or, if it has none, its static errors.
fn errors(source: impl AsRef<[u8]>, portable: bool) -> Vec<Diagnostic> {
    parse(&Source::decode(source)).map_or_else(|errors| errors, |program| check(&program, portable))
}

/// Each as `CODE LINE:COL`.
fn places(diagnostics: &[Diagnostic]) -> Vec<String> {
    diagnostics
        .iter()
        .map(|each| format!("{} {}:{}", each.code(), each.start_line(), each.start_column()))
        .collect()
}
