//! From the typed intermediate form to Rust tokens.

mod access;
mod asynchronous;
mod bodies;
pub mod call;
mod code;
mod constants;
pub mod executable;
mod expressions;
mod fields;
mod functions;
mod in_place;
mod library;
mod lints;
mod literals;
mod loops;
mod modules;
mod names;
mod operations;
pub mod options;
pub mod print;
mod structs;
mod unboxed;
pub mod wasm;

pub use constants::projection;

use crate::analyse::{Analysed, Reaches};
use crate::emit::options::{Compiled, Options};
use crate::ir::{FunctionId, Headers, Node, Operation, Program, Tool};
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
    let exact = crate::ir::call_graph::exact_copies(&program.functions);
    let reaches = options.asynchronous.then(|| Reaches::of(&program.functions));
    let readers = in_place::readers(&program.functions);
    let signature = |(id, function): (usize, &crate::ir::Function)| {
        let suffix = if exact.binary_search(&id).is_ok() { "_exactly" } else { "" };
        let name = names.lower(&format!("{}{suffix}", function.name), None);
        let signature = Signature::of(function, name, readers[id], &program.headers, options);
        let waits = reaches.as_ref().is_some_and(|reaches| reaches.of_function(id).calls_a_tool);
        if waits { signature.asynchronous(id, &mut names) } else { signature }
    };
    let signatures = program.functions.iter().enumerate().map(signature).collect();
    let mut emitter = Emitter {
        analysed,
        options,
        signatures,
        function_names: names,
        modules: modules::groups(&program.functions, exact),
        constants: Constants::default(),
        structs: Structs::of(program),
        frame: Frame::default(),
    };
    // A function's signature depends on its body, so callees go first.
    let mut functions = vec![TokenStream::new(); program.functions.len()];
    for function in crate::ir::call_graph::callees_first(&program.functions).into_iter().flatten() {
        functions[function] = emitter.function(function);
    }
    let functions = emitter.arrange(functions);
    let entry = emitter.entry();
    let runtime = &options.runtime;
    let description = description(&program.headers, options);
    let (structs, constants) = (emitter.structs.into_items(), emitter.constants.into_items());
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
    let projection = constants::projection(&analysed.projection, &quote!(#runtime::__private::Projection));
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
    analysed: &'a Analysed,
    options: &'a Options,
    signatures: Vec<Signature>,
    function_names: Names,
    modules: Vec<(String, Vec<FunctionId>)>,
    constants: Constants,
    structs: Structs,
    frame: Frame,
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

/// The runtime's features that the program needs, and whether it has a loop of its own code.
fn needs(program: &Program) -> (BTreeSet<&'static str>, bool) {
    let (mut features, mut loops) = (BTreeSet::new(), false);
    for function in &program.functions {
        function.body.walk(&mut |expression| match &expression.node {
            Node::Apply(Operation::Tool(Tool::Builtin(tool), _), _) => features.extend(tool.feature),
            Node::Apply(Operation::Builtin(function), _) => features.extend(function.feature),
            Node::Pipeline(pipeline) => loops |= pipeline.stages.iter().any(|stage| stage.counted),
            _ => {}
        });
    }
    (features, loops)
}
