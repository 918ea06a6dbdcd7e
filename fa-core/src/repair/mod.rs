//! Turns any sequence of tokens into a sentence, by inserting and deleting some.
//!
//! The parser runs until it is stuck. Then `search` takes the first of these that works:
//!
//! 1. At the end of the input, the shortest `completion`.
//! 2. One token inserted, deleted or replaced, at the error or before it (Burke and Fisher). The
//!    parser runs on after each such edit, and the one that gets furthest wins.
//! 3. The cheapest sequence of edits from the error on (CPCT+, by Diekmann and Tratt).
//! 4. The cheapest jump: tokens are deleted, and perhaps the completion is begun, until the parser can read
//!    on (Röhrich). This never fails, short of the end of the input.
//!
//! Time is linear. Each edit takes the parser past its error, and none reaches back past the error
//! before. At the error itself, step 2 costs a constant for each token that its winner gains, and
//! step 4 for each token that it inserts or deletes. All else draws on one allowance of steps, which
//! grows with the input. No clock is read, so every machine gives the same result.
//!
//! All of it is generic over [`Automaton`], so only programs that call it compile it.

mod automaton;
mod bigrams;
mod completion;
mod exits;
mod map;
mod search;
mod stacks;

use alloc::vec::Vec;

use crate::grammar::{Deriver, Lexeme};
use automaton::Automaton;
use bigrams::Bigrams;
use completion::Completions;
use search::{Edit, Search};
use stacks::{Stack, Stacks};

/// The allowance: some steps to begin with, some for each byte of the input, and some more that are
/// released only when the parser has come to that byte, so that late errors get their share.
const FIRST_STEPS: u64 = 500_000;
const STEPS_PER_BYTE: u64 = 8;
const STEPS_PER_BYTE_READ: u64 = 32;

/// A message names so many inserted tokens.
pub const NAMED_INSERTIONS: usize = 4;

/// The terminal of text that the lexer refused.
pub const LEXER_ERROR: u32 = Lexeme::INVALID - 1;

/// A place between tokens. The input begins at 0, and later places are greater.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place(pub usize);

/// An input that can be read again from any place that it has given.
pub trait Tokens {
    /// The token at a place, and the place after it. `can_take` tells a contextual lexer which
    /// terminals the parser can read there.
    fn read(&mut self, place: Place, can_take: impl FnMut(u32) -> bool) -> Option<(Lexeme, Place)>;
}

/// One error and its repair.
pub struct Fault {
    /// The token at which the parser was stuck, or none at the end of the input.
    pub found: Option<Lexeme>,
    /// The terminals that could have come in its place, and whether the end could.
    pub expected: (Vec<u32>, bool),
    /// How many lexemes of the sentence come before the repair.
    pub at: usize,
    pub deleted: Vec<Lexeme>,
    pub inserted: Vec<u32>,
    /// For each of the first [`NAMED_INSERTIONS`].
    pub choices: Vec<Choice>,
    /// Where the parser was before the repair.
    before: Spot,
}

/// What else could have been inserted in the place of one token.
pub struct Choice {
    /// All that could come there.
    pub expected: Vec<u32>,
    /// Those that leave the parser just as the inserted one does, which is among them.
    pub alike: Vec<u32>,
}

/// A sentence made from an input.
pub struct Repaired {
    /// An inserted lexeme is empty, and stands at the end of the text before it.
    pub sentence: Vec<Lexeme>,
    /// In order.
    pub faults: Vec<Fault>,
    /// False only if precedence has left the grammar no sentence that could be found. Then all of
    /// the input is deleted.
    pub is_complete: bool,
}

/// Repairs the tokens of a text.
pub fn repair(deriver: Deriver<'_>, tokens: impl Tokens, text: &[u8]) -> Repaired {
    let machine = Machine { stacks: Stacks::new(deriver.automaton()), tokens };
    let spot = Spot { stack: machine.stacks.start(), place: Place(0) };
    let (sentence, history, faults) = (Vec::new(), Vec::new(), Vec::new());
    let mut parser = Parser { machine, completions: None, spot, sentence, history, faults };
    let is_complete = parser.run(text);
    Repaired { sentence: parser.sentence, faults: parser.faults, is_complete }
}

