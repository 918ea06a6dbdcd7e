//! A plain context-free grammar: the value that every algorithm in this folder takes or gives.

use crate::collections::{CollectVec, Sort};
use crate::index::index_type;
use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

index_type! {
    /// A token, or over characters a class of characters that the grammar never tells apart.
    pub struct TerminalId;
}
index_type! {
    /// A nonterminal.
    pub struct NonterminalId;
}
index_type! {
    /// One alternative of one nonterminal.
    pub struct ProductionId;
}

/// One place in the right side of a production.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    /// Reads this terminal.
    Terminal(TerminalId),
    /// Reads whatever this nonterminal derives.
    Nonterminal(NonterminalId),
}

impl Symbol {
    /// The nonterminal, if it is one.
    #[inline(always)]
    pub fn nonterminal(self) -> Option<NonterminalId> {
        match self {
            Self::Nonterminal(nonterminal) => Some(nonterminal),
            Self::Terminal(_) => None,
        }
    }

    /// Whether it is one of the nonterminals that are marked.
    #[inline(always)]
    pub(crate) fn is_among(self, marked: &[bool]) -> bool {
        matches!(self, Self::Nonterminal(id) if marked[id.index()])
    }
}

/// How operators of one level group.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Associativity {
    /// `a - b - c` is `(a - b) - c`.
    Left,
    /// `a ^ b ^ c` is `a ^ (b ^ c)`.
    Right,
    /// `a < b < c` is no sentence.
    None,
}

/// How tightly a terminal or production binds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Precedence {
    /// A higher level binds tighter.
    pub level: u32,
    /// What decides between equal levels.
    pub associativity: Associativity,
}

/// A terminal's description.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Terminal {
    /// How it is printed.
    pub name: String,
    /// Its precedence as a look-ahead.
    pub precedence: Option<Precedence>,
}

/// Why a nonterminal exists, which decides how a tree shows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    /// The user wrote it: a node of the tree.
    Rule,
    /// A group, an option or a repetition: its children go to its parent.
    Helper,
    /// Part of a `regex(..)` over characters: all that it derives is one leaf.
    Pattern,
    /// Any one of several terminals, each in a production of its own. LR tables shift the
    /// terminal in its place and never reduce these productions, so overlapping sets cause no
    /// conflict.
    Set,
}

/// A nonterminal's description.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Nonterminal {
    /// How it is printed.
    pub name: String,
    /// Why it exists.
    pub role: Role,
    /// Its productions, in order.
    pub productions: Vec<ProductionId>,
}

/// What a production stands for in the grammar as it was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Origin {
    /// An alternative of a rule or group.
    Written,
    /// `x? → ε`; `x*` is `(x+)?`.
    Absent,
    /// `x? → x`.
    Present,
    /// `x+ → x`.
    First,
    /// `x+ → x+ x`, or `x+ → x+ separator x`.
    Next,
    /// Part of a counted repetition, a pattern or a set.
    Internal,
}

/// `left → right`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Production {
    /// The nonterminal that it rewrites.
    pub left: NonterminalId,
    /// What it rewrites it to.
    pub right: Vec<Symbol>,
    /// Its precedence as a reduction.
    pub precedence: Option<Precedence>,
    /// What it stands for.
    pub origin: Origin,
    /// How many symbols of `right` each written item became. Only a literal over characters takes
    /// other than one.
    pub widths: Vec<usize>,
    /// By written item: the number of the leaf that it is, which over characters its symbols do not
    /// tell. It is empty if the production was not lowered from a rule.
    pub leaves: Vec<Option<u32>>,
}

/// What becomes of the conflicts that precedence leaves in an LR automaton.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Resolution {
    /// They stay.
    #[default]
    None,
    /// A shift wins, else the earlier production. They stay only if the parser could then go on
    /// reducing for ever.
    Yacc,
}

