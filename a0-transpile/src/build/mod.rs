//! Compiling `.a0` files from a build script.

mod files;
mod modules;

use crate::diagnostic::error::Error;
use crate::driver::imports::Origin;
use crate::driver::warnings::warnings;
use crate::driver::{compile, module};
use crate::emit::options::Options;
use crate::emit::print;
use crate::source::{Span, stack};
use crate::syntax::{self, ast::Program};
use files::{Input, ProgramFile};
use modules::Folder;
use proc_macro2::TokenStream;
use quote::ToTokens;
use std::collections::HashSet;
use std::env;
use std::path::{Path, PathBuf};

/// Compiles `.a0` files to Rust modules, from a build script.
///
/// It writes one file, `a0.rs`, with a module for each program, nested as the folders are. Each module
/// has `run`, which takes a `&Host` and then a `&Value` for each declared input, and `call`, which takes
/// and gives Rust's own types.
///
/// ```no_run
/// // build.rs
/// fn main() -> Result<(), a0_transpile::Error> {
///     a0_transpile::Build::new().dir("rules").compile()
/// }
/// ```
///
/// With `mod rules { include!(concat!(env!("OUT_DIR"), "/a0.rs")); }` in the crate,
/// `rules/orders/bulk-discount.a0` is `rules::orders::bulk_discount::run`.
#[derive(Clone, Debug)]
#[expect(clippy::struct_excessive_bools, reason = "each is a choice of its own")]
#[must_use = "nothing is compiled until `compile` is called"]
pub struct Build {
    inputs: Vec<Input>,
    out_dir: Option<PathBuf>,
    runtime_path: String,
    trace: bool,
    optimize: bool,
    asynchronous: bool,
    deny_warnings: bool,
}

impl Default for Build {
    fn default() -> Self {
        Self::new()
    }
}

impl Build {
    /// A build with no files yet.
    pub fn new() -> Self {
        let runtime_path = "::a0_runtime".to_owned();
        Self {
            inputs: Vec::new(),
            out_dir: None,
            runtime_path,
            trace: false,
            optimize: true,
            asynchronous: false,
            deny_warnings: false,
        }
    }

    /// Adds every `.a0` file in a folder and its subfolders, but for names that start with a dot.
    ///
    /// A relative path starts at the working directory, which for a build script is the crate's root.
    /// Cargo runs the script again when anything in the folder changes, or a file that is imported from
    /// elsewhere. A file with an `export` header is checked, and gets no Rust module.
    pub fn dir(mut self, path: impl AsRef<Path>) -> Self {
        self.inputs.push(Input::Folder(path.as_ref().to_owned()));
        self
    }

    /// Adds one file, as a module at the top level.
    pub fn file(mut self, path: impl AsRef<Path>) -> Self {
        self.inputs.push(Input::File(path.as_ref().to_owned()));
        self
    }

    /// Writes `a0.rs` in this folder, and not in Cargo's `OUT_DIR`.
    pub fn out_dir(mut self, path: impl AsRef<Path>) -> Self {
        self.out_dir = Some(path.as_ref().to_owned());
        self
    }

    /// Sets the path of a renamed or re-exported runtime crate, such as `::engine` or `crate::runtime`.
    pub fn runtime_path(mut self, path: impl Into<String>) -> Self {
        self.runtime_path = path.into();
        self
    }

    /// Compiles in the trace events of statements, calls and loops. They are left out by default,
    /// because they slow a program down.
    pub fn trace(mut self, trace: bool) -> Self {
        self.trace = trace;
        self
    }

    /// With `false`, turns off the analyses that make the code fast. Results are the same either way.
    pub fn optimize(mut self, optimize: bool) -> Self {
        self.optimize = optimize;
        self
    }

    /// Makes `run` and `call` async for each program that calls a tool, so that it can await one from
    /// `Host::async_tool`. The other programs stay as they are.
    pub fn asynchronous(mut self, asynchronous: bool) -> Self {
        self.asynchronous = asynchronous;
        self
    }

    /// With `true`, a warning (`W_…`) is an error. By default Cargo shows it, and the build goes on.
    pub fn deny_warnings(mut self, deny_warnings: bool) -> Self {
        self.deny_warnings = deny_warnings;
        self
    }

