//! Lowering for grammars over characters.
//!
//! The terminals are the classes of characters that the leaves tell apart. A literal is spelt out
//! in place, and a pattern becomes right-linear rules from its minimal DFA, so that neither adds
//! ambiguity or asks an LR parser to decide early.

use super::ebnf::{Ebnf, LeafId, LeafKind};
use super::grammar::{Grammar, NonterminalId, Origin, Production, Role, Symbol, TerminalId};
use super::lower::{add_rules, with_rule_names};
use crate::budget::{Budget, OverBudget};
use crate::collections::{CollectVec, Sort, SortedMap};
use crate::regular::{Classes, Dfa, Preference, SymbolSet, Unit, language, thompson};
use std::collections::HashMap;
use std::fmt;

/// Why a grammar over characters cannot be lowered.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum LoweringProblem {
    /// A pattern is too large, or with no leaf named, all of them together.
    OverBudget(Option<LeafId>, OverBudget),
    /// Two leaves of different precedence begin with the same character.
    SharedFirstCharacter(LeafId, [String; 2]),
}

impl LoweringProblem {
    /// The leaf at fault.
    pub fn leaf(&self) -> Option<LeafId> {
        match self {
            Self::OverBudget(leaf, _) => *leaf,
            Self::SharedFirstCharacter(leaf, _) => Some(*leaf),
        }
    }
}

impl fmt::Display for LoweringProblem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::OverBudget(leaf, over) => {
                let what = if leaf.is_some() { "this pattern" } else { "this grammar" };
                write!(f, "{what} {over}; raise it with `#[budget({})]`", over.suggestion())
            }
            Self::SharedFirstCharacter(_, [one, other]) => write!(
                f,
                "{one} and {other} differ in precedence but begin with the same character, and a \
                 grammar over characters looks only one character ahead; make them tokens by \
                 adding `#[lexer(..)]`"
            ),
        }
    }
}

impl std::error::Error for LoweringProblem {}

/// Lowers a grammar whose leaves are text, and gives the characters of each terminal.
///
/// # Errors
///
/// See [`LoweringProblem`].
pub fn lower_characters(
    ebnf: &Ebnf,
    budget: &mut Budget,
) -> Result<(Grammar, Vec<SymbolSet>), LoweringProblem> {
    let mut spellings = Vec::new();
    for (id, leaf) in LeafId::all(ebnf.leaves.len()).zip(&ebnf.leaves) {
        let spelling = Spelling::new(&leaf.kind, budget);
        spellings.push(spelling.map_err(|over| LoweringProblem::OverBudget(Some(id), over))?);
    }
    let mut sets = spellings.iter().flat_map(Spelling::sets).collect_vec();
    sets.order();
    sets.dedup();
    let alphabet = SymbolSet::from_ranges(sets.iter().flat_map(|set| set.ranges()).copied());
    let too_large = |over| LoweringProblem::OverBudget(None, over);
    let classes = Classes::new(&alphabet, sets, budget).map_err(too_large)?;

    let mut speller = Speller { grammar: with_rule_names(ebnf), classes, sets: HashMap::new() };
    for class in speller.classes.sets() {
        speller.grammar.add_terminal(set_name(class));
    }
    speller.rank_first_characters(ebnf, &spellings)?;
    let mut leaves = Vec::new();
    for (spelling, leaf) in spellings.iter().zip(&ebnf.leaves) {
        leaves.push(speller.spell(spelling, &leaf.name, budget).map_err(too_large)?);
    }
    Ok((add_rules(ebnf, speller.grammar, leaves), speller.classes.sets().to_vec()))
}

/// A leaf in terms of sets of characters.
enum Spelling {
    Sequence(Vec<SymbolSet>),
    /// A DFA, whose first state is the start.
    Automaton(Vec<PatternState>),
}

pub(crate) struct PatternState {
    pub edges: Vec<(usize, SymbolSet)>,
    pub accepts: bool,
}

impl Spelling {
    fn new(kind: &LeafKind, budget: &mut Budget) -> Result<Self, OverBudget> {
        let characters = |ranges: &Vec<_>| {
            SymbolSet::from_ranges(ranges.iter().copied()).intersection(&Unit::Char.alphabet())
        };
        Ok(match kind {
            LeafKind::Token => Self::Sequence(vec![SymbolSet::default()]),
            LeafKind::Text(sets) => Self::Sequence(sets.iter().map_vec(characters)),
            LeafKind::Pattern(hir) => {
                let dfa = language(&thompson(hir, Unit::Char, Preference::All, budget)?, budget)?;
                Self::Automaton(pattern_states(&dfa, budget)?)
            }
        })
    }

    fn sets(&self) -> Vec<&SymbolSet> {
        match self {
            Self::Sequence(sets) => sets.iter().collect_vec(),
            Self::Automaton(states) => {
                states.iter().flat_map(|state| &state.edges).map_vec(|edge| &edge.1)
            }
        }
    }

