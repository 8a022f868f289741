//! Definitions and references.

use super::symbols::Symbol;
use crate::check::index::Target;
use crate::lsp::file::File;
use crate::lsp::protocol::Location;
use crate::lsp::workspace::Workspace;
use std::rc::Rc;

pub fn definition(workspace: &Workspace, file: &Rc<File>, offset: usize) -> Option<Location> {
    let mut imports = file.draft().program.imports();
    if let Some((_, path, _)) = imports.find(|(header, ..)| header.span.range().contains(&offset)) {
        return Some(workspace.imported(file, &path.text)?.location(0..0));
    }
    let mention = file.index().mention_at(offset)?;
    if let Target::Tool(name) = &mention.target {
        let entry = file.draft().program.tools().find(|entry| entry.is_named(name))?;
        return Some(file.location(entry.name()?.span.range()));
    }
    let symbol = Symbol::of(workspace, file, mention)?;
    Some(symbol.file.location(symbol.declaration().range.clone()))
}

pub fn references(
    workspace: &Workspace,
    file: &Rc<File>,
    offset: usize,
    with_declaration: bool,
) -> Result<Vec<Location>, String> {
    let Some(symbol) = Symbol::at(workspace, file, offset) else {
        // What is built in has no declaration, and is searched for in this file alone.
        let index = file.index();
        let wanted = index
            .mention_at(offset)
            .map(|mention| &mention.target)
            .filter(|target| !matches!(target, Target::Argument(_)));
        let same = index.mentions.iter().filter(|mention| Some(&mention.target) == wanted);
        return Ok(same.map(|mention| file.location(mention.range.clone())).collect());
    };
    let declaration = symbol.file.location(symbol.declaration().range.clone());
    let places = symbol.mentions(workspace)?.into_iter();
    let all = places.flat_map(|(file, ranges)| ranges.into_iter().map(move |range| file.location(range)));
    Ok(all.filter(|location| with_declaration || *location != declaration).collect())
}
