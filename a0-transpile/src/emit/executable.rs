//! Turns a compiled program into a Rust program of its own.

use crate::diagnostic::Diagnostic;
use crate::emit::options::{Compiled, Options};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

/// What an executable holds beside its program.
pub struct Executable<'a> {
    /// The A0 text, for errors to quote.
    pub source: &'a str,
    /// What it says of the source beside each value that it prints.
    pub warnings: &'a [Diagnostic],
    /// A baked-in policy, which replaces the policy files.
    pub allow: Option<&'a [String]>,
    /// Whether to install the runtime's allocator, which only one module of a binary may do.
    pub allocator: bool,
    /// The items of the same executable with code that polls, which runs when the command line has a limit.
    pub limited: Option<TokenStream>,
    /// How it runs under `--slurp`.
    pub slurp: Slurp,
    /// How its first input may come.
    pub reading: Reading,
}

/// How the first input comes from the files. An executable holds the reader for that alone.
#[derive(Clone, Copy, Default, Hash)]
pub enum Reading {
    /// As its command line says.
    #[default]
    Any,
    /// As one JSON value, if at all.
    Document,
    /// Under `--lines`.
    Lines,
    /// Under `--slurp`.
    Slurp,
}

/// Which form of a program `--slurp` runs.
pub enum Slurp {
    /// The plain one, on the list of all records.
    Plain,
    /// This streamed one, which the executable holds beside the plain one.
    Beside(Box<Compiled>),
    /// The executable is for nothing else, and its only form is the streamed one.
    Only,
}

impl Executable<'_> {
    /// The groups of the runtime that read and write a binary's files.
    pub const FORMATS: [&'static str; 4] = ["csv", "encodings", "gzip", "zstd"];

    /// The items of `compiled`, and a `main` that takes the run flags.
    #[must_use]
    pub fn items(self, compiled: Compiled, options: &Options) -> TokenStream {
        let Compiled { mut items, inputs, projection, recursive, features, .. } = compiled;
        let (Options { runtime, trace, .. }, source) = (options, self.source);
        let private = quote!(#runtime::__private);
        let lines: Vec<&str> = source.split_inclusive('\n').collect();
        let source = if lines.len() > 1 { quote!(concat!(#(#lines),*)) } else { quote!(#source) };
        let allow = self.allow.map_or_else(|| quote!(None), |allow| quote!(Some(&[#(#allow),*])));
        let warnings = self.warnings.iter().map(|warning| {
            let (code, site, message) =
                (warning.code(), super::code::site(warning.span.site()), warning.message());
            let message = warning.hint().map_or_else(|| message.into(), |hint| format!("{message}; {hint}"));
            quote!((#code, #site, #message))
        });
        let positions = (0..inputs.len()).map(syn::Index::from);
        let arguments = quote!(host, #(inputs[#positions]),*);
        let streamed = |path, projection| quote!(Some(#private::main::Streamed { projection: &#projection, run: |host, inputs| #path(#arguments) }));
        let streamed = match self.slurp {
            Slurp::Plain => quote!(None),
            Slurp::Only => streamed(quote!(run), &projection),
            Slurp::Beside(other) => {
                let own = &other.items;
                items.extend(quote! {
                    /// The same program for `--slurp`, which takes its input a batch at a time.
                    mod streamed { #own }
                });
                streamed(quote!(streamed::run), &other.projection)
            }
        };
        let only = match self.reading {
            _ if inputs.is_empty() => quote!(Some(#private::main::Mode::Unset)),
            Reading::Any => quote!(None),
            Reading::Document => quote!(Some(#private::main::Mode::Document)),
            Reading::Lines => quote!(Some(#private::main::Mode::Lines)),
            Reading::Slurp => quote!(Some(#private::main::Mode::Slurp)),
        };
        let values = if inputs.is_empty() { quote!(_) } else { quote!(inputs) };
        let allocator = self.allocator.then(|| {
            quote! {
                #[global_allocator]
                static ALLOCATOR: #private::Allocator = #private::Allocator;
            }
        });
        let signals = features.contains("sh").then(|| quote!(#private::sh::watch_signals();));
        let formats = Self::FORMATS
            .iter()
            .filter(|group| features.contains(*group))
            .map(|group| format_ident!("{group}"));
        let formats: Vec<_> = formats.map(|group| quote!(#group: Some(#private::#group::FORMAT))).collect();
        let formats = match formats.len() {
            0 => quote!(#private::ENABLED_FORMATS),
            all if all == Self::FORMATS.len() => quote!(#private::Formats { #(#formats),* }),
            _ => quote!(#private::Formats { #(#formats,)* ..#private::ENABLED_FORMATS }),
        };
        let limited = self.limited.as_ref().map(|items| quote!(mod limited { #items }));
        let choice =
            limited.as_ref().map(|_| quote!(if #private::main::has_limits() { return limited::main(); }));
        items.extend(quote! {
            #private::require_main!();

            /// Runs the program as its command line says.
            #[must_use]
            pub fn main() -> ::std::process::ExitCode {
                #allocator
                static BINARY: #private::main::Binary = #private::main::Binary {
                    program: &PROGRAM,
                    source: #source,
                    warnings: &[#(#warnings),*],
                    inputs: &[#(#inputs),*],
                    projection: &#projection,
                    allow: #allow,
                    traceable: #trace,
                    recursive: #recursive,
                    run: |host, #values| run(#arguments),
                    streamed: #streamed,
                    formats: #formats,
                    keep_within: #private::keep_within,
                    parts: #private::main::Parts::new(&PROGRAM, &#formats, #only),
                };
                #choice
                #signals
                #private::main::run(&BINARY)
            }

            #limited
        });
        items
    }
}
