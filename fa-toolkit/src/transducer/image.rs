//! The image and the inverse image of a regular language: products of an automaton and a
//! transducer, built only where they can be reached.

use super::{NondeterministicTransducer, Transducer};
use crate::error::Result;
use crate::finite::{Product, Stepper};
use crate::{Automaton, Budget};

impl Transducer {
    /// The translations of the members of `language`, over the letters that the transducer writes.
    ///
    /// # Errors
    ///
    /// Past the budget.
    ///
    /// ```
    /// # use fa_toolkit::{Automaton, Budget, Transducer};
    /// let budget = &mut Budget::default();
    /// let code: Transducer = "transducer \n q a / 0 -> q \n q b / 10 -> q".parse()?;
    /// let image = code.image(&Automaton::from_regex("a*b", budget)?, budget)?;
    /// assert_eq!(image.to_regex(budget)?, "0*10");
    /// assert!(code.inverse_image(&image, budget)?.accepts("aab"));
    /// # Ok::<(), fa_toolkit::Error>(())
    /// ```
    pub fn image(&self, language: &Automaton, budget: &mut Budget) -> Result<Automaton> {
        NondeterministicTransducer::from(self).image(language, budget)
    }

    /// The inputs whose translation is in `language`, over the letters that the transducer reads.
    ///
    /// # Errors
    ///
    /// Past the budget.
    pub fn inverse_image(&self, language: &Automaton, budget: &mut Budget) -> Result<Automaton> {
        NondeterministicTransducer::from(self).inverse_image(language, budget)
    }
}

impl NondeterministicTransducer {
    /// Every output of every member of `language`, over the letters that the transducer writes.
    ///
    /// # Errors
    ///
    /// Past the budget.
    pub fn image(&self, language: &Automaton, budget: &mut Budget) -> Result<Automaton> {
        let outputs = self.edges().map(|edge| &edge.output).chain(&self.final_outputs);
        let alphabet =
            outputs.chain([&self.initial_output]).flat_map(|text| text.chars()).collect();
        // `None` is the state after the final output.
        let mut product = Product::new(alphabet);
        let start = product.add_start();
        for state in self.starts() {
            product.word(start, &self.initial_output, Some((language.start(), state)), budget)?;
        }
        while let Some((from, pair)) = product.next() {
            let Some((inner, state)) = pair else {
                product.accept(from);
                continue;
            };
            if language.is_accepting(inner) && self.is_accepting(state) {
                product.word(from, self.final_output(state), None, budget)?;
            }
            for read in language.edges_from(inner).iter().filter(|read| read.label.is_none()) {
                product.edge(from, None, Some((read.to, state)), budget)?;
            }
            for edge in &self.edges[state.index()] {
                let Some(input) = &edge.input else {
                    product.word(from, &edge.output, Some((inner, edge.to)), budget)?;
                    continue;
                };
                for read in language.edges_from(inner) {
                    budget.spend(input.cost() + read.label.as_ref().map_or(0, |it| it.cost()))?;
                    if read.label.as_ref().is_some_and(|label| label.overlaps(input)) {
                        product.word(from, &edge.output, Some((read.to, edge.to)), budget)?;
                    }
                }
            }
        }
        Ok(product.finish())
    }

    /// The inputs that have an output in `language`, over the letters that the transducer reads.
    ///
    /// # Errors
    ///
    /// Past the budget.
    pub fn inverse_image(&self, language: &Automaton, budget: &mut Budget) -> Result<Automaton> {
        let mut stepper = Stepper::new(language);
        let mut product = Product::new(self.letters_read());
        let start = product.add_start();
        let starts = self.starts();
        for inner in stepper.after(language.start(), &self.initial_output, budget)? {
            starts
                .iter()
                .try_for_each(|&state| product.edge(start, None, (inner, state), budget))?;
        }
        while let Some((from, (inner, state))) = product.next() {
            let ends = stepper.after(inner, self.final_output(state), budget)?;
            if self.is_accepting(state) && language.any_accepts(&ends) {
                product.accept(from);
            }
            for edge in &self.edges[state.index()] {
                for next in stepper.after(inner, &edge.output, budget)? {
                    product.edge(from, edge.input.clone(), (next, edge.to), budget)?;
                }
            }
        }
        Ok(product.finish())
    }
}
