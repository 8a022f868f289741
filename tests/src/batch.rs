//! Many A0 programs in one binary, each with the `main` that `a0 build` would give it.
//!
//! If there is a [`Foreign`] system, the binary is for that.

use crate::engine::{Engine, Reply};
use crate::{Foreign, Sandbox, workspace};
use a0_transpile::__private::{
    self as compiler, Diagnostic, Executable, OneLiner, Options, Origin, Reading, Slurp, Source, ast,
};
use proc_macro2::{TokenStream, TokenTree};
use quote::{format_ident, quote};
use std::collections::BTreeMap;
use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::panic::catch_unwind;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Mutex;

/// The variable that tells a batch's binary which program to run.
const SELECTOR: &str = "A0_BATCH_PROGRAM";

/// An A0 program and how to compile it. Its spans name the file `main.a0`.
#[derive(Clone, Debug, Default)]
#[expect(clippy::struct_excessive_bools, reason = "each is a choice of its own")]
pub struct Program {
    /// Names its Rust file, and so the errors of rustc.
    pub name: String,
    /// The A0 text.
    pub source: String,
    /// The files beside it, which it may import.
    pub files: BTreeMap<String, String>,
    /// Whether the analyses run.
    pub optimise: bool,
    /// Whether it can be traced.
    pub trace: bool,
    /// Whether it is compiled as a future, which its `run` then waits for.
    pub asynchronous: bool,
    /// Whether it also gets its form for `--slurp`.
    pub slurps: bool,
    /// What completes it, if it is a text for `a0 eval`.
    pub one_liner: Option<OneLiner>,
}

/// What a program is compiled for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wrapping {
    /// A host, whose budgets it obeys.
    Hosted,
    /// A binary.
    Main,
    /// The same code as for a binary, without the `main`.
    Bare,
    /// A WebAssembly module.
    Rule,
}

impl Program {
    /// The program as the text of a Rust module.
    pub fn to_rust(&self, wrapping: Wrapping) -> Result<String, String> {
        let translate = || {
            let source = Source::new(&self.source);
            let program = compiler::parse(&source)
                .and_then(|program| self.linked(program))
                .map_err(|errors| format!("{errors:?}"))?;
            if let errors @ [_, ..] = &compiler::check(&program, false)[..] {
                return Err(format!("{errors:?}"));
            }
            let (Self { optimise, trace, .. }, hosted) =
                (self.clone(), matches!(wrapping, Wrapping::Hosted | Wrapping::Rule));
            let options = Options {
                optimise,
                trace,
                hosted,
                limited: false,
                asynchronous: false,
                runtime: quote!(::a0_runtime),
                file: quote!("main.a0"),
            };
            let mut compiled =
                compiler::compile(&program, &Options { asynchronous: self.asynchronous, ..options.clone() });
            if self.asynchronous {
                compiled.items = blocking(compiled.items, compiled.inputs.len());
            }
            let streamed = self.slurps.then(|| compiler::compile_streamed(&program, &options)).flatten();
            let slurp = streamed.map(Box::new).map_or(Slurp::Plain, Slurp::Beside);
            let executable = Executable {
                source: source.text(),
                warnings: &compiler::run_warnings(&program),
                allow: None,
                allocator: false,
                limited: None,
                slurp,
                reading: Reading::Any,
            };
            let items = match wrapping {
                Wrapping::Main => executable.items(compiled, &options),
                Wrapping::Rule => compiler::rule_items(compiled, &options),
                Wrapping::Hosted | Wrapping::Bare => compiled.items,
            };
            compiler::print(items.clone())
                .map_err(|error| format!("invalid Rust ({error}): {:.4000}", items.to_string()))
        };
        catch_unwind(translate).unwrap_or_else(|_| Err("the compiler panicked".into()))
    }

    /// Its async form, if its text may call a tool.
    #[must_use]
    pub fn awaiting(&self) -> Option<Self> {
        let calls =
            |text: &String| text.contains("call?") || text.split_whitespace().any(|word| word == "do");
        self.files.values().chain([&self.source]).any(calls).then(|| Self {
            name: format!("async-{}", self.name),
            asynchronous: true,
            ..self.clone()
        })
    }

