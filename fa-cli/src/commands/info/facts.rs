//! The one-line facts of `fa info`.

use fa_automata::collections::CollectVec;
use fa_toolkit::{Acceptance, Automaton, CharSet, Grammar, Verdict};
use serde_json::Value;

use super::Property;
use crate::answer::Answer;
use crate::context::Context;
use crate::failure::{Failure, Report};
use crate::io::table::Table;
use crate::lang::Language;
use crate::lang::diagram::{pushdown_move, turing_move};
use crate::lang::spelling::Spelling;
use crate::run::matcher::Matcher;

pub struct Fact {
    key: &'static str,
    label: &'static str,
    pub value: Value,
    evidence: Option<Evidence>,
}

/// What shows a fact, and its JSON key.
enum Evidence {
    /// A string of letters, and the words that lead up to it.
    Sentence(&'static str, &'static str, String),
    /// Any value, and the words for it.
    Other(&'static str, Value, String),
}

fn fact(key: &'static str, label: &'static str, value: impl Into<Value>) -> Fact {
    Fact { key, label, value: value.into(), evidence: None }
}

impl Fact {
    fn because(self, key: &'static str, value: impl Into<Value>, words: String) -> Self {
        Self { evidence: Some(Evidence::Other(key, value.into(), words)), ..self }
    }

