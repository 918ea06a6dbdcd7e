//! `fa translate`.

use std::io::{IsTerminal, stdout};

use serde_json::Value;

use crate::answer::{Answer, Status};
use crate::context::Context;
use crate::failure::{Failure, Report};
use crate::io::escape::visible_lines;
use crate::io::input::InputArgs;
use crate::load::Lang;
use crate::steps::runs;

#[derive(clap::Args)]
pub struct Args {
    /// @FILE with a transducer, Mealy machine or Moore machine
    #[arg(allow_hyphen_values = true)]
    lang: Lang,

    #[command(flatten)]
    input: InputArgs,

    /// Show each step
    #[arg(long)]
    trace: bool,
}

pub fn run(args: &Args, cx: &mut Context) -> Result<Answer, Failure> {
    let transducer = args.lang.load(cx)?.transducer()?;
    let input = args.input.read(cx)?;
    let text = input.text()?;
    let mut answer = Answer::new(Status::Yes);
    if args.trace {
        // A row of text for each letter.
        cx.budget().spend(text.len().saturating_mul(64))?;
        answer.section("trace", &runs::transducer(&transducer, text));
        answer.gap();
    }
    match transducer.translate(text) {
        Ok(output) => {
            // A file or pipe gets the translation exactly; a person gets a line of safe text.
            match stdout().is_terminal() || args.trace {
                true => {
                    answer.block(visible_lines(output.strip_suffix('\n').unwrap_or(&output)) + "\n")
                }
                false => answer.block(&output),
            }
            answer.field("output", output);
        }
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
