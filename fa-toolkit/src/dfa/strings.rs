//! The members of a regular language: listed, counted, drawn at random and pumped.

use std::fmt;
use std::ops::RangeInclusive;

use num_bigint::BigUint;

use super::Dfa;
use crate::Budget;
use crate::collections::CollectVec;
use crate::error::{Error, Result, try_map};
use crate::random::{Random, Weight};
use crate::regular::{self, StateId as State};

/// A number of strings, however large. It prints in decimal.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Count(BigUint);

impl Count {
    /// The number, if it fits.
    pub fn to_u128(&self) -> Option<u128> {
        u128::try_from(&self.0).ok()
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A member cut into `x y z`, such that `y` is not empty and `x yⁱ z` is a member for every `i`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pumping {
    /// What leads to the first state that is visited twice.
    pub x: String,
    /// The loop at that state. With `x`, it is no longer than the pumping length.
    pub y: String,
    /// The rest.
    pub z: String,
}

impl Dfa {
    /// The first `limit` members, by length and then by code point.
    ///
    /// # Errors
    ///
    /// Past the budget.
    ///
    /// ```
    /// # use fa_toolkit::Automaton;
    /// # let budget = &mut fa_toolkit::Budget::default();
    /// let dfa = Automaton::from_regex("a(b|c)*", budget)?.minimal_dfa(budget)?;
    /// assert_eq!(dfa.members(4, budget)?, ["a", "ab", "ac", "abb"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn members(&self, limit: usize, budget: &mut Budget) -> Result<Vec<String>> {
        let live = self.live();
        let mut members = Vec::new();
        // For each length so far, the live states that strings of that length reach, ascending.
        let mut layers = Vec::new();
        let mut layer = vec![self.table.start()];
        while members.len() < limit && !layer.is_empty() {
            budget.spend(4 + layer.len() * self.columns.len())?;
            let mut next: Vec<State> = Vec::new();
            for &state in &layer {
                next.extend(self.table.row(state).iter().filter(|to| live[to.index()]));
            }
            next.sort_unstable();
            next.dedup();
            let ends_here = layer.iter().any(|&state| *self.table.label(state));
            layers.push(std::mem::replace(&mut layer, next));
            if ends_here {
                let useful = self.on_accepting_paths(&layers, budget)?;
                self.list(&useful, limit, &mut members, budget)?;
            }
        }
        Ok(members)
    }

    /// Cuts the layers down to the states from which the last layer's accepting ones are reached.
    fn on_accepting_paths(
        &self,
        layers: &[Vec<State>],
        budget: &mut Budget,
    ) -> Result<Vec<Vec<State>>> {
        let mut useful: Vec<Vec<State>> = Vec::new();
        for layer in layers.iter().rev() {
            budget.spend(1 + layer.len() * self.columns.len())?;
            let leads_on = |&state: &State| match useful.last() {
                Some(next) => self.table.row(state).iter().any(|to| next.binary_search(to).is_ok()),
                None => *self.table.label(state),
            };
            useful.push(layer.iter().copied().filter(leads_on).collect_vec());
        }
        useful.reverse();
        Ok(useful)
    }

    /// Adds the strings that pass through all of `layers`, in order, until there are `limit`.
    fn list(
        &self,
        layers: &[Vec<State>],
        limit: usize,
        members: &mut Vec<String>,
        budget: &mut Budget,
    ) -> Result<()> {
        let pieces = self.table.classes().pieces();
        let mut path: Vec<(regular::Symbol, State)> = Vec::new();
        let mut least = 0;
        while members.len() < limit {
            let state = path.last().map_or(self.table.start(), |step| step.1);
            let step = match layers.get(path.len() + 1) {
                Some(layer) => {
                    let rest = &pieces[pieces.partition_point(|piece| piece.1 < least)..];
                    let steps = rest
                        .iter()
                        .map(|piece| (piece.0.max(least), self.table.next(state, piece.2)));
                    let mut tried = 1;
                    let step = steps
                        .inspect(|_| tried += 1)
                        .find(|step| layer.binary_search(&step.1).is_ok());
                    budget.spend(tried)?;
                    step
                }
                None => {
                    budget.spend(4 + path.len())?;
                    members.push(path.iter().filter_map(|step| char::from_u32(step.0)).collect());
                    None
                }
            };
            least = match step {
                Some(step) => {
                    path.push(step);
                    0
                }
                None => match path.pop() {
                    Some((symbol, _)) => symbol + 1,
                    None => break,
                },
            };
        }
        Ok(())
    }

    /// The exact number of members of each length from 0 to `max_len`.
    ///
    /// # Errors
    ///
    /// Past the budget.
    ///
    /// ```
    /// # use fa_toolkit::Automaton;
    /// # let budget = &mut fa_toolkit::Budget::default();
    /// let dfa = Automaton::from_regex("a(b|c)*", budget)?.minimal_dfa(budget)?;
    /// assert_eq!(dfa.counts(11, budget)?[11].to_u128(), Some(1024));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn counts(&self, max_len: usize, budget: &mut Budget) -> Result<Vec<Count>> {
        let live = self.live();
        let sizes: Vec<usize> = self.columns.iter().map_vec(|column| column.len());
        let mut ways = vec![(self.table.start(), BigUint::from(1u8))];
        // Where each state was last put in `ways`.
        let mut places = vec![0; self.state_count()];
        let mut counts = Vec::new();
        loop {
            let ends = ways.iter().filter(|(state, _)| *self.table.label(*state));
            counts.push(Count(ends.map(|(_, ways)| ways).sum()));
            if counts.len() > max_len {
                return Ok(counts);
            }
            budget.spend(12)?;
            for (state, count) in std::mem::take(&mut ways) {
                budget.spend(sizes.len() * (4 + count.bits() as usize / 64))?;
                for (&to, &size) in self.table.row(state).iter().zip(&sizes) {
                    match ways.get_mut(places[to.index()]) {
                        Some((known, sum)) if *known == to => *sum += &count * size,
                        _ if live[to.index()] => {
                            places[to.index()] = ways.len();
                            ways.push((to, &count * size));
                        }
                        _ => {}
                    }
                }
            }
        }
    }

