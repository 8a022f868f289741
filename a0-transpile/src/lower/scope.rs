//! Names in nested blocks.

use std::collections::BTreeMap;

/// Maps names to what they mean here, and can return to an outer block.
pub struct Scope<T> {
    current: BTreeMap<String, T>,
    shadowed: Vec<(String, Option<T>)>,
}

impl<T> Default for Scope<T> {
    fn default() -> Self {
        Self { current: BTreeMap::new(), shadowed: Vec::new() }
    }
}

impl<T: Copy> Scope<T> {
    pub fn insert(&mut self, name: &str, meaning: T) {
        let earlier = self.current.insert(name.to_owned(), meaning);
        self.shadowed.push((name.to_owned(), earlier));
    }

    pub fn get(&self, name: &str) -> Option<T> {
        self.current.get(name).copied()
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, T)> {
        self.current.iter().map(|(name, meaning)| (name.as_str(), *meaning))
    }

    pub fn mark(&self) -> usize {
        self.shadowed.len()
    }

    /// Forgets all that was inserted since `mark`.
    pub fn restore(&mut self, mark: usize) {
        for (name, earlier) in self.shadowed.drain(mark..).rev() {
            match earlier {
                Some(meaning) => self.current.insert(name, meaning),
                None => self.current.remove(&name),
            };
        }
    }
}
