//! A grammar over characters with its tables, behind the calls that generated code would make.

use fa::__private::grammar::{Alphabet, Deriver, Failure, Limits, Recognizer};
use fa::{Forest, Tree};
use fa_compile::budget::Budget;
use fa_compile::context_free::characters::lower_characters;
use fa_compile::context_free::ebnf::{Atom, Ebnf, Item, LeafId, LeafKind};
use fa_compile::context_free::grammar::{Grammar, NonterminalId};
use fa_compile::plan::grammar::{Engine, Plan, PlanProblem};
use fa_compile::regular::SymbolSet;

/// Where an input went wrong, and each ASCII character that could have come, with `$` for the end.
pub type Stuck = (usize, String);

pub fn abnf(text: &str) -> Ebnf {
    fa_compile::spec::abnf::read(text, None).unwrap()
}

pub fn lower(ebnf: &Ebnf) -> (Grammar, Vec<SymbolSet>) {
    lower_characters(ebnf, &mut Budget::default()).unwrap()
}

pub struct Subject {
    pub plan: Plan,
    pub limits: Limits,
}

impl Subject {
    pub fn new(ebnf: &Ebnf, engine: Engine) -> Result<Self, PlanProblem> {
        Self::within(ebnf, engine, Budget::default())
    }

    pub fn within(ebnf: &Ebnf, engine: Engine, mut budget: Budget) -> Result<Self, PlanProblem> {
        let (grammar, classes) = lower(ebnf);
        let plan = Plan::new(&grammar, &[grammar.start], Some(&classes), engine, &mut budget)?;
        Ok(Self { plan, limits: Limits::DEFAULT })
    }

    pub fn auto(text: &str) -> Self {
        Self::new(&abnf(text), Engine::Auto).unwrap()
    }

    /// The grammar on every engine that fits it.
    pub fn all(ebnf: &Ebnf) -> Vec<Self> {
        let fitting = |engine| match (Self::new(ebnf, engine), engine) {
            (Err(_), Engine::Dfa | Engine::Lr) => None,
            (subject, _) => Some(subject.unwrap()),
        };
        [Engine::Dfa, Engine::Lr, Engine::Glr, Engine::Cyk]
            .into_iter()
            .filter_map(fitting)
            .collect()
    }

    pub fn alphabet(&self) -> Alphabet<'_> {
        Alphabet::new(&self.plan.alphabet)
    }

    pub fn recognizer(&self) -> Recognizer<'_> {
        Recognizer::new(&self.plan.recognizer, 0)
    }

    pub fn matches(&self, text: &str) -> bool {
        self.recognizer().matches_text(self.alphabet(), text, self.limits)
    }

    pub fn try_check(&self, text: &str) -> Result<(), Failure> {
        self.recognizer().check_text(self.alphabet(), text, self.limits)
    }

    pub fn check(&self, text: &str) -> Result<(), Stuck> {
        self.try_check(text).map_err(|failure| self.stuck(text, failure))
    }

    pub fn stuck(&self, text: &str, failure: Failure) -> Stuck {
        let Failure::Stuck { found, expected, or_end } = failure else { panic!("{failure:?}") };
        let ranges = self.alphabet().ranges(&expected);
        let codes = ranges.into_iter().flat_map(|(first, last)| first..=last.min(127));
        let letters = codes.filter_map(char::from_u32).chain(or_end.then_some('$'));
        (found.map_or(text.len(), |found| found.start), letters.collect())
    }

    pub fn tree<'a>(&'a self, text: &'a str) -> Result<Tree<'a>, Failure> {
        Deriver::new(&self.plan.deriver, 0).tree_of_text(self.alphabet(), text, self.limits)
    }

    pub fn forest<'a>(&'a self, text: &'a str) -> Result<Forest<'a>, Failure> {
        Deriver::new(&self.plan.deriver, 0).forest(text, self.alphabet().read(text), self.limits)
    }
}

/// Rules such as `S = a S b | ; T = c`, in which a word that names no rule is a literal.
pub fn bnf(text: &str) -> Ebnf {
    let rules: Vec<_> = text.split(';').map(|rule| rule.split_once('=').unwrap()).collect();
    let mut ebnf = Ebnf::default();
    for (name, body) in &rules {
        let mut item = |word: &str| {
            let rule = rules.iter().position(|rule| rule.0.trim() == word).map(NonterminalId::new);
            let leaf = ebnf.leaves.iter().position(|leaf| leaf.name == word).map(LeafId::new);
            Item::One(match (rule, leaf) {
                (Some(rule), _) => Atom::Rule(rule),
                (_, Some(leaf)) => Atom::Leaf(leaf),
                _ => Atom::Leaf(ebnf.add_leaf(word, LeafKind::literal(word))),
            })
        };
        let alternative =
            |text: &str| text.split_whitespace().map(&mut item).collect::<Vec<_>>().into();
        let alternatives = body.split('|').map(alternative).collect();
        ebnf.add_rule(Some(name.trim().to_owned()), alternatives);
    }
    ebnf
}

/// Every string of up to `longest` of the letters, shortest first.
pub fn strings(letters: &str, longest: usize) -> Vec<String> {
    let mut all = vec![String::new()];
    let mut next = 0;
    while all[next].chars().count() < longest {
        let stem = all[next].clone();
        all.extend(letters.chars().map(|letter| format!("{stem}{letter}")));
        next += 1;
    }
    all
}
