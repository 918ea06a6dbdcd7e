//! Numbers for the states of a construction, given out as they are discovered.
//!
//! Each type of std's maps is dear to compile, so all types of key here share the code of [`Numbers`].

use std::borrow::Borrow;
use std::hash::{BuildHasher, Hash, RandomState};

use crate::collections::Numbers;

/// A set that numbers its members in order of arrival. Reading it by rising number while adding
/// to it is a breadth-first search.
#[derive(Clone, Debug, Default)]
pub(super) struct Numbering<K> {
    keys: Vec<K>,
    hasher: RandomState,
    numbers: Numbers,
}

impl<K: Eq + Hash> Numbering<K> {
    pub fn new() -> Self {
        Self { keys: Vec::new(), hasher: RandomState::new(), numbers: Numbers::default() }
    }

    /// The number of `key`, and whether it is new.
    pub fn insert(&mut self, key: K) -> (usize, bool) {
        let number = self.numbers.number(self.hasher.hash_one(&key), &|at| self.keys[at] == key);
        let is_new = number == self.keys.len();
        if is_new {
            self.keys.push(key);
        }
        (number, is_new)
    }

    pub fn find<Q: Eq + Hash + ?Sized>(&self, key: &Q) -> Option<usize>
    where
        K: Borrow<Q>,
    {
        self.numbers.find(self.hasher.hash_one(key), &|at| self.keys[at].borrow() == key)
    }

    pub fn contains(&self, key: K) -> bool {
        self.find(&key).is_some()
    }

    pub fn get(&self, number: usize) -> Option<&K> {
        self.keys.get(number)
    }

    pub fn keys(&self) -> &[K] {
        &self.keys
    }
}

/// A value for each member of a [`Numbering`].
pub(super) struct Map<K, V> {
    keys: Numbering<K>,
    values: Vec<V>,
}

impl<K: Eq + Hash, V> Map<K, V> {
    pub fn new() -> Self {
        Self { keys: Numbering::new(), values: Vec::new() }
    }

    /// The value of `key`, which `make` gives if there is none yet.
    pub fn entry(&mut self, key: K, make: impl FnOnce() -> V) -> &mut V {
        let (number, is_new) = self.keys.insert(key);
        if is_new {
            self.values.push(make());
        }
        &mut self.values[number]
    }

    pub fn get(&self, key: &K) -> Option<&V> {
        Some(&self.values[self.keys.find(key)?])
    }

    pub fn keys(&self) -> &[K] {
        self.keys.keys()
    }

    pub fn values(&self) -> &[V] {
        &self.values
    }
}
