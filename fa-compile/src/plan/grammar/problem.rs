//! Why a grammar has no plan.

use crate::budget::{Budget, OverBudget};
use crate::collections::CollectVec;
use crate::context_free::grammar::{Grammar, NonterminalId, Symbol};
use crate::context_free::lr::{Action, Automaton, Conflict, Item, StateId};
use std::fmt;

/// Why a grammar has no plan.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum PlanProblem {
    /// Its tables are too large.
    OverBudget(OverBudget),
    /// `dfa` was asked for, and this rule embeds itself.
    SelfEmbedding(NonterminalId, String),
    /// `dfa` was asked for, and precedence removes parses.
    DfaWithPrecedence,
    /// `lr` was asked for, and there is a conflict.
    NotLr {
        /// The symbols read before it.
        after: String,
        /// The look-ahead.
        next: String,
        /// What the parser could do there.
        choices: Vec<String>,
    },
}

impl From<OverBudget> for PlanProblem {
    fn from(over: OverBudget) -> Self {
        Self::OverBudget(over)
    }
}

impl fmt::Display for PlanProblem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::OverBudget(over) => write!(
                f,
                "this grammar's automaton {over}; raise it with `#[budget({})]`",
                over.suggestion()
            ),
            Self::SelfEmbedding(_, rule) => write!(
                f,
                "the `dfa` engine does not fit: `{rule}` can occur inside itself with text on \
                 both sides, and a finite automaton cannot count such nesting; use `auto`"
            ),
            Self::DfaWithPrecedence => f.write_str(
                "the `dfa` engine does not fit: precedence rules out some of this grammar's \
                 parses, and following it takes a stack; use `auto`",
            ),
            Self::NotLr { after, next, choices } => write!(
                f,
                "the `lr` engine does not fit, since the grammar is not LR(1): {after}, with \
                 {next} next, a parser could {}; use `auto` or `glr`",
                choices.join(" or ")
            ),
        }
    }
}

impl std::error::Error for PlanProblem {}

/// Describes the first conflict of an automaton that has one.
pub(super) fn not_lr(
    grammar: &Grammar,
    starts: &[NonterminalId],
    automaton: &Automaton,
    budget: &mut Budget,
) -> PlanProblem {
    let exact = Automaton::new(grammar, starts, budget);
    let automaton = exact.as_ref().unwrap_or(automaton);
    let conflict = automaton.conflicts().next().expect("the grammar is not LR(1)");
    let read = path_to(automaton, conflict.state, starts.len());
    PlanProblem::NotLr {
        after: match read.is_empty() {
            true => "at the start".to_owned(),
            false => format!("after `{}`", grammar.show(&read)),
        },
        next: match conflict.terminal == grammar.end() {
            true => "the end of the input".to_owned(),
            false => grammar.name(Symbol::Terminal(conflict.terminal)).to_owned(),
        },
        choices: conflict.actions.iter().map_vec(|&it| choice(grammar, automaton, &conflict, it)),
    }
}

fn choice(grammar: &Grammar, automaton: &Automaton, conflict: &Conflict, action: Action) -> String {
    match action {
        Action::Shift(_) => {
            for item in automaton.state(conflict.state).items(grammar) {
                if let Some(next) = item.next(grammar)
                    && grammar.shifted(next).contains(&conflict.terminal)
                {
                    return format!("go on with `{}`", item.show(grammar));
                }
            }
            "read on".to_owned()
        }
        Action::Reduce(production) => {
            let dot = grammar.production(production).right.len();
            format!("end `{}`", Item { production, dot }.show(grammar))
        }
        Action::Accept => "stop".to_owned(),
    }
}

/// The fewest symbols that lead to a state. States are numbered breadth first, so the first state
/// with an edge to another lies on a shortest path to it.
fn path_to(automaton: &Automaton, mut goal: StateId, starts: usize) -> Vec<Symbol> {
    let mut came_from = (0..automaton.states.len()).map_vec(|_| None);
    for from in StateId::all(goal.index()) {
        for &(left, to) in &automaton.state(from).gotos {
            came_from[to.index()].get_or_insert((from, Symbol::Nonterminal(left)));
        }
        for &(terminal, to) in &automaton.state(from).shifts {
            came_from[to.index()].get_or_insert((from, Symbol::Terminal(terminal)));
        }
    }
    let mut path = Vec::new();
    while goal.index() >= starts
        && let Some((from, symbol)) = came_from[goal.index()]
    {
        path.push(symbol);
        goal = from;
    }
    path.reverse();
    path
}
