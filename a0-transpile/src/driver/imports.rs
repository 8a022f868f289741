//! Reading and checking the files that a program imports, each once.

use super::module;
use crate::diagnostic::{Code, Diagnostic, quoted};
use crate::source::{LARGEST_SOURCE, Source, SourceFile, Span, stack};
use crate::syntax::ast::Program;
use crate::syntax::links::{Interface, LINES_OF_MAIN, Module, is_module_path};
use crate::{check, syntax};
use a0_runtime::__private::imported_file;
use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// The most files that import one another in a row.
const LONGEST_CHAIN: usize = 1000;
/// The most bytes of all the modules of a program.
const LARGEST_TOTAL: usize = 4 * LARGEST_SOURCE;

/// Where the paths of a program's imports start.
#[derive(Clone, Copy)]
pub enum Origin<'a> {
    /// Beside the file at `path`, which errors call `name`.
    File {
        /// Without a folder, it is in the working directory.
        path: &'a Path,
        /// Its folder starts the names of the modules.
        name: &'a str,
    },
    /// In the root folder of a crate, for the body of `a0!`.
    Crate(&'a Path),
}

/// Gives a parsed program its modules.
///
/// # Errors
///
/// Each `import` that leads to no module, and the mistakes in the modules.
pub fn link(program: Program, origin: Origin<'_>) -> Result<Program, Vec<Diagnostic>> {
    link_edited(program, origin, HashMap::new())
}

/// The same, where `edited` holds texts that stand in for the files at these real paths.
pub fn link_edited<'a>(
    mut program: Program,
    origin: Origin<'a>,
    edited: HashMap<&'a Path, &'a Source>,
) -> Result<Program, Vec<Diagnostic>> {
    if program.imports().next().is_none() {
        return Ok(program);
    }
    let mut linker = Linker { lines: LINES_OF_MAIN, edited, ..Linker::default() };
    let folder = match origin {
        Origin::File { path, name } => {
            linker.main = name;
            linker.open.extend(path.canonicalize().map(|real| (real, name.to_owned())));
            path.parent().unwrap_or(path)
        }
        Origin::Crate(root) => root,
    };
    if !stack::with_room(|| linker.resolve(&mut program, folder, "", None)) {
        return Err(linker.errors);
    }
    program.links.modules = linker.modules;
    program.links.is_inline = matches!(origin, Origin::Crate(_));
    Ok(program)
}

#[derive(Default)]
struct Linker<'a> {
    main: &'a str,
    edited: HashMap<&'a Path, &'a Source>,
    /// The real path and the name of each file whose imports are being read.
    open: Vec<(PathBuf, String)>,
    /// By real path. A module with mistakes has no interface.
    finished: HashMap<PathBuf, Option<Arc<Interface>>>,
    modules: Vec<Arc<Module>>,
    /// The main file's `import` that is being followed.
    entry: Span,
    lines: u32,
    bytes: usize,
    errors: Vec<Diagnostic>,
}

