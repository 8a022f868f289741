//! From the intermediate representation, once it has its layouts, to Rust tokens.

mod access;
mod asynchronous;
mod blocks;
pub mod call;
mod code;
mod constants;
pub mod executable;
mod fields;
mod functions;
mod in_place;
mod library;
mod literals;
mod loops;
mod modules;
mod names;
mod operations;
pub mod options;
pub mod print;
mod structs;
pub mod wasm;

pub use constants::projection;

use crate::analyse::Analysed;
use crate::emit::options::{Compiled, Options};
use crate::ir::{FunctionId, Headers, Operation, Program, Projection, Tool};
use constants::Constants;
use functions::{Frame, Signature};
use names::Names;
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::BTreeSet;
use structs::Structs;

pub fn emit(analysed: &Analysed, options: &Options) -> Compiled {
    let program = &analysed.program;
    let mut names = Names::default();
    let signatures = (0..program.functions.len()).map(|id| Signature::of(program, id, &mut names)).collect();
    let mut emitter = Emitter {
        program,
        signatures,
        function_names: names,
        modules: modules::groups(&program.functions),
        is_apart: modules::kept_apart(program),
        constants: Constants::default(),
        structs: Structs::of(program),
        frame: Frame::default(),
    };
    // Whether a function takes the run depends on its body, so callees go first.
    let mut functions = vec![TokenStream::new(); program.functions.len()];
    for function in program.callees_first() {
        functions[function] = emitter.function(function);
    }
    let functions = emitter.arrange(functions);
    let entry = emitter.entry();
    let runtime = &options.runtime;
    let description = description(&program.headers, options);
    let structs = emitter.structs.into_items(&mut emitter.constants);
    let constants = emitter.constants.into_items();
    let items = quote! {
        use #runtime::__private::{self as rt, prelude::*};

        #entry
        #functions
        #structs
        #description
        #constants
    };
    let (features, loops) = needs(program);
    let recursive = program.functions.iter().any(|function| function.cycle.is_some());
    let projection = constants::projection(
        analysed.reads.first().unwrap_or(&Projection::All),
        &quote!(#runtime::__private::Projection),
    );
    Compiled {
        items,
        inputs: program.headers.inputs.clone(),
        projection,
        features,
        repeats: loops || recursive,
        recursive,
    }
}

struct Emitter<'a> {
    program: &'a Program,
    signatures: Vec<Signature>,
    function_names: Names,
    modules: Vec<(String, Vec<FunctionId>)>,
    /// Whether rustc must not inline each function.
    is_apart: Vec<bool>,
    constants: Constants,
    structs: Structs<'a>,
    frame: Frame,
}

/// Clippy judges code that people write. Generated code is held to rustc's own lints.
fn lints() -> TokenStream {
    quote!(#[allow(clippy::all, clippy::pedantic, clippy::nursery)])
}

fn description(headers: &Headers, options: &Options) -> TokenStream {
    let (file, capabilities) = (&options.file, &headers.capabilities);
    let host_tools = headers.tools.iter().map(|(name, _)| name);
    let [site, capability_site] = [headers.site, headers.capability_site].map(code::site);
    let has_budget = headers.budget.is_some();
    let budget = headers.budget.iter().flatten().map(|(name, limit)| {
        let limit = constants::integer(*limit);
        quote!((#name, #limit))
    });
    let is_inline = headers.links.is_inline;
    let modules = headers.links.modules.iter().map(|module| {
        let (path, lines_before) = (&module.path, constants::integer(module.lines_before.into()));
        let source = if options.hosted { "" } else { module.file.source.text() };
        quote!(rt::Module { path: #path, lines_before: #lines_before, source: #source })
    });
    quote! {
        static PROGRAM: rt::Program = rt::Program {
            file: #file,
            site: #site,
            capabilities: &[#(#capabilities),*],
            host_tools: &[#(#host_tools),*],
            capability_site: #capability_site,
            budget: &[#(#budget),*],
            has_budget: #has_budget,
            modules: &[#(#modules),*],
            is_inline: #is_inline,
        };
    }
}

/// The runtime's features that the program needs, and whether it has a loop.
fn needs(program: &Program) -> (BTreeSet<&'static str>, bool) {
    let (mut features, mut loops) = (BTreeSet::new(), false);
    for function in &program.functions {
        function.body.each_statement(&mut |statement| match &statement.operation {
            Operation::Tool(Tool::Builtin(tool), _) => features.extend(tool.feature),
            Operation::Builtin(function) => features.extend(function.feature),
            Operation::Loop(_) => loops = true,
            _ => {}
        });
    }
    (features, loops)
}
