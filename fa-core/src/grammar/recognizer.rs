//! Membership, and where the input went wrong, on whichever engine a table was planned for.

use super::cyk::Chart;
use super::glr::{Verdict, recognize};
use super::source::{Each, Source};
use super::table::{Engine, Move, Table};
use super::{Alphabet, Exhausted, Failure, Lexeme, Limits};

/// Decides whether inputs are sentences of one start symbol.
#[derive(Clone, Copy)]
pub struct Recognizer<'t> {
    table: Table<'t>,
    entry: usize,
}

impl<'t> Recognizer<'t> {
    /// Reads a plan's `recognizer`, for its start symbol number `entry`.
    pub const fn new(bytes: &'t [u8], entry: usize) -> Self {
        Self { table: Table::new(bytes), entry }
    }

    /// Whether the input is a sentence.
    ///
    /// # Panics
    ///
    /// Past a limit, since neither answer is then known to be true.
    #[inline]
    #[track_caller]
    pub fn matches(self, input: impl Iterator<Item = Lexeme>, limits: Limits) -> bool {
        answer(self.decide(Each(input), limits))
    }

    /// [`Recognizer::matches`] for the characters of a text, and faster.
    #[track_caller]
    pub fn matches_text(self, alphabet: Alphabet<'_>, text: &str, limits: Limits) -> bool {
        answer(self.decide(alphabet.characters(text), limits))
    }

    /// Like [`Recognizer::matches`], but says where and why not.
    ///
    /// # Errors
    ///
    /// When the input is not a sentence, or past a limit.
    #[inline]
    pub fn check(self, input: impl Iterator<Item = Lexeme>, limits: Limits) -> Result<(), Failure> {
        self.explain(Each(input), limits)
    }

    /// [`Recognizer::check`] for the characters of a text, and faster.
    ///
    /// # Errors
    ///
    /// When the text is not a sentence, or past a limit.
    pub fn check_text(
        self,
        alphabet: Alphabet<'_>,
        text: &str,
        limits: Limits,
    ) -> Result<(), Failure> {
        self.explain(alphabet.characters(text), limits)
    }

    /// The CYK table of the input, if the engine is `cyk`.
    ///
    /// # Errors
    ///
    /// Past a limit.
    pub fn chart(
        self,
        input: impl Iterator<Item = Lexeme>,
        limits: Limits,
    ) -> Result<Option<Chart<'t>>, Exhausted> {
        let chart = || Chart::new(self.table, self.entry, &Each(input).read_all(limits)?, limits);
        (self.table.engine() == Engine::Cyk).then(chart).transpose()
    }

    #[inline]
    fn decide(self, mut input: impl Source, limits: Limits) -> Result<bool, Exhausted> {
        let Self { table, entry } = self;
        let verdict = match table.engine() {
            Engine::Dfa => return Ok(self.run_dfa(input)),
            Engine::Lr | Engine::Glr => recognize(table, entry, input, limits)?,
            Engine::Cyk => {
                let lexemes = input.read_all(limits)?;
                if let Some(accepted) = Chart::new(table, entry, &lexemes, limits)?.settles() {
                    return Ok(accepted);
                }
                recognize(table, entry, Each(lexemes.into_iter()), limits)?
            }
        };
        Ok(matches!(verdict, Verdict::Accepted))
    }

    #[inline]
    fn explain(self, mut input: impl Source, limits: Limits) -> Result<(), Failure> {
        let Self { table, entry } = self;
        if table.engine() != Engine::Cyk {
            return recognize(table, entry, input, limits)?.explain();
        }
        let lexemes = input.read_all(limits)?;
        if Chart::new(table, entry, &lexemes, limits)?.settles() == Some(true) {
            return Ok(());
        }
        // A chart does not say where a prefix stops being one of a sentence; the moves do.
        recognize(table, entry, Each(lexemes.into_iter()), limits)?.explain()
    }

    #[inline]
    fn run_dfa(self, mut input: impl Source) -> bool {
        let table = self.table;
        let mut state = table.start(self.entry);
        loop {
            state = input.glide(table, state);
            let cell = table.action(state, table.column(input.next()));
            let Some(next) = cell.step() else { return matches!(cell.decode(), Move::Accept) };
            state = next;
        }
    }
}

#[inline]
#[track_caller]
fn answer(decided: Result<bool, Exhausted>) -> bool {
    match decided {
        Ok(accepted) => accepted,
        Err(exhausted) => panic!("{exhausted}, or call `check` to get this as an error"),
    }
}
