//! From a mention to its declaration, in whichever file that is.

use crate::check::index::{Declaration, Mention, Sort, Target};
use crate::lsp::file::File;
use crate::lsp::workspace::Workspace;
use std::ops::Range;
use std::rc::Rc;

/// A file, and stretches of it in order.
pub type Places = (Rc<File>, Vec<Range<usize>>);

pub struct Symbol {
    pub file: Rc<File>,
    pub number: usize,
}

impl Symbol {
    pub fn at(workspace: &Workspace, file: &Rc<File>, offset: usize) -> Option<Self> {
        Self::of(workspace, file, file.index().mention_at(offset)?)
    }

    pub fn of(workspace: &Workspace, file: &Rc<File>, mention: &Mention) -> Option<Self> {
        let Target::Argument(callee) = &mention.target else {
            return Self::named(workspace, file, &mention.target);
        };
        let function = Self::named(workspace, file, callee)?;
        let Sort::Function(parameters) = &function.declaration().sort else { return None };
        let place = parameters.iter().position(|each| each.text == file.text[mention.range.clone()])?;
        // A function's parameters are declared right after it.
        Some(Self { number: function.number + 1 + place, ..function })
    }

    pub fn named(workspace: &Workspace, file: &Rc<File>, target: &Target) -> Option<Self> {
        match target {
            Target::Declared(number) => Some(Self { file: file.clone(), number: *number }),
            Target::Export(alias, name) => {
                let file = Self { file: file.clone(), number: *alias }.module(workspace)?;
                let index = file.index();
                let number =
                    *index.exports.iter().find(|each| index.declarations[**each].name.text == *name)?;
                Some(Self { file, number })
            }
            _ => None,
        }
    }

    pub fn declaration(&self) -> &Declaration {
        &self.file.index().declarations[self.number]
    }

    /// The file, if this is an alias.
    pub fn module(&self, workspace: &Workspace) -> Option<Rc<File>> {
        let Sort::Module(path) = &self.declaration().sort else { return None };
        workspace.imported(&self.file, path)
    }

    /// The number of its function and its place there, if this is a function's parameter.
    pub fn owner(&self) -> Option<(usize, usize)> {
        let earlier = self.file.index().declarations[..self.number].iter().enumerate().rev();
        earlier.into_iter().find_map(|(number, each)| {
            let Sort::Function(parameters) = &each.sort else { return None };
            Some((number, parameters.iter().position(|name| name.span == self.declaration().name.span)?))
        })
    }

    /// All its mentions, by file.
    pub fn mentions(&self, workspace: &Workspace) -> Result<Vec<Places>, String> {
        let mut files = vec![self.file.clone()];
        let name = &self.declaration().name.text;
        if self.file.index().exports.contains(&self.owner().map_or(self.number, |(function, _)| function)) {
            let around = workspace.around(&self.file)?.into_iter();
            files.extend(around.filter(|file| {
                !file.is(&self.file) && file.text.contains(name) && file.text.contains("import")
            }));
        }
        let places = files.into_iter().map(|file| {
            let is_this = |mention: &&Mention| {
                let may_be = matches!(mention.target, Target::Declared(_))
                    || file.text[mention.range.clone()] == *name;
                may_be
                    && Self::of(workspace, &file, mention)
                        .is_some_and(|other| other.number == self.number && other.file.is(&self.file))
            };
            let ranges =
                file.index().mentions.iter().filter(is_this).map(|mention| mention.range.clone()).collect();
            (file, ranges)
        });
        Ok(places.filter(|(_, ranges): &Places| !ranges.is_empty()).collect())
    }
}
