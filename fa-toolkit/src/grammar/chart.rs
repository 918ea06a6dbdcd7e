//! Earley's chart, kept as a graph of all the ways to parse an input in the grammar as it was
//! written. Cubic in the input at worst, and quadratic for an unambiguous grammar.
//!
//! The runtime's engines do this faster, but on tables that fa-compile makes, and fa-compile depends
//! on this crate.

use super::{Grammar, NonterminalId, Symbol};
use crate::Budget;
use crate::collections::CollectVec;
use crate::error::Result;
use crate::numbering::{Map, Numbering};

/// The words that a fact takes, and those that a reason does.
const FACT_COST: usize = 20;
const REASON_COST: usize = 4;

/// That something derives the letters from `start` to `end`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Fact {
    pub subject: Subject,
    pub start: usize,
    pub end: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Subject {
    Whole(NonterminalId),
    /// The first `dot` symbols of a rule's right side.
    Prefix {
        rule: u32,
        dot: u32,
    },
}

/// The facts that one fact follows from: a prefix, and the nonterminal that extends it. A whole
/// follows from a prefix alone, and an empty prefix from nothing.
pub(super) type Reason = [Option<u32>; 2];

pub(super) struct Chart {
    pub facts: Numbering<Fact>,
    /// By fact.
    pub reasons: Vec<Vec<Reason>>,
    /// The fact that the start symbol derives the whole input.
    pub root: Option<usize>,
}

/// What is known of one nonterminal at one position.
#[derive(Default)]
struct Meeting {
    /// The prefixes that end here and need it next.
    waiting: Vec<usize>,
    /// The wholes of it that start here.
    found: Vec<usize>,
}

impl Chart {
    pub fn new(grammar: &Grammar, letters: &[char], budget: &mut Budget) -> Result<Self> {
        let productions = grammar.productions()?;
        budget.spend(productions.len())?;
        let mut rules_of = vec![Vec::new(); grammar.nonterminals().len()];
        productions
            .iter()
            .zip(0..)
            .for_each(|(production, rule)| rules_of[production.0.index()].push(rule));
        let predict = |chart: &mut Self, id: NonterminalId, at: usize, budget: &mut Budget| {
            budget.spend(FACT_COST + rules_of[id.index()].len())?;
            let can_begin = |&&rule: &&u32| match productions[rule as usize].1.first() {
                Some(Symbol::Terminal(set)) => {
                    letters.get(at).is_some_and(|&letter| set.contains(letter))
                }
                _ => true,
            };
            rules_of[id.index()].iter().filter(can_begin).try_for_each(|&rule| {
                chart.add(
                    Fact { subject: Subject::Prefix { rule, dot: 0 }, start: at, end: at },
                    [None; 2],
                    budget,
                )
            })
        };

        let mut chart = Self { facts: Numbering::new(), reasons: Vec::new(), root: None };
        let mut meetings = Map::new();
        meetings.entry((grammar.start, 0), Meeting::default);
        predict(&mut chart, grammar.start, 0, budget)?;
        for current in 0.. {
            let Some(&fact) = chart.facts.get(current) else { break };
            let (rule, dot) = match fact.subject {
                Subject::Prefix { rule, dot } => (rule, dot),
                Subject::Whole(id) => {
                    if (id, fact.start, fact.end) == (grammar.start, 0, letters.len()) {
                        chart.root = Some(current);
                    }
                    let meeting = meetings.entry((id, fact.start), Meeting::default);
                    meeting.found.push(current);
                    meeting
                        .waiting
                        .iter()
                        .try_for_each(|&prefix| chart.extend(prefix, Some(current), budget))?;
                    continue;
                }
            };
            let (left, right) = productions[rule as usize];
            match right.get(dot as usize) {
                None => {
                    chart.add(
                        Fact { subject: Subject::Whole(left), ..fact },
                        [Some(current as u32), None],
                        budget,
                    )?;
                }
                Some(Symbol::Terminal(set)) => {
                    if letters.get(fact.end).is_some_and(|&letter| set.contains(letter)) {
                        chart.extend(current, None, budget)?;
                    }
                }
                Some(&Symbol::Nonterminal(id)) => {
                    if meetings.get(&(id, fact.end)).is_none() {
                        predict(&mut chart, id, fact.end, budget)?;
                    }
                    let meeting = meetings.entry((id, fact.end), Meeting::default);
                    meeting.waiting.push(current);
                    meeting
                        .found
                        .iter()
                        .try_for_each(|&whole| chart.extend(current, Some(whole), budget))?;
                }
            }
        }
        Ok(chart)
    }

    pub fn fact(&self, number: usize) -> Fact {
        self.facts.keys()[number]
    }

    /// Moves a prefix's dot over a whole, or else over one letter.
    fn extend(&mut self, prefix: usize, whole: Option<usize>, budget: &mut Budget) -> Result<()> {
        let mut longer = self.fact(prefix);
        longer.end = whole.map_or(longer.end + 1, |whole| self.fact(whole).end);
        if let Subject::Prefix { dot, .. } = &mut longer.subject {
            *dot += 1;
        }
        self.add(longer, [Some(prefix as u32), whole.map(|whole| whole as u32)], budget)
    }

    fn add(&mut self, fact: Fact, reason: Reason, budget: &mut Budget) -> Result<()> {
        let (number, is_new) = self.facts.insert(fact);
        if is_new {
            self.reasons.push(Vec::with_capacity(1));
        }
        self.reasons[number].push(reason);
        Ok(budget.spend(REASON_COST + if is_new { FACT_COST } else { 0 })?)
    }
}

impl Grammar {
    /// Whether `input` is a sentence, in cubic time at worst. For a grammar of type 0 or 1, see
    /// [`derive`](Self::derive).
    ///
    /// # Errors
    ///
    /// If the grammar is not context-free, or past the budget.
    ///
    /// ```
    /// # use fa_toolkit::Grammar;
    /// # let budget = &mut fa_toolkit::Budget::default();
    /// let grammar: Grammar = "S -> aSb | ε".parse()?;
    /// assert!(grammar.accepts("aabb", budget)? && !grammar.accepts("aab", budget)?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn accepts(&self, input: &str, budget: &mut Budget) -> Result<bool> {
        Ok(Chart::new(self, &input.chars().collect_vec(), budget)?.root.is_some())
    }
}