    /// "Yes", or "no" with the string that shows it.
    fn of_verdict(
        property: &'static str,
        verdict: Verdict,
        key: &'static str,
        words: &'static str,
    ) -> Self {
        let evidence = verdict
            .counterexample()
            .map(|sentence| Evidence::Sentence(key, words, sentence.to_owned()));
        Self { evidence, ..fact(property, property, verdict.is_yes()) }
    }
}

/// Adds facts to both forms. One that is not known is `null` in JSON and left out of the text.
pub fn add(answer: &mut Answer, facts: Vec<Fact>, spelling: &Spelling) {
    let mut table = Table::default();
    for Fact { key, label, value, evidence } in facts {
        let mut text = match &value {
            Value::Bool(yes) => (if *yes { "yes" } else { "no" }).to_owned(),
            Value::String(text) => text.clone(),
            other => other.to_string(),
        };
        let known = !value.is_null();
        answer.field(key, value);
        match evidence {
            Some(Evidence::Sentence(key, words, sentence)) => {
                answer.field(key, spelling.spell(&sentence));
                text = format!("{text}: {words} {}", spelling.quoted(&sentence));
            }
            Some(Evidence::Other(key, value, words)) => {
                answer.field(key, value);
                text = format!("{text}: {words}");
            }
            None => {}
        }
        if known {
            table.row(&[label, &text]);
        }
    }
    answer.block(table);
}

pub fn decide(
    property: Property,
    language: &Language,
    spelling: &Spelling,
    cx: &Context,
) -> Result<Fact, Failure> {
    let budget = &mut cx.budget();
    let conflicts = |key, label, count: usize| match count {
        0 => fact(key, label, true),
        _ => fact(key, label, false).because(
            "conflicts",
            count,
            format!("`--{key}` shows the conflicts"),
        ),
    };
    let rules = || match language.is_grammar() {
        true => language.grammar(cx),
        false => Err(Failure::new(format!(
            "this is a question about rules, and the {} has none",
            language.kind()
        ))),
    };
    Ok(match property {
        Property::Empty if has_no_automaton(language) => {
            emptiness(language.grammar(cx)?.is_empty(budget)?)
        }
        Property::Empty => emptiness(language.automaton(cx)?.is_empty(budget)?),
        Property::Finite if has_no_automaton(language) => {
            fact("finite", "finite", language.grammar(cx)?.is_finite(budget)?)
        }
        Property::Finite => fact("finite", "finite", language.automaton(cx)?.is_finite()),
        Property::Universal => universality(language.automaton(cx)?.is_universal(budget)?),
        Property::PrefixFree => {
            let is_free = |yes: bool| fact("prefix_free", "prefix-free", yes);
            language.automaton(cx)?.find_prefix_pair(budget)?.map_or(
                is_free(true),
                |(short, long)| {
                    let words = format!(
                        "{} is a prefix of {}",
                        spelling.quoted(&short),
                        spelling.quoted(&long)
                    );
                    let members = vec![spelling.spell(&short), spelling.spell(&long)];
                    is_free(false).because("members", members, words)
                },
            )
        }
        Property::Linear => fact("linear", "linear", rules()?.is_linear()),
        Property::RightLinear => fact("right_linear", "right-linear", rules()?.is_right_linear()),
        Property::LeftLinear => fact("left_linear", "left-linear", rules()?.is_left_linear()),
        Property::Deterministic => determinism(language).ok_or_else(|| {
            Failure::new(format!(
                "a {} is not a machine, so it has no moves to choose between",
                language.kind()
            ))
        })?,
        Property::Ll1 => {
            conflicts("ll1", "LL(1)", language.grammar(cx)?.ll1_table(budget)?.conflicts().len())
        }
        Property::Lr1 => {
            conflicts("lr1", "LR(1)", language.grammar(cx)?.lr1_table(budget)?.conflicts().len())
        }
    })
}

fn has_no_automaton(language: &Language) -> bool {
    language.is_grammar() || matches!(language, Language::Pushdown(_))
}

fn emptiness(verdict: Verdict) -> Fact {
    Fact::of_verdict("empty", verdict, "shortest", "it has")
}

fn universality(verdict: Verdict) -> Fact {
    Fact::of_verdict("universal", verdict, "shortest_missing", "it lacks")
}

fn determinism(language: &Language) -> Option<Fact> {
    let deterministic = |yes: bool| fact("deterministic", "deterministic", yes);
    let clash = |state: &str, moves: [usize; 2], show: &dyn Fn(usize) -> String| {
        let words =
            format!("in {state}, both `{}` and `{}` can apply", show(moves[0]), show(moves[1]));
        deterministic(false).because("conflicting_moves", moves.map(|it| it + 1).to_vec(), words)
    };
    match language {
        Language::Finite(machine) => Some(deterministic(machine.is_deterministic())),
        Language::Transducer(_) | Language::Moore(_) | Language::Lexer(_) => {
            Some(deterministic(true))
        }
        Language::Nondeterministic(_) => Some(deterministic(false)),
        Language::Pushdown(machine) => {
            Some(machine.conflict().map_or(deterministic(true), |(one, other)| {
                clash(machine.name(machine.moves()[one].from), [one, other], &|index| {
                    pushdown_move(machine, index)
                })
            }))
        }
        Language::Turing(machine) => {
            Some(machine.conflict().map_or(deterministic(true), |(one, other)| {
                clash(machine.name(machine.moves()[one].from), [one, other], &|index| {
                    turing_move(machine, index)
                })
            }))
        }
        _ => None,
    }
}

pub fn gather(
    language: &Language,
    spelling: &Spelling,
    cx: &Context,
) -> Result<Vec<Fact>, Failure> {
    let mut facts = vec![fact("kind", "kind", language.kind())];
    facts.extend(as_written(language));
    facts.extend(determinism(language));
    let chomsky = |number: u8| {
        let name =
            ["unrestricted", "context-sensitive", "context-free", "regular"][usize::from(number)];
        fact("chomsky_type", "Chomsky type", number).because("chomsky_name", name, name.to_owned())
    };
    let undecided =
        || ["empty", "finite", "states"].iter().map_vec(|key| fact(key, key, Value::Null));
    match language {
        _ if language.is_transducer() => return Ok(facts),
        Language::Turing(machine) => {
            facts.push(chomsky(machine.end_markers().is_some().into()));
            facts.append(&mut undecided());
        }
        Language::Grammar(grammar) if !grammar.is_context_free() => {
            facts.push(chomsky(grammar.chomsky_type().number()));
            facts.append(&mut undecided());
        }
        _ if has_no_automaton(language) => {
            let grammar = language.grammar(cx)?;
            facts.push(chomsky(if language.is_grammar() {
                grammar.chomsky_type().number()
            } else {
                2
            }));
            facts.extend(linearity(&grammar).filter(|_| language.is_grammar()));
            facts.extend(context_free(language, &grammar, cx)?);
        }
        _ => {
            facts.push(chomsky(3));
            facts.extend(regular(language, &language.automaton(cx)?, cx)?);
        }
    }
    if spelling.is_over_tokens() {
        // These would be facts about the stand-in letters.
        facts.retain(|fact| !matches!(fact.key, "alphabet" | "universal"));
    }
    Ok(facts)
}

/// The narrowest linear form that a grammar's rules have, if they have one.
fn linearity(grammar: &Grammar) -> Option<Fact> {
    let form = match (grammar.is_right_linear(), grammar.is_left_linear()) {
        (true, true) => "right-linear and left-linear",
        (true, false) => "right-linear",
        (false, true) => "left-linear",
        (false, false) => grammar.is_linear().then_some("linear")?,
    };
    Some(fact("form", "form", form))
}

pub fn engine(language: &Language, cx: &Context) -> Result<Option<Fact>, Failure> {
    Ok(match language {
        _ if language.is_transducer() => None,
        Language::Lexer(lexer) => Some(fact("engine", "back end", lexer.backend())),
        _ => Some(fact("engine", "engine", Matcher::new(language, None, cx)?.engine())),
    })
}

/// The size of the thing itself, not of its language.
fn as_written(language: &Language) -> Vec<Fact> {
    let machine = |states: usize, moves: usize| {
        vec![fact("machine_states", "states as written", states), fact("moves", "moves", moves)]
    };
    let with = |mut facts: Vec<Fact>, last| {
        facts.push(last);
        facts
    };
    match language {
        Language::Finite(it) => machine(it.state_count(), it.edges().count()),
        Language::Transducer(it) => machine(it.state_count(), it.edges().count()),
        Language::Moore(it) => machine(it.state_count(), it.edges().count()),
        Language::Nondeterministic(it) => machine(it.state_count(), it.edges().count()),
        Language::Turing(it) => with(
            machine(it.state_count(), it.moves().len()),
            fact("tapes", "tapes", it.tape_count()),
        ),
        Language::Pushdown(it) => {
            let by = if it.acceptance() == Acceptance::FinalState {
                "final state"
            } else {
                "empty stack"
            };
            with(machine(it.state_count(), it.moves().len()), fact("accepts_by", "accepts by", by))
        }
        Language::Grammar(it) => vec![
            fact("variables", "variables", it.nonterminals().count()),
            fact("rules", "rules", it.rules().len()),
        ],
        Language::Lexer(it) => vec![fact("tokens", "tokens", it.token_names().len())],
        Language::Regex(..) | Language::Bytes(..) | Language::Rules(_) => Vec::new(),
    }
}

fn alphabet(letters: &CharSet) -> Fact {
    fact(
        "alphabet",
        "alphabet",
        if *letters == CharSet::all() { "all of Unicode".to_owned() } else { letters.to_string() },
    )
}

fn minimal_states(count: Option<usize>) -> Fact {
    fact("states", "minimal DFA's live states", count)
}

fn regular(language: &Language, machine: &Automaton, cx: &Context) -> Result<Vec<Fact>, Failure> {
    let states = match language {
        // A lexer's DFA also keeps apart states that end different tokens.
        Language::Lexer(lexer) => lexer.automaton().live().len(),
        _ => machine.minimal_dfa(&mut cx.budget())?.live_state_count(),
    };
    Ok(vec![
        alphabet(machine.alphabet()),
        emptiness(machine.is_empty(&mut cx.budget())?),
        fact("finite", "finite", machine.is_finite()),
        universality(machine.is_universal(&mut cx.budget())?),
        minimal_states(Some(states)),
    ])
}

fn context_free(
    language: &Language,
    grammar: &Grammar,
    cx: &Context,
) -> Result<Vec<Fact>, Failure> {
    // A regular grammar's DFA can be vast, and the other facts do not need it.
    match language
        .regular(cx)
        .and_then(|machine| machine.map(|machine| regular(language, &machine, cx)).transpose())
    {
        Ok(Some(facts)) => return Ok(facts),
        Ok(None) => {}
        Err(Failure::Reports(reports)) => {
            let unknown = |report: Report| Report {
                help: report.help,
                ..Report::note(format!("the DFA is left out: {}", report.message))
            };
            reports.into_iter().for_each(|report| cx.console.report(&unknown(report)));
        }
        Err(other) => return Err(other),
    }
    Ok(vec![
        alphabet(&grammar.terminals()),
        emptiness(grammar.is_empty(&mut cx.budget())?),
        fact("finite", "finite", grammar.is_finite(&mut cx.budget())?),
        minimal_states(None),
    ])
}
