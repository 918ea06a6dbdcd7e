//! The forms that `--to` names, and which of the toolkit's constructions leads to each.

use clap::ValueEnum;
use fa_automata::collections::CollectVec;
use fa_toolkit::{Automaton, Dfa, Grammar};

use crate::answer::Section;
use crate::context::Context;
use crate::failure::Failure;
use crate::lang::rules::Written;
use crate::lang::{Language, renamed};
use crate::steps::{automata, grammars};
use crate::{jflap, rust};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Form {
    /// A finite automaton, with ε-moves; Thompson's for a regex
    Nfa,
    /// By the subset construction
    Dfa,
    /// The smallest complete DFA
    MinDfa,
    /// A regex, simplified
    Regex,
    /// A grammar with rules like A → aB
    RightLinear,
    /// A grammar with rules like A → Ba
    LeftLinear,
    /// A grammar without useless symbols
    Reduced,
    /// A grammar in Chomsky normal form
    Cnf,
    /// A pushdown automaton
    Pda,
    /// A context-free grammar
    Cfg,
    /// A `grammar!` for a context-free grammar, with the tokens of a yacc file
    Rust,
    /// The same machine or grammar as a JFLAP file
    Jff,
    /// An automaton without ε-moves, or a grammar without ε-rules
    EpsilonFree,
    /// A grammar without ε-rules or rules like A → B
    UnitFree,
    /// An automaton with a move on every letter from every state
    Complete,
    /// An automaton with only the states that lie on a way to acceptance
    Trimmed,
    /// A pushdown automaton that accepts in a final state
    FinalState,
    /// A pushdown automaton that accepts on an empty stack
    EmptyStack,
    /// A transducer with its output on the moves
    Mealy,
    /// A transducer with its output on the states
    Moore,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Method {
    /// min-dfa: Hopcroft's algorithm, the default
    Hopcroft,
    /// min-dfa: refinement by rounds, the default with `--steps`
    Rounds,
    /// min-dfa: table filling
    Table,
    /// regex: Arden's equations, the default with `--steps`
    Arden,
    /// regex: the R(i, j, k) recurrence
    #[value(alias = "kleene")]
    Recurrence,
}

/// The result of a conversion.
pub enum Converted {
    Language(Box<Language>),
    Regex(String),
    Jflap(String),
    Rust(String),
}

impl From<Language> for Converted {
    fn from(language: Language) -> Self {
        Self::Language(Box::new(language))
    }
}

/// One conversion, and the work that it has shown so far.
pub struct Conversion<'a> {
    form: Form,
    method: Option<Method>,
    steps: Option<Vec<Section>>,
    cx: &'a Context,
}

impl<'a> Conversion<'a> {
    pub fn new(form: Form, cx: &'a Context) -> Self {
        Self { form, method: None, steps: None, cx }
    }

    pub fn by(self, method: Option<Method>) -> Result<Self, Failure> {
        match (method, self.form) {
            (None, _)
            | (Some(Method::Hopcroft | Method::Rounds | Method::Table), Form::MinDfa)
            | (Some(Method::Arden | Method::Recurrence), Form::Regex) => {
                Ok(Self { method, ..self })
            }
            _ => Err(Failure::new("this `--method` does not lead to this form").help(
                "`hopcroft`, `rounds` and `table` go with `--to min-dfa`; \
                     `arden` and `recurrence` with `--to regex`",
            )),
        }
    }

    pub fn with_steps(self) -> Self {
        Self { steps: Some(Vec::new()), ..self }
    }

    pub fn steps(&self) -> &[Section] {
        self.steps.as_deref().unwrap_or_default()
    }

