//! The outline: what the headers name, the top level's variables, and each function with its own.

use super::hover::braced;
use crate::lsp::file::File;
use crate::lsp::protocol::{DocumentSymbol, SymbolKind};
use crate::syntax::Span;
use crate::syntax::ast::{HeaderKind, Name, Statement, StatementKind};
use serde_json::{Value, json};

pub fn outline(file: &File) -> Vec<DocumentSymbol> {
    let (program, mut symbols) = (&file.draft().program, Vec::new());
    for header in &program.headers {
        match &header.kind {
            HeaderKind::Import { path, alias } => {
                symbols.extend(symbol(file, alias, header.span, SymbolKind::Module, Some(path.text.clone())));
            }
            HeaderKind::Input(names) => {
                let input =
                    |name: &Name| symbol(file, name, name.span, SymbolKind::Variable, Some("input".into()));
                symbols.extend(names.iter().filter_map(input));
            }
            _ => {}
        }
    }
    symbols.extend(declared(file, &program.statements));
    symbols
}

/// The same as `SymbolInformation`, where each symbol names its container.
pub fn flat(file: &File) -> Vec<Value> {
    fn add(file: &File, symbols: &[DocumentSymbol], container: Option<&str>, all: &mut Vec<Value>) {
        for DocumentSymbol { name, kind, range, children, .. } in symbols {
            let mut symbol =
                json!({ "name": name, "kind": kind, "location": { "uri": file.uri, "range": range } });
            if let Some(container) = container {
                symbol["containerName"] = container.into();
            }
            all.push(symbol);
            add(file, children.as_deref().unwrap_or_default(), Some(name), all);
        }
    }
    let mut all = Vec::new();
    add(file, &outline(file), None, &mut all);
    all
}

fn declared(file: &File, statements: &[Statement]) -> Vec<DocumentSymbol> {
    let of_statement = |Statement { kind, span }: &Statement| match kind {
        StatementKind::Function { name, parameters, body } => {
            let detail = braced(parameters.iter().map(|parameter| parameter.text.clone()));
            let function = symbol(file, name, *span, SymbolKind::Function, Some(detail))?;
            Some(DocumentSymbol { children: Some(declared(file, &body.statements)), ..function })
        }
        StatementKind::Let { name, .. } => symbol(file, name, *span, SymbolKind::Variable, None),
        StatementKind::Expression { target, .. } => {
            symbol(file, target.first()?, *span, SymbolKind::Variable, None)
        }
        StatementKind::Return(_) => None,
    };
    statements.iter().filter_map(of_statement).collect()
}

/// A name that is still to be typed has none.
fn symbol(
    file: &File,
    name: &Name,
    whole: Span,
    kind: SymbolKind,
    detail: Option<String>,
) -> Option<DocumentSymbol> {
    let (range, selection) = (file.range(whole.range()), file.range(name.span.range()));
    (!name.text.is_empty())
        .then(|| DocumentSymbol::new(name.text.clone(), detail, kind, None, None, range, selection, None))
}
