//! Chooses the edit for one error. The steps are listed in this folder's `mod.rs`.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::automaton::{Automaton, Column};
use super::bigrams::Bigrams;
use super::completion::Completions;
use super::map::Map;
use super::stacks::Stack;
use super::{Machine, Place, Spot, Tokens};
use crate::grammar::Lexeme;

/// An edit has worked once the parser reads so many tokens after it.
const PROVING_TOKENS: u32 = 3;

/// One token is edited at each of so many places before the error.
const NEAR_PLACES: usize = 12;
/// Then at places that are not deep inside a finished construct, up to so many places in all.
const MOST_PLACES: usize = 96;
/// Such a place has at most so many more states on its stack than the lowest one after it.
const NESTING_SLACK: u32 = 2;

/// The most steps for the search for several edits at one error.
const STEPS_FOR_SEVERAL: u64 = 60_000;

/// The most tokens that are deleted and inserted in search of a place that passes the proof.
const LONGEST_PROVED_JUMP: usize = 24;

/// A jump may begin at so many places before the error.
const EARLIER_JUMPS: usize = 16;

/// Tokens are deleted at one place, and others are inserted there.
#[derive(Clone, Default)]
pub struct Edit {
    /// How many tokens before the error it is.
    pub back: usize,
    pub deleted: usize,
    pub inserted: Vec<u32>,
}

/// How far the parser gets.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reach {
    StuckAt(Place),
    Accepted,
}

/// Runs the parser after one edit upon another, and keeps the first edit that gets furthest.
struct Race {
    best: Option<Edit>,
    reach: Reach,
    /// Some of the spots that earlier runs have passed. A run that meets one cannot win.
    passed: Map,
}

impl Race {
    fn new(error: Spot) -> Self {
        Self { best: None, reach: Reach::StuckAt(error.place), passed: Map::default() }
    }

    fn is_won(&self) -> bool {
        self.reach == Reach::Accepted
    }

    /// Enters the edit that leads to `spot`.
    fn enter<A: Automaton, T: Tokens>(
        &mut self,
        machine: &mut Machine<A, T>,
        mut spot: Spot,
        edit: impl FnOnce() -> Edit,
    ) {
        /// Runs mostly meet in their first tokens. Later, one spot in so many places is noted.
        const STRIDE: usize = 16;
        if self.is_won() {
            return;
        }
        let mut read = 0;
        while let Some((_, next)) = machine.advance(spot) {
            if read < 3 || next.place.0 / STRIDE != spot.place.0 / STRIDE {
                let key = (machine.stacks.id(next.stack).0, next.place.0 as u32);
                if self.passed.get_or_set(key, 0).is_some() {
                    return;
                }
            }
            (spot, read) = (next, read + 1);
        }
        let reach =
            if machine.is_finished(spot) { Reach::Accepted } else { Reach::StuckAt(spot.place) };
        if reach > self.reach {
            (self.best, self.reach) = (Some(edit()), reach);
        }
    }
}

/// What a single edit does to the token at its place.
#[derive(Clone, Copy)]
enum Change {
    InsertOrDelete,
    Replace,
}

/// A step in the search for several edits.
#[derive(Clone)]
struct Trial {
    spot: Spot,
    /// The tokens read since the last edit.
    read: u32,
    /// The edit at the error itself. The later ones will be found again, as errors of their own.
    first: Edit,
    has_left_first: bool,
}

/// The search at one error.
pub struct Search<'a, A, T> {
    pub machine: &'a mut Machine<A, T>,
    pub completions: &'a mut Option<Completions>,
    /// The spot before each token that was read since the last edit.
    pub history: &'a [Spot],
    /// All that has been read or inserted.
    pub sentence: &'a [Lexeme],
    pub bigrams: &'a Bigrams,
    pub error: Spot,
    /// Whether the error's token is a closing bracket.
    pub is_at_closer: bool,
    /// At this count of steps, only what costs no more than reading on is still tried.
    pub last_step: u64,
}

