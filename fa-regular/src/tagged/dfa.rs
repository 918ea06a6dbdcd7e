//! A DFA whose edges assign offsets to registers.
//!
//! ```text
//! every register is unset
//! for each symbol:  do the edge's action; take the edge
//! at the end:       the state's exit names the register that holds each column
//! ```

use super::{Base, GroupId, Place};
use crate::budget::{Budget, OverBudget};
use crate::collections::Interner;
use crate::index::index_type;
use crate::regular::{ClassId, Dfa, Neighbors, StateId, Symbol};

index_type! {
    /// A variable that holds an offset, or is unset.
    pub struct RegisterId;
}

index_type! {
    /// The assignments on an edge, which are all made at once.
    pub struct ActionId;
}

index_type! {
    /// The registers that hold the result, one for each column.
    pub struct ExitId;
}

impl RegisterId {
    /// Always holds the offset of the symbol that is being read, or at last of the end.
    pub const POSITION: Self = Self::new(0);
}

impl ActionId {
    /// The action without assignments.
    pub const NONE: Self = Self::new(0);
}

/// `to = from`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Assignment {
    /// The register that is written.
    pub to: RegisterId,
    /// The register that is read.
    pub from: RegisterId,
}

impl Assignment {
    /// The actions that are held as lists of targets and sources in turn.
    pub(super) fn lists(actions: &Interner) -> Vec<Vec<Self>> {
        let mut lists = Vec::new();
        for number in 0..actions.count() {
            let (mut list, mut pairs) = (Vec::new(), actions.get(number));
            while let [to, from, ref rest @ ..] = *pairs {
                list.push(Self { to: RegisterId::new(to), from: RegisterId::new(from) });
                pairs = rest;
            }
            lists.push(list);
        }
        lists
    }
}

/// A tagged DFA.
#[derive(Clone)]
pub struct TaggedDfa {
    /// The states and edges. A state's label holds the neighbors before which it has an exit.
    pub dfa: Dfa<Neighbors>,
    /// A row per state, a column per class.
    pub(super) action_cells: Vec<ActionId>,
    pub(super) exit_cells: Vec<[Option<ExitId>; 5]>,
    /// By [`ActionId`].
    pub actions: Vec<Vec<Assignment>>,
    /// By [`ExitId`].
    pub exits: Vec<Vec<RegisterId>>,
    /// How many registers there are, with [`RegisterId::POSITION`].
    pub registers: usize,
    /// By [`TagId`](super::TagId).
    pub places: Vec<Place>,
}

impl TaggedDfa {
    /// The actions on the edges of a state, by class.
    pub fn action_row(&self, state: StateId) -> &[ActionId] {
        let width = self.dfa.classes().len();
        &self.action_cells[state.index() * width..][..width]
    }

    /// The exit of a state before each kind of neighbor.
    pub fn exits_of(&self, state: StateId) -> [Option<ExitId>; 5] {
        self.exit_cells[state.index()]
    }

    /// How many offsets an exit gives.
    pub fn columns(&self) -> usize {
        let mut columns = 0;
        for place in &self.places {
            if let Base::Column(column) = place.base {
                columns = columns.max(column + 1);
            }
        }
        columns
    }

    /// A shortest match in which `group` takes no part.
    ///
    /// It searches breadth first over pairs of a state and a register that is still unset there.
    pub fn shortest_without(
        &self,
        group: GroupId,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Symbol>>, OverBudget> {
        let Base::Column(column) = self.places[group.open().index()].base else { return Ok(None) };
        // Each pair comes with the pair before it and the class between them.
        let (mut pairs, mut last_edges) = (Interner::default(), Vec::new());
        for start in &self.dfa.entries()[0] {
            for &register in &self.sources_of(column) {
                pairs.intern(&[start.index(), register]);
            }
        }
        let starts = pairs.count();
        last_edges.resize(starts, (0, 0));
        let mut done = 0;
        while done < pairs.count() {
            let (state, unset) = (StateId::new(pairs.get(done)[0]), pairs.get(done)[1]);
            for exit in &self.exits_of(state) {
                if exit.is_some_and(|exit| self.exits[exit.index()][column].index() == unset) {
                    return Ok(Some(self.spell(done, starts, &last_edges)));
                }
            }
            for class in self.dfa.classes().ids() {
                let action = self.action_row(state)[class.index()];
                let target = self.dfa.next(state, class).index();
                let mut stays = true;
                budget.spend(4 + self.actions[action.index()].len())?;
                for Assignment { to, from } in &self.actions[action.index()] {
                    stays &= to.index() != unset;
                    if from.index() == unset {
                        pairs.intern(&[target, to.index()]);
                    }
                }
                if stays {
                    pairs.intern(&[target, unset]);
                }
                last_edges.resize(pairs.count(), (done, class.index()));
            }
            done += 1;
        }
        Ok(None)
    }

    /// The registers whose values can end up in a column.
    fn sources_of(&self, column: usize) -> Vec<usize> {
        let mut copied_from = vec![Vec::new(); self.registers];
        for action in &self.actions {
            for Assignment { to, from } in action {
                copied_from[to.index()].push(from.index());
            }
        }
        let (mut todo, mut found) = (Vec::new(), Vec::new());
        for exit in &self.exits {
            todo.push(exit[column].index());
        }
        let mut seen = vec![false; self.registers];
        seen[RegisterId::POSITION.index()] = true;
        while let Some(register) = todo.pop() {
            if !std::mem::replace(&mut seen[register], true) {
                found.push(register);
                todo.append(&mut copied_from[register]);
            }
        }
        found
    }

    /// The text that leads to a pair from one of the first `starts`.
    fn spell(&self, mut pair: usize, starts: usize, last_edges: &[(usize, usize)]) -> Vec<Symbol> {
        let mut text = Vec::new();
        while pair >= starts {
            let (before, class) = last_edges[pair];
            text.push(self.dfa.classes().example(ClassId::new(class)));
            pair = before;
        }
        text.reverse();
        text
    }
}
