//! The image and the inverse image of a regular language: products of an automaton and a
//! transducer, built only where they can be reached.

use super::Transducer;
use crate::error::Result;
use crate::finite::{Product, Stepper};
use crate::{Automaton, Budget, CharSet};

impl Transducer {
    /// The translations of the members of `language`, over the letters that the transducer writes.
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
        product.begin(&self.initial_output, Some((language.start(), self.start())), budget)?;
        while let Some((from, pair)) = product.next() {
            let Some((inner, state)) = pair else {
                product.accept(from);
                continue;
            };
            if language.is_accepting(inner) && self.is_accepting(state) {
                product.word(from, self.final_output(state), None, budget)?;
            }
            for read in language.edges_from(inner) {
                let Some(label) = &read.label else {
                    product.edge(from, None, Some((read.to, state)), budget)?;
                    continue;
                };
                for edge in &self.edges[state.index()] {
                    budget.spend(label.cost() + edge.input.cost())?;
                    if label.overlaps(&edge.input) {
                        product.word(from, &edge.output, Some((read.to, edge.to)), budget)?;
                    }
                }
            }
        }
        Ok(product.finish())
    }

    /// The inputs whose translation is in `language`, over the letters that the transducer reads.
    ///
    /// # Errors
    ///
    /// Past the budget.
    pub fn inverse_image(&self, language: &Automaton, budget: &mut Budget) -> Result<Automaton> {
        let mut stepper = Stepper::new(language);
        let mut product = Product::new(CharSet::union_of(self.edges().map(|edge| &edge.input)));
        let start = product.add_start();
        for inner in stepper.after(language.start(), &self.initial_output, budget)? {
            product.edge(start, None, (inner, self.start()), budget)?;
        }
        while let Some((from, (inner, state))) = product.next() {
            let ends = stepper.after(inner, self.final_output(state), budget)?;
            if self.is_accepting(state) && language.any_accepts(&ends) {
                product.accept(from);
            }
            for edge in &self.edges[state.index()] {
                for next in stepper.after(inner, &edge.output, budget)? {
                    product.edge(from, Some(edge.input.clone()), (next, edge.to), budget)?;
                }
            }
        }
        Ok(product.finish())
    }
}
