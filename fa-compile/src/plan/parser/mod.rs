//! Plans a `grammar!`: the engines' tables, and the typed parser's if it has actions.

mod advice;
mod conflicts;
mod contextual;
mod inlining;
pub mod kinds;
pub mod labels;
pub mod rivals;
mod sentence;
pub mod summaries;
pub mod tables;
pub mod written;

use proc_macro2::Span;
use std::fmt;

use super::grammar::{Engine, Plan, PlanProblem};
use crate::budget::{Budget, OverBudget};
use crate::context_free::characters::lower_characters;
use crate::context_free::ebnf::{Atom, Item};
use crate::context_free::grammar::{
    Grammar, NonterminalId, ProductionId, Role, Symbol, TerminalId,
};
use crate::context_free::lower::lower_tokens;
use crate::context_free::lr::Automaton;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::regular::SymbolSet;
use crate::spec::grammar::{GrammarSpec, Input, TerminalKind};
pub use conflicts::settled;
pub use contextual::{contextual, doubtful_lookaheads};
use written::Written;

/// A grammar in plain productions, written out where that is wanted.
pub struct Lowered {
    /// What `matches`, `check` and `tree` run. In it, `error` derives nothing.
    pub grammar: Grammar,
    /// Over characters, those of each terminal.
    pub classes: Option<Vec<SymbolSet>>,
    /// The way back to the macro's rules, from the productions of [`Grammar::as_written`].
    pub written: Written,
    /// If the grammar uses `error`: the same productions with a terminal for it, and that terminal.
    pub recovering: Option<(Grammar, TerminalId)>,
}

/// All that the emitter needs for one grammar, but for its actions.
pub struct GrammarPlan {
    /// Its productions.
    pub lowered: Lowered,
    /// The engines' tables.
    pub engines: Plan,
    /// How `parse` runs, if the grammar has it.
    pub parser: Option<Strategy>,
}

/// How `parse` runs.
pub enum Strategy {
    /// On this automaton, which has no conflict.
    Deterministic(Automaton),
    /// On the tree that `glr` chooses.
    Replay,
}

enum ParserProblem {
    TooLarge,
    RecoveryWithConflicts,
}

impl fmt::Display for ParserProblem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooLarge => write!(
                f,
                "a grammar with actions can have at most {} symbols and as many alternatives; over \
                 characters each state of a regex counts, so try `#[lexer(..)]`",
                tables::MOST_SYMBOLS
            ),
            Self::RecoveryWithConflicts => f.write_str(
                "`glr` cannot recover at `error`: settle the grammar's conflicts, or take `error` out",
            ),
        }
    }
}

impl Lowered {
    /// Lowers a grammar.
    ///
    /// # Errors
    ///
    /// When, over characters, a pattern is too large or a precedence cannot hold; or when
    /// writing out passes the budget.
    pub fn new(spec: &GrammarSpec, budget: &mut Budget) -> Result<Self, Diagnostic> {
        Ok(Self::with_automaton(spec, budget)?.0)
    }

    /// The same, with the automaton of the grammar that `parse` runs if that was built on the way.
    fn with_automaton(
        spec: &GrammarSpec,
        budget: &mut Budget,
    ) -> Result<(Self, Option<Automaton>), Diagnostic> {
        let mut lowered = Self::as_written(spec, budget)?;
        if spec.rules.is_empty() {
            return Ok((lowered, None));
        }
        // Writing out has an allowance of its own, and leaves that of the tables whole.
        match inlining::write_out(spec, &mut lowered, &mut budget.clone()) {
            Ok(automaton) => Ok((lowered, automaton)),
            Err(over) => Err(over_budget(spec, over)),
        }
    }

    fn as_written(spec: &GrammarSpec, budget: &mut Budget) -> Result<Self, Diagnostic> {
        let (mut grammar, classes) = match spec.options.input() {
            Input::OwnLexer | Input::Tokens(_) => (lower_tokens(&spec.ebnf), None),
            Input::Characters => match lower_characters(&spec.ebnf, budget) {
                Ok((grammar, classes)) => (grammar, Some(classes)),
                Err(problem) => {
                    let mut span = spec.name.span();
                    if let Some(leaf) = problem.leaf()
                        && let Some(terminal) = spec.terminals.get(leaf.index())
                        && let TerminalKind::Text(text) = &terminal.kind
                    {
                        span = text.literal.span();
                    }
                    return Err(Diagnostic::error(span, problem));
                }
            },
        };
        grammar.resolution = spec.options.resolution();
        if spec.rules.is_empty() {
            return Ok(Self { grammar, classes, written: Written::default(), recovering: None });
        }
        let written = Written::new(&spec.ebnf, &grammar);
        written.extend_precedence(&mut grammar);
        let Some(leaf) = spec.error_leaf() else {
            return Ok(Self { grammar, classes, written, recovering: None });
        };
        let mut recovering = grammar.clone();
        let terminal = match classes {
            Some(_) => recovering.add_terminal("error"),
            None => TerminalId::new(leaf.index()),
        };
        recovering.terminals[terminal.index()].precedence =
            spec.ebnf.leaves[leaf.index()].precedence;
        let nothing = grammar.add_nonterminal("error", Role::Helper);
        for id in ProductionId::all(grammar.productions.len()) {
            for part in written.parts(id) {
                if part.item == Item::One(Atom::Leaf(leaf)) {
                    let at = part.symbols.start;
                    grammar.productions[id.index()].right[at] = Symbol::Nonterminal(nothing);
                    recovering.productions[id.index()].right[at] = Symbol::Terminal(terminal);
                }
            }
        }
        Ok(Self { grammar, classes, written, recovering: Some((recovering, terminal)) })
    }

