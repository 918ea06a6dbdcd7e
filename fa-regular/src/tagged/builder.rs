//! Building a tagged NFA from regexes, and the product with a DFA that combinations need.
//!
//! A product copies a part, and pairs each of its states with something more that is known of the
//! path. Edges keep their order, so the same path wins. The original stays behind, unreachable.

use super::{GroupId, Groups, TaggedNfa, group_names};
use crate::budget::{Budget, OverBudget};
use crate::collections::Interner;
use crate::regular::{
    Dfa, Input, Look, NFA_STATE_COST, Neighbor, Neighbors, Nfa, NfaStateId, StateId, SymbolSet,
    Thompson, Unit,
};
use regex_syntax::hir::Hir;

/// Where a piece of the automaton goes. Only that piece adds edges out of `from`.
#[derive(Clone, Copy, Debug)]
pub struct Part {
    /// Where its paths begin.
    pub from: NfaStateId,
    /// Where they end.
    pub to: NfaStateId,
}

/// What anchors and word boundaries see at the ends of a regex.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// The ends of the text.
    Whole,
    /// The text around the match.
    InText,
}

/// A tagged NFA that is being built.
pub struct Builder {
    /// The groups.
    pub groups: Groups,
    pub(super) nfa: Nfa,
    unit: Unit,
    scope: Scope,
}

impl Builder {
    /// An automaton with no states yet, in which the groups named in `wanted` get tags.
    pub fn new(unit: Unit, scope: Scope, wanted: Vec<String>) -> Self {
        let groups = Groups { wanted, ..Groups::default() };
        Self { groups, nfa: Nfa::new(unit.alphabet()), unit, scope }
    }

    /// Adds a state with no edges.
    pub fn state(&mut self, budget: &mut Budget) -> Result<NfaStateId, OverBudget> {
        budget.spend(NFA_STATE_COST)?;
        Ok(self.nfa.add_state())
    }

    /// Adds two states with nothing between them yet.
    pub fn part(&mut self, budget: &mut Budget) -> Result<Part, OverBudget> {
        Ok(Part { from: self.state(budget)?, to: self.state(budget)? })
    }

    /// Adds an edge that reads nothing, ranked below those that `from` already has.
    pub fn link(&mut self, from: NfaStateId, to: NfaStateId) {
        self.nfa.add_edge(from, Input::Empty, to);
    }

    /// Gives `part` one more alternative, ranked last, and returns where that goes.
    pub fn alternative(&mut self, part: Part, budget: &mut Budget) -> Result<Part, OverBudget> {
        let from = self.state(budget)?;
        self.link(part.from, from);
        Ok(Part { from, to: part.to })
    }

    /// Cuts a first piece off `part`, which becomes what follows it.
    pub fn split(&mut self, part: &mut Part, budget: &mut Budget) -> Result<Part, OverBudget> {
        let first = Part { from: part.from, to: self.state(budget)? };
        part.from = first.to;
        Ok(first)
    }

    /// Makes `part` a greedy repetition of none or more turns, and returns where a turn goes.
    pub fn star(&mut self, part: Part, budget: &mut Budget) -> Result<Part, OverBudget> {
        let turn = self.part(budget)?;
        for &fork in &[part.from, turn.to] {
            self.link(fork, turn.from);
            self.link(fork, part.to);
        }
        Ok(turn)
    }

    /// Makes `part` a group, and returns where its contents go.
    pub fn group(
        &mut self,
        group: GroupId,
        part: Part,
        budget: &mut Budget,
    ) -> Result<Part, OverBudget> {
        let tags = self.part(budget)?;
        self.nfa.set_tag(tags.from, Some(group.open()));
        self.nfa.set_tag(tags.to, Some(group.close()));
        self.link(part.from, tags.from);
        self.link(tags.to, part.to);
        self.alternative(tags, budget)
    }

    /// Makes `part` read one symbol of `set`.
    pub fn read(&mut self, set: &SymbolSet, part: Part) {
        let set = set.intersection(self.nfa.alphabet());
        if !set.is_empty() {
            let input = self.nfa.symbols(set);
            self.nfa.add_edge(part.from, input, part.to);
        }
    }

