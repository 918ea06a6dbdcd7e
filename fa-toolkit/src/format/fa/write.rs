//! Machines as `.fa` text: a heading, the settings, and an edge on each line.

use std::collections::{BTreeSet, HashMap};
use std::fmt::{self, Display, Formatter};

use super::names::plain_spelling;
use super::syntax::Keyword;
use super::turing::{BLANKS, replace_underscores};
use crate::collections::CollectVec;
use crate::format::scan::{is_epsilon, quote};
use crate::label::is_visible;
use crate::numbering::Numbering;
use crate::states::States;
use crate::{
    Acceptance, Automaton, CharSet, Moore, NondeterministicTransducer, Pda, StackId, StateId,
    Transducer, TuringMachine,
};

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
        || text.len() > 1 && (text.starts_with('*') || text.ends_with('*'))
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

fn alphabet_line(f: &mut Formatter, alphabet: &CharSet) -> fmt::Result {
    match alphabet.len() {
        ..=LISTED_LETTERS => {
            setting(f, "alphabet", alphabet.chars().map(|letter| word(&letter.to_string())))
        }
        _ => writeln!(f, "alphabet {alphabet}"),
    }
}

/// The states of a machine, as they are written.
struct Written<'a> {
    states: &'a States,
    names: Vec<String>,
}

impl<'a> Written<'a> {
    fn new(states: &'a States) -> Self {
        let names = || (0..states.names.len()).map(|index| states.names.get(index));
        let mut spellings: HashMap<String, usize> = HashMap::new();
        names().for_each(|name| *spellings.entry(plain_spelling(name)).or_default() += 1);
        // Without quotes, `q₀` and `q0` would be read as one state.
        let written =
            |name| if spellings[&plain_spelling(name)] > 1 { quote(name) } else { word(name) };
        Self { states, names: names().map_vec(written) }
    }

    fn name(&self, state: StateId) -> &str {
        &self.names[state.index()]
    }

    /// The start, after the list of states if `arcs` alone would lose one or change their order.
    fn declare(&self, f: &mut Formatter, arcs: &[(StateId, StateId)]) -> fmt::Result {
        self.declare_starts(f, arcs, &[self.states.start])
    }

    fn declare_starts(
        &self,
        f: &mut Formatter,
        arcs: &[(StateId, StateId)],
        starts: &[StateId],
    ) -> fmt::Result {
        let mut mentioned = Numbering::new();
        arcs.iter()
            .map(|arc| arc.0)
            .chain(arcs.iter().map(|arc| arc.1))
            .for_each(|state| _ = mentioned.insert(state));
        if !mentioned.keys().iter().copied().eq(StateId::all(self.names.len())) {
            setting(f, "states", self.names.iter().cloned())?;
        }
        setting(f, "start", starts.iter().map(|&state| self.name(state).to_owned()))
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
            alphabet_line(f, alphabet)?;
        }
        let states = Written::new(&self.states);
        states.declare(f, &self.edges().map_vec(|edge| (edge.from, edge.to)))?;
        states.accept(f)?;
        states.edges(f, self.edges())
    }
}

impl Display for Moore {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "moore")?;
        let states = Written::new(&self.states);
        states.declare(f, &self.edges().map_vec(|edge| (edge.from, edge.to)))?;
        states.outputs(f, |state| self.output(state))?;
        states.edges(f, self.edges())
    }
}

impl Display for Transducer {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        NondeterministicTransducer::from(self).fmt(f)
    }
}

impl Display for NondeterministicTransducer {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "transducer")?;
        let states = Written::new(&self.states);
        let arcs = self.edges().map_vec(|edge| (edge.from, edge.to));
        states.declare_starts(f, &arcs, &self.starts())?;
        if !self.states().all(|state| self.is_accepting(state)) {
            states.accept(f)?;
        }
        if !self.initial_output().is_empty() {
            writeln!(f, "prefix {}", word(self.initial_output()))?;
        }
        states.outputs(f, |state| self.final_output(state))?;
        self.edges().try_for_each(|edge| {
            let (from, to) = (states.name(edge.from), states.name(edge.to));
            writeln!(f, "{from} {} / {} -> {to}", label(edge.input.as_ref()), output(&edge.output))
        })
    }
}

impl Display for Pda {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "pushdown")?;
        let states = Written::new(&self.states);
        states.declare(f, &self.moves().iter().map_vec(|step| (step.from, step.to)))?;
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
            _ => symbols.iter().map_vec(symbol).join(" "),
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

fn tape_symbol(letter: char) -> String {
    match letter {
        TuringMachine::BLANK => "_".to_owned(),
        _ if BLANKS.contains(letter) => quote(&letter.to_string()),
        _ => word(&letter.to_string()),
    }
}

fn tape_symbols(set: &CharSet) -> String {
    let class = || replace_underscores(&set.to_string(), r"\x5F");
    set.single().map_or_else(class, tape_symbol)
}

impl Display for TuringMachine {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.end_markers() {
            None => writeln!(f, "turing")?,
            Some([left, right]) => {
                writeln!(f, "lba\nends {} {}", tape_symbol(left), tape_symbol(right))?
            }
        }
        self.alphabet().into_iter().try_for_each(|alphabet| alphabet_line(f, alphabet))?;
        let states = Written::new(&self.states);
        states.declare(f, &self.moves().iter().map_vec(|step| (step.from, step.to)))?;
        states.accept(f)?;
        self.moves().iter().try_for_each(|step| {
            f.write_str(states.name(step.from))?;
            step.actions.iter().try_for_each(|it| write!(f, " {}", tape_symbols(&it.read)))?;
            write!(f, " -> {}", states.name(step.to))?;
            for action in &step.actions {
                write!(f, " {}", action.write.map_or("ε".to_owned(), tape_symbol))?;
            }
            step.actions.iter().try_for_each(|it| write!(f, " {}", it.direction.letter()))?;
            writeln!(f)
        })
    }
}