    pub fn run(&mut self, language: &Language) -> Result<Converted, Failure> {
        let (cx, budget) = (self.cx, &mut self.cx.budget());
        let converted = match self.form {
            Form::Regex => return Ok(Converted::Regex(cx.written_regex(&self.regex(language)?)?)),
            Form::Rust => return Ok(Converted::Rust(rust(language, cx)?)),
            Form::Jff => return Ok(Converted::Jflap(jflap::write(language, cx)?)),
            Form::Nfa => Language::Finite(language.textbook_automaton(cx)?),
            Form::Dfa => Language::Finite(self.dfa(language)?.to_automaton()),
            Form::MinDfa => Language::Finite(self.minimal_dfa(language)?.to_automaton()),
            Form::Complete => Language::Finite(language.automaton(cx)?.complete()),
            Form::Trimmed => {
                let machine = self.automaton(language)?;
                self.show(&mut || Ok(vec![automata::useful_states(&machine)]))?;
                self.show(&mut || Ok(automata::useful_states_by_rounds(&machine)))?;
                Language::Finite(machine.trim())
            }
            Form::EpsilonFree if language.is_grammar() => {
                Language::Grammar(self.without_epsilon_rules(&language.grammar(cx)?)?)
            }
            Form::EpsilonFree => {
                let machine = self.automaton(language)?;
                self.show(&mut || Ok(vec![automata::closures(&machine)]))?;
                Language::Finite(machine.remove_epsilon(budget)?)
            }
            Form::RightLinear => {
                Language::Grammar(self.readable(language)?.to_right_linear(budget)?)
            }
            Form::LeftLinear => Language::Grammar(self.readable(language)?.to_left_linear(budget)?),
            Form::Cfg => Language::Grammar(language.context_free(cx)?),
            Form::Reduced => Language::Grammar(self.reduced(&language.context_free(cx)?)?),
            Form::UnitFree => {
                let grammar = self.without_epsilon_rules(&language.context_free(cx)?)?;
                self.show(&mut || Ok(vec![grammars::stage("Without ε-rules", &grammar)]))?;
                self.show(&mut || Ok(vec![grammars::unit_sets(&grammar, &mut cx.budget())?]))?;
                Language::Grammar(grammar.remove_unit_rules(budget)?)
            }
            Form::Cnf => {
                let grammar = language.context_free(cx)?;
                self.show(&mut || {
                    let stages = grammar.normal_form_stages(&mut cx.budget())?;
                    Ok(stages.iter().map_vec(|stage| grammars::stage(stage.title, &stage.grammar)))
                })?;
                Language::Grammar(grammar.normal_form(budget)?)
            }
            Form::Pda => Language::Pushdown(language.pushdown(cx)?),
            Form::FinalState => Language::Pushdown(language.pushdown(cx)?.to_final_state()),
            Form::EmptyStack => Language::Pushdown(language.pushdown(cx)?.to_empty_stack()),
            Form::Mealy => Language::Transducer(language.transducer()?),
            Form::Moore => Language::Moore(match language {
                Language::Moore(machine) => machine.clone(),
                _ => language.transducer()?.to_moore(budget)?,
            }),
        };
        Ok(converted.into())
    }

    /// Records some work, which is laid out only if the user asked to see it.
    fn show(
        &mut self,
        work: &mut dyn FnMut() -> Result<Vec<Section>, Failure>,
    ) -> Result<(), Failure> {
        if let Some(steps) = &mut self.steps {
            steps.append(&mut work()?);
        }
        Ok(())
    }

    fn automaton(&mut self, language: &Language) -> Result<Automaton, Failure> {
        // `--steps` must not change a result that keeps the automaton's states.
        let machine = match self.steps.is_some() || !matches!(self.form, Form::Dfa | Form::MinDfa) {
            true => language.textbook_automaton(self.cx)?,
            false => language.automaton(self.cx)?,
        };
        if !matches!(language, Language::Finite(_)) {
            self.show(&mut || Ok(vec![automata::machine("The automaton", &machine)]))?;
        }
        Ok(machine)
    }

    /// The user's own automaton, or else the smallest deterministic one.
    fn readable(&mut self, language: &Language) -> Result<Automaton, Failure> {
        let machine = language.readable_automaton(self.cx)?;
        if !matches!(language, Language::Finite(_)) {
            self.show(&mut || Ok(vec![automata::machine("The automaton", &machine)]))?;
        }
        Ok(machine)
    }

    fn dfa(&mut self, language: &Language) -> Result<Dfa, Failure> {
        let (machine, budget) = (self.automaton(language)?, &mut self.cx.budget());
        // Subsets of states that the user never named make long names that say nothing.
        let named = matches!(language, Language::Finite(_)) || self.steps.is_some();
        if machine.is_deterministic() || !named {
            return Ok(machine.to_dfa(budget)?);
        }
        let construction = machine.subset_construction(budget)?;
        if self.steps.is_some() && machine.has_epsilon() {
            self.show(&mut || Ok(vec![automata::closures(&machine)]))?;
        }
        // Classes of subsets would be sets of sets, so a textbook gives the subsets letters first.
        let names =
            (self.form == Form::MinDfa).then(|| letter_names(construction.dfa.state_count()));
        self.show(&mut || Ok(vec![automata::subsets(&machine, &construction, names.as_deref())]))?;
        match names {
            Some(names) => Ok(renamed(&construction.dfa.to_automaton(), &names).to_dfa(budget)?),
            None => Ok(construction.dfa),
        }
    }

