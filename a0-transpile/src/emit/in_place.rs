//! The functions through which the program of an `a0!` reads Rust values. They travel as one tuple, `in_place`.

use super::Emitter;
use super::code::{Code, Precedence};
use crate::builtins::{Kinds, Primitive};
use crate::ir::{Gives, Headers, MAIN, Operand, Operation, Program, Reading, Site, Statement};
use proc_macro2::TokenStream;
use quote::quote;

/// The most statements of a program that is compiled both with and without a run around it.
const SMALL: usize = 300;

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
    pub(super) fn reading(&mut self, reading: Reading, operands: &[Operand], site: Site) -> Code {
        let pass = if reading.gives == Gives::Total { quote!(number) } else { quote!(index) };
        let operands: Vec<_> = self.arguments(operands);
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
        let program = self.program;
        let is_small = program.functions[MAIN].body.weight() <= SMALL;
        program
            .headers
            .readings
            .as_ref()
            .map(|_| if is_small { quote!(#[inline(always)]) } else { quote!(#[inline]) })
    }

    /// How `run` starts a closure without a run, for the program of an `a0!` that needs none.
    pub(super) fn direct_start(&self) -> Option<impl Fn(&TokenStream) -> TokenStream + use<>> {
        let Program { headers, functions, .. } = self.program;
        let is_plain = headers.capabilities.is_empty() && headers.budget.is_none();
        (headers.readings.is_some() && is_plain && !self.signatures[MAIN].takes_run).then(|| {
            let is_alone = !functions.iter().any(|function| function.body.has(&may_use_thread));
            move |body: &TokenStream| quote!(rt::execute_directly(host, &PROGRAM, #is_alone, #[inline(always)] move #body))
        })
    }
}

/// Whether it may look at the deadline of the thread's run, or keep something there for its next call.
fn may_use_thread(statement: &Statement) -> bool {
    match &statement.operation {
        Operation::Builtin(function) => {
            !matches!(function.primitive, Some(Primitive::Starts | Primitive::Ends | Primitive::TypeOf))
        }
        Operation::Equal => {
            statement.operands.iter().all(|side| side.ty.may_be(Kinds::LIST | Kinds::RECORD | Kinds::STRING))
        }
        Operation::At | Operation::Index => true,
        Operation::Rust(_)
        | Operation::Call(_)
        | Operation::If
        | Operation::Scope
        | Operation::Expect(_)
        | Operation::Check(_)
        | Operation::Arithmetic(_)
        | Operation::Plus
        | Operation::Negate
        | Operation::Compare(_)
        | Operation::Truthy
        | Operation::Not
        | Operation::HasKind(_)
        | Operation::Length
        | Operation::List
        | Operation::Record(_)
        | Operation::Convert
        | Operation::Drop => false,
        operation => !operation.is_projection(),
    }
}
