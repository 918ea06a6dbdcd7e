//! Grammars of any Chomsky type.

mod chart;
mod cyk;
mod derive;
mod lower;
mod rounds;
mod sentences;
mod tables;
mod transform;
mod tree;

use std::fmt;

pub use cyk::CykTable;
pub use derive::{Derivation, Search};
pub use sentences::Ambiguity;
pub use tables::{FirstFollow, LlTable, Lookahead, LrAction, LrState, LrTable};
pub use transform::Stage;
pub use tree::{Node, Tree};

use super::CharSet;
use super::error::{Error, Result, try_map};
use super::names::Names;
use crate::char_set::SetNumbers;
use crate::collections::CollectVec;
use crate::index::index_type;

index_type! {
    /// A nonterminal of one [`Grammar`]. A method may panic when given one that its grammar lacks.
    pub struct NonterminalId;
}

/// One place in a rule or in a sentential form.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    /// Any one of these letters.
    Terminal(CharSet),
    /// A nonterminal.
    Nonterminal(NonterminalId),
}

impl Symbol {
    /// Its letters, if it is a terminal.
    pub fn terminal(&self) -> Option<&CharSet> {
        match self {
            Self::Terminal(letters) => Some(letters),
            Self::Nonterminal(_) => None,
        }
    }

    /// The nonterminal, if it is one.
    pub fn nonterminal(&self) -> Option<NonterminalId> {
        match self {
            Self::Terminal(_) => None,
            Self::Nonterminal(id) => Some(*id),
        }
    }
}

/// `left → right`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rule {
    /// What it rewrites. This holds at least one nonterminal.
    pub left: Vec<Symbol>,
    /// What it rewrites that to.
    pub right: Vec<Symbol>,
}

/// The most restricted class that a grammar's rules fit. Its language may be in a smaller one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum ChomskyType {
    /// Type 0.
    Unrestricted,
    /// Type 1: no rule shortens a form, but for `S → ε` where the start `S` is in no right side.
    ContextSensitive,
    /// Type 2: every left side is one nonterminal.
    ContextFree,
    /// Type 3: right-linear or left-linear.
    Regular,
}

impl ChomskyType {
    /// From 0 to 3.
    pub fn number(self) -> u8 {
        self as u8
    }
}

impl fmt::Display for ChomskyType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Unrestricted => "unrestricted",
            Self::ContextSensitive => "context-sensitive",
            Self::ContextFree => "context-free",
            Self::Regular => "regular",
        })
    }
}

/// A grammar over characters, of any Chomsky type. A rule's number is its position in
/// [`rules`](Self::rules), from 0.
///
/// ```
/// # use fa_toolkit::{Budget, ChomskyType, Grammar};
/// let grammar: Grammar = "S -> aSb | ε".parse()?;
/// assert_eq!(grammar.chomsky_type(), ChomskyType::ContextFree);
/// assert_eq!(grammar.members(3, &mut Budget::default())?, ["", "ab", "aabb"]);
/// # Ok::<(), fa_toolkit::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Grammar {
    names: Names,
    start: NonterminalId,
    rules: Vec<Rule>,
}

impl Grammar {
    /// A grammar with a start symbol and no rules.
    pub fn new(start_name: &str) -> Self {
        let mut grammar = Self::without_symbols();
        grammar.nonterminal(start_name);
        grammar
    }

    /// The first nonterminal to be added is the start.
    pub(super) fn without_symbols() -> Self {
        Self { names: Names::default(), start: NonterminalId::new(0), rules: Vec::new() }
    }

    /// The nonterminal with this name, which is added if it is new.
    pub fn nonterminal(&mut self, name: &str) -> NonterminalId {
        NonterminalId::new(self.names.intern(name))
    }

    pub(super) fn fresh_nonterminal(&mut self, name: &str) -> NonterminalId {
        NonterminalId::new(self.names.fresh(name))
    }

    /// The name of a nonterminal. No two share one.
    pub fn name(&self, nonterminal: NonterminalId) -> &str {
        self.names.get(nonterminal.index())
    }

    /// Every nonterminal, in the order in which they were added.
    pub fn nonterminals(&self) -> impl ExactSizeIterator<Item = NonterminalId> + Clone + use<> {
        NonterminalId::all(self.names.len())
    }

    /// The start symbol.
    pub fn start(&self) -> NonterminalId {
        self.start
    }

    /// The grammar without the letters outside `alphabet`, and without the rules that need one.
    pub fn with_alphabet(&self, alphabet: &CharSet) -> Self {
        let cut = |symbol: &Symbol| match symbol {
            Symbol::Terminal(letters) => Some(letters.intersection(alphabet))
                .filter(|it| !it.is_empty())
                .map(Symbol::Terminal),
            nonterminal => Some(nonterminal.clone()),
        };
        let side = |symbols: &[Symbol]| {
            Some(symbols.iter().filter_map_vec(cut)).filter(|kept| kept.len() == symbols.len())
        };
        let rule = |rule: &Rule| Some(Rule { left: side(&rule.left)?, right: side(&rule.right)? });
        let rules = self.rules.iter().filter_map_vec(rule);
        Self { names: self.names.clone(), start: self.start, rules }
    }

