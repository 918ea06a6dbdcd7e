//! Choosing the class of each byte, so that most tokens are pieces. The runtime's `pieces` module
//! has the table of classes, and does the cutting.

use super::ascii::{Ascii, Bytes};
use crate::plan::lexer::automaton::Verdict;
use crate::plan::lexer::outcome::Outcome;
use crate::regular::StateId;

/// A state with edges on more bytes than this is in a string, a comment or a name. Others are *narrow*.
const MANY_EDGES: u32 = 24;

/// The classes. Words, blanks and signs have no byte in common.
#[derive(Default)]
pub(super) struct Classes {
    /// The bytes that the state of a name loops on, or else that of a number.
    pub words: Bytes,
    /// All ten if they are word bytes, and else none.
    pub digits: Bytes,
    pub blanks: Bytes,
    /// The bytes of operators longer than one byte, and those that may continue a number.
    pub signs: Bytes,
    /// The signs that a digit may follow within a token, as in `.5`.
    pub points: Bytes,
    /// The bytes that make a stop where they begin a piece or follow a word, or blanks if `open_blanks`.
    /// They are neither words nor blanks.
    pub openers: Bytes,
    /// Whether every run of blanks is skipped, and so needs no outcome.
    pub skips_blanks: bool,
    /// Whether blanks before an opener are left to another scanner too.
    pub open_blanks: bool,
}

impl Classes {
    pub fn new(ascii: &Ascii) -> Self {
        // No piece holds a NUL, so that a key's zeros show its length.
        let mut this = Self { openers: Bytes::of(&[0]), ..Self::default() };
        this.choose_words(ascii);
        this.choose_blanks(ascii);
        this.choose_signs(ascii);
        this.openers = this.openers & !this.words & !this.blanks;
        this
    }

    /// The sets of `spaced`, `solid`, `marked` and `point`.
    pub fn flags(&self) -> [Bytes; 4] {
        [self.words | self.blanks, self.words | self.signs, self.digits | self.openers, self.points]
    }

    fn choose_words(&mut self, ascii: &Ascii) {
        let Some(name) = name_state(ascii).or_else(|| number_state(ascii)) else { return };
        self.words = ascii.loops(name) & !self.openers;
        self.digits = if Bytes::DIGITS.is_within(self.words) { Bytes::DIGITS } else { Bytes::NONE };
        // A byte that continues a name or changes its outcome, as `?` may in `empty?`, is an opener.
        let before = |byte| ascii.automaton.verdict_before(name, Some(byte));
        self.openers |= ascii.edges(name) | (!self.words).filter(&|it| before(it) != before(b' '));
    }

    fn choose_blanks(&mut self, ascii: &Ascii) {
        let is_skip = |state| ascii.automaton.verdict(state) == Verdict::Match(Outcome::SKIP);
        let white = Bytes::of(b" \t\n\x0B\x0C\r") & !self.words;
        let skipped = white.filter(&|byte| ascii.first(byte).is_some_and(is_skip));
        // Try all skipped white space, then only spaces and tabs: a line break that is skipped by itself
        // may also begin a token of indentation.
        for &blanks in &[skipped, skipped & Bytes::of(b" \t")] {
            let states = ascii.reached_by(blanks);
            let (mut going_on, mut are_skips) = (Bytes::NONE, !states.is_empty());
            for &state in &states {
                going_on |=
                    (ascii.edges(state) & !blanks).filter(&|it| !skips_alike(ascii, state, it));
                are_skips &= is_skip(state);
            }
            if are_skips && (going_on & self.words).is_empty() {
                (self.blanks, self.skips_blanks) = (blanks, true);
                return self.open_blanks_with(going_on);
            }
        }
        // White space is a token, or has a callback.
        if let Some(state) = ascii.first(b' ').and_then(|it| ascii.after_many(it, b' ')) {
            self.blanks = ascii.loops(state) & white;
            self.open_blanks_with(ascii.edges(state) & !self.blanks);
        }
    }

