//! The source file that a command works on.

use crate::arguments::Program;
use crate::failure::{self, Failure, Result};
use crate::streams;
use a0_runtime::__private::report::Style;
use a0_transpile::__private::{self as compiler, Diagnostic, OneLiner, Origin, Source, ast};
use std::cell::OnceCell;
use std::ffi::OsStr;
use std::io::IsTerminal;
use std::path::Path;

/// A source file, read but not yet looked at.
pub struct Script<'a> {
    path: &'a Path,
    pub bytes: Vec<u8>,
    style: Style,
    lists_tokens: bool,
    program: OnceCell<ast::Program>,
    /// What completes the text of `a0 eval`.
    pub one_liner: Option<OneLiner>,
}

impl<'a> Script<'a> {
    pub fn read(path: &'a Path, style: Style) -> Result<Self> {
        // One byte too many is enough for the refusal.
        let bytes = streams::read(path, compiler::LARGEST_SOURCE as u64 + 1)?;
        Ok(Self { path, bytes, style, lists_tokens: false, program: OnceCell::new(), one_liner: None })
    }

    /// The text of `a0 eval`.
    pub fn typed(text: &OsStr, one_liner: OneLiner, style: Style) -> Self {
        let (path, bytes) = (Path::new("<eval>"), text.as_encoded_bytes().into());
        Self { path, bytes, style, lists_tokens: false, program: OnceCell::new(), one_liner: Some(one_liner) }
    }

    /// Whether it is a one-liner that gets the input `it` without asking.
    pub fn declares_it(&self) -> Result<bool> {
        let mut program = compiler::parse(&self.source()).map_err(|errors| self.reject(errors))?;
        Ok(self.one_liner.as_ref().is_some_and(|one_liner| one_liner.complete(&mut program)))
    }

    pub fn of(arguments: &'a Program, style: Style) -> Result<Self> {
        Ok(Self { lists_tokens: arguments.debug_parse, ..Self::read(&arguments.file, style)? })
    }

    /// The path as it was typed.
    pub fn name(&self) -> String {
        self.path.display().to_string()
    }

    /// A name for what is made from it.
    pub fn stem(&self) -> &OsStr {
        self.path.file_stem().filter(|_| !streams::is_stdin(self.path)).unwrap_or("main".as_ref())
    }

    pub fn source(&self) -> Source {
        Source::decode(&self.bytes)
    }

    pub fn render(&self, diagnostics: &[Diagnostic]) -> Vec<String> {
        let (name, source) = (self.name(), self.source());
        let render = |one| match self.style {
            Style::Json => compiler::to_json(one, &name)[0].to_string(),
            style => compiler::pretty(one, &name, &source, style == Style::Colour),
        };
        diagnostics.chunks(1).map(render).collect()
    }

    /// The failure for errors in the source.
    pub fn reject(&self, mut errors: Vec<Diagnostic>) -> Failure {
        if self.one_liner.is_some() {
            let source = self.source();
            for error in &mut errors {
                OneLiner::explain(error, &source);
            }
        }
        if self.lists_tokens {
            compiler::list_expected_tokens(&mut errors);
        }
        Failure::Invalid(self.render(&errors))
    }

    /// The program, if it passes the static checks.
    pub fn check(&self, portable: bool) -> Result<&ast::Program> {
        let program = self.linked()?;
        let mut errors = compiler::check(program, portable);
        if errors.is_empty() && self.one_liner.is_some() {
            errors = compiler::discarded_statements(program);
        }
        if errors.is_empty() { Ok(program) } else { Err(self.reject(errors)) }
    }

    /// Shows the warnings, if a person is there to read them. Otherwise nothing is parsed.
    pub fn warn(&self) -> Result {
        if self.style != Style::Json && std::io::stderr().is_terminal() {
            failure::show(&self.render(&compiler::warnings(self.check(false)?)), self.style);
        }
        Ok(())
    }

    /// The program with its modules. They are read once, so that a cache key and its binary agree.
    fn linked(&self) -> Result<&ast::Program> {
        if let Some(program) = self.program.get() {
            return Ok(program);
        }
        let origin = Origin::File { path: self.path, name: &self.name() };
        let program = compiler::parse(&self.source()).and_then(|mut program| {
            self.one_liner.as_ref().map(|one_liner| one_liner.complete(&mut program));
            compiler::link(program, origin)
        });
        let program = program.map_err(|errors| self.reject(errors))?;
        Ok(self.program.get_or_init(|| program))
    }

    /// The path from this file's folder, and the text, of each file that it imports.
    pub fn modules(&self) -> Result<Vec<(&str, &str)>> {
        // Most programs import nothing, and a run from the cache should not wait for them to be parsed.
        if !self.source().text().contains("import") {
            return Ok(Vec::new());
        }
        Ok(self
            .linked()?
            .links
            .modules
            .iter()
            .map(|module| (&*module.path, module.file.source.text()))
            .collect())
    }

    /// Refuses an output that would destroy this file or one that it imports.
    pub fn refuse_overwriting(&self, output: &Path) -> Result {
        streams::refuse_overwriting(self.path, output)?;
        self.modules()?
            .iter()
            .try_for_each(|(path, _)| streams::refuse_overwriting(&self.path.with_file_name(path), output))
    }
}
