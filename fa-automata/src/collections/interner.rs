//! Numbering lists of numbers.

use super::{Numbers, mix};

/// Gives each distinct list a number, in the order that they are first seen.
///
/// It is a hash table, and serves as a set or a map wherever a key can be written as numbers.
#[derive(Default)]
pub struct Interner {
    lists: Vec<Vec<usize>>,
    numbers: Numbers,
}

impl Interner {
    /// The number of `list`. A new one gets [`Self::count`].
    pub fn intern(&mut self, list: &[usize]) -> usize {
        let number = self.numbers.number(hash(list), &|number| self.lists[number] == list);
        if number == self.lists.len() {
            self.lists.push(list.to_vec());
        }
        number
    }

    /// Adds `list`, and tells whether it is new.
    pub fn insert(&mut self, list: &[usize]) -> bool {
        self.count() == self.intern(list)
    }

    /// The number of `list`, if it has one.
    pub fn find(&self, list: &[usize]) -> Option<usize> {
        self.numbers.find(hash(list), &|number| self.lists[number] == list)
    }

    /// How many lists it holds.
    pub fn count(&self) -> usize {
        self.lists.len()
    }

    /// The list with this number.
    pub fn get(&self, number: usize) -> &[usize] {
        &self.lists[number]
    }
}

fn hash(list: &[usize]) -> u64 {
    let (mut hash, mut at) = (list.len() as u64, 0);
    while at < list.len() {
        hash = mix(hash, list[at]);
        at += 1;
    }
    hash
}
