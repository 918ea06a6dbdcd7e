//! What each name in a block stands for, and the order in which the definitions can be built.

use super::problem::RecognizerProblem as Problem;
use super::syntax::{Definition, Term};
use crate::collections::{CollectVec, SortedMap};
use crate::diagnostic::{Diagnostic, Diagnostics, nearest};
use crate::graph::components;
use std::collections::VecDeque;
use syn::Ident;

/// The lower-case names in generated code. A unit struct would turn such a variable into a pattern.
const RESERVED: &str = "at bool byte class end input length rt state str u8 u16 u64 usize";

/// The position of each name's first definition.
pub struct Names(SortedMap<String, usize>);

impl Names {
    /// Reports the names that cannot be used.
    pub fn new(definitions: &[Definition], diagnostics: &mut Diagnostics) -> Self {
        let mut names = SortedMap::new();
        for (index, Definition { name, .. }) in definitions.iter().enumerate() {
            let first = *names.get_or_insert_with(name.to_string(), |_| index);
            if first != index {
                let error = Diagnostic::error(name.span(), Problem::RepeatedName(name.to_string()));
                let first = definitions[first].name.span();
                diagnostics.push(error.with_related(first, "the first definition is here"));
            } else if is_reserved(name) {
                diagnostics.error(name.span(), Problem::ReservedName(name.to_string()));
            }
        }
        Self(names)
    }

    /// The position of a name's definition.
    pub fn position(&self, name: &Ident) -> Option<usize> {
        self.0.get(&name.to_string()).copied()
    }

    /// The same, or an error that suggests another name.
    pub fn find(&self, name: &Ident) -> Result<usize, Diagnostic> {
        self.position(name).ok_or_else(|| {
            let nearest = nearest(&name.to_string(), self.0.keys().map(String::as_str));
            let problem =
                Problem::UnknownName { name: name.to_string(), nearest: nearest.map(Into::into) };
            Diagnostic::error(name.span(), problem)
        })
    }

    /// For each definition, those that it names.
    pub fn uses(&self, definitions: &[Definition]) -> Vec<Vec<usize>> {
        let used = |definition: &Definition| {
            let names = definition.term.iter().flat_map(Term::names);
            names.filter_map_vec(|name| self.position(name))
        };
        definitions.iter().map_vec(used)
    }
}

/// Whether generated code cannot stand beside a struct of this name.
pub fn is_reserved(name: &Ident) -> bool {
    RESERVED.split(' ').any(|word| name == word)
}

/// Every definition, after those it uses as far as that can be. Reports each circle once.
pub fn build_order(
    definitions: &[Definition],
    uses: &[Vec<usize>],
    diagnostics: &mut Diagnostics,
) -> Vec<usize> {
    let components = components(uses);
    for members in &components {
        let first = members.iter().copied().min().unwrap_or_default();
        if members.len() > 1 || uses[first].contains(&first) {
            let name = |index: usize| definitions[index].name.to_string();
            let circle = shortest_circle(first, uses).into_iter().map_vec(name);
            diagnostics.error(definitions[first].name.span(), Problem::Circular(circle));
        }
    }
    components.concat()
}

/// A shortest path from `first` back to it, with both ends.
fn shortest_circle(first: usize, uses: &[Vec<usize>]) -> Vec<usize> {
    let (mut came_from, mut queue) = (vec![None; uses.len()], VecDeque::from([first]));
    while let Some(user) = queue.pop_front() {
        for &used in &uses[user] {
            came_from[used].get_or_insert_with(|| {
                queue.push_back(used);
                user
            });
        }
    }
    let back = |&index: &usize| came_from[index];
    let between = std::iter::successors(back(&first), back).take_while(|&index| index != first);
    let mut circle = [first].into_iter().chain(between).chain([first]).collect_vec();
    circle.reverse();
    circle
}
