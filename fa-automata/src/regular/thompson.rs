//! Thompson's construction: a regex becomes an ε-NFA, in time linear in the regex with its counts
//! written out.
//!
//! Each piece is built from its end backwards. The recursion follows the regex's nesting, which
//! regex-syntax limits.

use super::{
    Dfa, Input, Look, Nfa, NfaStateId, PatternId, Preference, Symbol, SymbolSet, TagId, Unit,
    language,
};
use crate::budget::{Budget, OverBudget};
use crate::collections::{CollectVec, Numbers};
use regex_syntax::hir::{Class, ClassUnicode, Hir, HirKind, Repetition};
use regex_syntax::utf8::Utf8Sequences;

/// What a state and its edges are charged: about the words they take.
pub const NFA_STATE_COST: usize = 16;

/// The automaton of one regex, with one entry.
pub fn thompson(
    hir: &Hir,
    unit: Unit,
    preference: Preference,
    budget: &mut Budget,
) -> Result<Nfa, OverBudget> {
    let mut nfa = Nfa::new(unit.alphabet());
    let start =
        Thompson::new(&mut nfa, unit, budget).pattern(hir, PatternId::new(0), preference)?;
    nfa.add_entry(start);
    Ok(nfa)
}

/// Whether a regex has a lazy quantifier.
pub fn is_lazy(hir: &Hir) -> bool {
    let lazy_here = matches!(hir.kind(), HirKind::Repetition(Repetition { greedy: false, .. }));
    lazy_here || hir.kind().subs().iter().any(is_lazy)
}

/// Adds regexes to an automaton.
///
/// Over [`Unit::Char`] a regex must match only UTF-8, and no regex may have a Unicode word
/// boundary: such parts match nothing. Readers of patterns refuse both.
pub struct Thompson<'a> {
    nfa: &'a mut Nfa,
    unit: Unit,
    budget: &'a mut Budget,
    /// The encodings of each Unicode class seen, as a minimal automaton over bytes.
    encodings: Vec<(SymbolSet, Dfa<bool>)>,
    /// The position of each set in `encodings`.
    encoded: Numbers,
    /// The tags at the start and the end of a named group, if it gets any.
    pub tags: &'a dyn Fn(&str) -> Option<[TagId; 2]>,
}

impl<'a> Thompson<'a> {
    /// Prepares to add to `nfa`.
    pub fn new(nfa: &'a mut Nfa, unit: Unit, budget: &'a mut Budget) -> Self {
        Self {
            nfa,
            unit,
            budget,
            encodings: Vec::new(),
            encoded: Numbers::default(),
            tags: &|_| None,
        }
    }

    /// How many states the automaton has so far.
    pub fn state_count(&self) -> usize {
        self.nfa.len()
    }

    /// Adds `hir` as `pattern`, and returns the state where it starts.
    pub fn pattern(
        &mut self,
        hir: &Hir,
        pattern: PatternId,
        preference: Preference,
    ) -> Result<NfaStateId, OverBudget> {
        let end = self.state()?;
        self.nfa.accept(end, pattern);
        let start = self.before(hir, end)?;
        if preference == Preference::First {
            for state in &mut self.nfa.states[end.index()..] {
                state.ranked_in = Some(pattern);
            }
        }
        Ok(start)
    }

    /// Adds states that read `hir` and go on to `next`, and returns the first.
    pub fn before(&mut self, hir: &Hir, next: NfaStateId) -> Result<NfaStateId, OverBudget> {
        self.budget.spend(1)?;
        match hir.kind() {
            HirKind::Empty => Ok(next),
            HirKind::Literal(literal) => {
                let mut symbols: Vec<Symbol> = match (self.unit, std::str::from_utf8(&literal.0)) {
                    (Unit::Byte, _) => literal.0.iter().map_vec(|&byte| byte.into()),
                    (Unit::Char, Ok(text)) => text.chars().map_vec(Symbol::from),
                    (Unit::Char, Err(_)) => return self.state(),
                };
                let mut start = next;
                while let Some(symbol) = symbols.pop() {
                    start = self.read(SymbolSet::single(symbol), start)?;
                }
                Ok(start)
            }
            HirKind::Class(Class::Unicode(class)) => self.characters(class, next),
            HirKind::Class(Class::Bytes(class)) => {
                let mut set = SymbolSet::default();
                for range in class.ranges() {
                    set.push(range.start() as Symbol, range.end() as Symbol);
                }
                self.read(set, next)
            }
            HirKind::Look(look) => {
                let state = self.state()?;
                if let Some(look) = Look::new(*look) {
                    self.nfa.add_edge(state, Input::Look(look), next);
                }
                Ok(state)
            }
            HirKind::Repetition(repetition) => self.repetition(repetition, next),
            HirKind::Capture(capture) => {
                let tags = capture.name.as_deref().and_then(self.tags);
                let Some([open, close]) = tags else { return self.before(&capture.sub, next) };
                let close = self.tag(close, next)?;
                let body = self.before(&capture.sub, close)?;
                self.tag(open, body)
            }
            HirKind::Concat(parts) => {
                let mut start = next;
                for part in parts.iter().rev() {
                    start = self.before(part, start)?;
                }
                Ok(start)
            }
            HirKind::Alternation(choices) => {
                let fork = self.state()?;
                for choice in choices {
                    let start = self.before(choice, next)?;
                    self.nfa.add_edge(fork, Input::Empty, start);
                }
                Ok(fork)
            }
        }
    }

