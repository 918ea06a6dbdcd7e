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
        let used = |id| {
            let symbols = grammar.alternatives(id).flatten();
            symbols.filter_map(|symbol| symbol.nonterminal()).map_vec(NonterminalId::index)
        };
        let uses: Vec<Vec<_>> = NonterminalId::all(grammar.nonterminals.len()).map_vec(used);
        let mut groups = Self { all: Vec::new(), of: vec![usize::MAX; uses.len()] };
        for mut members in components(&uses) {
            members.order();
            members.iter().for_each(|&member| groups.of[member] = groups.all.len());
            let members = members.into_iter().map_vec(NonterminalId::new);
            let (mut before, mut after) = (false, false);
            for right in members.iter().flat_map(|&member| grammar.alternatives(member)) {
                for place in (0..right.len()).filter(|&it| groups.together(members[0], right[it])) {
                    before |= place > 0;
                    after |= place + 1 < right.len();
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
        symbol.nonterminal().is_some_and(|id| self.of[id.index()] == self.of[member.index()])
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
    let embeds = |id: &NonterminalId| groups.recursion(*id) == Recursion::Embedding;
    let all = NonterminalId::all(grammar.nonterminals.len()).filter(embeds);
    all.min_by_key(|&id| grammar.nonterminal(id).role != Role::Rule)
}

/// Whether some nonterminal derives itself and nothing else, which gives a sentence infinitely many
/// trees.
pub fn is_cyclic(grammar: &Grammar) -> bool {
    let corners = corners(grammar).into_iter().filter(|corner| corner.is_all);
    on_cycles(grammar, corners.collect_vec()).next().is_some()
}

/// Whether some nonterminal derives itself after nullable symbols.
pub fn hides_left_recursion(grammar: &Grammar) -> bool {
    on_cycles(grammar, corners(grammar)).any(|corner| corner.is_hidden)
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
    let is_solid = |symbol: &Symbol| symbol.nonterminal().is_none_or(|id| !nullable[id.index()]);
    let mut corners = Vec::new();
    for Production { left, right, .. } in &grammar.productions {
        let first_solid = right.iter().position(is_solid).unwrap_or(right.len());
        let last_solid = right.iter().rposition(is_solid);
        for (place, symbol) in right.iter().enumerate().take(first_solid + 1) {
            corners.extend(symbol.nonterminal().map(|corner| Corner {
                left: left.index(),
                corner: corner.index(),
                is_hidden: place > 0,
                is_all: last_solid <= Some(place),
            }));
        }
    }
    corners
}

fn on_cycles(grammar: &Grammar, corners: Vec<Corner>) -> impl Iterator<Item = Corner> {
    let mut successors = vec![Vec::new(); grammar.nonterminals.len()];
    corners.iter().for_each(|it| successors[it.left].push(it.corner));
    let mut component = vec![0; successors.len()];
    for (number, members) in components(&successors).iter().enumerate() {
        members.iter().for_each(|&member| component[member] = number);
    }
    corners.into_iter().filter(move |it| component[it.left] == component[it.corner])
}
