//! FIRST and FOLLOW, and the LL(1) and LR(1) tables, from the pipeline's analysis and automaton.

use std::fmt;

use super::lower::inner;
use super::{Grammar, NonterminalId};
use crate::collections::CollectVec;
use crate::error::{Result, try_map};
use crate::regular::SymbolSet;
use crate::{Budget, CharSet};
use fa_grammar::grammar::TerminalId;
use fa_grammar::terminal_set::TerminalSet;
use fa_grammar::{analysis, lr};

/// The words that a cell of a table takes.
const CELL_COST: usize = 4;

/// FIRST and FOLLOW. Each list is indexed by nonterminal.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FirstFollow {
    /// Whether it derives ε, which textbooks put in FIRST.
    pub nullable: Vec<bool>,
    /// The letters that can begin what it derives.
    pub first: Vec<CharSet>,
    /// The letters that can come right after it in a sentential form.
    pub follow: Vec<CharSet>,
    /// Whether it can end a sentential form, which textbooks write as `$` in FOLLOW.
    pub ends: Vec<bool>,
}

/// The heading of a column in a parsing table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Lookahead {
    /// Letters that no rule tells apart.
    Chars(CharSet),
    /// The end of the input, printed `$`. The letter `$` is then printed in quotes.
    End,
}

impl fmt::Display for Lookahead {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Chars(set) if set.single() == Some('$') => f.pad("\"$\""),
            Self::Chars(set) => set.fmt(f),
            Self::End => f.pad("$"),
        }
    }
}

/// The table of a predictive parser.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LlTable {
    /// The last is [`Lookahead::End`].
    pub columns: Vec<Lookahead>,
    /// By nonterminal and column, the numbers of the rules to apply.
    pub cells: Vec<Vec<Vec<usize>>>,
}

impl LlTable {
    /// The nonterminal and column of each cell with several rules. An LL(1) grammar has none.
    pub fn conflicts(&self) -> Vec<(NonterminalId, usize)> {
        crowded(self.cells.iter()).map_vec(|(row, column)| (NonterminalId::new(row), column))
    }
}

/// The table of a shift-reduce parser. It has the conflicts that the canonical LR(1) table has,
/// but states that differ only in look-aheads are merged wherever that decides nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LrTable {
    /// The last is [`Lookahead::End`].
    pub columns: Vec<Lookahead>,
    /// The first is the start.
    pub states: Vec<LrState>,
}

/// A row of an [`LrTable`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LrState {
    /// Each a rule's number and how many of its symbols have been read, the kernel first.
    pub items: Vec<(usize, usize)>,
    /// By column.
    pub actions: Vec<Vec<LrAction>>,
    /// The state to enter after each nonterminal.
    pub gotos: Vec<(NonterminalId, usize)>,
}

/// What a shift-reduce parser may do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LrAction {
    /// Read the letter and enter this state.
    Shift(usize),
    /// Apply the rule with this number.
    Reduce(usize),
    /// The input is a sentence.
    Accept,
}

impl LrTable {
    /// The state and column of each cell with several actions. An LR(1) grammar has none.
    pub fn conflicts(&self) -> Vec<(usize, usize)> {
        crowded(self.states.iter().map(|state| &state.actions)).collect_vec()
    }
}

fn crowded<'a, T: 'a>(
    rows: impl Iterator<Item = &'a Vec<Vec<T>>>,
) -> impl Iterator<Item = (usize, usize)> {
    rows.enumerate().flat_map(|(row, cells)| {
        (0..cells.len()).filter(|&column| cells[column].len() > 1).map(move |column| (row, column))
    })
}

fn columns(classes: &[SymbolSet]) -> Vec<Lookahead> {
    classes
        .iter()
        .map(|class| Lookahead::Chars(CharSet::from_pipeline(class)))
        .chain([Lookahead::End])
        .collect_vec()
}

/// Every method here fails with [`Error::NotContextFree`](crate::Error::NotContextFree)
/// on a grammar that is not, and past the budget.
impl Grammar {
    /// The FIRST and FOLLOW sets.
    pub fn first_follow(&self, budget: &mut Budget) -> Result<FirstFollow> {
        let (grammar, sets) = self.lowered()?;
        budget.spend(grammar.nonterminals.len() * sets.len())?;
        let first = analysis::first(&grammar);
        let follow = analysis::follow(&grammar, &first);
        let letters =
            |set: &TerminalSet| CharSet::union_of(set.iter().filter_map(|it| sets.get(it.index())));
        Ok(FirstFollow {
            first: first.sets.iter().map_vec(letters),
            nullable: first.nullable,
            follow: follow.iter().map_vec(letters),
            ends: follow.iter().map_vec(|set| set.contains(grammar.end())),
        })
    }

    /// The LL(1) table, conflicts included.
    ///
    /// ```
    /// # use fa_toolkit::Grammar;
    /// # let budget = &mut fa_toolkit::Budget::default();
    /// let list: Grammar = "L -> Lx | x".parse()?;
    /// assert_eq!(list.ll1_table(budget)?.conflicts().len(), 1);
    /// assert!(list.lr1_table(budget)?.conflicts().is_empty());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn ll1_table(&self, budget: &mut Budget) -> Result<LlTable> {
        let (grammar, classes) = self.to_pipeline(budget)?;
        let columns = columns(&classes);
        budget.spend((CELL_COST * self.names.len() + self.rules.len()) * columns.len())?;
        let first = analysis::first(&grammar);
        let follow = analysis::follow(&grammar, &first);
        let mut cells = vec![vec![Vec::new(); columns.len()]; self.names.len()];
        for (number, rule) in grammar.productions[..self.rules.len()].iter().enumerate() {
            let (mut lookaheads, vanishes) = first.of(&rule.right);
            if vanishes {
                lookaheads.union_with(&follow[rule.left.index()]);
            }
            lookaheads
                .iter()
                .for_each(|column| cells[rule.left.index()][column.index()].push(number));
        }
        Ok(LlTable { columns, cells })
    }

    /// The LR(1) table, conflicts included. Useless rules take no part.
    pub fn lr1_table(&self, budget: &mut Budget) -> Result<LrTable> {
        let (grammar, classes) = self.to_pipeline(budget)?;
        let automaton = lr::Automaton::new(&grammar, &[inner(self.start)], budget)?;
        let columns = columns(&classes);
        let action = |action| match action {
            lr::Action::Shift(state) => LrAction::Shift(state.index()),
            lr::Action::Reduce(rule) => LrAction::Reduce(rule.index()),
            lr::Action::Accept => LrAction::Accept,
        };
        let row = |state: &lr::State| {
            let items = state.items(&grammar).map_vec(|item| (item.production.index(), item.dot));
            budget.spend(CELL_COST * columns.len() + 2 * items.len())?;
            let actions =
                TerminalId::all(columns.len()).map(|column| state.actions(column).map_vec(action));
            let gotos =
                state.gotos.iter().map(|(id, to)| (NonterminalId::new(id.index()), to.index()));
            Ok(LrState { items, actions: actions.collect_vec(), gotos: gotos.collect_vec() })
        };
        let states = try_map(automaton.states.iter(), row)?;
        Ok(LrTable { columns, states })
    }
}