    /// Makes `nonterminal` the start symbol.
    pub fn set_start(&mut self, nonterminal: NonterminalId) {
        assert!(nonterminal.index() < self.names.len(), "the grammar has no such nonterminal");
        self.start = nonterminal;
    }

    fn terminal_sets(&self) -> SetNumbers<'_> {
        let mut sets = SetNumbers::default();
        for rule in &self.rules {
            for side in [&rule.left, &rule.right] {
                side.iter().filter_map(Symbol::terminal).for_each(|set| _ = sets.number(set));
            }
        }
        sets
    }

    /// Every letter in its rules.
    pub fn terminals(&self) -> CharSet {
        self.terminal_sets().union()
    }

    /// The nonterminals that are in some right side and in no left side: often typing mistakes.
    pub fn undefined(&self) -> Vec<NonterminalId> {
        let mut is_undefined = vec![false; self.names.len()];
        let mut mark = |symbols: &[Symbol], value| {
            for id in symbols.iter().filter_map(Symbol::nonterminal) {
                is_undefined[id.index()] = value;
            }
        };
        self.rules.iter().for_each(|rule| mark(&rule.right, true));
        self.rules.iter().for_each(|rule| mark(&rule.left, false));
        self.nonterminals().filter_map_vec(|id| is_undefined[id.index()].then_some(id))
    }

    /// Adds `left → right`.
    ///
    /// # Errors
    ///
    /// [`Error::InvalidRule`] if `left` has no nonterminal or has a terminal of several letters, or
    /// if a terminal has none.
    pub fn add_rule(&mut self, left: Vec<Symbol>, right: Vec<Symbol>) -> Result<()> {
        let is_valid = left.iter().any(|symbol| symbol.nonterminal().is_some())
            && left.iter().filter_map(Symbol::terminal).all(|letters| letters.len() == 1)
            && !right.iter().filter_map(Symbol::terminal).any(CharSet::is_empty);
        is_valid.then(|| self.rules.push(Rule { left, right })).ok_or(Error::InvalidRule)
    }

    pub(super) fn add_production(&mut self, left: NonterminalId, right: Vec<Symbol>) {
        self.rules.push(Rule { left: vec![Symbol::Nonterminal(left)], right });
    }

    /// Every rule, in the order in which they were added.
    pub fn rules(&self) -> &[Rule] {
        &self.rules
    }

    /// The rules of a context-free grammar.
    pub(super) fn productions(&self) -> Result<Vec<(NonterminalId, &[Symbol])>> {
        try_map(self.rules.iter().enumerate(), |(number, rule)| match rule.left[..] {
            [Symbol::Nonterminal(left)] => Ok((left, &rule.right[..])),
            _ => Err(Error::NotContextFree { rule: self.show_rule(number) }),
        })
    }

    /// The grammar of the reversed strings.
    pub(super) fn mirrored(&self) -> Self {
        let mut mirror = self.clone();
        for rule in &mut mirror.rules {
            rule.left.reverse();
            rule.right.reverse();
        }
        mirror
    }

    /// Whether every left side is one nonterminal.
    pub fn is_context_free(&self) -> bool {
        self.rules.iter().all(|rule| rule.left.len() == 1)
    }

    /// Whether it is context-free, and a nonterminal is only ever last in a right side.
    pub fn is_right_linear(&self) -> bool {
        let fits = |rule: &Rule| rule.right.iter().rev().skip(1).all(|it| it.terminal().is_some());
        self.is_context_free() && self.rules.iter().all(fits)
    }

    /// Whether it is context-free, and a nonterminal is only ever first in a right side.
    pub fn is_left_linear(&self) -> bool {
        let fits = |rule: &Rule| rule.right.iter().skip(1).all(|it| it.terminal().is_some());
        self.is_context_free() && self.rules.iter().all(fits)
    }

    /// Whether it is context-free, and no right side has more than one nonterminal.
    pub fn is_linear(&self) -> bool {
        let fits = |rule: &Rule| rule.right.iter().filter_map(Symbol::nonterminal).count() <= 1;
        self.is_context_free() && self.rules.iter().all(fits)
    }

    /// See [`ChomskyType::ContextSensitive`].
    fn never_shortens(&self) -> bool {
        let start = Symbol::Nonterminal(self.start);
        let start_recurs = self.rules.iter().any(|rule| rule.right.contains(&start));
        let is_exempt = |rule: &Rule| !start_recurs && rule.left == std::slice::from_ref(&start);
        self.rules.iter().all(|rule| rule.left.len() <= rule.right.len() || is_exempt(rule))
    }

    /// The most restricted class that its rules fit.
    pub fn chomsky_type(&self) -> ChomskyType {
        if self.is_right_linear() || self.is_left_linear() {
            ChomskyType::Regular
        } else if self.is_context_free() {
            ChomskyType::ContextFree
        } else if self.never_shortens() {
            ChomskyType::ContextSensitive
        } else {
            ChomskyType::Unrestricted
        }
    }
}