    fn repetition(
        &mut self,
        repetition: &Repetition,
        next: NfaStateId,
    ) -> Result<NfaStateId, OverBudget> {
        let Repetition { min, max, sub, .. } = repetition;
        let mut start = next;
        let mut required = *min;
        if let Some(max) = max {
            for _ in *min..*max {
                let body = self.before(sub, start)?;
                start = self.state()?;
                self.choose(start, repetition, body, next);
            }
        } else {
            let again = self.state()?;
            let body = self.before(sub, again)?;
            self.choose(again, repetition, body, next);
            if required > 0 {
                required -= 1;
                start = body;
            } else if matches!(sub.properties().minimum_len(), Some(1..)) {
                start = again;
            } else {
                // As `(x+)?`, so that an empty pass through `x` still ranks above a longer one.
                start = self.state()?;
                self.choose(start, repetition, body, next);
            }
        }
        for _ in 0..required {
            start = self.before(sub, start)?;
        }
        Ok(start)
    }

    fn choose(
        &mut self,
        fork: NfaStateId,
        repetition: &Repetition,
        body: NfaStateId,
        out: NfaStateId,
    ) {
        for &to in &if repetition.greedy { [body, out] } else { [out, body] } {
            self.nfa.add_edge(fork, Input::Empty, to);
        }
    }

    fn characters(
        &mut self,
        class: &ClassUnicode,
        next: NfaStateId,
    ) -> Result<NfaStateId, OverBudget> {
        let mut set = SymbolSet::default();
        for range in class.ranges() {
            set.push(range.start() as Symbol, range.end() as Symbol);
        }
        if self.unit == Unit::Char || class.is_ascii() {
            return self.read(set, next);
        }
        let (hash, is_same) = (set.digest(), |number: usize| self.encodings[number].0 == set);
        if let Some(number) = self.encoded.find(hash, &is_same) {
            return self.nfa.embed(&self.encodings[number].1, next, self.budget);
        }
        let dfa = encodings(class, self.budget)?;
        let start = self.nfa.embed(&dfa, next, self.budget);
        self.encoded.number(hash, &is_same);
        self.encodings.push((set, dfa));
        start
    }

    fn read(&mut self, set: SymbolSet, next: NfaStateId) -> Result<NfaStateId, OverBudget> {
        self.budget.spend(set.ranges().len())?;
        let state = self.state()?;
        let input = self.nfa.symbols(set);
        self.nfa.add_edge(state, input, next);
        Ok(state)
    }

    fn tag(&mut self, tag: TagId, next: NfaStateId) -> Result<NfaStateId, OverBudget> {
        let state = self.state()?;
        self.nfa.states[state.index()].tag = Some(tag);
        self.nfa.add_edge(state, Input::Empty, next);
        Ok(state)
    }

    fn state(&mut self) -> Result<NfaStateId, OverBudget> {
        self.budget.spend(NFA_STATE_COST)?;
        Ok(self.nfa.add_state())
    }
}

/// The UTF-8 encodings of a class's characters, as a language over bytes.
fn encodings(class: &ClassUnicode, budget: &mut Budget) -> Result<Dfa<bool>, OverBudget> {
    let mut nfa = Nfa::new(Unit::Byte.alphabet());
    let (start, end) = (nfa.add_state(), nfa.add_state());
    nfa.add_entry(start);
    nfa.accept(end, PatternId::new(0));
    let mut builder = Thompson::new(&mut nfa, Unit::Byte, budget);
    for characters in class.ranges() {
        for sequence in Utf8Sequences::new(characters.start(), characters.end()) {
            let mut first = end;
            for range in sequence.as_slice().iter().rev() {
                first =
                    builder.read(SymbolSet::range(range.start.into(), range.end.into()), first)?;
            }
            builder.nfa.add_edge(start, Input::Empty, first);
        }
    }
    language(&nfa, budget)
}
