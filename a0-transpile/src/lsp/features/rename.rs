//! Renaming, which is refused if it would change what any name means.

use super::symbols::Symbol;
use crate::check;
use crate::check::index::{Sort, Target};
use crate::diagnostic::quoted;
use crate::lsp::file::File;
use crate::lsp::protocol::{self, WorkspaceEdit};
use crate::lsp::workspace::Workspace;
use crate::{builtins, syntax};
use std::collections::HashMap;
use std::rc::Rc;

pub fn prepare(workspace: &Workspace, file: &Rc<File>, offset: usize) -> Option<protocol::Range> {
    let mention = file.index().mention_at(offset)?;
    Symbol::of(workspace, file, mention).map(|_| file.range(mention.range.clone()))
}

pub fn rename(
    workspace: &Workspace,
    file: &Rc<File>,
    offset: usize,
    new: &str,
) -> Result<WorkspaceEdit, String> {
    let symbol =
        Symbol::at(workspace, file, offset).ok_or("only a name that a program declares can be renamed")?;
    if new.contains('.') || !syntax::is_path(new) {
        return Err(format!("{} is no name: use letters, digits and `_`, and no keyword", quoted(new)));
    }
    if moves_pipe(&symbol, new) {
        return Err(
            "a pipe fills the parameter `in`, or else the first, so it would then fill another".into()
        );
    }
    let mut changes = HashMap::new();
    for (file, ranges) in symbol.mentions(workspace)? {
        if meanings(&file.edited(&ranges, new)) != meanings(&file) {
            return Err(format!("{} would clash with another name in {}", quoted(new), file.uri));
        }
        changes.insert(file.uri.clone(), ranges.into_iter().map(|range| file.edit(range, new)).collect());
    }
    Ok(WorkspaceEdit { changes: Some(changes), ..WorkspaceEdit::default() })
}

/// What each mention means, however it is spelt, and the number of errors.
fn meanings(file: &File) -> (Vec<Target>, usize) {
    fn unspelt(target: &Target) -> Target {
        match target {
            Target::Export(alias, _) => Target::Export(*alias, String::new()),
            Target::Argument(callee) => Target::Argument(Box::new(unspelt(callee))),
            other => other.clone(),
        }
    }
    let errors = file.draft().errors.len() + check::check(&file.draft().program, false).len();
    (file.index().mentions.iter().map(|mention| unspelt(&mention.target)).collect(), errors)
}

fn moves_pipe(symbol: &Symbol, new: &str) -> bool {
    let Some((function, place)) = symbol.owner() else { return false };
    let Sort::Function(parameters) = &symbol.file.index().declarations[function].sort else { return false };
    let mut names: Vec<&str> = parameters.iter().map(|name| &*name.text).collect();
    let before = builtins::piped_parameter(&names);
    names[place] = new;
    builtins::piped_parameter(&names) != before
}