    /// The grammar that `parse` runs.
    pub fn for_parser(&self) -> &Grammar {
        self.recovering.as_ref().map_or(&self.grammar, |(grammar, _)| grammar)
    }
}

impl GrammarPlan {
    /// Plans a grammar on the engine that it asks for. Gives nothing after an error.
    pub fn new(
        spec: &GrammarSpec,
        budget: &mut Budget,
        diagnostics: &mut Diagnostics,
    ) -> Option<Self> {
        let (lowered, mut known) = diagnostics.take(Lowered::with_automaton(spec, budget))?;
        let Lowered { grammar, classes, recovering, .. } = &lowered;
        let shared = if recovering.is_none() { known.take() } else { None };
        let engines = Plan::with_automaton(
            grammar,
            &spec.entries,
            classes.as_deref(),
            engine(spec),
            shared,
            budget,
        );
        let engines = match engines {
            Err(PlanProblem::NotLr { .. }) if !spec.rules.is_empty() => {
                return conflicts::report(spec, &lowered, diagnostics);
            }
            Err(problem) => {
                diagnostics.push(placed(spec, problem));
                return None;
            }
            Ok(engines) => engines,
        };
        if spec.options.is_contextual {
            match &engines.automaton {
                Ok(automaton) if automaton.is_deterministic() => {}
                Ok(_) => return conflicts::report(spec, &lowered, diagnostics),
                Err(over) => return diagnostics.take(Err(over_budget(spec, *over))),
            }
        }
        if !spec.has_parser() {
            return Some(Self { lowered, engines, parser: None });
        }
        if !tables::fits(lowered.for_parser()) {
            diagnostics.error(spec.name.span(), ParserProblem::TooLarge);
            return None;
        }
        let automaton = match (recovering, known) {
            (Some(_), Some(known)) => Ok(known),
            (Some((grammar, _)), None) => Automaton::for_parsing(grammar, &spec.entries, budget),
            (None, _) => engines.automaton.clone(),
        };
        let strategy = match (automaton, engine(spec)) {
            (Ok(automaton), _) if automaton.is_deterministic() => {
                Strategy::Deterministic(automaton)
            }
            (_, Engine::Glr) if recovering.is_none() => Strategy::Replay,
            (Err(over), _) => {
                diagnostics.push(over_budget(spec, over));
                return None;
            }
            (_, Engine::Glr) => {
                diagnostics.error(engine_span(spec), ParserProblem::RecoveryWithConflicts);
                return conflicts::report(spec, &lowered, diagnostics);
            }
            _ => return conflicts::report(spec, &lowered, diagnostics),
        };
        Some(Self { lowered, engines, parser: Some(strategy) })
    }
}

/// The engine that a grammar asks for.
pub fn engine(spec: &GrammarSpec) -> Engine {
    for &engine in &Engine::ALL {
        if matches!(&spec.options.engine, Some(name) if name == engine.name()) {
            return engine;
        }
    }
    Engine::Auto
}

/// The error for tables that are too large.
pub fn over_budget(spec: &GrammarSpec, over: OverBudget) -> Diagnostic {
    placed(spec, over.into())
}

fn engine_span(spec: &GrammarSpec) -> Span {
    spec.options.engine.as_ref().unwrap_or(&spec.name).span()
}

fn placed(spec: &GrammarSpec, problem: PlanProblem) -> Diagnostic {
    let name_of = |rule: NonterminalId| spec.rules.get(rule.index())?.name.as_ref();
    let span = match problem {
        PlanProblem::OverBudget(_) => spec.name.span(),
        PlanProblem::SelfEmbedding(rule, _) => {
            name_of(rule).map_or(engine_span(spec), |it| it.span())
        }
        _ => engine_span(spec),
    };
    Diagnostic::error(span, problem)
}