/// Terminals, nonterminals, productions and a start symbol.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Grammar {
    /// By [`TerminalId`].
    pub terminals: Vec<Terminal>,
    /// By [`NonterminalId`].
    pub nonterminals: Vec<Nonterminal>,
    /// By [`ProductionId`]. Add to it with [`Grammar::add_production`].
    pub productions: Vec<Production>,
    /// The start symbol: at first, the first nonterminal.
    pub start: NonterminalId,
    /// What becomes of the conflicts that precedence leaves.
    pub resolution: Resolution,
    /// What it was made from, if any nonterminal has been [written out](crate::inline).
    pub written: Option<Box<WrittenGrammar>>,
}

/// A grammar before any of its nonterminals was written out. It has the same symbols as after.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WrittenGrammar {
    /// Its productions.
    pub grammar: Grammar,
    /// By production of the result: the written ones that it is made of, in the order in which a
    /// parser of those would reduce them. So the last is the outermost.
    pub derivations: Vec<Vec<Applied>>,
}

/// A written production, as a part of one that is written out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Applied {
    /// The written production.
    pub production: ProductionId,
    /// Its symbol `i` has become the symbols `bounds[i]..bounds[i + 1]`.
    pub bounds: Vec<usize>,
    /// Those of its symbols that are written out, in order.
    pub inner: Vec<usize>,
}

impl Applied {
    /// A production in which nothing is written out.
    pub fn plain(grammar: &Grammar, production: ProductionId) -> Self {
        let bounds = (0..grammar.production(production).right.len() + 1).collect_vec();
        Self { production, bounds, inner: Vec::new() }
    }

    /// The symbols that it has become.
    pub fn symbols(&self) -> Range<usize> {
        self.bounds[0]..self.bounds[self.bounds.len() - 1]
    }

    /// Which production of a derivation has the result's symbol `at` as its own, and as which.
    ///
    /// # Panics
    ///
    /// If there is no such symbol.
    pub fn owner(derivation: &[Self], at: usize) -> (usize, usize) {
        let place = |it: &Self| it.bounds.windows(2).position(|bounds| bounds == [at, at + 1]);
        let mut places = derivation.iter().map(place).enumerate();
        places.find_map(|(owner, place)| Some((owner, place?))).expect("a symbol of the production")
    }
}

impl Grammar {
    /// Adds a terminal with no precedence.
    pub fn add_terminal(&mut self, name: impl Into<String>) -> TerminalId {
        self.terminals.push(Terminal { name: name.into(), precedence: None });
        TerminalId::new(self.terminals.len() - 1)
    }

    /// Adds a nonterminal with no productions.
    pub fn add_nonterminal(&mut self, name: impl Into<String>, role: Role) -> NonterminalId {
        self.nonterminals.push(Nonterminal { name: name.into(), role, productions: Vec::new() });
        NonterminalId::new(self.nonterminals.len() - 1)
    }

    /// Adds `left → right` as a written alternative with no precedence.
    pub fn add_production(&mut self, left: NonterminalId, right: Vec<Symbol>) -> ProductionId {
        let (widths, origin, leaves) = (vec![1; right.len()], Origin::Written, Vec::new());
        self.push(Production { left, right, precedence: None, origin, widths, leaves })
    }

    /// Adds a production.
    pub fn push(&mut self, production: Production) -> ProductionId {
        let id = ProductionId::new(self.productions.len());
        self.nonterminals[production.left.index()].productions.push(id);
        self.productions.push(production);
        id
    }

    /// The same symbols under the same ids, and no productions.
    pub fn without_productions(&self) -> Self {
        let mut bare =
            Self { terminals: self.terminals.clone(), start: self.start, ..Self::default() };
        for nonterminal in &self.nonterminals {
            bare.add_nonterminal(nonterminal.name.clone(), nonterminal.role);
        }
        bare
    }

    /// The grammar before anything was written out.
    pub fn as_written(&self) -> &Self {
        self.written.as_ref().map_or(self, |it| &it.grammar)
    }

