//! The machine that the lines of a `.fa` text describe.

use std::collections::HashSet;

use super::Machine;
use super::syntax::{Draft, EdgeLine, Kind};
use super::tokens::{Form, Token};
use crate::format::scan::shown;
use crate::format::{Mistakes, Parsed, mistake};
use crate::names::Names;
use crate::{Acceptance, Automaton, CharSet, Moore, Pda, StackId, StateId, Transducer};

/// What an edge reads.
enum Read<'a> {
    Nothing,
    Letter(CharSet),
    Word(&'a str),
}

struct Builder<'a> {
    draft: &'a Draft,
    names: Names,
    alphabet: Option<CharSet>,
    mistakes: &'a mut Mistakes,
}

/// The machine is of no use if there are mistakes.
pub fn machine(draft: &Draft, mistakes: &mut Mistakes) -> Machine {
    let names = state_names(draft, mistakes);
    let letters = |token: &Token| match &token.form {
        Form::Class(set) => set.clone(),
        _ if token.is_epsilon() => CharSet::empty(),
        _ => token.text.chars().collect(),
    };
    let of_table = (!draft.columns.is_empty()).then_some(&draft.columns);
    let alphabet = draft.alphabet.as_ref().or(of_table);
    let alphabet =
        alphabet.map(|tokens| CharSet::union_of(&tokens.iter().map(letters).collect::<Vec<_>>()));
    let mut builder = Builder { draft, names, alphabet, mistakes };
    match draft.kind {
        Kind::Finite | Kind::Deterministic => Machine::Finite(builder.automaton()),
        Kind::Transducer => Machine::Transducer(builder.transducer()),
        Kind::Moore => Machine::Moore(builder.moore()),
        Kind::Pushdown => Machine::Pushdown(builder.pushdown()),
    }
}

/// The states in order: those declared, those that edges leave, then the rest. There is at least one.
fn state_names(draft: &Draft, mistakes: &mut Mistakes) -> Names {
    let mut names = Names::default();
    let sources = draft.edges.iter().map(|edge| &edge.from);
    let targets = draft.edges.iter().flat_map(|edge| &edge.targets);
    draft
        .states
        .iter()
        .chain(sources)
        .chain(targets)
        .for_each(|token| _ = names.intern(&token.text));
    let marked =
        draft.accepting.iter().flatten().chain(draft.outputs.iter().map(|output| &output.0));
    // A state that nothing else mentions is most likely misspelt, unless its line was at fault.
    let is_strict = names.len() > 0 && mistakes.0.is_empty();
    for token in draft.starts.iter().chain(marked) {
        let known = names.len();
        if names.intern(&token.text) == known && is_strict {
            let name = shown(&token.text);
            mistakes.add(
                token.span.clone(),
                format!("no edge mentions `{name}`; if that is meant, list it in a `states` line"),
            );
        }
    }
    if names.len() == 0 {
        names.intern("");
        if mistakes.0.is_empty() {
            mistakes.add(0..0, "there is no machine here: expected edges such as `q0 a -> q1`");
        }
    }
    names
}

impl<'a> Builder<'a> {
    fn state(&self, token: &Token) -> StateId {
        StateId::new(self.names.find(&token.text).unwrap_or(0))
    }

    fn names(&self) -> impl Iterator<Item = &str> {
        (0..self.names.len()).map(|index| self.names.get(index))
    }

    fn start(&self) -> StateId {
        self.draft.starts.first().map_or(StateId::new(0), |token| self.state(token))
    }

    fn accepting(&self) -> impl Iterator<Item = StateId> {
        self.draft.accepting.iter().flatten().map(|token| self.state(token))
    }