    /// Makes `part` read a match of `hir`.
    pub fn regex(&mut self, hir: &Hir, part: Part, budget: &mut Budget) -> Result<(), OverBudget> {
        let settles = self.scope == Scope::Whole && !hir.properties().look_set().is_empty();
        let to = if settles { self.state(budget)? } else { part.to };
        for name in &group_names(hir) {
            self.groups.meet(name);
        }
        let tags = |name: &str| self.groups.find(name).map(|group| [group.open(), group.close()]);
        let mut thompson = Thompson::new(&mut self.nfa, self.unit, budget);
        thompson.tags = &tags;
        let mut from = thompson.before(hir, to)?;
        if settles {
            let (starts, ends) = self.without_looks(Part { from, to }, budget)?;
            from = starts[Neighbor::Edge as usize];
            self.link(ends[Neighbor::Edge as usize], part.to);
        }
        self.link(part.from, from);
        Ok(())
    }

    /// Makes `part` take those paths of the finished part `inner` whose text `filter` accepts.
    pub fn restrict(
        &mut self,
        inner: Part,
        filter: &Dfa<Neighbors>,
        part: Part,
        budget: &mut Budget,
    ) -> Result<(), OverBudget> {
        let (live, classes) = (filter.live(|&label| label != Neighbors::NONE), filter.classes());
        self.groups.is_filtered = true;
        let mut copies = Copies::default();
        let starts = filter.entries()[0];
        let looks_behind = self.scope == Scope::InText && starts != [starts[0]; 5];
        for &kind in &Neighbor::ALL[..if looks_behind { 5 } else { 1 }] {
            let start = copies.of(inner.from, [starts[kind as usize].index(), 0], self, budget)?;
            let look = Look::from_fn(&|before, _| before == kind);
            let input = if looks_behind { Input::Look(look) } else { Input::Empty };
            self.nfa.add_edge(part.from, input, start);
        }
        while let Some((original, [watched, _], copy)) = copies.next() {
            if original == inner.to {
                let accepts = *filter.label(StateId::new(watched));
                if self.scope == Scope::InText && accepts != Neighbors::ALL {
                    let look = Look::from_fn(&|_, after| accepts.contains(after));
                    self.nfa.add_edge(copy, Input::Look(look), part.to);
                } else if accepts.contains(Neighbor::Edge) {
                    self.link(copy, part.to);
                }
                continue;
            }
            self.nfa.set_tag(copy, self.nfa.tag(original));
            for edge in &self.nfa.edges(original).to_vec() {
                let Input::Symbols(set) = edge.input else {
                    let to = copies.of(edge.to, [watched, 0], self, budget)?;
                    self.nfa.add_edge(copy, edge.input, to);
                    continue;
                };
                let set = self.nfa.sets()[set.index()].clone();
                for &class in &classes.within(&set) {
                    let target = filter.next(StateId::new(watched), class).index();
                    if live[target] {
                        let members = classes.members(class);
                        budget
                            .spend(NFA_STATE_COST + set.ranges().len() + members.ranges().len())?;
                        let to = copies.of(edge.to, [target, 0], self, budget)?;
                        self.read(&set.intersection(members), Part { from: copy, to });
                    }
                }
            }
        }
        Ok(())
    }

    /// The automaton whose paths are those of `part`.
    pub fn finish(mut self, part: Part, budget: &mut Budget) -> Result<TaggedNfa, OverBudget> {
        let (starts, ends) = match self.scope {
            Scope::InText if self.nfa.has_looks() => self.without_looks(part, budget)?,
            _ => ([part.from; 5], [part.to; 5]),
        };
        Ok(TaggedNfa { nfa: self.nfa, unit: self.unit, groups: self.groups, starts, ends })
    }
}

/// The states of a product, each a state of the original and two numbers.
#[derive(Default)]
pub(super) struct Copies {
    keys: Interner,
    states: Vec<NfaStateId>,
    done: usize,
}

impl Copies {
    pub fn of(
        &mut self,
        original: NfaStateId,
        [first, second]: [usize; 2],
        builder: &mut Builder,
        budget: &mut Budget,
    ) -> Result<NfaStateId, OverBudget> {
        budget.spend(8)?;
        let number = self.keys.intern(&[original.index(), first, second]);
        if number == self.states.len() {
            self.states.push(builder.state(budget)?);
        }
        Ok(self.states[number])
    }

    /// A copy that has no edges yet, after what it stands for.
    pub fn next(&mut self) -> Option<(NfaStateId, [usize; 2], NfaStateId)> {
        let copy = *self.states.get(self.done)?;
        let key = self.keys.get(self.done);
        self.done += 1;
        Some((NfaStateId::new(key[0]), [key[1], key[2]], copy))
    }
}
