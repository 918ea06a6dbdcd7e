//! Taking the assertions out of a tagged NFA, by a product with what is known of the neighbors.
//!
//! A path remembers the kind of the last symbol while an assertion may still ask for it. Each
//! assertion that it passes narrows the kinds that the next symbol may have.
//!
//! A loop that reads nothing must not be gone round twice, and a narrower set would make the second
//! turn look new. So on entering such a loop with an assertion in it, a path guesses the one kind
//! that comes next. A wrong guess dies on the next symbol.

use super::builder::{Builder, Copies, Part};
use crate::budget::{Budget, OverBudget};
use crate::graph::components;
use crate::regular::{Input, Neighbor, Nfa, NfaStateId, SymbolSet};

/// The last symbol's kind, once no assertion can ask for it.
const FORGOTTEN: usize = Neighbor::ALL.len();
/// A bit for every kind of neighbor.
const ANY: usize = (1 << Neighbor::ALL.len()) - 1;

/// How a state stands to the assertions that it reaches without reading.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Nearness {
    Far,
    Near,
    /// It can pass one and come back.
    OnLoop,
}

impl Builder {
    /// A copy of `part` without assertions: a start for each neighbor before the match, and an end
    /// for each neighbor after it.
    pub(super) fn without_looks(
        &mut self,
        part: Part,
        budget: &mut Budget,
    ) -> Result<([NfaStateId; 5], [NfaStateId; 5]), OverBudget> {
        let [feed, carriage, word] = Neighbor::sets();
        let other = self.nfa.alphabet().difference(&feed.union(&carriage).union(&word));
        let kinds = [SymbolSet::default(), feed, carriage, word, other];
        budget.spend(16 * self.nfa.len())?;
        let nearness = nearness(&self.nfa);
        let known = |state: NfaStateId, before: usize, allowed: usize| {
            [
                if nearness[state.index()] == Some(Nearness::Far) { FORGOTTEN } else { before },
                allowed,
            ]
        };
        let (mut starts, mut ends, mut copies) = ([part.from; 5], [part.to; 5], Copies::default());
        for kind in 0..5 {
            starts[kind] = copies.of(part.from, known(part.from, kind, ANY), self, budget)?;
            ends[kind] = self.state(budget)?;
        }
        while let Some((original, [before, allowed], copy)) = copies.next() {
            // The end of the text comes last, so that a guess prefers to read on.
            let mut possible = Vec::new();
            for &kind in &[4, 3, 2, 1, 0] {
                if allowed >> kind & 1 == 1 {
                    possible.push(kind);
                }
            }
            if original == part.to {
                for &kind in &possible {
                    self.link(copy, ends[kind]);
                }
                continue;
            }
            if nearness[original.index()] == Some(Nearness::OnLoop) && allowed.count_ones() > 1 {
                for &guess in &possible {
                    let to = copies.of(original, [before, 1 << guess], self, budget)?;
                    self.link(copy, to);
                }
                continue;
            }
            self.nfa.set_tag(copy, self.nfa.tag(original));
            for edge in &self.nfa.edges(original).to_vec() {
                let left = match edge.input {
                    Input::Empty => allowed,
                    Input::Look(look) => {
                        allowed & usize::from(look.after(Neighbor::ALL[before]).bits())
                    }
                    Input::Symbols(set) => {
                        for &kind in &possible {
                            let set = self.nfa.sets()[set.index()].intersection(&kinds[kind]);
                            budget.spend(set.ranges().len())?;
                            let to = copies.of(edge.to, known(edge.to, kind, ANY), self, budget)?;
                            self.read(&set, Part { from: copy, to });
                        }
                        continue;
                    }
                };
                if left != 0 {
                    let to = copies.of(edge.to, known(edge.to, before, left), self, budget)?;
                    self.link(copy, to);
                }
            }
        }
        Ok((starts, ends))
    }
}

/// The answer for each state. None is left out.
fn nearness(nfa: &Nfa) -> Vec<Option<Nearness>> {
    let mut successors = vec![Vec::new(); nfa.len()];
    for state in nfa.states() {
        for edge in nfa.edges(state) {
            if !matches!(edge.input, Input::Symbols(_)) {
                successors[state.index()].push(edge.to.index());
            }
        }
    }
    // A component comes after all that it reaches, so a target without an answer is in the same one.
    let mut answers = vec![None; nfa.len()];
    for members in &components(&successors) {
        let mut nearest = Nearness::Far;
        for &member in members {
            for edge in nfa.edges(NfaStateId::new(member)) {
                nearest = nearest.max(match (edge.input, answers[edge.to.index()]) {
                    (Input::Look(_), None) => Nearness::OnLoop,
                    (Input::Look(_), _) => Nearness::Near,
                    (Input::Empty, Some(onward)) => Nearness::Near.min(onward),
                    _ => Nearness::Far,
                });
            }
        }
        for &member in members {
            answers[member] = Some(nearest);
        }
    }
    answers
}
