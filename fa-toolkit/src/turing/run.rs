//! Runs a Turing machine: a search of its configurations, shortest runs first.
//!
//! While only one move applies, a run goes on in place and stores nothing. It pauses each time its
//! length has doubled, which gives other runs their turn. A run that comes back to where it last
//! paused is in a loop, and every loop is caught so in the end (Brent's method). A linear bounded
//! automaton has finitely many configurations, so its search always ends, given the budget.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use std::rc::Rc;

use super::{Direction, TuringMachine, TuringMove};
use crate::collections::CollectVec;
use crate::error::Result;
use crate::numbering::Numbering;
use crate::{Budget, StateId};

const BLANK: char = TuringMachine::BLANK;
/// The words that a stored configuration takes beside its cells.
const CONFIGURATION_COST: usize = 32;
/// A run goes at least this many steps before it pauses.
const SHORTEST_STRETCH: usize = 64;

/// One tape of a [`TuringMachine`], and its head.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Tape {
    head: usize,
    cells: VecDeque<char>,
}

impl Tape {
    /// The cells that held the input or that the head has been on, from left to right.
    pub fn cells(&self) -> impl ExactSizeIterator<Item = char> {
        self.cells.iter().copied()
    }

    /// The position of the head among [`cells`](Self::cells).
    pub fn head(&self) -> usize {
        self.head
    }

    /// The cells from the first that is not blank to the last.
    pub fn contents(&self) -> String {
        self.cells().collect::<String>().trim_matches(BLANK).to_owned()
    }

    fn is_at_end(&self, direction: Direction) -> bool {
        match direction {
            Direction::Left => self.head == 0,
            Direction::Right => self.head + 1 == self.cells.len(),
            Direction::Stay => false,
        }
    }
}

/// A moment in a run of a [`TuringMachine`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct TuringConfiguration {
    /// The current state.
    pub state: StateId,
    /// Each tape.
    pub tapes: Vec<Tape>,
}

impl TuringConfiguration {
    fn cost(&self) -> usize {
        self.tapes.iter().map(|tape| CONFIGURATION_COST + tape.cells.len()).sum()
    }

    /// Whether the two are equal in all but perhaps what their cells hold.
    fn has_shape_of(&self, other: &Self) -> bool {
        let shape = |tape: &Tape| (tape.head, tape.cells.len());
        self.state == other.state && self.tapes.iter().map(shape).eq(other.tapes.iter().map(shape))
    }
}

/// How a [`TuringRun`] ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TuringOutcome {
    /// In an accepting state.
    Accepts,
    /// No move applies.
    Halts,
    /// The only moves that fit would take a linear bounded automaton off its tape.
    LeavesTape,
    /// It has been in this configuration before, so it never halts.
    Loops,
    /// The input has a letter outside the machine's alphabet.
    NotAnInput,
}

/// An accepting run if there is one. Otherwise no run accepts, and this is a longest one to halt,
/// or one that loops if none halts.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TuringRun {
    /// How it ends.
    pub outcome: TuringOutcome,
    /// How many moves it makes.
    pub steps: usize,
    /// Where it ends.
    pub last: TuringConfiguration,
    /// The move made each time that there was a choice.
    choices: Vec<usize>,
}

impl TuringRun {
    /// Whether the input is in the machine's language.
    pub fn accepts(&self) -> bool {
        self.outcome == TuringOutcome::Accepts
    }
}

/// The runs that wait their turn, and every configuration at which one has forked or paused.
struct Search {
    stored: Numbering<Rc<TuringConfiguration>>,
    /// For each stored configuration but the first: the one before, and the move chosen if any.
    origins: Vec<Option<(usize, Option<usize>)>>,
    /// The steps so far, and the number of a configuration.
    waiting: BinaryHeap<Reverse<(usize, usize)>>,
}

impl Search {
    /// Lets a run wait, and says whether its configuration is new.
    fn add(
        &mut self,
        configuration: TuringConfiguration,
        origin: Option<(usize, Option<usize>)>,
        steps: usize,
        budget: &mut Budget,
    ) -> Result<bool> {
        budget.spend(configuration.cost())?;
        let (number, is_new) = self.stored.insert(Rc::new(configuration));
        if is_new {
            self.origins.push(origin);
            self.waiting.push(Reverse((steps, number)));
        }
        Ok(is_new)
    }

    fn choices(&self, number: usize) -> Vec<usize> {
        let origins = std::iter::successors(self.origins[number], |origin| self.origins[origin.0]);
        let mut choices: Vec<usize> = origins.filter_map_vec(|origin| origin.1);
        choices.reverse();
        choices
    }
}

impl TuringMachine {
    /// Runs the machine on `input`, trying every choice.
    ///
    /// # Errors
    ///
    /// Past the budget. It is then unknown whether the machine accepts.
    pub fn run(&self, input: &str, budget: &mut Budget) -> Result<TuringRun> {
        let first = self.first_configuration(input);
        if self.alphabet.as_ref().is_some_and(|it| !input.chars().all(|letter| it.contains(letter)))
        {
            let outcome = TuringOutcome::NotAnInput;
            return Ok(TuringRun { outcome, steps: 0, last: first, choices: Vec::new() });
        }
        let mut search =
            Search { stored: Numbering::new(), origins: Vec::new(), waiting: BinaryHeap::new() };
        search.add(first, None, 0, budget)?;
        let mut best: Option<(usize, TuringRun)> = None;
        while let Some(Reverse((steps, number))) = search.waiting.pop() {
            let Some(run) = self.go_on(number, steps, &mut search, budget)? else { continue };
            let rank =
                |run: &TuringRun| (run.accepts(), run.outcome != TuringOutcome::Loops, run.steps);
            if run.accepts() {
                search.waiting.clear();
            }
            if best.as_ref().is_none_or(|best| rank(&best.1) < rank(&run)) {
                best = Some((number, run));
            }
        }
        let (number, run) = best.expect("the last run to wait adds no other, so it ends");
        Ok(TuringRun { choices: search.choices(number), ..run })
    }

