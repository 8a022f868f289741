//! What a program's imports stand for. The driver fills this in, between parsing and checking.

use super::ast::{Name, Program};
use crate::source::SourceFile;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

/// The sites of modules have line numbers above this, which no main file reaches.
pub const LINES_OF_MAIN: u32 = 20_000_000;

#[derive(Clone, Debug, Default)]
pub struct Links {
    /// By the path of each `import`. It lacks those that name no file, and all if no file may be read.
    pub imports: BTreeMap<String, Arc<Interface>>,
    /// For a main file, every module that it needs, once, and after those that the module needs.
    pub modules: Vec<Arc<Module>>,
    /// Whether the program is the body of `a0!`, so that paths start at the crate's root.
    pub is_inline: bool,
}

impl Links {
    /// `FILE:LINE:COLUMN` of a site, unless it is in the main file and `main` gives that no name.
    pub fn place(&self, main: Option<&str>, [line, column, ..]: [u32; 4]) -> Option<String> {
        let modules = self.modules.iter().filter(|module| module.lines_before < line);
        match modules.max_by_key(|module| module.lines_before) {
            Some(module) => Some(format!("{}:{}:{column}", module.file.name, line - module.lines_before)),
            None => main.map(|main| format!("{main}:{line}:{column}")),
        }
    }
}

/// A file that has passed the checks as a module.
#[derive(Debug)]
pub struct Module {
    pub file: Arc<SourceFile>,
    /// From the main file's folder.
    pub path: String,
    /// Its spans count `lines_before` more lines, so that a site alone tells its file.
    pub program: Program,
    pub lines_before: u32,
}

/// What the checks of an importer need to know of a module.
#[derive(Debug, Default)]
pub struct Interface {
    /// Its place in the main file's [`Links::modules`].
    pub index: usize,
    pub variables: BTreeSet<String>,
    pub functions: BTreeMap<String, ExportedFunction>,
    /// Those that it declares, or that its own modules do.
    pub capabilities: BTreeSet<String>,
}

#[derive(Debug)]
pub struct ExportedFunction {
    pub parameters: Vec<Name>,
    /// Whether it may call a tool or record evidence.
    pub acts: bool,
}

/// Whether an `import` of this path names a file.
#[allow(clippy::case_sensitive_file_extension_comparisons, reason = "the language spells it in lower case")]
pub fn is_module_path(path: &str) -> bool {
    (path.starts_with("./") || path.starts_with("../")) && path.ends_with(".a0")
}