    fn first_characters(&self) -> SymbolSet {
        match self {
            Self::Sequence(sets) => sets.first().cloned().unwrap_or_default(),
            Self::Automaton(states) => {
                SymbolSet::from_ranges(states[0].edges.iter().flat_map(|it| it.1.ranges()).copied())
            }
        }
    }
}

/// The states of a minimal DFA, which is numbered from its start, without edges to the dead one.
pub(crate) fn pattern_states(
    dfa: &Dfa<bool>,
    budget: &mut Budget,
) -> Result<Vec<PatternState>, OverBudget> {
    let live = dfa.live(|&accepts| accepts);
    let mut states = Vec::new();
    for state in dfa.states() {
        let mut ranges = SortedMap::<usize, Vec<_>>::new();
        for (class, to) in dfa.classes().sets().iter().zip(dfa.row(state)) {
            if live[to.index()] {
                budget.spend(40 + 4 * class.ranges().len())?;
                ranges.get_or_insert_with(to.index(), |_| Vec::new()).extend(class.ranges());
            }
        }
        let edges =
            ranges.into_vec().into_iter().map_vec(|(to, it)| (to, SymbolSet::from_ranges(it)));
        states.push(PatternState { edges, accepts: *dfa.label(state) });
    }
    Ok(states)
}

struct Speller {
    grammar: Grammar,
    classes: Classes,
    sets: HashMap<SymbolSet, Symbol>,
}

impl Speller {
    /// Gives each leaf's precedence to the terminals that it can begin with.
    fn rank_first_characters(
        &mut self,
        ebnf: &Ebnf,
        spellings: &[Spelling],
    ) -> Result<(), LoweringProblem> {
        let mut ranked_by = vec![None::<&str>; self.classes.len()];
        for (index, leaf) in ebnf.leaves.iter().enumerate().filter(|it| it.1.precedence.is_some()) {
            for class in self.classes.within(&spellings[index].first_characters()) {
                let terminal = &mut self.grammar.terminals[class.index()];
                match ranked_by[class.index()].replace(&leaf.name) {
                    Some(earlier) if terminal.precedence != leaf.precedence => {
                        let names = [earlier.to_owned(), leaf.name.clone()];
                        return Err(LoweringProblem::SharedFirstCharacter(
                            LeafId::new(index),
                            names,
                        ));
                    }
                    _ => terminal.precedence = leaf.precedence,
                }
            }
        }
        Ok(())
    }

    fn spell(
        &mut self,
        spelling: &Spelling,
        name: &str,
        budget: &mut Budget,
    ) -> Result<Vec<Symbol>, OverBudget> {
        let states = match spelling {
            Spelling::Sequence(sets) => {
                return sets.iter().map(|it| self.set(it, budget)).collect();
            }
            Spelling::Automaton(states) => states,
        };
        let ids = states.iter().map_vec(|_| self.grammar.add_nonterminal(name, Role::Pattern));
        for (state, &left) in states.iter().zip(&ids) {
            for (to, set) in &state.edges {
                let right = vec![self.set(set, budget)?, Symbol::Nonterminal(ids[*to])];
                self.add(left, right);
            }
            if state.accepts {
                self.add(left, Vec::new());
            }
        }
        Ok(vec![Symbol::Nonterminal(ids[0])])
    }

    /// The symbol that reads one character of a set.
    fn set(&mut self, set: &SymbolSet, budget: &mut Budget) -> Result<Symbol, OverBudget> {
        if let Some(&known) = self.sets.get(set) {
            return Ok(known);
        }
        let classes = self.classes.within(set);
        budget.spend(classes.len() * 20)?;
        let members =
            classes.iter().map_vec(|class| Symbol::Terminal(TerminalId::new(class.index())));
        let symbol = if let [only] = members[..] {
            only
        } else {
            let left = self.grammar.add_nonterminal(set_name(set), Role::Set);
            members.into_iter().for_each(|member| self.add(left, vec![member]));
            Symbol::Nonterminal(left)
        };
        self.sets.insert(set.clone(), symbol);
        Ok(symbol)
    }

    fn add(&mut self, left: NonterminalId, right: Vec<Symbol>) {
        let (widths, origin) = (vec![1; right.len()], Origin::Internal);
        self.grammar.push(Production {
            left,
            right,
            precedence: None,
            origin,
            widths,
            leaves: Vec::new(),
        });
    }
}

/// `"a"`, or `[0-9a-f]`, cut short after a few ranges.
pub(crate) fn set_name(set: &SymbolSet) -> String {
    const MOST_RANGES: usize = 6;
    let letter = |code| char::from_u32(code).unwrap_or_default().escape_debug().to_string();
    if set.len() == 1 {
        return Unit::Char.quote(&[set.ranges()[0].0]);
    }
    let range = |&(first, last): &(u32, u32)| match last - first {
        0 => letter(first),
        _ => format!("{}-{}", letter(first), letter(last)),
    };
    let shown: String = set.ranges().iter().take(MOST_RANGES).map(range).collect();
    format!("[{shown}{}]", if set.ranges().len() > MOST_RANGES { "…" } else { "" })
}
