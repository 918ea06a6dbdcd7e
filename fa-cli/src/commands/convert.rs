//! `fa convert`.

use crate::answer::{Answer, Status};
use crate::context::Context;
use crate::convert::form::{Conversion, Form, Method};
use crate::convert::save::OutputArgs;
use crate::failure::{Failure, Report};
use crate::io::choice::one_of;
use crate::load::Lang;

#[derive(clap::Args)]
pub struct Args {
    /// A regex, or @FILE[:NAME]
    #[arg(allow_hyphen_values = true)]
    lang: Lang,

    /// The form to write
    #[arg(long, value_name = "FORM", value_parser = one_of::<Form>())]
    to: Form,

    /// Show the work before the result
    #[arg(long)]
    steps: bool,

    /// How to reach `min-dfa` or `regex`
    #[arg(long, value_parser = one_of::<Method>())]
    method: Option<Method>,

    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: &Args, cx: &mut Context) -> Result<Answer, Failure> {
    let language = args.lang.load(cx)?;
    let mut conversion = Conversion::new(args.to, cx).by(args.method)?;
    if args.steps {
        conversion = conversion.with_steps();
    }
    let result = conversion.run(&language)?;
    let mut answer = Answer::new(Status::Yes);
    if args.steps {
        if conversion.steps().is_empty() {
            cx.console.report(&Report::note("this conversion is a single step"));
        }
        answer.sections("steps", conversion.steps());
    }
    args.output.deliver(&result, &mut answer, cx)?;
    Ok(answer)
}
