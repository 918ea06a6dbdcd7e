//! `fa match`.

use fa_automata::collections::CollectVec;
use fa_toolkit::Search;
use serde_json::json;

use super::parse;
use crate::answer::{Answer, Section};
use crate::context::Context;
use crate::failure::{Failure, Report};
use crate::io::choice::one_of;
use crate::io::escape::push_escaped;
use crate::io::input::{Input, InputArgs};
use crate::lang::Language;
use crate::lang::spec::Wanted;
use crate::load::Lang;
use crate::run::engines::{Engine, Engines, Order};
use crate::run::groups::{self, Groups};
use crate::run::matcher::Matcher;
use crate::steps::{grammars, runs};

#[derive(clap::Args)]
pub struct Args {
    /// A regex, or @FILE[:NAME]
    #[arg(allow_hyphen_values = true)]
    lang: Lang,

    #[command(flatten)]
    input: InputArgs,

    /// Answer for each line, without its line end; the exit status is 0 if all match
    #[arg(long)]
    lines: bool,

    /// The engine to run; all give the same answer [default: auto]
    #[arg(long, value_parser = one_of::<Engine>())]
    engine: Option<Engine>,

    /// Show a machine's run, or a grammar's derivation
    #[arg(long, conflicts_with = "lines")]
    trace: bool,
}

pub fn run(args: &Args, cx: &mut Context) -> Result<Answer, Failure> {
    let language = args.lang.load_preferring(Wanted::Language, cx)?;
    let matcher = Matcher::new(&language, args.engine, cx)?;
    let groups = Groups::new(&language, cx)?;
    let input = args.input.read(cx)?;
    if args.lines {
        return each_line(&matcher, groups.as_ref(), &input, cx);
    }
    let matches = matcher.matches(&input.bytes, cx)?;
    let mut answer = Answer::new(matches);
    answer.field("matches", matches);
    answer.field("engine", matcher.engine());
    if args.trace
        && let Ok(text) = matcher.text(&input.bytes)
        && let Some(trace) = trace(language, &text, cx)?
    {
        answer.section("trace", &trace);
        answer.gap();
    }
    if matches {
        answer.line("yes");
        if let Some(found) = groups.and_then(|groups| groups.find(&input.bytes)) {
            answer.field("groups", groups::json(&found));
            answer.block(groups::rows(&found));
        }
        return Ok(answer);
    }
    let rejection = matcher.explain(&input.bytes, cx)?;
    match rejection.offset.map(|offset| input.place(offset)) {
        Some(place) => answer.line(format!(
            "no: line {}, column {}: {}",
            place.line, place.column, rejection.reason
        )),
        None => answer.line(format!("no: {}", rejection.reason)),
    }
    parse::add_rejection(&mut answer, &rejection, &input);
    if let Some(cause) = input.unseen_cause(|rest| matcher.matches(rest, cx).unwrap_or(false)) {
        cx.console.report(&Report::note(cause));
    }
    Ok(answer)
}

/// A finite automaton or a Turing machine has a run on any input; the others
/// have one to show only for a member.
fn trace(language: Language, text: &str, cx: &Context) -> Result<Option<Section>, Failure> {
    let budget = &mut cx.budget();
    // A row of text for each letter.
    budget.spend(text.len().saturating_mul(64))?;
    Ok(match &language {
        Language::Pushdown(machine) => machine
            .run(text, budget)?
            .map(|run| runs::pushdown(machine, &run, text, budget))
            .transpose()?,
        Language::Turing(machine) => {
            Some(runs::turing(machine, &machine.run(text, &mut cx.budget())?, text))
        }
        Language::Grammar(grammar) if !grammar.is_context_free() => {
            match grammar.derive(text, budget) {
                Search::Found(derivation) => {
                    Some(grammars::derivation(grammar, &derivation).section("Derivation"))
                }
                _ => None,
            }
        }
        Language::Grammar(_) | Language::Rules(_) => {
            let engines = Engines::new(&language.into_rules(cx)?, None, cx)?;
            let parses = engines.parse(text, 1, Some(Order::Left), cx)?.ok();
            parses.and_then(|parses| Some(parses.derivations.first()?.section(Order::Left.title())))
        }
        _ => {
            // A regex whose DFA is too large still has Thompson's automaton.
            let machine = language.readable_automaton(cx).or_else(|_| language.automaton(cx))?;
            Some(runs::finite(&machine, &machine.run(text, budget)?))
        }
    })
}

fn each_line(
    matcher: &Matcher,
    groups: Option<&Groups>,
    input: &Input,
    cx: &mut Context,
) -> Result<Answer, Failure> {
    // Every line is answered before any is printed, so that a failure leaves no half of a report.
    let (mut verdicts, mut done) = (Vec::new(), 0);
    for ended in input.bytes.split_inclusive(|&byte| byte == b'\n') {
        let line = ended.strip_suffix(b"\r\n").or(ended.strip_suffix(b"\n")).unwrap_or(ended);
        verdicts.push((line, matcher.matches(line, cx)?));
        done += ended.len();
        cx.console.progress().reached(done, input.bytes.len());
    }
    let all = verdicts.iter().all(|&(_, matches)| matches);
    let mut answer = Answer::new(all);
    let groups_in = |line, matches| groups.filter(|_| matches)?.find(line);
    if cx.console.wants_json() {
        let object = |(index, &(line, matches))| {
            let text = String::from_utf8_lossy(line);
            let mut object = json!({ "line": index + 1, "text": text, "matches": matches });
            if let Some(found) = groups_in(line, matches) {
                object["groups"] = groups::json(&found);
            }
            object.to_string()
        };
        answer.field("matches", all);
        answer.field("engine", matcher.engine());
        answer.serialised_field(
            "lines",
            format!("[{}]", verdicts.iter().enumerate().map_vec(object).join(",")),
        );
    } else {
        let mut report = String::new();
        for (line, matches) in verdicts {
            report.push_str(if matches { "yes\t" } else { "no\t" });
            push_escaped(&mut report, line);
            if let Some(found) = groups_in(line, matches) {
                groups::push_columns(&mut report, &found);
            }
            report.push('\n');
        }
        answer.block(report);
    }
    if !all && let Some(cause) = input.unseen_cause(|_| false) {
        cx.console.report(&Report::note(cause));
    }
    Ok(answer)
}
