//! Regular parts of a file as DFAs, and `A - B` by their product.
//!
//! A difference becomes right-linear groups, one for each state of its minimal DFA. So it is
//! unambiguous, and a tree shows its characters but not the rules inside it.

use super::problem::Problem;
use super::rules::{Draft, Unusable, reached};
use crate::budget::{Budget, OverBudget};
use crate::characters::{LoweringProblem, lower_characters, pattern_states, set_name};
use crate::collections::{CollectVec, Interner};
use crate::ebnf::{Alternative, Atom, Ebnf, Item};
use crate::grammar::NonterminalId;
use crate::network::to_dfa;
use crate::recursion::self_embedding;
use crate::regular::{Dfa, Unit, minimize, product};
use std::fmt;
use std::ops::Range;

/// `A - B`, and the group without alternatives that stands for it so far.
pub struct Difference {
    pub result: NonterminalId,
    pub sides: [Atom; 2],
    pub span: Range<usize>,
}

/// Why a grammar has no DFA.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum NotRegular {
    /// This rule embeds itself.
    SelfEmbedding(String),
    /// The DFA is too large.
    OverBudget(OverBudget),
}

impl fmt::Display for NotRegular {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::SelfEmbedding(rule) => write!(
                f,
                "`{rule}` can occur inside itself with text on both sides, and a finite automaton \
                 cannot count such nesting; use `grammar!`"
            ),
            Self::OverBudget(over) => {
                write!(f, "this language {over}; raise it with `#[budget({})]`", over.suggestion())
            }
        }
    }
}