    fn open_blanks_with(&mut self, going_on: Bytes) {
        self.open_blanks = !going_on.is_empty();
        self.openers |= going_on;
    }

    fn choose_signs(&mut self, ascii: &Ascii) {
        let others = !self.words & !self.blanks & !Bytes::of(&[0]);
        let is_narrow = |state| ascii.edges(state).len() <= MANY_EDGES;
        let mut todo = Vec::new();
        for &byte in &others.list() {
            let only = Bytes::of(&[byte]);
            let Some(state) = ascii.first(byte).filter(|&it| is_narrow(it)) else {
                self.openers |= only;
                continue;
            };
            let edges = ascii.edges(state);
            let stays_narrow = |next| ascii.next(state, next).is_some_and(is_narrow);
            // A digit that is no word byte is an opener: as runs of signs, numbers would need too many keys.
            // So is a byte whose token can continue with a blank or a letter, or into a state not narrow.
            let is_number = Bytes::DIGITS.has(byte) && Bytes::DIGITS.is_within(edges);
            if is_number || edges != (edges & (others | self.digits)).filter(&stays_narrow) {
                self.openers |= only;
            } else if !edges.is_empty() {
                self.signs |= only;
                self.points |= if edges.is_within(others) { Bytes::NONE } else { only };
                todo.push(state);
            }
        }
        // The later bytes of operators are signs too, and so are those that may continue a number.
        let mut seen = vec![false; ascii.automaton.dfa.len()];
        while let Some(state) = todo.pop() {
            for &byte in &(ascii.edges(state) & others).list() {
                if let Some(next) = ascii.next(state, byte).filter(|&it| is_narrow(it)) {
                    self.signs |= Bytes::of(&[byte]);
                    if !std::mem::replace(&mut seen[next.index()], true) {
                        todo.push(next);
                    }
                }
            }
        }
        for &state in &ascii.reached_by(self.digits) {
            self.signs |= ascii.edges(state) & others;
        }
    }
}

/// The state of a name: the looping state that most of `aaa..`, `bbb..` and so on reach. It must match,
/// and have no edge on a space.
fn name_state(ascii: &Ascii) -> Option<StateId> {
    let (mut counts, mut most, mut best) = (vec![0_usize; ascii.automaton.dfa.len()], 0, None);
    for &letter in &Bytes::LETTERS.list() {
        if let Some(first) = ascii.first(letter)
            && let Some(state) = ascii.after_many(first, letter)
            && ascii.automaton.verdict(state) != Verdict::None
            && !ascii.edges(state).has(b' ')
        {
            counts[state.index()] += 1;
            if counts[state.index()] >= most {
                (most, best) = (counts[state.index()], Some(state));
            }
        }
    }
    best
}

/// The state that loops on digits, where numbers are the only long tokens, as in arithmetic. Among
/// strings, as in JSON, windows would stop too often.
fn number_state(ascii: &Ascii) -> Option<StateId> {
    let is_narrow = |&state: &_| ascii.edges(state).len() <= MANY_EDGES;
    let state = ascii.after_many(ascii.first(b'1')?, b'1')?;
    ascii.reached_by(!Bytes::NONE).iter().all(is_narrow).then_some(state)
}

/// Whether going on from the skip in `state` with `byte` skips the same text as a new token from
/// `byte` does. A backslash and a line break among blanks are such a case.
fn skips_alike(ascii: &Ascii, state: StateId, byte: u8) -> bool {
    let automaton = ascii.automaton;
    let Some(next) = ascii.first(byte).filter(|&it| Some(it) == ascii.next(state, byte)) else {
        return false;
    };
    let (mut seen, mut todo) = (vec![false; automaton.dfa.len()], vec![next]);
    while let Some(state) = todo.pop() {
        if !matches!(automaton.verdict(state), Verdict::None | Verdict::Match(Outcome::SKIP)) {
            return false;
        }
        for &to in automaton.dfa.row(state) {
            if !std::mem::replace(&mut seen[to.index()], true) {
                todo.push(to);
            }
        }
    }
    true
}