    fn read(&self, token: &'a Token) -> Parsed<Read<'a>> {
        let text = token.text.as_str();
        let mut rest = text.chars();
        let (letters, read) = match (&token.form, rest.next(), rest.next(), rest.as_str()) {
            _ if token.is_epsilon() => return Ok(Read::Nothing),
            (Form::Class(set), ..) => (set.clone(), None),
            (_, Some(letter), None, _) => (letter.into(), None),
            (Form::Quoted, ..) => (text.chars().collect(), Some(Read::Word(text))),
            // The edge was drawn as `p -a-> q`.
            (_, Some('-'), Some('ε' | 'λ'), "") => return Ok(Read::Nothing),
            (_, Some('-'), Some(letter), "") => (letter.into(), None),
            _ => {
                let text = shown(text);
                return mistake(
                    token.span.clone(),
                    format!(
                        "`{text}` is several letters: write \"{text}\" for them in a row, or [{text}] for any one"
                    ),
                );
            }
        };
        match self.alphabet.as_ref().and_then(|alphabet| letters.difference(alphabet).first()) {
            Some(stray) => mistake(token.span.clone(), format!("{stray:?} is not in the alphabet")),
            None => Ok(read.unwrap_or(Read::Letter(letters))),
        }
    }

    fn automaton(&mut self) -> Automaton {
        let mut automaton = Automaton::without_states(self.alphabet.clone().unwrap_or_default());
        self.names().for_each(|name| _ = automaton.add_state(name));
        self.accepting().for_each(|state| automaton.set_accepting(state, true));
        automaton.set_start(self.start());
        if self.draft.starts.len() > 1 {
            let start = automaton.add_state("s");
            automaton.set_start(start);
            self.draft
                .starts
                .iter()
                .for_each(|token| automaton.add_epsilon(start, self.state(token)));
        }
        for edge in &self.draft.edges {
            let from = self.state(&edge.from);
            for token in &edge.reads {
                let Some(read) = self.mistakes.note(self.read(token)) else { continue };
                for to in edge.targets.iter().map(|target| self.state(target)) {
                    match &read {
                        Read::Nothing => automaton.add_epsilon(from, to),
                        Read::Letter(letters) => automaton.add_edge(from, letters.clone(), to),
                        Read::Word(word) => automaton.add_word(from, word, to),
                    }
                }
            }
        }
        if self.draft.kind == Kind::Deterministic {
            self.check_deterministic(&automaton);
        }
        automaton
    }

    fn check_deterministic(&mut self, automaton: &Automaton) {
        let mut checked = HashSet::new();
        for edge in self.draft.edges.iter().rev() {
            let state = self.state(&edge.from);
            let has_epsilon =
                || automaton.edges_from(state).iter().any(|edge| edge.label.is_none());
            if checked.insert(state) && (has_epsilon() || automaton.branches(state)) {
                self.mistakes.add(edge.from.span.clone(), "this state has an ε-edge, or two edges on one letter: the heading `dfa` allows neither");
            }
        }
        if let Some(second) = self.draft.starts.get(1) {
            self.mistakes.add(second.span.clone(), "this kind of machine has one start state");
        }
    }

    /// Calls `add` for each letter or class on each edge of a machine that reads deterministically.
    fn deterministic_edges(
        &mut self,
        mut add: impl FnMut(&EdgeLine, StateId, CharSet, StateId) -> crate::error::Result<()>,
    ) {
        for edge in &self.draft.edges {
            if let Some(second) = edge.targets.get(1) {
                self.mistakes
                    .add(second.span.clone(), "an edge of this kind of machine has one target");
            }
            for token in &edge.reads {
                let added = self.read(token).and_then(|read| match read {
                    Read::Letter(letters) => {
                        add(edge, self.state(&edge.from), letters, self.state(&edge.targets[0]))
                            .or_else(|clash| mistake(token.span.clone(), clash.to_string()))
                    }
                    _ => mistake(
                        token.span.clone(),
                        "an edge of this kind of machine reads exactly one letter",
                    ),
                });
                self.mistakes.note(added);
            }
        }
    }

    fn transducer(&mut self) -> Transducer {
        let mut transducer = Transducer::without_states();
        for name in self.names() {
            let state = transducer.add_state(name);
            transducer.set_accepting(state, self.draft.accepting.is_none());
        }
        self.accepting().for_each(|state| transducer.set_accepting(state, true));
        transducer.set_start(self.start());
        transducer.set_initial_output(self.draft.prefix.as_ref().map_or("", output));
        for (state, text) in &self.draft.outputs {
            transducer.set_final_output(self.state(state), output(text));
        }
        self.deterministic_edges(|edge, from, letters, to| {
            transducer.add_edge(from, letters, edge.output.as_ref().map_or("", output), to)
        });
        transducer
    }

    fn moore(&mut self) -> Moore {
        let mut moore = Moore::without_states();
        self.names().for_each(|name| _ = moore.add_state(name));
        moore.set_start(self.start());
        for (state, text) in &self.draft.outputs {
            moore.set_output(self.state(state), output(text));
        }
        self.deterministic_edges(|_, from, letters, to| moore.add_edge(from, letters, to));
        moore
    }

    fn pushdown(&mut self) -> Pda {
        let draft = self.draft;
        let mut pda = Pda::without_states();
        self.names().for_each(|name| _ = pda.add_state(name));
        self.accepting().for_each(|state| pda.set_accepting(state, true));
        pda.set_start(self.start());
        let unstated =
            if draft.accepting.is_some() { Acceptance::FinalState } else { Acceptance::EmptyStack };
        pda.set_acceptance(draft.acceptance.unwrap_or(unstated));
        let named = |pda: &mut Pda, tokens: &[Token]| {
            tokens.iter().map(|token| pda.stack_symbol(&token.text)).collect()
        };
        let initial: Vec<StackId> = match &draft.stack {
            Some(tokens) => named(&mut pda, tokens),
            None => vec![pda.stack_symbol("Z")],
        };
        pda.set_initial_stack(&initial);
        let pops: Vec<Vec<StackId>> =
            draft.edges.iter().map(|edge| named(&mut pda, &edge.pops)).collect();
        let known: HashSet<String> =
            pda.stack_symbols().map(|symbol| pda.stack_name(symbol).to_owned()).collect();
        for (edge, pop) in draft.edges.iter().zip(pops) {
            let read = self.read(&edge.reads[0]).and_then(|read| match read {
                Read::Nothing => Ok(None),
                Read::Letter(letters) => Ok(Some(letters)),
                Read::Word(_) => {
                    mistake(edge.reads[0].span.clone(), "a move reads one letter, or ε")
                }
            });
            let names = edge.pushes.iter().flat_map(|token| pushed(token, &known));
            let push: Vec<StackId> = names.map(|name| pda.stack_symbol(name)).collect();
            if let Some(read) = self.mistakes.note(read) {
                pda.add_move(
                    self.state(&edge.from),
                    read,
                    &pop,
                    self.state(&edge.targets[0]),
                    &push,
                );
            }
        }
        pda
    }
}

fn output(token: &Token) -> &str {
    if token.is_epsilon() { "" } else { &token.text }
}

/// The symbols that a word pushes: `AZ` is two if it is made of the names in `known`, which are
/// those that are popped or are there at first.
fn pushed<'t>(token: &'t Token, known: &HashSet<String>) -> Vec<&'t str> {
    /// The most bytes in a name that is recognised inside a word.
    const LONGEST: usize = 16;
    let (mut rest, mut parts) = (token.text.as_str(), Vec::new());
    while token.form == Form::Bare && !known.contains(&token.text) && !rest.is_empty() {
        let mut prefixes = (1..=rest.len().min(LONGEST)).rev().filter_map(|len| rest.get(..len));
        let Some(name) = prefixes.find(|&name| known.contains(name)) else { break };
        parts.push(name);
        rest = &rest[name.len()..];
    }
    if rest.is_empty() && !parts.is_empty() { parts } else { vec![&token.text] }
}
