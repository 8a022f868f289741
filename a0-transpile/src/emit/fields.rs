//! The constants that find fields. Each knows its usual places in the records that the program itself makes.

use super::code;
use crate::ir::Key;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};

#[derive(Default)]
pub struct Fields {
    pub names: BTreeMap<Key, Ident>,
    /// For each key, how often the program puts it at each place.
    places: HashMap<Key, BTreeMap<usize, usize>>,
}

impl Fields {
    pub fn note_record<'a>(&mut self, keys: impl Iterator<Item = &'a str>) {
        for (place, key) in keys.enumerate() {
            *self.places.entry(key.into()).or_default().entry(place).or_default() += 1;
        }
    }

    /// `found` names the static in which they remember another place.
    pub fn into_items(self, found: &Ident) -> TokenStream {
        let fields = self.names.iter().enumerate().map(|(number, (key, name))| {
            let mut places: Vec<_> = self.places.get(key).into_iter().flatten().collect();
            places.sort_by_key(|(_, count)| Reverse(**count));
            let places = places.into_iter().take(2).map(|(place, _)| code::count(*place));
            let (key, number) = (&**key, code::count(number));
            quote!(const #name: rt::Field = rt::Field::new(#key, &[#(#places),*], &#found[#number]);)
        });
        let count = code::count(self.names.len());
        let declared = (!self.names.is_empty())
            .then(|| quote!(static #found: [rt::Place; #count] = [const { rt::Place::unknown() }; #count];));
        quote!(#declared #(#fields)*)
    }
}
