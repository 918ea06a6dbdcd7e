//! Distinct names for states, stack symbols and nonterminals.

use crate::numbering::Numbering;

/// Distinct names, numbered in the order in which they came.
#[derive(Clone, Debug, Default)]
pub(super) struct Names(Numbering<String>);

impl Names {
    pub fn len(&self) -> usize {
        self.0.keys().len()
    }

    pub fn get(&self, index: usize) -> &str {
        &self.0.keys()[index]
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.0.find(name)
    }

    /// The number of `name`, which is added if it is new.
    pub fn intern(&mut self, name: &str) -> usize {
        self.find(name).unwrap_or_else(|| self.0.insert(name.to_owned()).0)
    }

    /// Adds a name that is not yet taken: `name`, else that with primes, else with a number.
    pub fn fresh(&mut self, name: &str) -> usize {
        let candidate = |tried: usize| match tried {
            0..3 => format!("{name}{}", &"''"[..tried]),
            _ => format!("{name}_{}", self.len() + tried - 3),
        };
        let free = (0..).map(candidate).find(|name| self.find(name).is_none());
        self.0.insert(free.expect("there are more numbers than names")).0
    }
}
