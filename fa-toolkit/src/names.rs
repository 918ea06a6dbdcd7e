//! Distinct names for states, stack symbols and nonterminals.

use std::collections::HashMap;

/// Distinct names, numbered in the order in which they came.
#[derive(Clone, Debug, Default)]
pub(super) struct Names {
    list: Vec<String>,
    index: HashMap<String, usize>,
}

impl Names {
    pub fn len(&self) -> usize {
        self.list.len()
    }

    pub fn get(&self, index: usize) -> &str {
        &self.list[index]
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.index.get(name).copied()
    }

    /// The number of `name`, which is added if it is new.
    pub fn intern(&mut self, name: &str) -> usize {
        self.find(name).unwrap_or_else(|| self.push(name.to_owned()))
    }

    /// Adds a name that is not yet taken: `name`, else that with primes, else with a number.
    pub fn fresh(&mut self, name: &str) -> usize {
        let primed = (0..3).map(|primes| format!("{name}{}", "'".repeat(primes)));
        let numbered = (self.len()..).map(|number| format!("{name}_{number}"));
        let free = primed.chain(numbered).find(|name| !self.index.contains_key(name));
        self.push(free.expect("there are more numbers than names"))
    }

    fn push(&mut self, name: String) -> usize {
        self.index.insert(name.clone(), self.list.len());
        self.list.push(name);
        self.list.len() - 1
    }
}
