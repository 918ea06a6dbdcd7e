//! Runs a lexer without compiling it: fa-compile's tables on the runtime's own engine.

use std::ops::Range;
use std::rc::Rc;

use fa::__private::lexer::Interpreter;
use fa_automata::collections::CollectVec;
use fa_compile::diagnostic::{Diagnostic, Diagnostics};
use fa_compile::plan::lexer::{Effect, Label, LexerPlan, Outcome, plan};
use fa_compile::regular::{self, Unit};
use fa_compile::spec::lexer::{LexerSpec, read};
use fa_toolkit::{Automaton, CharSet, StateId};
use proc_macro2::TokenStream;

use super::diagram;
use super::indentation::indented;
use super::spec::Spec;
use crate::context::Context;
use crate::failure::{Failure, Report};
use crate::io::file::Source;
use crate::picture::Diagram;

#[derive(Clone)]
pub struct Lexer {
    built: Rc<Built>,
    token_names: Vec<String>,
}

struct Built {
    spec: LexerSpec,
    plan: LexerPlan,
    interpreter: Interpreter<'static>,
}

impl Lexer {
    /// The lexer of an enum, whose tokens come from `file`.
    pub fn from_item(file: &Spec, item: TokenStream, cx: &Context) -> Result<Self, Failure> {
        let mut diagnostics = Diagnostics::default();
        let spec = read(item, &mut diagnostics);
        Self::from_spec(file, spec, diagnostics, &|it| it, cx)
    }

    /// The same for an enum that has been read. `reword` is applied to each diagnostic.
    pub fn from_spec(
        file: &Spec,
        spec: Option<LexerSpec>,
        mut diagnostics: Diagnostics,
        reword: &dyn Fn(Diagnostic) -> Diagnostic,
        cx: &Context,
    ) -> Result<Self, Failure> {
        let planned = spec.and_then(|mut spec| {
            spec.budget = spec.budget.max(cx.budget_millions());
            Some((plan(&spec, &mut diagnostics)?, spec))
        });
        let mut reworded = Diagnostics::default();
        diagnostics.into_iter().for_each(|it| reworded.push(reword(it)));
        let (mut plan, spec) = file.unless_errors(planned, reworded)?;
        // The interpreter borrows its tables, and they are needed until the command ends.
        let interpreter = Interpreter::new(std::mem::take(&mut plan.tables).leak());
        let token_names = spec.variants.iter().map_vec(|variant| variant.name.to_string());
        Ok(Self { built: Rc::new(Built { spec, plan, interpreter }), token_names })
    }

    /// The lexer whose only token, `Match`, is a regex.
    pub fn with_one_token(regex: &str, cx: &Context) -> Result<Self, Failure> {
        let text = format!("#[derive(Lexer)] enum Token {{ #[regex({regex:?})] Match }}");
        let file = Spec::parse(Source { name: "<regex>".into(), text })?;
        Self::from_item(&file, file.item("Token")?.tokens.clone(), cx).map_err(|failure| {
            match failure {
                // The user never saw that text.
                Failure::Reports(reports) => {
                    Failure::Reports(reports.into_iter().map_vec(|it| Report { place: None, ..it }))
                }
                other => other,
            }
        })
    }

    pub fn name(&self) -> String {
        self.built.spec.name.to_string()
    }

    pub fn token_names(&self) -> &[String] {
        &self.token_names
    }

    pub fn rename_tokens(&mut self, names: Vec<String>) {
        self.token_names = names;
    }

    pub fn reads_bytes(&self) -> bool {
        self.built.spec.unit != Unit::Char
    }

    pub fn has_callbacks(&self) -> bool {
        self.built.spec.rules.iter().any(|rule| rule.callback.is_some())
    }

