//! The machine that the lines of a `.fa` text describe.

use super::draft::{Draft, EdgeLine, Kind};
use super::tokens::{Form, Token};
use super::{AnyMachine, Machine};
use crate::collections::CollectVec;
use crate::format::scan::shown;
use crate::format::{Mistakes, Parsed, mistake};
use crate::names::Names;
use crate::words::resembles_epsilon;
use crate::{Automaton, CharSet, Moore, NondeterministicTransducer, StateId, Transducer};

/// What an edge reads.
pub enum Read<'a> {
    Nothing,
    Letter(CharSet),
    Word(&'a str),
}

pub struct Builder<'a> {
    pub draft: &'a Draft,
    names: Names,
    pub alphabet: Option<CharSet>,
    pub mistakes: &'a mut Mistakes,
}

/// The machine is of no use if there are mistakes.
pub fn machine(draft: &Draft, mistakes: &mut Mistakes) -> AnyMachine {
    let names = state_names(draft, mistakes);
    let letters = |token: &Token| match &token.form {
        Form::Class(set) => set.clone(),
        _ if token.is_epsilon() => CharSet::empty(),
        _ => token.text.chars().collect(),
    };
    let of_table = (!draft.columns.is_empty()).then_some(&draft.columns);
    let alphabet = draft.alphabet.as_ref().or(of_table);
    let alphabet = alphabet.map(|tokens| CharSet::union_of(&tokens.iter().map_vec(letters)));
    if let Some(second) =
        draft.starts.get(1).filter(|_| !matches!(draft.kind, Kind::Finite | Kind::Transducer))
    {
        mistakes.add(second.span.clone(), "this kind of machine has one start state");
    }
    if draft.alphabet.is_none() && !draft.kind.has_tapes() {
        warn_of_doubtful_letters(draft, mistakes);
    }
    let mut builder = Builder { draft, names, alphabet, mistakes };
    AnyMachine::Classic(match draft.kind {
        Kind::Finite | Kind::Deterministic => Machine::Finite(builder.automaton()),
        Kind::Transducer => return builder.any_transducer(),
        Kind::Mealy => Machine::Transducer(builder.transducer()),
        Kind::Moore => Machine::Moore(builder.moore()),
        Kind::Pushdown => Machine::Pushdown(builder.pushdown()),
        Kind::Turing | Kind::LinearBounded => return AnyMachine::Turing(builder.turing()),
    })
}

/// Letters that are more likely ε, or a sign between two letters.
fn warn_of_doubtful_letters(draft: &Draft, mistakes: &mut Mistakes) {
    let reads = || draft.on_edges(|edge| &edge.reads);
    // Beside `a` and `b`, or `0` and `1`, an `e` is out of place.
    let has_few_letters = reads()
        .all(|it| it.bare_letter().is_some_and(|letter| "abc01xyeE".contains(letter)))
        && reads().any(|it| !it.is("e") && !it.is("E"));
    let is_doubtful =
        |letter| resembles_epsilon(letter) || has_few_letters && matches!(letter, 'e' | 'E');
    let mut on_stack = Vec::new();
    for edge in &draft.edges {
        for side in [&edge.pops, &edge.writes] {
            side.iter().for_each(|token| on_stack.push(token));
        }
    }
    let has_lowercase =
        on_stack.iter().any(|it| !it.is("e") && it.text.starts_with(char::is_lowercase));
    let is_doubtful_on_stack =
        |letter| resembles_epsilon(letter) || letter == 'e' && !has_lowercase;
    let doubtful =
        reads().find(|token| token.is_empty_set() || token.bare_letter().is_some_and(is_doubtful));
    let stacked = on_stack.iter().find(|it| it.bare_letter().is_some_and(is_doubtful_on_stack));
    if let Some(token) = doubtful.or(stacked.copied()) {
        let text = &token.text;
        mistakes.warn(token.span.clone(), format!("`{text}` is read as a letter: write ε for the empty string, or \"{text}\" for the letter"));
    }
    let is_operand = |token: &Token| {
        token.is_epsilon() || token.bare_letter().is_some_and(char::is_alphanumeric)
    };
    let is_sign = |three: &&[Token]| {
        is_operand(&three[0])
            && is_operand(&three[2])
            && three[1].bare_letter().is_some_and(|it| "|+-/∪".contains(it))
    };
    if let Some(three) = draft.edges.iter().find_map(|edge| edge.reads.windows(3).find(is_sign)) {
        let text = &three[1].text;
        mistakes.warn(three[1].span.clone(), format!("`{text}` is read as a letter: write `a, b` for a choice, `[a-z]` for a range, or \"{text}\" for the letter"));
    }
}

/// The states in order: those declared, those that edges leave, then the rest. There is at least one.
fn state_names(draft: &Draft, mistakes: &mut Mistakes) -> Names {
    let mut names = Names::default();
    draft.visit_states(&mut |token| _ = names.intern(&token.text));
    // A machine rejects where it has no move, so a rejecting state need be on no edge.
    draft.rejecting.iter().for_each(|token| _ = names.intern(&token.text));
    let mut marked = draft.starts.iter().collect_vec();
    marked.append(&mut draft.accepting.as_deref().unwrap_or_default().iter().collect_vec());
    marked.append(&mut draft.outputs.iter().map_vec(|output| &output.0));
    // A state that nothing else mentions is most likely misspelt, unless its line was at fault.
    let is_strict = names.len() > 0 && mistakes.errors.is_empty();
    for token in marked {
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
        if mistakes.errors.is_empty() {
            mistakes.add(0..0, "there is no machine here: expected edges such as `q0 a -> q1`");
        }
    }
    names
}

