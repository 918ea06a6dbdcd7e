//! Pushdown automata.

mod acceptance;
mod deterministic;
mod grammar;
mod search;

use super::error::Result;
use super::names::Names;
use super::states::{States, accepting_methods, state_methods};
use super::{Automaton, Budget, CharSet, StateId};
use crate::index::index_type;

index_type! {
    /// A stack symbol of one [`Pda`].
    pub struct StackId;
}

/// A pushdown automaton. A move may pop and push any number of symbols, and in every list of
/// stack symbols the top comes first.
///
/// ```
/// # use fa_toolkit::{Budget, Pda};
/// let pda: Pda = "pushdown \n accept done
///                 up   0 ε -> up A
///                 up   1 A -> down
///                 down 1 A -> down
///                 down ε Z -> done".parse()?;
/// assert!(pda.is_deterministic());
/// assert!(pda.accepts("0011", &mut Budget::default())?);
/// # Ok::<(), fa_toolkit::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Pda {
    pub(super) states: States,
    symbols: Names,
    initial_stack: Vec<StackId>,
    acceptance: Acceptance,
    moves: Vec<Move>,
}

/// What must hold, once the input is read, for a [`Pda`] to accept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Acceptance {
    /// It is in an accepting state.
    FinalState,
    /// Its stack is empty.
    EmptyStack,
}

/// A transition of a [`Pda`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Move {
    /// The state it leaves.
    pub from: StateId,
    /// It reads any one of these letters, or nothing.
    pub read: Option<CharSet>,
    /// What must be on top of the stack, and is removed.
    pub pop: Vec<StackId>,
    /// The state it enters.
    pub to: StateId,
    /// What is put on the stack.
    pub push: Vec<StackId>,
}

/// An accepting run of a [`Pda`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PdaRun {
    /// The moves made, as positions in [`Pda::moves`].
    pub moves: Vec<usize>,
}

/// A moment in a run of a [`Pda`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Configuration {
    /// The current state.
    pub state: StateId,
    /// How many bytes of the input have been read.
    pub offset: usize,
    /// The stack, top first.
    pub stack: Vec<StackId>,
}

impl Pda {
    /// An automaton with only its start state, `Z` on its stack, and acceptance by final state.
    pub fn new(start_name: &str) -> Self {
        let mut pda = Self::without_states();
        pda.add_state(start_name);
        pda.initial_stack = vec![pda.stack_symbol("Z")];
        pda
    }

    pub(super) fn without_states() -> Self {
        Self {
            states: States::none(),
            symbols: Names::default(),
            initial_stack: Vec::new(),
            acceptance: Acceptance::FinalState,
            moves: Vec::new(),
        }
    }

    /// Adds a state that does not accept. A name that is taken gets a suffix.
    pub fn add_state(&mut self, name: &str) -> StateId {
        self.states.add(name)
    }

    state_methods!();
    accepting_methods!();

    /// The stack symbol with this name, which is added if it is new.
    pub fn stack_symbol(&mut self, name: &str) -> StackId {
        StackId::new(self.symbols.intern(name))
    }

    fn fresh_symbol(&mut self, name: &str) -> StackId {
        StackId::new(self.symbols.fresh(name))
    }

    /// The name of a stack symbol.
    pub fn stack_name(&self, symbol: StackId) -> &str {
        self.symbols.get(symbol.index())
    }

    /// Every stack symbol, in the order in which they were added.
    pub fn stack_symbols(&self) -> impl ExactSizeIterator<Item = StackId> + Clone + use<> {
        StackId::all(self.symbols.len())
    }

    /// The stack with which every run begins.
    pub fn initial_stack(&self) -> &[StackId] {
        &self.initial_stack
    }

    /// Sets the stack with which every run begins. It may be empty.
    pub fn set_initial_stack(&mut self, stack: &[StackId]) {
        self.initial_stack = stack.to_vec();
    }

    /// How it accepts.
    pub fn acceptance(&self) -> Acceptance {
        self.acceptance
    }