    /// The back ends that generated code would hold.
    pub fn backend(&self) -> &'static str {
        match (self.built.plan.direct.is_some(), self.built.plan.windows) {
            (true, true) => "match and table",
            (true, false) => "match",
            (false, _) => "table",
        }
    }

    /// Each token's number and span; unmatched text has no number. Unless it reads bytes, `text`
    /// must be UTF-8.
    pub fn tokens<'a>(
        &'a self,
        text: &'a [u8],
    ) -> Box<dyn Iterator<Item = (Option<usize>, Range<usize>)> + 'a> {
        let Built { spec, plan, interpreter } = &*self.built;
        let tokens = interpreter.tokens(text).filter_map(move |found| {
            let outcome = Outcome(found.outcome);
            let token = plan.outcomes.variant(spec, outcome).map(|variant| variant.index());
            // What has no variant and is no error is a skip with a callback.
            (token.is_some() || plan.outcomes.effect(outcome) == Effect::Error)
                .then_some((token, found.start..found.end))
        });
        match &spec.indentation {
            Some(option) => Box::new(indented(tokens, option, text)),
            None => Box::new(tokens),
        }
    }

    /// The live part of its DFA, starting in the first mode. Other modes have states of their own.
    pub fn automaton(&self) -> Automaton {
        self.live_part().0
    }

    pub fn diagram(&self) -> Diagram {
        let Built { spec, plan, .. } = &*self.built;
        let (machine, originals) = self.live_part();
        let dfa = &plan.automaton.dfa;
        let entered_in = |state: StateId| {
            let entries = dfa.entries()[..spec.mode_count()].iter().enumerate();
            entries
                .filter(|(_, entry)| entry.contains(&originals[state.index()]))
                .map_vec(|(mode, _)| mode)
        };
        let notes = |state: StateId| {
            let mut notes = entered_in(state)
                .iter()
                .filter_map_vec(|&mode| Some(format!("mode {}", spec.modes.get(mode)?)));
            notes.append(&mut self.endings(dfa.label(originals[state.index()])));
            notes
        };
        diagram::annotated(&machine, &|state| !entered_in(state).is_empty(), &notes)
    }

    /// What can end in a state. There are several when it depends on what follows.
    fn endings(&self, label: &Label) -> Vec<String> {
        let Built { spec, plan, .. } = &*self.built;
        let name = |outcome| {
            plan.outcomes
                .variant(spec, outcome)
                .map_or("(skip)", |variant| &self.token_names[variant.index()])
        };
        label.iter().map_vec(|candidate| name(candidate.outcome).to_owned())
    }

    /// An automaton of the states that the modes reach and that can end a token, with their ids in
    /// the plan.
    fn live_part(&self) -> (Automaton, Vec<regular::StateId>) {
        let dfa = &self.built.plan.automaton.dfa;
        let live = dfa.live(|label| !label.is_empty());

        let mut machine = Automaton::new("q0");
        let (mut originals, mut copies) = (vec![dfa.start()], vec![None; live.len()]);
        copies[dfa.start().index()] = Some(machine.start());
        let mut copy_of =
            |state: regular::StateId, machine: &mut Automaton, originals: &mut Vec<_>| {
                *copies[state.index()].get_or_insert_with(|| {
                    originals.push(state);
                    machine.add_state(&format!("q{}", originals.len() - 1))
                })
            };
        for &entry in dfa.entries()[..self.built.spec.mode_count()].as_flattened() {
            if live[entry.index()] {
                copy_of(entry, &mut machine, &mut originals);
            }
        }
        let letters: Vec<CharSet> = dfa.classes().sets().iter().map_vec(CharSet::from_pipeline);
        let mut next = 0;
        while let Some(&state) = originals.get(next) {
            let from = StateId::new(next);
            machine.set_accepting(from, !dfa.label(state).is_empty());
            for (&target, letters) in dfa.row(state).iter().zip(&letters) {
                if live[target.index()] {
                    let to = copy_of(target, &mut machine, &mut originals);
                    machine.add_edge(from, letters.clone(), to);
                }
            }
            next += 1;
        }
        (machine.with_alphabet(&CharSet::from_pipeline(&dfa.classes().alphabet())), originals)
    }
}
