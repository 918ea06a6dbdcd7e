//! The sentences of a context-free grammar, length by length: listed, drawn at random, and searched
//! for an ambiguous one. In Chomsky normal form, those of one length come from shorter ones.

use std::ops::RangeInclusive;

use super::{Grammar, NonterminalId, Symbol, Tree};
use crate::collections::CollectVec;
use crate::error::{Result, try_map};
use crate::random::{Random, Weight};
use crate::{Budget, CharSet, Verdict};
use fa_grammar::{analysis, lr};

/// A sentence with more than one syntax tree.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ambiguity {
    /// No shorter sentence is ambiguous.
    pub sentence: String,
    /// Two of its trees.
    pub trees: [Tree; 2],
}

/// A value for each nonterminal of a normal form and each length that it derives strings of.
struct ByLength<T> {
    start: NonterminalId,
    has_empty: bool,
    /// By nonterminal: the letters of its rules `A → a`, and the pairs of its rules `A → B C`.
    letters: Vec<CharSet>,
    pairs: Vec<Vec<(NonterminalId, NonterminalId)>>,
    /// By nonterminal: the lengths, ascending, and their values.
    lengths: Vec<Vec<usize>>,
    values: Vec<Vec<T>>,
    /// The length up to which `values` is filled, and the greatest that has any.
    filled: usize,
    longest: usize,
}

/// A nonterminal, a length, and their value.
type Part<'a, T> = (NonterminalId, usize, &'a T);

impl<T> ByLength<T> {
    fn new(grammar: &Grammar, budget: &mut Budget) -> Result<Self> {
        let normal = grammar.normal_form(budget)?;
        let count = normal.nonterminals().len();
        let (mut letters, mut pairs) = (vec![CharSet::empty(); count], vec![Vec::new(); count]);
        let mut has_empty = false;
        for (left, right) in normal.productions()? {
            match right {
                [Symbol::Terminal(set)] => letters[left.index()] = letters[left.index()].union(set),
                [Symbol::Nonterminal(first), Symbol::Nonterminal(second)] => {
                    pairs[left.index()].push((*first, *second))
                }
                _ => has_empty = true,
            }
        }
        let (lengths, values) = (vec![Vec::new(); count], (0..count).map_vec(|_| Vec::new()));
        Ok(Self {
            start: normal.start,
            has_empty,
            letters,
            pairs,
            lengths,
            values,
            filled: 0,
            longest: 0,
        })
    }

    /// Whether a longer string may exist. Every string has a part of at least half its length.
    fn may_grow(&self) -> bool {
        self.filled <= 2 * self.longest
    }

