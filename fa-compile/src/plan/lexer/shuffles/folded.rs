//! A mode's automaton with no dead state: where a token cannot go on, the next one begins.
//!
//! It reads the lanes' *symbols*. In UTF-8 those are ASCII, the continuation bytes, which change
//! nothing, and from 0xC0 on a symbol for each class of the other characters.

use super::super::automaton::{Automaton, Verdict};
use super::super::guess::guess;
use super::super::outcome::Outcome;
use super::{ENTRIES, Table};
use crate::collections::CollectVec;
use crate::plan::class_map::wide_classes;
use crate::regular::{ClassId, StateId, Unit};

/// As a target, the end of the token. As a state, the one that reads the next token's first symbol.
pub(super) const ENDS: StateId = StateId::new(0);

/// Inside text that the lanes cannot judge. Its token is unsettled, and ends at once.
pub(super) const TRAPPED: StateId = StateId::new(1);

/// After a symbol that begins no token, inside what is [`guess`]ed to be a string or comment.
pub(super) const LOST: StateId = StateId::new(2);

/// The class of the symbols that change nothing.
pub(super) const STILL: usize = 0;

pub(super) struct Folded {
    /// The class of each symbol below 128, and of each other.
    pub classes: [Table; 2],
    /// For each state, its target on each class. On [`STILL`] that is [`ENDS`], and means nothing.
    pub rows: Vec<Vec<StateId>>,
    /// For each state, the outcome of a token that ends there.
    pub outcomes: Vec<Outcome>,
}

/// What a symbol is to the automaton.
#[derive(Clone, Copy)]
enum Reading {
    Class(ClassId),
    /// It continues a character, or never occurs.
    Still,
    /// It stands for no class, or for several.
    Unknown,
}

impl Folded {
    /// `None` if there are more than `most` states, or too many classes.
    pub fn new(automaton: &Automaton, mode: usize, most: usize) -> Option<Self> {
        let dfa = &automaton.dfa;
        let starts = dfa.entries()[mode];
        let (states, numbers) = reach(automaton, starts[0], most)?;
        let mut outcomes = vec![Outcome::UNSETTLED; LOST.index() + 1];
        states.iter().for_each(|&state| outcomes.push(outcome(automaton, state)));

        let guess = guess(automaton, mode);
        let column = |symbol: u8, class: ClassId| {
            let mut column = own_targets(automaton, starts, guess, class, &numbers).to_vec();
            for (&state, &outcome) in states.iter().zip(&outcomes[LOST.index() + 1..]) {
                let to = numbers[dfa.next(state, class).index()];
                let may_end = outcome == Outcome::UNSETTLED
                    || automaton.verdict_before(state, Some(symbol)) == Verdict::Match(outcome);
                column.push(if to == ENDS && !may_end { TRAPPED } else { to });
            }
            column
        };
        let (mut columns, mut classes) = (vec![vec![ENDS; outcomes.len()]], [[0; ENTRIES]; 2]);
        for (symbol, reading) in (0..=u8::MAX).zip(readings(automaton)) {
            let column = match reading {
                Reading::Class(class) => column(symbol, class),
                Reading::Still => continue,
                Reading::Unknown => vec![TRAPPED; outcomes.len()],
            };
            let class = columns.iter().position(|known| *known == column).unwrap_or(columns.len());
            if class == columns.len() {
                columns.push(column);
            }
            classes.as_flattened_mut()[usize::from(symbol)] = class as u8;
        }
        let row = |state: usize| columns.iter().map(|column| column[state]).collect_vec();
        let rows = (0..outcomes.len()).map(row).collect_vec();
        (columns.len() <= ENTRIES).then_some(Self { classes, rows, outcomes })
    }

    /// The classes on which `state` goes on in its token, each with its target.
    pub fn edges(&self, state: StateId) -> Vec<(usize, StateId)> {
        let mut edges = Vec::new();
        for (class, &to) in self.rows[state.index()].iter().enumerate() {
            if to != ENDS {
                edges.push((class, to));
            }
        }
        edges
    }

    /// For each state, those with an edge to it.
    pub fn sources(&self) -> Vec<Vec<StateId>> {
        let mut sources = vec![Vec::new(); self.rows.len()];
        for state in StateId::all(self.rows.len()) {
            for (_, to) in self.edges(state) {
                if sources[to.index()].last() != Some(&state) {
                    sources[to.index()].push(state);
                }
            }
        }
        sources
    }
}

/// Where `class` leads from [`ENDS`], [`TRAPPED`] and [`LOST`].
fn own_targets(
    automaton: &Automaton,
    starts: [StateId; 5],
    guess: Option<StateId>,
    class: ClassId,
    numbers: &[StateId],
) -> [StateId; 3] {
    let dfa = &automaton.dfa;
    let lost = match guess.map(|guess| dfa.next(guess, class)) {
        to if to.is_none() || to == automaton.dead => ENDS,
        to if to == guess || to.is_some_and(|to| automaton.verdict(to) == Verdict::None) => LOST,
        _ => TRAPPED,
    };
    let first = dfa.next(starts[0], class);
    let first = match numbers[first.index()] {
        // A start that depends on the byte before is left to the other scanners.
        _ if starts.iter().any(|&start| dfa.next(start, class) != first) => TRAPPED,
        ENDS => lost.max(TRAPPED),
        first => first,
    };
    [first, ENDS, lost]
}

/// The live states after `start`, and the folded number of each state: [`ENDS`] for the others.
fn reach(
    automaton: &Automaton,
    start: StateId,
    most: usize,
) -> Option<(Vec<StateId>, Vec<StateId>)> {
    let (mut states, mut numbers) = (Vec::new(), vec![ENDS; automaton.dfa.len()]);
    let (mut next, mut done) = (Some(start), 0);
    while let Some(state) = next {
        for &to in automaton.dfa.row(state) {
            if Some(to) != automaton.dead && numbers[to.index()] == ENDS {
                numbers[to.index()] = StateId::new(LOST.index() + 1 + states.len());
                states.push(to);
            }
        }
        if states.len() > most {
            return None;
        }
        (next, done) = (states.get(done).copied(), done + 1);
    }
    Some((states, numbers))
}

/// A conditional state has the first outcome that a visible character gives it.
fn outcome(automaton: &Automaton, state: StateId) -> Outcome {
    for byte in b' '..=0x7F {
        match automaton.verdict_before(state, Some(byte)) {
            Verdict::Match(outcome) => return outcome,
            _ if automaton.verdict(state) == Verdict::None => break,
            _ => {}
        }
    }
    Outcome::UNSETTLED
}

/// What each symbol is, as the runtime's `symbols` writes them.
fn readings(automaton: &Automaton) -> Vec<Reading> {
    let classes = automaton.dfa.classes();
    let wide = if automaton.unit == Unit::Char { wide_classes(classes) } else { Vec::new() };
    let reading = |symbol: u8| {
        let class = match symbol {
            _ if symbol < 0x80 || wide.is_empty() => classes.class_of(symbol.into()),
            ..0xC0 => return Reading::Still,
            _ if wide.len() == 1 => Some(wide[0]),
            _ if usize::from(symbol - 0xC0) >= wide.len() => return Reading::Still,
            0xFF => None,
            _ => Some(wide[usize::from(symbol - 0xC0)]),
        };
        class.map_or(Reading::Unknown, Reading::Class)
    };
    (0..=u8::MAX).map(reading).collect_vec()
}
