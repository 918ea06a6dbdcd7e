//! Finds the longest match of every rule at one place, and chooses among them for the parser.
//!
//! A scan may run far past the token that is chosen, and so may the next. To keep the time linear, a
//! long scan is kept as a [`Run`]. A later scan that comes to the same state at the same place would go
//! on alike, so it stops there and takes over the run's matches. At most one run is kept for each state.

use alloc::string::String;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::Spanned;
use crate::grammar::{Alphabet, Lexeme, Text};
use crate::lexer::engine::{NEIGHBORS, neighbor};
use crate::packed::Packed;
use crate::parser::Input;

/// A scan of fewer bytes is not kept.
const SHORTEST_RUN: usize = 32;
/// The state from which nothing matches.
const DEAD: usize = 0;

/// The automaton of a lexer, in which a state knows every rule that matches, not just the best.
/// fa-compile's `plan/parser/rivals.rs` makes it.
///
/// Rules are numbered from the best down. `facts` begins with the number of classes and the offsets of
/// three arrays, and lists follow those. A list is a count and so many pairs.
///
/// | Array | Holds |
/// |---|---|
/// | Entries | For the rules, then for each trailing context: the first state after each kind of neighbor |
/// | Rules | For each: 0 for a skip, else one more than its terminal; a list of contexts' entries, each with whether it must follow |
/// | States | For each: a list of the rules that end there, each with a bit for each neighbor that may follow |
#[derive(Clone, Copy)]
pub struct Rivals<'t> {
    /// The class of each character.
    pub alphabet: Alphabet<'t>,
    /// By state and class: the next state.
    pub moves: Packed<'t>,
    /// All else.
    pub facts: Packed<'t>,
}

impl Rivals<'_> {
    #[inline]
    fn step(&self, state: usize, character: Lexeme) -> usize {
        self.moves.get(state * self.facts.get(0) + character.terminal as usize)
    }

    #[inline]
    fn entry(&self, entry: usize, text: &str, at: usize) -> usize {
        self.facts
            .get(self.facts.get(1) + NEIGHBORS * entry + neighbor(text.as_bytes()[..at].last()))
    }

    fn terminal(&self, rule: usize) -> Option<u32> {
        (self.facts.get(self.facts.get(2) + 2 * rule) as u32).checked_sub(1)
    }

    /// The list whose offset stands at `place`.
    #[inline]
    fn list(&self, place: usize) -> impl Iterator<Item = (usize, usize)> {
        let (facts, at) = (self.facts, self.facts.get(place));
        (0..facts.get(at))
            .map(move |pair| (facts.get(at + 1 + 2 * pair), facts.get(at + 2 + 2 * pair)))
    }

    /// The rules whose text ends at `at` in this state.
    #[inline]
    fn ends(&self, state: usize, text: &str, at: usize) -> impl Iterator<Item = usize> {
        let next = neighbor(text.as_bytes().get(at));
        self.list(self.facts.get(3) + state).filter(move |it| it.1 >> next & 1 == 1).map(|it| it.0)
    }

    /// Whether the text from `at` on meets a rule's `followed_by` and `not_followed_by`.
    #[inline]
    fn may_precede(&self, rule: usize, text: &str, at: usize) -> bool {
        self.list(self.facts.get(2) + 2 * rule + 1).all(|(entry, is_wanted)| {
            let mut state = self.entry(entry, text, at);
            let (mut end, mut rest) = (at, self.alphabet.read(&text[at..]));
            while state != DEAD && self.ends(state, text, end).next().is_none() {
                (state, end) =
                    rest.next().map_or((DEAD, end), |it| (self.step(state, it), at + it.end));
            }
            (state != DEAD) == (is_wanted == 1)
        })
    }
}

/// The longest match of one rule.
#[derive(Clone, Copy)]
struct Match {
    rule: usize,
    end: usize,
}

/// An earlier scan that is still alive.
struct Run {
    /// Its state where the last scan began.
    state: usize,
    /// Its state as far as the present scan has come.
    ahead: usize,
    matches: Vec<Match>,
}

/// Reads contextual tokens from any place in a text. It is several times slower than a lexer.
pub struct Scanner<'s> {
    text: &'s str,
    rivals: &'s Rivals<'s>,
    /// Where the next token is looked for.
    pub(super) offset: usize,
    /// Where the last scan began.
    start: usize,
    runs: Vec<Run>,
    matches: Vec<Match>,
}

