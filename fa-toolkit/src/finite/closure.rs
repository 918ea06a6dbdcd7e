//! The operations that regular languages are closed under.
//!
//! Those that join automata with ε-edges take linear time. The Boolean ones go through DFAs.

use std::collections::BTreeMap;

use super::Automaton;
use crate::collections::CollectVec;
use crate::error::Result;
use crate::regular;
use crate::states::{EDGE_COST, STATE_COST};
use crate::{Budget, CharSet, Dfa, StateId, Transducer};

impl Automaton {
    /// Adds a copy of `other` in which nothing accepts, and gives its start and the copies of the
    /// accepting states.
    fn embed(&mut self, other: &Self) -> (StateId, Vec<StateId>) {
        self.alphabet = self.alphabet.union(&other.alphabet);
        let copies: Vec<StateId> =
            other.states().map_vec(|state| self.add_state(other.name(state)));
        for edge in other.edges() {
            self.link(copies[edge.from.index()], edge.label.clone(), copies[edge.to.index()]);
        }
        let ends = other.accepting_states().map_vec(|state| copies[state.index()]);
        (copies[other.start().index()], ends)
    }

    /// The strings in either language, over both alphabets.
    ///
    /// ```
    /// # use fa_toolkit::Automaton;
    /// let (a, b) = (Automaton::from_word("a"), Automaton::from_word("bc"));
    /// assert!(a.union(&b).star().concat(&a).accepts("bcaa"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn union(&self, other: &Self) -> Self {
        let mut union = Self::new("s");
        for part in [self, other] {
            let (start, ends) = union.embed(part);
            union.add_epsilon(union.start(), start);
            ends.into_iter().for_each(|end| union.set_accepting(end, true));
        }
        union
    }

    /// A member of this language followed by one of `other`, over both alphabets.
    pub fn concat(&self, other: &Self) -> Self {
        let mut both = self.clone();
        let (second, ends) = both.embed(other);
        for state in self.accepting_states() {
            both.set_accepting(state, false);
            both.add_epsilon(state, second);
        }
        ends.into_iter().for_each(|end| both.set_accepting(end, true));
        both
    }

    /// Any number of members in a row.
    pub fn star(&self) -> Self {
        let mut star = Self::new("s");
        let hub = star.start();
        star.set_accepting(hub, true);
        let (start, ends) = star.embed(self);
        star.add_epsilon(hub, start);
        ends.into_iter().for_each(|end| star.add_epsilon(end, hub));
        star
    }

    /// The members written backwards.
    pub fn reverse(&self) -> Self {
        let mut mirror = self.without_edges();
        mirror.states.accepting.fill(false);
        mirror.set_accepting(self.start(), true);
        for edge in self.edges() {
            mirror.link(edge.to, edge.label.clone(), edge.from);
        }
        mirror.set_starts(&self.accepting_states().collect_vec());
        mirror
    }

    /// The strings over the alphabet that are not members, as a complete DFA.
    ///
    /// # Errors
    ///
    /// Past the budget.
    ///
    /// ```
    /// # use fa_toolkit::Automaton;
    /// # let budget = &mut fa_toolkit::Budget::default();
    /// let even = Automaton::from_regex("(aa)*", budget)?.with_alphabet(&'a'.into());
    /// let odd = even.complement(budget)?;
    /// assert!(odd.accepts("aaa") && !odd.accepts("b"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn complement(&self, budget: &mut Budget) -> Result<Self> {
        let mut complement = self.to_dfa(budget)?.to_automaton_within(budget)?;
        complement.states.accepting.iter_mut().for_each(|accepts| *accepts = !*accepts);
        Ok(complement)
    }

    /// The strings in both languages, as a complete DFA over both alphabets.
    ///
    /// # Errors
    ///
    /// Past the budget.
    pub fn intersection(&self, other: &Self, budget: &mut Budget) -> Result<Self> {
        self.side_by_side(other, |left, right| left && right, budget)
    }

    /// The members that `other` lacks, as a complete DFA over both alphabets.
    ///
    /// # Errors
    ///
    /// Past the budget.
    ///
    /// ```
    /// # use fa_toolkit::Automaton;
    /// # let budget = &mut fa_toolkit::Budget::default();
    /// let names = Automaton::from_regex("[a-z]+", budget)?;
    /// let plain = names.difference(&Automaton::from_word("if"), budget)?;
    /// assert!(plain.accepts("iff") && !plain.accepts("if"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn difference(&self, other: &Self, budget: &mut Budget) -> Result<Self> {
        self.side_by_side(other, |left, right| left && !right, budget)
    }

    /// The strings in exactly one of the languages, as a complete DFA over both alphabets.
    ///
    /// # Errors
    ///
    /// Past the budget.
    pub fn symmetric_difference(&self, other: &Self, budget: &mut Budget) -> Result<Self> {
        self.side_by_side(other, |left, right| left != right, budget)
    }

    /// The product of the two DFAs, with each state named after its pair.
    fn side_by_side(
        &self,
        other: &Self,
        accepts: fn(bool, bool) -> bool,
        budget: &mut Budget,
    ) -> Result<Self> {
        let alphabet = self.alphabet.union(&other.alphabet);
        let left = self.with_alphabet(&alphabet).to_dfa(budget)?;
        let right = other.with_alphabet(&alphabet).to_dfa(budget)?;
        let labelled_by_state = |dfa: &Dfa| {
            let mut states = dfa.states();
            dfa.to_pipeline().clone().map(|_| states.next().unwrap_or_default())
        };
        let pairs = regular::product(
            &labelled_by_state(&left),
            &labelled_by_state(&right),
            |&p, &q| (p, q),
            budget,
        )?;
        let names = pairs
            .labels()
            .iter()
            .map_vec(|&(p, q)| format!("({},{})", left.name(p), right.name(q)));
        let table = pairs.map(|(p, q)| accepts(left.is_accepting(p), right.is_accepting(q)));
        Dfa::from_pipeline(table).named(names).to_automaton_within(budget)
    }

    /// The members with each letter replaced by any string of its language in `images`. Letters
    /// that `images` does not name stay.
    ///
    /// # Errors
    ///
    /// Past the budget: an image is copied for each edge that reads its letter.
    pub fn substitute(&self, images: &BTreeMap<char, Self>, budget: &mut Budget) -> Result<Self> {
        self.replace(&images.iter().map_vec(|(&letter, image)| (letter, image)), budget)
    }

    /// [`substitute`](Self::substitute), with the images in the order of their letters.
    fn replace(&self, images: &[(char, &Self)], budget: &mut Budget) -> Result<Self> {
        let replaced: CharSet = images.iter().map(|image| image.0).collect();
        let mut result = self.with_alphabet(&self.alphabet.difference(&replaced));
        for edge in self.edges() {
            let Some(label) = &edge.label else { continue };
            for letter in label.intersection(&replaced).chars() {
                let image = images[images.partition_point(|image| image.0 < letter)].1;
                budget
                    .spend(STATE_COST * image.state_count() + EDGE_COST * image.edges().count())?;
                let (start, ends) = result.embed(image);
                result.add_epsilon(edge.from, start);
                ends.into_iter().for_each(|end| result.add_epsilon(end, edge.to));
            }
        }
        Ok(result)
    }

    /// The members with each letter replaced by its string in `images`. Letters that `images` does
    /// not name stay.
    ///
    /// # Errors
    ///
    /// Past the budget.
    ///
    /// ```
    /// # use fa_toolkit::Automaton;
    /// # let budget = &mut fa_toolkit::Budget::default();
    /// let code = [('a', "0".to_owned()), ('b', "10".to_owned())].into();
    /// assert!(Automaton::from_word("abc").homomorphism(&code, budget)?.accepts("010c"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn homomorphism(
        &self,
        images: &BTreeMap<char, String>,
        budget: &mut Budget,
    ) -> Result<Self> {
        let words = images.iter().map_vec(|(&letter, word)| (letter, Self::from_word(word)));
        self.replace(&words.iter().map_vec(|(letter, word)| (*letter, word)), budget)
    }

    /// The strings over the letters that `images` names whose image is a member.
    ///
    /// # Errors
    ///
    /// Past the budget.
    pub fn inverse_homomorphism(
        &self,
        images: &BTreeMap<char, String>,
        budget: &mut Budget,
    ) -> Result<Self> {
        let mut transducer = Transducer::new("q");
        let only = transducer.start();
        for (&letter, word) in images {
            transducer.add_edge(only, letter, word, only)?;
        }
        transducer.inverse_image(self, budget)
    }
}
