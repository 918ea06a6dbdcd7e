//! What each name in a block stands for, and the order in which the definitions can be built.

use super::problem::RecognizerProblem as Problem;
use super::syntax::{Definition, Leaf, Term};
use crate::collections::{CollectVec, Sort, TextInterner};
use crate::diagnostic::{Diagnostic, Diagnostics, suggestion};
use crate::graph::components;
use syn::Ident;

/// The lower-case names in generated code. A unit struct would turn such a variable into a pattern.
const RESERVED: &str = "at bool byte class end input length rt state str u8 u16 u64 usize";

/// The position of each name's first definition.
pub struct Names {
    names: TextInterner,
    /// By the number of the name.
    positions: Vec<usize>,
}

impl Names {
    /// Reports the names that cannot be used.
    pub fn new(definitions: &[Definition], diagnostics: &mut Diagnostics) -> Self {
        let (mut names, mut positions) = (TextInterner::default(), Vec::<usize>::new());
        for (index, Definition { name, .. }) in definitions.iter().enumerate() {
            if let Some(&first) = positions.get(names.intern(&name.to_string())) {
                let error = Diagnostic::error(name.span(), Problem::RepeatedName(name.to_string()));
                let first = definitions[first].name.span();
                diagnostics.push(error.with_related(first, "the first definition is here"));
                continue;
            }
            positions.push(index);
            if is_reserved(name) {
                diagnostics.error(name.span(), Problem::ReservedName(name.to_string()));
            }
        }
        Self { names, positions }
    }

    /// The position of a name's definition.
    pub fn position(&self, name: &Ident) -> Option<usize> {
        Some(self.positions[self.names.find(&name.to_string())?])
    }

    /// The same, or an error that suggests another name.
    pub fn find(&self, name: &Ident) -> Result<usize, Diagnostic> {
        if let Some(index) = self.position(name) {
            return Ok(index);
        }
        let mut known = self.names.all().to_vec();
        known.order();
        let nearest = suggestion(&name.to_string(), &known);
        let problem = Problem::UnknownName { name: name.to_string(), nearest };
        Err(Diagnostic::error(name.span(), problem))
    }

    /// The definitions that `terms` name, from left to right.
    pub fn used_in(&self, terms: &[Term]) -> Vec<usize> {
        let mut used = Vec::new();
        for term in terms {
            if let Term::Leaf(Leaf::Name(name)) = term
                && let Some(index) = self.position(name)
            {
                used.push(index);
            }
            used.append(&mut self.used_in(term.parts()));
        }
        used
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
    let mut order = Vec::new();
    for members in &components(uses) {
        let mut first = usize::MAX;
        for &member in members {
            first = first.min(member);
            order.push(member);
        }
        if members.len() > 1 || uses[first].contains(&first) {
            let name = |&index: &usize| definitions[index].name.to_string();
            let circle = shortest_circle(first, uses).iter().map_vec(name);
            diagnostics.error(definitions[first].name.span(), Problem::Circular(circle));
        }
    }
    order
}

/// A shortest path from `first`, which lies on a circle, back to it, with both ends.
fn shortest_circle(first: usize, uses: &[Vec<usize>]) -> Vec<usize> {
    const UNREACHED: usize = usize::MAX;
    let (mut came_from, mut queue, mut next) = (vec![UNREACHED; uses.len()], vec![first], 0);
    while came_from[first] == UNREACHED {
        let user = queue[next];
        for &used in &uses[user] {
            if came_from[used] == UNREACHED {
                came_from[used] = user;
                queue.push(used);
            }
        }
        next += 1;
    }
    let (mut circle, mut at) = (vec![first], came_from[first]);
    while at != first {
        circle.push(at);
        at = came_from[at];
    }
    circle.push(first);
    circle.reverse();
    circle
}