    /// Compiles the files, and writes `a0.rs` if its content has changed.
    ///
    /// # Errors
    ///
    /// The mistakes in all the programs, a file that cannot be read or written, or two paths that
    /// would be the same module. Nothing is written then.
    pub fn compile(self) -> Result<(), Error> {
        for input in &self.inputs {
            files::watch(input.path());
        }
        let out_dir = self.out_dir.clone().or_else(|| env::var_os("OUT_DIR").map(PathBuf::from));
        let out_dir = out_dir.ok_or_else(|| {
            Error::other("`OUT_DIR` is not set", "call this from build.rs, or set `Build::out_dir`")
        })?;
        let rust = stack::with_room(|| print::print(self.modules()?).map_err(Error::invalid_rust))?;
        let rust = crate::driver::guards::guarded(&rust, &self.runtime()?.to_string().replace(' ', ""));
        files::write_if_changed(
            &out_dir,
            "a0.rs",
            &format!("// @generated by a0-transpile. Do not edit.\n\n{rust}"),
        )
    }

    fn modules(&self) -> Result<TokenStream, Error> {
        if self.inputs.is_empty() {
            return Err(Error::other(
                "there is nothing to compile",
                "call `Build::dir` or `Build::file` first",
            ));
        }
        let runtime = self.runtime()?;
        let (mut root, mut errors, mut reported) = (Folder::default(), Vec::new(), HashSet::new());
        for input in &self.inputs {
            for file in input.files()? {
                let options = |program: &Program| Options {
                    optimise: self.optimize,
                    trace: self.trace,
                    asynchronous: self.asynchronous && compile::calls_a_tool(program),
                    ..module::hosted(runtime.clone(), &file.name)
                };
                let inserted =
                    load(input, &file, self.deny_warnings, &mut reported).and_then(|program| match program {
                        Some(program) => root
                            .insert(&file, module::callable_items(&program, &file.name, &options(&program))),
                        None => Ok(()),
                    });
                errors.extend(inserted.err());
            }
        }
        errors.into_iter().reduce(Error::followed_by).map_or_else(|| Ok(root.into_items()), Err)
    }

    fn runtime(&self) -> Result<TokenStream, Error> {
        let path = syn::parse::Parser::parse_str(syn::Path::parse_mod_style, &self.runtime_path).ok();
        // The modules are nested to any depth, so a path from one of them would be wrong for another.
        let path = path.filter(|path| {
            path.segments.first().is_some_and(|first| first.ident != "self" && first.ident != "super")
        });
        path.map(ToTokens::into_token_stream).ok_or_else(|| {
            let message =
                format!("`runtime_path` must be an absolute Rust path, not {:?}", self.runtime_path);
            Error::other(message, "write a path such as `::engine` or `crate::runtime`")
        })
    }
}

/// The checked program of a file, or nothing for a module in a folder. A mistake in a module is an error only
/// the first time that it is met, so `reported` holds the real path and the place of each.
fn load(
    input: &Input,
    file: &ProgramFile,
    deny_warnings: bool,
    reported: &mut HashSet<(PathBuf, Span, String)>,
) -> Result<Option<Program>, Error> {
    let source = file.read()?;
    let origin = Origin::File { path: &file.path, name: &file.name };
    let program = match syntax::parse(&source).and_then(|program| module::checked(program, origin)) {
        Ok(program) if program.export().is_some() && matches!(input, Input::Folder(_)) => {
            Ok((program, false))
        }
        checked => checked.and_then(module::runnable).map(|program| (program, true)),
    };
    match program {
        Ok((program, runs)) => {
            program
                .links
                .modules
                .iter()
                .for_each(|module| files::watch(&file.path.with_file_name(&module.path)));
            let warnings = warnings(&program);
            if deny_warnings && !warnings.is_empty() {
                let denial = Error::other("warnings are denied", "mend them, or drop `Build::deny_warnings`");
                return Err(Error::in_source(&file.name, &source, warnings).followed_by(denial));
            }
            for warning in &warnings {
                files::warn(&file.name, warning);
            }
            Ok(runs.then_some(program))
        }
        Err(mut mistakes) => {
            mistakes.retain(|mistake| {
                let name = Path::new(mistake.file(&file.name));
                let real = name.canonicalize().unwrap_or_else(|_| name.to_owned());
                reported.insert((real, mistake.span, mistake.message().to_owned()))
            });
            if mistakes.is_empty() { Ok(None) } else { Err(Error::in_source(&file.name, &source, mistakes)) }
        }
    }
}