/// Whether a token's text is that of a closing bracket. A grammar does not declare those.
#[inline]
fn is_closer(text: Option<&[u8]>) -> bool {
    matches!(text, Some([b')' | b']' | b'}'] | b"end" | b"END" | b"End"))
}

/// All that decides how the parser goes on.
#[derive(Clone, Copy)]
struct Spot {
    stack: Stack,
    place: Place,
}

/// The automaton and its input.
struct Machine<A, T> {
    stacks: Stacks<A>,
    tokens: T,
}

impl<A: Automaton, T: Tokens> Machine<A, T> {
    #[inline]
    fn peek(&mut self, spot: Spot) -> Option<(Lexeme, Place)> {
        self.tokens.read(spot.place, |terminal| self.stacks.takes(spot.stack, terminal))
    }

    /// Reads the next token, if the parser can.
    #[inline]
    fn advance(&mut self, spot: Spot) -> Option<(Lexeme, Spot)> {
        let (lexeme, place) = self.peek(spot)?;
        Some((lexeme, Spot { stack: self.stacks.shift(spot.stack, lexeme.terminal)?, place }))
    }

    /// Passes over the next token.
    fn skipped(&mut self, spot: Spot) -> Option<Spot> {
        self.peek(spot).map(|(_, place)| Spot { place, ..spot })
    }

    fn is_finished(&mut self, spot: Spot) -> bool {
        self.peek(spot).is_none() && self.stacks.accepts(spot.stack)
    }

    fn is_at_lexer_error(&mut self, spot: Spot) -> bool {
        self.peek(spot).is_some_and(|(lexeme, _)| lexeme.terminal == LEXER_ERROR)
    }
}

struct Parser<A, T> {
    machine: Machine<A, T>,
    /// Made when they are first needed.
    completions: Option<Completions>,
    spot: Spot,
    sentence: Vec<Lexeme>,
    /// The spot before each lexeme of the sentence.
    history: Vec<Spot>,
    faults: Vec<Fault>,
}

impl<A: Automaton, T: Tokens> Parser<A, T> {
    fn run(&mut self, text: &[u8]) -> bool {
        let (length, mut bigrams) = (text.len(), Bigrams::default());
        let (mut last_error, mut spent) = (None, 0);
        loop {
            let first_unedited = self.history.len();
            while let Some((lexeme, next)) = self.machine.advance(self.spot) {
                self.push(lexeme, next);
            }
            if self.machine.is_finished(self.spot) {
                return true;
            }
            let Self { machine, spot: error, .. } = self;
            let found = machine.peek(*error).map(|(lexeme, _)| lexeme);
            let expected =
                (machine.stacks.expected(error.stack), machine.stacks.accepts(error.stack));

            let read = found.map_or(length, |found| found.start) as u64;
            let allowance =
                FIRST_STEPS + STEPS_PER_BYTE * length as u64 + STEPS_PER_BYTE_READ * read;
            let first_step = machine.stacks.steps;
            let unedited = &self.history[first_unedited..];
            let editable = unedited.partition_point(|spot| Some(spot.place) <= last_error);
            last_error = Some(error.place);
            bigrams.add(&self.sentence[first_unedited..]);
            let search = Search {
                is_at_closer: found.is_some_and(|it| is_closer(text.get(it.start..it.end))),
                sentence: &self.sentence,
                bigrams: &bigrams,
                last_step: first_step + allowance.saturating_sub(spent),
                history: &unedited[editable..],
                completions: &mut self.completions,
                error: *error,
                machine,
            };
            let edit = search.edit();
            spent = allowance.min(spent + self.machine.stacks.steps - first_step);

            match edit {
                Some(edit) => self.apply(edit, found, expected),
                None => return self.retreat(expected),
            }
        }
    }