    fn part(&self, id: NonterminalId, length: usize) -> Option<Part<'_, T>> {
        let at = self.lengths[id.index()].binary_search(&length).ok()?;
        Some((id, length, &self.values[id.index()][at]))
    }

    /// The ways to derive `length` letters by a rule `left → B C`.
    fn splits(
        &self,
        left: NonterminalId,
        length: usize,
        budget: &mut Budget,
    ) -> Result<Vec<[Part<'_, T>; 2]>> {
        let mut splits = Vec::new();
        for &(first, second) in &self.pairs[left.index()] {
            let (firsts, seconds) = (&self.lengths[first.index()], &self.lengths[second.index()]);
            let by_first = firsts.len() <= seconds.len();
            let fewer = if by_first { firsts } else { seconds };
            let shorter = &fewer[..fewer.binary_search(&length).unwrap_or_else(|at| at)];
            budget.spend(1 + 2 * shorter.len())?;
            for &known in shorter {
                let cut = if by_first { known } else { length - known };
                if let Some(first) = self.part(first, cut)
                    && let Some(second) = self.part(second, length - cut)
                {
                    splits.push([first, second]);
                }
            }
        }
        Ok(splits)
    }

    /// Fills in the next length, and gives the start symbol's value for it.
    fn grow(
        &mut self,
        of_letters: impl Fn(&CharSet) -> T,
        of_splits: impl Fn(&[[Part<'_, T>; 2]], &mut Budget) -> Result<T>,
        budget: &mut Budget,
    ) -> Result<Option<&T>> {
        self.filled += 1;
        budget.spend(self.values.len())?;
        for left in NonterminalId::all(self.values.len()) {
            let letters = &self.letters[left.index()];
            let value = match self.splits(left, self.filled, budget)? {
                _ if self.filled == 1 && !letters.is_empty() => of_letters(letters),
                splits if splits.is_empty() => continue,
                splits => of_splits(&splits, budget)?,
            };
            self.lengths[left.index()].push(self.filled);
            self.values[left.index()].push(value);
            self.longest = self.filled;
        }
        Ok(self.part(self.start, self.filled).map(|part| part.2))
    }
}

impl ByLength<Vec<String>> {
    /// The first `limit` sentences of the next length. Each is made of parts that are among the
    /// first `limit` of their own kind.
    fn next_sentences(
        &mut self,
        limit: usize,
        spell: &dyn Fn(&CharSet) -> CharSet,
        budget: &mut Budget,
    ) -> Result<&[String]> {
        let of_letters = |set: &CharSet| spell(set).chars().take(limit).map_vec(String::from);
        let of_splits = |splits: &[[Part<'_, Vec<String>>; 2]], budget: &mut Budget| {
            let mut words = Vec::new();
            for [(_, _, firsts), (_, _, seconds)] in splits {
                let pairs = firsts
                    .iter()
                    .flat_map(|first| seconds.iter().map(move |second| (first, second)));
                for (first, second) in pairs.take(limit) {
                    budget.spend(8 + (first.len() + second.len()) / 8)?;
                    words.push(format!("{first}{second}"));
                }
            }
            words.sort_unstable();
            words.dedup();
            words.truncate(limit);
            Ok(words)
        };
        if self.filled == 0 {
            budget.spend(self.letters.iter().map(|set| 8 * spell(set).len().min(limit)).sum())?;
        }
        Ok(self.grow(of_letters, of_splits, budget)?.map_or(&[], Vec::as_slice))
    }
}

/// Every method here fails with [`Error::NotContextFree`](crate::Error::NotContextFree)
/// on a grammar that is not, and past the budget.
impl Grammar {
    /// Whether the language has no member; if it has, a shortest one.
    pub fn is_empty(&self, budget: &mut Budget) -> Result<Verdict> {
        if !analysis::productive(&self.lowered()?.0)[self.start.index()] {
            return Ok(Verdict::Yes);
        }
        let readable = |set: &CharSet| set.example().into_iter().collect();
        Ok(self.first_sentences(1, readable, budget)?.pop().map_or(Verdict::Yes, Verdict::No))
    }

    /// The first `limit` sentences, by length and then by code point. This one also takes a
    /// grammar of type 1, where the work can grow exponentially with the length.
    ///
    /// ```
    /// # use fa_toolkit::{Budget, Grammar};
    /// let grammar: Grammar = "S -> abc | aSBc \n cB -> Bc \n bB -> bb".parse()?;
    /// assert_eq!(grammar.members(2, &mut Budget::default())?, ["abc", "aabbcc"]);
    /// # Ok::<(), fa_toolkit::Error>(())
    /// ```
    pub fn members(&self, limit: usize, budget: &mut Budget) -> Result<Vec<String>> {
        if self.chomsky_type() == super::ChomskyType::ContextSensitive {
            let mut found = Vec::new();
            return self.list_noncontracting(&mut found, limit, budget).map(|()| found);
        }
        self.first_sentences(limit, CharSet::clone, budget)
    }

    fn first_sentences(
        &self,
        limit: usize,
        spell: fn(&CharSet) -> CharSet,
        budget: &mut Budget,
    ) -> Result<Vec<String>> {
        let mut table = ByLength::new(self, budget)?;
        let mut sentences = vec![String::new(); usize::from(table.has_empty).min(limit)];
        while sentences.len() < limit && table.may_grow() {
            let wanted = limit - sentences.len();
            sentences.extend_from_slice(table.next_sentences(wanted, &spell, budget)?);
        }
        Ok(sentences)
    }

    /// `count` sentences, or none if no sentence has one of `lengths`. Each draws a length evenly
    /// among those that sentences have, then evenly one of the normal form's trees of that length.
    /// Equal seeds give equal results. Quadratic in the greatest length.
    pub fn random_members(
        &self,
        lengths: RangeInclusive<usize>,
        count: usize,
        seed: u64,
        budget: &mut Budget,
    ) -> Result<Vec<String>> {
        let mut table = ByLength::new(self, budget)?;
        let weight = |[first, second]: &[Part<'_, Weight>; 2]| *first.2 * *second.2;
        while table.filled < *lengths.end() && table.may_grow() {
            table.grow(
                |set| Weight::new(set.len()),
                |splits, _| Ok(splits.iter().map(weight).sum()),
                budget,
            )?;
        }
        let mut possible = vec![0; usize::from(table.has_empty)];
        possible.extend_from_slice(&table.lengths[table.start.index()]);
        possible.retain(|length| lengths.contains(length));
        let mut random = Random::new(seed);
        let draw = |_| {
            let mut sentence = String::new();
            let mut pending = vec![(table.start, possible[random.below(possible.len())])];
            while let Some((left, length)) = pending.pop() {
                budget.spend(4)?;
                match length {
                    0 => {}
                    1 => sentence.extend(random.letter(&table.letters[left.index()])),
                    _ => {
                        let splits = table.splits(left, length, budget)?;
                        let [first, second] =
                            splits[random.weighted(&splits.iter().map_vec(weight))];
                        pending.extend_from_slice(&[(second.0, second.1), (first.0, first.1)]);
                    }
                }
            }
            Ok(sentence)
        };
        try_map(0..if possible.is_empty() { 0 } else { count }, draw)
    }

    /// A shortest sentence that has two trees, if one has at most `max_len` letters.
    ///
    /// `None` does not prove a grammar unambiguous. An LR(1) grammar gets it at once; for any other,
    /// the sentences are tried in turn, and there may be exponentially many.
    ///
    /// ```
    /// # use fa_toolkit::Grammar;
    /// # let budget = &mut fa_toolkit::Budget::default();
    /// let sums: Grammar = "E -> E + E | n".parse()?;
    /// assert_eq!(sums.find_ambiguity(8, budget)?.unwrap().sentence, "n+n+n");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn find_ambiguity(&self, max_len: usize, budget: &mut Budget) -> Result<Option<Ambiguity>> {
        let (plain, classes) = self.to_pipeline(budget)?;
        let automaton =
            lr::Automaton::for_parsing(&plain, &[plain.start], &mut Budget::millions(2));
        if automaton.is_ok_and(|automaton| automaton.is_deterministic()) {
            return Ok(None);
        }
        // Letters that no rule tells apart have the same trees.
        let examples: CharSet =
            classes.iter().filter_map(|class| char::from_u32(class.example()?)).collect();
        let mut table = ByLength::new(self, budget)?;
        let mut sentences = vec![String::new(); usize::from(table.has_empty)];
        loop {
            for sentence in sentences {
                if let Ok(trees) = self.trees(&sentence, 2, budget)?.try_into() {
                    return Ok(Some(Ambiguity { sentence, trees }));
                }
            }
            if table.filled == max_len || !table.may_grow() {
                return Ok(None);
            }
            sentences = table
                .next_sentences(usize::MAX, &|set| set.intersection(&examples), budget)?
                .to_vec();
        }
    }
}
