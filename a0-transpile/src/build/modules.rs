//! The tree of Rust modules that mirrors the files.

use super::files::ProgramFile;
use crate::diagnostic::error::Error;
use heck::ToSnakeCase;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use std::collections::BTreeMap;

#[derive(Default)]
pub struct Folder(BTreeMap<Ident, Module>);

struct Module {
    /// The first file that needed it.
    file: String,
    content: Content,
}

enum Content {
    Program(TokenStream),
    /// With the folder's name as it is spelt.
    Folder(String, Folder),
}

impl Folder {
    pub fn insert(&mut self, file: &ProgramFile, items: TokenStream) -> Result<(), Error> {
        let clash = |earlier: &str, name: &Ident| {
            let message = format!("`{earlier}` and `{}` both need the module name `{name}`", file.name);
            Error::other(message, "rename one of them, or the folder that it is in")
        };
        let mut parent = self;
        for spelling in &file.folders {
            let name = module_name(spelling);
            let new = || Module {
                file: file.name.clone(),
                content: Content::Folder(spelling.clone(), Self::default()),
            };
            let Module { file: earlier, content } = parent.0.entry(name.clone()).or_insert_with(new);
            parent = match content {
                Content::Folder(known, folder) if known == spelling => folder,
                _ => return Err(clash(earlier, &name)),
            };
        }
        let name = module_name(&file.stem);
        if let Some(earlier) = parent.0.get(&name) {
            return Err(clash(&earlier.file, &name));
        }
        parent.0.insert(name, Module { file: file.name.clone(), content: Content::Program(items) });
        Ok(())
    }

    pub fn into_items(self) -> TokenStream {
        // The comments hold no file name, which rustdoc would read as Markdown and could run as a test.
        let modules = self.0.into_iter().map(|(name, module)| match module.content {
            Content::Program(items) => quote! {
                /// A compiled A0 program.
                #[allow(dead_code)]
                pub mod #name { #items }
            },
            Content::Folder(_, folder) => {
                let items = folder.into_items();
                quote! {
                    /// A folder of A0 programs.
                    pub mod #name { #items }
                }
            }
        });
        modules.collect()
    }
}

/// `Bulk-Discount` is `bulk_discount`, `2024` is `_2024`, `type` is `r#type`, and `self` is `self_`.
fn module_name(spelling: &str) -> Ident {
    let fits = |letter: &char| syn::parse_str::<Ident>(&format!("a_{letter}")).is_ok();
    let name: String = spelling.to_snake_case().chars().filter(fits).collect();
    match name.as_str() {
        "" => format_ident!("unnamed"),
        "self" | "super" | "crate" => format_ident!("{name}_"),
        _ if name.starts_with(|first: char| !first.is_ascii_alphabetic())
            && syn::parse_str::<Ident>(&name).is_err() =>
        {
            format_ident!("_{name}")
        }
        // `syn` does not know this keyword of edition 2024.
        "gen" => Ident::new_raw(&name, Span::call_site()),
        _ => syn::parse_str(&name).unwrap_or_else(|_| Ident::new_raw(&name, Span::call_site())),
    }
}
