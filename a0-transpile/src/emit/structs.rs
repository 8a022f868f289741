//! Rust's types for our layouts, and the definitions of the structs.

use super::code::{self, Code, Precedence};
use super::constants::Constants;
use super::names::Names;
use crate::builtins::Primitive;
use crate::ir::{Key, Layout, Operation, Program, Role, Struct};
use heck::ToUpperCamelCase;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use std::collections::{BTreeMap, BTreeSet};

/// What the code does with a struct.
#[derive(Clone, Default)]
struct Usage {
    /// How often the source calls it by each name.
    titles: BTreeMap<Key, usize>,
    /// The members that some code reads, and after them its shape. Rust warns of the others unless their names say so.
    read: BTreeSet<usize>,
    is_boxed: bool,
    is_compared: bool,
}

pub struct Structs<'a> {
    definitions: &'a [Struct],
    usages: Vec<Usage>,
    names: Names,
    /// The name of each struct that has been mentioned, those of its members, and that of its shape.
    known: BTreeMap<usize, (Ident, Vec<Ident>)>,
}

impl<'a> Structs<'a> {
    pub fn of(Program { functions, variables, structs: definitions, .. }: &'a Program) -> Self {
        let usages = vec![Usage::default(); definitions.len()];
        let mut structs = Self { definitions, usages, names: Names::default(), known: BTreeMap::new() };
        for function in functions {
            function.body.each_block(&mut |block| {
                let named =
                    block.operands().map(|operand| &variables[operand.variable]).filter(|own| own.is_named);
                named.for_each(|own| structs.suggest(&own.layout, &own.name));
            });
            function.body.each_statement(&mut |statement| {
                let layout = |place: usize| &variables[statement.operands[place].variable].layout;
                let is_search =
                    matches!(statement.operation.primitive(), Some(Primitive::Contains | Primitive::IndexOf));
                match (&statement.operation, statement.operands.first().map(|_| layout(0))) {
                    (Operation::Member(place), Some(Layout::Struct(id))) => {
                        structs.usages[*id].read.insert(*place);
                    }
                    (Operation::HasKey(_) | Operation::Reshape(_), Some(Layout::Struct(id))) => {
                        structs.usages[*id].read.insert(definitions[*id].members.len());
                    }
                    (Operation::Convert, Some(from)) => structs.note(from, true),
                    (Operation::Equal, Some(side)) => structs.note(side, false),
                    (_, Some(list @ Layout::List(_))) if is_search => {
                        structs.note(list, *layout(1) == Layout::Value);
                    }
                    _ => {}
                }
            });
            if function.role == Role::Source {
                structs.suggest(&variables[function.result].layout, &function.name);
            }
        }
        structs
    }

    /// Notes that values of this layout are boxed, or else compared.
    fn note(&mut self, layout: &Layout, is_boxed: bool) {
        let Layout::Struct(id) = *layout.present() else {
            return layout.present().item().into_iter().for_each(|item| self.note(item, is_boxed));
        };
        let (usage, members) = (&mut self.usages[id], &self.definitions[id].members);
        usage.read.extend(0..=members.len());
        if !std::mem::replace(if is_boxed { &mut usage.is_boxed } else { &mut usage.is_compared }, true) {
            for (_, member) in members {
                self.note(member, is_boxed);
            }
        }
    }

    /// The name of a few letters that the source uses most for a struct becomes its own.
    fn suggest(&mut self, layout: &Layout, name: &Key) {
        if let (Layout::Struct(id), 3..) = (layout.present(), name.len()) {
            *self.usages[*id].titles.entry(name.clone()).or_default() += 1;
        }
    }

