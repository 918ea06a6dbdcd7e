//! Decides membership in any kind of language, on the engine that suits it or the one asked for.

use std::borrow::Cow;

use fa::__private::wording::{self, Alphabet, Expected};
use fa_automata::collections::CollectVec;
use fa_toolkit::{
    Automaton, Budget, CharSet, Dfa, Grammar, Pda, Search, TuringMachine, TuringOutcome, TuringRun,
};

use super::engines::{Engine, Engines, Rejection};
use crate::context::Context;
use crate::failure::Failure;
use crate::io::escape::counted;
use crate::lang::Language;
use crate::lang::diagram::class;
use crate::lang::rules::Rules;

/// The part of the budget for a DFA that `auto` can do without.
const OPTIONAL_SHARE: u64 = 10;

pub struct Matcher {
    machine: Machine,
    alphabet: Alphabet,
}

enum Machine {
    Dfa(Dfa),
    Nfa(Automaton),
    Pushdown(Pda),
    Turing(TuringMachine),
    /// A grammar of type 0 or 1.
    Search(Grammar),
    Tables(Box<Engines>),
}

impl Matcher {
    /// Without an `engine`, a `grammar!` gets the one that it names.
    pub fn new(language: &Language, engine: Option<Engine>, cx: &Context) -> Result<Self, Failure> {
        let tables = |rules: &Rules| {
            Ok::<_, Failure>(Machine::Tables(Box::new(Engines::new(rules, engine, cx)?)))
        };
        let machine = match (language, engine.unwrap_or(Engine::Auto)) {
            (Language::Rules(rules), _) => tables(rules)?,
            (Language::Pushdown(machine), Engine::Auto) => Machine::Pushdown(machine.clone()),
            (Language::Turing(machine), Engine::Auto) => Machine::Turing(machine.clone()),
            (Language::Grammar(grammar), Engine::Auto) if !grammar.is_context_free() => {
                Machine::Search(grammar.clone())
            }
            (Language::Grammar(_), _) | (_, Engine::Lr | Engine::Glr | Engine::Cyk) => {
                tables(&Rules::from_textbook(&language.context_free(cx)?, cx)?)?
            }
            (_, Engine::Dfa) => Machine::Dfa(language.minimal_dfa(cx)?),
            (_, Engine::Auto) => {
                let machine = language.automaton(cx)?;
                let dfa = machine.minimal_dfa(&mut cx.share_of_budget(OPTIONAL_SHARE));
                dfa.map_or(Machine::Nfa(machine), Machine::Dfa)
            }
        };
        Ok(Self {
            machine,
            alphabet: if language.reads_bytes() { Alphabet::Bytes } else { Alphabet::Text },
        })
    }

    pub fn engine(&self) -> &'static str {
        match &self.machine {
            Machine::Dfa(_) => "dfa",
            Machine::Nfa(_) => "nfa",
            Machine::Pushdown(_) => "pda",
            Machine::Turing(_) => "turing",
            Machine::Search(_) => "search",
            Machine::Tables(engines) => engines.engine().name(),
        }
    }

    /// The input as the toolkit's machines read it.
    pub fn text<'a>(&self, input: &'a [u8]) -> Result<Cow<'a, str>, Rejection> {
        match self.alphabet {
            Alphabet::Bytes => Ok(input.iter().map(|&byte| char::from(byte)).collect()),
            Alphabet::Text => {
                std::str::from_utf8(input).map(Cow::Borrowed).map_err(Rejection::not_utf8)
            }
        }
    }

    pub fn matches(&self, input: &[u8], cx: &Context) -> Result<bool, Failure> {
        self.matches_within(input, &mut cx.budget(), cx)
    }

    pub fn matches_within(
        &self,
        input: &[u8],
        budget: &mut Budget,
        cx: &Context,
    ) -> Result<bool, Failure> {
        let Ok(text) = self.text(input) else { return Ok(false) };
        Ok(match &self.machine {
            Machine::Dfa(dfa) => dfa.accepts(&text),
            Machine::Nfa(machine) => machine.accepts(&text),
            Machine::Pushdown(machine) => machine.accepts(&text, budget)?,
            Machine::Turing(machine) => {
                machine.run(&text, budget).map_err(|_| cx.run_ran_out())?.accepts()
            }
            Machine::Tables(engines) => engines.check(&text)?.is_ok(),
            Machine::Search(grammar) => match grammar.derive(&text, budget) {
                Search::Found(_) => true,
                Search::Impossible => false,
                _ => return Err(cx.search_ran_out()),
            },
        })
    }

    /// Why input that does not match fails to.
    pub fn explain(&self, input: &[u8], cx: &Context) -> Result<Rejection, Failure> {
        let text = match self.text(input) {
            Ok(text) => text,
            Err(rejection) => return Ok(rejection),
        };
        let placed = match &self.machine {
            Machine::Dfa(dfa) => Some(self.where_stuck(&dfa.to_automaton().trim(), &text)),
            Machine::Tables(engines) => engines.check(&text)?.err(),
            Machine::Search(_) => {
                return Ok(Rejection::unplaced("no derivation leads to the input"));
            }
            Machine::Turing(machine) => Some(Rejection::unplaced(&how_it_ends(
                machine,
                &machine.run(&text, &mut cx.budget())?,
            ))),
            Machine::Nfa(_) | Machine::Pushdown(_) => None,
        };
        Ok(placed.unwrap_or_else(|| Rejection::unplaced("no run accepts the input")))
    }

    /// Follows a trimmed DFA as far as it goes.
    fn where_stuck(&self, machine: &Automaton, text: &str) -> Rejection {
        let (mut state, mut offset, mut found) = (machine.start(), 0, None);
        for letter in text.chars() {
            let reads = |label: &CharSet| label.contains(letter);
            let Some(edge) = machine
                .edges_from(state)
                .iter()
                .find(|edge| edge.label.as_ref().is_some_and(reads))
            else {
                found = Some(wording::Symbol(letter.into(), self.alphabet).to_string());
                break;
            };
            state = edge.to;
            offset += if self.alphabet == Alphabet::Bytes { 1 } else { letter.len_utf8() };
        }
        let labels = machine.edges_from(state).iter().flat_map(|edge| &edge.label);
        let next = labels.fold(CharSet::empty(), |all, label| all.union(label));
        let ranges: Vec<(u32, u32)> =
            next.ranges().map_vec(|range| (u32::from(*range.start()), u32::from(*range.end())));
        let expected = Expected {
            ranges: ranges.into_iter(),
            alphabet: self.alphabet,
            or_end: machine.is_accepting(state),
        };
        Rejection::at(offset, expected, found)
    }
}

/// Why a run that does not accept fails to.
pub fn how_it_ends(machine: &TuringMachine, run: &TuringRun) -> String {
    let (state, steps) = (machine.name(run.last.state), counted(run.steps, "step"));
    let under_heads = run.last.tapes.iter().filter_map(|tape| tape.cells().nth(tape.head()));
    let read: Vec<String> = under_heads.map_vec(|letter| format!("`{}`", class(&letter.into())));
    let end = match run.outcome {
        TuringOutcome::NotAnInput => {
            return "the input has a letter outside the alphabet".to_owned();
        }
        TuringOutcome::Loops => format!("never halts: it loops through `{state}`"),
        TuringOutcome::LeavesTape => format!("would leave its tape in `{state}`, after {steps}"),
        _ => format!("halts in `{state}` on {}, after {steps}", read.join(" and ")),
    };
    match machine.conflict() {
        None => format!("the machine {end}"),
        Some(_) => format!("no run accepts the input; one {end}"),
    }
}
