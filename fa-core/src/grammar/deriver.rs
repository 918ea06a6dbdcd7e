//! Derivations: the moves of the LR automaton of the grammar as it was written.

use super::glr::{Verdict, derive, recognize};
use super::source::{self, Each, Source as _};
use super::stack::{Listener, Pause, Stack};
use super::table::{Engine, Table};
use super::tree::forks::{Forks, Joined};
use super::tree::packed::{Keep, Meaning, Part};
use super::tree::parser::Parser;
use super::tree::shapes::Shapes;
use super::tree::{Forest, Labels, Source, Tree, Ways};
use super::{Alphabet, Exhausted, Failure, Guide, Lexeme, Limits, Text};
use alloc::vec::Vec;

/// One move of a derivation. A tree is its steps in post-order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// Read this.
    Shift(Lexeme),
    /// Read this as more of a regex, in place of the character on top of the stack.
    Extend(Lexeme),
    /// Apply this production, which may be a helper's.
    Reduce(u32),
}

impl Listener for Vec<Part> {
    fn shift(&mut self) {
        self.push(Part::SHIFT);
    }

    fn step(&mut self) {
        self.push(Part::STEP);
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
    labels: &'t Labels<'t>,
}

impl<'t> Deriver<'t> {
    /// Reads a plan's `deriver`, for its start symbol number `entry`.
    pub const fn new(bytes: &'t [u8], entry: usize) -> Self {
        Self { table: Table::new(bytes), entry, labels: &Labels::NONE }
    }

    /// The same, for trees that know their children's labels.
    #[must_use]
    pub const fn with_labels(self, labels: &'t Labels<'t>) -> Self {
        Self { labels, ..self }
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
            Meaning::Step => lexemes.next().map(Step::Extend),
            _ => lexemes.next().map(Step::Shift),
        };
        Ok(ways.steps(&mut Vec::new()).iter().filter_map(step).collect())
    }

    /// The default tree of the lexemes of `text`.
    ///
    /// # Errors
    ///
    /// When the input is not a sentence, or past a limit.
    #[inline]
    pub fn tree(
        self,
        text: impl Into<Text<'t>>,
        input: impl Iterator<Item = Lexeme>,
        limits: Limits,
    ) -> Result<Tree<'t>, Failure> {
        let text = text.into();
        check_length(text)?;
        if self.table.engine() == Engine::Lr {
            let mut parser = Parser::new(self.table, self.entry, text.len());
            let (pause, next) = parser.run(&mut Each(input));
            return self.outcome(parser, text, pause, next, Limits::NONE);
        }
        self.tree_of_lexemes(text, &Each(input).read_all(limits)?, limits)
    }

    /// [`Deriver::tree`] for the characters of a text, and faster.
    ///
    /// # Errors
    ///
    /// When the text is not a sentence, or past a limit.
    pub fn tree_of_text(
        self,
        alphabet: Alphabet<'t>,
        text: &'t str,
        limits: Limits,
    ) -> Result<Tree<'t>, Failure> {
        check_length(text.into())?;
        let limits = if self.table.engine() == Engine::Lr { Limits::NONE } else { limits };
        self.tree_with_forks(text.into(), alphabet.characters(text), limits)
    }

    fn tree_of_lexemes(
        self,
        text: Text<'t>,
        lexemes: &[Lexeme],
        limits: Limits,
    ) -> Result<Tree<'t>, Failure> {
        // Forks tell places in the input apart by their offsets.
        let are_apart = lexemes.iter().all(|it| it.start < it.end)
            && lexemes.is_sorted_by(|one, next| one.end <= next.start);
        match are_apart {
            true => self.tree_with_forks(text, Each(lexemes.iter().copied()), limits),
            false => self.tree_from_forest(text, lexemes, limits),
        }
    }

    /// Runs the plain parser, a few stacks where it forks, and `glr` if those do not suffice.
    fn tree_with_forks(
        self,
        text: Text<'t>,
        mut whole: impl source::Source + Clone,
        limits: Limits,
    ) -> Result<Tree<'t>, Failure> {
        let (mut input, mut parser) =
            (whole.clone(), Parser::new(self.table, self.entry, text.len()));
        let mut forks = Forks::new(self.table, limits);
        loop {
            let (pause, next) = parser.run(&mut input);
            let joined = match pause {
                Pause::Accepted | Pause::Rejected => {
                    return self.outcome(parser, text, pause, next, limits);
                }
                Pause::Forked if !Shapes::new(self.table).is_cyclic() => {
                    forks.follow(&mut parser.builder, next, &mut input)
                }
                Pause::Forked | Pause::Underflow | Pause::Lost => None,
            };
            match joined {
                Some(Joined::Open) => {}
                Some(Joined::Accepted) => return Ok(parser.builder.finish(self.source(text))?),
                None => break,
            }
        }
        drop((parser, forks));
        // An error is found far more cheaply without a forest.
        recognize(self.table, self.entry, whole.clone(), limits)?.explain()?;
        self.tree_from_forest(text, &whole.read_all(limits)?, limits)
    }

    fn tree_from_forest(
        self,
        text: Text<'t>,
        lexemes: &[Lexeme],
        limits: Limits,
    ) -> Result<Tree<'t>, Failure> {
        let ways = self.ways_of(lexemes, self.keep_for_default(), limits)?;
        Ok(Tree::new(self.source(text), lexemes, &ways.steps(&mut Vec::new())))
    }

    /// The tree of a parser that has accepted, or why it rejected `next`.
    fn outcome(
        self,
        parser: Parser<'t>,
        text: Text<'t>,
        pause: Pause,
        next: Option<Lexeme>,
        limits: Limits,
    ) -> Result<Tree<'t>, Failure> {
        if pause == Pause::Accepted {
            return Ok(parser.builder.finish(self.source(text))?);
        }
        let verdict = Verdict::stuck(self.table, parser.into_stack(), next, limits);
        Err(verdict.explain().expect_err("a stuck parser has not accepted"))
    }

    /// Every tree of the lexemes of `text`.
    ///
    /// # Errors
    ///
    /// When the input is not a sentence, or past a limit.
    pub fn forest(
        self,
        text: impl Into<Text<'t>>,
        input: impl Iterator<Item = Lexeme>,
        limits: Limits,
    ) -> Result<Forest<'t>, Failure> {
        let text = text.into();
        check_length(text)?;
        let (lexemes, ways) = self.ways(input, Keep::All, limits)?;
        Ok(Forest::new(self.source(text), lexemes, ways))
    }

    /// A parser at the start of a sentence. The grammar must be LR(1).
    #[inline]
    pub(crate) fn guide(self) -> Guide<'t> {
        Guide::new(self.table, self.entry)
    }

    /// Its table and its entry, for repairs.
    pub(crate) fn automaton(self) -> (Table<'t>, usize) {
        (self.table, self.entry)
    }

    pub(crate) fn source(self, text: Text<'t>) -> Source<'t> {
        Source { text, shapes: Shapes::new(self.table), labels: self.labels }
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
        let Self { table, entry, .. } = self;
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

/// A tree keeps offsets in 32 bits.
#[inline]
fn check_length(text: Text<'_>) -> Result<(), Exhausted> {
    u32::try_from(text.len()).map(drop).map_err(|_| Exhausted::Length)
}
