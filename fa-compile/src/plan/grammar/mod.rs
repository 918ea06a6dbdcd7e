//! Chooses a grammar's engine and lays out its tables, as bytes that the runtime reads in place.
//!
//! There are two tables of one format. The *deriver* is the LR automaton of the grammar as written,
//! and gives trees. The *recognizer* only answers yes or no, so it may come from the grammar's
//! [`Network`], in which regular parts run as a DFA. Where it does not, the two are the same bytes.

mod cells;
pub(crate) mod direct;
mod displacement;
mod item_moves;
pub(crate) mod layout;
pub(crate) mod moves;
pub(crate) mod pack;
mod patterns;
mod problem;
pub(crate) mod sections;
mod shapes;

pub use problem::PlanProblem;

use crate::budget::{Budget, OverBudget};
use crate::context_free::grammar::{Grammar, NonterminalId};
use crate::context_free::lr::Automaton;
use crate::context_free::network::{Inlining, Network};
use crate::context_free::normal_form::chomsky;
use crate::context_free::recursion::self_embedding;
use crate::regular::SymbolSet;
use direct::Direct;
use moves::Moves;
use pack::Table;
use std::fmt;

/// The part of the budget for an automaton that the plan can do without.
const OPTIONAL_SHARE: u64 = 5;

/// How a grammar's sentences are recognised.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Engine {
    /// The first of `Dfa`, `Lr` and `Glr` that fits.
    #[default]
    Auto,
    /// A finite automaton, for a grammar with no self-embedding.
    Dfa,
    /// One stack, for an LR(1) grammar.
    Lr,
    /// A graph of stacks, for any grammar.
    Glr,
    /// Dynamic programming over the Chomsky normal form, for any grammar.
    Cyk,
}

impl Engine {
    /// Every engine.
    pub const ALL: [Self; 5] = [Self::Auto, Self::Dfa, Self::Lr, Self::Glr, Self::Cyk];

    /// The word that selects it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Dfa => "dfa",
            Self::Lr => "lr",
            Self::Glr => "glr",
            Self::Cyk => "cyk",
        }
    }
}

impl fmt::Display for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// Everything that the runtime needs for one grammar.
#[derive(Clone, Debug)]
pub struct Plan {
    /// The engine in use: never [`Engine::Auto`].
    pub engine: Engine,
    /// The LR automaton of the grammar as written. If that is too large, the tables do without.
    pub automaton: Result<Automaton, OverBudget>,
    /// For [`Engine::Cyk`], the normal form for each start symbol.
    pub normal_forms: Vec<Grammar>,
    /// For the runtime's `Recognizer`.
    pub recognizer: Vec<u8>,
    /// The recognizer as code, if it is small, over characters, and never forks.
    pub(crate) direct: Option<Direct>,
    /// For the runtime's `Deriver`.
    pub deriver: Vec<u8>,
    /// If the deriver is so large that the typed parser should share it: each entry's first state.
    pub shared_starts: Option<Vec<u32>>,
    /// For the runtime's `Alphabet`; empty over tokens.
    pub alphabet: Vec<u8>,
}

impl Plan {
    /// Plans a grammar with an entry for each of `starts`. Over characters, `classes` holds those
    /// of each terminal.
    ///
    /// # Errors
    ///
    /// When a forced engine does not fit the grammar, or past the budget.
    pub fn new(
        grammar: &Grammar,
        starts: &[NonterminalId],
        classes: Option<&[SymbolSet]>,
        wanted: Engine,
        budget: &mut Budget,
    ) -> Result<Self, PlanProblem> {
        Self::with_automaton(grammar, starts, classes, wanted, None, budget)
    }

