//! Writes nonterminals out where they are used (inlining), on request or to remove conflicts.
//!
//! An LR parser must end an option or a group before it goes on, with one terminal of look-ahead.
//! Written out, the choice is put off to the end of the alternative. Writing out every use takes
//! exponential space, so each round builds the automaton and writes out only the uses at which a
//! conflict is found. If writing out all would leave no conflict, the rounds leave none either.

use crate::budget::{Budget, OverBudget};
use crate::collections::{CollectVec, Interner, Sort};
use crate::grammar::{
    Applied, Grammar, NonterminalId, Origin, Precedence, Production, ProductionId, Resolution,
    Role, Symbol, WrittenGrammar,
};
use crate::lr::{Action, Automaton, Conflict, Lookback};

/// Conflicts make no more productions of one that has become this many.
const MOST_COPIES: usize = 512;
/// How many symbols of one production a round writes out.
const MOST_SYMBOLS_A_ROUND: usize = 3;
/// What one applied production is charged, in steps.
const APPLIED_STEPS: usize = 64;

/// When a nonterminal is written out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Inline {
    /// Nowhere.
    Never,
    /// Where that may remove a conflict.
    AtConflicts,
    /// Everywhere.
    Always,
}

/// By production of the result: see [`WrittenGrammar::derivations`].
pub type Derivations = Vec<Vec<Applied>>;

/// How the rounds ended.
pub struct Rounds {
    /// The productions that they made.
    pub derivations: Derivations,
    /// The automaton of those, with no conflict settled by default.
    pub automaton: Automaton,
}

/// Writes out the nonterminals of one grammar.
pub struct Inliner<'a> {
    /// The grammar as written.
    pub grammar: &'a Grammar,
    /// By nonterminal. Those that may be written out must form no cycle.
    pub inline: Vec<Inline>,
    /// By production: how many of its first symbols cannot change its precedence.
    pub level_symbols: Vec<usize>,
}

impl Inline {
    /// That of a nonterminal for which nothing is asked: options and groups, but not repetition.
    pub fn by_default(grammar: &Grammar, id: NonterminalId) -> Self {
        let nonterminal = grammar.nonterminal(id);
        let is_plain = |&id: &ProductionId| {
            matches!(
                grammar.production(id).origin,
                Origin::Written | Origin::Absent | Origin::Present
            )
        };
        let is_helper =
            nonterminal.role == Role::Helper && nonterminal.productions.iter().all(is_plain);
        if is_helper { Self::AtConflicts } else { Self::Never }
    }
}

