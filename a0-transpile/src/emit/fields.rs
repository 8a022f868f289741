//! The constants that find fields. Each lists its places in the key tables that the program itself makes.

use super::code;
use crate::ir::Key;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// For more tables than this, a search is as quick.
const TABLES: usize = 8;

#[derive(Default)]
pub struct Fields {
    pub names: BTreeMap<Key, Ident>,
    tables: BTreeMap<Ident, Vec<Key>>,
}

impl Fields {
    pub fn note_table(&mut self, name: &Ident, keys: Vec<Key>) {
        self.tables.insert(name.clone(), keys);
    }

    /// `places` names the static in which they remember what they found in other tables.
    pub fn into_items(self, places: &Ident) -> TokenStream {
        let mut holders: HashMap<&Key, Vec<&Ident>> = HashMap::new();
        for (name, keys) in &self.tables {
            keys.iter().for_each(|key| holders.entry(key).or_default().push(name));
        }
        let few = |key: &Key| holders.get(key).map(Vec::as_slice).filter(|tables| tables.len() <= TABLES);
        let fields = self.names.iter().enumerate().map(|(number, (key, name))| {
            let own = few(key).unwrap_or_default();
            // Tables that start alike are the kinds of one tagged record, any of which may be asked.
            let relatives: BTreeSet<&Ident> =
                own.iter().filter_map(|table| few(&self.tables[*table][0])).flatten().copied().collect();
            let others = relatives.into_iter().filter(|table| !own.contains(table));
            let known = own.iter().copied().chain(others).take(own.len().max(TABLES / 2)).map(|table| {
                let slot = self.tables[table].iter().position(|other| other == key).map(code::count);
                slot.map_or_else(|| quote!((&#table, None)), |slot| quote!((&#table, Some(#slot))))
            });
            let (key, number) = (&**key, code::count(number));
            quote!(const #name: rt::Field = rt::Field::new(#key, &#places[#number], const { &[#(#known),*] });)
        });
        let count = code::count(self.names.len());
        let declared = (!self.names.is_empty())
            .then(|| quote!(static #places: [rt::Place; #count] = [const { rt::Place::unknown() }; #count];));
        quote!(#declared #(#fields)*)
    }
}
