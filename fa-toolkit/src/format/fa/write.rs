//! Machines as `.fa` text: a heading, the settings, and an edge on each line.

use std::collections::BTreeSet;
use std::fmt::{self, Display, Formatter};

use super::syntax::Keyword;
use crate::format::scan::{is_epsilon, quote};
use crate::label::is_visible;
use crate::numbering::Numbering;
use crate::states::States;
use crate::{Acceptance, Automaton, CharSet, Moore, Pda, StackId, StateId, Transducer};

/// An alphabet of more letters than this is written as a class.
const LISTED_LETTERS: usize = 12;

/// A name or an output, in quotes unless it reads back without them.
fn word(text: &str) -> String {
    let is_plain = |letter: char| {
        is_visible(letter) && (letter.is_alphanumeric() || "_'$+*().!?&%@^~;<".contains(letter))
    };
    let needs_quotes = text.is_empty()
        || text.starts_with('\'')
        || is_epsilon(text)
        || Keyword::of(text).is_some();
    if text.chars().all(is_plain) && !needs_quotes { text.to_owned() } else { quote(text) }
}

fn output(text: &str) -> String {
    if text.is_empty() { "ε".to_owned() } else { word(text) }
}

fn label(letters: Option<&CharSet>) -> String {
    match letters {
        None => "ε".to_owned(),
        Some(set) => {
            set.single().map_or_else(|| set.to_string(), |letter| word(&letter.to_string()))
        }
    }
}

fn setting(
    f: &mut Formatter,
    keyword: &str,
    words: impl IntoIterator<Item = String>,
) -> fmt::Result {
    f.write_str(keyword)?;
    words.into_iter().try_for_each(|word| write!(f, " {word}"))?;
    writeln!(f)
}

/// The states of a machine, as they are written.
struct Written<'a> {
    states: &'a States,
    names: Vec<String>,
}

impl<'a> Written<'a> {
    fn new(states: &'a States) -> Self {
        Self {
            states,
            names: (0..states.names.len()).map(|index| word(states.names.get(index))).collect(),
        }
    }

    fn name(&self, state: StateId) -> &str {
        &self.names[state.index()]
    }

    /// The start, after the list of states if `arcs` alone would lose one or change their order.
    fn declare(&self, f: &mut Formatter, arcs: &[(StateId, StateId)]) -> fmt::Result {
        let mut mentioned = Numbering::new();
        arcs.iter()
            .map(|arc| arc.0)
            .chain(arcs.iter().map(|arc| arc.1))
            .for_each(|state| _ = mentioned.insert(state));
        if !mentioned.keys().iter().copied().eq(StateId::all(self.names.len())) {
            setting(f, "states", self.names.iter().cloned())?;
        }
        writeln!(f, "start {}", self.name(self.states.start))
    }

    fn accept(&self, f: &mut Formatter) -> fmt::Result {
        let accepting =
            self.names.iter().zip(&self.states.accepting).filter(|(_, accepts)| **accepts);
        setting(f, "accept", accepting.map(|(name, _)| name.clone()))
    }

    fn outputs<'t>(&self, f: &mut Formatter, of_state: impl Fn(StateId) -> &'t str) -> fmt::Result {
        let mut writing =
            StateId::all(self.names.len()).filter(|&state| !of_state(state).is_empty());
        writing.try_for_each(|state| {
            writeln!(f, "output {} {}", self.name(state), word(of_state(state)))
        })
    }

    fn edges<'e>(
        &self,
        f: &mut Formatter,
        edges: impl Iterator<Item = &'e crate::Edge>,
    ) -> fmt::Result {
        // Naming a large class is slow, and labels repeat.
        let mut labels = std::collections::BTreeMap::new();
        for edge in edges {
            let label = labels.entry(&edge.label).or_insert_with(|| label(edge.label.as_ref()));
            writeln!(f, "{} {label} -> {}", self.name(edge.from), self.name(edge.to))?;
        }
        Ok(())
    }
}

impl Display for Automaton {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "automaton")?;
        let alphabet = self.alphabet();
        if *alphabet != CharSet::union_of(self.edges().flat_map(|edge| &edge.label)) {
            match alphabet.len() {
                ..=LISTED_LETTERS => setting(
                    f,
                    "alphabet",
                    alphabet.chars().map(|letter| word(&letter.to_string())),
                )?,
                _ => writeln!(f, "alphabet {alphabet}")?,
            }
        }
        let states = Written::new(&self.states);
        states.declare(f, &self.edges().map(|edge| (edge.from, edge.to)).collect::<Vec<_>>())?;
        states.accept(f)?;
        states.edges(f, self.edges())
    }
}

impl Display for Moore {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "moore")?;
        let states = Written::new(&self.states);
        states.declare(f, &self.edges().map(|edge| (edge.from, edge.to)).collect::<Vec<_>>())?;
        states.outputs(f, |state| self.output(state))?;
        states.edges(f, self.edges())
    }
}

impl Display for Transducer {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "transducer")?;
        let states = Written::new(&self.states);
        states.declare(f, &self.edges().map(|edge| (edge.from, edge.to)).collect::<Vec<_>>())?;
        if !self.states().all(|state| self.is_accepting(state)) {
            states.accept(f)?;
        }
        if !self.initial_output().is_empty() {
            writeln!(f, "prefix {}", word(self.initial_output()))?;
        }
        states.outputs(f, |state| self.final_output(state))?;
        self.edges().try_for_each(|edge| {
            let (from, to) = (states.name(edge.from), states.name(edge.to));
            writeln!(f, "{from} {} / {} -> {to}", label(Some(&edge.input)), output(&edge.output))
        })
    }
}

impl Display for Pda {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "pushdown")?;
        let states = Written::new(&self.states);
        states.declare(
            f,
            &self.moves().iter().map(|step| (step.from, step.to)).collect::<Vec<_>>(),
        )?;
        match self.acceptance() {
            Acceptance::FinalState => states.accept(f)?,
            Acceptance::EmptyStack => writeln!(f, "acceptance empty-stack")?,
        }
        // A long name that is never popped would be read as several.
        let known: BTreeSet<_> =
            self.moves().iter().flat_map(|step| &step.pop).chain(self.initial_stack()).collect();
        let symbol = |id: &StackId| match self.stack_name(*id) {
            name if name.chars().count() > 1 && !known.contains(id) => quote(name),
            name => word(name),
        };
        let list = |symbols: &[StackId]| match symbols {
            [] => "ε".to_owned(),
            _ => symbols.iter().map(symbol).collect::<Vec<_>>().join(" "),
        };
        writeln!(f, "stack {}", list(self.initial_stack()))?;
        self.moves().iter().try_for_each(|step| {
            let (from, to) = (states.name(step.from), states.name(step.to));
            writeln!(
                f,
                "{from} {} {} -> {to} {}",
                label(step.read.as_ref()),
                list(&step.pop),
                list(&step.push)
            )
        })
    }
}
