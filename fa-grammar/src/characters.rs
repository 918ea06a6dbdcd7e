//! Lowering for grammars over characters.
//!
//! The terminals are the classes of characters that the leaves tell apart. A literal is spelt out
//! in place, and a pattern becomes right-linear rules from its minimal DFA, so that neither adds
//! ambiguity or asks an LR parser to decide early.

use super::ebnf::{Ebnf, LeafId, LeafKind};
use super::grammar::{Grammar, NonterminalId, Origin, Production, Role, Symbol, TerminalId};
use super::lower::{add_rules, with_rule_names};
use crate::budget::{Budget, OverBudget};
use crate::collections::{CollectVec, Interner, Sort};
use crate::regular::{Classes, Dfa, Preference, StateId, SymbolSet, Unit, language, thompson};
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
    for (index, leaf) in ebnf.leaves.iter().enumerate() {
        let too_large = |over| LoweringProblem::OverBudget(Some(LeafId::new(index)), over);
        spellings.push(Spelling::new(&leaf.kind, budget).map_err(too_large)?);
    }
    let mut sets = Vec::new();
    for spelling in &spellings {
        sets.append(&mut spelling.sets());
    }
    sets.order();
    sets.dedup();
    let alphabet = SymbolSet::union_of(&sets);
    let too_large = |over| LoweringProblem::OverBudget(None, over);
    let classes = Classes::new(&alphabet, sets, budget).map_err(too_large)?;

    let grammar = with_rule_names(ebnf);
    let mut speller = Speller { grammar, classes, sets: Interner::default(), symbols: Vec::new() };
    for class in speller.classes.sets() {
        speller.grammar.add_terminal(set_name(class));
    }
    speller.rank_first_characters(ebnf, &spellings)?;
    let mut leaves = Vec::new();
    for (index, leaf) in ebnf.leaves.iter().enumerate() {
        leaves.push(speller.spell(&spellings[index], &leaf.name, budget).map_err(too_large)?);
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
            SymbolSet::from_ranges(ranges.clone()).intersection(&Unit::Char.alphabet())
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
                SymbolSet::union_of(&states[0].edges.iter().map_vec(|edge| &edge.1))
            }
        }
    }
}

/// The states of a minimal DFA, which is numbered from its start, without edges to the dead one.
pub(crate) fn pattern_states(
    dfa: &Dfa<bool>,
    budget: &mut Budget,
) -> Result<Vec<PatternState>, OverBudget> {
    let live = dfa.live(bool::clone);
    let mut states = Vec::new();
    for state in dfa.states() {
        for (class, to) in dfa.classes().sets().iter().zip(dfa.row(state)) {
            if live[to.index()] {
                budget.spend(40 + 4 * class.ranges().len())?;
            }
        }
        let mut edges = Vec::new();
        for (to, ranges) in &ranges_by_target(dfa, &live, state) {
            edges.push((*to, SymbolSet::from_ranges(ranges.clone())));
        }
        states.push(PatternState { edges, accepts: *dfa.label(state) });
    }
    Ok(states)
}

/// The live states that follow a state, in order, each with the ranges that lead there.
pub(crate) fn ranges_by_target(
    dfa: &Dfa<bool>,
    live: &[bool],
    state: StateId,
) -> Vec<(usize, Vec<(u32, u32)>)> {
    let mut edges: Vec<(usize, Vec<_>)> = Vec::new();
    for (class, to) in dfa.classes().sets().iter().zip(dfa.row(state)) {
        if live[to.index()] {
            match edges.binary_search_by(|edge| edge.0.cmp(&to.index())) {
                Ok(at) => edges[at].1.extend_from_slice(class.ranges()),
                Err(at) => edges.insert(at, (to.index(), class.ranges().to_vec())),
            }
        }
    }
    edges
}

struct Speller {
    grammar: Grammar,
    classes: Classes,
    sets: Interner,
    /// By number in `sets`.
    symbols: Vec<Symbol>,
}

impl Speller {
    /// Gives each leaf's precedence to the terminals that it can begin with.
    fn rank_first_characters(
        &mut self,
        ebnf: &Ebnf,
        spellings: &[Spelling],
    ) -> Result<(), LoweringProblem> {
        // By class that has a precedence: the last leaf that gave it.
        let mut ranked_by = vec![0; self.classes.len()];
        for (index, leaf) in ebnf.leaves.iter().enumerate() {
            if leaf.precedence.is_none() {
                continue;
            }
            for class in &self.classes.within(&spellings[index].first_characters()) {
                let terminal = &mut self.grammar.terminals[class.index()];
                if terminal.precedence.is_some() && terminal.precedence != leaf.precedence {
                    let names =
                        [ebnf.leaves[ranked_by[class.index()]].name.clone(), leaf.name.clone()];
                    return Err(LoweringProblem::SharedFirstCharacter(LeafId::new(index), names));
                }
                (terminal.precedence, ranked_by[class.index()]) = (leaf.precedence, index);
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
                let mut symbols = Vec::new();
                for set in sets {
                    symbols.push(self.set(set, budget)?);
                }
                return Ok(symbols);
            }
            Spelling::Automaton(states) => states,
        };
        let ids =
            states.iter().map_vec(|_| self.grammar.add_nonterminal(name.to_owned(), Role::Pattern));
        for (index, state) in states.iter().enumerate() {
            let left = ids[index];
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
        let mut key = Vec::new();
        write_key(set.ranges(), &mut key);
        if let Some(known) = self.sets.find(&key) {
            return Ok(self.symbols[known]);
        }
        let classes = self.classes.within(set);
        budget.spend(classes.len() * 20)?;
        let members =
            classes.iter().map_vec(|class| Symbol::Terminal(TerminalId::new(class.index())));
        let symbol = if let [only] = members[..] {
            only
        } else {
            let left = self.grammar.add_nonterminal(set_name(set), Role::Set);
            for &member in &members {
                self.add(left, vec![member]);
            }
            Symbol::Nonterminal(left)
        };
        self.sets.insert(&key);
        self.symbols.push(symbol);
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

/// Appends numbers that tell these ranges from all others, whatever follows them.
pub(crate) fn write_key(ranges: &[(u32, u32)], key: &mut Vec<usize>) {
    key.push(ranges.len());
    for &(first, last) in ranges {
        key.push(first as usize);
        key.push(last as usize);
    }
}

/// `"a"`, or `[0-9a-f]`, cut short after a few ranges.
pub(crate) fn set_name(set: &SymbolSet) -> String {
    const MOST_RANGES: usize = 6;
    let letter = |code| char::from_u32(code).unwrap_or_default().escape_debug().to_string();
    if set.len() == 1 {
        return Unit::Char.quote(&[set.ranges()[0].0]);
    }
    let mut name = "[".to_owned();
    for &(first, last) in &set.ranges()[..set.ranges().len().min(MOST_RANGES)] {
        name += &letter(first);
        if first != last {
            name += &format!("-{}", letter(last));
        }
    }
    name + if set.ranges().len() > MOST_RANGES { "…]" } else { "]" }
}
