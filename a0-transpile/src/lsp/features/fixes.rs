//! Quick fixes, for the hints that say exactly what to write.

use super::diagnostics;
use crate::diagnostic::{Code, Diagnostic};
use crate::lsp::file::File;
use crate::lsp::protocol::{self, CodeAction, CodeActionKind, WorkspaceEdit};
use crate::lsp::workspace::Workspace;
use crate::syntax::Child;
use crate::syntax::ast::{HeaderKind, Statement};
use std::ops::Range;

/// A title, a stretch, and its new text.
type Fix = (String, Range<usize>, String);

pub fn within(workspace: &Workspace, file: &File, range: protocol::Range) -> Vec<CodeAction> {
    if !workspace.client.has_action_literals {
        return Vec::new();
    }
    // A cursor anywhere on a mistake's line will do.
    let lines = range.start.line..=range.end.line;
    let action = |diagnostic: &Diagnostic| {
        let shown = diagnostics::shown(workspace, file, diagnostic);
        let is_near = shown.range.start.line <= *lines.end() && *lines.start() <= shown.range.end.line;
        let (title, stretch, new) = is_near.then(|| fix(file, diagnostic))??;
        let changes = [(file.uri.clone(), vec![file.edit(stretch, new)])].into();
        Some(CodeAction {
            title,
            kind: Some(CodeActionKind::QuickFix),
            diagnostics: Some(vec![shown]),
            is_preferred: workspace.client.has_preferred_actions.then_some(true),
            edit: Some(WorkspaceEdit { changes: Some(changes), ..WorkspaceEdit::default() }),
            ..CodeAction::default()
        })
    };
    let (found, _) = diagnostics::find(workspace, file);
    found.iter().filter(|diagnostic| diagnostic.elsewhere.is_none()).filter_map(action).collect()
}

fn fix(file: &File, diagnostic: &Diagnostic) -> Option<Fix> {
    let (hint, place) = (diagnostic.hint()?, diagnostics::place(file, diagnostic));
    let (start, text) = (place.start, file.text.get(place.clone())?);
    let quoted = hint.split('`').nth(1).unwrap_or_default();
    let write = |stretch, new: &str| (format!("Write `{}`", new.trim()), stretch, new.to_owned());
    Some(match diagnostic.code {
        _ if hint == format!("did you mean `{quoted}`?") => {
            respell(file, diagnostic, quoted.split(' ').next()?)?
        }
        Code::Unbound if matches!(quoted, "true" | "false" | "null") => write(place, quoted),
        Code::UndeclaredCapability => declare(file, quoted.strip_prefix("cap { ")?.strip_suffix(" }")?),
        Code::CallEffect => {
            write(start..start + text.find('?')? + 1, if text.contains("? ") { "do" } else { "do " })
        }
        Code::UnknownFunction
            if hint.starts_with("it is a tool") && !file.text[..start].trim_end().ends_with("|>") =>
        {
            write(place, quoted.strip_suffix(" { … }")?)
        }
        Code::CapabilityValue => write(place, "true"),
        Code::UnusedBinding
            if !file.parsed().program.headers.iter().any(|header| header.span.range().contains(&start)) =>
        {
            write(place, &format!("_{text}"))
        }
        Code::UnusedCapability => ("Remove the capability".into(), capability(file, place)?, String::new()),
        Code::NoReturn if hint.starts_with("write `return`") => {
            write(last_statement(&file.parsed().program.statements, place.end).map(|at| at..at)?, "return ")
        }
        Code::Lex if hint == "remove it" || text == ";" => ("Remove it".into(), place, String::new()),
        Code::Lex if hint.contains("no-break space") => ("Write a plain space".into(), place, " ".into()),
        Code::Lex if diagnostic.message().ends_with(" quote") => {
            let content = text
                .strip_prefix(['\'', '“', '”', '„', '‘', '‚'])?
                .strip_suffix(['\'', '”', '“', '’', '"'])?;
            ("Use double quotes".into(), place, format!("\"{}\"", content.replace('"', "\\\"")))
        }
        Code::Parse if text.starts_with("//") => write(start..start + 2, "#"),
        Code::Parse if quoted.starts_with("as: ") && quoted[4..] == format!("\"{text}\"") => {
            write(place, &quoted[4..])
        }
        _ => return None,
    })
}

/// Replaces the name that the message quotes last.
fn respell(file: &File, diagnostic: &Diagnostic, meant: &str) -> Option<Fix> {
    let place = diagnostics::place(file, diagnostic);
    let (text, mut wrong) = (&file.text[place.clone()], diagnostic.message().rsplit('`').nth(1)?);
    let mut skipped = 0;
    // The hint for an export leaves out the alias.
    for (_, _, alias) in file.parsed().program.imports() {
        let qualifier = format!("{}.", alias.text);
        if text.trim_start_matches('"').starts_with(&qualifier) {
            skipped = text.find('.')? + 1;
            wrong = wrong.strip_prefix(&qualifier).unwrap_or(wrong);
        }
    }
    let start = place.start + skipped + text[skipped..].find(wrong)?;
    Some((format!("Change to `{meant}`"), start..start + wrong.len(), meant.to_owned()))
}

fn declare(file: &File, entry: &str) -> Fix {
    let (program, line_end) = (&file.parsed().program, file.line_end());
    let (at, new) = match program.capabilities().last() {
        Some(last) => (last.span.range().end, format!(", {entry}")),
        None => (program.span.range().start, format!("cap {{ {entry} }}{line_end}")),
    };
    (format!("Declare `{entry}`"), at..at, new)
}

/// An entry of `cap` with one comma, or the whole header if it has no other.
fn capability(file: &File, place: Range<usize>) -> Option<Range<usize>> {
    let header =
        file.parsed().program.headers.iter().find(|header| header.span.range().contains(&place.start))?;
    let HeaderKind::Cap(record) = &header.kind else { return None };
    let entries: Vec<_> = record.entries.iter().map(|entry| entry.span.range()).collect();
    let at = entries.iter().position(|entry| *entry == place)?;
    Some(match (entries[..at].last(), entries.get(at + 1)) {
        (_, Some(next)) => place.start..next.start,
        (Some(previous), None) => previous.end..place.end,
        (None, None) => {
            let Range { start, end } = header.span.range();
            start..file.text.len() - file.text[end..].trim_start().len()
        }
    })
}

/// Where the outermost statement starts that ends at `end`.
fn last_statement(statements: &[Statement], end: usize) -> Option<usize> {
    fn inside(node: Child<'_>, end: usize) -> Option<usize> {
        match node {
            Child::Block(block, _) => last_statement(&block.statements, end),
            Child::Expression(_) => node.children().into_iter().find_map(|child| inside(child, end)),
        }
    }
    let statement = statements.iter().find(|statement| statement.span.range().end >= end)?;
    if statement.span.range().end == end {
        Some(statement.span.range().start)
    } else {
        inside(statement.child(), end)
    }
}
