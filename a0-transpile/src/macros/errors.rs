//! Mistakes as errors of rustc.

use crate::diagnostic::{self, Code, Diagnostic};
use crate::source::Source;
use crate::syntax::RustTokens;
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};

/// An error from the first span to the last. As an expression it stands for any, so rustc reports
/// nothing that follows from it.
pub fn error([first, last]: [Span; 2], message: &str) -> TokenStream {
    let name = quote_spanned!(first=> ::core::compile_error!);
    let arguments = quote_spanned!(last=> { #message });
    quote!(#name #arguments)
}

/// Each mistake on its own tokens.
pub fn on_tokens(tokens: &RustTokens, diagnostics: &[Diagnostic]) -> Vec<TokenStream> {
    let errors = distinct(diagnostics).map(|diagnostic| {
        if let Some((file, import)) = &diagnostic.elsewhere {
            return error(tokens.rust_spans(*import), &with_excerpt(diagnostic, &file.name, &file.source));
        }
        let is_stranger =
            diagnostic.code == Code::Unbound && diagnostic.hint().is_some_and(|hint| hint.contains("`let "));
        let splice = if is_stranger { "; a Rust variable needs a `$` before it" } else { "" };
        error(
            tokens.rust_spans(diagnostic.span),
            &format!("{}: {}{splice}", diagnostic.code(), diagnostic.explanation()),
        )
    });
    errors.collect()
}

/// Each mistake on the literal that holds or names the text, with its line of that text.
pub fn in_text(literal: Span, file: &str, source: &Source, diagnostics: &[Diagnostic]) -> Vec<TokenStream> {
    distinct(diagnostics)
        .map(|diagnostic| error([literal; 2], &with_excerpt(diagnostic, file, source)))
        .collect()
}

fn with_excerpt(diagnostic: &Diagnostic, file: &str, source: &Source) -> String {
    let shown = diagnostic::pretty(std::slice::from_ref(diagnostic), file, source, false);
    // rustc puts its own "error: " first.
    let code = diagnostic.code();
    shown.replacen(&format!("error[{code}]"), code, 1).trim_end().to_owned()
}

/// `return len(x)` is one mistake, though A0 sees an unbound `len` and a statement after the `return`.
fn distinct(diagnostics: &[Diagnostic]) -> impl Iterator<Item = &Diagnostic> {
    let is_echo = |index: usize| match &diagnostics[index..] {
        [early, name, ..] => {
            (early.code, name.code) == (Code::ReturnNotLast, Code::Unbound)
                && (early.span.ends_with(name.span) || early.hint() == name.hint())
        }
        _ => false,
    };
    diagnostics
        .iter()
        .enumerate()
        .filter(move |(index, _)| !is_echo(*index))
        .map(|(_, diagnostic)| diagnostic)
}
