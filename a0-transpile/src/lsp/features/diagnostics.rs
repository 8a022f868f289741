//! Errors and warnings.

use crate::check;
use crate::diagnostic::{Code, Diagnostic};
use crate::lsp::file::File;
use crate::lsp::lines::Encoding;
use crate::lsp::protocol::{self, DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag, Position};
use crate::lsp::workspace::Workspace;
use crate::syntax::Span;
use crate::syntax::ast::Program;
use std::ops::Range;

/// All that needs no inference, and the program if it has no errors.
pub fn find(workspace: &Workspace, file: &File) -> (Vec<Diagnostic>, Option<Program>) {
    let draft = file.parsed();
    if !draft.errors.is_empty() {
        return (draft.errors.clone(), None);
    }
    match workspace.link(file, draft.program.clone()) {
        Ok(program) => {
            let (errors, warnings) = check::findings(&program);
            let sound = errors.is_empty().then_some(program);
            (check::in_source_order([errors, warnings].concat()), sound)
        }
        Err(mut errors) => {
            // Without its modules, the rest of the file can still be checked.
            let is_own =
                |error: &Diagnostic| !matches!(error.code, Code::ImportUnsupported | Code::UnknownCapability);
            errors.extend(check::check(&draft.program, false).into_iter().filter(is_own));
            (errors, None)
        }
    }
}

/// Where it shows in `file`.
pub fn place(file: &File, diagnostic: &Diagnostic) -> Range<usize> {
    stretch(file, diagnostic.span_in_main())
}

/// The analyses know only lines and columns.
fn stretch(file: &File, span: Span) -> Range<usize> {
    let text = file.source().text();
    if span.range().end > 0 || text.is_empty() {
        return span.range();
    }
    let offset = |line: u32, column: u32| {
        let position = Position { line: line.saturating_sub(1), character: column.saturating_sub(1) };
        file.lines.offset(text, position, Encoding::Utf32)
    };
    let [line, column, end_line, end_column] = span.site();
    offset(line, column)..offset(end_line, end_column)
}

pub fn shown(workspace: &Workspace, file: &File, diagnostic: &Diagnostic) -> protocol::Diagnostic {
    let mut message = diagnostic.explanation();
    let mut related = None;
    if let Some((module, _)) = &diagnostic.elsewhere {
        related = workspace.imported(file, &module.name).map(|module| {
            let location = module.location(diagnostic.span.range());
            vec![DiagnosticRelatedInformation { location, message: diagnostic.message().into() }]
        });
        message = format!("{}:{}: {message}", module.name, diagnostic.start_line());
    }
    let mut place = place(file, diagnostic);
    // It would underline the whole of every program that is not finished.
    if diagnostic.code == Code::NoReturn && place == file.parsed().program.span.range() {
        place.start =
            place.start.max(file.lines.line(file.lines.number(place.end)).unwrap_or_default().start);
    }
    let is_unused = matches!(diagnostic.code, Code::UnusedBinding | Code::UnusedCapability);
    protocol::Diagnostic {
        range: file.range(place),
        severity: Some(if diagnostic.is_warning() {
            DiagnosticSeverity::Warning
        } else {
            DiagnosticSeverity::Error
        }),
        code: Some(protocol::Code::String(diagnostic.code().into())),
        code_description: None,
        source: Some("a0".into()),
        message: protocol::Message::String(message),
        tags: (is_unused && workspace.client.has_unnecessary_tag).then(|| vec![DiagnosticTag::Unnecessary]),
        related_information: related.filter(|_| workspace.client.has_related_information),
        data: None,
    }
}
