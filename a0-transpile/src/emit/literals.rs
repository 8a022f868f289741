//! Constants in the form that their type holds them in.

use super::Emitter;
use super::code::{Code, Precedence};
use super::constants;
use crate::ir::Type;
use a0_runtime::Value;
use proc_macro2::Literal;
use quote::quote;

pub fn whole(number: i64, suffix: &str) -> Code {
    let digits = format!("{}{suffix}", constants::integer(number.unsigned_abs()));
    let digits: Literal = digits.parse().expect("digits make a literal");
    if number < 0 {
        Code::prefix(&quote!(-), &Code::atom(quote!(#digits)))
    } else {
        Code::atom(quote!(#digits))
    }
}

impl Emitter<'_> {
    pub(super) fn literal(&mut self, value: &Value, ty: &Type) -> Code {
        self.built(value, ty, "_i64")
    }

    /// A reference that lasts for good.
    pub(super) fn typed_static(&mut self, value: &Value, ty: &Type) -> Code {
        let (title, rust_type) = (self.constants.title.take(), self.structs.rust_type(&ty.layout()));
        let list = self.built(value, ty, "");
        self.constants.title = title;
        let name = self.constants.define_reference("list", "", &rust_type, &quote!(#list));
        Code::atom(quote!(#name))
    }

    fn built(&mut self, value: &Value, ty: &Type, suffix: &str) -> Code {
        let tokens = match (value.as_list(), ty.members()) {
            _ if ty.is_boxed() => self.constants.value(value),
            _ if ty.is_optional() && value.is_null() => {
                let inner = self.structs.rust_type(&ty.present().layout());
                quote!(None::<#inner>)
            }
            _ if ty.is_optional() => {
                let inner = self.built(value, &ty.present(), suffix);
                quote!(Some(#inner))
            }
            (items, Some(members)) => {
                let fields = members.iter().enumerate().map(|(place, (key, member))| {
                    match items.map_or_else(|| value.get(key), |items| items.get(place)) {
                        _ if ty.is_outcome() && place == 0 => {
                            self.built(&value.get("ok").is_some().into(), member, "")
                        }
                        Some(field) => self.built(field, member, ""),
                        None => Code::atom(quote!(rt::spare())),
                    }
                });
                let fields = fields.collect();
                return self.structs.literal(&ty.layout(), fields);
            }
            (Some([]), _) => {
                let item = self.structs.rust_type(&ty.item().layout());
                quote!(List::<#item>::new())
            }
            (Some(items), _) => {
                let (title, item) = (self.constants.title.take(), ty.item());
                let rust_type = self.structs.rust_type(&item.layout());
                let items: Vec<_> = items.iter().map(|value| self.built(value, &item, "")).collect();
                let array = (quote!([#rust_type]), quote!([#(#items),*]));
                let name = self.constants.define_reference(
                    "items",
                    title.as_deref().unwrap_or_default(),
                    &array.0,
                    &array.1,
                );
                quote!(List::of(#name))
            }
            _ if ty.is_integer() => return whole(value.as_i64().unwrap_or_default(), suffix),
            _ if ty.is_float() => return constants::float(value.as_f64().unwrap_or_default()),
            _ if ty.is_character() => {
                let character = value.as_str().and_then(|text| text.chars().next()).unwrap_or_default();
                quote!(#character)
            }
            _ => {
                let boolean = value.is_truthy();
                quote!(#boolean)
            }
        };
        Code::new(tokens, Precedence::Postfix)
    }
}