    /// The productions of [`Grammar::as_written`] that a production is made of.
    pub fn derivation(&self, id: ProductionId) -> Cow<'_, [Applied]> {
        match &self.written {
            Some(written) => Cow::Borrowed(&written.derivations[id.index()]),
            None => Cow::Owned(vec![Applied::plain(self, id)]),
        }
    }

    /// The production of [`Grammar::as_written`] that a production is a copy of.
    pub fn outermost(&self, id: ProductionId) -> ProductionId {
        let last = self.written.as_ref().and_then(|it| it.derivations[id.index()].last());
        last.map_or(id, |it| it.production)
    }

    /// Whether an LR automaton may allow fewer parses than the productions do.
    pub fn may_remove_parses(&self) -> bool {
        self.resolution != Resolution::None
            || self.terminals.iter().any(|it| it.precedence.is_some())
    }

    /// The id that stands for the end of the input in look-ahead sets: one past the last terminal.
    #[inline(always)]
    pub fn end(&self) -> TerminalId {
        TerminalId::new(self.terminals.len())
    }

    /// A nonterminal's description.
    #[inline(always)]
    pub fn nonterminal(&self, id: NonterminalId) -> &Nonterminal {
        &self.nonterminals[id.index()]
    }

    /// A production.
    #[inline(always)]
    pub fn production(&self, id: ProductionId) -> &Production {
        &self.productions[id.index()]
    }

    /// The right sides of a nonterminal's productions.
    pub fn alternatives(&self, id: NonterminalId) -> impl Iterator<Item = &[Symbol]> + Clone {
        self.nonterminal(id).productions.iter().map(|&id| &self.production(id).right[..])
    }

    /// The terminals that LR tables shift for this symbol: itself, or the members of a
    /// [`Role::Set`]. There are none for any other nonterminal.
    pub fn shifted(&self, symbol: Symbol) -> Vec<TerminalId> {
        match symbol {
            Symbol::Terminal(terminal) => vec![terminal],
            Symbol::Nonterminal(id) if self.nonterminal(id).role == Role::Set => {
                self.alternatives(id).flat_map(|right| self.shifted(right[0])).collect_vec()
            }
            Symbol::Nonterminal(_) => Vec::new(),
        }
    }

    /// A symbol's place among all: the terminals, then the nonterminals.
    pub(crate) fn number(&self, symbol: Symbol) -> usize {
        match symbol {
            Symbol::Terminal(id) => id.index(),
            Symbol::Nonterminal(id) => self.terminals.len() + id.index(),
        }
    }

    /// The [`Grammar::number`] of each symbol.
    pub(crate) fn numbers(&self, symbols: &[Symbol]) -> Vec<usize> {
        symbols.iter().map_vec(|&symbol| self.number(symbol))
    }

    /// The symbol that has a [`Grammar::number`].
    pub(crate) fn symbol(&self, number: usize) -> Symbol {
        match number.checked_sub(self.terminals.len()) {
            Some(index) => Symbol::Nonterminal(NonterminalId::new(index)),
            None => Symbol::Terminal(TerminalId::new(number)),
        }
    }

    /// How a symbol is printed; [`Grammar::end`] is `$`.
    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Terminal(id) => self.terminals.get(id.index()).map_or("$", |it| &it.name),
            Symbol::Nonterminal(id) => &self.nonterminal(id).name,
        }
    }

    /// Symbols with spaces between, or `ε`.
    pub fn show(&self, symbols: &[Symbol]) -> String {
        if symbols.is_empty() {
            return "ε".to_owned();
        }
        symbols.iter().map_vec(|&symbol| self.name(symbol)).join(" ")
    }
}

/// A line for each nonterminal that has productions, the start symbol first.
impl fmt::Display for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut order = NonterminalId::all(self.nonterminals.len()).collect_vec();
        order.order_by_key(|&id| id != self.start);
        for id in order {
            let sides = self.alternatives(id).map_vec(|right| self.show(right));
            if !sides.is_empty() {
                writeln!(f, "{} → {}", self.nonterminal(id).name, sides.join(" | "))?;
            }
        }
        Ok(())
    }
}
