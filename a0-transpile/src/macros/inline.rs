//! `a0! { … }`.

use super::{errors, string_form, watch};
use crate::driver::imports::Origin;
use crate::driver::module;
use crate::emit::options::Options;
use crate::source::stack;
use crate::syntax::RustTokens;
use crate::syntax::ast::{HeaderKind, Program};
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};
use std::path::Path;

/// An expression that runs the program. `runtime` is the path of the runtime crate, and imports start at `root`.
#[must_use]
pub fn expand_inline(input: TokenStream, runtime: &TokenStream, root: &Path) -> TokenStream {
    stack::with_room(|| {
        let (host, asynchronous, body) = split_host(input);
        let file = body.clone().into_iter().next().map(|first| first.span().file()).unwrap_or_default();
        match read(body, Origin::Crate(root)) {
            Ok((program, embedded)) => {
                let options = Options { asynchronous, ..module::hosted(runtime.clone(), &file) };
                call(&program, &options, host, &embedded)
            }
            Err(errors) => quote!({ #(#errors)* }),
        }
    })
}

/// Takes `with host;` or `async with host;` off the front. A0 has no `;`, so no program starts like that.
fn split_host(input: TokenStream) -> (Option<TokenStream>, bool, TokenStream) {
    let trees: Vec<TokenTree> = input.clone().into_iter().collect();
    let is_word =
        |place: usize, word: &str| matches!(trees.get(place), Some(TokenTree::Ident(own)) if own == word);
    let asynchronous = is_word(0, "async");
    let with = usize::from(asynchronous);
    let semicolon =
        trees.iter().position(|tree| matches!(tree, TokenTree::Punct(punct) if punct.as_char() == ';'));
    match semicolon.filter(|&end| is_word(with, "with") && end > with + 1) {
        Some(end) => {
            let [host, body] =
                [&trees[with + 1..end], &trees[end + 1..]].map(|part| part.iter().cloned().collect());
            (Some(host), asynchronous, body)
        }
        None => (None, false, input),
    }
}

fn read(body: TokenStream, origin: Origin<'_>) -> Result<(Program, Vec<TokenTree>), Vec<TokenStream>> {
    if let Some(literal) = string_form::literal(&body) {
        return Ok((string_form::read(&literal, origin)?, Vec::new()));
    }
    let mut tokens = RustTokens::new(body);
    match tokens.parse().and_then(|program| module::checked(program, origin)).and_then(module::runnable) {
        Ok(program) => Ok((program, tokens.embedded)),
        Err(diagnostics) => Err(errors::on_tokens(&tokens, &diagnostics)),
    }
}

/// The user's expressions are arguments, outside the block that holds the modules, and the program
/// is in a module, which sees nothing around it. So neither can capture a name of the other.
fn call(
    program: &Program,
    options: &Options,
    host: Option<TokenStream>,
    embedded: &[TokenTree],
) -> TokenStream {
    let (items, runtime) = (module::module_items(program, options), &options.runtime);
    let watched = watch::modules(program);
    let inputs = program.headers.iter().flat_map(|header| match &header.kind {
        HeaderKind::Input(names) => names.as_slice(),
        _ => &[],
    });
    // Only `$` supplies values here, so a declared input is `null`, as when a command line leaves it out.
    let inputs = inputs.map(|_| quote!(&#runtime::Value::default()));
    let names: Vec<_> = (0..embedded.len()).map(|index| format_ident!("value_{index}")).collect();
    let host = host.map_or_else(|| quote!(&#runtime::Host::new()), |host| borrowed(&host));
    let values = embedded.iter().map(|value| {
        let (borrow, span) = (borrowed(&contents(value)), Span::call_site().located_at(value.span()));
        // rustc reports a value that cannot be converted from the start of this path.
        let runtime = runtime.clone().into_iter().map(|mut tree| {
            tree.set_span(span);
            tree
        }).collect::<Vec<_>>();
        quote_spanned!(span=> #(#runtime)*::__private::Splice::new(#borrow).value(&#(#runtime)*::__private::Projection::All))
    });
    if options.asynchronous {
        // The future owns its values, and no temporary of theirs lasts until it is awaited.
        return quote! {
            ({
                mod a0 {
                    mod program { #watched #items }

                    #[allow(clippy::too_many_arguments)]
                    pub async fn run(
                        host: &#runtime::Host<'_>,
                        #(#names: #runtime::__private::Result<#runtime::Value>),*
                    ) -> #runtime::__private::Result<#runtime::Value> {
                        program::run(host, #(#inputs,)* #(&#names?),*).await
                    }
                }
                a0::run
            })(#host, #({ let owned = #values.map(::std::borrow::Cow::into_owned); owned }),*)
        };
    }
    quote! {
        ({
            mod a0 {
                mod program { #watched #items }

                #[inline]
                #[allow(clippy::too_many_arguments)]
                pub fn run(
                    host: &#runtime::Host<'_>,
                    #(#names: #runtime::__private::Result<::std::borrow::Cow<'_, #runtime::Value>>),*
                ) -> #runtime::__private::Result<#runtime::Value> {
                    program::run(host, #(#inputs,)* #(&*#names?),*)
                }
            }
            a0::run
        })(#host, #(#values),*)
    }
}

/// What follows a `$`, without the parentheses that only the macro needs.
fn contents(value: &TokenTree) -> TokenStream {
    match value {
        TokenTree::Group(group) => group.stream(),
        name => name.clone().into(),
    }
}

/// A borrow that lints leave alone, and whose type errors point at the user's expression.
fn borrowed(expression: &TokenStream) -> TokenStream {
    let span = expression.clone().into_iter().next().map_or_else(Span::call_site, |first| first.span());
    quote_spanned!(Span::call_site().located_at(span)=> &(#expression))
}
