//! The source file that a command works on, and the Rust that it becomes.

use crate::arguments::{Program, Shipping};
use crate::failure::{self, Failure, Result};
use crate::streams;
use a0_runtime::__private::report::Style;
use a0_transpile::__private::{
    self as compiler, Compiled, Diagnostic, Executable, OneLiner, Options, Origin, Reading, Slurp, Source,
    ast,
};
use quote::quote;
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

/// The choices that shape the generated Rust.
#[derive(Clone, Default, Hash)]
pub struct Recipe {
    pub optimise: bool,
    pub trace: bool,
    /// Whether it is a module for a Rust host, and not a program of its own.
    pub hosted: bool,
    pub polling: Polling,
    /// The file that spans name, unless another is given at run time.
    pub file: String,
    pub allow: Option<Vec<String>>,
    /// The groups of the runtime that its files need.
    pub groups: Vec<&'static str>,
    pub slurps: Slurps,
    pub reading: Reading,
}

/// Whether a program will run under `--slurp`, for which it has a form of its own.
#[derive(Clone, Copy, Default, Hash, PartialEq, Eq)]
pub enum Slurps {
    #[default]
    Never,
    Perhaps,
    Always,
}

/// Whether the code keeps `--max-time` and `--max-memory`, which slows its loops a little.
#[derive(Clone, Copy, Default, Hash, PartialEq, Eq)]
pub enum Polling {
    #[default]
    Never,
    Always,
    /// A program with loops is there in both forms.
    OnDemand,
}

impl Recipe {
    pub fn shipping(flags: &Shipping, file: &Path) -> Self {
        let named = |names: &[String]| names.iter().filter(|name| !name.is_empty()).cloned().collect();
        Self {
            optimise: !flags.no_optimize,
            trace: flags.traceable,
            hosted: false,
            polling: Polling::Always,
            file: file.display().to_string(),
            allow: flags.allow.as_deref().map(named),
            groups: Executable::FORMATS.into(),
            slurps: Slurps::Perhaps,
            reading: Reading::Any,
        }
    }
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

    pub fn show(&self, diagnostics: &[Diagnostic]) {
        failure::show(&self.render(diagnostics), self.style);
    }

    /// The failure for errors in the source.
    pub fn reject(&self, mut errors: Vec<Diagnostic>) -> Failure {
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

    /// Scripts expect nothing on stderr from a command that succeeds.
    fn has_reader(&self) -> bool {
        self.style != Style::Json && std::io::stderr().is_terminal()
    }

    /// Shows the warnings that translating would. Without a reader for them, nothing is parsed.
    pub fn warn(&self) -> Result {
        if self.has_reader() {
            self.show(&compiler::warnings(self.check(false)?));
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

    pub fn translate(&self, recipe: &Recipe) -> Result<Translation> {
        let Recipe { optimise, trace, hosted, polling, ref file, ref allow, ref groups, slurps, reading } =
            *recipe;
        let options = Options {
            optimise,
            trace,
            hosted,
            limited: polling != Polling::Never,
            asynchronous: false,
            runtime: quote!(::a0_runtime),
            file: quote!(#file),
        };
        let program = compiler::runnable(self.check(false)?).map_err(|errors| self.reject(errors))?;
        if self.has_reader() {
            self.show(&compiler::warnings(program));
        }
        let compile = |options: &Options| {
            let streamed =
                (!hosted && slurps != Slurps::Never).then(|| compiler::compile_streamed(program, options));
            let (mut compiled, slurp) = match streamed.flatten() {
                Some(streamed) if slurps == Slurps::Always => (streamed, Slurp::Only),
                other => (
                    compiler::compile(program, options),
                    other.map(Box::new).map_or(Slurp::Plain, Slurp::Beside),
                ),
            };
            // A program without inputs reads no files, but may still print CSV.
            let reads_files = !compiled.inputs.is_empty();
            compiled.features.extend(groups.iter().filter(|&&group| reads_files || group == "csv"));
            (compiled, slurp)
        };
        let mut form = compile(&options);
        let mut limited = None;
        if polling == Polling::OnDemand && form.0.repeats {
            let plain = compile(&Options { limited: false, ..options.clone() });
            let differs = plain.0.items.to_string() != form.0.items.to_string();
            limited = differs.then(|| std::mem::replace(&mut form, plain));
        }
        let (compiled, slurp) = form;
        Ok(Translation {
            compiled,
            slurp,
            reading,
            limited,
            options,
            source: self.source(),
            allow: allow.clone(),
        })
    }
}

/// A program that has been compiled to Rust.
pub struct Translation {
    pub compiled: Compiled,
    slurp: Slurp,
    reading: Reading,
    /// The form that polls, if `compiled` does not and a limit may come.
    limited: Option<(Compiled, Slurp)>,
    options: Options,
    source: Source,
    allow: Option<Vec<String>>,
}

impl Translation {
    pub fn module(self) -> Result<String> {
        print(self.compiled.items)
    }

    /// The crate of a WebAssembly module.
    pub fn wasm(self) -> Result<String> {
        let items = compiler::rule_items(self.compiled, &self.options);
        print(quote!(#items ::a0_runtime::__private::wasm::export_rule!(RULE);))
    }

    /// With `allocator`, it uses the runtime's in place of the system's.
    pub fn executable(self, allocator: bool) -> Result<String> {
        let (source, allow, reading) = (self.source.text(), self.allow.as_deref(), self.reading);
        let inner = |slurp| Executable { source, allow, allocator: false, limited: None, slurp, reading };
        let limited = self.limited.map(|(compiled, slurp)| inner(slurp).items(compiled, &self.options));
        print(Executable { allocator, limited, ..inner(self.slurp) }.items(self.compiled, &self.options))
    }
}

fn print(items: proc_macro2::TokenStream) -> Result<String> {
    compiler::print(items).map_err(|error| {
        Failure::toolchain(
            format!("a0 generated invalid Rust: {error}"),
            "this is a bug in a0, so please report it",
        )
    })
}
