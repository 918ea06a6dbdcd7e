//! The work on two finite automata at once: one table over both, and their product.

use fa_automata::collections::{CollectVec, TextInterner};
use fa_toolkit::{Automaton, Dfa, StateId};

use super::automata::{pairs, transitions};
use crate::answer::Section;
use crate::context::Context;
use crate::failure::Failure;
use crate::io::escape::quoted;
use crate::lang::{Language, renamed};

/// Which pairs of states accept.
#[derive(Clone, Copy)]
pub enum Product {
    Union,
    Intersection,
    Difference,
    SymmetricDifference,
}

/// Two complete DFAs over one alphabet, with no name in common.
pub struct Both([Automaton; 2]);

impl Both {
    pub fn new(a: &Language, b: &Language, cx: &Context) -> Result<Self, Failure> {
        let machines = [a.readable_automaton(cx)?, b.readable_automaton(cx)?];
        let alphabet = machines[0].alphabet().union(machines[1].alphabet());
        let complete = |machine: &Automaton| {
            let (machine, budget) = (machine.with_alphabet(&alphabet), &mut cx.budget());
            let dfa = match machine.is_deterministic() {
                true => machine.to_dfa(budget)?,
                false => machine.subset_construction(budget)?.dfa,
            };
            Ok::<_, Failure>(dfa.to_automaton())
        };
        let (first, second) = (complete(&machines[0])?, complete(&machines[1])?);
        let mut taken = TextInterner::default();
        for state in first.states() {
            taken.insert(first.name(state));
        }
        let clashes = second.states().any(|state| taken.contains(second.name(state)));
        let primed = |state| {
            let mut name = second.name(state).to_owned() + if clashes { "'" } else { "" };
            while !taken.insert(&name) {
                name.push('\'');
            }
            name
        };
        let names: Vec<String> = second.states().map_vec(primed);
        Ok(Self([first, renamed(&second, &names)]))
    }

    /// The two as one DFA, the states of the first before those of the second, and the two starts.
    fn side_by_side(&self, cx: &Context) -> Result<(Dfa, [StateId; 2]), Failure> {
        let [first, second] = &self.0;
        let mut both = first.clone();
        let copies: Vec<StateId> = second.states().map_vec(|it| both.add_state(second.name(it)));
        second
            .states()
            .for_each(|it| both.set_accepting(copies[it.index()], second.is_accepting(it)));
        for edge in second.edges() {
            edge.label.iter().for_each(|label| {
                both.add_edge(copies[edge.from.index()], label.clone(), copies[edge.to.index()])
            });
        }
        Ok((both.to_dfa(&mut cx.budget())?, [first.start(), copies[second.start().index()]]))
    }

    /// The languages are equal if no string tells the two starts apart.
    pub fn table_filling(&self, cx: &Context) -> Result<Vec<Section>, Failure> {
        let (dfa, starts) = self.side_by_side(cx)?;
        let table = dfa.fill_table(&mut cx.budget())?;
        let [first, second] = starts.map(|state| dfa.name(state));
        let verdict = match table.witness(starts[0], starts[1]) {
            Some(text) => format!("{} tells {first} and {second} apart", quoted(text)),
            None => format!("no string tells {first} and {second} apart"),
        };
        let mut sections = vec![transitions("Both machines", &dfa, &starts, cx)?];
        sections.append(&mut pairs(&dfa, &table, cx)?);
        sections.push(Section::lines("The start states", &[verdict]));
        Ok(sections)
    }

    pub fn product(&self, kind: Product, cx: &Context) -> Result<Vec<Section>, Failure> {
        let ([first, second], budget) = (&self.0, &mut cx.budget());
        let (which, product) = match kind {
            Product::Union => (
                "either state does",
                first.complement(budget)?.difference(second, budget)?.complement(budget)?,
            ),
            Product::Intersection => ("both states do", first.intersection(second, budget)?),
            Product::Difference => ("only the first state does", first.difference(second, budget)?),
            Product::SymmetricDifference => {
                ("exactly one state does", first.symmetric_difference(second, budget)?)
            }
        };
        let ((both, starts), product) = (self.side_by_side(cx)?, product.to_dfa(budget)?);
        Ok(vec![
            transitions("Both machines", &both, &starts, cx)?,
            transitions(
                &format!("Product, in which a pair accepts if {which}"),
                &product,
                &[product.start()],
                cx,
            )?,
        ])
    }
}
