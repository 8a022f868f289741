//! The Rust around the program of an `a0!`, which reads its `$` values where their types are in view.
//!
//! It follows a [`Plan`], with the steps of the runtime's `embed/in_place`.

mod terms;

use super::field_names::{field_name, field_number};
use crate::diagnostic::quoted;
use crate::emit::projection;
use crate::ir::Key;
use crate::lower::rust_values::{PlaceId, Plan, Read, Step, TextTest, Use, View};
use crate::syntax::RustTokens;
use crate::syntax::links::{LINES_OF_MAIN, Links};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use std::collections::BTreeSet;

pub struct Values<'a> {
    plan: &'a Plan,
    tokens: &'a RustTokens,
    links: &'a Links,
    runtime: &'a TokenStream,
    keys: Vec<&'a Key>,
}

/// A variable that no name of the user's can mean.
pub fn local(name: &str, number: usize) -> Ident {
    format_ident!("{name}_{number}", span = Span::mixed_site())
}

impl<'a> Values<'a> {
    pub fn new(plan: &'a Plan, tokens: &'a RustTokens, links: &'a Links, runtime: &'a TokenStream) -> Self {
        let keys = plan.places.iter().filter_map(|(_, place)| match &place.way {
            Some((_, Step::Field(key))) => Some(key),
            _ => None,
        });
        Self { plan, tokens, links, runtime, keys: keys.collect::<BTreeSet<_>>().into_iter().collect() }
    }

    /// What the code needs of the module `a0`. `Names` stands in for the fields of a type without the derive.
    pub fn items(&self) -> TokenStream {
        let runtime = self.runtime;
        let statics = (0..self.keys.len()).map(|number| format_ident!("KEY_{number}"));
        let names = self.keys.iter().map(|key| field_name(key, Span::call_site()));
        let keys = self.keys.iter().map(|key| &***key);
        let mut guards: TokenStream =
            self.plan.places.iter().filter_map(|(place, _)| self.guard(place)).collect();
        if !guards.is_empty() {
            guards.extend(quote!(
                impl<const NUMBER: ::core::primitive::u64> rt::in_place::HasField<NUMBER> for Names {}
            ));
        }
        quote! {
            pub use #runtime::__private::{self as rt, in_place::Scalar, prelude::*};

            pub struct Names { #(pub #names: rt::in_place::Getter<Value, Value>,)* }
            #(pub static #statics: rt::Field = {
                static FOUND: rt::Place = rt::Place::unknown();
                rt::Field::new(#keys, &[], &FOUND)
            };)*
            #guards
        }
    }

    /// The key of a field that an imported file names, where rustc cannot point.
    fn imported_key(&self, place: PlaceId) -> Option<&Key> {
        match &self.plan.places[place].way {
            Some((_, Step::Field(key))) if self.plan.places[place].site[0] > LINES_OF_MAIN => Some(key),
            _ => None,
        }
    }

    /// For such a field, a function that passes on the names of a struct that has it. For any other struct its
    /// bound fails, with a message that has the file and the line.
    fn guard(&self, place: PlaceId) -> Option<TokenStream> {
        let key = self.imported_key(place)?;
        let (name, guard, number) =
            (format_ident!("Named{place}"), format_ident!("named_{place}"), field_number(key));
        let start =
            format!("{}: no field {}", self.links.place(None, self.plan.places[place].site)?, quoted(key));
        let message = start.replace('{', "{{").replace('}', "}}") + " on type `{Self}`";
        Some(quote! {
            #[diagnostic::on_unimplemented(message = #message, label = "an imported file reads this field")]
            pub trait #name {}
            #[diagnostic::do_not_recommend]
            impl<T: rt::in_place::HasField<#number>> #name for T {}
            #[inline(always)]
            pub fn #guard<T: #name>(names: T) -> T { names }
        })
    }

