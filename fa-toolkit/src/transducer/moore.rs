//! Moore machines, and the conversions to and from machines that write on their edges.

use super::{Stuck, Transducer, TransducerEdge};
use crate::collections::CollectVec;
use crate::error::{Error, Result};
use crate::numbering::Numbering;
use crate::states::{EDGE_COST, STATE_COST, States, state_methods};
use crate::{Budget, CharSet, Edge, StateId};

/// A deterministic machine that writes a state's output whenever it enters that state, the start
/// state at the beginning included.
#[derive(Clone, Debug)]
pub struct Moore {
    pub(crate) states: States,
    edges: Vec<Vec<Edge>>,
    outputs: Vec<String>,
}

impl Moore {
    /// A machine with only its start state, which writes nothing.
    pub fn new(start_name: &str) -> Self {
        let mut moore = Self::without_states();
        moore.add_state(start_name);
        moore
    }

    pub(crate) fn without_states() -> Self {
        Self { states: States::none(), edges: Vec::new(), outputs: Vec::new() }
    }

    /// Adds a state that writes nothing. A name that is taken gets a suffix.
    pub fn add_state(&mut self, name: &str) -> StateId {
        self.edges.push(Vec::new());
        self.outputs.push(String::new());
        self.states.add(name)
    }

    state_methods!();

    /// What is written on entering `state`.
    pub fn output(&self, state: StateId) -> &str {
        &self.outputs[state.index()]
    }

    /// Sets what is written on entering `state`.
    pub fn set_output(&mut self, state: StateId, output: &str) {
        output.clone_into(&mut self.outputs[state.index()]);
    }

    /// Adds an edge that reads any one letter of `input`.
    ///
    /// # Errors
    ///
    /// [`Error::Nondeterministic`] if another edge from `from` reads one of those letters.
    pub fn add_edge(
        &mut self,
        from: StateId,
        input: impl Into<CharSet>,
        to: StateId,
    ) -> Result<()> {
        self.states.check(to);
        let input = input.into();
        let mut labels = self.edges[from.index()].iter().flat_map(|edge| &edge.label);
        if let Some(letter) = labels.find_map(|label| label.shared_letter(&input)) {
            return Err(Error::Nondeterministic { state: self.name(from).to_owned(), letter });
        }
        if !input.is_empty() {
            self.edges[from.index()].push(Edge { from, label: Some(input), to });
        }
        Ok(())
    }

    /// Every edge, grouped by the state it leaves. None is an ε-edge.
    pub fn edges(&self) -> impl Iterator<Item = &Edge> {
        self.edges.iter().flatten()
    }

    /// The output for `input`, which begins with that of the start state.
    ///
    /// # Errors
    ///
    /// When a letter has no edge.
    ///
    /// ```
    /// # use fa_toolkit::Moore;
    /// let parity: Moore = "moore \n output p 0 \n output q 1 \n p a -> q \n q a -> p".parse()?;
    /// assert_eq!(parity.translate("aaa")?, "0101");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn translate(&self, input: &str) -> std::result::Result<String, Stuck> {
        self.to_transducer().translate(input)
    }

    /// The Mealy form: the same states, each edge writing the output of its target.
    ///
    /// The start state's output becomes the initial output, so that the translation is the same.
    pub fn to_transducer(&self) -> Transducer {
        let with_output = |edge: &Edge| {
            let output = self.output(edge.to).to_owned();
            Some(TransducerEdge {
                from: edge.from,
                input: edge.label.clone()?,
                output,
                to: edge.to,
            })
        };
        let count = self.state_count();
        Transducer {
            states: States { accepting: vec![true; count], ..self.states.clone() },
            edges: self
                .edges
                .iter()
                .map_vec(|row| row.iter().filter_map(with_output).collect_vec()),
            initial_output: self.output(self.start()).to_owned(),
            final_outputs: vec![String::new(); count],
        }
    }
}

impl Transducer {
    /// The Moore machine with the same translation. A state is split once for each output that
    /// it is entered with.
    ///
    /// # Errors
    ///
    /// [`Error::NoMooreForm`] if a state does not accept or has a final output; or past the budget.
    pub fn to_moore(&self, budget: &mut Budget) -> Result<Moore> {
        if let Some(state) = self.state_that_minds_the_end() {
            return Err(Error::NoMooreForm { state: self.name(state).to_owned() });
        }
        let mut moore = Moore::without_states();
        let mut entered = Numbering::new();
        entered.insert((self.start(), self.initial_output()));
        while let Some(&(state, output)) = entered.get(moore.state_count()) {
            let edges = &self.edges[state.index()];
            budget.spend(STATE_COST + output.len() + EDGE_COST * edges.len())?;
            let from = moore.add_state(self.name(state));
            moore.set_output(from, output);
            for edge in edges {
                let to = StateId::new(entered.insert((edge.to, &edge.output)).0);
                moore.edges[from.index()].push(Edge { from, label: Some(edge.input.clone()), to });
            }
        }
        Ok(moore)
    }
}
