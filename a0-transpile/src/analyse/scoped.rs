//! A map that can return to an earlier state, for what holds only inside a block.

use std::collections::HashMap;
use std::hash::Hash;

pub struct Scoped<K, V> {
    current: HashMap<K, V>,
    replaced: Vec<(K, Option<V>)>,
}

impl<K, V> Default for Scoped<K, V> {
    fn default() -> Self {
        Self { current: HashMap::new(), replaced: Vec::new() }
    }
}

impl<K: Clone + Eq + Hash, V> Scoped<K, V> {
    pub fn get(&self, key: &K) -> Option<&V> {
        self.current.get(key)
    }

    pub fn insert(&mut self, key: K, value: V) {
        let earlier = self.current.insert(key.clone(), value);
        self.replaced.push((key, earlier));
    }

    pub fn extend(&mut self, entries: impl IntoIterator<Item = (K, V)>) {
        entries.into_iter().for_each(|(key, value)| self.insert(key, value));
    }

    pub fn mark(&self) -> usize {
        self.replaced.len()
    }

    /// What has been inserted since `mark`.
    pub fn since(&self, mark: usize) -> impl Iterator<Item = (&K, &V)> {
        self.replaced[mark..].iter().map(|(key, _)| (key, &self.current[key]))
    }

    /// Forgets all that was inserted since `mark`.
    pub fn restore(&mut self, mark: usize) {
        for (key, earlier) in self.replaced.drain(mark..).rev() {
            match earlier {
                Some(value) => self.current.insert(key, value),
                None => self.current.remove(&key),
            };
        }
    }
}