    /// Code that never runs, and names each field that nothing else does. The values are `value_0` and on.
    pub fn checks(&self) -> TokenStream {
        let unread = self.plan.places.iter().filter(|(place, _)| !self.plan.views.contains_key(place));
        let fields = unread.filter(|(_, place)| matches!(place.way, Some((_, Step::Field(_)))));
        let paths: Vec<_> = fields.map(|(place, _)| self.path(place, &|_| None, &|_| quote!(0))).collect();
        if paths.is_empty() { quote!() } else { quote!(let _ = || { #(let _ = #paths;)* };) }
    }

    /// What is read of the value with this number, as a `Result` of a `Cow`.
    pub fn converted(&self, root: PlaceId) -> TokenStream {
        let (value, read, method) = (local("value", root), self.projection(root), self.method("value", root));
        let span = method.span();
        quote_spanned!(span=> a0::rt::Splice::new(#value).#method(#read))
    }

    /// Statements that find each place outside the lists, and convert those that cannot be read in place.
    pub fn statements(&self) -> TokenStream {
        let outside = self.plan.views.iter().filter(|(place, _)| self.is_outside_lists(**place));
        outside.map(|(place, view)| self.statement(*place, *view)).collect()
    }

    /// The arguments of `run` after its inputs.
    pub fn arguments(&self) -> TokenStream {
        let wholes = self.plan.arguments.iter().map(|place| local("spot", *place));
        let functions = self.plan.reads.iter().map(|read| self.function(read));
        let functions = (!self.plan.reads.is_empty()).then(|| quote!((#(#[inline(always)] #functions,)*)));
        quote!(#(#wholes,)* #functions)
    }

    fn is_outside_lists(&self, place: PlaceId) -> bool {
        self.plan.places.lists(place).next().is_none()
    }

    fn root(&self, place: PlaceId) -> PlaceId {
        self.plan.places.ancestry(place).last().unwrap_or(place)
    }

    fn projection(&self, place: PlaceId) -> TokenStream {
        let read = projection(&self.plan.places[place].read, &quote!(a0::Projection));
        quote!(&#read)
    }

    /// A method that converts. rustc reports a type that it cannot convert at the user's expression.
    fn method(&self, name: &str, place: PlaceId) -> Ident {
        Ident::new(name, Span::call_site().located_at(self.tokens.embedded[self.root(place)].span()))
    }

    fn statement(&self, place: PlaceId, view: View) -> TokenStream {
        let (spot, room, read) = (local("spot", place), local("room", place), self.projection(place));
        let found = self.path(place, &|known| (known != place).then(|| variable(known)), &|_| quote!());
        let (openness, settled) = if view == View::Whole {
            let method = self.method("value", place);
            (None, quote!(#spot.#method(#read, &mut #room)))
        } else {
            let (method, probes) = (self.method("opened", place), self.probes(place));
            let [probe, is_open] = ["probe", "is_open"].map(|name| local(name, place));
            let outer = self.plan.places[place].way.iter().map(|(parent, _)| local("is_open", *parent));
            let openness = quote! {
                let #probe = #spot.probe();
                let #is_open = a0::rt::in_place::openness(#[inline(always)] move || true #(&& #outer())* #(&& #probes)*);
            };
            (Some(openness), quote!(#spot.#method(#is_open(), #read, &mut #room)))
        };
        // The error is that of converting the whole value, which says the whole path.
        let root = self.root(place);
        let cause = (root != place).then(|| {
            let (whole, read, method) = (variable(root), self.projection(root), self.method("opened", root));
            let error = local("error", 0);
            quote!(.map_err(move |#error| #whole.#method(false, #read, &mut ::core::option::Option::None).err().unwrap_or(#error)))
        });
        quote! {
            let #spot = #found;
            #openness
            let mut #room = ::core::option::Option::None;
            let #spot = #settled #cause?;
        }
    }

    /// Tests that rustc can decide: whether the reads of `place` need no serde, nor its fields, nor any read in its items.
    fn probes(&self, place: PlaceId) -> Vec<TokenStream> {
        let (places, probe) = (&self.plan.places, local("probe", place));
        let start = |known| (known == place).then(|| quote!(#probe.spot()));
        let path = |to| self.path(to, &start, &|_| quote!(0));
        let is_own = |read: &&Read| read.place == place || places.lists(read.place).any(|list| list == place);
        let reads = self.plan.reads.iter().filter(is_own).map(|read| {
            let end = self.end(&path(read.place), read);
            if matches!(read.what, Use::Value { repeats: true }) {
                quote!(#end.is_cheap())
            } else {
                quote!(#end.is_open())
            }
        });
        let is_field =
            |field: &PlaceId| matches!(places[*field].way, Some((parent, Step::Field(_))) if parent == place);
        let fields = self.plan.views.keys().copied().filter(is_field).map(path);
        let mut probes: Vec<_> = reads.chain(fields.map(|field| quote!(#field.is_open()))).collect();
        let mut seen = BTreeSet::new();
        probes.retain(|probe| seen.insert(probe.to_string()));
        probes
    }

    /// The steps to `place` from the nearest that is `known`. `index` gets the number of lists further out.
    fn path(
        &self,
        place: PlaceId,
        known: &dyn Fn(PlaceId) -> Option<TokenStream>,
        index: &dyn Fn(usize) -> TokenStream,
    ) -> TokenStream {
        if let Some(spot) = known(place) {
            return spot;
        }
        let Some((parent, step)) = &self.plan.places[place].way else {
            let value = local("value", place);
            return quote!(a0::rt::Splice::new(#value).spot());
        };
        let from = self.path(*parent, known, index);
        let Step::Field(key) = step else {
            let index = index(self.plan.places.lists(*parent).count());
            return quote!(#from.list().item(#index));
        };
        let names = local("names", 0);
        let field = if self.imported_key(place).is_some() {
            let (guard, name) = (format_ident!("named_{place}"), field_name(key, Span::call_site()));
            quote!(a0::#guard(#names).#name)
        } else {
            let name = field_name(key, self.tokens.span_of_word(key, self.plan.places[place].site));
            quote!(#names.#name)
        };
        let key = self.key(key);
        quote!(#from.record::<a0::Names>().field(#key, |#names| #field))
    }

    fn key(&self, key: &Key) -> TokenStream {
        let name = format_ident!("KEY_{}", self.keys.binary_search(&key).unwrap_or_default());
        quote!(&a0::#name)
    }

    /// The `spot` of a read, as what the program takes it for.
    fn end(&self, spot: &TokenStream, read: &Read) -> TokenStream {
        match self.plan.views[&read.place] {
            _ if matches!(read.what, Use::Search(_)) => quote!(#spot.search()),
            View::Record => quote!(#spot.record::<a0::Names>()),
            View::List => quote!(#spot.list()),
            View::Leaf | View::Whole => quote!(#spot.leaf()),
        }
    }

    fn function(&self, read @ Read { place, what }: &Read) -> TokenStream {
        let known = |known| self.is_outside_lists(known).then(|| variable(known));
        let index = |outer| local("index", outer);
        let end = self.end(
            &self.path(*place, &known, &|outer| {
                let index = index(outer);
                quote!(#index)
            }),
            read,
        );
        let body = match what {
            Use::Check(key) => {
                let key = self.key(key);
                quote!(#end.check(#key))
            }
            Use::Outline => quote!(#end.outline()),
            Use::Value { .. } => quote!(#end.value()),
            Use::Text(test) => tested(&quote!(#end.scalar()), test),
            Use::Search(text) => searched(&end, text),
            Use::Count => quote!(#end.count()),
            Use::Total(total) => return self.total(&end, total),
        };
        let indexes = (0..self.plan.places.lists(*place).count()).map(index);
        quote!(move |#(#indexes: ::core::primitive::usize),*| #body)
    }
}

/// A place outside the lists, after its statement.
fn variable(place: PlaceId) -> TokenStream {
    let [spot, is_open] = ["spot", "is_open"].map(|name| local(name, place));
    quote!(#spot.known(#is_open()))
}

fn tested(scalar: &TokenStream, test: &TextTest) -> TokenStream {
    let text = local("text", 0);
    match test {
        TextTest::OneOf(texts) => {
            let texts = texts.iter().map(|text| &**text);
            quote!(#scalar.is_text(#[inline(always)] |#text| false #(|| #text == #texts)*))
        }
        TextTest::Method(method, part) => {
            let (method, part) = (format_ident!("{method}"), &**part);
            quote!(#scalar.is_text(#[inline(always)] |#text| #text.#method(#part)))
        }
    }
}

fn searched(search: &TokenStream, text: &str) -> TokenStream {
    quote!(#search.has(#text))
}