    fn minimal_dfa(&mut self, language: &Language) -> Result<Dfa, Failure> {
        let budget = &mut self.cx.budget();
        let default = if self.steps.is_some() { Method::Rounds } else { Method::Hopcroft };
        match self.method.unwrap_or(default) {
            Method::Rounds => {
                let dfa = self.dfa(language)?;
                let refinement = dfa.refine(budget)?;
                self.show(&mut || Ok(vec![automata::rounds(&dfa, &refinement)]))?;
                Ok(refinement.dfa)
            }
            Method::Table => {
                let dfa = self.dfa(language)?;
                let pairs = dfa.fill_table(budget)?;
                let cx = self.cx;
                self.show(&mut || automata::pairs(&dfa, &pairs, cx))?;
                Ok(dfa.minimize(budget)?)
            }
            _ if self.steps.is_some() => Ok(self.dfa(language)?.minimize(budget)?),
            _ => language.minimal_dfa(self.cx),
        }
    }

    fn regex(&mut self, language: &Language) -> Result<String, Failure> {
        let budget = &mut self.cx.budget();
        if self.method.is_none() && self.steps.is_none() {
            return Ok(language.automaton(self.cx)?.to_regex(budget)?);
        }
        let (machine, cx) = (self.readable(language)?, self.cx);
        if self.method == Some(Method::Recurrence) {
            let kleene = machine.kleene(budget)?;
            self.show(&mut || automata::recurrence(&machine, &kleene, cx))?;
            return Ok(kleene.regex);
        }
        let arden = machine.arden(budget)?;
        self.show(&mut || automata::equations(&machine, &arden, cx))?;
        Ok(arden.regex)
    }

    fn reduced(&mut self, grammar: &Grammar) -> Result<Grammar, Failure> {
        let reduced = grammar.reduce(&mut self.cx.budget())?;
        self.show(&mut || {
            Ok(vec![
                grammars::variables(
                    "Variables that derive a string",
                    grammar,
                    &grammar.generating()?,
                ),
                grammars::variables(
                    "Of those, reachable without the others",
                    &reduced,
                    &reduced.reachable()?,
                ),
            ])
        })?;
        let budget = &mut self.cx.budget();
        self.show(&mut || {
            let (up, down) =
                (grammar.generating_rounds(budget)?, reduced.reachable_rounds(budget)?);
            Ok(vec![
                grammars::rounds("Variables that derive a string, by rounds", grammar, &up),
                grammars::rounds("Reachable variables, by rounds", &reduced, &down),
            ])
        })?;
        Ok(reduced)
    }

    fn without_epsilon_rules(&mut self, grammar: &Grammar) -> Result<Grammar, Failure> {
        let budget = &mut self.cx.budget();
        self.show(&mut || {
            Ok(vec![
                grammars::variables("Nullable variables", grammar, &grammar.nullable()?),
                grammars::rounds(
                    "Nullable variables, by rounds",
                    grammar,
                    &grammar.nullable_rounds(budget)?,
                ),
            ])
        })?;
        Ok(grammar.remove_epsilon_rules(&mut self.cx.budget())?)
    }
}

fn rust(language: &Language, cx: &Context) -> Result<String, Failure> {
    let written =
        if let Language::Rules(rules) = language { &rules.written } else { &Written::Plain };
    match written {
        Written::Rust(text) => Ok(text.clone()),
        Written::File(ebnf) => Ok(rust::characters::write(ebnf)),
        Written::Plain => rust::textbook::write(&language.context_free(cx)?).ok_or_else(|| {
            Failure::new("this language is empty, and a `grammar!` must have a sentence")
        }),
    }
}

/// A to Z, then A1 to Z1 and so on.
fn letter_names(count: usize) -> Vec<String> {
    let rounds = (0..).map(|round| if round == 0 { String::new() } else { round.to_string() });
    rounds
        .flat_map(|round| ('A'..='Z').map(move |letter| format!("{letter}{round}")))
        .take(count)
        .collect_vec()
}
