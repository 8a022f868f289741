//! Warnings as those of rustc. A macro has no way to give one but to use something that is deprecated.

use crate::diagnostic::{self, Diagnostic};
use crate::driver::warnings::warnings;
use crate::source::Source;
use crate::syntax::RustTokens;
use crate::syntax::ast::Program;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

/// Items that put each warning on the first of its own tokens.
pub fn on_tokens(tokens: &RustTokens, program: &Program) -> TokenStream {
    let item = |warning: &Diagnostic| {
        // One that the analyses found knows only its line and column.
        let span = tokens.span_at(warning.span.site());
        deprecation(warning, span, &warning.explanation())
    };
    warnings(program).iter().map(item).collect()
}

/// Items that put each on the literal that holds or names the text, with its line of that text.
pub fn in_text(literal: Span, file: &str, source: &Source, program: &Program) -> TokenStream {
    let item = |warning: &Diagnostic| {
        let shown = diagnostic::pretty(std::slice::from_ref(warning), file, source, false);
        deprecation(warning, literal, shown.split_once("]: ").map_or(&*shown, |(_, rest)| rest).trim_end())
    };
    warnings(program).iter().map(item).collect()
}

fn deprecation(warning: &Diagnostic, span: Span, note: &str) -> TokenStream {
    let (declared, used) = (Ident::new(warning.code(), Span::call_site()), Ident::new(warning.code(), span));
    quote! {
        const _: () = {
            #[deprecated(note = #note)]
            const #declared: () = ();
            #used
        };
    }
}
