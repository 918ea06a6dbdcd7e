//! From a combination of languages to one minimal DFA.
//!
//! A language is a set of whole strings: an anchor in one of its regexes sees the ends of the
//! string, and no further. A search is different, because there anchors see the text around the
//! match. So a language with anchors has a second automaton, for matches *in text*.

use super::term::Term;
use crate::budget::{Budget, OverBudget};
use crate::regular::{
    Dfa, Neighbors, Nfa, PatternId, Preference, Unit, language, minimize, product_in_text,
    regex_in_text, thompson,
};
use crate::tagged::Scope;
use proc_macro2::Span;
use regex_syntax::hir::Hir;
use std::rc::Rc;

/// A minimal DFA whose states say before which neighbors they accept: all or none, without anchors.
pub type Automaton = Dfa<Neighbors>;

/// A leaf whose meaning is known.
pub enum Operand {
    /// A regex, and where it was written.
    Regex(Hir, Span),
    /// A language that has been built already.
    Built(Rc<Language>),
}

/// A language that has been built.
pub struct Language {
    /// Its whole strings.
    pub whole: Automaton,
    /// Its matches in text, or the anchor that leaves them undefined. `None` if they are the same
    /// strings, or if no search needs them.
    in_text: Option<Result<Automaton, Span>>,
    /// Its first regex that has an anchor or a word boundary.
    anchored: Option<Span>,
    /// The regex that is its whole definition, if one is.
    regex: Option<Hir>,
}

/// Why a language has no automaton for matches in text.
pub enum Obstacle {
    /// It would be too large.
    OverBudget(OverBudget),
    /// This regex has an anchor, and is part of a concatenation.
    AnchorInSequence(Span),
}

impl From<OverBudget> for Obstacle {
    fn from(over: OverBudget) -> Self {
        Self::OverBudget(over)
    }
}

/// What a language is built for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// Whole strings alone.
    Whole,
    /// Also a search, for it or for a language that it is part of.
    Search,
}

/// The first regex of a combination that has an anchor or a word boundary.
fn anchored(term: &Term<Operand>) -> Option<Span> {
    match term {
        Term::Leaf(Operand::Regex(hir, span)) if !hir.properties().look_set().is_empty() => {
            Some(*span)
        }
        Term::Leaf(Operand::Built(language)) => language.anchored,
        _ => term.parts().iter().find_map(anchored),
    }
}

/// Builds automata over one alphabet, from one budget.
pub struct Evaluator {
    /// The alphabet.
    pub unit: Unit,
    /// What is left to spend.
    pub budget: Budget,
}

impl Evaluator {
    /// The language of a combination.
    pub fn language(
        &mut self,
        term: Term<Operand>,
        purpose: Purpose,
    ) -> Result<Rc<Language>, OverBudget> {
        if let Term::Leaf(Operand::Built(language)) = term {
            return Ok(language);
        }
        let whole = self.whole(&term)?;
        let (anchored, mut in_text) = (anchored(&term), None);
        if anchored.is_some() && purpose == Purpose::Search {
            in_text = Some(match self.in_text(&term) {
                Ok(automaton) => Ok(automaton),
                Err(Obstacle::AnchorInSequence(span)) => Err(span),
                Err(Obstacle::OverBudget(over)) => return Err(over),
            });
        }
        let regex = if let Term::Leaf(Operand::Regex(hir, _)) = term { Some(hir) } else { None };
        Ok(Rc::new(Language { whole, in_text, anchored, regex }))
    }

    /// The automaton whose longest match from a position is the one that a search reports there:
    /// for a single regex the match that the regex crate prefers, and otherwise simply the longest.
    pub fn searched(&mut self, language: &Language) -> Result<Automaton, Obstacle> {
        match &language.regex {
            Some(hir) => Ok(regex_in_text(hir, self.unit, Preference::First, &mut self.budget)?),
            None => language.in_text(),
        }
    }

    /// The automaton of a combination, whose anchors see what `scope` says.
    pub fn in_scope(&mut self, term: &Term<Operand>, scope: Scope) -> Result<Automaton, Obstacle> {
        match scope {
            Scope::Whole => Ok(self.whole(term)?),
            Scope::InText => self.in_text(term),
        }
    }

