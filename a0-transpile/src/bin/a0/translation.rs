//! The Rust that a script becomes, and the choices that shape it.

use crate::arguments::Shipping;
use crate::failure::{Failure, Result};
use crate::script::Script;
use a0_transpile::__private::{
    self as compiler, Compiled, Diagnostic, Executable, Options, Reading, Slurp, Source, ir,
};
use quote::quote;
use std::path::Path;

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

    fn options(&self) -> Options {
        let Self { optimise, trace, hosted, polling, ref file, .. } = *self;
        Options {
            optimise,
            trace,
            hosted,
            limited: polling != Polling::Never,
            asynchronous: false,
            runtime: quote!(::a0_runtime),
            file: quote!(#file),
        }
    }
}

impl Script<'_> {
    /// The program as the emitter would get it.
    pub fn optimised(&self, recipe: &Recipe) -> Result<ir::Program> {
        let program = compiler::runnable(self.check(false)?).map_err(|errors| self.reject(errors))?;
        Ok(compiler::optimise(program, &recipe.options(), &mut |_, _| {}))
    }

    pub fn translate(&self, recipe: &Recipe) -> Result<Translation> {
        let Recipe { hosted, polling, ref allow, ref groups, slurps, reading, .. } = *recipe;
        let options = recipe.options();
        let program = compiler::runnable(self.check(false)?).map_err(|errors| self.reject(errors))?;
        self.warn()?;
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
            warnings: compiler::run_warnings(program),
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
    warnings: Vec<Diagnostic>,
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
        let warnings = &self.warnings;
        let inner =
            |slurp| Executable { source, warnings, allow, allocator: false, limited: None, slurp, reading };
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