impl Linker<'_> {
    /// Fills in the imports of the file at `path` from the main one. Gives whether all are sound.
    fn resolve(
        &mut self,
        program: &mut Program,
        folder: &Path,
        path: &str,
        file: Option<&Arc<SourceFile>>,
    ) -> bool {
        let (mut imports, mut is_sound) = (Vec::new(), true);
        for (header, target, _) in program.imports().filter(|(_, target, _)| is_module_path(&target.text)) {
            if file.is_none() {
                self.entry = header.span;
            }
            match self.import(&folder.join(&target.text), imported_file(path, &target.text), header.span) {
                Ok(Some(interface)) => imports.push((target.text.clone(), interface)),
                outcome => {
                    is_sound = false;
                    self.report(outcome.err().map(|error| *error), file);
                }
            }
        }
        program.links.imports.extend(imports);
        is_sound
    }

    /// An error is one of the `import` at `span`. The module's own are reported, and leave it no interface.
    fn import(
        &mut self,
        place: &Path,
        path: String,
        span: Span,
    ) -> Result<Option<Arc<Interface>>, Box<Diagnostic>> {
        let name = imported_file(self.main, &path);
        let refuse = |code, message: String, hint: &str| {
            Box::new(Diagnostic::new(code, span, message).with_hint(hint))
        };
        let unreadable = |error: io::Error| {
            let hint = "the path starts at the folder of the importing file, or in `a0!` at the crate's root";
            refuse(Code::Import, format!("cannot read `{}`: {error}", name.escape_debug()), hint)
        };
        let real = place.canonicalize().map_err(unreadable)?;
        if let Some(known) = self.finished.get(&real) {
            return Ok(known.clone());
        }
        if let Some(first) = self.open.iter().position(|(open, _)| *open == real) {
            let names: Vec<_> = self.open[first..]
                .iter()
                .map(|(_, name)| name)
                .chain([&name])
                .map(|name| quoted(name))
                .collect();
            let message = format!("these files import each other: {}", names.join(" → "));
            return Err(refuse(Code::Import, message, "move what they share into a module of its own"));
        }
        if self.open.len() > LONGEST_CHAIN {
            let message = format!("more than {LONGEST_CHAIN} files import one another in a row");
            return Err(refuse(Code::Limit, message, "import them side by side, or merge some"));
        }
        let source = match self.edited.get(&*real) {
            Some(source) => Source::clone(source),
            None if real.is_file() => module::read(&real).map_err(unreadable)?,
            // A pipe or a device could keep the compiler waiting for ever.
            None => return Err(unreadable(io::Error::other("it is not a file"))),
        };
        self.bytes += source.text().len();
        if self.bytes > LARGEST_TOTAL {
            let message = format!("the modules of this program are larger than {} MiB", LARGEST_TOTAL >> 20);
            return Err(refuse(
                Code::Limit,
                message,
                "pass large data as an input, or read it with `fs.read`",
            ));
        }
        let parsed = syntax::parse(&source);
        if !parsed.as_ref().map_or_else(|_| may_be_module(&source), |program| program.export().is_some()) {
            let message = format!("{} is no module: it has no `export` header", quoted(&name));
            return Err(refuse(Code::Import, message, "start that file with `export { name, … }`"));
        }

        self.open.push((real.clone(), name.clone()));
        let file = Arc::new(SourceFile { name, source });
        // The real folder keeps a long chain of `../` from outgrowing the system's limit on paths.
        let folder = place.parent().and_then(|folder| folder.canonicalize().ok()).unwrap_or_default();
        let interface = parsed.and_then(|program| self.admit(program, &folder, path, &file));
        let interface = interface.map_err(|errors| self.report(errors, Some(&file))).ok();
        self.open.pop();
        self.finished.insert(real, interface.clone());
        Ok(interface)
    }

    fn admit(
        &mut self,
        mut program: Program,
        folder: &Path,
        path: String,
        file: &Arc<SourceFile>,
    ) -> Result<Arc<Interface>, Vec<Diagnostic>> {
        if !self.resolve(&mut program, folder, &path, Some(file)) {
            return Err(Vec::new());
        }
        let interface = Interface { index: self.modules.len(), ..check::interface(&program)? };
        let lines_before = self.lines;
        self.lines += program.span.site()[2];
        let placed = syntax::parse_within(&file.source, |span| span.below(lines_before))?;
        let program = Program { links: program.links, ..placed };
        self.modules.push(Arc::new(Module { file: file.clone(), path, program, lines_before }));
        Ok(Arc::new(interface))
    }

    fn report(&mut self, errors: impl IntoIterator<Item = Diagnostic>, file: Option<&Arc<SourceFile>>) {
        for mut error in errors {
            error.elsewhere = file.map(|file| (file.clone(), self.entry));
            self.errors.push(error);
        }
    }
}

/// Whether a text with bad syntax was meant as a module. The errors of any other would show lines of a file
/// that may be none of the program's business.
fn may_be_module(source: &Source) -> bool {
    let exports = |line: &str| {
        line.trim_start().strip_prefix("export").is_some_and(|rest| rest.trim_start().starts_with('{'))
    };
    source.refusal().is_some() || source.text().split(['\n', '\r', '}']).any(exports)
}
