//! The names that a `.bnf` text defines, whichever way their primes are typed.

use crate::collections::{CollectVec, Sort};
use crate::numbering::Map;
use crate::words::{is_prime, primes_in};

/// A set of names that can be looked for at the start of a text.
pub struct Vocabulary<'a> {
    /// The first spelling of each name, by what comes before its primes and by how many they are.
    names: Map<(&'a str, usize), &'a str>,
    /// Ascending.
    stem_lengths: Vec<usize>,
}

fn stem_and_primes(name: &str) -> (&str, usize) {
    let stem = name.trim_end_matches(is_prime);
    (stem, name[stem.len()..].chars().map(primes_in).sum())
}

impl<'a> Vocabulary<'a> {
    /// Of those `spellings` that are wanted.
    pub fn new(spellings: &[&'a str], is_wanted: &dyn Fn(&str) -> bool) -> Self {
        let mut names = Map::new();
        for &name in spellings.iter().filter(|name| is_wanted(name)) {
            names.entry(stem_and_primes(name), || name);
        }
        let mut stem_lengths = names.keys().iter().map_vec(|(stem, _)| stem.len());
        stem_lengths.order();
        stem_lengths.dedup();
        Self { names, stem_lengths }
    }

    pub fn names(&self) -> impl Iterator<Item = &'a str> {
        self.names.values().iter().copied()
    }

    pub fn contains(&self, name: &str) -> bool {
        self.names.get(&stem_and_primes(name)).is_some()
    }

    /// A name as it was first defined.
    pub fn spelling(&self, name: &'a str) -> &'a str {
        self.names.get(&stem_and_primes(name)).copied().unwrap_or(name)
    }

    /// The names that `text` begins with and that no further prime follows, longest first.
    pub fn prefixes<'t>(&self, text: &'t str) -> impl Iterator<Item = &'t str> {
        let with_primes = |&length: &usize| {
            let primes = text.get(length..)?.chars().take(64).take_while(|&it| is_prime(it));
            text.get(..length + primes.map(char::len_utf8).sum::<usize>())
        };
        self.stem_lengths.iter().rev().filter_map(with_primes).filter(|name| self.contains(name))
    }
}