impl Inliner<'_> {
    /// The productions with only [`Inline::Always`] written out.
    ///
    /// # Errors
    ///
    /// Past the budget.
    pub fn requested(&self, budget: &mut Budget) -> Result<Derivations, OverBudget> {
        let mut all = Vec::new();
        for id in ProductionId::all(self.grammar.productions.len()) {
            self.complete(vec![vec![Applied::plain(self.grammar, id)]], &mut all, budget)?;
        }
        Ok(all)
    }

    /// Writes out more until no conflict is left that this could remove, or `is_enough` says so of
    /// an automaton, given whether it has a conflict that is sure to stay.
    ///
    /// # Errors
    ///
    /// Past the budget, unless a conflict is sure to stay anyway.
    pub fn rounds(
        &self,
        derivations: Derivations,
        starts: &[NonterminalId],
        is_enough: &dyn Fn(&Automaton, bool) -> bool,
        budget: &mut Budget,
    ) -> Result<Rounds, OverBudget> {
        let build = |derivations: Derivations, budget: &mut Budget| {
            let grammar = Grammar {
                resolution: Resolution::None,
                ..self.productions(self.grammar, &derivations)
            };
            let automaton = Automaton::for_parsing(&grammar, starts, budget)?;
            Ok((grammar, Rounds { derivations, automaton }))
        };
        let (mut grammar, mut last) = build(derivations, budget)?;
        loop {
            let (uses, is_hopeless) = self.contested_uses(&grammar, &last.automaton);
            if is_enough(&last.automaton, is_hopeless) {
                return Ok(last);
            }
            let next = match self.written_out(&last.derivations, uses, budget) {
                Ok(None) => return Ok(last),
                Ok(Some(derivations)) => build(derivations, budget),
                Err(over) => Err(over),
            };
            match next {
                Ok(next) => (grammar, last) = next,
                Err(_) if is_hopeless => return Ok(last),
                Err(over) => return Err(over),
            }
        }
    }

    /// `grammar` with these productions. It is the inliner's, or differs from that only in symbols
    /// that are never written out.
    pub fn apply(&self, grammar: &Grammar, derivations: &Derivations) -> Grammar {
        let is_plain = derivations.len() == grammar.productions.len()
            && derivations.iter().all(|it| it.len() == 1);
        if is_plain {
            return grammar.clone();
        }
        let written = WrittenGrammar { grammar: grammar.clone(), derivations: derivations.clone() };
        Grammar { written: Some(Box::new(written)), ..self.productions(grammar, derivations) }
    }

    fn productions(&self, written: &Grammar, derivations: &Derivations) -> Grammar {
        let mut grammar =
            Grammar { resolution: written.resolution, ..written.without_productions() };
        for derivation in derivations {
            let outermost = written.production(derivation[derivation.len() - 1].production);
            let mut items = Vec::new();
            for applied in derivation {
                let (production, mut at) = (written.production(applied.production), 0);
                for &width in &production.widths {
                    if !applied.inner.contains(&at) {
                        items.push((applied.bounds[at], &production.right[at..at + width]));
                    }
                    at += width;
                }
            }
            items.order_by_key(|item| item.0);
            grammar.push(Production {
                left: outermost.left,
                right: items.iter().flat_map(|item| item.1).copied().collect_vec(),
                precedence: self.precedence(derivation),
                origin: outermost.origin,
                widths: items.iter().map_vec(|item| item.1.len()),
                leaves: Vec::new(),
            });
        }
        grammar
    }

    /// That of the last part written out that has one, as if it had been written out by hand. A
    /// group in the middle does not take the place of a level that its alternative has.
    fn precedence(&self, derivation: &[Applied]) -> Option<Precedence> {
        let mut levels: Vec<Option<Precedence>> = Vec::new();
        for applied in derivation {
            let own = self.grammar.production(applied.production);
            let counts = |at: usize| {
                let is_rule = own.right[at]
                    .nonterminal()
                    .is_some_and(|id| self.grammar.nonterminal(id).role == Role::Rule);
                at >= self.level_symbols[applied.production.index()]
                    && (is_rule || own.precedence.is_none() || at + 1 == own.right.len())
            };
            let mut last = None;
            for &at in applied.inner.iter().rev() {
                if let Some(Some(level)) = levels.pop()
                    && last.is_none()
                    && counts(at)
                {
                    last = Some(level);
                }
            }
            levels.push(last.or(own.precedence));
        }
        levels[0]
    }

    fn may_inline(&self, symbol: Symbol) -> Option<NonterminalId> {
        symbol.nonterminal().filter(|id| self.inline[id.index()] != Inline::Never)
    }

    /// By production: the places to write out, each once. Also whether a conflict is sure to stay.
    fn contested_uses(&self, grammar: &Grammar, automaton: &Automaton) -> (Vec<Vec<usize>>, bool) {
        let mut uses = vec![Vec::new(); grammar.productions.len()];
        let mut add = |id: ProductionId, at: usize| {
            if !uses[id.index()].contains(&at) {
                uses[id.index()].push(at);
            }
        };
        let (mut reductions, mut lookback, mut is_hopeless) = (Interner::default(), None, false);
        for Conflict { state, terminal, actions } in automaton.conflicts() {
            let reads_on = matches!(actions[0], Action::Shift(_));
            let has_level = reads_on && grammar.terminals[terminal.index()].precedence.is_some();
            for &action in &actions {
                let Action::Reduce(id) = action else { continue };
                let Production { left, right, .. } = grammar.production(id);
                if self.inline[left.index()] == Inline::Never {
                    match self.operator(grammar, id) {
                        Some(at) if has_level => add(id, at),
                        _ => is_hopeless |= reads_on,
                    }
                } else if reductions.insert(&[state.index(), id.index()]) {
                    let lookback = lookback.get_or_insert_with(|| Lookback::new(automaton));
                    for &below in &lookback.below(state, right.len()) {
                        for item in automaton.state(below).items(grammar) {
                            if item.next(grammar) == Some(Symbol::Nonterminal(*left)) {
                                add(item.production, item.dot);
                            }
                        }
                    }
                }
            }
        }
        (uses, is_hopeless)
    }

    /// In a production with no precedence, the last place that would give it one if written out.
    fn operator(&self, grammar: &Grammar, id: ProductionId) -> Option<usize> {
        let production = Some(grammar.production(id)).filter(|it| it.precedence.is_none())?;
        let has_level = |id| {
            grammar
                .nonterminal(id)
                .productions
                .iter()
                .any(|&it| grammar.production(it).precedence.is_some())
        };
        production.right.iter().rposition(|&symbol| self.may_inline(symbol).is_some_and(has_level))
    }

    /// The productions with these uses written out, unless none can be.
    fn written_out(
        &self,
        derivations: &Derivations,
        mut uses: Vec<Vec<usize>>,
        budget: &mut Budget,
    ) -> Result<Option<Derivations>, OverBudget> {
        let written = |derivation: &[Applied]| derivation[derivation.len() - 1].production.index();
        let mut copies = vec![0; self.grammar.productions.len()];
        for derivation in derivations {
            copies[written(derivation)] += 1;
        }
        let (mut all, mut has_grown) = (Vec::new(), false);
        for (index, derivation) in derivations.iter().enumerate() {
            let places = &mut uses[index];
            places.order();
            let copies = &mut copies[written(derivation)];
            places.truncate(if *copies < MOST_COPIES { MOST_SYMBOLS_A_ROUND } else { 0 });
            has_grown |= !places.is_empty();
            // From the right, so that the other places stay where they are.
            let mut ways = vec![derivation.clone()];
            while let Some(at) = places.pop() {
                let mut more = Vec::new();
                for way in &ways {
                    more.append(&mut self.substituted(way, at, budget)?);
                }
                ways = more;
            }
            *copies = *copies + ways.len() - 1;
            self.complete(ways, &mut all, budget)?;
        }
        Ok(if has_grown { Some(all) } else { None })
    }

    /// Adds each way of writing out all of [`Inline::Always`] in each of these productions.
    fn complete(
        &self,
        mut pending: Derivations,
        all: &mut Derivations,
        budget: &mut Budget,
    ) -> Result<(), OverBudget> {
        pending.reverse();
        while let Some(derivation) = pending.pop() {
            match self.first_requested(&derivation) {
                Some(at) => {
                    let mut ways = self.substituted(&derivation, at, budget)?;
                    ways.reverse();
                    pending.append(&mut ways);
                }
                None => all.push(derivation),
            }
        }
        Ok(())
    }

    /// The first symbol of a production that is [`Inline::Always`].
    fn first_requested(&self, derivation: &[Applied]) -> Option<usize> {
        let mut first = None;
        for Applied { production, bounds, inner } in derivation {
            for (at, symbol) in self.grammar.production(*production).right.iter().enumerate() {
                if let Symbol::Nonterminal(id) = symbol
                    && self.inline[id.index()] == Inline::Always
                    && !inner.contains(&at)
                {
                    first = Some(bounds[at].min(first.unwrap_or(usize::MAX)));
                }
            }
        }
        first
    }

    /// A copy of a production for each production of its symbol `at`.
    fn substituted(
        &self,
        derivation: &[Applied],
        at: usize,
        budget: &mut Budget,
    ) -> Result<Derivations, OverBudget> {
        let (owner, place) = Applied::owner(derivation, at);
        let symbol = self.grammar.production(derivation[owner].production).right[place];
        let left = symbol.nonterminal().expect("only a nonterminal is written out");
        let productions = &self.grammar.nonterminal(left).productions;
        budget.spend(APPLIED_STEPS * (derivation.len() + 1) * productions.len())?;
        let copy = |&id: &ProductionId| {
            let (mut copy, mut new) = (derivation.to_vec(), Applied::plain(self.grammar, id));
            copy[owner].inner.push(place);
            copy[owner].inner.order();
            let before = copy.iter().position(|it| it.symbols().end > at).unwrap_or(copy.len());
            for applied in &mut copy {
                for bound in &mut applied.bounds {
                    if *bound > at {
                        *bound = *bound + new.symbols().end - 1;
                    }
                }
            }
            new.bounds.iter_mut().for_each(|bound| *bound += at);
            copy.insert(before, new);
            copy
        };
        Ok(productions.iter().map_vec(copy))
    }
}
