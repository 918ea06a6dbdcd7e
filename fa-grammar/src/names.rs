//! Numbering names.

use crate::collections::{CollectVec, Interner};

/// Gives each distinct name a number, in the order that they are first seen.
#[derive(Default)]
pub struct Names(Interner);

impl Names {
    pub fn intern(&mut self, name: &str) -> usize {
        self.0.intern(&key(name))
    }

    /// Adds `name`, and tells whether it is new.
    pub fn insert(&mut self, name: &str) -> bool {
        self.0.insert(&key(name))
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.0.find(&key(name))
    }

    pub fn contains(&self, name: &str) -> bool {
        self.find(name).is_some()
    }

    /// Whether some name has a space in it.
    pub fn has_blanks(&self) -> bool {
        (0..self.0.count()).any(|number| self.0.get(number).contains(&usize::from(b' ')))
    }
}

fn key(name: &str) -> Vec<usize> {
    name.as_bytes().iter().map_vec(|&byte| byte.into())
}