/// The minimal DFA of a file's start rule, whose values stand for symbols of `unit`.
///
/// # Errors
///
/// When it nests in a way that cannot be made regular, or past the budget.
pub fn regular(ebnf: &Ebnf, unit: Unit, budget: &mut Budget) -> Result<Dfa<bool>, NotRegular> {
    let (grammar, classes) = lower_characters(ebnf, budget).map_err(|problem| match problem {
        LoweringProblem::OverBudget(_, over) => NotRegular::OverBudget(over),
        LoweringProblem::SharedFirstCharacter(..) => unreachable!("a file has no precedence"),
    })?;
    let nesting = self_embedding(&grammar, &[grammar.start]);
    match (to_dfa(&grammar, &classes, unit.alphabet(), budget), nesting) {
        (Ok(Some(dfa)), _) => Ok(dfa),
        (Err(over), None) => Err(NotRegular::OverBudget(over)),
        (_, rule) => {
            let name = &grammar.nonterminal(rule.unwrap_or(grammar.start)).name;
            Err(NotRegular::SelfEmbedding(name.clone()))
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    Waiting,
    /// It waits for those inside it.
    Begun,
    Done,
}

/// Gives each difference its alternatives, the inner ones first. One that cannot have any is a
/// mistake only if the start rule needs it.
pub fn replace_all(draft: &mut Draft, budget: &mut Budget) {
    let all = std::mem::take(&mut draft.differences);
    let mut unusable = std::mem::take(&mut draft.unusable);
    let (mut results, mut ends) = (Interner::default(), Unusable::default());
    for difference in &all {
        results.insert(&[Atom::Rule(difference.result).key()]);
    }
    for (end, span) in &draft.ends {
        ends.add(Atom::Rule(*end), Problem::EarlyEnd.at(span.clone()));
    }
    let mut progress = vec![Progress::Waiting; all.len()];
    let mut pending = (0..all.len()).rev().collect_vec();
    while let Some(number) = pending.pop() {
        if progress[number] == Progress::Done {
            continue;
        }
        progress[number] = Progress::Begun;
        let Difference { result, sides, span } = &all[number];
        let parts = [reached(&draft.ebnf, sides[0]), reached(&draft.ebnf, sides[1])];
        if let Err(over) = budget.spend(50 * (parts[0].len() + parts[1].len())) {
            return draft.mistakes.push(Problem::CostlyDifference(over).at(span.clone()));
        }
        let (mut waiting, mut is_circular, mut failure) = (Vec::new(), false, None);
        for part in &parts {
            for &atom in part {
                if let Some(inner) = results.find(&[atom.key()])
                    && progress[inner] != Progress::Done
                {
                    is_circular |= progress[inner] == Progress::Begun;
                    waiting.push(inner);
                }
                if failure.is_none() {
                    failure = unusable.mistake(atom).or(ends.mistake(atom));
                }
            }
        }
        if is_circular {
            failure = Some(Problem::CircularDifference.at(span.clone()));
        } else if !waiting.is_empty() {
            pending.push(number);
            pending.append(&mut waiting);
            continue;
        } else if failure.is_none()
            && let Err(problem) = replace(draft, *result, &parts, budget)
        {
            failure = Some(problem.at(span.clone()));
        }
        if let Some(mistake) = failure {
            unusable.add(Atom::Rule(*result), mistake);
        }
        progress[number] = Progress::Done;
    }
    draft.unusable = unusable;
}

/// `parts` has, for each side, all that it leads to.
fn replace(
    draft: &mut Draft,
    result: NonterminalId,
    parts: &[Vec<Atom>; 2],
    budget: &mut Budget,
) -> Result<(), Problem> {
    let mut side = |atoms: &[Atom]| {
        regular(&excerpt(&draft.ebnf, atoms), Unit::Char, budget).map_err(|why| match why {
            NotRegular::SelfEmbedding(rule) => Problem::NestingInDifference(rule),
            NotRegular::OverBudget(over) => Problem::CostlyDifference(over),
        })
    };
    let (left, right) = (side(&parts[0])?, side(&parts[1])?);
    let states = product(&left, &right, |&left, &right| left && !right, budget)
        .and_then(|dfa| pattern_states(&minimize(&dfa), budget))
        .map_err(Problem::CostlyDifference)?;
    // A state that nothing can follow needs no group.
    let mut groups = vec![None; states.len()];
    groups[0] = Some(result);
    for (index, state) in states.iter().enumerate() {
        if index > 0 && !state.edges.is_empty() {
            groups[index] = Some(draft.ebnf.add_rule(None, Vec::new()));
        }
    }
    for (index, state) in states.iter().enumerate() {
        let Some(group) = groups[index] else { continue };
        let mut alternatives = Vec::new();
        for (to, set) in &state.edges {
            let letter = draft.text(&set_name(set), &[set.ranges().to_vec()]);
            let mut items = vec![Item::One(letter)];
            if let Some(next) = groups[*to] {
                items.push(Item::One(Atom::Rule(next)));
            }
            alternatives.push(items.into());
        }
        if state.accepts {
            alternatives.push(Alternative::default());
        }
        draft.ebnf.rules[group.index()].alternatives = alternatives;
    }
    draft.origins[result.index()] = super::skip::WITHIN_TERMINAL;
    draft.origins.resize(draft.ebnf.rules.len(), super::skip::WITHIN_TERMINAL);
    Ok(())
}

/// A grammar of only these atoms, which starts at the first.
fn excerpt(ebnf: &Ebnf, atoms: &[Atom]) -> Ebnf {
    let mut part = Ebnf::default();
    let (mut numbers, mut copies) = (Interner::default(), Vec::new());
    for &atom in atoms {
        let copy = match atom {
            Atom::Leaf(id) => {
                let leaf = &ebnf.leaves[id.index()];
                Atom::Leaf(part.add_leaf(leaf.name.clone(), leaf.kind.clone()))
            }
            Atom::Rule(id) => {
                let rule = &ebnf.rules[id.index()];
                Atom::Rule(part.add_rule(rule.name.clone(), rule.alternatives.clone()))
            }
        };
        numbers.insert(&[atom.key()]);
        copies.push(copy);
    }
    let mut copy = |atom: Atom| copies[numbers.intern(&[atom.key()])];
    for rule in &mut part.rules {
        for alternative in &mut rule.alternatives {
            for item in &std::mem::take(&mut alternative.items) {
                if item.atoms().next().is_some() {
                    alternative.items.push(item.map(&mut copy));
                }
            }
        }
    }
    part.start = part.add_rule(None, vec![vec![Item::One(copies[0])].into()]);
    part
}
