//! Which file a site is in. The lines of each module are numbered after those of the files before it.

use crate::error::{Error, Site, span_value};
use crate::value::Value;
use std::borrow::Cow;
use std::path::is_separator;

/// A file that a program imports.
#[derive(Debug)]
pub struct Module {
    /// From the main file's folder.
    pub path: &'static str,
    /// What sites add to its line numbers.
    pub lines_before: u32,
    /// Its text, for the errors of a binary. Embedded code leaves it empty.
    pub source: &'static str,
}

/// The files of a program.
#[derive(Clone, Copy)]
pub(crate) struct Files<'a> {
    pub main: &'a str,
    pub program: &'a super::Program,
}

impl<'a> Files<'a> {
    /// The `span` of evidence or of a trace event.
    pub fn span_value(self, site: Site) -> Value {
        let (file, site) = self.locate(site);
        span_value(&file, site)
    }

    /// The file of a site, and the site within that file.
    pub fn locate(self, [line, column, end_line, end_column]: Site) -> (Cow<'a, str>, Site) {
        let modules = self.program.modules;
        match modules[..modules.partition_point(|module| module.lines_before < line)].last() {
            Some(module @ Module { lines_before, .. }) => {
                (self.name(module).into(), [line - lines_before, column, end_line - lines_before, end_column])
            }
            None => (self.main.into(), [line, column, end_line, end_column]),
        }
    }

    pub fn name(self, module: &Module) -> String {
        imported_file(if self.program.is_inline { "" } else { self.main }, module.path)
    }
}

impl Error {
    /// Names the file of the span.
    #[cold]
    pub(crate) fn in_files(self, files: Files<'_>) -> Self {
        self.located(&|site| {
            let (file, site) = files.locate(site);
            (file.into_owned(), site)
        })
    }
}

/// What spans call the file that `importer` imports as `path`.
#[must_use]
pub fn imported_file(importer: &str, path: &str) -> String {
    // `Path` would add 4 KiB to a WebAssembly module.
    let folder = importer.trim_end_matches(|letter| !is_separator(letter));
    let below = folder.trim_start_matches(is_separator);
    let steps = below.split(is_separator).chain(path.split(is_separator));
    let mut name = "/".repeat(folder.len() - below.len());
    name.extend(steps.filter(|step| !matches!(*step, "" | ".")).flat_map(|step| [step, "/"]));
    name.pop();
    name
}

#[cfg(test)]
mod tests {
    #[test]
    fn an_imported_file_is_named_from_its_importers_folder() {
        let names = ["", "a.a0", "./x//a.a0", "/a.a0", "../é/a.a0"]
            .map(|main| super::imported_file(main, "./../b.a0"));
        assert_eq!(names, ["../b.a0", "../b.a0", "x/../b.a0", "/../b.a0", "../é/../b.a0"]);
    }
}
