//! `a0! { … }`.

use super::values::{Values, local};
use super::{errors, string_form, warnings, watch};
use crate::driver::guards::requirements;
use crate::driver::imports::Origin;
use crate::driver::{compile, module};
use crate::emit::options::Options;
use crate::source::stack;
use crate::syntax::RustTokens;
use crate::syntax::ast::Program;
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use std::path::Path;

/// An expression that runs the program. `runtime` is the path of the runtime crate, and imports start at `root`.
#[must_use]
pub fn expand_inline(input: TokenStream, runtime: &TokenStream, root: &Path) -> TokenStream {
    stack::with_room(|| {
        let (host, asynchronous, body) = split_host(input);
        let file = body.clone().into_iter().next().map(|first| first.span().file()).unwrap_or_default();
        match read(body, Origin::Crate(root)) {
            Ok(body) => {
                let options = Options { asynchronous, ..module::hosted(runtime.clone(), &file) };
                call(&body, &options, host)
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

/// A program that has passed the checks.
struct Body {
    program: Program,
    tokens: RustTokens,
    warnings: TokenStream,
}

fn read(body: TokenStream, origin: Origin<'_>) -> Result<Body, Vec<TokenStream>> {
    if let Some(literal) = string_form::literal(&body) {
        let (program, warnings) = string_form::read(&literal, origin)?;
        return Ok(Body { program, tokens: RustTokens::default(), warnings });
    }
    let mut tokens = RustTokens::new(body);
    match tokens.parse().and_then(|program| module::checked(program, origin)).and_then(module::runnable) {
        Ok(program) => Ok(Body { warnings: warnings::on_tokens(&tokens, &program), program, tokens }),
        Err(diagnostics) => Err(errors::on_tokens(&tokens, &diagnostics)),
    }
}

/// The user's expressions are matched on, outside the block that holds the modules, and the program
/// is in a module, which sees nothing around it. So neither can capture a name of the other.
fn call(
    Body { program, tokens, warnings }: &Body,
    options: &Options,
    host: Option<TokenStream>,
) -> TokenStream {
    let ((compiled, plan), runtime) = (compile::inline(program, options), &options.runtime);
    let required = requirements(&compiled.features, program, None, runtime);
    let (items, watched) = (compiled.items, watch::modules(program));
    let values = Values::new(&plan, tokens, &program.links, runtime);
    let (shared, checks) = (values.items(), values.checks());
    let preamble = quote! {
        mod a0 {
            #shared
            mod warnings { #warnings }
            pub mod program { #watched #items #required }
        }
        #checks
    };
    // Only `$` supplies values here, so a declared input is `null`, as when a command line leaves it out.
    let inputs = program.inputs().map(|_| quote!(&a0::Value::default()));
    // A new host owns nothing, and finding that out would take longer than a small rule does.
    let host = host.map_or_else(
        || quote!(&::core::mem::ManuallyDrop::new(#runtime::Host::new())),
        |host| borrowed(&host),
    );
    let borrows = tokens.embedded.iter().map(|value| borrowed(&contents(value)));
    let names: Vec<_> = (0..tokens.embedded.len()).map(|number| local("value", number)).collect();
    let [own, start] = ["host", "start"].map(|name| local(name, 0));
    let host = quote!(#runtime::__private::in_place::host(#host));
    if options.asynchronous {
        let converted = (0..names.len()).map(|number| values.converted(number));
        // The future owns its values, and no temporary of theirs lasts until it is awaited.
        return quote! {
            (#runtime::__private::in_place::started(#host, {
                let #start = match (#(#borrows,)*) {
                    (#(#names,)*) => {
                        #preamble
                        #(let #names = #converted.map(::std::borrow::Cow::into_owned);)*
                        move |#own| async move { a0::program::run(#own, #(#inputs,)* #(&#names?),*).await }
                    }
                };
                #start
            }))
        };
    }
    let (statements, arguments) = (values.statements(), values.arguments());
    quote! {
        (match (#host, #(#borrows,)*) {
            (#own, #(#names,)*) => {
                #preamble
                a0::rt::fallible(#[inline(always)] move || {
                    #statements
                    a0::program::run(#own, #(#inputs,)* #arguments)
                })
            }
        })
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