    /// Sets how it accepts. Unlike [`to_final_state`](Self::to_final_state) and
    /// [`to_empty_stack`](Self::to_empty_stack), this changes the language.
    pub fn set_acceptance(&mut self, acceptance: Acceptance) {
        self.acceptance = acceptance;
    }

    /// Adds a move that reads one letter of `read`, or nothing, and replaces `pop` with `push`.
    pub fn add_move(
        &mut self,
        from: StateId,
        read: Option<CharSet>,
        pop: &[StackId],
        to: StateId,
        push: &[StackId],
    ) {
        self.states.check(from);
        self.states.check(to);
        self.moves.push(Move { from, read, pop: pop.to_vec(), to, push: push.to_vec() });
    }

    /// Every move, in the order in which they were added.
    pub fn moves(&self) -> &[Move] {
        &self.moves
    }

    /// The machine without the letters outside `alphabet`, and without the moves that need one.
    pub fn with_alphabet(&self, alphabet: &CharSet) -> Self {
        let mut machine = self.clone();
        machine.moves.retain_mut(|step| {
            step.read = step.read.as_ref().map(|letters| letters.intersection(alphabet));
            !step.read.as_ref().is_some_and(CharSet::is_empty)
        });
        machine
    }

    /// For each state, the positions of the moves that leave it.
    fn moves_by_state(&self) -> Vec<Vec<usize>> {
        let mut by_state = vec![Vec::new(); self.state_count()];
        for (index, step) in self.moves.iter().enumerate() {
            by_state[step.from.index()].push(index);
        }
        by_state
    }

    /// An accepting run on `input`, or `None` if there is none.
    ///
    /// It ends whatever ε-loops there are: in linear time if the automaton is deterministic,
    /// else in at most cubic time.
    ///
    /// # Errors
    ///
    /// Past the budget.
    ///
    /// ```
    /// # use fa_toolkit::Pda;
    /// # let budget = &mut fa_toolkit::Budget::default();
    /// let pda: Pda = "pushdown \n p a Z -> p Z Z \n p b Z -> p".parse()?;
    /// let run = pda.run("abb", budget)?.unwrap();
    /// let heights: Vec<_> = pda.configurations(&run, "abb").map(|now| now.stack.len()).collect();
    /// assert_eq!(heights, [1, 2, 1, 0]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn run(&self, input: &str, budget: &mut Budget) -> Result<Option<PdaRun>> {
        let moves = if self.is_deterministic() {
            deterministic::run(self, input, budget)?
        } else {
            search::run(self, input, budget)?
        };
        Ok(moves.map(|moves| PdaRun { moves }))
    }

    /// Whether some run accepts `input`, at the cost of [`run`](Self::run).
    ///
    /// # Errors
    ///
    /// Past the budget.
    pub fn accepts(&self, input: &str, budget: &mut Budget) -> Result<bool> {
        Ok(self.run(input, budget)?.is_some())
    }

    /// The trace of a run that this automaton made on `input`: the first configuration, then the
    /// one after each move.
    pub fn configurations(&self, run: &PdaRun, input: &str) -> impl Iterator<Item = Configuration> {
        let first =
            Configuration { state: self.start(), offset: 0, stack: self.initial_stack.clone() };
        let mut moves = run.moves.iter();
        std::iter::successors(Some(first), move |last| {
            let step = self.moves.get(*moves.next()?)?;
            let read = match step.read {
                Some(_) => input[last.offset..].chars().next()?.len_utf8(),
                None => 0,
            };
            let stack = [&step.push[..], last.stack.strip_prefix(&step.pop[..])?].concat();
            Some(Configuration { state: step.to, offset: last.offset + read, stack })
        })
    }
}

impl From<&Automaton> for Pda {
    /// The same states and edges, with a stack that is never touched.
    fn from(automaton: &Automaton) -> Self {
        let mut pda = Self::new("");
        pda.states = automaton.states.clone();
        for edge in automaton.edges() {
            pda.add_move(edge.from, edge.label.clone(), &[], edge.to, &[]);
        }
        pda
    }
}
