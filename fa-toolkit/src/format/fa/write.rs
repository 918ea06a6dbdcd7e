//! Machines as `.fa` text: a heading, the settings, and an edge on each line.

use std::fmt::{self, Display, Formatter};

use super::names::plain_spelling;
use super::syntax::Keyword;
use super::turing::{BLANKS, replace_underscores};
use crate::char_set::SetNumbers;
use crate::collections::{CollectVec, TextInterner};
use crate::format::scan::{is_epsilon, quote};
use crate::label::is_visible;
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

fn setting<T: Display>(f: &mut Formatter, keyword: &str, words: &[T]) -> fmt::Result {
    f.write_str(keyword)?;
    words.iter().try_for_each(|word| write!(f, " {word}"))?;
    writeln!(f)
}

fn alphabet_line(f: &mut Formatter, alphabet: &CharSet) -> fmt::Result {
    match alphabet.len() {
        ..=LISTED_LETTERS => {
            setting(f, "alphabet", &alphabet.chars().map_vec(|letter| word(&letter.to_string())))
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
        let (mut spellings, mut is_shared) =
            (TextInterner::default(), vec![false; states.names.len()]);
        for name in names() {
            let known = spellings.all().len();
            let spelling = spellings.intern(&plain_spelling(name));
            is_shared[spelling] = spelling < known;
        }
        // Without quotes, `q₀` and `q0` would be read as one state.
        let written = |name| {
            if is_shared[spellings.intern(&plain_spelling(name))] {
                quote(name)
            } else {
                word(name)
            }
        };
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
        let (mut mentioned, mut is_in_order) = (0, true);
        let mut mention = |state: StateId| {
            is_in_order &= state.index() <= mentioned;
            mentioned = mentioned.max(state.index() + 1);
        };
        arcs.iter().for_each(|arc| mention(arc.0));
        arcs.iter().for_each(|arc| mention(arc.1));
        if !is_in_order || mentioned != self.names.len() {
            setting(f, "states", &self.names)?;
        }
        setting(f, "start", &starts.iter().map_vec(|&state| self.name(state)))
    }

    fn accept(&self, f: &mut Formatter) -> fmt::Result {
        let pairs = self.names.iter().zip(&self.states.accepting);
        setting(f, "accept", &pairs.filter_map_vec(|(name, accepts)| accepts.then_some(&name[..])))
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
        let (mut sets, mut labels) = (SetNumbers::default(), vec![label(None)]);
        for edge in edges {
            let number = edge.label.as_ref().map_or(0, |set| 1 + sets.number(set));
            if number == labels.len() {
                labels.push(label(edge.label.as_ref()));
            }
            let label = &labels[number];
            writeln!(f, "{} {label} -> {}", self.name(edge.from), self.name(edge.to))?;
        }
        Ok(())
    }
}

impl Display for Automaton {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "automaton")?;
        let alphabet = self.alphabet();
        if *alphabet != CharSet::union_of(self.edges().filter_map(|edge| edge.label.as_ref())) {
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
        let mut known = vec![false; self.stack_symbols().count()];
        let mut note = |symbols: &[StackId]| symbols.iter().for_each(|id| known[id.index()] = true);
        note(self.initial_stack());
        self.moves().iter().for_each(|step| note(&step.pop));
        let symbol = |id: &StackId| match self.stack_name(*id) {
            name if name.chars().count() > 1 && !known[id.index()] => quote(name),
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
