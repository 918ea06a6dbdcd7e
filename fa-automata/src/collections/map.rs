//! A map and a set in the order of their keys, by binary search.
//!
//! A new key shifts one word for each greater key. That is nothing beside unoptimised code up to
//! some tens of thousands of keys; where there can be more, use a hash table.

use super::sort::rearrange;
use std::cmp::Ordering;

/// As `BTreeMap`.
#[derive(Clone, Debug)]
pub struct SortedMap<K, V> {
    /// In the order of insertion.
    entries: Vec<(K, V)>,
    /// The positions in `entries`, in the order of the keys.
    order: Vec<usize>,
}

impl<K: Ord, V> SortedMap<K, V> {
    /// An empty map.
    pub fn new() -> Self {
        Self { entries: Vec::new(), order: Vec::new() }
    }

    /// How many keys it has.
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Whether it has none.
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// The value of `key`.
    pub fn get(&self, key: &K) -> Option<&V> {
        match self.search(key) {
            Ok(rank) => Some(&self.entries[self.order[rank]].1),
            Err(_) => None,
        }
    }

    /// The value of `key`, which `make` gives if the key is new.
    pub fn get_or_insert_with(&mut self, key: K, make: impl FnOnce(&K) -> V) -> &mut V {
        let rank = match self.search(&key) {
            Ok(rank) => rank,
            Err(rank) => {
                let value = make(&key);
                self.insert_at(rank, key, value);
                rank
            }
        };
        &mut self.entries[self.order[rank]].1
    }

    /// The same for a `make` that can fail.
    pub fn get_or_try_insert_with<E>(
        &mut self,
        key: K,
        make: impl FnOnce(&K) -> Result<V, E>,
    ) -> Result<&mut V, E> {
        let rank = match self.search(&key) {
            Ok(rank) => rank,
            Err(rank) => {
                let value = make(&key)?;
                self.insert_at(rank, key, value);
                rank
            }
        };
        Ok(&mut self.entries[self.order[rank]].1)
    }

    /// Sets the value of `key`, and tells whether the key is new.
    pub fn insert(&mut self, key: K, value: V) -> bool {
        let found = self.search(&key);
        match found {
            Ok(rank) => self.entries[self.order[rank]].1 = value,
            Err(rank) => self.insert_at(rank, key, value),
        }
        found.is_err()
    }

    /// The entries, least key first.
    pub fn iter(&self) -> impl Iterator<Item = &(K, V)> {
        InOrder { entries: &self.entries, order: &self.order, part: |entry| entry }
    }

    /// The keys, least first.
    pub fn keys(&self) -> impl Iterator<Item = &K> {
        InOrder { entries: &self.entries, order: &self.order, part: |entry| &entry.0 }
    }

    /// The values, in the order of their keys.
    pub fn values(&self) -> impl Iterator<Item = &V> {
        InOrder { entries: &self.entries, order: &self.order, part: |entry| &entry.1 }
    }

    /// The entries, least key first.
    pub fn into_vec(self) -> Vec<(K, V)> {
        let Self { mut entries, order } = self;
        rearrange(order, &mut |a, b| entries.swap(a, b));
        entries
    }

    /// The place in `order` where `key` is, or else where it belongs.
    fn search(&self, key: &K) -> Result<usize, usize> {
        search(&self.order, &|at| self.entries[at].0.cmp(key))
    }

    fn insert_at(&mut self, rank: usize, key: K, value: V) {
        self.order.insert(rank, self.entries.len());
        self.entries.push((key, value));
    }
}

fn search(order: &[usize], compare: &dyn Fn(usize) -> Ordering) -> Result<usize, usize> {
    order.binary_search_by(|&at| compare(at))
}

/// One part of each entry.
struct InOrder<'a, E, T> {
    entries: &'a [E],
    order: &'a [usize],
    part: fn(&E) -> &T,
}

impl<'a, E, T: 'a> Iterator for InOrder<'a, E, T> {
    type Item = &'a T;

    fn next(&mut self) -> Option<&'a T> {
        let [at, rest @ ..] = self.order else { return None };
        self.order = rest;
        Some((self.part)(&self.entries[*at]))
    }
}

impl<K: Ord, V> Default for SortedMap<K, V> {
    fn default() -> Self {
        Self::new()
    }
}

/// As `BTreeSet`.
#[derive(Clone, Debug)]
pub struct SortedSet<T>(SortedMap<T, ()>);

impl<T: Ord> SortedSet<T> {
    /// An empty set.
    pub fn new() -> Self {
        Self(SortedMap::new())
    }

    /// How many members it has.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether it has none.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether `value` is a member.
    pub fn contains(&self, value: &T) -> bool {
        self.0.search(value).is_ok()
    }

    /// Adds `value`, and tells whether it is new.
    pub fn insert(&mut self, value: T) -> bool {
        self.0.insert(value, ())
    }

    /// The members, least first.
    pub fn iter(&self) -> impl Iterator<Item = &T> {
        self.0.keys()
    }
}

impl<T: Ord> Default for SortedSet<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Ord> FromIterator<T> for SortedSet<T> {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        let mut set = Self::new();
        for value in values {
            set.insert(value);
        }
        set
    }
}

#[cfg(test)]
mod tests {
    use super::SortedMap;
    use std::collections::BTreeMap;

    #[test]
    fn agrees_with_a_b_tree() {
        let mut random = fastrand::Rng::with_seed(1);
        let (mut ours, mut expected) = (SortedMap::new(), BTreeMap::new());
        for value in 0..300 {
            let key = random.u8(..);
            assert_eq!(ours.get(&key), expected.get(&key));
            if random.bool() {
                assert_eq!(ours.insert(key, value), expected.insert(key, value).is_none());
            } else {
                let found = ours.get_or_insert_with(key, |_| value);
                assert_eq!(found, expected.entry(key).or_insert(value));
            }
            assert!(ours.keys().eq(expected.keys()) && ours.values().eq(expected.values()));
        }
        assert_eq!(ours.into_vec(), Vec::from_iter(expected));
    }
}