    /// `count` members, or none if no member has one of `lengths`. Each draws a length evenly among
    /// those that members have, then a member of that length evenly. Equal seeds give equal results.
    ///
    /// # Errors
    ///
    /// Past the budget: the work is the greatest length times the size of the table.
    pub fn random_members(
        &self,
        lengths: RangeInclusive<usize>,
        count: usize,
        seed: u64,
        budget: &mut Budget,
    ) -> Result<Vec<String>> {
        let sizes: Vec<Weight> = self.columns.iter().map_vec(|column| Weight::new(column.len()));
        let by_column = |state: State, after: &[Weight]| -> Vec<Weight> {
            self.table.row(state).iter().zip(&sizes).map_vec(|(to, &size)| size * after[to.index()])
        };
        // For each length, how many strings of it are accepted from each state.
        let mut ways: Vec<Vec<Weight>> =
            vec![self.table.labels().iter().map_vec(|&accepts| Weight::new(accepts.into()))];
        while let Some(last) = ways
            .last()
            .filter(|last| ways.len() <= *lengths.end() && last.iter().any(|ways| !ways.is_zero()))
        {
            budget.spend(8 + self.state_count() * (2 + sizes.len()))?;
            ways.push(
                self.table.states().map_vec(|state| by_column(state, last).into_iter().sum()),
            );
        }
        let start = self.table.start();
        let possible: Vec<usize> = (*lengths.start()..ways.len())
            .filter(|&length| !ways[length][start.index()].is_zero())
            .collect_vec();
        let mut random = Random::new(seed);
        let draw = |_| {
            let length = possible[random.below(possible.len())];
            budget.spend(4 + length * (4 + sizes.len()))?;
            let (mut state, mut word) = (start, String::new());
            for after in ways[..length].iter().rev() {
                let column = random.weighted(&by_column(state, after));
                word.extend(random.letter(&self.columns[column]));
                state = self.table.row(state)[column];
            }
            Ok(word)
        };
        try_map(0..if possible.is_empty() { 0 } else { count }, draw)
    }

    /// A length from which every member can be [pumped](Self::pump): the number of live states of
    /// the minimal DFA, and at least 1.
    ///
    /// # Errors
    ///
    /// Past the budget.
    pub fn pumping_length(&self, budget: &mut Budget) -> Result<usize> {
        Ok(self.minimize(budget)?.live_state_count().max(1))
    }

    /// Cuts a member at the first state that the minimal DFA visits twice on it.
    ///
    /// # Errors
    ///
    /// [`Error::NotAMember`], [`Error::TooShortToPump`], or past the budget.
    ///
    /// ```
    /// # use fa_toolkit::Automaton;
    /// # let budget = &mut fa_toolkit::Budget::default();
    /// let dfa = Automaton::from_regex("a(b|c)*", budget)?.minimal_dfa(budget)?;
    /// let split = dfa.pump("abc", budget)?;
    /// assert_eq!([split.x, split.y, split.z], ["a", "b", "c"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn pump(&self, word: &str, budget: &mut Budget) -> Result<Pumping> {
        if !self.accepts(word) {
            return Err(Error::NotAMember);
        }
        let minimal = self.minimize(budget)?;
        let mut state = minimal.table.start();
        let mut visits = vec![None; minimal.state_count()];
        visits[state.index()] = Some(0);
        for (offset, letter) in word.char_indices() {
            let class = minimal.table.classes().class_of(letter.into()).ok_or(Error::NotAMember)?;
            state = minimal.table.next(state, class);
            let end = offset + letter.len_utf8();
            if let Some(first) = visits[state.index()].replace(end) {
                return Ok(Pumping {
                    x: word[..first].into(),
                    y: word[first..end].into(),
                    z: word[end..].into(),
                });
            }
        }
        Err(Error::TooShortToPump { pumping_length: minimal.live_state_count() })
    }
}
