//! The steps from source to the items of a Rust module, which every way in shares.

use crate::check;
use crate::diagnostic::{Code, Diagnostic};
use crate::driver::compile;
use crate::driver::guards::requirements;
use crate::driver::imports::{self, Origin};
use crate::emit::options::{Compiled, Options};
use crate::source::{LARGEST_SOURCE, Source};
use crate::syntax::ast::Program;
use proc_macro2::TokenStream;
use quote::quote;
use std::borrow::Borrow;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

/// Reads a file, but no further than shows that it is too large.
pub fn read(path: &Path) -> io::Result<Source> {
    let mut bytes = Vec::new();
    File::open(path)?.take(LARGEST_SOURCE as u64 + 1).read_to_end(&mut bytes)?;
    Ok(Source::decode(bytes))
}

/// A parsed program or module, with its imports, if all pass the checks.
pub fn checked(program: Program, origin: Origin<'_>) -> Result<Program, Vec<Diagnostic>> {
    checked_alone(imports::link(program, origin)?)
}

/// The same without reading any file.
pub fn checked_alone(program: Program) -> Result<Program, Vec<Diagnostic>> {
    let errors = check::check(&program, false);
    if errors.is_empty() { Ok(program) } else { Err(errors) }
}

/// The program, if it can run.
///
/// # Errors
///
/// `E_MODULE` for a module.
pub fn runnable<P: Borrow<Program>>(program: P) -> Result<P, Vec<Diagnostic>> {
    let Some(header) = program.borrow().export() else { return Ok(program) };
    let error = Diagnostic::new(Code::Module, header.span, "this file is a module, which has nothing to run");
    Err(vec![error.with_hint("import it from a program, with `import \"./file.a0\" as name`")])
}

/// The options for code that runs under a Rust host, and whose errors name `file`.
pub fn hosted(runtime: TokenStream, file: &str) -> Options {
    Options {
        optimise: true,
        trace: false,
        hosted: true,
        limited: false,
        asynchronous: false,
        runtime,
        file: quote!(#file),
    }
}

/// The items of the module of a checked program in `file`. They name any feature that the runtime lacks.
#[must_use]
pub fn module_items(program: &Program, file: &str, options: &Options) -> TokenStream {
    let Compiled { items, features, .. } = compile::compile(program, options);
    let requirements = requirements(&features, program, Some(file), &options.runtime);
    quote!(#items #requirements)
}

/// The same with `call`, for a module that a Rust program uses by name.
#[must_use]
pub fn callable_items(program: &Program, file: &str, options: &Options) -> TokenStream {
    let items = module_items(program, file, options);
    let call = crate::emit::call::function(program, &compile::reads(program), options.asynchronous);
    quote!(#items #call)
}
