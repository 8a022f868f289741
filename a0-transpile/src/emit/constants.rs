//! Literals, and the static data behind constant lists, records and keys.

use super::code::{self, Code, Precedence};
use super::fields::Fields;
use super::names::Names;
use crate::ir::{Key, Projection, Site};
use a0_runtime::__private::is_float;
use a0_runtime::Value;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;
use std::collections::{BTreeMap, HashMap};

/// rustc's time for one array of values grows with the square of its length.
const CHUNK: usize = 128;

#[derive(Default)]
pub struct Constants {
    /// The name of the variable that the next constant is bound to.
    pub title: Option<Key>,
    names: Names,
    sites: BTreeMap<Site, Ident>,
    fields: Fields,
    /// The name of each static, by its type and value.
    known: HashMap<String, Ident>,
    items: TokenStream,
}

impl Constants {
    pub fn into_items(mut self) -> TokenStream {
        let fields = self.fields.into_items(&self.names.upper("", "field places"));
        let (items, names, sites) =
            (self.items, self.sites.values(), self.sites.keys().copied().map(code::site));
        quote!(#items #fields #(const #names: Site = #sites;)*)
    }

    /// A constant expression for `value`.
    pub fn value(&mut self, value: &Value) -> TokenStream {
        if let Some(items) = value.as_list() {
            if items.is_empty() {
                return quote!(rt::static_list(&[]));
            }
            let list = self.list("list", items.iter());
            quote!(rt::static_list(&#list))
        } else if let Some(record) = value.as_record() {
            if record.is_empty() {
                return quote!(rt::empty_record());
            }
            let title = self.title.take();
            let keys = self.keys(record.iter().map(|(key, _)| key));
            let (length, values) =
                (code::count(record.len()), self.array(record.iter().map(|(_, value)| value)));
            self.title = title;
            let record = self.define(
                "record",
                "",
                &quote!(rt::StaticRecord<#length>),
                &quote!(rt::StaticRecord::new(&#keys, #values)),
            );
            quote!(#record.value())
        } else {
            scalar(value)
        }
    }

    /// A reference to `value` that outlives its statement.
    pub fn reference(&mut self, value: &Value) -> Code {
        let name = if value.is_null() {
            quote!(rt::NULL)
        } else {
            let own = self.title.take();
            let tokens = self.value(value);
            self.title = own;
            let title = value
                .as_f64()
                .map_or_else(|| value.as_str().unwrap_or_default().to_owned(), |number| number.to_string());
            let name = self.define(
                if value.as_str().is_some() { "text" } else { value.kind().as_str() },
                &title,
                &quote!(Value),
                &tokens,
            );
            quote!(#name)
        };
        Code::atom(name).referenced()
    }

    /// A reference to the static that prepares `value` as the type `ty`.
    pub fn prepared(&mut self, prefix: &str, ty: &TokenStream, value: &Value) -> Code {
        let (literal, value) = (quote!(rt::notation::Literal), self.value(value));
        let name = self.define(prefix, "", &quote!(#literal<#ty>), &quote!(#literal::new(#value)));
        Code::atom(quote!(#name)).referenced()
    }

    /// The constant for a place in the source, named after its line and column.
    pub fn site(&mut self, site: Site, line: u32) -> Ident {
        self.sites
            .entry(site)
            .or_insert_with(|| self.names.upper("at", &format!("{line} {}", site[1])))
            .clone()
    }

    /// The constant that finds the field `key`.
    pub fn field(&mut self, key: &Key) -> Ident {
        self.fields.names.entry(key.clone()).or_insert_with(|| self.names.upper("field", key)).clone()
    }

    /// The static table of these keys.
    pub fn keys<'a>(&mut self, keys: impl Iterator<Item = &'a str>) -> Ident {
        let keys: Vec<Value> = keys.map(Value::from).collect();
        let title = keys.iter().take(3).filter_map(Value::as_str).collect::<Vec<_>>().join(" ");
        let names = if keys.len() > CHUNK {
            let list = self.list("names", keys.iter());
            quote!(&#list)
        } else {
            let names = self.array(keys.iter());
            quote!(const { &#names })
        };
        self.fields.note_record(keys.iter().filter_map(Value::as_str));
        let count = code::count(keys.len());
        self.define("keys", &title, &quote!(rt::StaticKeys<#count>), &quote!(rt::StaticKeys::new(#names)))
    }

    fn list<'a>(&mut self, prefix: &str, items: impl ExactSizeIterator<Item = &'a Value>) -> Ident {
        let title = self.title.take();
        let (length, items) = (code::count(items.len()), self.array(items));
        self.title = title;
        self.define(prefix, "", &quote!([Value; #length]), &items)
    }

    fn array<'a>(&mut self, items: impl Iterator<Item = &'a Value>) -> TokenStream {
        let items: Vec<TokenStream> = items.map(|item| self.value(item)).collect();
        if items.len() <= CHUNK {
            return quote!([#(#items),*]);
        }
        let chunks = items.chunks(CHUNK).map(|chunk| {
            let (name, length) = (self.names.upper("chunk", ""), code::count(CHUNK));
            let padding = (chunk.len()..CHUNK).map(|_| quote!(Value::NULL));
            let lints = literal_lints(&quote!(#(#chunk)*).to_string());
            self.items.extend(quote!(#lints const #name: [Value; #length] = [#(#chunk,)* #(#padding),*];));
            name
        });
        let chunks: Vec<Ident> = chunks.collect();
        quote!(rt::from_chunks([#(#chunks),*]))
    }

    pub fn define(&mut self, prefix: &str, title: &str, ty: &TokenStream, value: &TokenStream) -> Ident {
        self.define_as(&quote!(static), prefix, title, ty, value)
    }

    /// A constant reference to `value`. A typed list is not `Sync`, so what may hold one cannot be a static.
    pub fn define_reference(
        &mut self,
        prefix: &str,
        title: &str,
        ty: &TokenStream,
        value: &TokenStream,
    ) -> Ident {
        self.define_as(&quote!(const), prefix, title, &quote!(&#ty), &quote!(&#value))
    }

    fn define_as(
        &mut self,
        keyword: &TokenStream,
        prefix: &str,
        title: &str,
        ty: &TokenStream,
        value: &TokenStream,
    ) -> Ident {
        let entry = self.known.entry(quote!(#ty #value).to_string());
        let name = entry.or_insert_with_key(|text| {
            let name = match self.title.take() {
                Some(variable) => self.names.upper("", &variable),
                None => self.names.upper(prefix, title),
            };
            let lints = literal_lints(text);
            self.items.extend(quote!(#lints #keyword #name: #ty = #value;));
            name
        });
        name.clone()
    }
}

/// Clippy would take some numbers for `std`'s mathematical constants.
fn literal_lints(text: &str) -> Option<TokenStream> {
    text.as_bytes().windows(2).any(|pair| pair[0].is_ascii_digit() && pair[1] == b'.').then(super::lints)
}

fn scalar(value: &Value) -> TokenStream {
    if let Some(text) = value.as_str() {
        if text.len() > 15 && text.is_ascii() { quote!(rt::ascii(#text)) } else { quote!(rt::text(#text)) }
    } else if let Some(boolean) = value.as_bool() {
        quote!(rt::boolean(#boolean))
    } else if let Some(number) = value.as_f64().filter(|_| is_float(value)) {
        let number = float(number);
        quote!(rt::number(#number))
    } else if let Some(number) = value.as_u64() {
        let number = integer(number);
        quote!(rt::unsigned(#number))
    } else if let Some(number) = value.as_i64() {
        let magnitude = integer(number.unsigned_abs());
        quote!(rt::signed(-#magnitude))
    } else {
        quote!(Value::NULL)
    }
}

/// `digits` with a separator after every three, counted from the start or from the end.
fn grouped(digits: &str, from_start: bool) -> String {
    let first = if from_start { 0 } else { digits.len() % 3 };
    let breaks = |index: usize| digits.len() > 5 && index > 0 && index % 3 == first;
    digits
        .chars()
        .enumerate()
        .flat_map(|(index, digit)| breaks(index).then_some('_').into_iter().chain([digit]))
        .collect()
}

fn literal(text: &str) -> Literal {
    text.parse().expect("digits make a literal")
}

pub fn integer(number: u64) -> Literal {
    if number < 100_000 {
        Literal::u64_unsuffixed(number)
    } else {
        literal(&grouped(&number.to_string(), false))
    }
}

pub fn float(number: f64) -> Code {
    if number.is_sign_negative() {
        return Code::prefix(&quote!(-), &float(-number));
    }
    if !number.is_finite() {
        return Code::atom(if number.is_nan() { quote!(f64::NAN) } else { quote!(f64::INFINITY) });
    }
    let text = format!("{number:?}");
    let (digits, exponent) = text.split_at(text.find('e').unwrap_or(text.len()));
    let digits = match digits.split_once('.') {
        Some((whole, fraction)) => format!("{}.{}", grouped(whole, false), grouped(fraction, true)),
        None => digits.to_owned(),
    };
    let literal = literal(&(digits + exponent));
    Code::new(quote!(#literal), Precedence::Postfix)
}

/// A constant expression of the runtime's type at `path`.
pub fn projection(read: &Projection, path: &TokenStream) -> TokenStream {
    match read {
        Projection::All => quote!(#path::All),
        Projection::Items(item) => {
            let item = projection(item, path);
            quote!(#path::Items(&#item))
        }
        Projection::Fields(fields) => {
            let (keys, reads) =
                (fields.keys().map(|key| &**key), fields.values().map(|read| projection(read, path)));
            quote!(#path::Fields(&[#((#keys, #reads)),*]))
        }
    }
}
