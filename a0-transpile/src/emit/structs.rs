//! Rust's types for ours, with a struct for each layout of record.

use super::code::{Code, Precedence};
use super::lints::Lints;
use super::names::Names;
use crate::ir::{Key, Layout, Native, Node, Operation, Program, Role, Site, Type};
use heck::ToUpperCamelCase;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use std::collections::{BTreeMap, HashMap, HashSet};

#[derive(Clone)]
pub struct Struct {
    pub name: Ident,
    pub members: Vec<Ident>,
}

#[derive(Default)]
pub struct Structs {
    names: Names,
    known: HashMap<Layout, Struct>,
    /// How often the source calls a struct by each name.
    titles: HashMap<Layout, BTreeMap<Key, usize>>,
    /// The members that some code reads. Rust warns of the others unless their names say so.
    read: HashSet<(Layout, usize)>,
    /// Those that some code compares, also inside others.
    compared: HashSet<Layout>,
    items: TokenStream,
}

impl Structs {
    pub fn of(Program { functions, variables, .. }: &Program) -> Self {
        let mut structs = Self::default();
        for function in functions {
            function
                .parameters
                .iter()
                .for_each(|parameter| structs.suggest(&parameter.ty, variables.name(parameter.variable)));
            function.body.walk(&mut |expression| match &expression.node {
                Node::Apply(Operation::Member(index), operands) => {
                    _ = structs.read.insert((operands[0].ty.layout(), *index));
                }
                Node::Apply(
                    Operation::Equal | Operation::Native(Native { name: "includes" | "position", .. }),
                    operands,
                ) => {
                    structs.compare(&operands[0].ty);
                }
                Node::Read(variable) if expression.site != Site::default() => {
                    structs.suggest(&expression.ty, variables.name(*variable));
                }
                _ => {}
            });
        }
        for function in functions.iter().filter(|function| function.role == Role::Source) {
            structs.suggest(&function.body.ty, &function.name);
        }
        structs
    }

    fn compare(&mut self, ty: &Type) {
        if !ty.is_boxed() && !ty.is_scalar() && self.compared.insert(ty.present().layout()) {
            ty.parts().for_each(|part| self.compare(part));
        }
    }

    /// The name of a few letters that the source uses most for a struct becomes its own.
    fn suggest(&mut self, ty: &Type, name: &Key) {
        if ty.present().members().is_some() && name.len() > 2 {
            *self.titles.entry(ty.present().layout()).or_default().entry(name.clone()).or_default() += 1;
        }
    }

    pub fn literal(&mut self, layout: &Layout, values: Vec<Code>) -> Code {
        let Struct { name, members } = self.get(layout);
        let fields = members.iter().zip(values).map(|(member, value)| {
            if value.is_name(member) { quote!(#member) } else { quote!(#member: #value) }
        });
        Code::new(quote!(#name { #(#fields),* }), Precedence::Braces)
    }

    pub fn into_items(self) -> TokenStream {
        self.items
    }

    pub fn rust_type(&mut self, layout: &Layout) -> TokenStream {
        match layout {
            Layout::Value => quote!(Value),
            Layout::Float => quote!(f64),
            Layout::Integer => quote!(i64),
            Layout::Boolean => quote!(bool),
            Layout::Character => quote!(char),
            Layout::List(inner) | Layout::Option(inner) => {
                let inner = self.rust_type(inner);
                if matches!(layout, Layout::List(_)) { quote!(List<#inner>) } else { quote!(Option<#inner>) }
            }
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
        let keys = members.iter().take(3).map(|(key, _)| &**key).collect::<Vec<_>>().join(" ");
        let title = self
            .titles
            .get(layout)
            .into_iter()
            .flatten()
            .max_by_key(|(_, count)| **count)
            .map(|(title, _)| &**title);
        let name = self.names.structure(
            title.filter(|title| self.names.is_free(&title.to_upper_camel_case())).unwrap_or(&keys),
        );
        let mut taken = Names::default();
        let names = members.iter().enumerate().map(|(index, (key, _))| {
            let name = taken.lower(key, None);
            if self.read.contains(&(layout.clone(), index)) || self.compared.contains(layout) {
                name
            } else {
                format_ident!("_{name}")
            }
        });
        let names: Vec<Ident> = names.collect();
        let types: Vec<TokenStream> = members.iter().map(|(_, member)| self.rust_type(member)).collect();
        let copy = layout.is_copy().then(|| quote!(, Copy));
        let equality = self.compared.contains(layout).then(|| quote!(, PartialEq));
        let mut lints = Lints::default();
        lints.allow_if(
            members.iter().filter(|(_, member)| *member == Layout::Boolean).count() > 3,
            "struct_excessive_bools",
        );
        lints.allow_if(
            names.len() > 2
                && names.iter().any(|member| {
                    member.to_string().trim_matches('_').contains('_')
                        || name.to_string().to_lowercase().contains(&member.to_string())
                }),
            "struct_field_names",
        );
        let lints = lints.attribute();
        self.items.extend(quote! {
            #[derive(Clone #copy, Default #equality)]
            #lints
            struct #name { #(#names: #types),* }
        });
        Struct { name, members: names }
    }
}