impl<'s> Scanner<'s> {
    /// A scanner at the start of the text.
    #[inline]
    pub fn new(text: &'s str, rivals: &'s Rivals<'s>) -> Self {
        Self { text, rivals, offset: 0, start: 0, runs: Vec::new(), matches: Vec::new() }
    }

    /// Finds the matches at `offset`, the best first. Gives the end of the text that an error there
    /// would cover.
    #[inline]
    pub(super) fn scan(&mut self) -> usize {
        self.advance_runs();
        let Self { text, rivals, offset: start, ref mut runs, ref mut matches, .. } = *self;
        let first = rivals.entry(0, text, start);
        let (mut state, mut end) = (first, start);
        matches.clear();
        for character in rivals.alphabet.read(&text[start..]) {
            state = rivals.step(state, character);
            if state == DEAD {
                end = if end == start { start + character.end } else { end };
                break;
            }
            end = start + character.end;
            for rule in
                rivals.ends(state, text, end).filter(|&it| rivals.may_precede(it, text, end))
            {
                note(matches, Match { rule, end });
            }
            runs.iter_mut().for_each(|run| run.ahead = rivals.step(run.ahead, character));
            if let Some(run) = runs.iter().find(|run| run.ahead == state) {
                run.matches.iter().filter(|it| it.end > end).for_each(|&it| note(matches, it));
                break;
            }
        }
        matches.sort_unstable_by_key(|it| (Reverse(it.end), it.rule));
        if end - start >= SHORTEST_RUN {
            runs.push(Run { state: first, ahead: first, matches: matches.clone() });
        }
        end
    }

    /// What the last scan found: each terminal or skip, and where it ends.
    #[inline]
    pub(super) fn matches(&self) -> impl Iterator<Item = (Option<u32>, usize)> {
        self.matches.iter().map(|it| (self.rivals.terminal(it.rule), it.end))
    }

    /// Brings the runs to `offset`. They are of no use before the place that they have come to.
    #[inline]
    fn advance_runs(&mut self) {
        let passed = self.text.get(core::mem::replace(&mut self.start, self.offset)..self.offset);
        let rivals = self.rivals;
        self.runs.retain_mut(|run| {
            let Some(passed) = passed else { return false };
            let step =
                |state, character| Some(rivals.step(state, character)).filter(|&it| it != DEAD);
            run.state = rivals.alphabet.read(passed).try_fold(run.state, step).unwrap_or(DEAD);
            run.ahead = run.state;
            run.state != DEAD
        });
        self.runs.sort_unstable_by_key(|run| run.state);
        self.runs.dedup_by_key(|run| run.state);
    }
}

/// Adds a match that is longer than any other of its rule.
#[inline]
fn note(matches: &mut Vec<Match>, new: Match) {
    match matches.iter_mut().find(|it| it.rule == new.rule) {
        Some(known) => *known = new,
        None => matches.push(new),
    }
}

impl<'s> Input<'s> for Scanner<'s> {
    type Token = u32;
    type Error = ();

    #[inline]
    fn text(&self) -> Text<'s> {
        self.text.into()
    }

    #[inline]
    fn next(&mut self) -> Option<Spanned> {
        self.next_for(|_| true)
    }

    fn next_for(&mut self, mut can_take: impl FnMut(u32) -> bool) -> Option<Spanned> {
        while self.offset < self.text.len() {
            let (start, error_end) = (self.offset, self.scan());
            let fitting = self.matches().find(|it| it.0.is_none_or(&mut can_take));
            // If the parser can take none, it is the best of all that it did not expect.
            let Some((terminal, end)) = fitting.or_else(|| self.matches().next()) else {
                self.offset = error_end;
                return Some((Err(()), start..error_end));
            };
            self.offset = end;
            if let Some(terminal) = terminal {
                return Some((Ok(terminal), start..end));
            }
        }
        None
    }

    fn must_ask(&self) -> bool {
        true
    }

    #[inline]
    fn rewind(&mut self, start: usize) -> bool {
        self.offset = start;
        true
    }

    #[inline]
    fn terminal(&self, &terminal: &u32) -> u32 {
        terminal
    }

    fn words(&self, (): &()) -> Option<String> {
        None
    }
}
