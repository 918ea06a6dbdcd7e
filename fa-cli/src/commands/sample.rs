//! `fa sample`.

use std::ops::RangeInclusive;

use fa_automata::collections::CollectVec;
use fa_toolkit::{ChomskyType, Dfa};
use serde_json::{Value, json};

use crate::answer::{Answer, Status};
use crate::context::Context;
use crate::failure::{Failure, Report};
use crate::io::escape::{push_escaped, quoted};
use crate::lang::Language;
use crate::load::Lang;
use crate::run::matcher::Matcher;
use crate::run::trials::{self, Trial};

#[derive(clap::Args)]
pub struct Args {
    /// A regex, or @FILE[:NAME]
    #[arg(allow_hyphen_values = true)]
    lang: Lang,

    /// How many members to list
    #[arg(short = 'n', long, value_name = "N", default_value = "10")]
    count: usize,

    /// Pick members at random, not in order of length
    #[arg(long)]
    random: bool,

    /// The lengths of random members, as `8` or `4..12` with both ends included [default: from the
    /// shortest member's to 12 more]
    #[arg(long, value_name = "RANGE", requires = "random", value_parser = lengths)]
    length: Option<RangeInclusive<usize>>,

    /// The same seed gives the same random members [default: 0]
    #[arg(long, value_name = "N", requires = "random")]
    seed: Option<u64>,

    /// Give the pumping length, and split WORD, or a member that is long enough, into x, y and z
    #[arg(long, value_name = "WORD", conflicts_with = "random", conflicts_with = "count")]
    pump: Option<Option<String>>,
}

fn lengths(argument: &str) -> Result<RangeInclusive<usize>, String> {
    let (least, most) = argument.split_once("..").unwrap_or((argument, argument));
    match (least.parse(), most.trim_start_matches('=').parse()) {
        (Ok(least), Ok(most)) if least <= most => Ok(least..=most),
        _ => Err("write a length such as `8`, or a rising range such as `4..12`".to_owned()),
    }
}

pub fn run(args: &Args, cx: &mut Context) -> Result<Answer, Failure> {
    let language = args.lang.load(cx)?;
    if let Some(word) = &args.pump {
        return pump(&language.minimal_dfa(cx)?, word.as_deref(), cx);
    }
    let (stand_in, spelling) = language.with_tokens_as_letters(cx);
    let members = members(args, stand_in.as_ref().unwrap_or(&language), cx)?;
    let members: Vec<String> = members.iter().map_vec(|member| spelling.spell(member));
    let mut answer = Answer::new(!members.is_empty() || args.count == 0);
    if answer.status == Status::No {
        let which = if args.length.is_some() { " of that length" } else { "" };
        cx.console.report(&Report::note(format!("the language has no member{which}")));
    }
    for member in &members {
        let mut line = String::new();
        push_escaped(&mut line, member.as_bytes());
        answer.line(line);
    }
    answer.field("members", members);
    Ok(answer)
}

fn members(args: &Args, language: &Language, cx: &Context) -> Result<Vec<String>, Failure> {
    let lengths = |shortest: Option<&String>| {
        let least = shortest.map_or(0, |member| member.chars().count());
        args.length.clone().unwrap_or(least..=least + 12)
    };
    if language.is_beyond_context_free() {
        return found_by_search(args, language, cx);
    }
    let (seed, budget) = (args.seed.unwrap_or(0), &mut cx.budget());
    if let Some(automaton) = language.regular(cx)? {
        let dfa = automaton.minimal_dfa(budget)?;
        return Ok(match args.random {
            true => dfa.random_members(
                lengths(dfa.members(1, budget)?.first()),
                args.count,
                seed,
                budget,
            )?,
            false => dfa.members(args.count, budget)?,
        });
    }
    let grammar = language.grammar(cx)?;
    Ok(match args.random {
        true => grammar.random_members(
            lengths(grammar.members(1, budget)?.first()),
            args.count,
            seed,
            budget,
        )?,
        false => grammar.members(args.count, budget)?,
    })
}

/// The members of a Turing machine or a type 1 grammar, as far as the budget reaches.
fn found_by_search(args: &Args, language: &Language, cx: &Context) -> Result<Vec<String>, Failure> {
    if args.random {
        return Err(Failure::new("`--random` needs a context-free language"));
    }
    let mut found = Vec::new();
    let is_whole = match language {
        _ if args.count == 0 => true,
        Language::Grammar(grammar) if grammar.chomsky_type() == ChomskyType::ContextSensitive => {
            grammar.list_noncontracting(&mut found, args.count, &mut cx.budget()).is_ok()
        }
        _ => {
            let matcher = Matcher::new(language, None, cx)?;
            let trial =
                trials::each_string(&trials::letters(&[language], cx)?, cx, |text, budget| {
                    if matcher.matches_within(text.as_bytes(), budget, cx)? {
                        found.push(text.to_owned());
                    }
                    Ok(found.len() == args.count)
                });
            matches!(trial, Trial::Stopped)
        }
    };
    if !is_whole && found.is_empty() {
        return Err(cx.unknown("no member was found within the budget"));
    }
    if !is_whole {
        let note = Report::note("the budget is spent, and there may be more members");
        cx.console.report(&note.help(cx.advice_on_budget()));
    }
    Ok(found)
}

fn pump(dfa: &Dfa, word: Option<&str>, cx: &Context) -> Result<Answer, Failure> {
    let budget = &mut cx.budget();
    let length = dfa.pumping_length(budget)?;
    let word = match word {
        Some(word) => Some(word.to_owned()),
        // An infinite language has a member between the pumping length and its double.
        None => dfa.random_members(length..=2 * length, 1, 0, budget)?.pop(),
    };
    let mut answer = Answer::new(word.is_some());
    answer.line(format!("pumping length: {length}"));
    answer.field("pumping_length", length);
    let Some(word) = word else {
        answer.line("the language is finite: no member is that long");
        answer.field("split", Value::Null);
        return Ok(answer);
    };
    let split = dfa.pump(&word, budget)?;
    answer.line(format!("word: {}", quoted(&word)));
    answer.line(format!(
        "x = {}, y = {}, z = {}",
        quoted(&split.x),
        quoted(&split.y),
        quoted(&split.z)
    ));
    for (name, times) in [("xz", 0), ("xyyz", 2), ("xyyyz", 3)] {
        answer.line(format!(
            "{name} = {}",
            quoted([&*split.x, &split.y.repeat(times), &split.z].concat())
        ));
    }
    answer.field("split", json!({ "word": word, "x": split.x, "y": split.y, "z": split.z }));
    Ok(answer)
}
