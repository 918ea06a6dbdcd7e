//! Turing machines, with any number of tapes and choices, and linear bounded automata.

mod run;

pub use run::{Tape, TuringConfiguration, TuringOutcome, TuringRun};

use super::states::{States, state_methods};
use super::{CharSet, StateId};

/// A Turing machine. It may be nondeterministic, and have several tapes.
///
/// The input stands on the first tape with the head on its first letter, and every other cell is
/// [`BLANK`](Self::BLANK). The machine accepts as soon as it is in an accepting state. Tapes are
/// endless in both directions, unless [`set_end_markers`](Self::set_end_markers) makes it a linear
/// bounded automaton.
///
/// ```
/// # use fa_toolkit::{Budget, TuringMachine};
/// let add_one: TuringMachine = "turing \n accept done
///                               right 0 -> right 0 R
///                               right 1 -> right 1 R
///                               right _ -> carry _ L
///                               carry 1 -> carry 0 L
///                               carry [0_] -> done 1 S".parse()?;
/// let run = add_one.run("1011", &mut Budget::default())?;
/// assert!(run.accepts());
/// assert_eq!(run.last.tapes[0].contents(), "1100");
/// # Ok::<(), fa_toolkit::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct TuringMachine {
    pub(super) states: States,
    tape_count: usize,
    moves: Vec<TuringMove>,
    /// For each state, the positions in `moves` of those that leave it.
    leaving: Vec<Vec<usize>>,
    end_markers: Option<[char; 2]>,
    alphabet: Option<CharSet>,
}

/// A transition of a [`TuringMachine`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TuringMove {
    /// The state it leaves.
    pub from: StateId,
    /// What it does on each tape.
    pub actions: Vec<TapeAction>,
    /// The state it enters.
    pub to: StateId,
}

/// What one move needs and does on one tape.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TapeAction {
    /// The cell under the head must hold one of these.
    pub read: CharSet,
    /// What the cell holds afterwards; `None` leaves it as it is.
    pub write: Option<char>,
    /// Where the head goes then.
    pub direction: Direction,
}

/// Where a head goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// One cell to the left.
    Left,
    /// One cell to the right.
    Right,
    /// Nowhere.
    Stay,
}

impl Direction {
    /// `L`, `R` or `S`.
    pub fn letter(self) -> char {
        match self {
            Self::Left => 'L',
            Self::Right => 'R',
            Self::Stay => 'S',
        }
    }

    /// The direction that `L`, `R`, `S` or `N` (for none) names, or the word in full, in any case.
    #[doc(hidden)]
    pub fn from_name(name: &str) -> Option<Self> {
        match name.to_ascii_lowercase().as_str() {
            "l" | "left" => Some(Self::Left),
            "r" | "right" => Some(Self::Right),
            "s" | "stay" | "n" => Some(Self::Stay),
            _ => None,
        }
    }
}

impl TuringMachine {
    /// What an unused cell holds. A `.fa` text writes it `_`.
    pub const BLANK: char = '□';

    /// The most tapes that a file may give a machine.
    #[doc(hidden)]
    pub const MOST_TAPES: usize = 64;

    /// A machine with only its start state, which does not accept.
    ///
    /// # Panics
    ///
    /// If `tape_count` is 0.
    pub fn new(start_name: &str, tape_count: usize) -> Self {
        assert!(tape_count > 0, "a Turing machine needs a tape");
        let mut machine = Self {
            states: States::none(),
            tape_count,
            moves: Vec::new(),
            leaving: Vec::new(),
            end_markers: None,
            alphabet: None,
        };
        machine.add_state(start_name);
        machine
    }

    /// Adds a state that does not accept. A name that is taken gets a suffix.
    pub fn add_state(&mut self, name: &str) -> StateId {
        self.leaving.push(Vec::new());
        self.states.add(name)
    }

    state_methods!();

    /// Whether the machine halts and accepts in `state`.
    pub fn is_accepting(&self, state: StateId) -> bool {
        self.states.accepting[state.index()]
    }

    /// Sets whether the machine halts and accepts in `state`.
    pub fn set_accepting(&mut self, state: StateId, accepting: bool) {
        self.states.accepting[state.index()] = accepting;
    }

    /// The number of tapes.
    pub fn tape_count(&self) -> usize {
        self.tape_count
    }

    /// Adds a move, unless it can never apply because it reads an empty set.
    ///
    /// # Panics
    ///
    /// Unless there is one action for each tape.
    pub fn add_move(&mut self, from: StateId, actions: Vec<TapeAction>, to: StateId) {
        assert_eq!(actions.len(), self.tape_count, "a move has one action for each tape");
        self.states.check(to);
        if actions.iter().all(|action| !action.read.is_empty()) {
            self.leaving[from.index()].push(self.moves.len());
            self.moves.push(TuringMove { from, actions, to });
        }
    }

    /// Every move, in the order in which they were added.
    pub fn moves(&self) -> &[TuringMove] {
        &self.moves
    }

    /// Makes it a linear bounded automaton. Each tape then has as many cells as the input has
    /// letters, and one more at each end, which starts with its marker; that may be the blank.
    /// A move that would leave the tape applies only if it accepts.
    pub fn set_end_markers(&mut self, left: char, right: char) {
        self.end_markers = Some([left, right]);
    }

    /// The left and right end markers, if it is a linear bounded automaton.
    pub fn end_markers(&self) -> Option<[char; 2]> {
        self.end_markers
    }

    /// Has it reject, without a move, any input with a letter outside `alphabet`.
    pub fn set_alphabet(&mut self, alphabet: CharSet) {
        self.alphabet = Some(alphabet);
    }

    /// What [`set_alphabet`](Self::set_alphabet) gave it.
    pub fn alphabet(&self) -> Option<&CharSet> {
        self.alphabet.as_ref()
    }

    /// Two moves, as positions in [`moves`](Self::moves), that can apply at the same moment; or
    /// `None` if the machine is deterministic. Quadratic in the moves of one state.
    pub fn conflict(&self) -> Option<(usize, usize)> {
        let clash = |one: usize, other: usize| {
            let (one, other) = (&self.moves[one], &self.moves[other]);
            one != other
                && one.actions.iter().zip(&other.actions).all(|(a, b)| a.read.overlaps(&b.read))
        };
        self.states().filter(|&state| !self.is_accepting(state)).find_map(|state| {
            let moves = &self.leaving[state.index()];
            moves.iter().enumerate().find_map(|(at, &other)| {
                moves[..at].iter().find(|&&one| clash(one, other)).map(|&one| (one, other))
            })
        })
    }
}