    /// Takes a run on from a stored configuration. Gives it back if it ends, or if it leads to
    /// nothing new.
    fn go_on(
        &self,
        number: usize,
        mut steps: usize,
        search: &mut Search,
        budget: &mut Budget,
    ) -> Result<Option<TuringRun>> {
        let paused = Rc::clone(&search.stored.keys()[number]);
        let mut now = (*paused).clone();
        let pause_at = steps + steps.max(SHORTEST_STRETCH).max(now.cost());
        let outcome = loop {
            if self.is_accepting(now.state) {
                break TuringOutcome::Accepts;
            }
            budget.spend(self.tape_count * (2 + self.leaving[now.state.index()].len() / 2))?;
            let first_two = {
                let mut moves = self.applicable(&now);
                (moves.next(), moves.next())
            };
            match first_two {
                (None, _) if self.fitting(&now).next().is_some() => {
                    break TuringOutcome::LeavesTape;
                }
                (None, _) => break TuringOutcome::Halts,
                (Some(only), None) if steps < pause_at => self.apply(&self.moves[only], &mut now),
                (Some(_), None) => {
                    match search.add(now.clone(), Some((number, None)), steps, budget)? {
                        true => return Ok(None),
                        false => break TuringOutcome::Loops,
                    }
                }
                (Some(_), Some(_)) => {
                    let mut is_any_new = false;
                    for choice in self.applicable(&now) {
                        let mut next = now.clone();
                        self.apply(&self.moves[choice], &mut next);
                        is_any_new |=
                            search.add(next, Some((number, Some(choice))), steps + 1, budget)?;
                    }
                    match is_any_new {
                        true => return Ok(None),
                        false => break TuringOutcome::Loops,
                    }
                }
            }
            steps += 1;
            if now.has_shape_of(&paused) {
                budget.spend(now.cost() / 16)?;
                if now == *paused {
                    break TuringOutcome::Loops;
                }
            }
        };
        Ok(Some(TuringRun { outcome, steps, last: now, choices: Vec::new() }))
    }

    /// Each configuration of `run`, which must be a run of this machine on `input`, with the move
    /// made next as a position in [`moves`](Self::moves). The last has no move.
    pub fn configurations(
        &self,
        run: &TuringRun,
        input: &str,
    ) -> impl Iterator<Item = (TuringConfiguration, Option<usize>)> {
        let (mut now, mut choices) = (self.first_configuration(input), run.choices.iter().copied());
        (0..=run.steps).map(move |step| {
            let next = match self.applicable(&now).collect_vec()[..] {
                _ if step == run.steps => None,
                [only] => Some(only),
                _ => choices.next(),
            };
            let before = now.clone();
            next.into_iter().for_each(|next| self.apply(&self.moves[next], &mut now));
            (before, next)
        })
    }

    fn first_configuration(&self, input: &str) -> TuringConfiguration {
        let tape = |number: usize| {
            let letters = input.chars().map(|letter| if number == 0 { letter } else { BLANK });
            match self.end_markers {
                Some([left, right]) => Tape {
                    head: 1,
                    cells: [left].into_iter().chain(letters).chain([right]).collect(),
                },
                None if number > 0 || input.is_empty() => Tape { head: 0, cells: [BLANK].into() },
                None => Tape { head: 0, cells: letters.collect() },
            }
        };
        TuringConfiguration { state: self.start(), tapes: (0..self.tape_count).map_vec(tape) }
    }

    /// The moves that read what is under the heads.
    fn fitting(&self, now: &TuringConfiguration) -> impl Iterator<Item = usize> {
        self.leaving[now.state.index()].iter().copied().filter(|&number| {
            let mut actions = self.moves[number].actions.iter().zip(&now.tapes);
            actions.all(|(action, tape)| action.read.contains(tape.cells[tape.head]))
        })
    }

    /// Of those, the ones that the bounds of the tapes allow.
    fn applicable(&self, now: &TuringConfiguration) -> impl Iterator<Item = usize> {
        self.fitting(now).filter(|&number| {
            let step = &self.moves[number];
            self.end_markers.is_none()
                || self.is_accepting(step.to)
                || !step
                    .actions
                    .iter()
                    .zip(&now.tapes)
                    .any(|(it, tape)| tape.is_at_end(it.direction))
        })
    }

    fn apply(&self, step: &TuringMove, now: &mut TuringConfiguration) {
        now.state = step.to;
        for (action, tape) in step.actions.iter().zip(&mut now.tapes) {
            if let Some(letter) = action.write {
                tape.cells[tape.head] = letter;
            }
            match (action.direction, tape.is_at_end(action.direction)) {
                (Direction::Stay, _) => {}
                (_, true) if self.end_markers.is_some() => {}
                (Direction::Left, true) => tape.cells.push_front(BLANK),
                (Direction::Left, false) => tape.head -= 1,
                (Direction::Right, is_at_end) => {
                    tape.cells.extend(is_at_end.then_some(BLANK));
                    tape.head += 1;
                }
            }
        }
    }
}
