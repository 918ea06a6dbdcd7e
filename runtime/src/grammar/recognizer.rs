//! Membership, and where the input went wrong, on whichever engine a table was planned for.

use super::table::{Engine, Move, Table};
use super::{Lexeme, Limits};
#[cfg(feature = "alloc")]
use {
    super::cyk::Chart,
    super::glr::{Verdict, recognize},
    super::{Exhausted, Failure},
    alloc::vec::Vec,
};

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
    /// Past a limit, since neither answer is then known to be true. Without the `alloc` feature,
    /// on any engine but `dfa`.
    #[inline]
    #[track_caller]
    pub fn matches(self, input: impl Iterator<Item = Lexeme>, limits: Limits) -> bool {
        if self.table.engine() == Engine::Dfa {
            return self.run_dfa(input);
        }
        #[cfg(feature = "alloc")]
        match self.decide(input, limits) {
            Ok(accepted) => accepted,
            Err(exhausted) => panic!("{exhausted}, or call `check` to get this as an error"),
        }
        #[cfg(not(feature = "alloc"))]
        {
            let _ = limits;
            panic!("a grammar that is not regular needs fa's `alloc` feature")
        }
    }

    #[inline]
    fn run_dfa(self, input: impl Iterator<Item = Lexeme>) -> bool {
        let table = self.table;
        let mut state = table.start(self.entry);
        for lexeme in input {
            let Some(next) = table.action(state, table.column(Some(lexeme))).step() else {
                return false;
            };
            state = next;
        }
        matches!(table.action(state, table.end()).decode(), Move::Accept)
    }
}

#[cfg(feature = "alloc")]
impl<'t> Recognizer<'t> {
    /// Like [`Recognizer::matches`], but says where and why not.
    ///
    /// # Errors
    ///
    /// When the input is not a sentence, or past a limit.
    #[inline]
    pub fn check(self, input: impl Iterator<Item = Lexeme>, limits: Limits) -> Result<(), Failure> {
        if self.table.engine() != Engine::Cyk {
            return recognize(self.table, self.entry, input, limits)?.explain();
        }
        // A chart does not say where a prefix stops being one of a sentence; the moves do.
        let (lexemes, chart) = self.fill_chart(input, limits)?;
        if chart.settles() == Some(true) {
            return Ok(());
        }
        drop(chart);
        recognize(self.table, self.entry, lexemes.into_iter(), limits)?.explain()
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
        let is_cyk = self.table.engine() == Engine::Cyk;
        is_cyk.then(|| Ok(self.fill_chart(input, limits)?.1)).transpose()
    }

    #[inline]
    fn decide(
        self,
        input: impl Iterator<Item = Lexeme>,
        limits: Limits,
    ) -> Result<bool, Exhausted> {
        let accepted = |verdict| matches!(verdict, Verdict::Accepted);
        if self.table.engine() != Engine::Cyk {
            return recognize(self.table, self.entry, input, limits).map(accepted);
        }
        let (lexemes, chart) = self.fill_chart(input, limits)?;
        match chart.settles() {
            Some(accepted) => Ok(accepted),
            None => recognize(self.table, self.entry, lexemes.into_iter(), limits).map(accepted),
        }
    }

    fn fill_chart(
        self,
        input: impl Iterator<Item = Lexeme>,
        limits: Limits,
    ) -> Result<(Vec<Lexeme>, Chart<'t>), Exhausted> {
        let lexemes = read_all(input, limits)?;
        let chart = Chart::new(self.table, self.entry, &lexemes, limits)?;
        Ok((lexemes, chart))
    }
}

/// The input up to and including its first invalid lexeme.
#[cfg(feature = "alloc")]
pub(super) fn read_all(
    input: impl Iterator<Item = Lexeme>,
    limits: Limits,
) -> Result<Vec<Lexeme>, Exhausted> {
    let mut lexemes = Vec::new();
    for lexeme in input {
        lexemes.push(lexeme);
        limits.allow_memory(size_of_val(&lexemes[..]))?;
        if lexeme.terminal == Lexeme::INVALID {
            break;
        }
    }
    Ok(lexemes)
}
