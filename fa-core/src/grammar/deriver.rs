//! Derivations: the moves of the LR automaton of the grammar as it was written.

use super::glr::{derive, recognize};
use super::source::{Each, Source as _};
use super::stack::{Listener, Pause, Stack};
use super::table::{Engine, Table};
use super::tree::packed::{Keep, Meaning, Part};
use super::tree::shapes::Shapes;
use super::tree::{Forest, Source, Tree, Ways};
use super::{Failure, Lexeme, Limits};
use alloc::vec::Vec;

/// One move of a derivation. A tree is its steps in post-order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// Read this.
    Shift(Lexeme),
    /// Apply this production, which may be a helper's.
    Reduce(u32),
}

impl Listener for Vec<Part> {
    fn shift(&mut self) {
        self.push(Part::SHIFT);
    }

    fn reduce(&mut self, production: u32) {
        self.push(Part::reduce(production));
    }
}

/// Finds the trees of sentences of one start symbol.
#[derive(Clone, Copy)]
pub struct Deriver<'t> {
    table: Table<'t>,
    entry: usize,
}

impl<'t> Deriver<'t> {
    /// Reads a plan's `deriver`, for its start symbol number `entry`.
    pub const fn new(bytes: &'t [u8], entry: usize) -> Self {
        Self { table: Table::new(bytes), entry }
    }

    /// The steps of the default tree.
    ///
    /// # Errors
    ///
    /// When the input is not a sentence, or past a limit.
    pub fn steps(
        self,
        input: impl Iterator<Item = Lexeme>,
        limits: Limits,
    ) -> Result<Vec<Step>, Failure> {
        let (lexemes, ways) = self.ways(input, self.keep_for_default(), limits)?;
        let mut lexemes = lexemes.into_iter();
        let step = |part: &Part| match part.meaning() {
            Meaning::Reduce(production) => Some(Step::Reduce(production)),
            _ => lexemes.next().map(Step::Shift),
        };
        Ok(ways.steps(&mut Vec::new()).iter().filter_map(step).collect())
    }

    /// The default tree of the lexemes of `text`.
    ///
    /// # Errors
    ///
    /// When the input is not a sentence, or past a limit.
    pub fn tree(
        self,
        text: &'t str,
        input: impl Iterator<Item = Lexeme>,
        limits: Limits,
    ) -> Result<Tree<'t>, Failure> {
        let (lexemes, ways) = self.ways(input, self.keep_for_default(), limits)?;
        Ok(Tree::new(self.source(text), &lexemes, &ways.steps(&mut Vec::new())))
    }

    /// Every tree of the lexemes of `text`.
    ///
    /// # Errors
    ///
    /// When the input is not a sentence, or past a limit.
    pub fn forest(
        self,
        text: &'t str,
        input: impl Iterator<Item = Lexeme>,
        limits: Limits,
    ) -> Result<Forest<'t>, Failure> {
        let (lexemes, ways) = self.ways(input, Keep::All, limits)?;
        Ok(Forest::new(self.source(text), lexemes, ways))
    }

    /// Its table and its entry, for repairs.
    pub(crate) fn automaton(self) -> (Table<'t>, usize) {
        (self.table, self.entry)
    }

    pub(crate) fn source(self, text: &'t str) -> Source<'t> {
        Source { text, shapes: Shapes::new(self.table) }
    }

    fn keep_for_default(self) -> Keep {
        if Shapes::new(self.table).is_cyclic() { Keep::All } else { Keep::Preferred }
    }

    fn ways(
        self,
        input: impl Iterator<Item = Lexeme>,
        keep: Keep,
        limits: Limits,
    ) -> Result<(Vec<Lexeme>, Ways), Failure> {
        let limits = if self.table.engine() == Engine::Lr { Limits::NONE } else { limits };
        let lexemes = Each(input).read_all(limits)?;
        self.ways_of(&lexemes, keep, limits).map(|ways| (lexemes, ways))
    }

    fn ways_of(self, lexemes: &[Lexeme], keep: Keep, limits: Limits) -> Result<Ways, Failure> {
        let Self { table, entry } = self;
        let mut steps = Vec::new();
        let mut stack = Stack::new(table.start(entry));
        let (pause, _) = stack.run(table, &mut Each(lexemes.iter().copied()), &mut steps);
        if pause == Pause::Accepted {
            return Ok(Ways::One(steps));
        }
        drop(steps);
        if pause == Pause::Forked
            && let Some((packed, root)) = derive(table, entry, lexemes, keep, limits)?
        {
            return Ok(Ways::Many(packed.into_choices(root)));
        }
        let verdict = recognize(table, entry, Each(lexemes.iter().copied()), limits)?;
        Err(verdict.explain().expect_err("the same table has just rejected this input"))
    }
}