    #[inline]
    fn push(&mut self, lexeme: Lexeme, next: Spot) {
        self.sentence.push(lexeme);
        self.history.push(core::mem::replace(&mut self.spot, next));
    }

    fn rewind(&mut self, length: usize) {
        self.spot = self.history.get(length).copied().unwrap_or(self.spot);
        self.sentence.truncate(length);
        self.history.truncate(length);
    }

    fn apply(&mut self, edit: Edit, found: Option<Lexeme>, expected: (Vec<u32>, bool)) {
        let Edit { back, deleted: count, inserted } = edit;
        self.rewind(self.sentence.len() - back);
        let (at, before) = (self.sentence.len(), self.spot);
        let mut deleted = Vec::new();
        while deleted.len() < count
            && let Some((lexeme, place)) = self.machine.peek(self.spot)
        {
            deleted.push(lexeme);
            self.spot.place = place;
        }
        let end = deleted.last().or(self.sentence.last()).map_or(0, |last| last.end);
        let mut choices = Vec::new();
        for (index, &terminal) in inserted.iter().enumerate() {
            let stack = self.machine.stacks.shift(self.spot.stack, terminal);
            let next = Spot { stack: stack.expect("the search has read this"), ..self.spot };
            if index < NAMED_INSERTIONS {
                choices.push(self.choice(next, inserted.get(index + 1).copied()));
            }
            self.push(Lexeme { terminal, start: end, end }, next);
        }
        self.faults.push(Fault { found, expected, at, deleted, inserted, choices, before });
    }

    /// The rivals of the token that leads to `chosen`. They are told apart one token later, since
    /// only that token makes the parser reduce.
    fn choice(&mut self, chosen: Spot, next_inserted: Option<u32>) -> Choice {
        let following = next_inserted.or_else(|| Some(self.machine.peek(chosen)?.0.terminal));
        let stacks = &mut self.machine.stacks;
        let mut successors = stacks.successors(self.spot.stack);
        successors.sort_unstable_by_key(|successor| successor.0);
        let is_alike = |&&(_, stack): &&(u32, Stack)| match following {
            _ if stack == chosen.stack => true,
            None => stacks.accepts(stack),
            Some(terminal) => {
                let after = stacks.shift(stack, terminal);
                after.is_some() && after == stacks.shift(chosen.stack, terminal)
            }
        };
        let alike = successors.iter().filter(is_alike).map(|successor| successor.0).collect();
        Choice { expected: successors.iter().map(|successor| successor.0).collect(), alike }
    }

    /// Precedence can leave a prefix that no sentence has. At the end of such an input, one token after
    /// another is deleted, until the rest has a completion. Repairs in the deleted part are undone.
    fn retreat(&mut self, expected: (Vec<u32>, bool)) -> bool {
        let mut first_error = (None, expected);
        let stop = loop {
            self.rewind(self.sentence.len().saturating_sub(1));
            while let Some(fault) =
                self.faults.pop_if(|fault| fault.at + fault.inserted.len() >= self.sentence.len())
            {
                self.rewind(fault.at.min(self.sentence.len()));
                if fault.at == self.sentence.len() {
                    self.spot = fault.before;
                }
                first_error = (fault.found, fault.expected);
            }
            let stacks = &mut self.machine.stacks;
            let completions =
                self.completions.get_or_insert_with(|| Completions::new(stacks.automaton));
            let stop = completions.stop(stacks, self.spot.stack, stacks.automaton.end());
            if stop.is_some() || self.sentence.is_empty() {
                break stop.map(|(stop, _)| completions.way(stacks, self.spot.stack, stop));
            }
        };
        let is_complete = stop.is_some();
        let edit = Edit { back: 0, deleted: usize::MAX, inserted: stop.unwrap_or_default() };
        self.apply(edit, first_error.0, first_error.1);
        is_complete
    }
}