    fn linked(&self, mut program: ast::Program) -> Result<ast::Program, Vec<Diagnostic>> {
        self.one_liner.as_ref().map(|one_liner| one_liner.complete(&mut program));
        if self.files.is_empty() {
            return Ok(program);
        }
        let sandbox = Sandbox::default();
        self.files.iter().for_each(|(name, text)| sandbox.write(name, text));
        compiler::link(program, Origin::File { path: &sandbox.path("main.a0"), name: "main.a0" })
    }

    /// Writes `rust` as a module's file in `folder`, and declares the module `program_INDEX`.
    #[must_use]
    pub fn write_module(&self, folder: &Path, index: usize, rust: &str) -> TokenStream {
        let (file, module) = (self.file(index), format_ident!("program_{index}"));
        fs::write(folder.join(&file), rust).unwrap();
        quote! { #[path = #file] pub mod #module; }
    }

    fn file(&self, index: usize) -> String {
        let name = self.name.replace(|character: char| !character.is_ascii_alphanumeric(), "-");
        format!("{name:.80}{}.{index}.rs", if self.optimise { "" } else { "-no-analyses" })
    }
}

/// The `items` of an async program, with a `run` that waits for theirs on the smallest of executors.
fn blocking(items: TokenStream, inputs: usize) -> TokenStream {
    let mut items: Vec<TokenTree> = items.into_iter().collect();
    let is_entry = |words: &[TokenTree]| words.iter().map(ToString::to_string).eq(["async", "fn", "run"]);
    let place = items.windows(3).position(is_entry).unwrap();
    items[place + 2] = format_ident!("run_later").into();
    let inputs: Vec<_> = (0..inputs).map(|place| format_ident!("input_{place}")).collect();
    quote! {
        #(#items)*

        #[allow(clippy::missing_errors_doc, clippy::too_many_arguments)]
        pub fn run(host: &Host<'_>, #(#inputs: &Value),*) -> Result<Value> {
            struct Unpark(std::thread::Thread);
            impl std::task::Wake for Unpark {
                fn wake(self: std::sync::Arc<Self>) {
                    self.0.unpark();
                }
            }
            let waker = std::sync::Arc::new(Unpark(std::thread::current())).into();
            let mut future: rt::Later<'_, Value> = Box::pin(run_later(host, #(#inputs),*));
            loop {
                match future.as_mut().poll(&mut std::task::Context::from_waker(&waker)) {
                    std::task::Poll::Ready(result) => return result,
                    std::task::Poll::Pending => std::thread::park(),
                }
            }
        }
    }
}

/// A compiled binary of programs.
pub struct Batch {
    binary: PathBuf,
    /// For each program, why it is not in the binary.
    faults: Vec<Option<String>>,
    engine: Mutex<Option<Engine>>,
    /// Keeps another process from replacing the files of a batch with the same name.
    _lock: File,
}

impl Batch {
    /// Compiles `programs` without optimisation, unless the last batch called `name` was the same.
    /// A program that does not compile fails alone, when its command is asked for.
    #[must_use]
    pub fn compile(name: &str, programs: &[Program]) -> Self {
        let foreign = Foreign::get();
        let name = &foreign.map_or(name.into(), |foreign| format!("{name}-{}", foreign.target));
        let lock = File::create(workspace::scratch("batches").join(format!("{name}.lock"))).unwrap();
        lock.lock().unwrap();
        let folder = workspace::scratch("batches").join(name);
        let wrapping = if foreign.is_some_and(Foreign::is_wasm) { Wrapping::Rule } else { Wrapping::Main };
        let mut modules: Vec<_> = programs.iter().map(|program| program.to_rust(wrapping)).collect();

        let mut hasher = DefaultHasher::new();
        (
            &modules,
            foreign.map_or_else(workspace::runtime, Foreign::runtime).metadata().unwrap().modified().unwrap(),
        )
            .hash(&mut hasher);
        let binary = folder.join(format!("{:016x}.exe", hasher.finish()));
        let mut made = binary.clone();
        if !binary.exists() {
            _ = fs::remove_dir_all(&folder);
            fs::create_dir(&folder).unwrap();
            made = folder.join("batch.exe");
            let mut is_whole = true;
            while let Err(log) = rustc(&folder, programs, &modules) {
                blame(&log, &folder, programs, &mut modules);
                is_whole = false;
            }
            if is_whole {
                fs::rename(std::mem::replace(&mut made, binary.clone()), binary).unwrap();
            }
        }
        let faults = modules.into_iter().map(Result::err).collect();
        Self { binary: made, faults, engine: Mutex::default(), _lock: lock }
    }

