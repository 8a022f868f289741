//! Constants in their layouts.

use super::Emitter;
use super::code::{Code, Precedence};
use super::constants;
use crate::ir::{Key, Layout, Variable};
use a0_runtime::Value;
use proc_macro2::Literal;
use quote::quote;

impl Emitter<'_> {
    /// A constant expression. With `is_typed`, it needs no context for its type.
    pub(super) fn literal(&mut self, constant: Variable, is_typed: bool) -> Code {
        let definition = &self.program.variables[constant];
        self.constants.title = definition.is_named.then(|| definition.name.clone());
        let code =
            self.built(definition.constant.as_ref().unwrap_or(&Value::NULL), &definition.layout, is_typed);
        self.constants.title = None;
        code
    }

    /// A reference that lasts for good.
    pub(super) fn static_reference(&mut self, constant: Variable) -> Code {
        let definition = &self.program.variables[constant];
        let title = definition.is_named.then(|| definition.name.clone());
        if let (Some(value), Layout::Value) = (&definition.constant, &definition.layout) {
            self.constants.title = title;
            let reference = self.constants.reference(value);
            self.constants.title = None;
            return reference;
        }
        let (ty, value) = (self.structs.rust_type(&definition.layout), self.literal(constant, false));
        let name =
            self.constants.define_reference("", title.as_deref().unwrap_or("list"), &ty, &quote!(#value));
        Code::atom(quote!(#name))
    }

    fn built(&mut self, value: &Value, layout: &Layout, is_typed: bool) -> Code {
        let tokens = match layout {
            Layout::Value | Layout::Pending | Layout::Builder(_) => self.constants.value(value),
            Layout::Unit => quote!(()),
            Layout::Boolean => {
                if value.is_truthy() {
                    quote!(true)
                } else {
                    quote!(false)
                }
            }
            Layout::Integer => {
                return whole(value.as_i64().unwrap_or_default(), if is_typed { "_i64" } else { "" });
            }
            Layout::Float => return constants::float(value.as_f64().unwrap_or_default()),
            Layout::Word => {
                let text = value.as_str().unwrap_or_default();
                quote!(Word::of(#text))
            }
            Layout::Option(inner) if value.is_null() => {
                let inner = self.structs.rust_type(inner);
                quote!(None::<#inner>)
            }
            Layout::Option(inner) => return self.built(value, inner, is_typed).called(&quote!(Some)),
            Layout::List(item) | Layout::Dictionary(item) => self.collection(value, item),
            Layout::Struct(id) => return self.structure(value, layout, *id),
        };
        Code::new(tokens, Precedence::Postfix)
    }

    fn collection(&mut self, value: &Value, item: &Layout) -> proc_macro2::TokenStream {
        let (title, ty) = (self.constants.title.take(), self.structs.rust_type(item));
        let fields = value.as_record().into_iter().flat_map(a0_runtime::Record::iter);
        let values = value.as_list().into_iter().flatten().chain(fields.map(|(_, field)| field));
        let items: Vec<_> = values.map(|value| self.built(value, item, false)).collect();
        let list = if items.is_empty() {
            quote!(List::<#ty>::new())
        } else {
            let name = self.constants.define_reference(
                "items",
                title.as_deref().unwrap_or_default(),
                &quote!([#ty]),
                &quote!([#(#items),*]),
            );
            quote!(List::of(#name))
        };
        let Some(record) = value.as_record() else { return list };
        let keys = self.constants.keys(record.iter().map(|(key, _)| key));
        quote!(Dictionary::of(&#keys, #list))
    }

    fn structure(&mut self, value: &Value, layout: &Layout, id: usize) -> Code {
        let (definition, title) = (&self.program.structs[id], self.constants.title.take());
        let fields: Vec<(Key, &Value)> = match (value.as_record(), value.as_list()) {
            (Some(record), _) => record.iter().map(|(key, field)| (key.into(), field)).collect(),
            (_, items) => {
                definition.members.iter().map(|(key, _)| key.clone()).zip(items.unwrap_or_default()).collect()
            }
        };
        let member = |(key, field): &(Key, &Value)| {
            self.built(
                field,
                definition.place_of(key).map_or(&Layout::Unit, |place| &definition.members[place].1),
                false,
            )
        };
        let (values, keys): (Vec<_>, Vec<_>) =
            (fields.iter().map(member).collect(), fields.into_iter().map(|(key, _)| key).collect());
        let literal = self.structs.literal(layout, Some(&keys), values);
        if !definition.is_shared {
            return literal;
        }
        let ty = self.structs.name(id);
        let (ty, value) = (quote!(rt::Counted<#ty>), quote!(rt::Counted::new(#literal)));
        let name =
            self.constants.define_reference("record", title.as_deref().unwrap_or_default(), &ty, &value);
        Code::atom(quote!(Shared::of(#name)))
    }
}

fn whole(number: i64, suffix: &str) -> Code {
    let digits = format!("{}{suffix}", constants::integer(number.unsigned_abs()));
    let digits: Literal = digits.parse().expect("digits make a literal");
    if number < 0 {
        Code::prefix(&quote!(-), &Code::atom(quote!(#digits)))
    } else {
        Code::atom(quote!(#digits))
    }
}