    /// The same, given the grammar's [`Automaton::for_parsing`] if that has been built.
    pub(crate) fn with_automaton(
        grammar: &Grammar,
        starts: &[NonterminalId],
        classes: Option<&[SymbolSet]>,
        wanted: Engine,
        automaton: Option<Automaton>,
        budget: &mut Budget,
    ) -> Result<Self, PlanProblem> {
        let build = |budget: &mut _| Automaton::for_parsing(grammar, starts, budget);
        let automaton = automaton.map_or_else(|| budget.attempt(2, build), Ok);
        let has_precedence = grammar.may_remove_parses();
        let moves = match &automaton {
            Ok(automaton) => written_moves(grammar, automaton, starts.len(), classes, budget)?,
            Err(over) if has_precedence || wanted == Engine::Lr => return Err((*over).into()),
            Err(_) => Moves::of_items(grammar, starts, budget)?,
        };
        let written = Table::new(&moves, budget)?;
        let uses_precedence = matches!(&automaton, Ok(automaton) if automaton.uses_precedence);
        let is_lr = automaton.is_ok() && !written.forks;
        let is_shared = is_lr && classes.is_none() && moves.is_large();
        let choice = Choice { grammar, starts, classes, is_lr, uses_precedence, is_shared };
        if let (Engine::Lr, false, Ok(automaton)) = (wanted, is_lr, &automaton) {
            return Err(problem::not_lr(grammar, starts, automaton, budget));
        }
        let (engine, faster) = choice.engine(wanted, budget)?;
        let (mut recognizer, direct) =
            faster.map_or((None, None), |it| (Some(it.table), it.direct));
        let mut normal_forms = Vec::new();
        if engine == Engine::Cyk {
            for &start in starts {
                normal_forms.push(chomsky(&Grammar { start, ..grammar.clone() }, budget)?);
            }
            let section = sections::normal_forms(&normal_forms, uses_precedence);
            recognizer.get_or_insert_with(|| written.clone()).add_section(&section);
        }
        let shared_starts = is_shared.then(|| written.offsets[..starts.len()].to_vec());
        let mut deriver = written;
        deriver.add_section(&shapes::shapes(grammar, classes.is_none()));
        let deriver = deriver.into_bytes(if is_lr { Engine::Lr } else { Engine::Glr });
        Ok(Self {
            engine,
            normal_forms,
            recognizer: recognizer.map_or_else(|| deriver.clone(), |it| it.into_bytes(engine)),
            direct: if engine == Engine::Cyk { None } else { direct },
            deriver,
            shared_starts,
            alphabet: classes.map(sections::alphabet).unwrap_or_default(),
            automaton,
        })
    }
}

/// The moves of the grammar as written.
fn written_moves(
    grammar: &Grammar,
    automaton: &Automaton,
    entries: usize,
    classes: Option<&[SymbolSet]>,
    budget: &mut Budget,
) -> Result<Moves, OverBudget> {
    let mut moves = Moves::of_automaton(grammar, automaton, entries, &|_| false, budget)?;
    shapes::flag_preferred_ends(grammar, automaton, &mut moves);
    if let Some(classes) = classes {
        patterns::step_through_patterns(grammar, automaton, &mut moves);
        patterns::find_runs(&mut moves, classes);
    }
    Ok(moves)
}

/// A recognizer that comes from the grammar's network.
struct Faster {
    table: Table,
    direct: Option<Direct>,
}

struct Choice<'a> {
    grammar: &'a Grammar,
    starts: &'a [NonterminalId],
    classes: Option<&'a [SymbolSet]>,
    is_lr: bool,
    uses_precedence: bool,
    /// Whether the table as written is too large to have a second beside it, only for speed.
    is_shared: bool,
}

impl Choice<'_> {
    /// The engine, and its table unless that is the one of the grammar as written.
    fn engine(
        &self,
        wanted: Engine,
        budget: &mut Budget,
    ) -> Result<(Engine, Option<Faster>), PlanProblem> {
        let engine = match wanted {
            Engine::Dfa => {
                self.check_regular()?;
                return Ok((wanted, self.network(Inlining::All, Forks::Refused, budget)?));
            }
            Engine::Auto => {
                let dfa = |budget: &mut _| self.network(Inlining::All, Forks::Refused, budget);
                if self.check_regular().is_ok()
                    && let Ok(table) = budget.attempt(OPTIONAL_SHARE, dfa)
                {
                    return Ok((Engine::Dfa, table));
                }
                if self.is_lr { Engine::Lr } else { Engine::Glr }
            }
            _ => wanted,
        };
        // A network knows nothing of precedence.
        if self.uses_precedence || self.is_shared {
            return Ok((engine, None));
        }
        let forks = if self.is_lr { Forks::Refused } else { Forks::Allowed };
        let network = |budget: &mut _| self.network(Inlining::Affordable, forks, budget);
        Ok((engine, budget.attempt(OPTIONAL_SHARE, network).unwrap_or(None)))
    }

    fn check_regular(&self) -> Result<(), PlanProblem> {
        match self_embedding(self.grammar, self.starts) {
            Some(rule) => {
                Err(PlanProblem::SelfEmbedding(rule, self.grammar.nonterminal(rule).name.clone()))
            }
            None if self.uses_precedence => Err(PlanProblem::DfaWithPrecedence),
            None => Ok(()),
        }
    }

    /// The table of the grammar's network, unless it forks and may not.
    fn network(
        &self,
        inlining: Inlining,
        forks: Forks,
        budget: &mut Budget,
    ) -> Result<Option<Faster>, OverBudget> {
        let network = Network::new(self.grammar, self.starts, inlining, budget)?;
        let mut moves = Moves::of_network(self.grammar, &network, budget)?;
        if let Some(classes) = self.classes {
            patterns::find_runs(&mut moves, classes);
        }
        let table = Table::new(&moves, budget)?;
        let direct = self.classes.filter(|_| !table.forks).and_then(|it| Direct::new(&moves, it));
        Ok((forks == Forks::Allowed || !table.forks).then_some(Faster { table, direct }))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Forks {
    Allowed,
    Refused,
}