impl<'a> Builder<'a> {
    pub fn state(&self, token: &Token) -> StateId {
        StateId::new(self.names.find(&token.text).unwrap_or(0))
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        (0..self.names.len()).map(|index| self.names.get(index))
    }

    pub fn start(&self) -> StateId {
        self.draft.starts.first().map_or(StateId::new(0), |token| self.state(token))
    }

    pub fn accepting(&self) -> impl Iterator<Item = StateId> {
        self.draft.accepting.as_deref().unwrap_or_default().iter().map(|token| self.state(token))
    }

    pub fn read(&self, token: &'a Token) -> Parsed<Read<'a>> {
        // The edge may have been drawn as `p -a-> q` or `p --a--> q`.
        let drawn = Some(token.text.trim_start_matches('-')).filter(|rest| {
            token.form == Form::Bare && (crate::is_epsilon(rest) || rest.chars().count() == 1)
        });
        let text = drawn.unwrap_or(&token.text);
        let mut rest = text.chars();
        let (letters, read) = match (&token.form, rest.next(), rest.next()) {
            _ if token.is_epsilon() || drawn.is_some_and(crate::is_epsilon) => {
                return Ok(Read::Nothing);
            }
            (Form::Class(set), ..) => (set.clone(), None),
            (_, Some(letter), None) => (letter.into(), None),
            (Form::Quoted, ..) => (text.chars().collect(), Some(Read::Word(text))),
            _ if text == "--" => ('-'.into(), None),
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
        if !self.draft.starts.is_empty() {
            automaton.set_starts(&self.draft.starts.iter().map_vec(|it| self.state(it)));
        }
        if let Some(edge) = self.draft.edges.first().filter(|_| self.draft.accepting.is_none()) {
            self.mistakes.warn(edge.from.span.clone(), "no state accepts, so the language is empty: name some in an `accept` line, or put `*` before their rows");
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
        let mut checked = vec![false; automaton.state_count()];
        for edge in self.draft.edges.iter().rev() {
            let state = self.state(&edge.from);
            let has_epsilon =
                || automaton.edges_from(state).iter().any(|edge| edge.label.is_none());
            if !std::mem::replace(&mut checked[state.index()], true)
                && (has_epsilon() || automaton.branches(state))
            {
                self.mistakes.add(edge.from.span.clone(), "this state has an ε-edge, or two edges on one letter: the heading `dfa` allows neither");
            }
        }
    }

    /// Calls `add` for each letter or class on each edge of a machine that reads deterministically.
    fn deterministic_edges(
        &mut self,
        add: &mut dyn FnMut(&EdgeLine, StateId, CharSet, StateId) -> crate::error::Result<()>,
    ) {
        for edge in &self.draft.edges {
            if let Some(second) = edge.targets.get(1) {
                self.mistakes
                    .add(second.span.clone(), "an edge of this kind of machine has one target");
            }
            for token in edge.reads.iter().filter(|_| !edge.targets.is_empty()) {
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

    /// A sequential transducer if the text describes one.
    fn any_transducer(&mut self) -> AnyMachine {
        let known_errors = self.mistakes.errors.len();
        let sequential = self.transducer();
        if self.mistakes.errors.len() == known_errors && self.draft.starts.len() <= 1 {
            return AnyMachine::Classic(Machine::Transducer(sequential));
        }
        self.mistakes.errors.truncate(known_errors);
        let mut machine = NondeterministicTransducer::from(&self.transducer_states());
        self.draft.starts.iter().for_each(|token| machine.add_start(self.state(token)));
        for edge in &self.draft.edges {
            for token in &edge.reads {
                let mut from = self.state(&edge.from);
                let last = match self.mistakes.note(self.read(token)) {
                    None => continue,
                    Some(Read::Nothing) => None,
                    Some(Read::Letter(letters)) => Some(letters),
                    Some(Read::Word(word)) => {
                        let mut letters = word.chars().map(CharSet::from);
                        let last = letters.next_back();
                        for letter in letters {
                            let next = machine.add_state(&format!("q{}", machine.state_count()));
                            machine.set_accepting(next, false);
                            machine.add_edge(
                                std::mem::replace(&mut from, next),
                                Some(letter),
                                "",
                                next,
                            );
                        }
                        last
                    }
                };
                for target in &edge.targets {
                    machine.add_edge(
                        from,
                        last.clone(),
                        edge.output.as_ref().map_or("", output),
                        self.state(target),
                    );
                }
            }
        }
        AnyMachine::Nondeterministic(machine)
    }

    fn transducer(&mut self) -> Transducer {
        let mut transducer = self.transducer_states();
        self.deterministic_edges(&mut |edge, from, letters, to| {
            transducer.add_edge(from, letters, edge.output.as_ref().map_or("", output), to)
        });
        transducer
    }

    /// All of a transducer but its edges.
    fn transducer_states(&self) -> Transducer {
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
        transducer
    }

    fn moore(&mut self) -> Moore {
        let mut moore = Moore::without_states();
        self.names().for_each(|name| _ = moore.add_state(name));
        moore.set_start(self.start());
        for (state, text) in &self.draft.outputs {
            moore.set_output(self.state(state), output(text));
        }
        self.deterministic_edges(&mut |_, from, letters, to| moore.add_edge(from, letters, to));
        moore
    }
}

fn output(token: &Token) -> &str {
    if token.is_epsilon() { "" } else { &token.text }
}