    /// A command that runs the program at `index` in `sandbox`, and takes the run flags.
    pub fn command(&self, index: usize, sandbox: &Sandbox) -> Result<Command, &str> {
        if let Some(fault) = &self.faults[index] {
            return Err(fault);
        }
        let words =
            Foreign::get().map_or_else(|| vec![self.binary.clone()], |foreign| foreign.launch(&self.binary));
        let mut command = sandbox.command(&words[0]);
        command.args(&words[1..]).env(SELECTOR, index.to_string());
        Ok(command)
    }

    /// Gives `request` to the program at `index` of a WebAssembly module.
    pub(crate) fn ask(&self, index: usize, request: &str) -> Result<Reply, String> {
        self.faults[index].clone().map_or(Ok(()), Err)?;
        self.engine.lock().unwrap().get_or_insert_with(|| Engine::start(&self.binary)).run(index, request)
    }
}

type Module = Result<String, String>;

fn rustc(folder: &Path, programs: &[Program], modules: &[Module]) -> Result<(), String> {
    let (mut declarations, mut arms) = (Vec::new(), Vec::new());
    let is_wasm = Foreign::get().is_some_and(Foreign::is_wasm);
    for (index, (program, module)) in programs.iter().zip(modules).enumerate() {
        if let Ok(rust) = module {
            declarations.push(program.write_module(folder, index, rust));
            let module = format_ident!("program_{index}");
            arms.push(if is_wasm {
                quote!(#index => &#module::RULE,)
            } else {
                quote!(#index => #module::main(),)
            });
        }
    }
    let choice = |index| quote!(match #index { #(#arms)* _ => unreachable!() });
    let entry = if is_wasm {
        let rule = choice(quote!(SELECTED.get()));
        quote! {
            thread_local!(static SELECTED: std::cell::Cell<usize> = 0.into());
            #[unsafe(no_mangle)]
            extern "C" fn select(index: usize) { SELECTED.set(index) }
            a0_runtime::__private::wasm::export_rule!(#rule);
        }
    } else {
        let exit = choice(quote!(std::env::var(#SELECTOR).unwrap().parse::<usize>().unwrap()));
        quote!(fn main() -> std::process::ExitCode { #exit })
    };
    fs::write(folder.join("main.rs"), quote!(#(#declarations)* #entry).to_string()).unwrap();
    let mut rustc = Foreign::get().map_or_else(|| Command::new("rustc"), Foreign::rustc);
    if Foreign::get().is_none() {
        workspace::link_runtime(&mut rustc);
    }
    rustc.args(["main.rs", "-o", "batch.exe", "--edition=2024", "--cap-lints=allow", "--error-format=short"]);
    rustc.args(["-Cpanic=abort", "-Cstrip=debuginfo"]);
    let output = rustc.current_dir(folder).output().unwrap();
    if output.status.success() { Ok(()) } else { Err(String::from_utf8_lossy(&output.stderr).into()) }
}

/// Gives each error in `log` to the program whose file it names.
fn blame(log: &str, folder: &Path, programs: &[Program], modules: &mut [Module]) {
    let mut found = false;
    for (index, (program, module)) in programs.iter().zip(modules).enumerate() {
        let file = program.file(index);
        let errors: Vec<&str> = log.lines().filter(|line| line.starts_with(&file)).take(5).collect();
        if !errors.is_empty() {
            *module = Err(format!("rustc, in {}:\n{}", folder.display(), errors.join("\n")));
            found = true;
        }
    }
    assert!(found, "rustc failed in {}:\n{log:.4000}", folder.display());
}