    pub fn rust_type(&mut self, layout: &Layout) -> TokenStream {
        let outer = match layout {
            Layout::Value => return quote!(Value),
            Layout::Unit => return quote!(()),
            Layout::Boolean => return quote!(bool),
            Layout::Integer => return quote!(i64),
            Layout::Float => return quote!(f64),
            Layout::Word => return quote!(Word),
            Layout::Pending => return quote!(rt::Pending),
            Layout::Struct(id) => {
                let name = self.name(*id);
                return if self.definitions[*id].is_shared { quote!(Shared<#name>) } else { quote!(#name) };
            }
            Layout::Option(_) => quote!(Option),
            Layout::List(_) => quote!(List),
            Layout::Builder(_) => quote!(Buffer),
            Layout::Dictionary(_) => quote!(Dictionary),
        };
        let inner = self.rust_type(layout.item().unwrap_or(layout.present()));
        quote!(#outer<#inner>)
    }

    pub fn name(&mut self, id: usize) -> Ident {
        self.names_of(id).0.clone()
    }

    pub fn member(&mut self, layout: &Layout, place: usize) -> Ident {
        self.names_of(id_of(layout)).1[place].clone()
    }

    fn names_of(&mut self, id: usize) -> &(Ident, Vec<Ident>) {
        let (Struct { members, is_tuple, .. }, usage) = (&self.definitions[id], &self.usages[id]);
        self.known.entry(id).or_insert_with(|| {
            let keys = if *is_tuple {
                "tuple".into()
            } else {
                members.iter().take(3).map(|(key, _)| &**key).collect::<Vec<_>>().join(" ")
            };
            let title = usage.titles.iter().max_by_key(|(_, count)| **count).map(|(title, _)| &**title);
            let name = self.names.structure(
                title.filter(|title| self.names.is_free(&title.to_upper_camel_case())).unwrap_or(&keys),
            );
            let mut taken = Names::default();
            let names =
                members.iter().map(|(key, _)| &**key).chain(["shape"]).enumerate().map(|(place, key)| {
                    let name =
                        taken.lower(&if *is_tuple { format!("item {key}") } else { key.to_owned() }, None);
                    if usage.read.contains(&place) { name } else { format_ident!("_{name}") }
                });
            (name, names.collect())
        })
    }

    /// A struct with these values for these keys, which a tuple need not name. The other members are `null`.
    pub fn literal(&mut self, layout: &Layout, keys: Option<&[Key]>, values: Vec<Code>) -> Code {
        let definition = &self.definitions[id_of(layout)];
        let keys = keys.unwrap_or(&definition.shapes[0]);
        let mut members: Vec<_> =
            keys.iter().filter_map(|key| definition.place_of(key)).zip(values).collect();
        for (place, (_, member)) in
            definition.members.iter().enumerate().filter(|(_, (key, _))| !keys.contains(key))
        {
            let null = match member {
                Layout::Value => quote!(Value::NULL),
                Layout::Unit => quote!(()),
                _ => quote!(None),
            };
            members.push((place, Code::atom(null)));
        }
        let shape =
            code::count(definition.shapes.iter().position(|shape| **shape == *keys).unwrap_or_default());
        self.fields(layout, members, Code::atom(quote!(#shape)))
    }

    /// A struct of these members, whose keys are those of `record` and then `added`.
    pub fn reshaped(
        &mut self,
        layout: &Layout,
        (old, record): (&Layout, &Code),
        added: &[Key],
        members: Vec<Code>,
    ) -> Code {
        let (before, after) = (&self.definitions[id_of(old)].shapes, &self.definitions[id_of(layout)].shapes);
        let next = |shape: &crate::ir::Shape| {
            let keys = shape.iter().chain(added.iter().filter(|key| !shape.contains(key)));
            code::count(after.iter().position(|own| own.iter().eq(keys.clone())).unwrap_or_default())
        };
        let (numbers, shape): (Vec<_>, _) = (before.iter().map(next).collect(), self.shape(old, record));
        let (literal, single) = (Code::atom(quote!([#(#numbers),*][usize::from(#shape)])), after.len() == 1);
        let literal = self.fields(layout, members.into_iter().enumerate().collect(), literal);
        // The old shape must be read, or Rust would warn of it.
        self.on_heap(layout, literal).after(if single { quote!(let _ = #shape;) } else { quote!() })
    }

    fn fields(&mut self, layout: &Layout, mut members: Vec<(usize, Code)>, shape: Code) -> Code {
        let definition = &self.definitions[id_of(layout)];
        members.extend((definition.shapes.len() > 1).then_some((definition.members.len(), shape)));
        let (name, names) = self.names_of(id_of(layout));
        let fields = members.into_iter().map(|(place, value)| {
            let member = &names[place];
            if value.is_name(member) { quote!(#member) } else { quote!(#member: #value) }
        });
        Code::structure(quote!(#name { #(#fields),* }))
    }

    pub fn on_heap(&self, layout: &Layout, literal: Code) -> Code {
        if self.definitions[id_of(layout)].is_shared { literal.called(&quote!(Shared::new)) } else { literal }
    }

    fn shape(&mut self, layout: &Layout, record: &Code) -> Code {
        let shape = self.member(layout, self.definitions[id_of(layout)].members.len());
        record.dot(&quote!(#shape))
    }

    pub fn has_key(&mut self, layout: &Layout, record: &Code, key: &Key) -> Code {
        let shapes = &self.definitions[id_of(layout)].shapes;
        let having: Vec<_> =
            (0..shapes.len()).filter(|&number| shapes[number].contains(key)).map(code::count).collect();
        if having.is_empty() || shapes.len() == 1 {
            let has_key = !having.is_empty();
            // Rust would warn of a record or a shape that is not read.
            let read = if shapes.len() == 1 { record.clone() } else { self.shape(layout, record) };
            return Code::atom(quote!(#has_key)).after(quote!(let _ = &#read;));
        }
        let shape = self.shape(layout, record);
        Code::new(quote!(matches!(#shape, #(#having)|*)), Precedence::Postfix)
    }

    /// The definitions of all that have been mentioned, and of those that they hold.
    pub fn into_items(mut self, constants: &mut Constants) -> TokenStream {
        let mut items = BTreeMap::new();
        while let Some(&id) = self.known.keys().find(|id| !items.contains_key(*id)) {
            items.insert(id, self.define(id, constants));
        }
        items.into_values().collect()
    }

    fn define(&mut self, id: usize, constants: &mut Constants) -> TokenStream {
        let (definition, (name, mut names), lints) =
            (&self.definitions[id], self.names_of(id).clone(), super::lints());
        let mut types: Vec<_> = definition.members.iter().map(|(_, member)| self.rust_type(member)).collect();
        types.extend((definition.shapes.len() > 1).then(|| quote!(u8)));
        names.truncate(types.len());
        let copy = definition.is_copy.then(|| quote!(, Copy));
        let boxed = self.usages[id].is_boxed.then(|| {
            let mut values = definition.shapes.iter().map(|shape| {
                let members = shape.iter().filter_map(|key| definition.place_of(key)).map(|place| &names[place]);
                let values = quote!([#(self.#members.boxed(sharing)?),*]);
                let keys = (!definition.is_tuple).then(|| constants.keys(shape.iter().map(|key| &**key)));
                keys.map_or_else(|| quote!(rt::list(#values)), |keys| quote!(rt::record(&#keys, #values)))
            });
            let (last, others): (_, Vec<_>) = (values.next_back(), values.collect());
            let (numbers, shape) = ((0..others.len()).map(code::count), names.last());
            let value = if others.is_empty() { quote!(#last) } else { quote!(match self.#shape { #(#numbers => #others,)* _ => #last }) };
            quote!(#lints impl Boxed for #name { fn boxed(&self, sharing: &mut rt::Sharing) -> Result<Value> { Ok(#value) } })
        });
        let compared = self.usages[id].is_compared.then(|| {
            quote!(#lints impl Same for #name { fn is_same(&self, other: &Self) -> bool { #(self.#names.is_same(&other.#names))&&* } })
        });
        quote! {
            #[derive(Clone #copy, Default)]
            #lints
            struct #name { #(#names: #types),* }
            #boxed #compared
        }
    }
}

fn id_of(layout: &Layout) -> usize {
    let Layout::Struct(id) = layout else { unreachable!("{layout:?} is no struct") };
    *id
}
