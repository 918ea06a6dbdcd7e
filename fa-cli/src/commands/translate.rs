//! `fa translate`.

use std::io::{IsTerminal, stdout};

use fa_automata::collections::CollectVec;
use fa_toolkit::{NondeterministicTransducer, Tape, Transducer, TuringMachine, TuringOutcome};
use serde_json::Value;

use crate::answer::{Answer, Status};
use crate::context::Context;
use crate::failure::{Failure, Report};
use crate::io::escape::{push_escaped, visible_lines};
use crate::io::input::{Input, InputArgs};
use crate::lang::Language;
use crate::load::Lang;
use crate::run::matcher::how_it_ends;
use crate::steps::runs;

#[derive(clap::Args)]
pub struct Args {
    /// @FILE with a transducer, or a Mealy, Moore or Turing machine
    #[arg(allow_hyphen_values = true)]
    lang: Lang,

    #[command(flatten)]
    input: InputArgs,

    /// Show each step
    #[arg(long)]
    trace: bool,

    /// The most outputs to list, for a transducer that has choices
    #[arg(long, short = 'n', value_name = "N", default_value = "100")]
    limit: usize,
}

pub fn run(args: &Args, cx: &mut Context) -> Result<Answer, Failure> {
    match args.lang.load(cx)? {
        Language::Nondeterministic(machine) => {
            every_output(args, &machine, &args.input.read(cx)?, cx)
        }
        Language::Turing(machine) => tapes(args, &machine, &args.input.read(cx)?, cx),
        other => one_output(args, &other.transducer()?, &args.input.read(cx)?, cx),
    }
}

/// A file or pipe gets the translation exactly; a person gets a line of safe text.
fn add_output(answer: &mut Answer, output: String, args: &Args) {
    match stdout().is_terminal() || args.trace {
        true => answer.block(visible_lines(output.strip_suffix('\n').unwrap_or(&output)) + "\n"),
        false => answer.block(&output),
    }
    answer.field("output", output);
}

fn every_output(
    args: &Args,
    machine: &NondeterministicTransducer,
    input: &Input,
    cx: &Context,
) -> Result<Answer, Failure> {
    let (text, domain) = (input.text()?, machine.domain());
    let mut outputs = machine.translations(text, args.limit.saturating_add(1), &mut cx.budget())?;
    let mut answer = Answer::new(!outputs.is_empty());
    if args.trace {
        answer.section("trace", &runs::finite(&domain, &domain.run(text, &mut cx.budget())?));
        answer.gap();
    }
    if outputs.is_empty() {
        let mut report = Report::error("no run of the transducer accepts the input");
        report.help = input
            .unseen_cause(|rest| std::str::from_utf8(rest).is_ok_and(|rest| domain.accepts(rest)));
        cx.console.report(&report);
    }
    let has_more = outputs.len() > args.limit;
    if has_more {
        outputs.pop();
        let note = Report::note(format!("there are more outputs than these {}", args.limit));
        cx.console.report(
            &note.help("raise `--limit`, or get them all as a language with `fa op image`"),
        );
    }
    for output in &outputs {
        let mut line = String::new();
        push_escaped(&mut line, output.as_bytes());
        answer.line(line);
    }
    answer.field("outputs", outputs);
    answer.field("more", has_more);
    Ok(answer)
}

/// What a Turing machine leaves on its tapes. One with no accepting state need only halt.
fn tapes(
    args: &Args,
    machine: &TuringMachine,
    input: &Input,
    cx: &Context,
) -> Result<Answer, Failure> {
    let text = input.text()?;
    let run = machine.run(text, &mut cx.budget()).map_err(|_| cx.run_ran_out())?;
    let can_accept = machine.states().any(|state| machine.is_accepting(state));
    let is_done = run.accepts() || !can_accept && run.outcome == TuringOutcome::Halts;
    let mut answer = Answer::new(is_done);
    if args.trace {
        answer.section("trace", &runs::turing(machine, &run, text));
        answer.gap();
    }
    if !is_done {
        let mut report = Report::error(how_it_ends(machine, &run));
        report.help = input.unseen_cause(|rest| {
            std::str::from_utf8(rest).is_ok_and(|rest| {
                machine.run(rest, &mut cx.budget()).is_ok_and(|run| run.accepts())
            })
        });
        cx.console.report(&report);
        answer.field("output", Value::Null);
        return Ok(answer);
    }
    if machine.conflict().is_some() {
        cx.console
            .report(&Report::note("the machine has choices, and this is the output of one run"));
    }
    let [left, right] = machine.end_markers().unwrap_or([TuringMachine::BLANK; 2]);
    let contents = |tape: &Tape| {
        let whole = tape.contents();
        let inside = whole.strip_prefix(left).unwrap_or(&whole);
        inside
            .strip_suffix(right)
            .unwrap_or(inside)
            .trim_matches(TuringMachine::BLANK)
            .replace(TuringMachine::BLANK, "_")
    };
    let tapes: Vec<String> = run.last.tapes.iter().map_vec(contents);
    add_output(&mut answer, tapes.join("\n"), args);
    answer.field("tapes", tapes);
    answer.field("steps", run.steps);
    Ok(answer)
}

fn one_output(
    args: &Args,
    transducer: &Transducer,
    input: &Input,
    cx: &Context,
) -> Result<Answer, Failure> {
    let text = input.text()?;
    let mut answer = Answer::new(Status::Yes);
    if args.trace {
        // A row of text for each letter.
        cx.budget().spend(text.len().saturating_mul(64))?;
        answer.section("trace", &runs::transducer(transducer, text));
        answer.gap();
    }
    match transducer.translate(text) {
        Ok(output) => add_output(&mut answer, output, args),
        Err(stuck) => {
            let mut report = Report::error(stuck.to_string()).at(input.place(stuck.offset));
            report.help = input.unseen_cause(|rest| {
                std::str::from_utf8(rest).is_ok_and(|rest| transducer.translate(rest).is_ok())
            });
            cx.console.report(&report);
            answer.status = Status::No;
            answer.field("output", Value::Null);
            answer.field("offset", stuck.offset);
        }
    }
    Ok(answer)
}
