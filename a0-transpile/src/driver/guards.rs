//! Turns a runtime that does not fit generated code into one compile error that names the fix.

use crate::ir::{Operation, Site, Tool};
use crate::lower;
use crate::lower::tree::Node;
use crate::source::stack;
use crate::syntax::ast::Program;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use std::collections::{BTreeMap, BTreeSet};

/// Items that name each of `features` that the runtime lacks, and the first place that needs it in `program`,
/// whose file is `file`. The body of an `a0!` has none, since rustc points at that by itself.
#[must_use]
pub fn requirements(
    features: &BTreeSet<&str>,
    program: &Program,
    file: Option<&str>,
    runtime: &TokenStream,
) -> TokenStream {
    if features.is_empty() {
        return TokenStream::new();
    }
    let uses = stack::with_room(|| first_uses(program));
    let item = |feature: &&str| {
        let name = format_ident!("require_{feature}");
        let place = uses.get(feature).and_then(|site| program.links.place(file, *site));
        quote!(#runtime::__private::#name!(#place);)
    };
    features.iter().map(item).collect()
}

fn first_uses(program: &Program) -> BTreeMap<&'static str, Site> {
    let mut uses = BTreeMap::new();
    for function in &lower::lower(program, false).functions {
        function.body.walk(&mut |expression| {
            let feature = match &expression.node {
                Node::Apply(Operation::Tool(Tool::Builtin(tool), _), _) => tool.feature,
                Node::Apply(Operation::Builtin(function), _) => function.feature,
                _ => None,
            };
            if let Some(feature) = feature {
                let first = uses.entry(feature).or_insert(expression.site);
                *first = expression.site.min(*first);
            }
        });
    }
    uses
}

/// The text of a file of `items`, which rustc sees only if the runtime at that path is of this version. If
/// there is none, its one error quotes the first line.
#[must_use]
pub fn guarded(items: &str, runtime: &str) -> String {
    const VERSION: &str = env!("CARGO_PKG_VERSION");
    format!(
        "{runtime}::__private::written_by! {{ \"{VERSION}\" // Needs a0-runtime in Cargo.toml.\n\n{items}\n}}\n"
    )
}