impl<A: Automaton, T: Tokens> Search<'_, A, T> {
    /// An edit that takes the parser past the error's token. At the end of the input it is the
    /// completion, if there is one.
    pub fn edit(mut self) -> Option<Edit> {
        if self.machine.peek(self.error).is_none() {
            return self.completion();
        }
        let race = self.single_edits();
        if race.reach >= self.proof() {
            return race.best;
        }
        let mut edit = self.several_edits();
        // That search cannot go back, so a jump may be cheaper than its deletion.
        let to_beat = edit.as_ref().map_or(LONGEST_PROVED_JUMP, |edit| edit.deleted);
        if to_beat > 2 && (edit.is_some() || self.has_steps()) {
            edit = self.jump(PROVING_TOKENS, to_beat).or(edit);
        }
        let past_error = Reach::StuckAt(self.machine.skipped(self.error)?.place);
        let keeps_reading = |edit: &Edit| edit.deleted == 0 || race.reach > past_error;
        edit.or(race.best.filter(keeps_reading)).or_else(|| self.jump(1, usize::MAX))
    }

    fn has_steps(&self) -> bool {
        self.machine.stacks.steps < self.last_step
    }

    /// How far a single edit must get: some tokens past the error's, or to the next lexer's error.
    fn proof(&mut self) -> Reach {
        let mut spot = self.error;
        for _ in 0..=PROVING_TOKENS {
            let Some(next) = self.machine.skipped(spot) else { return Reach::Accepted };
            spot = next;
            if self.machine.is_at_lexer_error(spot) {
                break;
            }
        }
        Reach::StuckAt(spot.place)
    }

    /// Tries every edit of one token, the cheaper and then the nearer ones first.
    fn single_edits(&mut self) -> Race {
        let mut race = Race::new(self.error);
        let places = self.places();
        // Elsewhere an insertion comes first, as it keeps more text. But in `f(x))`, nobody has left
        // out a `(`.
        if let Some(skipped) = self.machine.skipped(self.error).filter(|_| self.is_at_closer) {
            race.enter(self.machine, skipped, || Edit { deleted: 1, ..Edit::default() });
        }
        for change in [Change::InsertOrDelete, Change::Replace] {
            for &(back, spot) in &places {
                if race.is_won() || (back > 0 && !self.has_steps()) {
                    break;
                }
                let Some(skipped) = self.machine.skipped(spot) else { continue };
                let (deleted, place) = match change {
                    Change::InsertOrDelete => (0, spot.place),
                    Change::Replace => (1, skipped.place),
                };
                for (terminal, stack) in self.insertions(back, Spot { place, ..spot }) {
                    let edit = || Edit { back, deleted, inserted: vec![terminal] };
                    race.enter(self.machine, Spot { stack, place }, edit);
                }
                if deleted == 0 {
                    let edit = || Edit { back, deleted: 1, inserted: Vec::new() };
                    race.enter(self.machine, skipped, edit);
                }
            }
        }
        race
    }

    /// The terminals that can be inserted at a spot `back` tokens before the error, the likeliest
    /// first, each with the stack after it.
    fn insertions(&mut self, back: usize, spot: Spot) -> Vec<(u32, Stack)> {
        let mut insertions = self.machine.stacks.successors(spot.stack);
        let before = self.sentence[..self.sentence.len() - back].last();
        if let (Some(before), Some((after, _))) = (before, self.machine.peek(spot)) {
            insertions.sort_by_cached_key(|&(terminal, _)| {
                Reverse(self.bigrams.likelihood(before.terminal, terminal, after.terminal))
            });
        }
        insertions
    }

    /// Where a single edit is tried, and how many tokens before the error that is.
    fn places(&self) -> Vec<(usize, Spot)> {
        let mut lowest = u32::MAX;
        let is_worthwhile = |(back, spot): &(usize, Spot)| {
            let depth = self.machine.stacks.depth(spot.stack);
            lowest = lowest.min(depth);
            *back <= NEAR_PLACES || depth <= lowest + NESTING_SLACK
        };
        let spots = [self.error].into_iter().chain(self.history.iter().rev().copied());
        spots.enumerate().filter(is_worthwhile).take(MOST_PLACES).collect()
    }

    /// Searches the sequences of insertions, deletions and shifts in order of cost, as CPCT+ does,
    /// and races the cheapest that pass the proof.
    fn several_edits(&mut self) -> Option<Edit> {
        let last_step = self.last_step.min(self.machine.stacks.steps + STEPS_FOR_SEVERAL);
        let (mut race, mut seen) = (Race::new(self.error), Map::default());
        let start =
            Trial { spot: self.error, read: 0, first: Edit::default(), has_left_first: false };
        let mut level = vec![start];
        while race.best.is_none() && !level.is_empty() {
            let mut dearer = Vec::new();
            for mut trial in level {
                if self.machine.stacks.steps >= last_step {
                    return race.best;
                }
                let trials = self.read_on(&mut trial);
                if trial.read == PROVING_TOKENS || self.ends_proof(trial.spot) {
                    race.enter(self.machine, trial.spot, || trial.first);
                } else if race.best.is_none() {
                    trials.iter().for_each(|trial| self.edit_at(trial, &mut seen, &mut dearer));
                }
            }
            level = dearer;
        }
        race.best
    }

    /// Reads tokens until the proof is passed or the parser is stuck. Gives each trial on the way.
    fn read_on(&mut self, trial: &mut Trial) -> Vec<Trial> {
        let mut trials = vec![trial.clone()];
        while trial.read < PROVING_TOKENS
            && let Some((_, spot)) = self.machine.advance(trial.spot)
        {
            (trial.spot, trial.read, trial.has_left_first) = (spot, trial.read + 1, true);
            trials.push(trial.clone());
        }
        trials
    }

    /// Adds the trials that one more edit gives.
    fn edit_at(&mut self, trial: &Trial, seen: &mut Map, dearer: &mut Vec<Trial>) {
        let insertions = (self.machine.stacks.successors(trial.spot.stack).into_iter())
            .map(|(terminal, stack)| (Some(terminal), Spot { stack, ..trial.spot }));
        let deletion = self.machine.skipped(trial.spot).map(|spot| (None, spot));
        for (inserted, spot) in insertions.chain(deletion) {
            let key = (self.machine.stacks.id(spot.stack).0, spot.place.0 as u32);
            if seen.get_or_set(key, 0).is_none() {
                let mut first = trial.first.clone();
                if !trial.has_left_first {
                    first.inserted.extend(inserted);
                    first.deleted += usize::from(inserted.is_none());
                }
                dearer.push(Trial { spot, read: 0, first, ..*trial });
            }
        }
    }

    /// Whether there is nothing more to read. A later error of the lexer is never edited here, so
    /// that it gets a report of its own.
    fn ends_proof(&mut self, spot: Spot) -> bool {
        self.machine.is_finished(spot)
            || (spot.place > self.error.place && self.machine.is_at_lexer_error(spot))
    }

    /// The cheapest way to delete tokens and insert the beginning of the completion, such that
    /// `proving` tokens can be read. It looks no further ahead than the result costs.
    ///
    /// In place of the insertion, it may delete tokens before the error too. They may have ended the
    /// sentence, and then all the rest of the input would have to go.
    fn jump(&mut self, proving: u32, most_cost: usize) -> Option<Edit> {
        let earlier = self.places();
        // The edit but for its insertion, and the stack that the insertion leads to.
        let (mut best, mut best_cost) = (None, most_cost);
        let (mut spot, mut deleted) = (self.error, 0);
        while deleted < best_cost {
            let ahead = self.machine.peek(spot);
            if let Some((stack, inserted)) = self.landing(spot, ahead.map(|it| it.0.terminal))
                && deleted + inserted < best_cost
                && (ahead.is_none() || self.reads(Spot { stack, ..spot }, proving))
            {
                let edit = Edit { deleted, ..Edit::default() };
                (best, best_cost) = (Some((edit, stack)), deleted + inserted);
            }
            let Some((_, next)) = ahead else { break };
            for &(back, before) in earlier.iter().skip(1).take(EARLIER_JUMPS) {
                // It loses a tie, even with a jump that is found later.
                let cost = back + deleted + 1;
                if cost < best_cost
                    && self.reads(Spot { place: spot.place, ..before }, PROVING_TOKENS)
                    && let Some(count) = self.tokens_between(before, spot.place)
                {
                    let edit = Edit { back, deleted: count, inserted: Vec::new() };
                    (best, best_cost) = (Some((edit, self.error.stack)), cost);
                }
            }
            (spot.place, deleted) = (next, deleted + 1);
        }
        best.map(|(edit, stack)| Edit { inserted: self.way_to(stack), ..edit })
    }

    /// The first stack of the completion at which a jump to `spot` can end, and how many terminals
    /// lead to it. `terminal` is the next one there.
    fn landing(&mut self, spot: Spot, terminal: Option<u32>) -> Option<(Stack, usize)> {
        let automaton = self.machine.stacks.automaton;
        match terminal {
            _ if self.ends_proof(spot) => Some((spot.stack, 0)),
            Some(terminal) => self.stop(automaton.column(terminal)?),
            // If the stack has no completion, the end of the input is an error of its own.
            None => self.stop(automaton.end()).or(Some((spot.stack, 0))),
        }
    }

    /// How many tokens a deletion from `spot` to `end` takes. Contextual ones may not end there.
    fn tokens_between(&mut self, mut spot: Spot, end: Place) -> Option<usize> {
        let mut count = 0;
        while spot.place < end {
            (spot, count) = (self.machine.skipped(spot)?, count + 1);
        }
        (spot.place == end).then_some(count)
    }

    fn reads(&mut self, mut spot: Spot, count: u32) -> bool {
        for _ in 0..count {
            let Some((_, next)) = self.machine.advance(spot) else { return self.ends_proof(spot) };
            spot = next;
        }
        true
    }

    /// The shortest insertion that ends the sentence.
    fn completion(&mut self) -> Option<Edit> {
        // One token mostly does, and then the automaton need not be studied.
        let stacks = &mut self.machine.stacks;
        let single =
            stacks.successors(self.error.stack).into_iter().find(|it| stacks.accepts(it.1));
        let inserted = match single {
            Some((terminal, _)) => vec![terminal],
            None => {
                let (stop, _) = self.stop(self.machine.stacks.automaton.end())?;
                self.way_to(stop)
            }
        };
        Some(Edit { back: 0, deleted: 0, inserted })
    }

    fn stop(&mut self, column: Column) -> Option<(Stack, usize)> {
        let stacks = &mut self.machine.stacks;
        let completions =
            self.completions.get_or_insert_with(|| Completions::new(stacks.automaton));
        completions.stop(stacks, self.error.stack, column)
    }

    fn way_to(&mut self, stop: Stack) -> Vec<u32> {
        let (stacks, from) = (&mut self.machine.stacks, self.error.stack);
        self.completions.as_mut().map(|it| it.way(stacks, from, stop)).unwrap_or_default()
    }
}
