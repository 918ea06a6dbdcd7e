//! Numbers for the states of a construction, given out as they are discovered.

use std::collections::HashMap;
use std::hash::Hash;

/// A set that numbers its members in order of arrival. Reading it by rising number while adding
/// to it is a breadth-first search.
pub(super) struct Numbering<K> {
    keys: Vec<K>,
    numbers: HashMap<K, usize>,
}

impl<K: Clone + Eq + Hash> Numbering<K> {
    pub fn new() -> Self {
        Self { keys: Vec::new(), numbers: HashMap::new() }
    }

    /// The number of `key`, and whether it is new.
    pub fn insert(&mut self, key: K) -> (usize, bool) {
        if let Some(&number) = self.numbers.get(&key) {
            return (number, false);
        }
        self.numbers.insert(key.clone(), self.keys.len());
        self.keys.push(key);
        (self.keys.len() - 1, true)
    }

    pub fn get(&self, number: usize) -> Option<&K> {
        self.keys.get(number)
    }

    pub fn keys(&self) -> &[K] {
        &self.keys
    }
}
