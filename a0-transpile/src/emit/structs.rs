//! Rust's types for ours, with a struct for each layout of record.

use super::lints::Lints;
use super::names::Names;
use crate::ir::{Function, Key, Layout, Node, Operation};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use std::collections::{HashMap, HashSet};

#[derive(Clone)]
pub struct Struct {
    pub name: Ident,
    pub members: Vec<Ident>,
}

#[derive(Default)]
pub struct Structs {
    names: Names,
    known: HashMap<Layout, Struct>,
    /// The members that some code reads. Rust warns of the others unless their names say so.
    read: HashSet<(Layout, usize)>,
    items: TokenStream,
}

impl Structs {
    pub fn of(functions: &[Function]) -> Self {
        let mut structs = Self::default();
        for function in functions {
            function.body.walk(&mut |expression| {
                if let Node::Apply(Operation::Member(index), operands) = &expression.node {
                    structs.read.insert((operands[0].ty.layout(), *index));
                }
            });
        }
        structs
    }

    pub fn into_items(self) -> TokenStream {
        self.items
    }

    pub fn rust_type(&mut self, layout: &Layout) -> TokenStream {
        match layout {
            Layout::Value => quote!(Value),
            Layout::Float => quote!(f64),
            Layout::Boolean => quote!(bool),
            Layout::Struct(_) => {
                let name = &self.get(layout).name;
                quote!(#name)
            }
        }
    }

    /// The struct of a record's layout.
    pub fn get(&mut self, layout: &Layout) -> &Struct {
        if let Layout::Struct(members) = layout
            && !self.known.contains_key(layout)
        {
            let defined = self.define(layout, members);
            self.known.insert(layout.clone(), defined);
        }
        &self.known[layout]
    }

    fn define(&mut self, layout: &Layout, members: &[(Key, Layout)]) -> Struct {
        let name = self.names.structure(members.iter().map(|(key, _)| &**key));
        let mut taken = Names::default();
        let names = members.iter().enumerate().map(|(index, (key, _))| {
            let name = taken.lower(key, None);
            if self.read.contains(&(layout.clone(), index)) { name } else { format_ident!("_{name}") }
        });
        let names: Vec<Ident> = names.collect();
        let types: Vec<TokenStream> = members.iter().map(|(_, member)| self.rust_type(member)).collect();
        let copy = layout.is_copy().then(|| quote!(, Copy));
        let mut lints = Lints::default();
        lints.allow_if(
            members.iter().filter(|(_, member)| *member == Layout::Boolean).count() > 3,
            "struct_excessive_bools",
        );
        lints.allow_if(
            names.len() > 2 && names.iter().any(|name| name.to_string().trim_matches('_').contains('_')),
            "struct_field_names",
        );
        let lints = lints.attribute();
        self.items.extend(quote! {
            #[derive(Clone #copy)]
            #lints
            struct #name { #(#names: #types),* }
        });
        Struct { name, members: names }
    }
}
