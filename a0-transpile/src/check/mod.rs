//! The static checks. One walk finds the errors, the warnings and the uses of extensions.

mod calls;
pub mod headers;
#[cfg(feature = "cli")]
pub mod index;
mod lambdas;
mod literals;
mod misreadings;
mod modules;
mod scope;
mod statements;
mod suggestions;
pub mod system;

pub use suggestions::lacking;

use crate::diagnostic::{Code, Diagnostic};
use crate::source::stack;
use crate::syntax::Span;
use crate::syntax::ast::{NoteKind, Program};
use crate::syntax::links::Interface;
use headers::Declared;
use modules::Reach;
use scope::{Namespace, Scopes};
use std::collections::HashMap;

/// Every static error, in source order. With `portable`, each use of an extension is one.
#[must_use]
pub fn check(program: &Program, portable: bool) -> Vec<Diagnostic> {
    let Checker { errors, extensions, .. } = Checker::run(program);
    reported(errors, if portable { extensions } else { Vec::new() })
}

/// What a module offers, or its errors.
pub fn interface(module: &Program) -> Result<Interface, Vec<Diagnostic>> {
    let Checker { errors, interface, .. } = Checker::run(module);
    if errors.is_empty() { Ok(interface) } else { Err(reported(errors, Vec::new())) }
}

fn reported(mut errors: Vec<Diagnostic>, extensions: Vec<Diagnostic>) -> Vec<Diagnostic> {
    // A program that can be read in two ways has no other mistakes worth reporting.
    if errors.iter().any(|error| error.code == Code::Parse) {
        errors.retain(|error| error.code == Code::Parse);
    } else {
        errors.extend(extensions);
    }
    in_source_order(errors)
}

/// The warnings that need no analysis.
pub fn lints(program: &Program) -> Vec<Diagnostic> {
    Checker::run(program).warnings
}

/// The errors, and those warnings that are not at the place of one.
#[cfg(feature = "cli")]
pub fn findings(program: &Program) -> (Vec<Diagnostic>, Vec<Diagnostic>) {
    let Checker { errors, mut warnings, .. } = Checker::run(program);
    let faulty: std::collections::HashSet<_> = errors.iter().map(|error| error.span).collect();
    warnings.retain(|warning| !faulty.contains(&warning.span));
    (reported(errors, Vec::new()), warnings)
}

pub fn in_source_order(mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    diagnostics.sort_by_key(|diagnostic| (diagnostic.start_line(), diagnostic.start_column()));
    diagnostics
}

#[derive(Default)]
struct Checker<'a> {
    declared: Declared<'a>,
    scopes: Scopes<'a>,
    /// What the parser noted about an operator or a statement.
    notes: HashMap<Span, NoteKind>,
    /// Whether a callback's name is computed, so that any function may be in use.
    has_computed_callback: bool,
    /// What the function or the top-level statement that is being checked reaches so far.
    reach: Reach,
    has_acting_function: bool,
    interface: Interface,
    unused_functions: Vec<Diagnostic>,
    errors: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
    extensions: Vec<Diagnostic>,
    /// What each name means, if an editor asks.
    #[cfg(feature = "cli")]
    index: Option<index::Recorder<'a>>,
}

impl<'a> Checker<'a> {
    fn run(program: &'a Program) -> Self {
        Self::default().over(program)
    }

    fn over(self, program: &'a Program) -> Self {
        let mut checker = self;
        for note in &program.notes {
            match note.kind {
                NoteKind::Extension { what, instead } => checker.extension(note.span, what, instead),
                kind => _ = checker.notes.insert(note.span, kind),
            }
        }
        stack::with_room(|| {
            checker.scopes.open();
            checker.headers(program);
            if program.export().is_some() {
                checker.interface = checker.module(program);
            } else {
                checker.statements(&program.statements, Some(program.span));
            }
            if let Some(name) = checker.declared.truthiness {
                checker.scopes.refer(Namespace::Functions, name);
            }
            #[cfg(feature = "cli")]
            checker.index_headers(program);
            checker.close_scope();
        });
        checker.unused_capabilities();
        if !checker.has_computed_callback {
            checker.warnings.append(&mut checker.unused_functions);
        }
        checker
    }

    fn error(&mut self, code: Code, span: Span, message: impl Into<String>, hint: impl Into<String>) {
        self.errors.push(Diagnostic::new(code, span, message).with_hint(hint));
    }

    fn warn(&mut self, code: Code, span: Span, message: impl Into<String>, hint: impl Into<String>) {
        self.warnings.push(Diagnostic::new(code, span, message).with_hint(hint));
    }

    fn extension(&mut self, span: Span, what: &str, instead: &str) {
        let error = Diagnostic::new(Code::NotPortable, span, format!("{what} is not part of A0 0.5.2"));
        self.extensions.push(error.with_hint(instead));
    }
}
