//! Sorts nonterminals into groups that derive each other, and says how each group recurses.
//!
//! A nonterminal *embeds itself* if it derives `u A v` with neither `u` nor `v` empty. A grammar in
//! which none does is regular (Chomsky, 1959).

use super::analysis::{first, nullable, reduce_for};
use super::grammar::{Grammar, NonterminalId, Production, Role, Symbol};
use super::graph::components;
use crate::collections::{CollectVec, Sort};

/// Where the members of a group occur in each other's productions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Recursion {
    /// Last only, or not at all.
    Right,
    /// First only.
    Left,
    /// With something before and something after: every member embeds itself.
    Embedding,
}

/// The groups of a grammar.
pub struct Groups {
    /// Each group's members and kind, after all groups that it uses.
    pub all: Vec<(Vec<NonterminalId>, Recursion)>,
    /// By nonterminal: its place in `all`.
    pub of: Vec<usize>,
}

impl Groups {
    /// The groups of a grammar that has been through [`essentials`].
    pub fn new(grammar: &Grammar) -> Self {
        let mut uses = vec![Vec::new(); grammar.nonterminals.len()];
        for Production { left, right, .. } in &grammar.productions {
            for symbol in right {
                if let Symbol::Nonterminal(used) = symbol {
                    uses[left.index()].push(used.index());
                }
            }
        }
        let mut groups = Self { all: Vec::new(), of: vec![usize::MAX; uses.len()] };
        for mut component in components(&uses) {
            component.order();
            let mut members = Vec::new();
            for &member in &component {
                groups.of[member] = groups.all.len();
                members.push(NonterminalId::new(member));
            }
            let (mut before, mut after) = (false, false);
            for &member in &members {
                for right in grammar.alternatives(member) {
                    for (place, &symbol) in right.iter().enumerate() {
                        if groups.together(member, symbol) {
                            before |= place > 0;
                            after |= place + 1 < right.len();
                        }
                    }
                }
            }
            let recursion = match (before, after) {
                (true, true) => Recursion::Embedding,
                (false, true) => Recursion::Left,
                (_, false) => Recursion::Right,
            };
            groups.all.push((members, recursion));
        }
        groups
    }

    /// How a nonterminal's group recurses.
    pub fn recursion(&self, id: NonterminalId) -> Recursion {
        self.all[self.of[id.index()]].1
    }

    /// Whether a symbol is in the group of `member`.
    pub fn together(&self, member: NonterminalId, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Nonterminal(id) if self.of[id.index()] == self.of[member.index()])
    }
}

/// The productions that `starts` need, without the symbols that derive only the empty string.
pub fn essentials(grammar: &Grammar, starts: &[NonterminalId]) -> Grammar {
    let reduced = reduce_for(grammar, starts);
    let first = first(&reduced);
    let reads = |it: &Symbol| it.nonterminal().is_none_or(|id| !first.sets[id.index()].is_empty());
    let mut essential = grammar.without_productions();
    for production in &reduced.productions {
        let right = production.right.iter().copied().filter(reads).collect_vec();
        essential.add_production(production.left, right);
    }
    essential
}

/// The first nonterminal that `starts` need and that embeds itself.
pub fn self_embedding(grammar: &Grammar, starts: &[NonterminalId]) -> Option<NonterminalId> {
    let groups = Groups::new(&essentials(grammar, starts));
    let first = |must_be_rule: bool| {
        NonterminalId::all(grammar.nonterminals.len()).find(|&id| {
            groups.recursion(id) == Recursion::Embedding
                && (!must_be_rule || grammar.nonterminal(id).role == Role::Rule)
        })
    };
    first(true).or(first(false))
}

/// Whether some nonterminal derives itself and nothing else, which gives a sentence infinitely many
/// trees.
pub fn is_cyclic(grammar: &Grammar) -> bool {
    has_cycle(grammar, |corner| corner.is_all, |_| true)
}

/// Whether some nonterminal derives itself after nullable symbols.
pub fn hides_left_recursion(grammar: &Grammar) -> bool {
    has_cycle(grammar, |_| true, |corner| corner.is_hidden)
}

/// A nonterminal that a production of `left` can begin with.
struct Corner {
    left: usize,
    corner: usize,
    /// Whether nullable symbols stand before it.
    is_hidden: bool,
    /// Whether all after it is nullable.
    is_all: bool,
}

fn corners(grammar: &Grammar) -> Vec<Corner> {
    let nullable = nullable(grammar);
    let mut corners = Vec::new();
    for Production { left, right, .. } in &grammar.productions {
        let mut solid_end = right.len();
        while solid_end > 0 && right[solid_end - 1].is_among(&nullable) {
            solid_end -= 1;
        }
        for (place, symbol) in right.iter().enumerate() {
            let Symbol::Nonterminal(corner) = symbol else { break };
            let (is_hidden, is_all) = (place > 0, solid_end <= place + 1);
            corners.push(Corner { left: left.index(), corner: corner.index(), is_hidden, is_all });
            if !nullable[corner.index()] {
                break;
            }
        }
    }
    corners
}

/// Whether a `wanted` corner lies on a cycle of `usable` ones.
fn has_cycle(grammar: &Grammar, usable: fn(&Corner) -> bool, wanted: fn(&Corner) -> bool) -> bool {
    let corners = corners(grammar);
    let mut successors = vec![Vec::new(); grammar.nonterminals.len()];
    for corner in &corners {
        if usable(corner) {
            successors[corner.left].push(corner.corner);
        }
    }
    let mut component = vec![0; successors.len()];
    for members in components(&successors) {
        for &member in &members {
            component[member] = members[0];
        }
    }
    corners.iter().any(|it| usable(it) && wanted(it) && component[it.left] == component[it.corner])
}
