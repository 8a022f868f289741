//! The functions through which the program of an `a0!` reads Rust values. They travel as one tuple, `in_place`.

use super::Emitter;
use super::code::{Code, Precedence};
use crate::builtins::Kinds;
use crate::ir::{
    Expression, Function, Gives, Headers, MAIN, Node, Operation, Program, Reading, Site, call_graph,
};
use proc_macro2::TokenStream;
use quote::quote;

/// The most nodes of a program that is compiled both with and without a run around it.
const SMALL: usize = 500;

/// Whether each function reads in place, itself or through those that it calls. No recursive one does.
pub fn readers(functions: &[Function]) -> Vec<bool> {
    let mut readers = vec![false; functions.len()];
    for id in call_graph::callees_first(functions).into_iter().flatten() {
        readers[id] = functions[id].body.has(&|part| match part.node {
            Node::Apply(Operation::Call(callee), _) => readers[callee],
            Node::Apply(Operation::Rust(_), _) => true,
            _ => false,
        });
    }
    readers
}

/// The type of the tuple, if there is one.
pub fn tuple(headers: &Headers) -> Option<TokenStream> {
    let readings = headers.readings.as_ref().filter(|readings| !readings.is_empty())?;
    let functions = readings.iter().map(|Reading { operands, gives, .. }| {
        let operand = if *gives == Gives::Total { quote!(Option<f64>) } else { quote!(usize) };
        let operands = std::iter::repeat_n(operand, *operands);
        let result = match gives {
            Gives::Nothing => quote!(Result<()>),
            Gives::Value => quote!(Result<Value>),
            Gives::Outline => quote!(Value),
            Gives::Boolean => quote!(bool),
            Gives::Count => quote!(i64),
            Gives::Total => quote!(Option<f64>),
        };
        quote!(impl Fn(#(#operands),*) -> #result)
    });
    Some(quote!((#(#functions,)*)))
}

impl Emitter<'_> {
    pub(super) fn reading(&mut self, reading: Reading, operands: &[Expression], site: Site) -> Code {
        let pass = if reading.gives == Gives::Total { quote!(number) } else { quote!(index) };
        let operands: Vec<_> = operands.iter().map(|operand| self.operand(operand)).collect();
        let index = syn::Index::from(reading.index);
        let call = quote!(in_place.#index(#(rt::in_place::#pass(#operands)),*));
        match reading.gives {
            Gives::Nothing | Gives::Value => self.tried_at(&call, site),
            // It counts no rounds.
            Gives::Total => {
                let run = self.run();
                Code::new(quote!(if #run.counts_iterations() { None } else { #call }), Precedence::Braces)
            }
            Gives::Outline | Gives::Boolean | Gives::Count => Code::atom(call),
        }
    }

    /// How the program of an `a0!` and its `run` are inlined. Most of a small one falls away once the types are known.
    pub(super) fn inlining_in_place(&self) -> Option<TokenStream> {
        let program = &self.analysed.program;
        let is_small = program.functions[MAIN].body.weight() <= SMALL;
        program
            .headers
            .readings
            .as_ref()
            .map(|_| if is_small { quote!(#[inline(always)]) } else { quote!(#[inline]) })
    }

    /// How `run` starts a closure without a run, for the program of an `a0!` that needs none.
    pub(super) fn direct_start(&self) -> Option<impl Fn(&TokenStream) -> TokenStream + use<>> {
        let Program { headers, functions, .. } = &self.analysed.program;
        let is_plain = headers.capabilities.is_empty() && headers.budget.is_none();
        (headers.readings.is_some() && is_plain && !self.signatures[MAIN].takes_run).then(|| {
            let is_alone = !functions.iter().any(|function| function.body.has(&may_use_thread));
            move |body: &TokenStream| quote!(rt::execute_directly(host, &PROGRAM, #is_alone, #[inline(always)] move #body))
        })
    }
}

/// Whether it may look at the deadline of the thread's run, or keep something there for its next call.
fn may_use_thread(code: &Expression) -> bool {
    let Node::Apply(operation, operands) = &code.node else { return false };
    match operation {
        Operation::Builtin(function) => !["str.ends", "str.starts", "typeof"].contains(&function.name),
        Operation::Native(native) => !["checked_length", "float", "length"].contains(&native.name),
        Operation::Equal => {
            operands.iter().all(|side| side.ty.kinds.meets(Kinds::LIST | Kinds::RECORD | Kinds::STRING))
        }
        Operation::Rust(_)
        | Operation::Call(_)
        | Operation::Expect(_)
        | Operation::Arithmetic(_)
        | Operation::Plus
        | Operation::Negate
        | Operation::Compare(_)
        | Operation::InRange { .. }
        | Operation::Truthy
        | Operation::Not
        | Operation::HasKind(_)
        | Operation::List
        | Operation::Record(_)
        | Operation::Field(_)
        | Operation::Lookup(_)
        | Operation::Member(_)
        | Operation::Present
        | Operation::Some
        | Operation::Box
        | Operation::Unbox => false,
        _ => true,
    }
}