    fn whole(&mut self, term: &Term<Operand>) -> Result<Automaton, OverBudget> {
        match term {
            Term::Leaf(Operand::Built(language)) => Ok(language.whole.clone()),
            Term::Leaf(Operand::Regex(hir, _)) => {
                let nfa = thompson(hir, self.unit, Preference::All, &mut self.budget)?;
                Ok(plain(language(&nfa, &mut self.budget)?))
            }
            Term::Union(terms) => self.join(terms, Self::whole, |a, b| a || b),
            Term::Intersection(terms) => self.join(terms, Self::whole, |a, b| a && b),
            Term::Complement(term) => Ok(complement(self.whole(term)?)),
            Term::Sequence(terms) => self.sequence(terms),
        }
    }

    fn in_text(&mut self, term: &Term<Operand>) -> Result<Automaton, Obstacle> {
        match term {
            Term::Leaf(Operand::Built(language)) => language.in_text(),
            Term::Leaf(Operand::Regex(hir, _)) => {
                Ok(regex_in_text(hir, self.unit, Preference::All, &mut self.budget)?)
            }
            Term::Union(terms) => self.join(terms, Self::in_text, |a, b| a || b),
            Term::Intersection(terms) => self.join(terms, Self::in_text, |a, b| a && b),
            Term::Complement(term) => Ok(complement(self.in_text(term)?)),
            Term::Sequence(terms) => match anchored(term) {
                Some(anchor) => Err(Obstacle::AnchorInSequence(anchor)),
                None => Ok(self.sequence(terms)?),
            },
        }
    }

    /// Joins by halves, so that a long list takes n log n time and not n squared.
    fn join<E: From<OverBudget>>(
        &mut self,
        terms: &[Term<Operand>],
        build: fn(&mut Self, &Term<Operand>) -> Result<Automaton, E>,
        accepts: fn(bool, bool) -> bool,
    ) -> Result<Automaton, E> {
        if let [term] = terms {
            return build(self, term);
        }
        let (left, right) = terms.split_at(terms.len() / 2);
        let (left, right) = (self.join(left, build, accepts)?, self.join(right, build, accepts)?);
        let label = |a: &Neighbors, b: &Neighbors| {
            Neighbors::those(|next| accepts(a.contains(next), b.contains(next)))
        };
        Ok(minimize(&product_in_text(&left, &right, label, &mut self.budget)?).merge_classes())
    }

    fn sequence(&mut self, terms: &[Term<Operand>]) -> Result<Automaton, OverBudget> {
        let mut nfa = Nfa::new(self.unit.alphabet());
        let mut start = nfa.add_state();
        nfa.accept(start, PatternId::new(0));
        for term in terms.iter().rev() {
            start = nfa.embed(&as_set(self.whole(term)?), start, &mut self.budget)?;
        }
        nfa.add_entry(start);
        Ok(plain(language(&nfa, &mut self.budget)?))
    }
}

impl Language {
    fn in_text(&self) -> Result<Automaton, Obstacle> {
        match &self.in_text {
            None => Ok(self.whole.clone()),
            Some(Ok(automaton)) => Ok(automaton.clone()),
            Some(Err(anchor)) => Err(Obstacle::AnchorInSequence(*anchor)),
        }
    }
}

impl From<Dfa<bool>> for Operand {
    fn from(dfa: Dfa<bool>) -> Self {
        Self::Built(Rc::new(Language {
            whole: plain(dfa),
            in_text: None,
            anchored: None,
            regex: None,
        }))
    }
}

fn plain(dfa: Dfa<bool>) -> Automaton {
    dfa.map(|accepts| if accepts { Neighbors::ALL } else { Neighbors::NONE })
}

/// An automaton for whole strings, as a plain language.
pub fn as_set(automaton: Automaton) -> Dfa<bool> {
    automaton.map(|before| before != Neighbors::NONE)
}

fn complement(automaton: Automaton) -> Automaton {
    automaton.map(|before| Neighbors::those(|next| !before.contains(next)))
}
